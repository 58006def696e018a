package window

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/assets"
	"mama/ui/internal/style"
)

// Icon is the application's.
var Icon = fyne.NewStaticResource("mama.png", assets.IconPNG)

const (
	welcomeWidth    = 900
	mostRecentCards = 4
)

// welcomeCards sets cards out in two columns, each card as tall as its text and its neighbour's.
func (w *Window) welcomeCards(title string, cards []welcomeCard) fyne.CanvasObject {
	const cardWidth = (welcomeWidth - style.Gap) / 2
	section := container.New(layout.NewCustomPaddedVBoxLayout(style.Gap), style.Caption(title))
	for pair := range slices.Chunk(cards, 2) {
		row := container.New(layout.NewCustomPaddedHBoxLayout(style.Gap))
		for _, card := range pair {
			detail := style.Note(card.detail).Wrapped()
			detail.Resize(fyne.NewSize(cardWidth-2*style.Gap, 0)) // it knows its height once it has its width
			face := style.Inset(style.Gap, style.Gap, style.Lines(style.Body(card.title).Bold().Clipped(), detail))
			row.Add(style.Sized(cardWidth, 0, style.Card(w.tips.Link(face, "", card.open))))
		}
		section.Add(row)
	}
	style.SetShown(len(cards) > 0, section)
	return section
}

// opening gives the first sentences of a description, whole, which say what an example is. The inspector has the rest.
func opening(description string) string {
	const enough = 80 // characters
	for end := enough; end < len(description); end++ {
		if rest := description[end:]; strings.HasPrefix(rest, ". ") || strings.HasPrefix(rest, "? ") {
			return description[:end+1]
		}
	}
	return description
}

type welcomeCard struct {
	title, detail string
	open          func()
}

func (w *Window) showWelcome() {
	var examples, recent []welcomeCard
	for _, example := range assets.Examples() {
		examples = append(examples, welcomeCard{example.Title, opening(example.Description), func() { w.files.openExample(example) }})
	}
	paths := w.files.recent()
	for _, path := range paths[:min(len(paths), mostRecentCards)] {
		recent = append(recent, welcomeCard{filepath.Base(path), filepath.Dir(path), func() { w.files.open(path) }})
	}
	icon := canvas.NewImageFromResource(Icon)
	icon.FillMode = canvas.ImageFillContain
	heading := style.Beside(style.Sized(64, 64, icon), style.Inset(style.Gap, 0, style.Lines(style.Display("mama"),
		style.Note("How long is a system down, and how much work does it keep, when its fault management can fail too?"))))
	create := &widget.Button{Text: "New model", Icon: theme.ContentAddIcon(), Importance: widget.HighImportance, OnTapped: w.files.create}
	open := style.Card(w.tips.Button("Open…", theme.FolderOpenIcon(), "A .mama.yaml file, or a model of LQNS. You can also drop one on this window.", w.files.chooseAndOpen))
	importer := style.Card(w.tips.Button("Import…", theme.DownloadIcon(), "Draft a model from Kubernetes manifests, a Compose file or traces", w.chooseAndImport))
	tour := style.Card(w.tips.Button("Take the tour", theme.HelpIcon(), "Draw a first model, step by step, in two minutes", w.startTour))
	page := container.New(layout.NewCustomPaddedVBoxLayout(3*style.Gap), heading, style.InRow(style.Sized(130, 34, create), style.Sized(130, 34, open), style.Sized(130, 34, importer), style.Sized(150, 34, tour)),
		w.welcomeCards("RECENT", recent), w.welcomeCards("EXAMPLES", examples))
	w.bench.Hide()
	style.Replace(w.welcome, container.NewVScroll(container.NewCenter(style.Inset(0, 2*style.Gap, style.Sized(welcomeWidth, 0, page)))))
}

const primer = `Each processor, task, agent, manager, connector and zone is down as often as its failure probability says, or its mean times to fail and to be repaired, independently of the rest. So is each copy of a replicated part.

A caller uses an alternative of a service only if it can learn that the alternative is up, and that every better one is down. It learns along a minpath: a chain of connectors whose parts are all up. So a dead manager can stop a healthy application, unless the policy on silence lets callers stay.

Downtime has two parts. In an outage a group has no server that it can use, until something is repaired. In a failover it has one, but loses requests until the news arrives and the caller has switched.

A configuration is who is served, and by which routes. Its reward is the sum of the served groups' throughputs, each times its weight. The expected reward sums that over the configurations, each times its probability.

Perfect is the architecture in which every task knows everything. The gap to it is what the management costs, and Improve shows how to close it.`

func (w *Window) showPrimer() {
	style.ShowDialog(w.Canvas(), "How to read the figures", 600, style.Body(primer).Wrapped(), style.Answer{Label: "Close"})
}

func (w *Window) showAbout() {
	style.Ask(w.Canvas(), "mama "+w.settings.Version, "The performability of layered systems under their fault management, "+
		"after Das and Woodside (DSN 2002), and of staged control pipelines.\n\nRun mama --help for the commands. NOTICES.txt, installed with it, has the licences of its fonts and libraries.",
		style.Answer{Label: "Close"})
}

// Package window puts the desktop application together.
package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/assets"
	"mama/model"
	"mama/render/diagram"
	"mama/ui/internal/answers"
	"mama/ui/internal/inspector"
	"mama/ui/internal/pane"
	"mama/ui/internal/recovery"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Settings are what a window takes from the world outside it.
type Settings struct {
	// Do queues a call for the window's goroutine.
	Do func(func())
	// RecoveryFolder holds unsaved work.
	RecoveryFolder string
	Version        string
}

// Window is the application's one window.
type Window struct {
	fyne.Window
	settings Settings
	app      fyne.App
	ws       *workspace.Workspace
	tips     *style.Tips
	files    *files

	inspector *inspector.Inspector
	panel     *answers.Panel
	strip     *answers.Strip
	compare   *answers.Compare
	improve   *answers.Improve
	diagrams  *diagrams
	sidebar   *sidebar
	tabs      *style.Tabs

	panels *panels
	tour   *tour
	sized  bool // it has been given its remembered size

	controls *fyne.Container // in the top bar
	bench    fyne.CanvasObject
	welcome  *fyne.Container
	zoom     *style.Button
}

// The main tabs.
const (
	managementTab = iota
	applicationTab
	faultTab
	knowledgeTab
	compareTab
	improveTab
	pipelinesTab
)

var tabTitles = []string{"Management", "Application", "Fault graph", "Knowledge graph", "Compare", "Improve", "Pipelines"}

const appearanceKey = "appearance"

// New makes the window, showing the welcome page.
func New(app fyne.App, settings Settings) *Window {
	app.Settings().SetTheme(style.Theme{Appearance: style.Appearance(app.Preferences().String(appearanceKey))})
	loop := workspace.NewLoop(settings.Do)
	w := &Window{Window: app.NewWindow("mama"), settings: settings, app: app, ws: workspace.New(loop), tips: style.NewTips(loop.After)}
	w.inspector = inspector.New(w.ws, w.tips)
	around := &answers.Surroundings{
		Workspace: w.ws, Tips: w.tips, Inspector: w.inspector, Show: w.show, WhatIf: w.showWhatIf, CutSets: w.showCutSets,
		Compare: func() { w.tabs.Select(compareTab) }, Trace: func(of, at string) { w.diagrams.trace(of, at) },
		SaveCSV: w.exportCSV, SaveChart: w.exportPicture,
	}
	w.panel = answers.NewPanel(around)
	w.strip = answers.NewStrip(w.panel, func() { w.panels.setHidden(w.panels.answers, false) })
	w.compare = answers.NewCompare(around)
	w.improve = answers.NewImprove(around)
	w.tabs = w.tips.Tabs(tabTitles...)
	w.tabs.OnChanged = func(int) { w.showTab() }
	w.diagrams = newDiagrams(w)
	w.sidebar = newSidebar(w)
	w.files = newFiles(w)
	w.inspector.Arranging = w.alignButtons()
	w.inspector.Reveal = w.show
	w.assemble()
	w.listen()
	w.showWelcome()
	return w
}

func (w *Window) assemble() {
	w.tour = newTour(w)
	centre := container.NewStack(w.diagrams.view, w.compare.View, w.improve.View, newOfferCard(w))
	w.panels = newPanels(w.app.Preferences(), w.tips, centre, w.sidebar.view, w.inspector.View, w.panel.View, w.strip.View)
	w.bench = style.Below(container.NewVBox(w.topBar(), widget.NewSeparator(), w.tour.view), w.panels.view)
	w.welcome = container.NewStack()
	w.SetPadded(false)
	w.SetContent(container.New(frame{w}, w.bench, w.welcome, w.tips.Layer))
	w.Resize(w.rememberedSize())
	w.sized = true
}

func (w *Window) listen() {
	w.ws.Pin = func(m *model.Model) {
		if e := w.diagrams.editor(); e != nil {
			e.Pin(m)
		}
	}
	w.ws.WhenDrawn = w.diagrams.management.WhenFresh
	w.ws.Refuse = w.refuse
	w.ws.On(workspace.Opened, func(workspace.Change) { w.showBench() })
	w.ws.On(workspace.Meaning, func(workspace.Change) { w.offerTabs() })
	w.ws.On(workspace.Saved, func(workspace.Change) { w.SetTitle(w.title()) })
	w.ws.On(workspace.Highlighted, func(workspace.Change) {
		if w.ws.Highlight == nil {
			w.ws.Loop.Post(w.leaveUnlitWhatIf) // later, since another answer's highlight goes before a what-if's comes
		}
	})
	w.SetMainMenu(w.mainMenu())
	w.listenToKeys()
}

// leaveUnlitWhatIf turns away from a what-if whose mode has been left.
func (w *Window) leaveUnlitWhatIf() {
	if w.ws.Highlight == nil && w.panel.Tabs.Current() == answers.WhatIfTab && w.panel.WhatIf.Result != nil {
		w.panel.Tabs.Select(answers.ConfigurationsTab)
	}
}

func (w *Window) title() string {
	title := w.files.name()
	if w.ws.Document.Dirty() {
		title = "• " + title
	}
	return title + " - mama"
}

func (w *Window) showBench() {
	m := w.ws.Model()
	style.Replace(w.welcome)
	w.bench.Show()
	w.panel.Tabs.Select(answers.ConfigurationsTab)
	switch {
	case len(m.Tasks) == 0 && len(m.Pipelines) > 0:
		w.tabs.Select(pipelinesTab)
	case len(m.Architectures) == 0:
		w.tabs.Select(applicationTab)
	default:
		w.tabs.Select(managementTab)
	}
	w.showTab()
}

func (w *Window) showTab() {
	tab := w.tabs.Current()
	w.Canvas().Unfocus()
	style.SetShown(tab == compareTab, w.compare.View)
	style.SetShown(tab == improveTab, w.improve.View)
	style.SetShown(tab != compareTab && tab != improveTab, w.diagrams.view)
	w.panels.setDrawing(w.diagrams.view.Visible())
	if w.ws.Highlight != nil && w.ws.Highlight.Preview != nil && tab != managementTab {
		w.ws.SetHighlight(nil)
	}
	w.compare.SetActive(tab == compareTab)
	w.improve.SetActive(tab == improveTab)
	w.panel.ShowPipelines(tab == pipelinesTab)
	w.strip.Refresh()
	w.offerTabs()
	w.diagrams.show()
	w.sidebar.refresh()
	w.bench.Refresh()
}

// offerTabs hides the tabs that have nothing to show yet. The View menu has them all.
func (w *Window) offerTabs() {
	m := w.ws.Model()
	hasUsers := len(w.ws.Groups()) > 0
	a := m.Architecture(w.ws.Architecture)
	onlyPipelines := len(m.Tasks) == 0 && len(m.Pipelines) > 0
	for tab, useful := range map[int]bool{
		managementTab:  !onlyPipelines,
		applicationTab: true,
		faultTab:       hasUsers,
		knowledgeTab:   a != nil && len(a.Connectors) > 0,
		compareTab:     hasUsers && len(m.Architectures) > 0,
		improveTab:     hasUsers,
		pipelinesTab:   len(m.Pipelines) > 0,
	} {
		w.tabs.SetShown(tab, useful || tab == w.tabs.Current())
	}
}

// show turns to a diagram that has the thing, unless the one on view has it, and brings it into view.
func (w *Window) show(ref model.Ref) {
	ref = w.ws.Model().OriginalOf(w.ws.Architecture, ref)
	tab := managementTab
	switch ref.Kind {
	case model.KindEntry, model.KindService, model.KindActivity, model.KindCall, model.KindAlternative:
		tab = applicationTab
	case model.KindStage, model.KindFeed:
		w.ws.ShowPipeline(ref.Owner)
		tab = pipelinesTab
	case model.KindZone, model.KindParameter:
		return
	}
	if w.diagrams.neighbours.follows(ref) {
		return
	}
	if p := w.diagrams.current(); p == nil || p.Diagram() == nil || !holds(p.Diagram(), ref) {
		w.tabs.Select(tab)
	}
	w.diagrams.current().Reveal(ref)
}

func holds(d *diagram.Diagram, ref model.Ref) bool {
	_, found := d.Find(ref)
	return found && ref != model.Ref{}
}

func (w *Window) showAnswer(tab int) {
	if current := w.tabs.Current(); current >= compareTab {
		w.tabs.Select(managementTab)
	}
	w.panels.setHidden(w.panels.answers, false)
	w.panel.Tabs.Select(tab)
}

func (w *Window) showWhatIf(down []string) {
	w.panel.WhatIf.Set(down)
	w.showAnswer(answers.WhatIfTab)
}

func (w *Window) showImprove(tab int) {
	w.improve.Tabs.Select(tab)
	w.tabs.Select(improveTab)
}

func (w *Window) showCutSets(group string) {
	w.improve.CutSets.Ask(group)
	w.showImprove(answers.CutSetsTab)
}

// refuse says why something could not be done: over the diagram if there is one, and otherwise in a dialog.
func (w *Window) refuse(err error) {
	if w.diagrams.current() == nil {
		style.Tell(w.Canvas(), "That cannot be done", err)
	} else {
		w.diagrams.banner.flash(style.Trouble(err, ""), style.Bad)
	}
}

// onPane makes a command for whichever diagram is on view when it is given.
func (w *Window) onPane(command func(*pane.Pane)) func() {
	return func() {
		if p := w.diagrams.current(); p != nil {
			command(p)
		}
	}
}

// onEditor is onPane for the diagrams that can be edited.
func (w *Window) onEditor(command func(*pane.Editor)) func() {
	return func() {
		if e := w.diagrams.editor(); e != nil {
			command(e)
		}
	}
}

// Start offers back any work that a crash left, and otherwise opens the file or the example, if either is named.
func (w *Window) Start(file, example string) {
	w.files.guard.offer(recovery.Abandoned(w.settings.RecoveryFolder), func() {
		if e, found := assets.FindExample(example); found {
			w.files.openExample(e)
		} else if file != "" {
			w.files.open(file)
		}
	})
}

// Stop is for the end of the program, however it came: it sees that unsaved work is on disk.
func (w *Window) Stop() {
	w.ws.Flush()
	w.files.guard.keeper.Wait()
}

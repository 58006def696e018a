package answers

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"mama/analysis"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/style"
)

// headlineWidth holds a label and nine nines.
const headlineWidth = 236

// headline draws a table.Summary: its first figure large, and the others a line each. Each leads to its reasons.
type headline struct {
	*Surroundings
	view  fyne.CanvasObject
	lines *fyne.Container
	// values are the texts of the figures, and basis says what they rest on.
	values []*style.Text
	basis  *style.Text
	open   func(table.Topic)
	// summary is what it shows, for the strip to repeat whenever onChange is called.
	summary  table.Summary
	stale    bool
	onChange func()
}

func newHeadline(s *Surroundings, open func(table.Topic)) *headline {
	h := &headline{Surroundings: s, lines: container.New(layout.NewCustomPaddedVBoxLayout(0)), open: open, onChange: func() {}}
	h.view = container.NewVScroll(style.Inset(style.Gap, 0, h.lines))
	h.show(table.Summary{})
	return h
}

func (h *headline) setStale() {
	h.stale = true
	h.onChange()
	for _, text := range h.values {
		text.Restyle(text.String(), style.Stale)
	}
}

// showBounds stands in for the basis while an analysis goes on.
func (h *headline) showBounds(r analysis.Reward) {
	h.basis.Restyle("Reward so far: "+say.Bounds(r.Low, r.High), style.Muted)
}

func (h *headline) show(s table.Summary) {
	const lineHeight = 19
	if len(s.Figures) == 0 {
		s.Figures = []table.Figure{{Label: "No figures yet", Value: say.None, Tone: table.Muted}}
	}
	h.summary = s
	h.stale = false
	h.onChange()
	h.values = nil
	var lines []fyne.CanvasObject
	for i, f := range s.Figures {
		var face fyne.CanvasObject
		value := style.Body("").Bold()
		if i == 0 {
			value = style.Display("").Clipped()
			face = style.Lines(style.Caption(strings.ToUpper(f.Label)).Clipped(), value)
		} else {
			face = style.Low(lineHeight, style.Beside(nil, style.Note(f.Label).Clipped(), value))
		}
		value.Restyle(f.Value, style.ToneColor(f.Tone, style.Ink))
		h.values = append(h.values, value)
		lines = append(lines, h.Tips.Link(face, tipOf(f), func() { h.open(f.Topic) }))
	}
	style.Replace(h.lines, append(lines, h.basisLine(s))...)
}

func tipOf(f table.Figure) string {
	tip := f.Help
	if f.Detail != "" {
		tip = fmt.Sprintf("%s: %s (%s)\n\n%s", f.Label, f.Value, f.Detail, f.Help)
	}
	if f.Topic != table.NoTopic {
		tip += " Click to see why."
	}
	return strings.TrimSpace(tip)
}

// basisLine counts the notes, and shows them in the inspector when it is clicked.
func (h *headline) basisLine(s table.Summary) fyne.CanvasObject {
	h.basis = style.Small(s.Basis).Clipped()
	face := style.Lines(h.basis)
	if len(s.Notes) > 0 && s.Basis != "" {
		notes := style.Small("")
		notes.Restyle(say.Counted(len(s.Notes), "note")+": click to read", style.Caution)
		face.Add(notes)
	}
	about := strings.Join(append([]string{style.Sentence(s.Basis)}, s.Notes...), "\n\n")
	return h.Tips.Link(face, strings.TrimSpace(about), func() { h.Inspector.ShowDetail("About the figures", style.Body(about).Wrapped()) })
}

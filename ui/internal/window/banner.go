package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// banner is the line over the diagram. It gives news for a few seconds, and
// otherwise says what is lit, or how to use the tool in hand.
type banner struct {
	w            *Window
	view         *fyne.Container
	text         *style.Text
	link         *style.Link
	apply, clear *style.Button
	endFlash     func() // nil unless there is news
}

func newBanner(w *Window) *banner {
	b := &banner{w: w, text: style.Note("").Clipped()}
	b.link = w.tips.Link(b.text, "", b.refresh)
	b.apply = w.tips.Button("Apply", theme.ConfirmIcon(), "Make this change. Undo takes it back.", func() { w.ws.Highlight.Apply() })
	b.apply.Importance = widget.HighImportance
	b.clear = w.tips.Button("", theme.CancelIcon(), "Clear (Escape)", func() { w.ws.SetHighlight(nil) })
	b.view = style.Beside(nil, b.link, b.apply, b.clear)
	w.ws.On(workspace.Highlighted|workspace.Edited, func(workspace.Change) { b.refresh() })
	return b
}

func (b *banner) say(text string, color fyne.ThemeColorName) {
	if b.endFlash != nil {
		b.endFlash()
		b.endFlash = nil
	}
	b.link.Tip = text // it may be too long for the line
	b.text.Restyle(text, color)
}

func (b *banner) flash(news string, color fyne.ThemeColorName) {
	b.say(news, color)
	b.endFlash = b.w.ws.Loop.After(8*time.Second, b.refresh)
}

var graphHints = map[int]string{
	faultTab:     "What each group depends on. Drag to pan; click to select.",
	knowledgeTab: "Components and connectors are arcs.",
	pipelinesTab: "The states of the selected stage.",
}

func (b *banner) refresh() {
	h := b.w.ws.Highlight
	e := b.w.diagrams.editor()
	switch {
	case h != nil:
		b.say(h.Caption, style.Accent)
	case b.w.diagrams.neighbours.isExcerpt():
		b.say("Only the neighbours are drawn. Click one to go there; Escape shows the whole.", style.Accent)
	case e == nil:
		b.say(graphHints[b.w.tabs.Current()], style.Muted)
	case e.Tool() == pane.Select:
		b.say(e.Tool().Hint, style.Muted)
	default:
		b.say(e.Tool().Hint, style.Accent)
	}
	style.SetShown(h != nil, b.clear)
	style.SetShown(h != nil && h.Apply != nil, b.apply)
	b.view.Refresh()
}

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mama/render/arrange"
	"mama/render/geom"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
)

// listenToKeys takes the keys that no menu shows. Fyne sends them here only while no control has the focus.
func (w *Window) listenToKeys() {
	c := w.Canvas()
	c.SetOnTypedKey(w.typedKey)
	c.SetOnTypedRune(func(r rune) {
		if e := w.diagrams.editor(); e != nil && !w.inDialog() && r >= '1' && int(r-'1') < len(e.Subject.Tools()) {
			e.Take(e.Subject.Tools()[r-'1'])
		}
	})
	zoomIn := w.command("", nil, w.onPane((*pane.Pane).ZoomIn)).Action
	c.AddShortcut(ctrlShift(fyne.KeyZ), func(fyne.Shortcut) { w.command("", nil, w.ws.Redo).Action() })
	c.AddShortcut(ctrlShift(fyne.KeyEqual), func(fyne.Shortcut) { zoomIn() })
	c.AddShortcut(ctrl(fyne.KeyPlus), func(fyne.Shortcut) { zoomIn() })
	if keyboard, ok := c.(desktop.Canvas); ok {
		grab := func(held bool) func(*fyne.KeyEvent) {
			return func(key *fyne.KeyEvent) {
				if key.Name == fyne.KeySpace {
					for _, p := range w.diagrams.all() {
						p.Grabbing = held
					}
				}
			}
		}
		keyboard.SetOnKeyDown(grab(true))
		keyboard.SetOnKeyUp(grab(false))
	}
}

var arrows = map[fyne.KeyName]geom.Point{fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1}}

func (w *Window) typedKey(key *fyne.KeyEvent) {
	if top := w.Canvas().Overlays().Top(); top != nil {
		return
	}
	e := w.diagrams.editor()
	direction, isArrow := arrows[key.Name]
	switch {
	case key.Name == fyne.KeyEscape:
		w.escape()
	case key.Name == fyne.KeyF1:
		w.showKeys()
	case isArrow && (e == nil || len(w.ws.Selection) == 0):
		w.onPane(func(p *pane.Pane) { p.Pan(fyne.NewDelta(-40*float32(direction.X), -40*float32(direction.Y))) })()
	case e == nil:
	case isArrow && pane.HeldKeys()&fyne.KeyModifierShift != 0:
		e.Nudge(direction.Mul(5 * arrange.Grid))
	case isArrow:
		e.Nudge(direction.Mul(arrange.Grid))
	case key.Name == fyne.KeyDelete || key.Name == fyne.KeyBackspace:
		w.ws.Delete()
	case key.Name == fyne.KeyF2:
		e.Rename()
	}
}

// escape backs out of one thing at a time.
func (w *Window) escape() {
	p := w.diagrams.current()
	e := w.diagrams.editor()
	switch {
	case p != nil && p.Cancel():
	case e != nil && e.Tool() != pane.Select:
		e.Take(pane.Select)
	case w.ws.Offer != nil:
		w.ws.SetOffer(nil)
	case w.ws.Highlight != nil:
		w.ws.SetHighlight(nil)
	default:
		w.ws.Select()
		w.inspector.HideDetail()
	}
}

var keys = [][2]string{
	{"1 to 9", "Take a tool from the palette, which can also be dragged out"},
	{"Drag a dot", "Connect from the box that it is on, or move an end of the selected line"},
	{"Shift-click, drag", "Add to the selection; drag on an empty place to select a region"},
	{"Double-click, F2", "Rename"},
	{"Arrows", "Move the selection, further with Shift; with none, pan"},
	{"Delete", "Delete the selection, and its connectors"},
	{"Escape", "Cancel a drag, put the tool down, clear what is lit, deselect"},
	{"Wheel", "Pan, sideways with Shift; zoom about the pointer with Ctrl"},
	{"Space and drag", "Pan, as does the middle button"},
	{"Ctrl+1 to 7", "Change tab"},
	{"Ctrl+[, ], J, \\", "Hide or show the palette, the inspector, the answers, or all three"},
	{"Ctrl+O, I", "Open a model; import manifests or traces"},
	{"Ctrl+0, +, -", "Fit, zoom in, zoom out"},
	{"Ctrl+Z, Y", "Undo, redo (also Ctrl+Shift+Z)"},
	{"Ctrl+X, C, V, D", "Cut, copy, paste, duplicate"},
}

func (w *Window) showKeys() {
	var rows []fyne.CanvasObject
	for _, key := range keys {
		rows = append(rows, style.Inset(0, 2, style.Beside(style.Sized(140, 0, style.Body(key[0]).Bold()), style.Body(key[1]))))
	}
	style.ShowDialog(w.Canvas(), "Mouse and keys", 620, style.Lines(rows...), style.Answer{Label: "Close"})
}

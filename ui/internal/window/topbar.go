package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

func (w *Window) topBar() fyne.CanvasObject {
	architecture := w.tips.Chooser("", func() []string {
		names := []string{}
		for _, a := range w.ws.Model().Architectures {
			names = append(names, a.Name)
		}
		return append(names, model.Perfect)
	}, w.ws.ShowArchitecture)
	architecture.Tip = "The architecture in view"
	more := w.tips.Button("", theme.MoreVerticalIcon(), "Add, duplicate, rename or delete architectures", nil)
	more.OnTapped = func() { style.ShowMenu(more, w.architectureItems()...) }
	undo := w.tips.Button("", theme.ContentUndoIcon(), "", w.ws.Undo)
	redo := w.tips.Button("", theme.ContentRedoIcon(), "", w.ws.Redo)
	w.ws.On(workspace.Saved, func(workspace.Change) {
		architecture.SetValue(w.ws.Architecture)
		undo.Tip = "Undo " + w.ws.Document.UndoLabel()
		redo.Tip = "Redo " + w.ws.Document.RedoLabel()
		style.SetEnabled(w.ws.Document.UndoLabel() != "", undo)
		style.SetEnabled(w.ws.Document.RedoLabel() != "", redo)
	})
	w.zoom = w.tips.Button("100%", nil, "Fit the diagram (Ctrl+0)", w.onPane((*pane.Pane).Fit))
	zoomOut := w.tips.Button("", theme.ZoomOutIcon(), "Zoom out (Ctrl+-)", w.onPane((*pane.Pane).ZoomOut))
	zoomIn := w.tips.Button("", theme.ZoomInIcon(), "Zoom in (Ctrl++)", w.onPane((*pane.Pane).ZoomIn))
	label := style.Note("Architecture")
	history := style.InRow(widget.NewSeparator(), undo, redo)
	line := widget.NewSeparator()
	zoom := style.Sized(56, 0, w.zoom)
	w.controls = style.InRow(label, style.Sized(150, 0, architecture.View()), more, history, line,
		zoomOut, zoom, zoomIn, widget.NewSeparator(), w.panels.outline.button, w.panels.answers.button, w.panels.inspector.button)
	spare := [][]fyne.CanvasObject{{label}, {zoomOut, zoomIn}, {history}, {line, zoom}, {more}}
	return style.Inset(style.Gap, 2, container.New(barLayout{spare}, w.tabs.Strip, w.controls))
}

// barLayout puts one thing at each end of a bar. While they do not fit, it hides the spare controls, which the menus have too.
type barLayout struct{ spare [][]fyne.CanvasObject }

// MinSize implements fyne.Layout.
func (barLayout) MinSize(ends []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, max(ends[0].MinSize().Height, ends[1].MinSize().Height))
}

// Layout implements fyne.Layout.
func (l barLayout) Layout(ends []fyne.CanvasObject, size fyne.Size) {
	left := ends[0]
	right := ends[1]
	needed := left.MinSize().Width + right.MinSize().Width
	widths := make([]float32, len(l.spare))
	for i, controls := range l.spare {
		for _, control := range controls {
			width := control.MinSize().Width + theme.Padding()
			widths[i] += width
			if !control.Visible() {
				needed += width
			}
		}
	}
	for i, controls := range l.spare {
		style.SetShown(needed <= size.Width, controls...)
		if needed > size.Width {
			needed -= widths[i]
		}
	}
	left.Resize(fyne.NewSize(left.MinSize().Width, size.Height))
	right.Resize(fyne.NewSize(right.MinSize().Width, size.Height))
	right.Move(fyne.NewPos(size.Width-right.Size().Width, 0))
}

package window

import (
	"fmt"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/model/parallel"
	"mama/ui/internal/style"
)

// panicNotice shows the faults of mama's own, with what a bug report needs.
type panicNotice struct {
	w *Window
	// shown holds each fault that has had its dialog: an engine's would come again after every edit.
	shown map[string]bool
}

// SurvivePanics makes a panic in background work or in an edit a dialog, and not the end of the window.
func (w *Window) SurvivePanics() {
	notice := &panicNotice{w: w, shown: map[string]bool{}}
	w.ws.Loop.OnPanic = notice.show
}

func (n *panicNotice) show(fault *parallel.Panic) {
	const width, stackHeight = 720, 260
	cause := fmt.Sprint(fault.Value)
	if n.shown[cause] {
		return
	}
	n.shown[cause] = true
	stack := widget.NewLabel(fault.Stack)
	stack.TextStyle.Monospace = true
	body := style.Below(
		style.Body("Your drawing is safe, and can be saved. Please report this with the details: "+cause).Wrapped(),
		style.Sized(0, stackHeight, container.NewScroll(stack)))
	details := "mama " + n.w.settings.Version + "\n" + fault.Error()
	style.ShowDialog(n.w.Canvas(), "mama met a fault of its own", width, body,
		style.Answer{Label: "Close"},
		style.Answer{Label: "Copy the details", Action: func() { n.w.app.Clipboard().SetContent(details) }})
}

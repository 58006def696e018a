package window

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/render/say"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// watchedJob makes a job, and opens a dialog that shows its progress and can stop it. The caller closes that.
func (w *Window) watchedJob(title string) (*workspace.Job, *style.Dialog) {
	job := w.ws.Loop.NewJob()
	stage := style.Note("Starting…").Clipped()
	bar := widget.NewProgressBar()
	job.OnChange = func() {
		if job.Progress.Stage != "" {
			stage.Set(say.Capital(job.Progress.Stage) + "…")
			bar.SetValue(job.Progress.Fraction)
		}
	}
	return job, style.ShowDialog(w.Canvas(), title, 460, container.NewVBox(stage, style.Inset(style.Gap, 0, bar)), style.Answer{Label: "Stop", Action: job.Stop})
}

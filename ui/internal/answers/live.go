// Package answers shows the results of analysis, and keeps them up to date: the
// panel under the diagrams, and the pages that compare and improve.
package answers

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/ui/internal/inspector"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Surroundings is the rest of the window, as the answers need it.
type Surroundings struct {
	Workspace *workspace.Workspace
	Tips      *style.Tips
	Inspector *inspector.Inspector
	// Show brings into view a diagram that has the thing, or for the zero Ref the management diagram.
	Show func(model.Ref)
	// Compare opens the comparison, CutSets a group's cut sets, and WhatIf a state.
	Compare func()
	CutSets func(group string)
	WhatIf  func(down []string)
	// Trace says which knowledge the minpaths are about.
	Trace func(of, at string)
	// SaveCSV asks where to write a table, and SaveChart the chart on view.
	SaveCSV   func(name string, data []byte)
	SaveChart func()
}

// live works an answer out when it comes on view, and again after each edit while it is there.
type live struct {
	*Surroundings
	job           *workspace.Job
	progress      *progress
	update        func()
	active, stale bool
}

func newLive(s *Surroundings, update func()) *live {
	l := &live{Surroundings: s, job: s.Workspace.Loop.NewJob(), update: update, stale: true}
	l.progress = newProgress(s.Tips, l.job, l.refresh)
	s.Workspace.On(workspace.Meaning, func(workspace.Change) { l.refresh() })
	return l
}

func (l *live) refresh() {
	l.job.Stop()
	l.stale = !l.active
	if l.active {
		l.update()
	}
}

// SetActive says whether the answer is on view.
func (l *live) SetActive(active bool) {
	l.active = active
	if active && l.stale {
		l.refresh()
	}
}

// postpone drops the work in hand until the answer is next on view.
func (l *live) postpone() {
	if l.job.Running() {
		l.job.Stop()
		l.stale = true
	}
}

// analyze runs an analysis of the model and the architecture in view.
func analyze[T any](job *workspace.Job, ws *workspace.Workspace, work func(context.Context, *model.Model, analysis.Options) (T, error), done func(T, error)) {
	m := ws.Model()
	options := ws.Options()
	workspace.Run(job, func(ctx context.Context, report func(analysis.Progress)) (T, error) {
		options.Progress = report
		return work(ctx, m, options)
	}, done)
}

// progress shows how far a long job has come, and lets it be stopped and resumed.
type progress struct {
	View    *fyne.Container
	job     *workspace.Job
	meter   *style.Meter
	text    *style.Text
	button  *style.Button
	stopped bool
}

func newProgress(tips *style.Tips, job *workspace.Job, resume func()) *progress {
	p := &progress{job: job, meter: style.NewMeter(), text: style.Note("").Clipped()}
	p.button = tips.Button("", theme.MediaStopIcon(), "Stop, or start again", func() {
		p.stopped = job.Running()
		if p.stopped {
			job.Stop()
		} else {
			resume()
		}
	})
	p.View = style.Beside(p.meter.View, p.text, p.button)
	job.OnChange = p.show
	p.show()
	return p
}

func (p *progress) show() {
	text := ""
	icon := theme.MediaStopIcon()
	switch at := p.job.Progress; {
	case p.job.Running() && at.Stage != "":
		p.stopped = false
		text = fmt.Sprintf("%.0f%%  %s…", 100*at.Fraction, at.Stage)
	case p.job.Running():
		p.stopped = false
	case p.stopped:
		text = "Stopped: the figures are out of date."
		icon = theme.MediaPlayIcon()
	}
	p.text.Set(text)
	if text != "" && p.button.Icon != icon {
		p.button.SetIcon(icon)
	}
	p.meter.Set(p.job.Progress.Fraction)
	if metered := text != "" && !p.stopped; (text != "") != p.button.Visible() || metered != p.meter.View.Visible() {
		style.SetShown(text != "", p.button)
		style.SetShown(metered, p.meter.View)
		p.View.Refresh()
	}
}

package answers

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/render"
	"mama/render/say"
	"mama/ui/internal/look"
	"mama/ui/internal/workspace"
)

// WhatIf tells the story of one state. While it is on view, clicking a part fails or restores it.
type WhatIf struct {
	*live
	// Result is that of the parts that are down, or nil.
	Result    *analysis.WhatIfResult
	view      fyne.CanvasObject
	down      []string
	summary   *look.Text
	story     *look.Column
	highlight *workspace.Highlight
}

var failingKinds = []model.Kind{model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector}

func newWhatIf(s *Surroundings) *WhatIf {
	w := &WhatIf{summary: look.Body("").Clipped(), story: look.NewColumn()}
	w.live = newLive(s, w.tell)
	w.highlight = &workspace.Highlight{Caption: "What-if: click a part to fail it, and again to restore it.", Pick: w.pick}
	var part *look.Chooser
	part = s.Tips.Chooser("Fail or restore…", func() []string { return s.Workspace.Names(failingKinds...) }, func(name string) {
		part.SetValue("")
		w.Set(workspace.Toggled(w.down, name))
	})
	restore := s.Tips.Button("Restore all", theme.ViewRefreshIcon(), "", func() { w.Set(nil) })
	w.view = look.Below(look.Beside(look.Sized(160, 0, part.View()), w.summary, restore), w.story.View())
	s.Workspace.On(workspace.Opened, func(workspace.Change) { w.Set(nil) })
	return w
}

// Set says which parts are down.
func (w *WhatIf) Set(down []string) {
	w.down = down
	w.refresh()
}

// Down lists the parts that are down.
func (w *WhatIf) Down() []string { return w.down }

// SetActive says whether the what-if is on view.
func (w *WhatIf) SetActive(active bool) {
	if active != w.active {
		w.stale = true
		w.job.Stop()
		w.Workspace.Withdraw(w.highlight)
		w.live.SetActive(active)
	}
}

func (w *WhatIf) pick(ref model.Ref) {
	if task, _ := w.Workspace.Model().Entry(ref.Name); ref.Kind == model.KindEntry && task != nil {
		ref = model.Ref{Kind: model.KindTask, Name: task.Name}
	}
	if slices.Contains(failingKinds, ref.Kind) {
		w.Set(workspace.Toggled(w.down, ref.Name))
	}
}

func (w *WhatIf) tell() {
	parts := w.Workspace.Names(failingKinds...)
	down := slices.DeleteFunc(slices.Clone(w.down), func(name string) bool { return !slices.Contains(parts, name) })
	w.down = down
	w.summary.Restyle(w.summary.String(), look.Stale)
	w.Workspace.SetHighlight(w.highlight)
	analyze(w.job, w.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.WhatIfResult, error) {
		return analysis.WhatIf(ctx, m, down, options)
	}, w.show)
}

func (w *WhatIf) show(r *analysis.WhatIfResult, err error) {
	if w.Result = r; err != nil {
		w.summary.Set("")
		w.story.Set(look.Note(look.Trouble(err, "")).Wrapped())
		w.Workspace.Withdraw(w.highlight)
		return
	}
	summary := "Nothing is down."
	if len(r.Down) > 0 {
		summary = "Down: " + strings.Join(names(r.Down), ", ") + "."
	}
	if summary += "  Reward " + perSecond(r.Reward); len(r.Unserved) > 0 {
		summary += ", with " + say.Counted(len(r.Unserved), "group") + " unserved"
	}
	w.summary.Restyle(summary+".", look.Ink)
	w.story.Set(look.Lines(storyOf(r)...))
	if w.highlight.Marks = render.WhatIfMarks(r); w.Workspace.Highlight == w.highlight {
		w.Workspace.SetHighlight(w.highlight)
	}
}

// storyOf gives the sentences, the worst news first.
func storyOf(r *analysis.WhatIfResult) []fyne.CanvasObject {
	const most = 40
	var lines []fyne.CanvasObject
	said := map[string]bool{}
	add := func(icon fyne.Resource, color fyne.ThemeColorName, sentence string) {
		if !said[sentence] && len(lines) < most {
			said[sentence] = true
			sign := look.Top(look.Inset(0, 6, widget.NewIcon(theme.NewColoredResource(icon, color))))
			lines = append(lines, look.Inset(0, 1, look.Beside(sign, look.Body(look.Sentence(sentence)).Wrapped())))
		}
	}
	decisions := func(cause analysis.Cause, icon fyne.Resource, color fyne.ThemeColorName) {
		for _, d := range r.Decisions {
			if d.Cause == cause {
				add(icon, color, d.Reason)
			}
		}
	}
	for _, outage := range r.Unserved {
		add(theme.CancelIcon(), look.Bad, outage.Reason)
	}
	decisions(analysis.Switched, theme.MailForwardIcon(), look.Good)
	for _, news := range r.News {
		add(theme.InfoIcon(), look.Muted, news.Reason)
	}
	for _, stopped := range r.Stopped {
		add(theme.InfoIcon(), look.Muted, stopped.Reason)
	}
	decisions(analysis.FirstChoice, theme.ConfirmIcon(), look.Good)
	return lines
}

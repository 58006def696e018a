package answers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// WhatIf tells the story of one state. While it is on view, clicking a part fails or restores it.
type WhatIf struct {
	*live
	// Result is that of the parts that are down. It is nil until one has come on view.
	Result    *analysis.WhatIfResult
	view      fyne.CanvasObject
	down      []string
	summary   *remark
	story     *style.Column
	timeline  *illustrated
	highlight *workspace.Highlight
}

var failingKinds = []model.Kind{model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector}

func newWhatIf(s *Surroundings) *WhatIf {
	w := &WhatIf{summary: newRemark(s), story: style.NewColumn()}
	w.live = newLive(s, w.tell)
	w.highlight = &workspace.Highlight{Caption: "What-if: click a part to fail it, and again to restore it.", Pick: w.pick}
	var part *style.Chooser
	part = s.Tips.Chooser("Fail or restore…", func() []string { return namesWithCopies(s.Workspace, failingKinds...) }, func(name string) {
		part.SetValue("")
		w.toggle(name)
	})
	restore := s.Tips.Button("Restore all", theme.ViewRefreshIcon(), "", func() { w.Set(nil) })
	w.timeline = newIllustrated(s.Tips, w.story.View())
	w.timeline.pane.OnClick = s.Show
	w.timeline.wholeOnly = true
	w.view = style.Below(style.Beside(style.Sized(160, 0, part.View()), w.summary.view, restore), w.timeline.view)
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
		w.Result = nil
		w.job.Stop()
		w.Workspace.Withdraw(w.highlight)
		w.live.SetActive(active)
	}
}

// pick takes a click. On a stack of copies it fails the first, which opens the stack, or else restores them all.
func (w *WhatIf) pick(ref model.Ref) {
	m := w.Workspace.Model()
	original := m.OriginalOf(w.Workspace.Architecture, ref)
	if task, _ := m.Entry(original.Name); ref.Kind == model.KindEntry && task != nil {
		ref = model.Ref{Kind: model.KindTask, Name: task.Name + strings.TrimPrefix(ref.Name, original.Name)}
	}
	if !slices.Contains(failingKinds, ref.Kind) {
		return
	}
	copies := copiesOf(w.Workspace, ref.Kind)[ref.Name]
	others := slices.DeleteFunc(slices.Clone(w.down), func(name string) bool { return name == ref.Name || slices.Contains(copies, name) })
	switch {
	case len(copies) == 0:
		w.toggle(ref.Name)
	case len(others) == len(w.down):
		w.toggle(copies[0])
	default:
		w.Set(others)
	}
}

// toggle fails or restores a part. An original stands for all its copies, so restoring one of those leaves the rest down.
func (w *WhatIf) toggle(name string) {
	var down []string
	copies := copiesOf(w.Workspace, failingKinds...)
	for _, part := range w.down {
		switch {
		case slices.Contains(copies[part], name):
			down = append(down, copies[part]...)
		case !slices.Contains(copies[name], part):
			down = append(down, part)
		}
	}
	w.Set(workspace.Toggled(down, name))
}

func (w *WhatIf) tell() {
	down := slices.DeleteFunc(slices.Clone(w.down), func(name string) bool { return !hasPart(w.Workspace, name, failingKinds...) })
	w.down = down
	w.summary.setStale()
	w.Workspace.SetHighlight(w.highlight)
	analyze(w.job, w.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.WhatIfResult, error) {
		return analysis.WhatIf(ctx, m, down, options)
	}, w.show)
}

func (w *WhatIf) show(r *analysis.WhatIfResult, err error) {
	w.Result = r
	if err != nil {
		w.summary.show("", "")
		w.timeline.show(nil)
		w.story.Set(style.Note(style.Trouble(err, "")).Wrapped())
		w.Workspace.Withdraw(w.highlight)
		return
	}
	headline, story := table.WhatIf(r)
	summary := headline.Title + "."
	for _, f := range headline.Figures {
		summary += "  " + f.Label + ": " + f.Value + "."
	}
	w.summary.show(summary, summary)
	var chart *plot.Plot
	if r.Timeline != nil {
		chart = plot.Timeline(r.Timeline)
	}
	w.timeline.show(chart)
	w.story.Set(style.Lines(storyLines(story)...))
	w.highlight.Marks = highlight.WhatIf(r)
	if w.Workspace.Highlight == w.highlight {
		w.Workspace.SetHighlight(w.highlight)
	}
}

// storyLines gives each sentence an icon for its tone or, in a timeline, its moment.
func storyLines(story []table.Table) []fyne.CanvasObject {
	const most, momentWidth = 20, 96
	icons := map[table.Tone]fyne.Resource{table.Bad: theme.CancelIcon(), table.Caution: theme.MailForwardIcon(), table.Good: theme.ConfirmIcon()}
	var lines []fyne.CanvasObject
	for _, list := range story {
		for _, row := range list.Rows[:min(len(list.Rows), most)] {
			icon := theme.NewColoredResource(cmp.Or(icons[row.Tone], theme.InfoIcon()), style.ToneColor(row.Tone, style.Muted))
			sign := style.Inset(0, 6, widget.NewIcon(icon))
			sentence := style.Sentence(row.Cells[0])
			if !list.IsList() {
				moment := style.Body("").Bold().Trailing()
				moment.Restyle(row.Cells[0], style.ToneColor(row.Tone, style.Ink))
				sign = style.Sized(momentWidth, 0, moment)
				sentence = style.Sentence(row.Cells[1])
			}
			lines = append(lines, style.Inset(0, 1, style.Beside(style.Top(sign), style.Body(sentence).Wrapped())))
		}
		if more := len(list.Rows) - most; more > 0 {
			lines = append(lines, style.Note(fmt.Sprintf("And %d more of that kind.", more)))
		}
	}
	return lines
}

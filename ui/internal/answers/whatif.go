package answers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/highlight"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// WhatIf tells the story of some failures. While it is on view, clicking a part fails or restores it.
type WhatIf struct {
	*live
	// Result is for the parts that are down. It is nil until one has come on view.
	Result *analysis.WhatIfResult
	// Event chooses what a click does to a part. It is on view only if the model has hangs or planned work.
	Event *style.Chooser

	view, eventView fyne.CanvasObject
	scenario        scenario
	steps           *fyne.Container
	together        *widget.Check
	verdict         *style.Text
	story           *style.Column
	timeline        *illustrated
	highlight       *workspace.Highlight
}

var failingKinds = []model.Kind{model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector}

// eventNames are the options of the chooser, by [findings.Event].
var eventNames = []string{findings.Crash: "Crash", findings.Hang: "Hang", findings.Stop: "Stop"}

func newWhatIf(s *Surroundings) *WhatIf {
	w := &WhatIf{steps: container.NewHBox(), verdict: style.Body("").Bold().Wrapped(), story: style.NewColumn()}
	w.live = newLive(s, w.tell)
	w.highlight = &workspace.Highlight{Pick: w.pick}
	w.Event = s.Tips.Chooser("", w.offeredEvents, func(string) { w.showCaption() })
	w.Event.SetValue(eventNames[findings.Crash])
	w.eventView = style.Sized(84, 0, w.Event.View())
	var part *style.Chooser
	part = s.Tips.Chooser("Choose a part…", w.offeredParts, func(name string) {
		part.SetValue("")
		w.change(w.scenario.toggled(name, w.event(), copiesOf(s.Workspace, failingKinds...)))
	})
	w.together = widget.NewCheck("All at once", func(together bool) {
		if together != w.scenario.together {
			w.change(scenario{steps: w.scenario.steps, together: together})
		}
	})
	restore := s.Tips.Button("Restore all", theme.ViewRefreshIcon(), "", func() { w.Set(nil) })
	w.timeline = newIllustrated(s.Tips, w.story.View())
	w.timeline.pane.OnClick = func(ref model.Ref) { s.Show(s.Workspace.Model().OriginalOf(s.Workspace.Architecture, ref)) }
	w.timeline.wholeOnly = true
	controls := style.Beside(style.InRow(w.eventView, style.Sized(150, 0, part.View())), container.NewHScroll(w.steps), w.together, restore)
	w.view = style.Below(controls, w.timeline.view)
	s.Workspace.On(workspace.Opened, func(workspace.Change) { w.Set(nil) })
	return w
}

// Set starts from a state, with its parts named as in [analysis.WhatIf]. Several fail all at once, as in a cut set.
func (w *WhatIf) Set(down []string) { w.change(scenario{steps: down, together: len(down) > 1}) }

// Down lists the parts that are down, in the order in which they fail.
func (w *WhatIf) Down() []string { return w.scenario.steps }

func (w *WhatIf) change(to scenario) {
	w.scenario = to
	w.refresh()
}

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

func (w *WhatIf) event() findings.Event {
	return findings.Event(slices.Index(eventNames, w.Event.Value()))
}

func (w *WhatIf) offeredEvents() (names []string) {
	for _, event := range findings.Events() {
		if event == findings.Crash || len(w.partsThatCan(event)) > 0 {
			names = append(names, eventNames[event])
		}
	}
	return names
}

// partsThatCan names the originals that an event can befall.
func (w *WhatIf) partsThatCan(event findings.Event) []string {
	if event == findings.Crash {
		return w.Workspace.Names(failingKinds...)
	}
	return findings.PartsThatCan(w.Workspace.Model(), w.Workspace.Architecture, event)
}

func (w *WhatIf) offeredParts() []string { return w.withCopies(w.event()) }

func (w *WhatIf) withCopies(event findings.Event) []string {
	return withCopies(w.partsThatCan(event), copiesOf(w.Workspace, failingKinds...))
}

// pick takes a click on the diagram.
func (w *WhatIf) pick(ref model.Ref) {
	m := w.Workspace.Model()
	original := m.OriginalOf(w.Workspace.Architecture, ref)
	if task, _ := m.Entry(original.Name); ref.Kind == model.KindEntry && task != nil {
		ref = model.Ref{Kind: model.KindTask, Name: task.Name + strings.TrimPrefix(ref.Name, original.Name)}
		original = model.Ref{Kind: model.KindTask, Name: task.Name}
	}
	if !slices.Contains(failingKinds, ref.Kind) {
		return
	}
	event := w.event()
	clicked := w.scenario.clicked(ref.Name, event, copiesOf(w.Workspace, ref.Kind))
	isNew := slices.ContainsFunc(clicked.steps, func(step string) bool { return !slices.Contains(w.scenario.steps, step) })
	if isNew && event != findings.Crash && !slices.Contains(w.partsThatCan(event), original.Name) {
		key := map[findings.Event]string{findings.Hang: "hang", findings.Stop: "maintenance"}[event]
		w.Workspace.Refuse(fmt.Errorf("%s has no %s: a task or a processor gets one under More, in the inspector", original.Name, key))
		return
	}
	w.change(clicked)
}

func (w *WhatIf) tell() {
	possible := map[string]bool{}
	for _, event := range findings.Events() {
		for _, name := range w.withCopies(event) {
			possible[name+event.Suffix()] = true
		}
	}
	w.scenario.steps = slices.DeleteFunc(slices.Clone(w.scenario.steps), func(step string) bool { return !possible[step] })
	asked := w.scenario
	w.showControls()
	w.verdict.Restyle(w.verdict.String(), style.Stale)
	w.Workspace.SetHighlight(w.highlight)
	analyze(w.job, w.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.WhatIfResult, error) {
		options.Together = asked.together
		return analysis.WhatIf(ctx, m, asked.steps, options)
	}, w.show)
}

// showControls lists the steps in order. A click on one takes it back.
func (w *WhatIf) showControls() {
	const most = 20
	events := w.offeredEvents()
	keepOrFirst(w.Event, events)
	style.SetShown(len(events) > 1, w.eventView)
	steps := w.scenario.steps
	var buttons []fyne.CanvasObject
	for i, step := range steps[:min(len(steps), most)] {
		label := table.Befalls(model.Ref{Name: step})
		if i > 0 && !w.scenario.together {
			label = "then " + label
		}
		buttons = append(buttons, style.Card(w.Tips.Button(label, theme.ContentClearIcon(), "Take this back", func() {
			w.change(scenario{steps: workspace.Toggled(steps, step), together: w.scenario.together})
		})))
	}
	style.Replace(w.steps, buttons...)
	w.together.SetChecked(w.scenario.together)
	style.SetShown(len(steps) > 1, w.together)
	w.showCaption()
	w.view.Refresh()
}

func (w *WhatIf) showCaption() {
	verbs := []string{findings.Crash: "fail it", findings.Hang: "hang it", findings.Stop: "stop it for planned work"}
	w.highlight.Caption = "What-if: click a part to " + verbs[w.event()] + ", and again to restore it."
	if w.Workspace.Highlight == w.highlight {
		w.Workspace.SetHighlight(w.highlight)
	}
}

func (w *WhatIf) show(r *analysis.WhatIfResult, err error) {
	w.Result = r
	if err != nil {
		w.timeline.show(nil)
		w.story.Set(style.Note(style.Trouble(err, "")).Wrapped())
		w.Workspace.Withdraw(w.highlight)
		return
	}
	verdict, tone := table.WhatIfInBrief(r)
	w.verdict.Restyle(verdict, style.ToneColor(tone, style.Ink))
	var chart *plot.Plot
	if r.Timeline != nil {
		chart = plot.Timeline(r.Timeline)
	}
	w.timeline.show(chart)
	_, story := table.WhatIf(r)
	w.story.Set(style.Lines(append([]fyne.CanvasObject{style.Inset(0, 1, w.verdict)}, storyLines(story)...)...))
	w.highlight.Marks = highlight.WhatIf(r)
	w.showCaption()
}

// storyLines gives each sentence an icon for its tone or, in a timeline, its moment.
func storyLines(story []table.Table) []fyne.CanvasObject {
	const most = 20
	var lines []fyne.CanvasObject
	add := func(sign fyne.CanvasObject, sentence string) {
		lines = append(lines, style.Inset(0, 1, style.Beside(style.Top(sign), style.Body(sentence).Wrapped())))
	}
	for _, list := range story {
		for _, row := range list.Rows[:min(len(list.Rows), most)] {
			if list.IsList() {
				add(toneSign(row.Tone), style.Sentence(row.Cells[0]))
			} else {
				add(momentSign(row), style.Sentence(row.Cells[1]))
			}
		}
		if more := len(list.Rows) - most; more > 0 {
			lines = append(lines, style.Note(fmt.Sprintf("And %d more of that kind.", more)))
		}
		if list.Finding != "" {
			add(toneSign(table.Plain), list.Finding)
		}
	}
	return lines
}

func toneSign(tone table.Tone) fyne.CanvasObject {
	icons := map[table.Tone]fyne.Resource{table.Bad: theme.CancelIcon(), table.Caution: theme.MailForwardIcon(), table.Good: theme.ConfirmIcon()}
	icon := theme.NewColoredResource(cmp.Or(icons[tone], theme.InfoIcon()), style.ToneColor(tone, style.Muted))
	return style.Inset(0, 6, widget.NewIcon(icon))
}

func momentSign(row table.Row) fyne.CanvasObject {
	const width = 96
	moment := style.Body("").Bold().Trailing()
	moment.Restyle(row.Cells[0], style.ToneColor(row.Tone, style.Ink))
	return style.Sized(width, 0, moment)
}

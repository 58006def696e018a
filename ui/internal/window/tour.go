package window

import (
	"fmt"
	"slices"

	"mama/ui/internal/answers"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// tourStep is one thing to do in drawing a first model.
type tourStep struct {
	title, text string
	tab         int
	// A step is done while the model is so, or once the window has been seen to be so.
	done func(*model.Model) bool
	seen func(*Window) bool
	do   func(*Window) // what "Do it for me" does, once the steps before it are done
}

var tourSteps = []tourStep{
	{
		title: "Place the users", tab: applicationTab,
		text: "Drag Users from the palette on the left on to the canvas, type a name, and press Enter.",
		done: func(m *model.Model) bool { return tourUsers(m) != nil },
		do: func(w *Window) {
			w.tourEdit(func(m *model.Model) (model.Ref, error) { return edit.AddUsers(m, model.Perfect, "") }, "Visitors")
		},
	},
	{
		title: "Place a server", tab: applicationTab,
		text: "Drag a Task on to the canvas, below the users, and name it. It comes with a processor to run on.",
		done: func(m *model.Model) bool { return tourServer(m) != nil },
		do: func(w *Window) {
			w.tourEdit(func(m *model.Model) (model.Ref, error) { return edit.Add(m, model.Perfect, model.KindTask, "") }, "Web")
		},
	},
	{
		title: "Let the users call it", tab: applicationTab,
		text: "Point at the users, and drag the dot that appears under them to the server. The figures below follow every change.",
		done: func(m *model.Model) bool {
			return slices.ContainsFunc(tourUsers(m).Entries, func(e model.Entry) bool { return len(e.Calls) > 0 })
		},
		do: func(w *Window) {
			m := w.ws.Model()
			w.ws.Connect(edit.Link{From: taskRef(tourUsers(m)), To: taskRef(tourServer(m))})
		},
	},
	{
		title: "Let it fail", tab: applicationTab,
		text: "Click the server's bold name. In the inspector on the right, type 30d for MTTF and 1h for MTTR: it fails monthly, and takes an hour to repair.",
		done: func(m *model.Model) bool { return fails(tourServer(m).Failure) },
		do: func(w *Window) {
			w.tourEdit(func(m *model.Model) (model.Ref, error) {
				tourServer(m).Failure = model.Failure{MTTF: model.Number{Text: "30d"}, MTTR: model.Number{Text: "1h"}}
				return taskRef(tourServer(m)), nil
			}, "")
		},
	},
	{
		title: "Replicate it", tab: applicationTab,
		text: "Note the downtime below, and then type 2 for the server's Replicas. So far the users know at once which copy is up.",
		done: func(m *model.Model) bool { return m.Replicas(model.Perfect, taskRef(tourServer(m))).Given() },
		do: func(w *Window) {
			w.tourEdit(func(m *model.Model) (model.Ref, error) {
				count := &tourServer(m).Replicas
				if own := m.OwnProcessor(model.Perfect, taskRef(tourServer(m))); own != nil {
					count = &own.Replicas
				}
				*count = model.NumberOf(2)
				return taskRef(tourServer(m)), nil
			}, "")
		},
	},
	{
		title: "Add management", tab: managementTab,
		text: "In a real system somebody must notice a failure and tell the callers. On the Management tab, choose Add management, and then Centralized.",
		done: func(m *model.Model) bool {
			return slices.ContainsFunc(m.Architectures, func(a model.Architecture) bool { return len(a.Connectors) > 0 })
		},
		do: func(w *Window) { w.manage(analysis.Centralized) },
	},
	{
		title: "Follow the news", tab: managementTab,
		text: "Click Minpaths, below. It lights the chain of connectors by which the users learn that a server is down. Every part on it must be up.",
		seen: func(w *Window) bool { return w.panel.Tabs.Current() == answers.MinpathsTab && !w.panels.answers.hidden },
		do:   func(w *Window) { w.showAnswer(answers.MinpathsTab) },
	},
	{
		title: "Ask what if", tab: managementTab,
		text: "Management fails too. Open What-if, below. Click the manager, and then a copy of the server: with nobody to tell them, the users go on calling it.",
		seen: func(w *Window) bool { return w.panel.WhatIf.Result != nil && len(w.panel.WhatIf.Result.Down) > 0 },
		do: func(w *Window) {
			for _, ref := range w.ws.Model().Refs(w.ws.Architecture) {
				if ref.Kind == model.KindManager {
					w.showWhatIf([]string{ref.Name, tourServer(w.ws.Model()).Name + ".1"})
					return
				}
			}
			w.showWhatIf([]string{tourServer(w.ws.Model()).Name})
		},
	},
	{
		title: "Show somebody", tab: managementTab,
		text: "Choose Export report from the File menu. The summary is one slide: how available the system is, why, and what to do.",
		seen: func(w *Window) bool { return w.tour.exported },
		do:   func(w *Window) { w.tour.exportReport() },
	},
	{
		title: "That is the tour", tab: managementTab,
		text: "The model is yours to keep drawing. Improve, above, says what would help most, and File imports your own system.",
		done: func(*model.Model) bool { return false },
	},
}

func fails(f model.Failure) bool { return f.Probability.Given() || f.MTTF.Given() && f.MTTR.Given() }

func taskRef(t *model.Task) model.Ref { return model.Ref{Kind: model.KindTask, Name: t.Name} }

func tourUsers(m *model.Model) *model.Task { return firstTask(m, true) }

func tourServer(m *model.Model) *model.Task { return firstTask(m, false) }

func firstTask(m *model.Model, users bool) *model.Task {
	if i := slices.IndexFunc(m.Tasks, func(t model.Task) bool { return t.Users.Given() == users }); i >= 0 {
		return &m.Tasks[i]
	}
	return nil
}

// tourEdit makes a change, and names what it made unless the name is empty.
func (w *Window) tourEdit(change func(*model.Model) (model.Ref, error), name string) {
	w.ws.Edit("Tour", func(m *model.Model) ([]model.Ref, error) {
		ref, err := change(m)
		if err == nil && name != "" && m.Rename(model.Perfect, ref, name) == nil {
			ref.Name = name
		}
		return workspace.One(ref, err)
	})
}

// tour is a strip over the panels. It shows the first step that the model has yet to take, so Undo goes back.
type tour struct {
	w           *Window
	view        *fyne.Container
	title, text *style.Text
	do, end     *style.Button
	steps       []tourStep
	step        int
	seen        map[string]bool // by the step's title
	exported    bool
}

func newTour(w *Window) *tour {
	t := &tour{w: w, steps: tourSteps, title: style.Body("").Bold(), text: style.Body("").Wrapped()}
	t.do = w.tips.Button("Do it for me", nil, "", func() { t.steps[t.step].do(w) })
	t.do.Importance = widget.HighImportance
	t.end = w.tips.Button("End the tour", theme.CancelIcon(), "The model stays as it is", func() { t.setShown(false) })
	// It has room for two lines always, so that the drawing stays put from step to step.
	row := style.Beside(container.NewCenter(t.title), style.Middle(t.text), container.NewCenter(style.InRow(t.do, t.end)))
	t.view = container.NewStack(style.NewFill(theme.ColorNameSelection), style.Inset(style.Gap, 0, style.Sized(0, 50, row)))
	t.view.Hide()
	w.ws.On(workspace.Opened, func(workspace.Change) { t.setShown(false) })
	w.ws.On(workspace.Meaning|workspace.Highlighted, func(workspace.Change) {
		if t.view.Visible() {
			w.ws.Loop.Post(t.follow) // once the edit has been taken in, since it may change the tab
		}
	})
	return t
}

func (t *tour) setShown(shown bool) {
	if shown != t.view.Visible() {
		style.SetShown(shown, t.view)
		t.w.bench.Refresh()
	}
}

func (t *tour) isDone(s tourStep) bool {
	if s.done != nil {
		return s.done(t.w.ws.Model())
	}
	t.seen[s.title] = t.seen[s.title] || s.seen(t.w)
	return t.seen[s.title]
}

// exportReport is the window's command, which also takes a step of the tour.
func (t *tour) exportReport() {
	if t.view.Visible() {
		t.exported = true
		t.follow()
	}
	t.w.exportReport()
}

func (t *tour) follow() {
	next := slices.IndexFunc(t.steps, func(s tourStep) bool { return !t.isDone(s) })
	if next == t.step {
		return
	}
	t.step = next
	step := t.steps[next]
	t.title.Set(fmt.Sprintf("%d of %d   %s", next+1, len(t.steps), step.title))
	t.text.Set(step.text)
	style.SetShown(step.do != nil, t.do)
	t.end.SetText("End the tour")
	if step.do == nil {
		t.end.SetText("Finish")
	}
	t.view.Refresh()
	if t.w.Canvas().Focused() == nil { // a change of tab would take the focus from a value half typed
		t.w.tabs.Select(step.tab)
	}
}

// startTour opens a new model, with the tour's first step.
func (w *Window) startTour() {
	w.files.leaving(func() {
		w.files.adopt(model.NewDocument(&model.Model{}), "")
		w.panels.setHidden(w.panels.outline, false)
		w.panels.setHidden(w.panels.inspector, false)
		w.tour.seen = map[string]bool{}
		w.tour.exported = false
		w.tour.step = -1
		w.tour.setShown(true)
		w.tour.follow()
	})
}

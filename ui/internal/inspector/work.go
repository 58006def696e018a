package inspector

import (
	"slices"

	"mama/model"
)

func (f *form) calls(title string, list lens[[]model.Call]) {
	weighted(f, title, list, func(c *model.Call) (*string, *model.Number) { return &c.Target, &c.Mean }, f.named(model.KindEntry, model.KindService))
}

func (f *form) demand(at lens[model.Work]) {
	f.number("Demand", "0, or as 5ms", into(at, func(w *model.Work) *model.Number { return &w.Demand }))
}

func (f *form) demandAndCalls(at lens[model.Work]) {
	f.demand(at)
	f.calls("Calls", into(at, func(w *model.Work) *[]model.Call { return &w.Calls }))
}

func hasDetail(w *model.Work) bool {
	return w.Think.Given() || w.CV2.Given() || w.Deterministic || len(w.Sends) > 0
}

func (f *form) workDetail(at lens[model.Work]) {
	f.number("Think time", "0", into(at, func(w *model.Work) *model.Number { return &w.Think }))
	f.number("CV²", "1: exponential", into(at, func(w *model.Work) *model.Number { return &w.CV2 }))
	f.flag("Exact numbers of calls", into(at, func(w *model.Work) *bool { return &w.Deterministic }))
	f.calls("Asynchronous calls", into(at, func(w *model.Work) *[]model.Call { return &w.Sends }))
}

func (f *form) phase(title string, at lens[model.Work]) {
	w := at(f.ws.Model())
	f.fold(title, w.Demand.Given() || len(w.Calls) > 0 || hasDetail(w), func() {
		f.demandAndCalls(at)
		f.workDetail(at)
	})
}

func activityNames(t *model.Task, first ...string) func() []string {
	return func() []string {
		names := append([]string{}, first...)
		for _, a := range t.Activities {
			names = append(names, a.Name)
		}
		return names
	}
}

func (f *form) entry() {
	at := lens[model.Entry](func(m *model.Model) *model.Entry { _, e := m.Entry(f.ref.Name); return e })
	task, e := f.ws.Model().Entry(f.ref.Name)
	first := into(at, func(e *model.Entry) *model.Work { return &e.Work })
	f.row("Task", f.linkTo(model.Ref{Kind: model.KindTask, Name: task.Name}))
	f.explain("The task has the failure and the replicas.")
	if len(task.Activities) > 0 || e.Start != "" {
		f.choice("Starts at", "no activity", into(at, func(e *model.Entry) *string { return &e.Start }), activityNames(task, none))
	}
	if slices.Contains(f.ws.Model().Choices(), e.Name) {
		f.silence()
	}
	f.demandAndCalls(first)
	f.fold("More", hasDetail(&e.Work) || e.Priority.Given() || len(e.Forwards) > 0, func() {
		if retries := f.callersRetries(e.Name); retries.rows != nil {
			retries.rows()
		}
		f.number("Priority", "0", into(at, func(e *model.Entry) *model.Number { return &e.Priority }))
		f.workDetail(first)
		f.calls("Forwards, by probability", into(at, func(e *model.Entry) *[]model.Call { return &e.Forwards }))
	})
	f.fold("Open arrivals", e.Arrivals.Given() || e.Weight.Given() || e.Objective.Given(), func() {
		f.number("Rate", "a second", into(at, func(e *model.Entry) *model.Number { return &e.Arrivals }))
		f.number("Weight", "1", into(at, func(e *model.Entry) *model.Number { return &e.Weight }))
		f.objective(into(at, func(e *model.Entry) *model.Objective { return &e.Objective }))
	})
	f.phase("Second phase", into(at, func(e *model.Entry) *model.Work { return &e.Phase2 }))
	f.phase("Third phase", into(at, func(e *model.Entry) *model.Work { return &e.Phase3 }))
}

func (f *form) activity() {
	task := f.ws.Model().Task(f.ref.Owner)
	at := lens[model.Activity](func(m *model.Model) *model.Activity { return model.Find(m.Task(f.ref.Owner).Activities, f.ref.Name) })
	work := into(at, func(a *model.Activity) *model.Work { return &a.Work })
	branch := func(b *model.Branch) (*string, *model.Number) { return &b.Activity, &b.Mean }
	f.flag("Waits for every branch", into(at, func(a *model.Activity) *bool { return &a.Join }))
	f.choice("Next", "nothing", into(at, func(a *model.Activity) *string { return &a.Next }), activityNames(task, none))
	f.demandAndCalls(work)
	weighted(f, "Chooses, by probability", into(at, func(a *model.Activity) *[]model.Branch { return &a.Choose }), branch, activityNames(task))
	f.names("Forks", into(at, func(a *model.Activity) *[]string { return &a.Fork }), activityNames(task))
	weighted(f, "Loops, by mean count", into(at, func(a *model.Activity) *[]model.Branch { return &a.Loop }), branch, activityNames(task))
	f.names("Replies for", into(at, func(a *model.Activity) *[]string { return &a.Replies }), func() []string {
		var names []string
		for _, e := range task.Entries {
			names = append(names, e.Name)
		}
		return names
	})
	f.fold("More", hasDetail(work(f.ws.Model())), func() { f.workDetail(work) })
}

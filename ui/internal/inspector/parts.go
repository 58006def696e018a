package inspector

import (
	"cmp"
	"slices"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
)

var schedulingMeanings = map[model.Scheduling]string{
	model.FCFS:       "First come, first served.",
	model.Sharing:    "All that are ready share the cores equally.",
	model.Infinite:   "Nothing ever waits for a core.",
	model.Priority:   "The task of highest priority goes next.",
	model.Preemptive: "A task of higher priority interrupts.",
}

func (f *form) processor() {
	at := lens[model.Processor](func(m *model.Model) *model.Processor { return m.Processor(f.ws.Architecture, f.ref.Name) })
	p := at(f.ws.Model())
	f.processorReplicas(at)
	f.reliability()
	f.heading("Capacity")
	keyword(f, "Scheduling", into(at, func(p *model.Processor) *model.Scheduling { return &p.Scheduling }),
		model.FCFS, model.Sharing, model.Infinite, model.Priority, model.Preemptive)
	f.explain(schedulingMeanings[cmp.Or(p.Scheduling, model.FCFS)])
	f.number("Cores", "1", into(at, func(p *model.Processor) *model.Number { return &p.Cores }))
	f.number("Speed", "1", into(at, func(p *model.Processor) *model.Number { return &p.Speed }))
	f.extras(
		f.hang(into(at, func(p *model.Processor) *model.Failure { return &p.Hang })),
		f.maintenance(into(at, func(p *model.Processor) *model.Maintenance { return &p.Maintenance })),
		f.spread(at),
		f.cost(into(at, func(p *model.Processor) *model.Number { return &p.Cost })),
		f.fixed(into(at, func(p *model.Processor) *bool { return &p.Fixed })),
	)
}

func (f *form) host() {
	host, _ := f.ws.Model().HostOf(f.ws.Architecture, f.ref)
	f.row("Processor", f.chooser("Processor", "none", host, f.named(model.KindProcessor), func(name string) {
		f.try("Move "+f.ref.Name, func(m *model.Model) error { return edit.Host(m, f.ws.Architecture, f.ref, name) })
	}))
}

func (f *form) task() {
	at := lens[model.Task](func(m *model.Model) *model.Task { return m.Task(f.ref.Name) })
	t := at(f.ws.Model())
	f.host()
	if t.Users.Given() {
		f.title.Set("User group")
		f.number("Users", "", into(at, func(t *model.Task) *model.Number { return &t.Users }))
		f.number("Think time", "0", into(at, func(t *model.Task) *model.Number { return &t.Think }))
		f.number("Weight", "1", into(at, func(t *model.Task) *model.Number { return &t.Weight }))
	} else {
		f.number("Threads", "1, or inf", into(at, func(t *model.Task) *model.Number { return &t.Threads }))
		if len(t.Entries) == 1 && t.Entries[0].Start == "" {
			f.demand(into(at, func(t *model.Task) *model.Work { return &t.Entries[0].Work }))
		}
	}
	if !t.Users.Given() || t.Replicas.Given() {
		f.replicas()
	}
	if t.Users.Given() || t.Objective.Given() {
		f.objective(into(at, func(t *model.Task) *model.Objective { return &t.Objective }))
	}
	if t.Users.Given() {
		f.fold("Failure", t.Failure.Given() || len(t.Zones) > 0, f.reliability)
	} else {
		f.reliability()
	}
	f.heading("Entries", f.adder("Add an entry", func() { f.create(model.KindEntry, f.ref.Name) }))
	for i := range t.Entries {
		f.link(model.Ref{Kind: model.KindEntry, Name: t.Entries[i].Name})
	}
	f.endSection()
	extras := f.hostedExtras()
	if len(t.Entries) == 1 {
		extras = slices.Insert(extras, 1, f.callersRetries(t.Entries[0].Name))
	}
	f.extras(append(extras, f.state(at).when(!t.Users.Given()), f.priority(at), f.userGroup(at), f.activities(t))...)
}

func (f *form) userGroup(at lens[model.Task]) extra {
	const usualUsers = 10
	return extra{name: "user group", rows: func() {
		f.check("A user group", at(f.ws.Model()).Users.Given(), func(m *model.Model, on bool) {
			t := at(m)
			for _, number := range []*model.Number{&t.Users, &t.Think, &t.Weight, &t.Threads} {
				*number = model.Number{}
			}
			t.Objective = model.Objective{}
			if on {
				t.Users = model.NumberOf(usualUsers)
			}
		})
	}}
}

func (f *form) state(at lens[model.Task]) extra {
	const notSaid = "not said"
	state := at(f.ws.Model()).State
	return extra{"state", state != "", func() {
		f.row("State", f.chooser("State", notSaid, string(state), options(notSaid, model.NoState, model.KeptState), func(chosen string) {
			if chosen == notSaid {
				chosen = ""
			}
			f.change("Change state", func(m *model.Model) { at(m).State = model.State(chosen) })
		}))
		f.explain("Advice copies a task that keeps none, and gives any other a standby.")
	}}
}

func (f *form) priority(at lens[model.Task]) extra {
	t := at(f.ws.Model())
	return extra{"priority", t.Priority.Given() || t.Scheduling != "", func() {
		f.number("Priority", "0", into(at, func(t *model.Task) *model.Number { return &t.Priority }))
		keyword(f, "Queue", into(at, func(t *model.Task) *model.Scheduling { return &t.Scheduling }), model.FCFS, model.Priority)
	}}
}

func (f *form) activities(t *model.Task) extra {
	return extra{"activities", len(t.Activities) > 0, func() {
		f.heading("Activities", f.adder("Add an activity", func() { f.create(model.KindActivity, f.ref.Name) }))
		for _, a := range t.Activities {
			f.add(f.tips.Link(style.Body(a.Name).Clipped(), "", func() {
				f.ws.Select(model.Ref{Kind: model.KindActivity, Name: a.Name, Owner: f.ref.Name})
			}))
		}
	}}
}

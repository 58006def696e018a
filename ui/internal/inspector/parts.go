package inspector

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/model"
	"mama/ui/internal/look"
)

// failure edits that of the form's part, or of several at once. Typing one of its two forms clears the other.
func (f *form) failure(refs ...model.Ref) {
	each := func(m *model.Model, visit func(*model.Failure)) {
		parts := refs
		if parts == nil {
			parts = []model.Ref{f.ref}
		}
		for _, ref := range parts {
			failure, _ := m.Reliability(f.ws.Architecture, ref)
			visit(failure)
		}
	}
	var all []model.Failure
	each(f.ws.Model(), func(failure *model.Failure) { all = append(all, *failure) })
	shown, placeholder := all[0], "never"
	if len(slices.Compact(all)) > 1 {
		shown, placeholder = model.Failure{}, "mixed"
	}
	var probability, mttf, mttr *look.Field
	set := func(m *model.Model, _ string) {
		each(m, func(failure *model.Failure) {
			failure.Probability.Text, failure.MTTF.Text, failure.MTTR.Text = probability.Text, mttf.Text, mttr.Text
		})
	}
	probability = f.typed("Failure", shown.Probability.Text, placeholder, set)
	mttf, mttr = f.typed("MTTF", shown.MTTF.Text, "MTTF", set), f.typed("MTTR", shown.MTTR.Text, "MTTR", set)
	f.excludes(probability, mttf, mttr)
	f.excludes(mttf, probability)
	f.excludes(mttr, probability)
	f.row("Failure", probability)
	f.row("or times", pair(mttf, mttr))
}

func (f *form) excludes(field *look.Field, others ...*look.Field) {
	changed := field.OnChanged
	field.OnChanged = func(text string) {
		if !f.quiet {
			f.quiet = true
			for _, other := range others {
				other.SetText("")
			}
			f.quiet = false
			changed(text)
		}
	}
}

func (f *form) reliability() {
	f.failure()
	zones := func(m *model.Model) *[]string { _, zones := m.Reliability(f.ws.Architecture, f.ref); return zones }
	if m := f.ws.Model(); zones(m) != nil && len(m.Zones)+len(*zones(m)) > 0 {
		f.names("Zones", zones, f.named(model.KindZone))
	}
}

func (f *form) processor() {
	at := lens[model.Processor](func(m *model.Model) *model.Processor { return m.Processor(f.ws.Architecture, f.ref.Name) })
	f.reliability()
	f.heading("Capacity")
	keyword(f, "Scheduling", into(at, func(p *model.Processor) *model.Scheduling { return &p.Scheduling }),
		model.FCFS, model.Sharing, model.Infinite, model.Priority, model.Preemptive)
	f.number("Cores", "1", into(at, func(p *model.Processor) *model.Number { return &p.Cores }))
	f.number("Speed", "1", into(at, func(p *model.Processor) *model.Number { return &p.Speed }))
}

func (f *form) host() {
	host, _ := f.ws.Model().HostOf(f.ws.Architecture, f.ref)
	f.row("Processor", f.chooser("none", host, f.named(model.KindProcessor), func(name string) {
		f.try("Move "+f.ref.Name, func(m *model.Model) error { return m.Host(f.ws.Architecture, f.ref, name) })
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
	}
	f.reliability()
	f.heading("Entries", f.adder("Add an entry", func() { f.create(model.KindEntry, f.ref.Name) }))
	for _, e := range t.Entries {
		f.link(model.Ref{Kind: model.KindEntry, Name: e.Name})
	}
	f.fold("More", t.Priority.Given() || t.Scheduling != "" || len(t.Activities) > 0, func() {
		f.check("A user group", t.Users.Given(), func(m *model.Model, on bool) {
			t, unset := at(m), model.Number{}
			if t.Users, t.Think, t.Weight, t.Threads = unset, unset, unset, unset; on {
				t.Users = model.NumberOf(10)
			}
		})
		f.number("Priority", "0", into(at, func(t *model.Task) *model.Number { return &t.Priority }))
		keyword(f, "Queue", into(at, func(t *model.Task) *model.Scheduling { return &t.Scheduling }), model.FCFS, model.Priority)
		f.heading("Activities", f.adder("Add an activity", func() { f.create(model.KindActivity, f.ref.Name) }))
		for _, a := range t.Activities {
			f.add(f.tips.Link(look.Body(a.Name).Clipped(), "", func() {
				f.ws.Select(model.Ref{Kind: model.KindActivity, Name: a.Name, Owner: f.ref.Name})
			}))
		}
	})
}

func (f *form) connector() {
	at := lens[model.Connector](func(m *model.Model) *model.Connector {
		return model.Find(m.Architecture(f.ws.Architecture).Connectors, f.ref.Name)
	})
	keyword(f, "Type", into(at, func(c *model.Connector) *model.ConnectorType { return &c.Type }), model.AliveWatch, model.StatusWatch, model.Notify)
	f.choice("From", "none", into(at, func(c *model.Connector) *string { return &c.From }),
		f.named(model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager))
	f.choice("To", "none", into(at, func(c *model.Connector) *string { return &c.To }), f.named(model.KindTask, model.KindAgent, model.KindManager))
	f.row("", look.Card(f.tips.Button("Reverse", theme.ViewRefreshIcon(), "A connector points the way that news travels", func() {
		f.change("Reverse", func(m *model.Model) { c := at(m); c.From, c.To = c.To, c.From })
	})))
	f.reliability()
}

package inspector

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/model"
	"mama/model/edit"
	"mama/render/say"
	"mama/ui/internal/style"
)

func (f *form) managementTask() {
	f.host()
	f.replicas()
	f.reliability()
	f.quorumsOfMember()
	f.endSection()
	f.extras(f.hostedExtras()...)
}

const quorumMeaning = "A member of a quorum acts only while enough of the members run, as in etcd or ZooKeeper."

func (f *form) quorumsOfMember() {
	const another = "New quorum"
	var held []string
	for _, q := range f.ws.Model().Architecture(f.ws.Architecture).Quorums {
		if slices.Contains(q.Members, f.ref.Name) {
			held = append(held, q.Name)
		}
	}
	join := func(name string) {
		quorum := model.Ref{Kind: model.KindQuorum, Name: name}
		f.try("Join a quorum", func(m *model.Model) error {
			if !m.Has(f.ws.Architecture, quorum) {
				quorum, _ = edit.Add(m, f.ws.Architecture, model.KindQuorum, "") // the member's architecture can take it
			}
			_, err := edit.Connect(m, edit.Link{Architecture: f.ws.Architecture, From: f.ref, To: quorum})
			return err
		})
		f.Reveal(quorum)
	}
	const tip = "Make it a member of a quorum.\n" + quorumMeaning
	if quorums := f.ws.Names(model.KindQuorum); len(quorums) == len(held) {
		f.heading("Quorums", f.adder(tip, func() { join("") }))
	} else {
		f.heading("Quorums", f.picker(tip, options(append(quorums, another)...), held, join))
	}
	for _, name := range held {
		leave := f.tips.Button("", theme.ContentClearIcon(), "Leave it", func() {
			f.change("Leave a quorum", func(m *model.Model) {
				m.Delete(f.ws.Architecture, model.Ref{Kind: model.KindQuorumMember, Name: f.ref.Name, Owner: name})
				if len(m.Quorum(f.ws.Architecture, name).Members) == 0 {
					m.Delete(f.ws.Architecture, model.Ref{Kind: model.KindQuorum, Name: name})
				}
			})
		})
		f.add(style.Beside(nil, f.linkTo(model.Ref{Kind: model.KindQuorum, Name: name}), leave))
	}
	if len(held) > 0 {
		f.note(quorumMeaning)
	}
}

func (f *form) quorum() {
	at := lens[model.Quorum](func(m *model.Model) *model.Quorum { return m.Quorum(f.ws.Architecture, f.ref.Name) })
	m := f.ws.Model()
	f.need(model.Majority, into(at, func(q *model.Quorum) *model.Number { return &q.Need }))
	f.explain("How many must run for any of them to act. A replicated member counts once for each copy.")
	f.members("Members", at(m).Members, model.KindManager, model.KindAgent)
	for _, name := range at(m).Members {
		member := model.Ref{Kind: model.KindManager, Name: name}
		if !m.Has(f.ws.Architecture, member) {
			member.Kind = model.KindAgent
		}
		f.add(style.Beside(nil, f.linkTo(member), f.lineRemover(model.Ref{Kind: model.KindQuorumMember, Name: name})))
	}
}

var connectorMeanings = map[model.ConnectorType]string{
	model.AliveWatch:  "The watcher learns only that a part is up or down.",
	model.StatusWatch: "The watcher also learns all that the task knows.",
	model.Notify:      "One task tells another all that it knows.",
}

func (f *form) connector() {
	at := lens[model.Connector](func(m *model.Model) *model.Connector {
		return model.Find(m.Architecture(f.ws.Architecture).Connectors, f.ref.Name)
	})
	c := at(f.ws.Model())
	keyword(f, "Type", into(at, func(c *model.Connector) *model.ConnectorType { return &c.Type }), model.AliveWatch, model.StatusWatch, model.Notify)
	f.explain(connectorMeanings[c.Type])
	f.choice("From", "none", into(at, func(c *model.Connector) *string { return &c.From }),
		f.named(model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager))
	f.choice("To", "none", into(at, func(c *model.Connector) *string { return &c.To }), f.named(model.KindTask, model.KindAgent, model.KindManager))
	m := f.ws.Model()
	from := f.endOf(c.From)
	to := f.endOf(c.To)
	reverse := f.tips.Button("Reverse", theme.ViewRefreshIcon(), "A connector points the way that news travels", func() {
		f.ws.Reattach(f.ref, to, from)
	})
	style.SetEnabled(from.Kind != model.KindProcessor, reverse) // which can only be watched
	f.row("", style.Card(reverse))
	fromHost, _ := m.HostOf(f.ws.Architecture, from)
	toHost, _ := m.HostOf(f.ws.Architecture, to)
	f.number("Delay", "0, or as 10s", into(at, func(c *model.Connector) *model.Number { return &c.Delay }))
	f.explain("The time to notice a failure, or to pass news on.")
	hang := f.hangDelay(into(at, func(c *model.Connector) *model.Number { return &c.Hang })).when(c.Type != model.Notify)
	if hang.rows != nil && (hang.inUse || f.canHang(from)) {
		hang.rows()
		hang = extra{}
	}
	if c.Local || fromHost == toHost && m.Replicas(f.ws.Architecture, model.Ref{Kind: model.KindProcessor, Name: toHost}).Given() {
		f.flag("Local", into(at, func(c *model.Connector) *bool { return &c.Local }))
		f.explain("A local connector joins only copies on one processor. Otherwise it joins every pair.")
	}
	f.reliability()
	f.endSection()
	withdraws := f.withdraws(into(at, func(c *model.Connector) *bool { return &c.Withdraws })).when(model.CanWithdraw(c.Type, from.Kind, to.Kind))
	f.extras(hang, withdraws, f.fixed(into(at, func(c *model.Connector) *bool { return &c.Fixed })))
}

func (f *form) withdraws(at lens[bool]) extra {
	return extra{"withdraws", *at(f.ws.Model()), func() {
		f.flag("Withdraws", at)
		f.explain(say.Capital(model.Withdrawal) + ", as with a silent kubelet.")
	}}
}

func (f *form) hangDelay(at lens[model.Number]) extra {
	return extra{"delay for a hang", at(f.ws.Model()).Given(), func() {
		f.numberOr("For a hang", "the same", "A check of the port alone never sees a hang", at, model.Never)
		f.explain("The time to notice a hang, or never.")
	}}
}

// canHang reports whether a part that is watched has a hang.
func (f *form) canHang(ref model.Ref) bool {
	m := f.ws.Model()
	switch {
	case !m.Has(f.ws.Architecture, ref):
		return false
	case ref.Kind == model.KindProcessor:
		return m.Processor(f.ws.Architecture, ref.Name).Hang.Given()
	}
	return hostedPart(m, f.ws.Architecture, ref).hang.Given()
}

// endOf finds the part at one end of a connector.
func (f *form) endOf(name string) model.Ref {
	for _, kind := range []model.Kind{model.KindProcessor, model.KindAgent, model.KindManager} {
		if ref := (model.Ref{Kind: kind, Name: name}); f.ws.Model().Has(f.ws.Architecture, ref) {
			return ref
		}
	}
	return model.Ref{Kind: model.KindTask, Name: name}
}

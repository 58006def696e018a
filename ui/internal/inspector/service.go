package inspector

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mama/model"
	"mama/model/edit"
	"mama/render/say"
	"mama/ui/internal/style"
)

const (
	alternatives = "alternatives"
	pool         = "pool"
)

func (f *form) service() {
	at := lens[model.Service](func(m *model.Model) *model.Service { return m.Service(f.ref.Name) })
	s := at(f.ws.Model())
	kind := alternatives
	meaning := "Callers use one member at a time: the best that they know to be up."
	if s.IsPool() {
		f.title.Set("Pool")
		kind = pool
		meaning = "Callers share their calls evenly among the members."
	}
	f.row("Kind", f.chooser("Kind", "", kind, options(alternatives, pool), func(kind string) {
		f.change("Change kind", func(m *model.Model) { edit.SetPool(m, f.ref.Name, kind == pool) })
	}))
	f.explain(meaning)
	if s.IsPool() || s.Need.Given() {
		f.need("1, or majority", into(at, func(s *model.Service) *model.Number { return &s.Need }))
		f.explain("How many must be in use for the pool to work.")
	}
	f.serviceMembers(at)
	f.heading("Failing over")
	f.number("Switch-over", "0, or as 10s", into(at, func(s *model.Service) *model.Number { return &s.Switchover }))
	f.explain("The time to promote a standby or to reconnect, once the news has come.")
	f.silence()
	f.extras(
		f.retries(into(at, func(s *model.Service) *model.Retries { return &s.Retries })).when(s.IsPool()),
		f.patience(into(at, func(s *model.Service) *model.Number { return &s.Patience })),
		f.optional(at),
		f.fixed(into(at, func(s *model.Service) *bool { return &s.Fixed })),
	)
}

func (f *form) retries(at lens[model.Retries]) extra {
	return extra{"retries", at(f.ws.Model()).Given(), func() {
		f.number("Retries", "0, or as 2", into(at, func(r *model.Retries) *model.Number { return &r.Times }))
		f.explain("How many other members a failed call goes on to. That hides a crash.")
		f.flag("Retry a call that hangs", into(at, func(r *model.Retries) *bool { return &r.Hangs }))
		f.explain("This takes a timeout on each try. Without one, a call to a hung member fails.")
	}}
}

func (f *form) patience(at lens[model.Number]) extra {
	return extra{"patience", at(f.ws.Model()).Given(), func() {
		f.number("Patience", "0, or as 30s", at)
		f.explain("How long callers keep trying. That hides a failover, but not an outage.")
	}}
}

func (f *form) optional(at lens[model.Service]) extra {
	s := at(f.ws.Model())
	inUse := s.Optional || s.Worth.Given()
	return extra{"optional", inUse, func() {
		f.check("Callers can do without it", s.Optional, func(m *model.Model, on bool) {
			at(m).Optional = on
			at(m).Worth = model.Number{}
		})
		f.explain("Their groups are then degraded, and not unserved.")
		if inUse {
			f.number("Worth", "0, or as 10%", into(at, func(s *model.Service) *model.Number { return &s.Worth }))
			f.explain("The share of a request's reward that is lost without it.")
		}
	}}
}

// need edits a count that may be a majority.
func (f *form) need(placeholder string, at lens[model.Number]) {
	f.numberOr("Need", placeholder, "A majority is more than half of the members, however many they are", at, "1", "2", model.Majority)
}

func (f *form) serviceMembers(at lens[model.Service]) {
	m := f.ws.Model()
	s := at(m)
	title := "Alternatives, best first"
	if s.IsPool() {
		title = "Members"
	}
	f.members(title, s.Members(), model.KindEntry, model.KindService)
	list := into(at, func(s *model.Service) *[]string { return &s.Alternatives })
	for i, name := range s.Members() {
		member := model.Ref{Kind: model.KindEntry, Name: name}
		if m.Service(name) != nil {
			member.Kind = model.KindService
		}
		remove := f.lineRemover(model.Ref{Kind: model.KindAlternative, Name: name, Owner: s.Name})
		if s.IsPool() {
			f.add(style.Beside(nil, f.linkTo(member), remove))
		} else {
			f.add(style.Beside(style.Note(fmt.Sprintf("#%d", i+1)), f.linkTo(member), promoter(f, list, i), remove))
		}
	}
	if !s.IsPool() && slices.ContainsFunc(s.Alternatives, func(name string) bool {
		return m.Replicas(f.ws.Architecture, model.Ref{Kind: model.KindEntry, Name: name}).Given()
	}) {
		f.note("A replicated entry stands for its copies in order: a primary, and then its standbys.")
	}
}

// members heads the members of a service or a quorum, and offers whatever could join them.
func (f *form) members(title string, held []string, kinds ...model.Kind) {
	link := func() edit.Link { return edit.Link{Architecture: f.ws.Architecture, From: f.ref} }
	byName := map[string]model.Ref{}
	candidates := func() []string {
		m := f.ws.Model()
		refs := slices.DeleteFunc(m.Refs(f.ws.Architecture), func(ref model.Ref) bool { return !slices.Contains(kinds, ref.Kind) })
		var names []string
		for _, ref := range edit.Targets(m, link(), refs) {
			byName[ref.Name] = ref
			names = append(names, ref.Name)
		}
		return names
	}
	f.heading(title, f.picker("Add a member", candidates, held, func(name string) {
		f.try("Add a member", func(m *model.Model) error {
			joining := link()
			joining.To = byName[name]
			_, err := edit.Connect(m, joining)
			return err
		})
	}))
}

// lineRemover takes a member out of the service or quorum on view, whatever that is named by then.
func (f *form) lineRemover(line model.Ref) fyne.CanvasObject {
	return f.tips.Button("", theme.ContentClearIcon(), "Remove", func() {
		line.Owner = f.ref.Name
		f.change("Remove", func(m *model.Model) { m.Delete(f.ws.Architecture, line) })
	})
}

var policyMeanings = map[model.Policy]string{
	model.Stop:  say.Capital(model.Stop.Meaning()) + ". So a dead manager stops a healthy service.",
	model.Stay:  say.Capital(model.Stay.Meaning()) + ", as in Kubernetes, Redis Sentinel and DNS.",
	model.Leave: say.Capital(model.Leave.Meaning()) + ", as when a lease runs out in Patroni.",
}

// usualSilence is the option that leaves each service its default.
const usualSilence model.Policy = "the usual"

var policies = options(model.Stop, model.Stay, model.Leave)

// silence edits the policy of the service or the replicated entry on view, under the architecture in view.
func (f *form) silence() {
	a := f.ws.Model().Architecture(f.ws.Architecture)
	if a == nil {
		return
	}
	policy := f.ws.Model().SilenceOf(a, f.ref.Name)
	f.row("On silence", f.chooser("On silence", "", string(policy), policies, func(chosen string) {
		f.change("Change silence", func(m *model.Model) { edit.SetSilence(m, a.Name, f.ref.Name, model.Policy(chosen)) })
	}))
	f.explain(policyMeanings[policy])
}

// silenceOfAll edits the policy of every service, and lists the ones that have their own.
func (f *form) silenceOfAll() {
	at := lens[model.Silence](func(m *model.Model) *model.Silence { return &m.Architecture(f.ws.Architecture).Silence })
	s := at(f.ws.Model())
	shown := cmp.Or(s.Every, usualSilence)
	if len(s.Services) > 0 {
		shown = ""
	}
	f.row("On silence", f.chooser("On silence", "by service", string(shown), options(usualSilence, model.Stop, model.Stay, model.Leave), func(chosen string) {
		f.change("Change silence", func(m *model.Model) {
			*at(m) = model.Silence{}
			if policy := model.Policy(chosen); policy != usualSilence {
				at(m).Every = policy
			}
		})
	}))
	usual := "With no news of a member, a pool's callers stay with it, and callers of alternatives stop."
	if f.ws.Model().Rules == model.PaperRules {
		usual = policyMeanings[model.Stop]
	}
	f.explain(cmp.Or(policyMeanings[shown], usual))
	list := into(at, func(s *model.Silence) *[]model.ServicePolicy { return &s.Services })
	for i, own := range s.Services[:min(len(s.Services), mostRows)] {
		policy := f.chooser(own.Service, "", string(own.Policy), policies, func(chosen string) {
			f.change("Change silence", func(m *model.Model) { item(list, i)(m).Policy = model.Policy(chosen) })
		})
		f.row(own.Service, style.Beside(nil, policy, remover(f, list, i)))
	}
}

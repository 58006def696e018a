package references

import (
	"errors"
	"slices"

	"mama/model/internal/schema"
)

// Remove takes the item of that name out of a list.
func Remove[T any, P schema.Named[T]](list *[]T, name string) {
	*list = slices.DeleteFunc(*list, func(item T) bool { return schema.NameOf[T, P](&item) == name })
}

func removeName(names *[]string, name string) {
	*names = slices.DeleteFunc(*names, func(other string) bool { return other == name })
}

// Delete removes things, and what cannot stand without them: a processor's
// tasks, a task's entries and connectors, and the calls to an entry. Expressions
// that use a deleted parameter stay, and become errors.
func Delete(m *schema.Model, architecture string, refs ...schema.Ref) {
	for _, ref := range refs {
		if m.Has(architecture, ref) {
			deleteOne(m, architecture, ref)
		}
	}
}

func deleteOne(m *schema.Model, architecture string, ref schema.Ref) {
	switch ref.Kind {
	case schema.KindParameter:
		Remove(&m.Parameters, ref.Name)
		Remove(&m.Draft.Guesses, ref.Name)
	case schema.KindArchitecture:
		Remove(&m.Architectures, ref.Name)
		Remove(&m.Layout.Architectures, ref.Name)
	case schema.KindPipeline:
		Remove(&m.Pipelines, ref.Name)
		Remove(&m.Layout.Pipelines, ref.Name)
	case schema.KindService:
		Remove(&m.Services, ref.Name)
		Remove(&m.Layout.Services, ref.Name)
		forgetCallee(m, ref.Name)
	case schema.KindEntry:
		t, _ := m.Entry(ref.Name)
		Remove(&t.Entries, ref.Name)
		for i := range t.Activities {
			removeName(&t.Activities[i].Replies, ref.Name)
		}
		forgetCallee(m, ref.Name)
	case schema.KindCall:
		t, e := m.Entry(ref.Owner)
		for calls := range t.CallLists(e) {
			Remove(calls, ref.Name)
		}
	case schema.KindAlternative:
		removeMember(m.Service(ref.Owner), ref.Name)
	case schema.KindQuorum:
		a := m.Architecture(architecture)
		Remove(&a.Quorums, ref.Name)
		for _, view := range ViewsOf(m, schema.Part{Architecture: a}) {
			Remove(&view.Places, ref.Name)
		}
	case schema.KindQuorumMember:
		removeName(&m.Quorum(architecture, ref.Owner).Members, ref.Name)
	case schema.KindActivity:
		deleteActivity(m.Task(ref.Owner), ref.Name)
	case schema.KindStage:
		deleteStage(m, m.Pipeline(ref.Owner), ref.Name)
	case schema.KindFeed:
		m.Stage(ref).Feeds = ""
	default:
		p, _ := m.Part(architecture, ref)
		deletePart(m, p.Architecture, ref)
	}
}

func forgetCallee(m *schema.Model, name string) {
	m.Draft.Forget(name)
	for i := range m.Tasks {
		m.Tasks[i].EachCallList(func(calls *[]schema.Call) { Remove(calls, name) })
	}
	for i := range m.Services {
		removeMember(&m.Services[i], name)
	}
	for i := range m.Architectures {
		Remove(&m.Architectures[i].Silence.Services, name)
	}
}

func deleteActivity(t *schema.Task, name string) {
	Remove(&t.Activities, name)
	for i := range t.Entries {
		replace(&t.Entries[i].Start, name, "")
	}
	for i := range t.Activities {
		a := &t.Activities[i]
		replace(&a.Next, name, "")
		Remove(&a.Choose, name)
		Remove(&a.Loop, name)
		removeName(&a.Fork, name)
	}
}

func deleteStage(m *schema.Model, p *schema.Pipeline, name string) {
	Remove(&p.Stages, name)
	for i := range p.Stages {
		replace(&p.Stages[i].Feeds, name, "")
	}
	if v := schema.Find(m.Layout.Pipelines, p.Name); v != nil {
		Remove(&v.Places, name)
	}
}

// seenFrom lists the architectures that can refer to a part of owner, which is nil for the application.
func seenFrom(m *schema.Model, owner *schema.Architecture) []*schema.Architecture {
	if owner != nil {
		return []*schema.Architecture{owner}
	}
	all := make([]*schema.Architecture, len(m.Architectures))
	for i := range all {
		all[i] = &m.Architectures[i]
	}
	return all
}

// eachNeighbour visits the parts that share a namespace with a part of owner.
func eachNeighbour(m *schema.Model, owner *schema.Architecture, visit func(schema.Part)) {
	m.EachApplicationPart(visit)
	for _, a := range seenFrom(m, owner) {
		a.EachPart(visit)
	}
}

func deletePart(m *schema.Model, owner *schema.Architecture, ref schema.Ref) {
	type guest struct {
		owner *schema.Architecture
		ref   schema.Ref
	}
	var guests []guest
	eachNeighbour(m, owner, func(p schema.Part) {
		if ref.Kind == schema.KindProcessor && p.Host != nil && *p.Host == ref.Name {
			guests = append(guests, guest{p.Architecture, p.Ref()})
		} else if ref.Kind == schema.KindZone {
			p.EachZoneList(func(_ string, zones *[]string) { removeName(zones, ref.Name) })
		}
	})
	for _, g := range guests {
		deletePart(m, g.owner, g.ref)
	}
	for _, view := range ViewsOf(m, schema.Part{Architecture: owner}) {
		Remove(&view.Places, ref.Name)
	}
	for _, a := range seenFrom(m, owner) {
		a.Connectors = slices.DeleteFunc(a.Connectors, func(c schema.Connector) bool { return c.From == ref.Name || c.To == ref.Name })
	}
	if owner != nil {
		Remove(&owner.Processors, ref.Name)
		Remove(&owner.Agents, ref.Name)
		Remove(&owner.Managers, ref.Name)
		Remove(&owner.Connectors, ref.Name)
		for i := range owner.Quorums {
			removeName(&owner.Quorums[i].Members, ref.Name)
		}
		return
	}
	Remove(&m.Layout.Application, ref.Name)
	switch ref.Kind {
	case schema.KindZone:
		Remove(&m.Zones, ref.Name)
	case schema.KindProcessor:
		Remove(&m.Processors, ref.Name)
	default:
		if t := m.Task(ref.Name); t != nil {
			for _, entry := range schema.NamesOf(t.Entries) {
				forgetCallee(m, entry)
			}
		}
		Remove(&m.Tasks, ref.Name)
	}
}

// ErrGone refuses an edit of something that an earlier edit has deleted.
var ErrGone = errors.New("that is no longer in the model")

// ViewsOf lists the management diagrams that show a part.
func ViewsOf(m *schema.Model, p schema.Part) []*schema.View {
	var views []*schema.View
	for i := range m.Layout.Architectures {
		if v := &m.Layout.Architectures[i]; p.Architecture == nil || v.Name == p.Architecture.Name {
			views = append(views, v)
		}
	}
	return views
}

// removeMember takes a member out, and leaves a pool a pool even if that was its last.
func removeMember(s *schema.Service, name string) {
	wasPool := s.IsPool()
	removeName(&s.Alternatives, name)
	removeName(&s.Pool, name)
	if wasPool && len(s.Members()) == 0 && !s.Need.Given() {
		s.Need = schema.NumberOf(1)
	}
}

package diagram

import (
	"context"
	"slices"

	"mama/model"
)

// Neighbourhood draws some tasks or services of the application by themselves, with all that call
// them and all that they call. It is laid out afresh, so nothing on it can be moved. Given nothing
// that is in the application, it draws the whole as [Application] does.
func Neighbourhood(ctx context.Context, m *model.Model, refs []model.Ref) (*Diagram, error) {
	whole := forDrawing(m)
	calls := callGraphOf(whole)
	centres := calls.ownersOf(refs)
	if len(centres) == 0 {
		return Application(ctx, m)
	}
	kept := map[model.Ref]bool{}
	for _, centre := range centres {
		kept[centre] = true
		keepNext(centre, calls.callees, kept, map[model.Ref]bool{})
		keepNext(centre, calls.callers, kept, map[model.Ref]bool{})
	}
	excerpt := *whole
	excerpt.Tasks = slices.DeleteFunc(slices.Clone(whole.Tasks), func(t model.Task) bool { return !kept[refOf(model.KindTask, t.Name)] })
	excerpt.Services = slices.DeleteFunc(slices.Clone(whole.Services), func(s model.Service) bool { return !kept[refOf(model.KindService, s.Name)] })
	guests := guestCounts(&excerpt)
	excerpt.Processors = slices.DeleteFunc(slices.Clone(whole.Processors), func(p model.Processor) bool { return guests[p.Name] == 0 })
	a := newApplicationBoard(&excerpt)
	a.needs.aside = nil
	a.Originals = originalsIn(whole, model.Perfect)
	return a.draw(ctx, "Neighbours of "+centres[0].Name, true, model.Layout{}, nil)
}

// callGraph joins tasks and services by their calls and members.
type callGraph struct {
	owners           map[string]model.Ref // by the name of an entry or a service
	callers, callees map[model.Ref][]model.Ref
}

func callGraphOf(m *model.Model) callGraph {
	g := callGraph{owners: map[string]model.Ref{}, callers: map[model.Ref][]model.Ref{}, callees: map[model.Ref][]model.Ref{}}
	for _, t := range m.Tasks {
		for _, e := range t.Entries {
			g.owners[e.Name] = refOf(model.KindTask, t.Name)
		}
	}
	for _, s := range m.Services {
		g.owners[s.Name] = refOf(model.KindService, s.Name)
	}
	join := func(from model.Ref, targets []string) {
		for _, target := range targets {
			if to, known := g.owners[target]; known {
				g.callees[from] = append(g.callees[from], to)
				g.callers[to] = append(g.callers[to], from)
			}
		}
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for j := range t.Entries {
			join(refOf(model.KindTask, t.Name), t.Dependencies(&t.Entries[j]))
		}
	}
	for _, s := range m.Services {
		join(refOf(model.KindService, s.Name), s.Members())
	}
	return g
}

// ownersOf gives the task or the service that each of some things is, or belongs to.
func (g callGraph) ownersOf(refs []model.Ref) []model.Ref {
	var owners []model.Ref
	for _, ref := range refs {
		switch ref.Kind {
		case model.KindEntry:
			ref = g.owners[ref.Name]
		case model.KindCall, model.KindAlternative:
			ref = g.owners[ref.Owner]
		case model.KindActivity:
			ref = refOf(model.KindTask, ref.Owner)
		}
		if len(g.callers[ref])+len(g.callees[ref]) > 0 {
			owners = append(owners, ref)
		}
	}
	return owners
}

// keepNext keeps what is one step from a task or a service, and goes on through services.
func keepNext(from model.Ref, next map[model.Ref][]model.Ref, kept, passed map[model.Ref]bool) {
	passed[from] = true
	for _, ref := range next[from] {
		kept[ref] = true
		if ref.Kind == model.KindService && !passed[ref] {
			keepNext(ref, next, kept, passed)
		}
	}
}

package questions

import (
	"slices"
	"strconv"

	"mama/model"
)

// graph is a model's entries and services, by name.
type graph struct {
	*model.Model
	entries  map[string]*model.Entry
	tasks    map[string]*model.Task // by their entries
	services map[string]*model.Service
	groups   []*model.Task
}

func graphOf(m *model.Model) *graph {
	g := &graph{Model: m, entries: map[string]*model.Entry{}, tasks: map[string]*model.Task{}, services: map[string]*model.Service{}}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for j := range t.Entries {
			g.entries[t.Entries[j].Name] = &t.Entries[j]
			g.tasks[t.Entries[j].Name] = t
		}
		if t.Users.Given() && len(t.Entries) > 0 {
			g.groups = append(g.groups, t)
		}
	}
	for i := range m.Services {
		g.services[m.Services[i].Name] = &m.Services[i]
	}
	return g
}

// workloadOf names the one task behind an entry or a service, or else the service. It is empty for an unknown name.
func (g *graph) workloadOf(name string) string {
	s := g.services[name]
	if s != nil && len(s.Members()) == 1 && g.tasks[s.Members()[0]] != nil {
		return g.tasks[s.Members()[0]].Name
	}
	if t := g.tasks[name]; t != nil && len(t.Entries) == 1 {
		return t.Name
	}
	if s != nil || g.entries[name] != nil {
		return name
	}
	return ""
}

// calleesOf lists what an entry calls or sends to, or a service's members.
func (g *graph) calleesOf(name string) []string {
	if e := g.entries[name]; e != nil {
		return g.tasks[name].Dependencies(e)
	}
	if s := g.services[name]; s != nil {
		return s.Members()
	}
	return nil
}

// below gives an entry or a service, and all that it leads to.
func (g *graph) below(name string) map[string]bool {
	found := map[string]bool{name: true}
	for pending := []string{name}; len(pending) > 0; pending = pending[1:] {
		for _, callee := range g.calleesOf(pending[0]) {
			if !found[callee] {
				found[callee] = true
				pending = append(pending, callee)
			}
		}
	}
	return found
}

// copyCount counts the copies of a service's members in a resolved model.
func (g *graph) copyCount(members ...string) int {
	count := 0
	for _, name := range members {
		if t := g.tasks[name]; t != nil {
			count += int(g.Replicas(model.Perfect, model.Ref{Kind: model.KindTask, Name: t.Name}).Or(1))
		} else {
			count++
		}
	}
	return count
}

// freshName gives a name, or that name with a number, that no entry, service or part has.
func freshName(m *model.Model, wanted string) string {
	refs := m.Refs(model.Perfect)
	for _, a := range m.Architectures {
		refs = append(refs, m.Refs(a.Name)...)
	}
	name := wanted
	for n := 2; slices.ContainsFunc(refs, func(ref model.Ref) bool { return ref.Name == name }); n++ {
		name = wanted + " " + strconv.Itoa(n)
	}
	return name
}

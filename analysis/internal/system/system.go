// Package system is one resolved model under one architecture, in indexed form:
// its parts, the knowledge graph among them, and the fault graph of its entries.
// A [State] says who knows what, and who serves whom, when given parts are down.
//
// Everything is sorted by name, so nothing computed from a System depends on
// the order of the file. The Declared fields give that order back.
package system

import (
	"slices"
	"sync"

	"mama/model"
)

// None stands where an index refers to nothing.
const None = -1

// System never changes once it is built.
type System struct {
	Model        *model.Model
	Architecture string
	Parts        []Part
	Entries      []Entry
	Choices      []Choice
	Groups       []Group
	// Fallible lists the parts that have a failure, even one of 0.
	Fallible []int

	partIndex map[string]int
	marks     *sync.Pool
}

// Part is a zone, a processor, a task of any kind, or a connector. With its
// connectors, it is a vertex of the knowledge graph.
type Part struct {
	Name     string
	Kind     model.Kind
	Declared int
	Fallible bool
	Failure  float64
	Zones    []int
	// Host is a task's processor, and None for any other part.
	Host int
	// In and Out are the connectors that bring news to the part and take it away.
	In, Out []int
	// Type, From and To describe a connector.
	Type     model.ConnectorType
	From, To int
}

// Ref points at the part in the model.
func (p *Part) Ref() model.Ref { return model.Ref{Kind: p.Kind, Name: p.Name} }

// Watches reports whether a connector can be the first of a minpath.
func (p *Part) Watches() bool { return p.Type != model.Notify }

// Relays reports whether a connector can follow another in a minpath.
func (p *Part) Relays() bool { return p.Type != model.AliveWatch }

// Entry is an AND node of the fault graph: it works when its task runs, and all
// that it calls works.
type Entry struct {
	Name       string
	Task       int
	Definition *model.Entry
	// Calls are the entries that it calls, and Choices the services.
	Calls, Choices []int
}

// Choice is an OR node of the fault graph: one service, as one task calls it.
type Choice struct {
	Task    int
	Service string
	// Alternatives are entries, best first.
	Alternatives []int
	// DeclaredTask and DeclaredService index the model's Tasks and Services.
	DeclaredTask, DeclaredService int
}

// Group is a task with users, or an entry with arrivals.
type Group struct {
	Name     string
	Entry    int
	Weight   float64
	Declared int
}

// Part returns the index of the named part, or None.
func (s *System) Part(name string) int {
	if i, found := s.partIndex[name]; found {
		return i
	}
	return None
}

// Group returns the index of the named group, or None.
func (s *System) Group(name string) int {
	return slices.IndexFunc(s.Groups, func(g Group) bool { return g.Name == name })
}

// GroupsAsDeclared lists the groups in the file's order.
func (s *System) GroupsAsDeclared() []int {
	order := make([]int, len(s.Groups))
	for g, group := range s.Groups {
		order[group.Declared] = g
	}
	return order
}

// Perfected returns the same system with perfect knowledge.
func (s *System) Perfected() *System {
	perfect := *s
	perfect.Architecture = model.Perfect
	return &perfect
}

// AlwaysKnows reports whether task t needs no minpath to know about component c.
func (s *System) AlwaysKnows(c, t int) bool {
	part := &s.Parts[c]
	return s.Architecture == model.Perfect || c == t || c == s.Parts[t].Host ||
		!part.Fallible && len(part.Zones) == 0
}

// Carries reports whether news of component c may pass through a task: a
// minpath neither returns to c nor visits a task that c hosts.
func (s *System) Carries(task, c int) bool { return task != c && s.Parts[task].Host != c }

// Failures lists the failure probability of every part.
func (s *System) Failures() []float64 {
	failures := make([]float64, len(s.Parts))
	for i := range s.Parts {
		failures[i] = s.Parts[i].Failure
	}
	return failures
}

// Roots lists the entries of some groups.
func (s *System) Roots(groups []int) []int {
	roots := make([]int, len(groups))
	for i, g := range groups {
		roots[i] = s.Groups[g].Entry
	}
	return roots
}

// AllGroups lists every group, in increasing order.
func (s *System) AllGroups() []int {
	return slices.Sorted(slices.Values(s.GroupsAsDeclared()))
}

// Walk visits each entry that the roots reach, once, callers first. At a choice
// it follows the alternatives that follow returns, asking once for each choice.
func (s *System) Walk(roots []int, follow func(choice int) []int, visit func(entry int)) {
	seen := s.marks.Get().(*marks)
	defer s.marks.Put(seen)
	seen.walk++
	var walk func(entries []int)
	walk = func(entries []int) {
		for _, e := range entries {
			if seen.entries[e] == seen.walk {
				continue
			}
			seen.entries[e] = seen.walk
			visit(e)
			walk(s.Entries[e].Calls)
			for _, c := range s.Entries[e].Choices {
				if seen.choices[c] != seen.walk {
					seen.choices[c] = seen.walk
					walk(follow(c))
				}
			}
		}
	}
	walk(roots)
}

// marks holds the number of the last walk to see each entry and choice, so that
// a short walk in a large system clears nothing.
type marks struct {
	walk             int
	entries, choices []int
}

// EveryAlternative makes [System.Walk] reach all that could ever be used.
func (s *System) EveryAlternative(choice int) []int { return s.Choices[choice].Alternatives }

// FirstAlternative makes [System.Walk] follow the all-first-choices route.
func (s *System) FirstAlternative(choice int) []int { return s.Choices[choice].Alternatives[:1] }

// FirstTasks lists the task of each entry on a group's all-first-choices route.
// The group is disturbed when one of them does not run.
func (s *System) FirstTasks(group int) []int {
	var tasks []int
	s.Walk([]int{s.Groups[group].Entry}, s.FirstAlternative, func(e int) { tasks = append(tasks, s.Entries[e].Task) })
	return tasks
}

// Package system is one resolved model under one architecture, in indexed form:
// its parts, the knowledge graph among them, and the fault graph of its entries.
// A [State] says who knows what, and who serves whom, when given parts are down.
//
// Everything is sorted by name, so nothing computed from a System depends on
// the order of the file. The Declared fields give that order back.
package system

import (
	"cmp"
	"slices"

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
	Name string
	Task int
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

// Walk visits each entry that the roots reach, once, callers first. At a choice
// it follows the alternatives that follow returns, asking once for each choice.
func (s *System) Walk(roots []int, follow func(choice int) []int, visit func(entry int)) {
	seenEntry, seenChoice := map[int]bool{}, map[int]bool{}
	var walk func(entries []int)
	walk = func(entries []int) {
		for _, e := range entries {
			if seenEntry[e] {
				continue
			}
			seenEntry[e] = true
			visit(e)
			walk(s.Entries[e].Calls)
			for _, c := range s.Entries[e].Choices {
				if !seenChoice[c] {
					seenChoice[c] = true
					walk(follow(c))
				}
			}
		}
	}
	walk(roots)
}

// EveryAlternative makes [System.Walk] reach all that could ever be used.
func (s *System) EveryAlternative(choice int) []int { return s.Choices[choice].Alternatives }

// FirstAlternative makes [System.Walk] follow the all-first-choices route.
func (s *System) FirstAlternative(choice int) []int { return s.Choices[choice].Alternatives[:1] }

// Configuration is the served groups and the routes that their calls reach,
// each in increasing order.
type Configuration struct {
	Groups []int
	Routes []Route
}

// Route says that a choice selects the alternative at a position.
type Route struct{ Choice, Position int }

// Position returns the alternative that a choice selects, or None when the
// configuration does not reach the choice.
func (c Configuration) Position(choice int) int {
	i, found := slices.BinarySearchFunc(c.Routes, choice, func(r Route, c int) int { return cmp.Compare(r.Choice, c) })
	if !found {
		return None
	}
	return c.Routes[i].Position
}

// Configure returns the configuration in which the groups are served, and each
// choice that they reach selects the given position.
func (s *System) Configure(groups []int, position func(choice int) int) Configuration {
	config := Configuration{Groups: groups}
	roots := make([]int, len(groups))
	for i, g := range groups {
		roots[i] = s.Groups[g].Entry
	}
	s.Walk(roots, func(choice int) []int {
		p := position(choice)
		config.Routes = append(config.Routes, Route{choice, p})
		return s.Choices[choice].Alternatives[p : p+1]
	}, func(int) {})
	slices.SortFunc(config.Routes, func(a, b Route) int { return cmp.Compare(a.Choice, b.Choice) })
	return config
}

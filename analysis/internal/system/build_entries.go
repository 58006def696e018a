package system

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"mama/model"
)

// declaredEntry is an entry of the model, and the index of its task there.
type declaredEntry struct {
	*model.Entry
	task int
}

// faultGraph builds the entries and choices of a system.
type faultGraph struct {
	*System
	architecture      *model.Architecture
	entries, services map[string]int
	// choices is keyed by declared task and service.
	choices map[[2]int]int
	// The copies of an entry share one pattern, and the choices of a service one template.
	patterns  map[string]*Entry
	templates []*Choice
}

func (s *System) addEntries(a *model.Architecture) {
	m := s.Model
	var declared []declaredEntry
	for t := range m.Tasks {
		for e := range m.Tasks[t].Entries {
			declared = append(declared, declaredEntry{&m.Tasks[t].Entries[e], t})
		}
	}
	order := byName(len(declared), func(d int) string { return declared[d].Name })
	g := faultGraph{
		System:       s,
		architecture: a,
		entries:      make(map[string]int, len(order)),
		services:     make(map[string]int, len(m.Services)),
		choices:      map[[2]int]int{},
		patterns:     map[string]*Entry{},
		templates:    make([]*Choice, len(m.Services)),
	}
	for i := range m.Services {
		g.services[m.Services[i].Name] = i
	}
	s.Stems = len(m.Services)
	s.Entries = make([]Entry, len(order))
	for e, d := range order {
		g.entries[declared[d].Name] = e
		s.Entries[e] = g.entryOf(declared[d])
		s.Entries[e].Declared = d
	}
	for e, d := range order {
		g.addCalls(&s.Entries[e], declared[d].task)
	}
	for i := range s.Choices {
		c := &s.Choices[i]
		c.firstCopy = g.choices[[2]int{c.DeclaredTask - s.Parts[c.Task].Copy, c.DeclaredService}]
	}
	s.stems = make([]int32, s.Nodes())
	for c := range s.Choices {
		s.stems[s.Slot(ChoiceNode(c))] = int32(s.Choices[c].Stem)
	}
	for e := range s.Entries {
		s.stems[s.Slot(Node(e))] = int32(s.Entries[e].Stem)
	}
	for _, d := range declared {
		s.addGroup(d, g.entries[d.Name])
	}
	slices.SortStableFunc(s.Groups, func(a, b Group) int { return strings.Compare(a.Name, b.Name) })
}

// entryOf gives an entry whose lists of nodes have their lengths, but are not yet filled.
func (g *faultGraph) entryOf(d declaredEntry) Entry {
	task := &g.Model.Tasks[d.task]
	original := cmp.Or(d.Original, d.Name)
	if g.patterns[original] == nil {
		g.patterns[original] = g.patternOf(task.Traffic(d.Entry))
	}
	entry := *g.patterns[original]
	entry.Name = d.Name
	entry.Task = g.partIndex[task.Name]
	entry.Definition = d.Entry
	return entry
}

// callOrder is the order of an entry's calls.
var callOrder = []model.Dependence{model.Required, model.Occasional, model.Background, model.Optional}

func (g *faultGraph) patternOf(traffic []model.Traffic) *Entry {
	const wholeWeight = 100
	pattern := &Entry{Stem: g.Stems}
	g.Stems++
	slices.SortFunc(traffic, g.entriesFirst)
	var required, occasionalWeight int
	for _, dependence := range callOrder {
		for _, t := range traffic {
			if g.dependence(t) != dependence {
				continue
			}
			pattern.Traffic = append(pattern.Traffic, t)
			switch dependence {
			case model.Required:
				pattern.Weights = append(pattern.Weights, wholeWeight)
				required++
			case model.Occasional:
				weight := int(math.Round(wholeWeight * t.Made))
				pattern.Weights = append(pattern.Weights, weight)
				occasionalWeight += weight
			}
		}
	}
	pattern.Calls = make([]Node, len(pattern.Traffic))
	pattern.Required = pattern.Calls[:required]
	pattern.Awaited = pattern.Calls[:len(pattern.Weights)]
	pattern.Vital = pattern.Required
	if occasionalWeight >= FatalWeight {
		pattern.Vital = pattern.Awaited
	}
	g.Degrades = g.Degrades || required < len(pattern.Calls)
	return pattern
}

func (g *faultGraph) entriesFirst(a, b model.Traffic) int {
	place := func(t model.Traffic) int {
		if _, isService := g.services[t.Target]; isService {
			return 1
		}
		return 0
	}
	return cmp.Or(place(a)-place(b), strings.Compare(a.Target, b.Target))
}

func (g *faultGraph) dependence(t model.Traffic) model.Dependence {
	service, isService := g.services[t.Target]
	return t.Dependence(g.Model.Rules, isService && g.Model.Services[service].Optional)
}

func (g *faultGraph) addCalls(e *Entry, task int) {
	e.Calls = make([]Node, len(e.Traffic))
	for i, t := range e.Traffic {
		e.Calls[i] = g.nodeOf(t.Target, task)
	}
	e.Required = e.Calls[:len(e.Required)]
	e.Awaited = e.Calls[:len(e.Awaited)]
	e.Vital = e.Calls[:len(e.Vital)]
}

// nodeOf finds what a declared task calls by a name, and makes the choice if it is new.
func (g *faultGraph) nodeOf(name string, task int) Node {
	if entry, isEntry := g.entries[name]; isEntry {
		return Node(entry)
	}
	service := g.services[name]
	key := [2]int{task, service}
	if c, made := g.choices[key]; made {
		return ChoiceNode(c)
	}
	if g.templates[service] == nil {
		g.templates[service] = g.templateOf(service, task)
	}
	choice := *g.templates[service]
	choice.Task = g.partIndex[g.Model.Tasks[task].Name]
	choice.DeclaredTask = task
	if !choice.Flat {
		choice.Members = g.membersOf(service, task)
	}
	g.choices[key] = len(g.Choices)
	g.Choices = append(g.Choices, choice)
	return ChoiceNode(g.choices[key])
}

func (g *faultGraph) membersOf(service, task int) (members []Node) {
	for _, name := range g.Model.Services[service].Members() {
		members = append(members, g.nodeOf(name, task))
	}
	return members
}

func (g *faultGraph) templateOf(index, task int) *Choice {
	service := &g.Model.Services[index]
	c := &Choice{
		Service: service.Name, Stem: index, DeclaredService: index,
		Members: g.membersOf(index, task), Flat: true,
		Need: int(service.Need.Or(1)), Pool: len(service.Pool) > 0, Optional: service.Optional,
		Silence: g.Model.SilenceOf(g.architecture, service.Name),
		Worth:   service.Worth.Value, Switchover: service.Switchover.Value, Patience: service.Patience.Value,
		Retries: int(service.Retries.Times.Value), RetriesHangs: service.Retries.Hangs,
	}
	for p, member := range c.Members {
		_, isChoice := member.Choice()
		c.Flat = c.Flat && !isChoice
		if p > 0 && member >= 0 && c.Members[p-1] >= 0 && g.Entries[member].Stem == g.Entries[c.Members[p-1]].Stem {
			c.Spans[len(c.Spans)-1].Count++
		} else {
			c.Spans = append(c.Spans, Span{First: p, Count: 1})
		}
	}
	for len(g.counting) < len(c.Members) {
		g.counting = append(g.counting, len(g.counting))
	}
	return c
}

func (s *System) addGroup(d declaredEntry, entry int) {
	switch task := &s.Model.Tasks[d.task]; {
	case task.Users.Given():
		s.Groups = append(s.Groups, Group{Name: task.Name, Entry: entry, Weight: task.Weight.Or(1), Declared: len(s.Groups), Objective: task.Objective})
	case d.Arrivals.Given():
		s.Groups = append(s.Groups, Group{Name: d.Name, Entry: entry, Weight: d.Weight.Or(1), Declared: len(s.Groups), Objective: d.Objective})
	}
}

package system

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"mama/model"
)

// mostRoutes is how many routes may lead from or to copies before a system is Large.
// Decision diagrams give out, or take seconds, at about that size.
const mostRoutes = 300

// New indexes a resolved model that has no errors. An empty architecture means
// the model's first, or else the perfect one.
func New(resolved *model.Model, architecture string) (*System, error) {
	architecture, err := ArchitectureName(resolved, architecture)
	if err != nil {
		return nil, err
	}
	m := resolved.Expand()
	management := cmp.Or(m.Architecture(architecture), &model.Architecture{})
	s := &System{Source: resolved, Model: m, Architecture: architecture, Perfect: architecture == model.Perfect, Stopped: None}
	s.addParts(management)
	s.addQuorums(management)
	s.findLeases()
	s.findFringe()
	s.addEntries(management)
	s.countRoutes()
	nodes := s.Nodes()
	stems := s.Stems
	s.marks = &sync.Pool{New: func() any { return &marks{nodes: make([]int, nodes), lists: make([]int, stems)} }}
	return s, nil
}

// ArchitectureName checks a name, and gives the one that an empty name stands for.
func ArchitectureName(m *model.Model, name string) (string, error) {
	var names []string
	for i := range m.Architectures {
		names = append(names, m.Architectures[i].Name)
	}
	names = append(names, model.Perfect)
	name = cmp.Or(name, names[0])
	if !slices.Contains(names, name) {
		return "", fmt.Errorf("there is no architecture %q: the model has %s", name, strings.Join(names, ", "))
	}
	return name, nil
}

func (s *System) countRoutes() {
	replicated := 0
	for i := range s.Choices {
		c := &s.Choices[i]
		s.Routes += len(c.Members)
		if len(s.Families[s.Parts[c.Task].Family]) > 1 || len(c.Members) > len(c.Spans) {
			replicated += len(c.Members)
		}
	}
	s.Large = replicated > mostRoutes
}

// byName returns the indexes below n in the order of their names.
func byName(n int, name func(int) string) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(name(a), name(b)) })
	return order
}

func (s *System) addQuorums(a *model.Architecture) {
	for _, d := range byName(len(a.Quorums), func(d int) string { return a.Quorums[d].Name }) {
		quorum := Quorum{Name: a.Quorums[d].Name, Need: int(a.Quorums[d].Need.Value)}
		for _, name := range slices.Sorted(slices.Values(a.Quorums[d].Members)) {
			member := s.partIndex[name]
			quorum.Members = append(quorum.Members, member)
			s.Parts[member].Quorums = append(s.Parts[member].Quorums, len(s.Quorums))
		}
		s.Quorums = append(s.Quorums, quorum)
	}
}

// findLeases gives each watch that withdraws to the tasks that its agent watches on its own processor.
func (s *System) findLeases() {
	for lease := range s.Parts {
		if !s.Parts[lease].Withdraws {
			continue
		}
		agent := &s.Parts[s.Parts[lease].From]
		for _, probe := range agent.In {
			task := &s.Parts[s.Parts[probe].From]
			if s.Parts[probe].Type.Watches() && task.Kind == model.KindTask && task.Host == agent.Host {
				task.Leases = append(task.Leases, lease)
			}
		}
	}
}

// findFringe peels tasks off the far end of the knowledge graph. News fans out there to
// thousands of tasks, so it is quicker traced back from one of them than followed to all.
func (s *System) findFringe() {
	const mostSources = 8
	onward := make([]int, len(s.Parts))
	for k := range s.Parts {
		if c := &s.Parts[k]; c.From != None && c.Type.Relays() {
			onward[c.From]++
		}
	}
	var peel func(task int)
	peel = func(task int) {
		p := &s.Parts[task]
		if p.Host == None || p.Fringe || onward[task] > 0 || len(p.In) > mostSources {
			return
		}
		p.Fringe = true
		for _, k := range p.In {
			if c := &s.Parts[k]; c.Type.Relays() {
				onward[c.From]--
				peel(c.From)
			}
		}
	}
	for task := range s.Parts {
		peel(task)
	}
	for k := range s.Parts {
		if c := &s.Parts[k]; c.From != None && !s.Parts[c.To].Fringe {
			s.Parts[c.From].Inward = append(s.Parts[c.From].Inward, k)
		}
	}
}

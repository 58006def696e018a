package system

import (
	"math"

	"mama/model"
)

// Islands splits the groups so that, whatever is selected, groups of two islands
// never share a choice, or queue at the same task or processor. A group's
// throughput then depends on its own island's configuration alone.
func (s *System) Islands() [][]int {
	sets := newPartition(len(s.Groups) + len(s.Parts))
	finite := s.finiteParts()
	for g := range s.Groups {
		share := func(part int) { sets.join(g, len(s.Groups)+part) }
		s.Walk(s.Roots([]int{g}), func(choice int) []Node {
			share(s.Choices[choice].Task)
			return s.EveryMember(choice)
		}, func(e int) {
			task := s.Entries[e].Task
			if finite[task] {
				share(task)
			}
			if host := s.Parts[task].Host; finite[host] && mayCompute(s.Entries[e].Definition) {
				share(host)
			}
		})
	}
	var islands [][]int
	islandOf := make([]int, len(s.Groups))
	for g := range s.Groups {
		first := sets.least(g)
		if first == g {
			islandOf[g] = len(islands)
			islands = append(islands, nil)
		}
		islands[islandOf[first]] = append(islands[islandOf[first]], g)
	}
	return islands
}

func (s *System) finiteParts() []bool {
	finite := make([]bool, len(s.Parts))
	for i := range s.Model.Processors {
		p := &s.Model.Processors[i]
		finite[s.Part(p.Name)] = !math.IsInf(cores(p), 1)
	}
	for i := range s.Model.Tasks {
		t := &s.Model.Tasks[i]
		finite[s.Part(t.Name)] = !math.IsInf(t.Threads.Or(1), 1)
	}
	return finite
}

func cores(p *model.Processor) float64 {
	if p.Scheduling == model.Infinite {
		return math.Inf(1)
	}
	return p.Cores.Or(1)
}

func mayCompute(e *model.Entry) bool {
	return e.Start != "" || e.Demand.Value+e.Phase2.Demand.Value+e.Phase3.Demand.Value > 0
}

// partition is a union-find forest in which each set's least member leads.
type partition []int

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) least(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(a, b int) {
	a = p.least(a)
	b = p.least(b)
	p[max(a, b)] = min(a, b)
}

package analytic

import (
	"context"
	"slices"

	"mama/analysis/internal/lqn"
)

// byError ranks the methods from the most exact.
var byError = []lqn.Method{lqn.ClosedForm, lqn.MarkovChain, lqn.ReducedChain, lqn.MeanValue}

// solveApart solves each distinct part of a network once, sharing the effort among
// them. The method that it reports is the least exact of those used.
func solveApart(ctx context.Context, n *lqn.Network, parts []*lqn.Network, effort Effort) (*lqn.Solution, error) {
	solved := map[lqn.Key]*lqn.Solution{}
	keys := make([]lqn.Key, len(parts))
	for i, part := range parts {
		keys[i] = part.Key()
		solved[keys[i]] = nil
	}
	states := max(effort.states()/len(solved), Quick.states())
	whole := newMerger(n)
	for i, part := range parts {
		if solved[keys[i]] == nil {
			s, err := solveWhole(ctx, part, states)
			if err != nil {
				return nil, err
			}
			solved[keys[i]] = s
		}
		whole.add(part, solved[keys[i]])
	}
	whole.FinishEntries(n)
	return whole.Solution, nil
}

// merger adds the solutions of parts to the solution of the whole, whose indexes it has by name.
type merger struct {
	*lqn.Solution
	groups              map[int]int
	processors, entries map[string]int
}

func newMerger(n *lqn.Network) *merger {
	m := &merger{lqn.NewSolution(n, byError[0]), map[int]int{}, map[string]int{}, map[string]int{}}
	m.Converged = true
	for i, g := range n.Groups {
		m.groups[g.ID] = i
	}
	for i, p := range n.Processors {
		m.processors[p.Name] = i
	}
	for i := range n.Entries {
		m.entries[n.Entries[i].Name] = i
	}
	return m
}

func (m *merger) add(part *lqn.Network, s *lqn.Solution) {
	m.Method = byError[max(slices.Index(byError, m.Method), slices.Index(byError, s.Method))]
	m.Converged = m.Converged && s.Converged
	m.Iterations = max(m.Iterations, s.Iterations)
	for i, g := range part.Groups {
		m.Groups[m.groups[g.ID]] = s.Groups[i]
	}
	for i, p := range part.Processors {
		m.Processors[m.processors[p.Name]].Utilization += s.Processors[i].Utilization
	}
	for i, e := range s.Entries {
		sum := &m.Entries[m.entries[part.Entries[i].Name]]
		sum.Throughput += e.Throughput
		sum.Utilization += e.Utilization
		sum.Response += e.Throughput * e.Response
	}
}

package analytic

import (
	"slices"

	"mama/analysis/internal/lqn"
)

// The shares of a user's cycle below which its own demand may be moved, or left out.
const (
	movableShare    = 0.05
	negligibleShare = 0.01
)

// withoutBriefDemands moves the users' brief demands on infinite processors into
// their think times or, if they have none, leaves them out. Each such demand
// multiplies the states of a chain, nearly all of which it makes improbable.
// It returns the network itself if there are none.
func withoutBriefDemands(n *lqn.Network, approximate *lqn.Solution) *lqn.Network {
	reduced := n
	for g, group := range n.Groups {
		e := &n.Entries[group.Entry]
		task := &n.Tasks[e.Task]
		demand := demandOf(e)
		briefShare := negligibleShare
		if task.Think > 0 {
			briefShare = movableShare
		}
		if group.Open || demand == 0 || n.Processors[task.Processor].Cores != lqn.Unlimited ||
			demand*approximate.Groups[g].Throughput > briefShare*float64(task.Threads) {
			continue
		}
		if reduced == n {
			reduced = new(*n)
			reduced.Tasks = slices.Clone(n.Tasks)
			reduced.Entries = slices.Clone(n.Entries)
		}
		phases := slices.Clone(e.Phases)
		for i := range phases {
			phases[i].Demand = 0
		}
		reduced.Entries[group.Entry].Phases = phases
		if task.Think > 0 {
			reduced.Tasks[e.Task].Think += demand
		}
	}
	return reduced
}

func demandOf(e *lqn.Entry) float64 {
	demand := 0.0
	for _, phase := range e.Phases {
		demand += phase.Demand
	}
	return demand
}

// restoreBriefDemands makes the solution of the reduced network one of the whole.
func restoreBriefDemands(n, reduced *lqn.Network, s *lqn.Solution) {
	for g, group := range n.Groups {
		t := n.Entries[group.Entry].Task
		e := &s.Entries[group.Entry]
		demand := demandOf(&n.Entries[group.Entry]) - demandOf(&reduced.Entries[group.Entry])
		s.Processors[n.Tasks[t].Processor].Utilization += e.Throughput * demand
		if n.Tasks[t].Think > 0 {
			e.Service += demand
			e.Response += demand
			e.Utilization += e.Throughput * demand
			s.Groups[g].Response += demand
			s.Tasks[t].Utilization = e.Utilization
		}
	}
}

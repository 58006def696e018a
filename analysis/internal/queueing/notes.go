package queueing

import (
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// Notes tells what was simulated, and of any trouble in solving.
func (s *Solver) Notes() []string {
	var notes []string
	tell := func(format string, counts func(*network) bool) {
		some := slices.DeleteFunc(slices.Clone(s.distinct), func(net *network) bool { return !counts(net) })
		if len(some) > 0 {
			notes = append(notes, fmt.Sprintf(format, len(some), len(s.distinct), 100*probabilityOf(some)/max(probabilityOf(s.distinct), math.SmallestNonzeroFloat64)))
		}
	}
	tell("Simulation solved %d of the %d distinct queueing networks, which carry %.4g%% of the probability. "+
		"Any others keep their analytic figures, and the reward's bounds leave out the simulation's error.",
		func(net *network) bool { return net.simulated })
	tell("The solver did not converge on %d of the %d distinct queueing networks, which carry %.4g%% of the probability. "+
		"Their throughputs are its last estimates.",
		func(net *network) bool { return !net.converged })
	overloads := make([]string, len(s.sys.Groups))
	// These hold each group's best reward without some optional service, and with all.
	degraded := make([]float64, len(s.sys.Groups))
	whole := make([]float64, len(s.sys.Groups))
	for _, outcome := range s.byConfiguration {
		for _, served := range outcome {
			g := served.Group
			overloads[g] = max(overloads[g], WhyOverloaded(served.Result()))
			if served.LacksOptional && !served.FailsSome {
				degraded[g] = max(degraded[g], served.Reward())
			} else if !served.Degraded {
				whole[g] = max(whole[g], served.Reward())
			}
		}
	}
	const noticeable = 0.01 // leaving any call out saves some time
	for _, g := range s.declared {
		if overloads[g] != "" {
			notes = append(notes, fmt.Sprintf("The group %s is overloaded in at least one configuration: %s. Its throughput counts what is served.",
				s.sys.Groups[g].Name, overloads[g]))
		}
		if whole[g] > 0 && degraded[g] > whole[g]*(1+noticeable) {
			notes = append(notes, fmt.Sprintf("The group %s earns more without an optional service than with it, because its requests "+
				"are then so much quicker. If that is not so in life, raise the service's worth.", s.sys.Groups[g].Name))
		}
	}
	return notes
}

// WhyOverloaded gives the reason as a clause, or nothing if the group is not overloaded.
func WhyOverloaded(r *lqn.GroupResult) string {
	switch {
	case r.Crowded():
		return "queues cut its throughput to under half"
	case r.Overloaded:
		return "its requests come faster than they are served, so a queue grows without end"
	}
	return ""
}

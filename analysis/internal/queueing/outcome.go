package queueing

import (
	"math"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/system"
	"mama/model"
)

// Outcome is what each served group gets in one configuration.
type Outcome []Served

// Served points at one group's figures in a solved network, so that it follows
// [Solver.Simulate].
type Served struct {
	Group int
	system.Shortfall
	objective *model.Objective
	network   *network
	slot      int
	// usual is what a group that fails some requests gets with nothing down.
	usual *Served
}

// Result gives the group's figures.
func (s Served) Result() *lqn.GroupResult { return &s.network.groups[s.slot] }

// Throughput is the group's requests a second, before any share of them fails. Failing quickly earns nothing.
func (s Served) Throughput() float64 {
	if s.usual != nil {
		return min(s.Result().Throughput, s.usual.Result().Throughput)
	}
	return s.Result().Throughput
}

// Reward is the group's reward a second.
func (s Served) Reward() float64 { return s.Weight * s.Throughput() }

// Response is the time that the group's objective limits.
func (s Served) Response() float64 {
	seconds, _ := response(s.Result(), s.objective)
	return seconds
}

// Slowness is [Slowness] of the group's figures.
func (s Served) Slowness() (slow, doubtful bool) { return Slowness(s.Result(), s.objective) }

// Slowness says whether a group is overloaded or over its objective's response time,
// and whether the solver's error could make it otherwise.
func Slowness(r *lqn.GroupResult, objective *model.Objective) (slow, doubtful bool) {
	if r.Overloaded || !objective.Response.Given() {
		return r.Overloaded, false
	}
	seconds, relativeError := response(r, objective)
	return seconds > objective.Response.Value, math.Abs(seconds-objective.Response.Value) < relativeError*seconds
}

func response(r *lqn.GroupResult, objective *model.Objective) (seconds, relativeError float64) {
	if p := objective.Percentile; p.Given() && !math.IsInf(r.Response, 1) && !r.Unseen {
		return r.Percentile(p.Value), r.PercentileError(p.Value)
	}
	return r.Response, r.ResponseError
}

// Simulated reports whether the figures come from simulation.
func (s Served) Simulated() bool { return s.network.simulated }

// Reward sums that of the groups.
func (o Outcome) Reward() (reward float64) {
	for _, s := range o {
		reward += s.Reward()
	}
	return reward
}

// Occur tells the solver how probable the outcome is, so that it knows which networks matter.
func (o Outcome) Occur(probability float64) {
	for _, s := range o {
		if s.slot == 0 {
			s.network.probability += probability
		}
		if _, doubtful := s.Slowness(); doubtful {
			s.network.doubtful = true
		}
	}
}

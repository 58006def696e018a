package queueing

import (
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
func (s Served) Response() float64 { return response(s.Result(), s.objective).Time }

// Slowness is [Slowness] of the group's figures.
func (s Served) Slowness() (slow, doubtful bool) { return Slowness(s.Result(), s.objective) }

// Slowness says whether a group is overloaded or over its objective's response time,
// and whether the solver's error could make it otherwise.
func Slowness(r *lqn.GroupResult, objective *model.Objective) (slow, doubtful bool) {
	if r.Endless() {
		return true, false
	}
	var surely, maybe bool
	check := func(time lqn.Percentile, limit float64) {
		slow = slow || time.Time > limit
		surely = surely || time.Low > limit
		maybe = maybe || time.High > limit
	}
	if r.CrowdedAbove > 0 {
		check(mean(r), r.CrowdedAbove)
	}
	if objective.Response.Given() {
		check(response(r, objective), objective.Response.Value)
	}
	return slow, maybe && !surely
}

// response is the time that an objective limits, with its bounds.
func response(r *lqn.GroupResult, objective *model.Objective) lqn.Percentile {
	if objective.Percentile.Given() {
		return r.Percentile(objective.Percentile.Value)
	}
	return mean(r)
}

func mean(r *lqn.GroupResult) lqn.Percentile {
	return lqn.Percentile{Time: r.Response, Low: r.Response * (1 - r.ResponseError), High: r.Response * (1 + r.ResponseError)}
}

// Simulated reports whether the figures come from simulation.
func (s Served) Simulated() bool { return s.network.simulated }

// Reward sums the groups' rewards.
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

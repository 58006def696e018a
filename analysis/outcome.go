package analysis

import (
	"maps"
	"slices"

	"mama/analysis/internal/sweep"
	"mama/model"
)

// Measure is the figure by which architectures are judged.
type Measure string

// The measures.
const (
	// ByBadTime prefers the least bad time for the group that has most. It holds where failures are
	// [Result.Rare], and where some architecture earns more than perfect knowledge by leaving a group unserved.
	ByBadTime = Measure(sweep.ByBadTime)
	// ByReward prefers the most reward.
	ByReward = Measure(sweep.ByReward)
	// ByFailure prefers the least chance of serving nobody. It stands in for the reward under [NoSolver].
	ByFailure = Measure(sweep.ByFailure)
)

// RareBelow is the unavailability under which people count downtime rather than reward.
const RareBelow = 0.05

// CanGoDown reports whether any part fails, or stops for planned work.
func (r *Result) CanGoDown() bool { return r.Parts+r.Stops > 0 }

// Rare reports whether failures are rare or timed, so that answers lead with downtime and not with reward.
func (r *Result) Rare() bool {
	often := slices.ContainsFunc(r.Groups, func(name string) bool { return r.Users[name].Unavailability >= RareBelow })
	return r.CanGoDown() && len(r.Groups) > 0 && (r.Timed || !often)
}

// measureOf chooses among results of one model, of which the first is under perfect knowledge if any is.
func measureOf(results []*Result) Measure {
	switch {
	case results[0].Rare() || misleadingReward(results):
		return ByBadTime
	case results[0].Solver == NoSolver:
		return ByFailure
	}
	return ByReward
}

func misleadingReward(results []*Result) bool {
	return results[0].Architecture == model.Perfect && slices.ContainsFunc(results, func(r *Result) bool { return r.earnsMoreThan(results[0]) })
}

func (r *Result) earnsMoreThan(other *Result) bool { return lead(r.Reward.Low, other.Reward.High) > 0 }

// earnsVisiblyMoreThan is for notes, which should not explain a difference that no printed figure shows.
func (r *Result) earnsVisiblyMoreThan(other *Result) bool {
	const lastDigit = 1e-4
	return r.Reward.Low > other.Reward.High*(1+lastDigit)
}

// lead is how far a is ahead of b, as a difference, or 0 within roundoff.
func lead(a, b float64) float64 { return sweep.Lead(a, b) }

// Score is what one architecture gives in one variant of a model.
type Score struct {
	Reward Reward  `json:"reward,omitzero"`
	Failed float64 `json:"failed"`
	// BadShare is the greatest [GroupResult.BadShare] of any group.
	BadShare float64 `json:"bad_share"`
	// Meets says that every objective is met, and so is true if there is none.
	Meets bool `json:"meets"`
}

func scoreOf(r *Result) Score {
	s := Score{Reward: r.Reward, Failed: r.Failed, Meets: true}
	for _, g := range r.Users {
		s.BadShare = max(s.BadShare, g.BadShare())
		s.Meets = s.Meets && (g.Objective == nil || g.Objective.Met)
	}
	return s
}

// Of gives a score's expected reward, its share of bad time, or its probability of serving nobody.
func (m Measure) Of(s Score) float64 {
	switch m {
	case ByBadTime:
		return s.BadShare
	case ByFailure:
		return s.Failed
	}
	return s.Reward.Expected
}

func outcomeOf(reward Reward, failed float64, users map[string]GroupResult) sweep.Outcome {
	o := sweep.Outcome{Reward: reward.Expected, Failed: failed}
	for _, name := range slices.Sorted(maps.Keys(users)) {
		g := users[name]
		o.Groups = append(o.Groups, sweep.Group{Unavailability: g.Unavailability, Bad: g.BadShare()})
	}
	return o
}

// best names the best architecture of some results, perfect aside, or none if there is no other.
func (m Measure) best(results []*Result) string {
	var names []string
	var outcomes []sweep.Outcome
	for _, r := range results {
		if r.Architecture != model.Perfect {
			names = append(names, r.Architecture)
			outcomes = append(outcomes, outcomeOf(r.Reward, r.Failed, r.Users))
		}
	}
	if len(names) == 0 {
		return ""
	}
	i, _ := sweep.Measure(m).Best(outcomes)
	return names[i]
}

// Package findings draws conclusions from the results of package analysis: which group fares
// worst, which causes of downtime are alike, which design is best, and what makes a good example.
// It runs no analysis, and words nothing.
package findings

import (
	"cmp"
	"maps"
	"slices"

	"mama/analysis"
)

// Descending orders figures from the largest. Single precision lets figures that differ only by
// roundoff keep their order.
func Descending(a, b float64) int { return cmp.Compare(float32(b), float32(a)) }

// GroupsBy names the groups, from the one that has most of some share.
func GroupsBy(r *analysis.Result, share func(analysis.GroupResult) float64) []string {
	return slices.SortedStableFunc(slices.Values(r.Groups), func(a, b string) int {
		return Descending(share(r.Users[a]), share(r.Users[b]))
	})
}

// WorstFirst names the groups, from the least available.
func WorstFirst(r *analysis.Result) []string {
	return GroupsBy(r, func(g analysis.GroupResult) float64 { return g.Unavailability })
}

// ByLoss names the groups, from the one with most downtime and slow time.
func ByLoss(r *analysis.Result) []string { return GroupsBy(r, analysis.GroupResult.BadShare) }

// Standing is how a group stands against its objective in the long run. A greater one is worse news.
type Standing int

// The standings.
const (
	NoObjective Standing = iota
	Met
	TooClose // the queueing solver's error could decide it
	Missed
)

// StandingOf reads a verdict, which may be nil.
func StandingOf(v *analysis.Verdict) Standing {
	switch {
	case v == nil:
		return NoObjective
	case v.Uncertain:
		return TooClose
	case v.Met:
		return Met
	}
	return Missed
}

// WithObjectives names the groups that have one, from the worst standing.
func WithObjectives(r *analysis.Result) []string {
	standing := func(name string) Standing { return StandingOf(r.Users[name].Objective) }
	groups := slices.DeleteFunc(WorstFirst(r), func(name string) bool { return standing(name) == NoObjective })
	slices.SortStableFunc(groups, func(a, b string) int { return cmp.Compare(standing(b), standing(a)) })
	return groups
}

// PromisedAvailability names the groups whose objective has an availability, from the one that loses most.
func PromisedAvailability(r *analysis.Result) []string {
	return slices.DeleteFunc(ByLoss(r), func(name string) bool {
		objective := r.Users[name].Objective
		return objective == nil || objective.Availability == 0
	})
}

// Tally is the worst standing among some groups. Count of them have it, out of the Total that have an objective.
type Tally struct {
	Worst        Standing
	Count, Total int
}

// TallyOf counts the standings of some groups.
func TallyOf(users map[string]analysis.GroupResult) (t Tally) {
	for group := range maps.Values(users) {
		standing := StandingOf(group.Objective)
		if standing == NoObjective {
			continue
		}
		t.Total++
		if standing > t.Worst {
			t.Worst = standing
			t.Count = 0
		}
		if standing == t.Worst {
			t.Count++
		}
	}
	return t
}

// MissesMostWindows names the group whose objective is missed in most windows, or gives false if none is promised one.
func MissesMostWindows(f *analysis.ForecastResult) (string, bool) {
	promised := slices.DeleteFunc(slices.Clone(f.Groups), func(name string) bool { return f.Users[name].Met == nil })
	if len(promised) == 0 {
		return "", false
	}
	return slices.MinFunc(promised, func(a, b string) int { return cmp.Compare(*f.Users[a].Met, *f.Users[b].Met) }), true
}

// MostlySlow is the share of slow time past which slowness is the main news about a group.
const MostlySlow = 0.5

// SlownessLeads reports whether slow time outweighs downtime, so that an overload must not hide
// behind a fine availability.
func SlownessLeads(r *analysis.Result) bool {
	slow := r.Users[GroupsBy(r, func(g analysis.GroupResult) float64 { return g.Slow })[0]].Slow
	return slow > MostlySlow || r.Rare() && slow > r.Users[WorstFirst(r)[0]].Unavailability
}

// ShareOfPerfect is an architecture's reward over the reward under perfect knowledge. It gives false
// above 1, which would read as praise of an architecture that leaves a group unserved.
func ShareOfPerfect(r, perfect *analysis.Result) (float64, bool) {
	const roundoff = 1e-9
	if perfect.Reward.Expected <= 0 || r.Reward.Expected > perfect.Reward.Expected*(1+roundoff) {
		return 0, false
	}
	return min(r.Reward.Expected/perfect.Reward.Expected, 1), true
}

// BestArchitecture picks among the model's own. Where they are judged by lost time, it picks the
// best for one group, unless that group's name is empty.
func BestArchitecture(c *analysis.CompareResult, group string) analysis.Compared {
	own := c.Architectures[1:]
	if group != "" && c.Measure == analysis.ByBadTime {
		return slices.MinFunc(own, func(a, b analysis.Compared) int {
			return Descending(b.Users[group].BadShare(), a.Users[group].BadShare())
		})
	}
	return own[slices.IndexFunc(own, func(a analysis.Compared) bool { return a.Architecture == c.Best })]
}

package performability

import (
	"context"
	"slices"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/system"
)

// rates is what a group gets in one configuration, or a weighted sum of such.
type rates struct {
	throughput, reward float64
	// slow is 1 where the group is slow. The others allow for the solver's error.
	slow, surelySlow, maybeSlow float64
}

func ratesOf(s queueing.Served) rates {
	r := rates{throughput: s.Throughput(), reward: s.Reward()}
	slow, doubtful := s.Slowness()
	if slow {
		r.slow = 1
	}
	if slow && !doubtful {
		r.surelySlow = 1
	}
	if slow || doubtful {
		r.maybeSlow = 1
	}
	return r
}

// plus adds a multiple of other rates.
func (r rates) plus(weight float64, other rates) rates {
	return rates{
		r.throughput + weight*other.throughput, r.reward + weight*other.reward,
		r.slow + weight*other.slow, r.surelySlow + weight*other.surelySlow, r.maybeSlow + weight*other.maybeSlow,
	}
}

// mean divides a sum by its total weight.
func (r rates) mean(weight float64) rates {
	if weight == 0 {
		return rates{}
	}
	return rates{}.plus(1/weight, r)
}

// atLeastZero mends a sum that sampling or rounding has taken below 0.
func (r rates) atLeastZero() rates {
	return rates{max(r.throughput, 0), max(r.reward, 0), clamp(r.slow), clamp(r.surelySlow), clamp(r.maybeSlow)}
}

func (g *Group) rates() rates {
	return rates{throughput: g.Throughput, reward: g.Reward, slow: g.Slow, surelySlow: g.SurelySlow, maybeSlow: g.MaybeSlow}
}

func (a *analysis) setRates(group int, r rates) {
	g := &a.result.Groups[group]
	g.Throughput = r.throughput
	g.Reward = r.reward
	g.Slow = r.slow
	g.SurelySlow = r.surelySlow
	g.MaybeSlow = r.maybeSlow
}

// slowResolution is the probability of unsolved configurations in which slowness
// could hide without mattering: a small part of what an objective allows. The
// reward alone would let hours a year go unlooked at.
func (a *analysis) slowResolution(groups []int) float64 {
	const shareOfAllowed, withoutObjective, finest = 0.05, 1e-5, 1e-8
	resolution := 1.0
	for _, g := range groups {
		objective := &a.sys.Groups[g].Objective
		switch {
		case !objective.Response.Given() && !a.networks.CanOverload():
		case objective.Availability.Given():
			resolution = min(resolution, max(shareOfAllowed*(1-objective.Availability.Value), finest))
		case objective.Response.Given() || a.result.Timed:
			resolution = min(resolution, withoutObjective)
		}
	}
	return resolution
}

// resolvesSlowness reports whether so many draws from what is unsolved are enough
// for that, by the rule of three.
func (a *analysis) resolvesSlowness(groups []int, unsolved float64, draws int) bool {
	return unsolved*3/float64(max(draws, 3)) <= a.slowResolution(groups)
}

// judgeUsual solves the state with nothing down for the groups that limit their response time.
func (a *analysis) judgeUsual(ctx context.Context) error {
	if !a.solves() || !slices.ContainsFunc(a.sys.Groups, func(g system.Group) bool { return g.Objective.Given() }) {
		return nil
	}
	outcomes, err := a.networks.Solve(ctx, a.configurationOf(nil))
	if err != nil {
		return err
	}
	for _, served := range outcomes[0] {
		a.result.Groups[served.Group].Usual = &served
	}
	return nil
}

package performability

import "math"

// rewardCeilings gives each group a reward that it exceeds in no configuration.
func (a *analysis) rewardCeilings() []float64 {
	ceilings := a.networks.Ceilings()
	for g, group := range a.sys.Groups {
		ceilings[g] *= group.Weight
		if group.Weight == 0 {
			ceilings[g] = 0 // even of a throughput without bound
		}
	}
	return ceilings
}

// isTight reports whether a reward's bounds are within the tolerance. Where served
// groups lose requests, it leaves those losses their share of it.
func (a *analysis) isTight(r Reward) bool {
	tolerance := a.opts.Tolerance
	if a.losses.most > 0 {
		tolerance *= (1 - 3*failoverShare) * max(1-a.losses.most, 0.1)
	}
	return r.High-r.Low <= tolerance*r.Expected
}

// failoverShare is the part of the tolerance by which the reward of lost requests may be off.
const failoverShare = 0.04

// reportBounds shows the bounds so far. The fraction done is how near they are to
// closing, on a log scale, unless other work keeps it to most.
func (a *analysis) reportBounds(stage string, most float64) {
	r := a.result.Reward
	fraction := 0.0
	if a.isTight(r) {
		fraction = most
	} else if r.High-r.Low < r.Expected {
		fraction = min(most, math.Log((r.High-r.Low)/r.Expected)/math.Log(a.opts.Tolerance))
	}
	if a.opts.Progress == nil || math.IsInf(r.High, 1) {
		a.report(stage, fraction)
	} else {
		a.opts.Progress(stage, fraction, &r)
	}
}

func (a *analysis) noteBounds() {
	r := a.result.Reward
	if r.Basis != Sampled {
		return
	}
	if a.result.Method == Exact {
		a.note("The probabilities are exact, but too many configurations matter to solve them all. " +
			"The reward of the rest is sampled, and its bounds are a 95%% interval.")
	}
	if !a.isTight(r) {
		a.note("Sampling reached its budget before the reward's bounds were within %.3g%%.", 100*a.opts.Tolerance)
	}
}

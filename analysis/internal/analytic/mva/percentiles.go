package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// The errors to allow for in a percentile. The accuracy test measures how often they are enough.
const (
	// The odds of a wait, and its length, may each be wrong by a factor.
	oddsError   = 2.0
	lengthError = 1.35
	// Beyond that, so may the odds of exceeding a time, by up to this factor if all of it is waiting.
	rankError = 2.0
	// inversionError comes of the numerical inversion, and forkError of joining branches.
	inversionError = 0.005
	forkError      = 0.05
)

// AddPercentiles gives each group of a solution the percentiles that it asks for. The solution
// may be a better one than the analysis's own: the waits are then scaled to its mean response times.
func (a *Analysis) AddPercentiles(s *lqn.Solution) error {
	p := a.plan
	if !slices.ContainsFunc(p.net.Groups, func(g lqn.Group) bool { return len(g.Percentiles) > 0 }) {
		return nil
	}
	p.correlateWaits()
	p.findTimes(longer)
	composers := map[congestion]*composer{}
	percentile := func(g int, percent float64, level congestion) float64 {
		if composers[level] == nil {
			composers[level] = p.newComposer(level)
		}
		return composers[level].response(g).Percentile(p.ctx, percent)
	}
	margin := 1 + inversionError
	if p.forks {
		margin += forkError
	}
	if !s.Converged {
		margin += unconvergedError
	}
	for g, group := range p.net.Groups {
		result := &s.Groups[g]
		if math.IsInf(result.Response, 1) || p.cancelled() {
			continue
		}
		length := a.waitScale(g, result.Response)
		for _, percent := range group.Percentiles {
			time := percentile(g, percent, congestion{1, length})
			low := time
			high := time
			if len(p.stations) > 0 {
				odds := math.Pow(rankError, math.Sqrt(share(ratio(result.Response-p.leastResponses[g], result.Response))))
				low = min(low, percentile(g, withOdds(percent, 1/odds), congestion{1 / oddsError, length / lengthError}))
				high = max(high, percentile(g, withOdds(percent, odds), congestion{oddsError, length * lengthError}))
			}
			result.Percentiles = append(result.Percentiles, lqn.Percentile{Percent: percent, Time: time, Low: low / margin, High: high * margin})
		}
	}
	return p.ctx.Err()
}

// withOdds is the percentile whose odds, of a request's being within it, are a factor higher.
func withOdds(percent, factor float64) float64 {
	return 100 * factor * percent / (100 + (factor-1)*percent)
}

// waitScale is the factor on a group's waits that gives it a mean response time.
func (a *Analysis) waitScale(g int, response float64) float64 {
	// Where hardly anything waits, a difference has other causes.
	const most = 3
	own := a.Solution.Groups[g].Response
	waiting := own - a.plan.leastResponses[g]
	return min(max(1+ratio(response-own, waiting), 1.0/most), most)
}

// correlateWaits adds the covariances of each station that makes more than a slight
// part of the response times. They matter only to the percentiles.
func (p *plan) correlateWaits() {
	const slight = 0.01
	inProgress := 0.0
	for g := range p.roots {
		inProgress += p.offered(g) * p.responseTime(g).mean
	}
	for i := 0; i < len(p.stations) && !p.cancelled(); i++ {
		s := &p.stations[i]
		if s.queued*s.copies > slight*inProgress {
			if s.upstream == nil {
				p.trace(i, (*station).correlationKept) // for β, which the second starts from
			}
			p.trace(i, (*station).correlationKept)
		}
		if s.upstream != nil {
			s.findCovariances()
		}
	}
}

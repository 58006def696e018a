package simulate

import (
	"context"
	"math"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
)

// estimate is what an experiment says so far, and how far it can be believed.
type estimate struct {
	*experiment
	// ctx is looked at for each entry. Once it has ended, the figures mean nothing.
	ctx context.Context
	w   window
	s   *lqn.Solution
	// rates are the entries' throughputs, worked out from the groups' and so known for rare entries too.
	rates []float64
	// responseHalfWidths and allowances are by group. An allowance is the part of the
	// half-width that stands for what the run is too short to show.
	responseHalfWidths, allowances []float64

	steady   bool    // the start is forgotten
	precise  bool    // every group that the budget allows to be
	progress float64 // the share of the needed length that has been run
}

// estimate measures the longest window that begins after the start is forgotten, or else the shortest.
func (x *experiment) estimate(ctx context.Context) *estimate {
	for measured := maxMeasured; ; measured-- {
		e := &estimate{experiment: x, ctx: ctx, w: window{x.replications, x.rounds - 1 - measured, x.rounds - 1}}
		e.measure()
		e.findOverload()
		e.findRates()
		e.checkSteady()
		if e.steady || measured == minMeasured {
			e.checkPrecision()
			return e
		}
	}
}

func (e *estimate) measure() {
	n := e.n
	w := e.w
	s := lqn.NewSolution(n, lqn.Simulation)
	for p := range s.Processors {
		mean, halfWidth := w.ratio(func(t *tally) float64 { return t.used[p] }, elapsed)
		s.Processors[p] = lqn.ProcessorResult{Utilization: min(mean, float64(n.Processors[p].Cores)), HalfWidth: halfWidth}
	}
	for i := 0; i < len(s.Entries) && e.ctx.Err() == nil; i++ {
		result := &s.Entries[i]
		result.Throughput, result.HalfWidth = w.throughput(entryServed(i))
		result.Utilization = max(ratio(w.total(entryHeld(i)), w.total(elapsed)), 0)
		result.Service = ratio(result.Utilization, result.Throughput)
		result.Response, result.ResponseHalfWidth = w.meanTime(entryResponse(i), entryReplied(i))
		s.Tasks[n.Entries[i].Task].Utilization += result.Utilization
	}
	for i := 0; i < len(s.Tasks) && e.ctx.Err() == nil; i++ {
		s.Tasks[i].Utilization = min(s.Tasks[i].Utilization, float64(n.Tasks[i].Threads))
		s.Tasks[i].Throughput, s.Tasks[i].HalfWidth = w.throughput(func(t *tally) (served float64) {
			for _, entry := range n.Tasks[i].Entries {
				served += t.entries[entry].served
			}
			return served
		})
	}
	e.s = s
	e.responseHalfWidths = make([]float64, len(n.Groups))
	e.allowances = make([]float64, len(n.Groups))
	for g := range s.Groups {
		e.measureGroup(g)
	}
}

func (e *estimate) measureGroup(g int) {
	result := &e.s.Groups[g]
	result.Throughput, result.HalfWidth = e.w.throughput(groupServed(g))
	result.Response, e.responseHalfWidths[g] = e.w.meanTime(groupResponse(g), groupServed(g))
	result.Unseen = result.Throughput == 0
	// Stopping at the first narrow interval favours those that are narrow by luck.
	// The interval of a round ago, scaled to this length, guards against that.
	earlier := window{e.replications, e.w.from - 1, e.w.to - 1}
	_, halfWidth := earlier.ratio(groupServed(g), elapsed)
	result.HalfWidth = max(result.HalfWidth, halfWidth/math.Sqrt(growth))
	_, halfWidth = earlier.ratio(groupResponse(g), groupServed(g))
	e.responseHalfWidths[g] = max(e.responseHalfWidths[g], halfWidth/math.Sqrt(growth))
}

// users is the task of a closed group.
func (x *experiment) users(g int) *lqn.Task { return &x.n.Tasks[x.n.Entries[x.n.Groups[g].Entry].Task] }

// expectedRate is a group's throughput or, where too few requests were seen, the most that it could be.
func (e *estimate) expectedRate(g int) float64 {
	switch group := e.n.Groups[g]; {
	case e.w.total(groupServed(g)) >= fewRequests:
		return e.s.Groups[g].Throughput
	case group.Open:
		return group.Arrivals
	default:
		return ratio(float64(e.users(g).Threads), e.users(g).Think+e.scales.entries[group.Entry].duration)
	}
}

func (e *estimate) findRates() {
	e.rates = make([]float64, len(e.n.Entries))
	for g, group := range e.n.Groups {
		e.rates[group.Entry] += e.expectedRate(g)
	}
	e.scales.spread(e.rates)
}

// checkPrecision widens each group's intervals by its allowance, and holds them against the precision.
func (e *estimate) checkPrecision() {
	e.precise = true
	e.s.Converged = e.steady
	e.progress = 1 / growth
	for g, group := range e.n.Groups {
		result := &e.s.Groups[g]
		endless := math.IsInf(result.Response, 1)
		if group.Open && group.Arrivals == 0 || !group.Open && endless {
			continue
		}
		e.responseHalfWidths[g] += e.allowances[g]
		if !group.Open {
			result.HalfWidth += result.Throughput * ratio(e.allowances[g], e.users(g).Think+result.Response)
		}
		worst := ratio(result.HalfWidth, result.Throughput)
		if !endless {
			result.ResponseError = ratio(e.responseHalfWidths[g], result.Response)
			worst = max(worst, result.ResponseError/responseSlack)
		}
		if worst <= e.precision && !result.Unseen {
			continue
		}
		e.s.Converged = false
		// The rest need not wait for a group that the whole budget would hardly show.
		if e.expectedRate(g)*e.w.total(elapsed)*e.budget/e.transitions() >= fewRequests || e.w.total(elapsed) == 0 {
			e.precise = false
			e.progress = min(e.progress, math.Pow(ratio(e.precision, worst), 2))
		}
	}
	if !e.steady {
		e.progress = 0
	}
}

func (e *estimate) conclude() (*lqn.Solution, error) {
	if e.w.total(elapsed) == 0 {
		return nil, errNoTime
	}
	for g, group := range e.n.Groups {
		result := &e.s.Groups[g]
		if !result.Unseen && !math.IsInf(result.Response, 1) {
			result.Percentiles = e.percentiles(g)
		}
		switch task := &e.s.Tasks[e.n.Entries[group.Entry].Task]; {
		case !group.Open:
			task.HalfWidth = result.HalfWidth
			e.s.Entries[group.Entry].HalfWidth = result.HalfWidth
		case !result.Overloaded && !e.w.growing(g): // all that arrives is served
			result.Throughput = group.Arrivals
			result.HalfWidth = 0
		}
	}
	e.s.MarkCrowded(e.n, analytic.Unhindered(e.n))
	return e.s, nil
}

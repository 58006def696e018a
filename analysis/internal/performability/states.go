package performability

import (
	"context"
	"fmt"

	"mama/analysis/internal/logic"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
	"mama/model/parallel"
)

// stateWalk analyzes state by state. It walks through the states with few failures,
// which under [Enumerate] are all of them, and samples the others.
type stateWalk struct {
	*analysis
	plan         *strata.Plan
	newEvaluator func() logic.Evaluator
	// cost is about how many operations 64 samples take.
	cost int
	// walked holds the probability of each event in the walked states.
	walked []float64
	// whole counts the configurations to list, and islands those to solve.
	whole   *logic.Census
	islands []*logic.Census
	// shallow is the plan of the censuses. It is plan, unless that has too many configurations.
	shallow *strata.Plan
	exits   *exits
	healthy rules.State
}

// The random streams of a walk, each of which is numbered further by round.
const (
	eventStream = iota << 32
	listingStream
	rewardStream
	rankStream
	exitStream
)

func (a *analysis) byStates(ctx context.Context) (*stateWalk, error) {
	v, err := a.newStateWalk(ctx)
	if err != nil {
		return nil, err
	}
	for _, step := range []func(context.Context) error{v.walk, v.sampleEvents, v.countOutages, v.sampleReward, v.sampleListing} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (a *analysis) newStateWalk(ctx context.Context) (v *stateWalk, err error) {
	v = &stateWalk{analysis: a, walked: make([]float64, eventCount(a.sys)), healthy: rules.NewState(a.sys, nil)}
	if a.result.Method == Sample {
		if v.newEvaluator, v.cost, err = logic.Evaluators(ctx, a.sys); err != nil {
			return nil, err
		}
		v.plan = strata.New(a.sys.Failures(), min(a.limits.walked, v.affordable(v.cost)))
		// Where failures are rare, outages come of pairs, which are far quicker walked than sampled.
		const rare, pairsBeyondLimit = 0.01, 16
		if n := v.plan.Uncertain(); v.plan.Depth == 1 && v.plan.Tail < rare && n > 256 {
			v.plan = strata.New(a.sys.Failures(), min(1+n*(n+1)/2, pairsBeyondLimit*a.limits.walked, v.affordable(v.cost)))
		}
		return v, nil
	}
	v.plan = strata.New(a.sys.Failures(), a.limits.enumerated)
	v.newEvaluator = func() logic.Evaluator { return logic.Directly(a.sys) }
	if n := v.plan.Uncertain(); v.plan.Depth < n {
		return nil, fmt.Errorf("%d parts can fail, and their 2^%d states are too many to enumerate; choose the method exact", n, n)
	}
	return v, nil
}

// The events of a group, whose probabilities are estimated. Failure comes after all of them.
const (
	whenServed = iota
	whenUnserved
	whenCovered
	whenCoverable
	whenDegraded
	whenNoServer
	eventsPerGroup
)

func eventCount(sys *system.System) int { return eventsPerGroup*len(sys.Groups) + 1 }

func eachEvent(o *logic.Outputs[rules.Lanes], visit func(event int, lanes rules.Lanes)) {
	for g, served := range o.Served {
		for event, lanes := range [...]rules.Lanes{served, ^served, o.Covered[g], o.Coverable[g], o.Degraded[g], o.NoServer[g]} {
			visit(g*eventsPerGroup+event, lanes)
		}
	}
	visit(len(o.Served)*eventsPerGroup, o.Failed())
}

func (v *stateWalk) walk(ctx context.Context) error {
	const statesPerReport = 1 << 16
	evaluate := v.newEvaluator()
	done := 0
	v.shallow = v.plan
	v.exits = v.newExits()
	v.openCensuses()
	fits := true
	for states := range v.plan.Walk() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if done%statesPerReport == 0 {
			v.report("walking through states", float64(done)/float64(v.plan.Walked))
		}
		done += states.Count(rules.Always)
		outputs := evaluate(states.Down)
		eachEvent(outputs, func(event int, lanes rules.Lanes) { v.walked[event] += states.Probability(lanes) })
		v.exits.offer(states, outputs.Served, states.Probability)
		fits = fits && v.count(states, outputs)
	}
	for !fits && ctx.Err() == nil {
		v.shallow = strata.New(v.sys.Failures(), v.shallow.Walked-1)
		fits = true
		v.openCensuses()
		for states := range v.shallow.Walk() {
			fits = v.count(states, evaluate(states.Down))
			if !fits {
				break
			}
		}
	}
	return ctx.Err()
}

func (v *stateWalk) openCensuses() {
	v.whole = logic.NewCensus(v.sys, v.sys.AllGroups())
	v.islands = nil
	if v.solves() {
		for _, groups := range v.networks.Islands {
			v.islands = append(v.islands, logic.NewCensus(v.sys, groups))
		}
	}
}

// count adds walked states to the censuses, and reports whether their configurations are still few enough.
func (v *stateWalk) count(states *strata.States, outputs *logic.Outputs[rules.Lanes]) (fits bool) {
	for _, census := range append([]*logic.Census{v.whole}, v.islands...) {
		census.Sort(outputs, states.Live, func(c *logic.Class, lanes rules.Lanes) {
			if c.Walked == 0 || states.Probability(lanes) > c.Walked {
				c.Down = states.Parts(states.Likeliest(lanes))
			}
			c.Walked += states.Probability(lanes)
		})
	}
	return v.result.Method == Enumerate || v.shallow.Depth == 0 || len(v.whole.Classes) <= v.limits.solved
}

// When sampling for probabilities stops.
const (
	failedPrecision = 0.01
	largestChunk    = 1 << 13
)

// affordable is how many states one stage may take, when 64 cost so many operations.
func (v *stateWalk) affordable(cost int) int {
	const work = 1 << 32
	return min(v.limits.samples, 64*int(1+work/int64(cost)))
}

// sampleEvents samples until the probability of failure is known to 1% either way.
func (v *stateWalk) sampleEvents(ctx context.Context) error {
	hits := make([]int, len(v.walked))
	most := v.affordable(v.cost + v.plan.Cost())
	size := min(largestChunk, 1+most/4)
	for v.estimateEvents(hits); v.plan.Tail > 0; {
		first := v.result.Samples / size
		if err := v.countEvents(ctx, first, max(4, min(first/2, most/size-first)), size, hits); err != nil {
			return err
		}
		v.estimateEvents(hits)
		failed := v.result.Failed
		interval := v.result.FailedInterval
		margin := max(interval.High-failed, failed-interval.Low) / (failedPrecision * failed)
		if margin <= 1 {
			break
		}
		if v.result.Samples >= most {
			v.note("Sampling stopped at its budget of %d states, before the probability of failure was known within 1%%. "+
				"Go by its interval: an event that was never seen counts as half a sighting.", v.result.Samples)
			break
		}
		v.report("sampling states", max(1/(margin*margin), float64(v.result.Samples)/float64(most)))
	}
	return nil
}

// countEvents adds the hits of some chunks of samples. Each has its own random stream, so
// the sums do not depend on the number of cores.
func (v *stateWalk) countEvents(ctx context.Context, first, chunks, size int, hits []int) error {
	counts := make([][]int, parallel.Workers(chunks))
	evaluators := make([]logic.Evaluator, len(counts))
	for w := range counts {
		counts[w] = make([]int, len(hits))
		evaluators[w] = v.newEvaluator()
	}
	err := parallel.Each(ctx, chunks, func(w, chunk int) error {
		for states := range v.plan.Sample(v.opts.Seed, eventStream+uint64(first+chunk), size) {
			if err := ctx.Err(); err != nil {
				return err
			}
			eachEvent(evaluators[w](states.Down), func(event int, lanes rules.Lanes) { counts[w][event] += states.Count(lanes) })
		}
		return nil
	})
	for _, count := range counts {
		for event, n := range count {
			hits[event] += n
		}
	}
	v.result.Samples += chunks * size
	return err
}

func (v *stateWalk) estimateEvents(hits []int) {
	samples := v.result.Samples
	tail := v.plan.Tail
	estimate := func(event int) (float64, *Interval) {
		if samples == 0 {
			return v.walked[event], nil
		}
		share, low, high := strata.Share(hits[event], samples)
		return v.walked[event] + tail*share, &Interval{v.walked[event] + tail*low, min(v.walked[event]+tail*high, 1)}
	}
	seen := func(event int) float64 { return v.walked[event] + tail*float64(hits[event])/float64(max(samples, 1)) }
	v.result.Failed, v.result.FailedInterval = estimate(len(hits) - 1)
	for g := range v.result.Groups {
		group := &v.result.Groups[g]
		first := g * eventsPerGroup
		group.Served, _ = estimate(first + whenServed)
		group.Unserved, group.UnservedInterval = estimate(first + whenUnserved)
		group.Degraded = seen(first + whenDegraded)
		if unserved := seen(first + whenUnserved); unserved > 0 {
			group.noServer = group.Unserved * seen(first+whenNoServer) / unserved
			group.noNews = max(group.Unserved-group.noServer, 0)
		}
		group.covered = seen(first + whenCovered)
		group.coverable = seen(first + whenCoverable)
	}
}

package performability

import (
	"context"
	"math/rand/v2"
	"slices"

	"mama/analysis/internal/logic"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
)

// exits looks at how unserved states end: by which repairs, and how soon. In the
// long run outages end as often as they begin, so that counts them, and the repairs
// say which failures are to blame.
type exits struct {
	*stateWalk
	evaluate logic.Evaluator
	random   *rand.Rand
	down     []rules.Lanes
	// resolution is about how many states each group's estimate rests on.
	resolution float64
	// seen sums the probability of each group's unserved states, and examined the probability of
	// the states that stand for them. rate sums the latter times their rates of ending.
	seen, examined, rate []float64
}

func (v *stateWalk) newExits() *exits {
	groups := len(v.sys.Groups)
	e := &exits{
		stateWalk: v, evaluate: v.newEvaluator(), random: rand.New(rand.NewPCG(v.opts.Seed, exitStream)), down: make([]rules.Lanes, len(v.sys.Parts)),
		resolution: 256, seen: make([]float64, groups), examined: make([]float64, groups), rate: make([]float64, groups),
	}
	switch {
	case v.result.Timed && v.plan.Tail == 0:
		e.resolution = 1e15
	case v.result.Timed:
		e.resolution = 1024
	}
	return e
}

// offer examines some of the unserved states among 64. One that is improbable beside
// those seen so far is examined only by chance, and then counts for more.
func (e *exits) offer(states *strata.States, served []rules.Lanes, probability func(rules.Lanes) float64) {
	if e.opts.Brief {
		return
	}
	var unserved rules.Lanes
	for _, lanes := range served {
		unserved |= ^lanes & states.Live
	}
	for lane := range strata.Each(unserved) {
		p := probability(1 << lane)
		chance := 0.0
		for g, lanes := range served {
			if lanes>>lane&1 == 0 {
				e.seen[g] += p
				chance = max(chance, min(1, e.resolution*p/e.seen[g]))
			}
		}
		if e.random.Float64() < chance {
			e.examine(states.Parts(lane), p/chance)
		}
	}
}

// examine turns over one part in each lane but the first: those that are down, and as
// many others as there is room for, since a failure too can restore service.
func (e *exits) examine(down []int, weight float64) {
	const room = 63
	up := slices.DeleteFunc(slices.Clone(e.sys.Fallible), func(part int) bool { return !e.sys.Parts[part].Timed() || slices.Contains(down, part) })
	e.random.Shuffle(len(up), func(i, j int) { up[i], up[j] = up[j], up[i] })
	repairs := slices.Clone(down)
	e.random.Shuffle(len(repairs), func(i, j int) { repairs[i], repairs[j] = repairs[j], repairs[i] })
	repairs = repairs[:min(len(repairs), room-min(len(up), room/2))]
	failures := up[:min(len(up), room-len(repairs))]

	clear(e.down)
	for _, part := range down {
		e.down[part] = rules.Always
	}
	for i, part := range slices.Concat(repairs, failures) {
		e.down[part] ^= 2 << i
	}
	outputs := e.evaluate(e.down)
	for g, served := range outputs.Served {
		if served&1 == 1 {
			continue
		}
		var critical []int
		e.examined[g] += weight
		for i := range strata.Each(served >> 1) {
			if i >= len(repairs) {
				e.rate[g] += weight * float64(len(up)) / float64(len(failures)) / e.sys.Parts[failures[i-len(repairs)]].MTTF
			} else if part := &e.sys.Parts[repairs[i]]; part.MTTF > 0 || !e.result.Timed {
				critical = append(critical, repairs[i])
				e.rate[g] += weight * float64(len(down)) / float64(len(repairs)) / part.MTTR
			}
		}
		cause := NoNews
		if outputs.NoServer[g]&1 == 1 {
			cause = NoServerLeft
		}
		if len(critical) == 0 && e.healthy.Served(g) {
			critical = down
		}
		e.blameEach(g, cause, critical, weight)
	}
}

// countOutages finishes with a sample of the states that were not walked.
func (v *stateWalk) countOutages(ctx context.Context) error {
	const mostSamples = 1 << 16
	if v.opts.Brief {
		return nil
	}
	e := v.exits
	evaluate := v.newEvaluator()
	samples := min(v.result.Samples, mostSamples)
	for states := range v.plan.Sample(v.opts.Seed, eventStream, samples) {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.offer(states, evaluate(states.Down).Served, func(rules.Lanes) float64 { return v.plan.Tail / float64(samples) })
	}
	for g := range v.result.Groups {
		group := &v.result.Groups[g]
		if v.result.Timed && e.examined[g] > 0 {
			group.Outages = group.Unserved * e.rate[g] / e.examined[g]
		}
	}
	return nil
}

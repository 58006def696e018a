package performability

import (
	"context"
	"slices"

	"mama/analysis/internal/logic"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
)

// flips measures importance by turning each part over, in each state. Comparing a
// state with its own twin leaves far less noise than comparing two samples.
//
// A part's gain is first found as if each served group earned its mean reward. What
// configurations earn beyond that is added from fewer states, since each must be solved.
type flips struct {
	*stateWalk
	Importances
	asItIs, flipped logic.Evaluator
	typical         []float64
	// shifts[part] says how the configurations' probabilities change if it never fails.
	shifts []map[*logic.Class]float64
}

// twins is 64 states before and after one part is turned over.
type twins struct {
	part          int
	wasDown       rules.Lanes
	before, after *logic.Outputs[rules.Lanes]
	weigh         func(rules.Lanes) float64
}

func (a *analysis) rankByStates(ctx context.Context) (Importances, error) {
	const mostSamples, samplesOfMany = 1 << 18, 1024
	a.opts.Brief = true
	v, err := a.byStates(ctx)
	if err != nil {
		return Importances{}, err
	}
	parts := len(a.sys.Parts)
	f := flips{
		stateWalk: v, asItIs: v.newEvaluator(), flipped: v.newEvaluator(), shifts: make([]map[*logic.Class]float64, parts),
		Importances: Importances{make([]float64, parts), make([]float64, parts), make([]float64, parts)},
	}
	for _, part := range a.sys.Fallible {
		f.shifts[part] = map[*logic.Class]float64{}
	}
	for _, g := range a.result.Groups {
		f.typical = append(f.typical, rates{reward: g.Reward}.mean(g.Served).reward)
	}
	plan := v.plan
	samples := 0
	if v.plan.Tail > 0 {
		samples = min(mostSamples, max(64, v.affordable(v.cost)/len(a.sys.Fallible)/2))
		plan = strata.New(a.sys.Failures(), min(samples, a.limits.walked))
		samples = min(samples, max(samplesOfMany, int(plan.Tail*(1<<24))))
		a.note("Importances are estimates from %d states, so small ones are uncertain, and 0 may stand for one that was not seen.", plan.Walked+samples)
	}
	if v.shallow == v.plan {
		err = f.tryAll(ctx, plan, samples, func(t twins) { f.compareService(t); f.compareConfigurations(t) })
	} else if err = f.tryAll(ctx, plan, samples, f.compareService); err == nil {
		err = f.tryAll(ctx, v.shallow, min(samplesOfMany, int(v.shallow.Tail*(1<<14))), f.compareConfigurations)
	}
	if err != nil {
		return Importances{}, err
	}
	return f.Importances, f.sumGains(ctx)
}

func (f *flips) tryAll(ctx context.Context, plan *strata.Plan, samples int, compare func(twins)) error {
	done := 0
	try := func(states *strata.States, weigh func(rules.Lanes) float64) error {
		f.report("ranking parts", float64(done)/float64(plan.Walked+samples))
		done += states.Count(rules.Always)
		before := f.asItIs(states.Down)
		for _, part := range f.sys.Fallible {
			if err := ctx.Err(); err != nil {
				return err
			}
			wasDown := states.Down[part]
			states.Down[part] = ^wasDown
			after := f.flipped(states.Down)
			states.Down[part] = wasDown
			compare(twins{part, wasDown & states.Live, before, after, weigh})
		}
		return nil
	}
	for states := range plan.Walk() {
		if err := try(states, states.Probability); err != nil {
			return err
		}
	}
	for states := range plan.Sample(f.opts.Seed, rankStream, samples) {
		share := func(lanes rules.Lanes) float64 { return plan.Tail * float64(states.Count(lanes)) / float64(samples) }
		if err := try(states, share); err != nil {
			return err
		}
	}
	return nil
}

// slope is how much more probable an event is with the part down than with it up.
func (t twins) slope(before, after rules.Lanes) float64 {
	differs := before ^ after
	ifDown := before&t.wasDown | after&^t.wasDown
	return t.weigh(differs&ifDown) - t.weigh(differs&^ifDown)
}

func (f *flips) compareService(t twins) {
	f.Birnbaum[t.part] += t.slope(t.before.Failed(), t.after.Failed())
	for g, served := range t.before.Served {
		if served != t.after.Served[g] {
			saved := f.sys.Parts[t.part].Failure * t.slope(^served, ^t.after.Served[g])
			f.TimeSaved[t.part] += saved / float64(len(f.sys.Groups))
			f.RewardGain[t.part] += saved * f.typical[g]
		}
	}
}

func (f *flips) compareConfigurations(t twins) {
	var differs rules.Lanes
	for i := range t.before.All {
		differs |= t.before.All[i] ^ t.after.All[i]
	}
	shift := f.shifts[t.part]
	for _, island := range f.islands {
		island.Sort(t.before, differs&t.wasDown, func(c *logic.Class, lanes rules.Lanes) { shift[c] -= t.weigh(lanes) })
		island.Sort(t.after, differs&t.wasDown, func(c *logic.Class, lanes rules.Lanes) { shift[c] += t.weigh(lanes) })
	}
}

func (f *flips) sumGains(ctx context.Context) error {
	sample := &rewardSample{outcomes: map[*logic.Class]queueing.Outcome{}}
	if err := f.solveSeen(ctx, sample); err != nil {
		return err
	}
	for part, shift := range f.shifts {
		var terms []float64
		for c, probability := range shift {
			for _, served := range sample.outcomes[c] {
				terms = append(terms, probability*(served.Reward()-f.typical[served.Group]))
			}
		}
		slices.Sort(terms) // the sum must not depend on the map's order
		for _, term := range terms {
			f.RewardGain[part] += term
		}
	}
	return nil
}

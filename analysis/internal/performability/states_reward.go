package performability

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/logic"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// sighting says that an island was in a configuration in some of 64 samples.
type sighting struct {
	class *logic.Class
	first int
	lanes rules.Lanes
}

// rewardSample holds the solved configurations of a walk, and the spread of
// the reward among its samples.
type rewardSample struct {
	outcomes map[*logic.Class]queueing.Outcome
	count    int
	// squares sums the squared deviations of each round from its own mean.
	squares float64
	// largest is the greatest reward seen, or the reward of first choices.
	largest float64
}

// sampleReward samples until the reward's interval is within the tolerance.
func (v *stateWalk) sampleReward(ctx context.Context) error {
	if !v.solves() {
		return nil
	}
	sample := &rewardSample{outcomes: map[*logic.Class]queueing.Outcome{}}
	if err := v.solveSeen(ctx, sample); err != nil {
		return err
	}
	v.estimateReward(sample)
	if v.shallow.Tail > 0 && (v.shallow == v.plan || !v.isSettled(sample)) {
		if err := v.drawRewards(ctx, sample); err != nil {
			return err
		}
	}
	v.eachClass(func(c *logic.Class) { sample.outcomes[c].Occur(v.probability(c, sample.count)) })
	if err := v.refine(ctx); err != nil {
		return err
	}
	v.estimateReward(sample)
	v.eachClass(func(c *logic.Class) {
		for _, served := range sample.outcomes[c] {
			if slow, _ := served.Slowness(); slow {
				v.blameEach(served.Group, TooSlow, c.Down, v.probability(c, sample.count))
			}
		}
	})
	v.noteBounds()
	return nil
}

func (v *stateWalk) isSettled(sample *rewardSample) bool {
	return v.isTight(v.result.Reward) && v.resolvesSlowness(v.sys.AllGroups(), v.shallow.Tail, sample.count)
}

func (v *stateWalk) drawRewards(ctx context.Context, sample *rewardSample) error {
	const largestRound, costOfSorting = 1 << 16, 16
	firstChoices, err := v.networks.Solve(ctx, v.sys.FirstChoices(v.sys.AllGroups()))
	if err != nil {
		return err
	}
	sample.largest = firstChoices[0].Reward()
	mostNetworks := v.networks.Distinct() + v.limits.drawn
	most := v.affordable(v.cost + v.shallow.Cost() + 64*costOfSorting*(len(v.sys.Groups)+len(v.sys.Choices)))
	for sample.count < most && v.networks.Distinct() < mostNetworks {
		round := min(max(firstDraw, sample.count/128*64), largestRound)
		sightings, err := v.draw(ctx, v.islands, rewardStream+uint64(sample.count), round)
		if err = cmp.Or(err, v.solveSeen(ctx, sample)); err != nil {
			return err
		}
		rewards := make([]float64, round)
		for _, s := range sightings {
			reward := sample.outcomes[s.class].Reward()
			for lane := range strata.Each(s.lanes) {
				rewards[s.first+lane] += reward
			}
		}
		sample.count += round
		sample.squares += float64(round) * stat.Variance(rewards, nil)
		sample.largest = max(sample.largest, slices.Max(rewards))
		v.estimateReward(sample)
		v.reportBounds("sampling rewards", 1)
		if v.isSettled(sample) {
			break
		}
	}
	v.result.Samples += sample.count
	return nil
}

// draw samples so many states, and counts their configurations in each census.
func (v *stateWalk) draw(ctx context.Context, censuses []*logic.Census, stream uint64, count int) ([]sighting, error) {
	var sightings []sighting
	evaluate := v.newEvaluator()
	first := 0
	for states := range v.shallow.Sample(v.opts.Seed, stream, count) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		outputs := evaluate(states.Down)
		for _, census := range censuses {
			census.Sort(outputs, states.Live, func(c *logic.Class, lanes rules.Lanes) {
				if c.Walked == 0 && c.Drawn == 0 {
					c.Down = states.Parts(states.Likeliest(lanes))
				}
				c.Drawn += states.Count(lanes)
				sightings = append(sightings, sighting{c, first, lanes})
			})
		}
		first += states.Count(rules.Always)
	}
	return sightings, nil
}

func (v *stateWalk) eachClass(visit func(*logic.Class)) {
	for _, island := range v.islands {
		for _, c := range island.Classes {
			visit(c)
		}
	}
}

// solveSeen solves the configurations that have been seen since it was last called.
func (v *stateWalk) solveSeen(ctx context.Context, sample *rewardSample) error {
	var fresh []*logic.Class
	var configs []system.Configuration
	v.eachClass(func(c *logic.Class) {
		if sample.outcomes[c] == nil {
			fresh = append(fresh, c)
			configs = append(configs, c.Configuration)
		}
	})
	outcomes, err := v.networks.Solve(ctx, configs...)
	for i, c := range fresh {
		sample.outcomes[c] = outcomes[i]
	}
	return err
}

func (v *stateWalk) probability(c *logic.Class, samples int) float64 {
	return c.Walked + v.shallow.Tail*float64(c.Drawn)/float64(max(samples, 1))
}

// estimateReward sums over the configurations seen. With no sample, the states that were
// not walked earn between nothing and the groups' ceilings.
func (v *stateWalk) estimateReward(sample *rewardSample) {
	sums := make([]rates, len(v.sys.Groups))
	probabilities := make([]float64, len(v.sys.Groups))
	var walked float64
	v.eachClass(func(c *logic.Class) {
		p := v.probability(c, sample.count)
		for _, served := range sample.outcomes[c] {
			sums[served.Group] = sums[served.Group].plus(p, ratesOf(served))
			probabilities[served.Group] += p
		}
		walked += c.Walked * sample.outcomes[c].Reward()
	})
	r := Reward{0, walked, walked, Complete}
	if sample.count == 0 && v.shallow.Tail > 0 {
		r.Basis = Bounded
		for g, ceiling := range v.rewardCeilings() {
			typical := sums[g].mean(probabilities[g])
			sums[g] = sums[g].plus(min(max(v.result.Groups[g].Served-probabilities[g], 0), v.shallow.Tail), typical)
			r.High += v.shallow.Tail * max(ceiling, typical.reward)
		}
	}
	for g, sum := range sums {
		v.setRates(g, sum)
		r.Expected += sum.reward
	}
	switch {
	case sample.count > 0:
		margin := v.shallow.Tail * strata.Margin(sample.squares/float64(sample.count), sample.largest, sample.count)
		r = Reward{r.Expected, max(walked, r.Expected-margin), r.Expected + margin, Sampled}
	case r.Basis == Complete:
		r.Expected = walked
	}
	v.result.Reward = r
}

// sampleListing lists the configurations that were seen most. A sample's cost
// grows with the routes in it, so a larger system gets fewer.
func (v *stateWalk) sampleListing(ctx context.Context) error {
	const mostSamples, mostRoutes = 1 << 18, 1 << 22
	if v.opts.Brief {
		return nil
	}
	samples := 0
	if v.shallow.Tail > 0 {
		samples = min(mostSamples, v.affordable(v.cost), mostRoutes/(1+len(v.sys.Choices)+len(v.sys.Groups)), max(firstDraw, int(v.shallow.Tail*mostRoutes)))
		if _, err := v.draw(ctx, []*logic.Census{v.whole}, listingStream, samples); err != nil {
			return err
		}
		v.result.Samples += samples
	}
	var seen []Listed
	for _, c := range v.whole.Classes {
		if p := v.probability(c, samples); p > 0 {
			seen = append(seen, Listed{Configuration: c.Configuration, Probability: p})
		}
	}
	slices.SortStableFunc(seen, func(a, b Listed) int { return cmp.Compare(b.Probability, a.Probability) })
	v.result.Listed = seen[:min(len(seen), v.top())]
	for _, l := range seen[len(v.result.Listed):] {
		v.result.Unlisted += l.Probability
	}
	v.fold(seen)
	return v.solveListed(ctx)
}

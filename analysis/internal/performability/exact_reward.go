package performability

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// island holds the sums of groups that share nothing with any others. Reward is a sum over groups, so each
// island needs only its own configurations, and not their product with the others'.
type island struct {
	*logic.Search
	// solved holds the outcomes of the first configurations found.
	solved []queueing.Outcome
	// drawn holds the outcomes of a sample of the rest, once solving has given up, and
	// drawnDown the parts that are down in each.
	drawn     []queueing.Outcome
	drawnDown [][]int
	// many says that there are too many configurations to solve regardless.
	many, searchedForMany bool
	totals                map[int]*groupTotal
	reward                Reward
	// unsolved is the probability of the configurations that are not solved.
	unsolved float64
}

// groupTotal is one group's part of an island's sums.
type groupTotal struct {
	// sum and probability are over the solved configurations that serve it.
	sum         rates
	probability float64
	// unsolved is the probability that another serves it, and typical what it is
	// then taken to get.
	unsolved float64
	typical  rates
	// ceiling is the most reward that it can have.
	ceiling float64
}

func (l *island) complete() bool { return l.Exhausted && len(l.solved) == len(l.Found) }

// sumReward solves configurations, most probable first, until the reward's bounds
// close, and puts the reward and the throughputs in the result.
func (a *analysis) sumReward(ctx context.Context, space *logic.Space, searches []*logic.Search) ([]*island, error) {
	ceilings := a.rewardCeilings()
	islands := make([]*island, len(searches))
	for i, search := range searches {
		islands[i] = &island{Search: search, totals: map[int]*groupTotal{}}
		for _, g := range search.Groups {
			islands[i].totals[g] = &groupTotal{ceiling: ceilings[g]}
		}
	}
	for open := slices.Clone(islands); len(open) > 0; {
		if err := a.solveMore(ctx, open); err != nil {
			return nil, err
		}
		combinations := 1.0
		for _, l := range islands {
			combinations *= float64(len(l.solved))
		}
		for _, l := range open {
			l.many = l.many || combinations > float64(a.limits.alwaysSolved)
			a.estimate(space, l)
		}
		open = slices.DeleteFunc(open, a.mayClose)
		a.total(islands)
		a.reportBounds("solving configurations", solvedShare(islands))
	}
	if err := a.refine(ctx); err != nil {
		return nil, err
	}
	for _, l := range islands {
		a.estimate(space, l)
		a.blameSlowness(space, l)
	}
	a.total(islands)
	a.noteBounds()
	return islands, nil
}

// solveMore takes one more round of configurations from each island, and solves
// them all together.
func (a *analysis) solveMore(ctx context.Context, open []*island) error {
	var configs []system.Configuration
	found := make([]int, len(open))
	drawn := make([]int, len(open))
	for i, l := range open {
		next, err := a.nextFound(l)
		if err != nil {
			return err
		}
		for _, f := range next {
			configs = append(configs, f.Configuration)
		}
		found[i] = len(next)
		if len(next) == 0 && !l.Exhausted {
			drawn[i] = max(firstDraw, len(l.drawn)/2)
			random := rand.New(rand.NewPCG(a.opts.Seed, uint64(l.Groups[0])<<32|uint64(len(l.drawn))))
			for range drawn[i] {
				config, down := l.DrawRest(random)
				configs = append(configs, config)
				l.drawnDown = append(l.drawnDown, down)
			}
			a.result.Samples += drawn[i]
		}
	}
	outcomes, err := a.networks.Solve(ctx, configs...)
	if err != nil {
		return err
	}
	for i, l := range open {
		for _, outcome := range outcomes[:found[i]] {
			outcome.Occur(l.Found[len(l.solved)].Probability)
			l.solved = append(l.solved, outcome)
		}
		l.drawn = append(l.drawn, outcomes[found[i]:][:drawn[i]]...)
		outcomes = outcomes[found[i]+drawn[i]:]
	}
	return nil
}

// The sizes of the first rounds of solving and of sampling.
const (
	firstRound = 16
	firstDraw  = 256
)

// nextFound returns the configurations to solve next, and none once the budget is spent.
func (a *analysis) nextFound(l *island) ([]logic.Found, error) {
	const solvedBeforeDrawing = 64
	if l.many && a.opts.Top >= 0 && len(l.solved) >= solvedBeforeDrawing && a.isTight(l.reward) {
		return nil, nil // only slowness is left to look for, which a sample does sooner
	}
	count := len(l.solved) + max(firstRound, len(l.solved)/4)
	budget := float64(a.limits.solved) * max(1, defaultTolerance/a.opts.Tolerance)
	if a.opts.Top < 0 {
		budget = max(budget, float64(len(l.Found)))
	}
	err := l.Advance(min(count, int(min(budget, float64(a.limits.listed)))))
	if err != nil && !errors.Is(err, bdd.ErrBudget) {
		return nil, err
	}
	return l.Found[len(l.solved):min(count, len(l.Found))], nil
}

// mayClose reports whether an island needs no more solving.
func (a *analysis) mayClose(l *island) bool {
	if l.complete() || len(l.drawn) >= a.limits.drawn {
		return true
	}
	if !a.isTight(l.reward) || a.opts.Top < 0 && len(l.solved) < len(l.Found) {
		return false
	}
	if !l.many && !l.searchedForMany {
		l.many = l.Exceeds(a.limits.alwaysSolved)
		l.searchedForMany = true
	}
	return (l.many || len(l.drawn) > 0) && a.resolvesSlowness(l.Groups, l.unsolved, len(l.drawn))
}

// estimate works out an island's reward. Whatever is unsolved earns between 0 and
// the groups' ceilings, and is expected to earn what the solved ones do.
func (a *analysis) estimate(space *logic.Space, l *island) {
	for _, t := range l.totals {
		t.sum = rates{}
		t.probability = 0
	}
	l.unsolved = l.Rest()
	for i, f := range l.Found {
		if i >= len(l.solved) {
			l.unsolved += f.Probability
			continue
		}
		for _, served := range l.solved[i] {
			t := l.totals[served.Group]
			t.sum = t.sum.plus(f.Probability, ratesOf(served))
			t.probability += f.Probability
		}
	}
	for g, t := range l.totals {
		t.unsolved = min(max(space.Of(space.Served[g])-t.probability, 0), l.unsolved)
		t.typical = t.sum.mean(t.probability)
	}
	margin := l.unsolved * l.learnFromDraws()
	r := Reward{Basis: Bounded}
	for _, g := range l.Groups {
		t := l.totals[g]
		a.setRates(g, t.sum.plus(t.unsolved, t.typical))
		r.Low += t.sum.reward
		r.Expected += a.result.Groups[g].Reward
		r.High += t.sum.reward
		if t.unsolved > 0 {
			r.High += t.unsolved * max(t.ceiling, t.typical.reward)
		}
	}
	r.High = max(r.High, r.Expected)
	switch {
	case l.complete():
		r = Reward{r.Low, r.Low, r.Low, Complete}
	case len(l.drawn) > 0 && !a.isTight(r):
		r = Reward{r.Expected, max(r.Low, r.Expected-margin), min(r.High, r.Expected+margin), Sampled}
	}
	l.reward = r
}

// learnFromDraws sets what is typical of each group to its mean in the sample. It
// returns the half-width of the 95% interval of the mean reward. That the groups'
// probabilities are known leaves only the spread about those means.
func (l *island) learnFromDraws() (halfWidth float64) {
	if len(l.drawn) == 0 {
		return 0
	}
	sums := map[int]rates{}
	counts := map[int]float64{}
	for _, outcome := range l.drawn {
		for _, served := range outcome {
			sums[served.Group] = sums[served.Group].plus(1, ratesOf(served))
			counts[served.Group]++
		}
	}
	for g, sum := range sums {
		l.totals[g].typical = sum.mean(counts[g])
	}
	deviations := make([]float64, len(l.drawn))
	var largest float64
	for i, outcome := range l.drawn {
		for _, served := range outcome {
			deviations[i] += served.Reward() - l.totals[served.Group].typical.reward
		}
		largest = max(largest, outcome.Reward())
	}
	return strata.Margin(stat.Variance(deviations, nil), largest, len(deviations))
}

// blameSlowness lays each slow configuration to the failures that lead to it.
func (a *analysis) blameSlowness(space *logic.Space, l *island) {
	for i, outcome := range l.solved {
		for _, served := range outcome {
			if slow, _ := served.Slowness(); slow && !a.opts.Brief {
				space.Blame(l.Found[i].Diagram, func(part int, share float64) { a.blame(served.Group, TooSlow, part, share) })
			}
		}
	}
	for i, outcome := range l.drawn {
		for _, served := range outcome {
			if slow, _ := served.Slowness(); slow {
				a.blameEach(served.Group, TooSlow, l.drawnDown[i], l.unsolved/float64(len(l.drawn)))
			}
		}
	}
}

func (a *analysis) total(islands []*island) {
	total := Reward{Basis: Complete}
	for _, l := range islands {
		total.Expected += l.reward.Expected
		total.Low += l.reward.Low
		total.High += l.reward.High
		if total.Basis != Sampled && l.reward.Basis != Complete {
			total.Basis = l.reward.Basis
		}
	}
	a.result.Reward = total
}

func solvedShare(islands []*island) float64 {
	var solved, found int
	for _, l := range islands {
		solved += len(l.solved)
		found += len(l.Found)
	}
	return float64(solved) / float64(max(found, 1))
}

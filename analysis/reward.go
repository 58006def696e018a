package analysis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// ledger adds up what one island earns. Reward is a sum over groups, so each
// island needs only its own configurations, and not their product with the others'.
type ledger struct {
	*logic.Search
	// solved holds the earnings of the first configurations found.
	solved []earnings
	// drawn holds those of a sample of the rest, once solving has given up.
	drawn []earnings
	// many says that there are too many configurations to solve regardless.
	many, searchedForMany bool
	accounts              map[int]*account
	reward                Reward
}

// account is one group's part of a ledger.
type account struct {
	// earned and probability are sums over the solved configurations that serve it.
	earned, probability float64
	// unsolved is the probability that another serves it, and typical the
	// throughput that it is then taken to have.
	unsolved, typical float64
	ceiling           float64
}

func (l *ledger) complete() bool { return l.Exhausted && len(l.solved) == len(l.Found) }

// earn solves configurations, most probable first, until the reward's bounds
// close, and puts the reward and the throughputs in the result.
func (s *study) earn(ctx context.Context, space *logic.Space, islands []*logic.Search) ([]*ledger, error) {
	ceilings := s.sys.Ceilings()
	ledgers := make([]*ledger, len(islands))
	for i, search := range islands {
		ledgers[i] = &ledger{Search: search, accounts: map[int]*account{}}
		for _, g := range search.Groups {
			ledgers[i].accounts[g] = &account{ceiling: ceilings[g]}
		}
	}
	for open := slices.Clone(ledgers); len(open) > 0; {
		if err := s.solveMore(ctx, open); err != nil {
			return nil, err
		}
		combinations := 1.0
		for _, l := range ledgers {
			combinations *= float64(len(l.solved))
		}
		for _, l := range open {
			l.many = l.many || combinations > float64(s.limits.alwaysSolved)
			s.balance(space, l)
		}
		open = slices.DeleteFunc(open, s.mayClose)
		s.total(ledgers)
		s.reportBounds("solving configurations", solvedShare(ledgers))
	}
	if err := s.networks.refine(ctx); err != nil {
		return nil, err
	}
	for _, l := range ledgers {
		s.balance(space, l)
	}
	s.total(ledgers)
	s.noteBounds()
	return ledgers, nil
}

// solveMore takes one more round of configurations from each ledger, and solves
// them all together.
func (s *study) solveMore(ctx context.Context, open []*ledger) error {
	var configs []system.Configuration
	found, drawn := make([]int, len(open)), make([]int, len(open))
	for i, l := range open {
		next, err := s.nextFound(l)
		if err != nil {
			return err
		}
		for _, f := range next {
			configs = append(configs, f.Configuration)
		}
		if found[i] = len(next); len(next) == 0 && !l.Exhausted {
			drawn[i] = max(firstDraw, len(l.drawn)/2)
			random := rand.New(rand.NewPCG(s.opts.Seed, uint64(l.Groups[0])<<32|uint64(len(l.drawn))))
			for range drawn[i] {
				configs = append(configs, l.DrawRest(random))
			}
			s.result.Samples += drawn[i]
		}
	}
	earned, err := s.networks.solve(ctx, configs)
	if err != nil {
		return err
	}
	for i, l := range open {
		for _, es := range earned[:found[i]] {
			es.occur(l.Found[len(l.solved)].Probability)
			l.solved = append(l.solved, es)
		}
		l.drawn = append(l.drawn, earned[found[i]:][:drawn[i]]...)
		earned = earned[found[i]+drawn[i]:]
	}
	return nil
}

// The sizes of the first rounds of solving and of sampling.
const (
	firstRound = 16
	firstDraw  = 256
)

// nextFound returns the configurations to solve next, and none once the budget is spent.
func (s *study) nextFound(l *ledger) ([]logic.Found, error) {
	count := len(l.solved) + max(firstRound, len(l.solved)/4)
	budget := float64(s.limits.solved) * max(1, defaultTolerance/s.opts.Tolerance)
	if s.opts.Top < 0 {
		budget = max(budget, float64(len(l.Found)))
	}
	err := l.Advance(min(count, int(min(budget, float64(s.limits.listed)))))
	if err != nil && !errors.Is(err, bdd.ErrBudget) {
		return nil, err
	}
	return l.Found[len(l.solved):min(count, len(l.Found))], nil
}

// mayClose reports whether a ledger needs no more solving.
func (s *study) mayClose(l *ledger) bool {
	if l.complete() || len(l.drawn) >= s.limits.drawn {
		return true
	}
	if !s.isTight(l.reward) || s.opts.Top < 0 && len(l.solved) < len(l.Found) {
		return false
	}
	if !l.many && !l.searchedForMany {
		l.many, l.searchedForMany = l.Exceeds(s.limits.alwaysSolved), true
	}
	return l.many || len(l.drawn) > 0
}

func (s *study) isTight(r Reward) bool { return r.High-r.Low <= s.opts.Tolerance*r.Expected }

// balance works out a ledger's reward. Whatever is unsolved earns between 0 and
// the groups' ceilings, and is expected to earn what the solved ones do.
func (s *study) balance(space *logic.Space, l *ledger) {
	for _, a := range l.accounts {
		a.earned, a.probability = 0, 0
	}
	unsolved := l.Rest()
	for i, f := range l.Found {
		if i >= len(l.solved) {
			unsolved += f.Probability
			continue
		}
		for _, e := range l.solved[i] {
			l.accounts[e.group].earned += f.Probability * e.throughput()
			l.accounts[e.group].probability += f.Probability
		}
	}
	for g, a := range l.accounts {
		a.unsolved, a.typical = min(max(space.Of(space.Served[g])-a.probability, 0), unsolved), 0
		if a.probability > 0 {
			a.typical = a.earned / a.probability
		}
	}
	margin := unsolved * s.learnFromDraws(l)
	r := Reward{Basis: Bounded}
	for _, g := range l.Groups {
		a, weight := l.accounts[g], s.sys.Groups[g].Weight
		s.groups[g].Throughput = a.earned + a.unsolved*a.typical
		r.Low += weight * a.earned
		r.Expected += weight * s.groups[g].Throughput
		if r.High += weight * a.earned; weight*a.unsolved > 0 {
			r.High += weight * a.unsolved * max(a.ceiling, a.typical)
		}
	}
	r.High = max(r.High, r.Expected)
	switch {
	case l.complete():
		r = Reward{r.Low, r.Low, r.Low, Complete}
	case len(l.drawn) > 0:
		r = Reward{r.Expected, max(r.Low, r.Expected-margin), min(r.High, r.Expected+margin), Sampled}
	}
	l.reward = r
}

// learnFromDraws sets each group's typical throughput to its mean in the sample.
// It returns the half-width of the 95% interval of the mean reward. That the
// groups' probabilities are known leaves only the spread about those means.
func (s *study) learnFromDraws(l *ledger) (halfWidth float64) {
	if len(l.drawn) == 0 {
		return 0
	}
	sums, counts := map[int]float64{}, map[int]float64{}
	for _, es := range l.drawn {
		for _, e := range es {
			sums[e.group] += e.throughput()
			counts[e.group]++
		}
	}
	for g, sum := range sums {
		l.accounts[g].typical = sum / counts[g]
	}
	deviations := make([]float64, len(l.drawn))
	var largest float64
	for i, es := range l.drawn {
		for _, e := range es {
			deviations[i] += s.sys.Groups[e.group].Weight * (e.throughput() - l.accounts[e.group].typical)
		}
		largest = max(largest, es.reward(s.sys))
	}
	return strata.Margin(stat.Variance(deviations, nil), largest, len(deviations))
}

func (s *study) total(ledgers []*ledger) {
	total := Reward{Basis: Complete}
	for _, l := range ledgers {
		total.Expected += l.reward.Expected
		total.Low += l.reward.Low
		total.High += l.reward.High
		if total.Basis != Sampled && l.reward.Basis != Complete {
			total.Basis = l.reward.Basis
		}
	}
	s.result.Reward = total
}

func solvedShare(ledgers []*ledger) float64 {
	var solved, found int
	for _, l := range ledgers {
		solved, found = solved+len(l.solved), found+len(l.Found)
	}
	return float64(solved) / float64(max(found, 1))
}

// reportBounds shows the bounds so far. The fraction done is how near they are to
// closing, on a log scale, unless other work keeps it to most.
func (s *study) reportBounds(stage string, most float64) {
	r := s.result.Reward
	progress := Progress{Stage: stage}
	if !math.IsInf(r.High, 1) {
		progress.Reward = &r
	}
	if s.isTight(r) {
		progress.Fraction = most
	} else if r.High-r.Low < r.Expected {
		progress.Fraction = min(most, math.Log((r.High-r.Low)/r.Expected)/math.Log(s.opts.Tolerance))
	}
	s.opts.report(progress)
}

func (s *study) noteBounds() {
	r := s.result.Reward
	if r.Basis != Sampled {
		return
	}
	if s.result.Method == Exact {
		s.note("The probabilities are exact, but too many configurations matter to solve them all. " +
			"The reward of the rest is sampled, and its bounds are a 95%% interval.")
	}
	if !s.isTight(r) {
		s.note("Sampling reached its budget before the reward's bounds were within %.3g%%.", 100*s.opts.Tolerance)
	}
}

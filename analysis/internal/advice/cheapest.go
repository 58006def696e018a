package advice

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mama/analysis/internal/sweep"
)

// Cheapest looks for the cheapest chain of up to so many steps that meets every objective and,
// of equally cheap chains, the shortest. Failing that, it returns the chain that comes nearest, or nil.
//
// It is a beam search. Each round takes three designs further: the nearest to the
// objectives, the cheapest, and the one that has saved most for its cost.
func (s *Search) Cheapest(ctx context.Context, start *Design, steps int) (*Trial, error) {
	if start.Meets() {
		return nil, nil
	}
	var best *Trial
	beam := []*Trial{nil}
	for round := 0; round < steps && len(beam) > 0; round++ {
		var next []*Trial
		for i, from := range beam {
			progress := func(share float64) { s.Progress(round, (float64(i)+share)/float64(len(beam))) }
			trials, err := s.advance(ctx, start, from, progress)
			if err != nil {
				return nil, err
			}
			next = append(next, trials...)
		}
		for _, t := range next {
			if best == nil || isNearer(t, best) {
				best = t
			}
		}
		next = slices.DeleteFunc(next, func(t *Trial) bool { return t.Meets() || best.Meets() && sweep.Lead(t.Cost, best.Cost) >= 0 })
		beam = worthGoingOn(start, next)
	}
	if best == nil || !best.Meets() {
		return best, nil
	}
	return s.trim(ctx, start, best)
}

// isNearer reports whether a design is nearer to the objectives than another or, if as near, cheaper.
// Of two that cost the same and have as many steps, it prefers the one with less bad time.
func isNearer(a, b *Trial) bool {
	return cmp.Or(
		byShortfall(a, b),
		byPrice(a, b),
		cmp.Compare(len(a.Chain()), len(b.Chain())),
		cmp.Compare(a.bulk, b.bulk),
		cmp.Compare(sweep.ByBadTime.Compare(b.Outcome, a.Outcome), 0),
	) < 0
}

func byShortfall(a, b *Trial) int { return cmp.Compare(sweep.Lead(a.shortfall(), b.shortfall()), 0) }

func designAfter(start *Design, t *Trial) *Design {
	if t == nil {
		return start
	}
	return &t.Design
}

// advance returns changes that bring a design nearer to its objectives.
func (s *Search) advance(ctx context.Context, start *Design, from *Trial, progress func(float64)) ([]*Trial, error) {
	st, err := s.newStep(ctx, designAfter(start, from), progress)
	if err != nil {
		return nil, err
	}
	st.judge.measure = sweep.ByBadTime
	st.judge.onlyMissed = true
	if st.screen == nil {
		err = st.searchByBudget(ctx, analysesOfLarge)
	} else {
		err = st.searchThriftily(ctx)
	}
	for _, t := range st.good {
		t.Previous = from
	}
	return st.good, err
}

// searchThriftily tries by turns the changes that seem to save most, and to save most for their cost.
func (s *step) searchThriftily(ctx context.Context) error {
	const (
		wanted = 4
		// What closes less of the gap than leastShare could not decide, in the few steps that a chain has.
		leastShare = 0.01
	)
	promising, err := s.promising(ctx, s.screen.candidates(s.proposer))
	if err != nil {
		return err
	}
	promising = slices.DeleteFunc(promising, func(t *Trial) bool { return t.shortfall() > (1-leastShare)*s.base.shortfall() })
	thrifty := slices.SortedStableFunc(slices.Values(promising), byThrift(s.base))
	var shortlist []*Trial
	for t := range inTurn(slices.Values(thrifty), slices.Values(promising)) {
		if !slices.Contains(shortlist, t) {
			shortlist = append(shortlist, t)
		}
	}
	return s.confirmSome(ctx, shortlist, wanted)
}

// byThrift puts first what has saved most since a design for its cost. What costs nothing goes by its saving alone.
func byThrift(since *Design) func(a, b *Trial) int {
	saving := func(t *Trial) float64 { return since.shortfall() - t.shortfall() }
	thrift := func(t *Trial) float64 {
		if spent := sweep.Lead(t.Cost, since.Cost); spent > 0 {
			return saving(t) / spent
		}
		return math.Inf(1)
	}
	return func(a, b *Trial) int {
		return cmp.Or(cmp.Compare(thrift(b), thrift(a)), cmp.Compare(sweep.Lead(saving(b), saving(a)), 0), byCost(a, b))
	}
}

// worthGoingOn picks the design that is nearest to the objectives, the cheapest, and the thriftiest of the others.
func worthGoingOn(start *Design, trials []*Trial) (beam []*Trial) {
	for _, order := range []func(a, b *Trial) int{
		func(a, b *Trial) int { return cmp.Or(byShortfall(a, b), byCost(a, b)) },
		func(a, b *Trial) int { return cmp.Or(byPrice(a, b), byShortfall(a, b)) },
		byThrift(start),
	} {
		if len(trials) == 0 {
			break
		}
		picked := slices.MinFunc(trials, order)
		beam = append(beam, picked)
		trials = slices.DeleteFunc(trials, func(t *Trial) bool { return byShortfall(t, picked) >= 0 && byPrice(t, picked) >= 0 })
	}
	return beam
}

// trim leaves out each step of a chain that the objectives can do without, at no more cost.
func (s *Search) trim(ctx context.Context, start *Design, end *Trial) (*Trial, error) {
	for i := len(end.Chain()) - 2; i >= 0; i-- {
		chain := end.Chain()
		shorter, err := s.replay(ctx, start, chain[i].Previous, chain[i+1:])
		if err != nil {
			return nil, err
		}
		if shorter != nil && shorter.Meets() && sweep.Lead(shorter.Cost, end.Cost) <= 0 {
			end = shorter
		}
		i = min(i, len(end.Chain())-1)
	}
	return end, nil
}

// replay takes some steps after another, until the objectives are met. It gives nil if one no longer fits or gains.
func (s *Search) replay(ctx context.Context, start *Design, from *Trial, steps []*Trial) (*Trial, error) {
	for _, step := range steps {
		base := designAfter(start, from)
		if base.Meets() {
			break
		}
		t, err := s.newBench(base).confirm(ctx, step.Change, ignoreProgress)
		j := judge{measure: sweep.ByBadTime, before: &base.Figures, onlyMissed: true}
		if err != nil || t == nil || !j.accepts(t) {
			return nil, err
		}
		t.Previous = from
		from = t
	}
	return from, nil
}

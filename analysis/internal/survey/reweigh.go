package survey

import (
	"context"
	"math"
	"slices"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/system"
)

// reweigh makes a survey from the states of [Options.Like], or none if they do not serve.
func reweigh(ctx context.Context, sys *system.System, opts Options) (*Survey, error) {
	like := opts.Like
	if like == nil || like.sample == nil || like.sample.opts.Whole != opts.Whole || !sys.SharesDesign(like.sys) {
		return nil, nil
	}
	old := like.sample.order
	order := newOrder(sys)
	if !slices.Equal(old.parts, order.parts) || !slices.Equal(like.sample.certain, certainIn(sys)) {
		return nil, nil
	}
	s := &Survey{sys: sys, Calm: like.Calm, Classes: like.Classes, Draws: like.Draws, sample: new(*like.sample)}
	s.sample.order = order
	retimed := !sys.SharesDelays(like.sys)
	if retimed {
		s.Draws = like.enoughDraws()
	}
	s.sample.draws = nil
	for _, d := range like.sample.draws {
		if d.number < s.Draws {
			s.sample.draws = append(s.sample.draws, d.reweighed(old, order))
		}
	}
	if retimed {
		if err := s.followAgain(ctx); err != nil {
			return nil, err
		}
	}
	s.weigh()
	s.Precise = s.imprecision() <= leeway
	if !s.Precise && like.Precise {
		return s.topUp(ctx, opts)
	}
	return s, nil
}

// leeway keeps a sweep from drawing more over a margin that is only a little too wide. It is then still within what is promised.
const leeway = 1.25

// topUp draws as many more states as a reweighed survey lacks. Old and new draws are each unbiased, so they can be pooled.
func (s *Survey) topUp(ctx context.Context, opts Options) (*Survey, error) {
	const spare = 1.1 // makes one round enough, as a rule
	more := newSampler(cohort.NewLayout(s.sys), opts, uint64(s.Draws))
	more.Survey = *s
	more.chooseFamilies()
	for !more.Precise && more.Draws < mostDraws && more.spent() < mostWork {
		excess := more.imprecision() / leeway
		lacking := float64(more.Draws) * (spare*excess*excess - 1)
		round := max(int(min(lacking, float64(more.Draws))), chunk)
		if err := more.drawMore(ctx, round, func(int) bool { return more.spent() < mostWork }); err != nil {
			return nil, err
		}
		more.weigh()
		more.Precise = more.imprecision() <= leeway
	}
	return &more.Survey, nil
}

// enoughDraws is how many of a survey's draws would do, since each must be followed again when a delay has changed.
func (s *Survey) enoughDraws() int {
	// spare allows for the few rare draws that set the margin.
	const spare, leastShare = 2, 1.0 / 16
	worst := s.imprecision()
	return int(float64(s.Draws) * min(max(spare*worst*worst, leastShare), 1))
}

func certainIn(sys *system.System) []int {
	return slices.DeleteFunc(slices.Clone(sys.Fallible), func(part int) bool { return sys.Parts[part].Failure < 1 })
}

// reweighed multiplies the likelihoods by how much more probable the other parts' state has become.
func (d draw) reweighed(old, now *order) draw {
	rank := now.rankOf(d.part)
	added := func(below int) float64 { return now.hazards[below] - old.hazards[below] }
	earlier := math.Exp(-added(rank))
	all := math.Exp(-added(len(now.parts)))
	if rank < len(now.parts) {
		all *= math.Exp(now.hazard(rank) - old.hazard(rank))
	}
	for i, r := range d.others {
		odds := math.Expm1(now.hazard(r)) / math.Expm1(old.hazard(r))
		all *= odds
		if i < d.earlier {
			earlier *= odds
		}
	}
	d.likelihood *= all
	d.earlierLikelihood *= earlier
	return d
}

// followAgain times every step anew. Where states settle does not depend on any delay.
func (s *Survey) followAgain(ctx context.Context) error {
	s.Classes = slices.Clone(s.Classes)
	c := crew{sys: s.sys, layout: s.sample.layout}
	return c.each(ctx, len(s.Classes)+len(s.sample.draws), func(o *observer, i int) {
		if i < len(s.Classes) {
			s.Classes[i].Step = o.follow(s.sample.certain, s.Classes[i].Parts[0])
		} else {
			s.sample.observeSteps(o, &s.sample.draws[i-len(s.Classes)])
		}
	})
}

// recall lets a walk reuse the states of an earlier one, on a system that differs only in its rates and times.
func (w *walker) recall(like *Survey) {
	if like == nil || like.sample != nil || !w.sys.SharesDesign(like.sys) {
		return
	}
	w.sameDelays = w.sys.SharesDelays(like.sys)
	w.known = make(map[string]*Term, len(like.Terms))
	for i := range like.Terms {
		t := &like.Terms[i]
		w.known[keyOf(t.Sights[0].Of.Down)] = t
	}
}

// copyKnown fills a term in from the earlier walk, if that found all that it needs.
func (w *walker) copyKnown(t *Term, down []int) bool {
	known := w.known[keyOf(down)]
	if known == nil || t.followed && (!known.followed || !w.sameDelays) {
		return false
	}
	t.Sights[0].Of = known.Sights[0].Of
	if !t.followed {
		return true
	}
	for _, step := range known.Steps {
		t.Steps = append(t.Steps, Weighted[*Step]{step.Of, t.Sights[0].Weight * w.sys.Parts[step.Of.Part].Rate()})
	}
	return true
}

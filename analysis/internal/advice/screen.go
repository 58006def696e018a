package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
)

// screen estimates the figures of changes to one design. It evaluates the design and the
// change on the same few states, and adds the difference to the design's true figures.
// Once it is made, it is safe for concurrent use.
type screen struct {
	*Search
	base  *Design
	draws int
	// sample serves every change that adds no part that can fail, and served is the design's tally on it.
	sample *sample
	served tally
	worths []worth
	// switching is the share of requests that the design loses while its groups are served.
	switching []float64
	// troubled are the likeliest states in which some group is slow or unserved, if slowness matters,
	// and slow says for each which groups are slow in it.
	troubled []state
	slow     [][]bool
}

// share gives so much work over the size of the design, within limits.
func (s *screen) share(work, least, most int) int {
	return min(max(work/len(s.base.System.Parts), least), most)
}

func newScreen(ctx context.Context, search *Search, base *Design) (s *screen, err error) {
	s = &screen{Search: search, base: base}
	sys := base.System
	s.draws = lanes * s.share(2000, 4, 32)
	if len(sys.Fallible) > smallSystem && !s.matters(func(g int) float64 { return s.unserved(g) + base.Standings[g].Degraded }) {
		s.draws = lanes * 4
	}
	if s.worths, err = worthsOf(ctx, sys, s.Networks); err != nil {
		return nil, err
	}
	s.sample = weighedSample(s.draws, s.Seed, sys)
	s.served = tallyOf(sys, s.sample, s.worths)
	if s.switching, err = s.lossesOf(ctx, sys); err != nil {
		return nil, err
	}
	if s.slownessMatters() {
		err = s.findTroubled(ctx)
	}
	return s, err
}

// matters reports whether some time is more than a sliver of any group's bad time.
func (s *screen) matters(time func(g int) float64) bool {
	for g, group := range s.base.Groups {
		if time(g) > 0.01*group.Bad {
			return true
		}
	}
	return false
}

func (s *screen) unserved(g int) float64 {
	return s.base.Groups[g].Unavailability - s.base.Standings[g].Switching
}

func (s *screen) slowness(g int) float64 {
	return s.base.Groups[g].Bad - s.base.Groups[g].Unavailability
}

func (s *screen) slownessMatters() bool { return s.matters(s.slowness) }

// tally holds weighted sums over a sample.
type tally struct {
	unserved, degraded []float64
	reward             float64
}

func tallyOf(sys *system.System, states *sample, worths []worth) tally {
	t := tally{unserved: make([]float64, len(sys.Groups)), degraded: make([]float64, len(sys.Groups))}
	optional, dearest := sys.Degrades, 0.0
	for _, c := range sys.Choices {
		dearest = max(dearest, c.Worth)
	}
	for w, batch := range states.loaded(sys) {
		for _, worth := range worths {
			t.reward += worth.earnedIn(w, batch)
			for i, g := range worth.groups {
				t.unserved[g] += w.weigh(^batch.Served(g))
				if optional {
					degraded := w.weigh(batch.Degraded(g))
					t.degraded[g] += degraded
					t.reward -= degraded * dearest * worth.alone(i)
				}
			}
		}
	}
	return t
}

// lossesOf estimates the share of each group's requests that fail while it is served.
func (s *screen) lossesOf(ctx context.Context, sys *system.System) ([]float64, error) {
	rough, err := survey.Take(ctx, sys, survey.Options{Seed: s.Seed, Rough: true})
	if err != nil {
		return nil, err
	}
	losses := make([]float64, len(sys.Groups))
	for g := range losses {
		losses[g] = rough.Partial(g).Value + rough.Switching(g).Value
	}
	return losses, nil
}

// tallies gives those of the design and of a change to it, on the same states.
func (s *screen) tallies(ctx context.Context, t *Trial) (before, after tally, err error) {
	if t.Change.Kind == change.Quicken {
		return s.served, s.served, nil
	}
	worths, states, before := s.worths, s.sample, s.served
	if t.Change.Application && (s.Measure == sweep.ByReward || t.Change.Kind == change.FewerCopies) {
		if worths, err = worthsOf(ctx, t.System, s.Networks); err != nil {
			return before, after, err
		}
	}
	if !states.covers(t.System) {
		states = weighedSample(s.draws, s.Seed, s.base.System, t.System)
		before = tallyOf(s.base.System, states, s.worths)
	}
	return before, tallyOf(t.System, states, worths), nil
}

// estimate gives a trial its figures.
func (s *screen) estimate(ctx context.Context, t *Trial) error {
	before, after, err := s.tallies(ctx, t)
	if err != nil {
		return err
	}
	slowing, err := s.slowingOf(ctx, t.System)
	if err != nil {
		return err
	}
	switching, err := s.lossesOf(ctx, t.System)
	if err != nil {
		return err
	}
	f := Figures{Outcome: s.base.Outcome, Standings: slices.Clone(s.base.Standings), Cost: t.System.Cost()}
	f.Groups, f.Reward = slices.Clone(f.Groups), f.Reward+after.reward-before.reward
	for g := range f.Groups {
		down := after.unserved[g] - before.unserved[g]
		more := switching[g] - s.switching[g]
		down += more
		f.Reward -= more * s.base.Reward / float64(len(f.Groups))
		f.Groups[g].Unavailability += down
		f.Groups[g].Bad += down + slowing[g]
		f.Standings[g].Excess += down + slowing[g]
		f.Standings[g].Degraded += after.degraded[g] - before.degraded[g]
	}
	t.Figures = f
	return nil
}

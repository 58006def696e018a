package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
)

// screen estimates the figures of changes to one design. It looks at the design and at the
// change in the same way, and adds the difference to the design's true figures. Who is served
// it asks the rules, on a few states, and how many requests fail besides it asks a survey.
// Once it is made, it is safe for concurrent use.
type screen struct {
	*Search
	base  *Design
	draws int
	// sample serves every change that adds no part that can fail, and served is the design's tally on it.
	sample *sample
	served tally
	worths []worth
	// failing holds the design's shares of requests that fail besides, as the survey that depth asks for finds them.
	failing []float64
	depth   depth
	// troubled are the likeliest states in which some group is slow or unserved, if slowness matters,
	// and slow says for each which groups are slow in it.
	troubled []state
	slow     [][]bool
}

const (
	// A sample's draws, in words of 64 states, are drawWork over the system's parts, within limits.
	drawWork, fewestWords, mostWords = 2000, 4, 32
	// sliver is the share of a group's bad time below which one sort of it is not worth a close look.
	sliver = 0.01
)

// affordable gives so much work over the size of the design, within limits.
func (s *screen) affordable(work, least, most int) int {
	return min(max(work/len(s.base.System.Parts), least), most)
}

func newScreen(ctx context.Context, search *Search, base *Design) (s *screen, err error) {
	s = &screen{Search: search, base: base}
	sys := base.System
	s.draws = lanes * s.affordable(drawWork, fewestWords, mostWords)
	if len(sys.Fallible) > smallSystem && !s.matters(func(g int) float64 { return s.unserved(g) + base.Standings[g].Degraded }) {
		s.draws = lanes * fewestWords
	}
	if s.worths, err = worthsOf(ctx, sys, s.Networks); err != nil {
		return nil, err
	}
	s.sample = weighedSample(s.draws, s.Seed, sys)
	s.served = tallyOf(sys, s.sample, s.worths)
	if err := s.chooseDepth(ctx); err != nil {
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
		if time(g) > sliver*group.Bad {
			return true
		}
	}
	return false
}

func (s *screen) unserved(g int) float64 {
	return s.base.Groups[g].Unavailability - s.base.Standings[g].WhileServed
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
	dearest := 0.0
	for i := range sys.Choices {
		dearest = max(dearest, sys.Choices[i].Worth)
	}
	for w, batch := range states.loaded(sys) {
		for _, worth := range worths {
			t.add(sys, w, batch, worth, dearest)
		}
	}
	return t
}

// add counts some groups in one word of states. A degraded one is taken to lack the dearest optional service.
func (t *tally) add(sys *system.System, w *word, batch *rules.Batch, worth worth, dearest float64) {
	t.reward += worth.earnedIn(w, batch)
	for i, g := range worth.groups {
		t.unserved[g] += w.weigh(^batch.Served(g))
		if sys.Degrades {
			degraded := w.weigh(batch.Degraded(g))
			t.degraded[g] += degraded
			t.reward -= degraded * dearest * worth.alone(i)
		}
	}
}

// tallies gives the design's tally and a change's, on the same states.
func (s *screen) tallies(ctx context.Context, t *Trial) (before, after tally, err error) {
	if t.Change.Kind.Quickens() || t.Change.Kind == change.Retry {
		return s.served, s.served, nil
	}
	if t.Change.Kind == change.SeeHangs { // a hang may be shorter too, so the same draws are weighed anew
		return s.served, tallyOf(t.System, weighedSample(s.draws, s.Seed, t.System), s.worths), nil
	}
	worths := s.worths
	if t.Change.Application && (s.Measure == sweep.ByReward || t.Change.Kind == change.FewerCopies) {
		if worths, err = worthsOf(ctx, t.System, s.Networks); err != nil {
			return before, after, err
		}
	}
	if s.sample.covers(t.System) {
		return s.served, tallyOf(t.System, s.sample, worths), nil
	}
	states := weighedSample(s.draws, s.Seed, s.base.System, t.System)
	return tallyOf(s.base.System, states, s.worths), tallyOf(t.System, states, worths), nil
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
	failing, err := s.failingIn(ctx, t.System)
	if err != nil {
		return err
	}
	f := Figures{Outcome: s.base.Outcome, Standings: slices.Clone(s.base.Standings), Cost: t.System.Cost()}
	f.Groups = slices.Clone(f.Groups)
	f.Reward += after.reward - before.reward
	for g := range f.Groups {
		moreFailing := failing[g] - s.failing[g]
		down := after.unserved[g] - before.unserved[g] + moreFailing
		f.Reward -= moreFailing * s.base.Reward / float64(len(f.Groups))
		f.Groups[g].Unavailability += down
		f.Groups[g].Bad += down + slowing[g]
		f.Standings[g].Excess += down + slowing[g]
		f.Standings[g].Degraded += after.degraded[g] - before.degraded[g]
	}
	t.Figures = f
	return nil
}

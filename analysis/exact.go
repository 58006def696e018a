package analysis

import (
	"context"
	"errors"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// exact analyzes on decision diagrams. It fails with [bdd.ErrBudget] only before
// it has any figure.
func (s *study) exact(ctx context.Context) error {
	space, islands, err := s.openSpace(ctx)
	if err != nil {
		return err
	}
	var best []logic.Found
	if s.detailed {
		if best, err = s.findBest(space, islands); err != nil {
			return err
		}
	}
	if s.solves() {
		if _, err := s.earn(ctx, space, islands); err != nil {
			return err
		}
	}
	configs, probabilities := make([]system.Configuration, len(best)), make([]float64, len(best))
	for i, f := range best {
		configs[i], probabilities[i] = f.Configuration, f.Probability
	}
	return s.list(ctx, configs, probabilities)
}

// openSpace finds every probability but those of configurations, and starts a
// search for these in each island.
func (s *study) openSpace(ctx context.Context) (*logic.Space, []*logic.Search, error) {
	s.opts.report(Progress{Stage: "building decision diagrams"})
	compiled, err := s.opts.Cache.compile(ctx, s.sys, s.detailed, s.limits.compile)
	if err != nil {
		return nil, nil, err
	}
	space := logic.NewSpace(ctx, s.sys, compiled, s.limits.search)
	islands := make([]*logic.Search, len(s.networks.islands))
	for i, groups := range s.networks.islands {
		if islands[i], err = space.Search(groups); err != nil {
			return nil, nil, err
		}
	}
	s.result.Failed = space.Of(space.Failed())
	for g, served := range space.Served {
		s.groups[g] = GroupResult{Availability: space.Of(served), Unavailability: space.Of(served.Not())}
		s.setCoverage(g, space.Of(space.Covered[g]), space.Of(space.Coverable[g]))
	}
	return space, islands, nil
}

// findBest finds the configurations to list, or as many as the budget allows.
func (s *study) findBest(space *logic.Space, islands []*logic.Search) ([]logic.Found, error) {
	s.opts.report(Progress{Stage: "finding configurations"})
	// The reward must not find the budget spent.
	space.Allow(bdd.Budget{Steps: s.limits.search.Steps / 2, Nodes: s.limits.search.Nodes / 2})
	defer space.Allow(s.limits.search)
	whole := space.Whole(islands, min(s.top(), s.limits.alwaysSolved))
	best, unlisted, err := whole.Best(s.top())
	s.result.Unlisted = unlisted
	if errors.Is(err, bdd.ErrBudget) || err == nil && s.opts.Top < 0 && !whole.Exhausted {
		s.note("The search for configurations reached its budget, so the listing holds the %d most probable that it found.", len(best))
		return best, nil
	}
	return best, err
}

// knowProbability is the probability that task t can learn about component c.
// It is sampled when its diagram outgrows the budget.
func knowProbability(ctx context.Context, sys *system.System, c, t int) (p float64, exact bool, err error) {
	f := logic.NewFormulas(ctx, sys)
	compiled, err := f.Compile(usualLimits.compile, f.Know(c, t))
	if err == nil {
		return compiled.Thaw(ctx, bdd.Budget{}).Measure(compiled.Failures(sys)).Of(compiled.Roots[0]), true, nil
	}
	const samples = 1 << 18
	plan, batch := strata.New(sys.Failures(), 1), sys.NewBatch()
	if sys.State(plan.Certain).Know(c, t) {
		p = 1 - plan.Tail
	}
	hits := 0
	for states := range plan.Sample(0, 0, samples) {
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		batch.Load(states.Down)
		hits += states.Count(batch.Know(c, t))
	}
	share, _, _ := strata.Share(hits, samples)
	return p + plan.Tail*share, false, nil
}

package performability

import (
	"context"
	"errors"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
)

// exact analyzes on decision diagrams. It fails with [bdd.ErrBudget] only before
// it has any figure.
func (a *analysis) exact(ctx context.Context) error {
	space, searches, err := a.openSpace(ctx)
	if err != nil {
		return err
	}
	var whole *logic.Search
	if !a.opts.Brief {
		if whole, err = a.findBest(space, searches); err != nil {
			return err
		}
	}
	if a.solves() {
		if _, err := a.sumReward(ctx, space, searches); err != nil {
			return err
		}
	}
	if whole != nil {
		a.fold(listedOf(whole.Found))
	}
	return a.solveListed(ctx)
}

// openSpace finds every probability but the configurations', and starts a
// search for these in each island.
func (a *analysis) openSpace(ctx context.Context) (*logic.Space, []*logic.Search, error) {
	a.report("building decision diagrams", 0)
	request := logic.Request{Coverage: !a.opts.Brief, Impatient: a.opts.Method != Exact && a.sys.HasPools(), Budget: a.limits.compile}
	compiled, err := a.opts.Cache.compile(ctx, a.sys, request)
	if err != nil {
		return nil, nil, err
	}
	space := logic.NewSpace(ctx, a.sys, compiled, a.limits.search)
	searches := make([]*logic.Search, len(a.networks.Islands))
	for i, groups := range a.networks.Islands {
		if searches[i], err = space.Search(groups); err != nil {
			return nil, nil, err
		}
	}
	a.result.Failed = space.Of(space.Failed())
	for g, served := range space.Served {
		a.result.Groups[g] = Group{Served: space.Of(served), Unserved: space.Of(served.Not()), Degraded: space.Of(space.Degraded[g])}
	}
	if !a.opts.Brief {
		err = a.explainUnserved(space)
	}
	return space, searches, err
}

// findBest finds the configurations to list, or as many as the budget allows.
func (a *analysis) findBest(space *logic.Space, searches []*logic.Search) (*logic.Search, error) {
	a.report("finding configurations", 0)
	// The reward must not find the budget spent.
	space.Allow(bdd.Budget{Steps: a.limits.search.Steps / 2, Nodes: a.limits.search.Nodes / 2})
	defer space.Allow(a.limits.search)
	whole := space.Whole(searches, min(a.top(), a.limits.alwaysSolved))
	best, unlisted, err := whole.Best(a.top())
	a.result.Listed = listedOf(best)
	a.result.Unlisted = unlisted
	if errors.Is(err, bdd.ErrBudget) || err == nil && a.opts.Top < 0 && !whole.Exhausted {
		a.note("The search for configurations reached its budget, so the listing holds the %d most probable that it found.", len(best))
		return whole, nil
	}
	return whole, err
}

func listedOf(found []logic.Found) []Listed {
	listed := make([]Listed, len(found))
	for i, f := range found {
		listed[i] = Listed{Configuration: f.Configuration, Probability: f.Probability}
	}
	return listed
}

// explainUnserved counts each group's outages, and says what is to blame for them.
func (a *analysis) explainUnserved(space *logic.Space) (err error) {
	for g := range a.result.Groups {
		group := &a.result.Groups[g]
		group.covered = space.Of(space.Covered[g])
		group.coverable = space.Of(space.Coverable[g])
		group.noServer = space.Of(space.NoServer[g])
		group.noNews = space.Of(space.NoNews[g])
		space.Blame(space.NoServer[g], func(part int, share float64) { a.blame(g, NoServerLeft, part, share) })
		space.Blame(space.NoNews[g], func(part int, share float64) { a.blame(g, NoNews, part, share) })
		if a.result.Timed && err == nil {
			group.Outages, err = space.Crossings(space.Served[g])
		}
	}
	return err
}

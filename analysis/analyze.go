package analysis

import (
	"cmp"
	"context"

	"mama/analysis/internal/performability"
	"mama/analysis/internal/system"
	"mama/model"
)

// Analyze finds the probability of each configuration of a model, what each
// earns, and so the expected reward (Das and Woodside, DSN 2002, section 5).
func Analyze(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	opts.Cache = opts.cache()
	found, err := performability.Analyze(ctx, sys, opts.engine())
	if err != nil {
		return nil, err
	}
	r := resultOf(sys, found)
	r.Obstacles = obstaclesOf(sys, r)
	if r.Draft, err = draftRange(ctx, m, &basis{sys: sys, found: found}, r, opts); err != nil {
		return nil, err
	}
	return r, nil
}

// prepare resolves a model and indexes it under the chosen architecture.
func prepare(ctx context.Context, m *model.Model, opts Options) (*system.System, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	resolved, problems := resolve(ctx, m, opts)
	if err := cmp.Or(ctx.Err(), problems.Err()); err != nil {
		return nil, err
	}
	return opts.Cache.index(resolved, opts.Architecture)
}

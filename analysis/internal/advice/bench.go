package advice

import (
	"context"
	"sync"

	"mama/analysis/internal/change"
	"mama/analysis/internal/system"
	"mama/model"
)

// bench makes changes to one design, and refuses any that is not fit to advise.
type bench struct {
	*Search
	base     *Design
	proposer *change.Proposer
	guard    *change.Guard
	// whole is its model, and alone the same without the other architectures, which is quicker to change.
	whole, alone original
}

// original is a model that changes are made to copies of.
type original struct {
	model    *model.Model
	warnings func() int
}

func (s *Search) newOriginal(m *model.Model) original {
	return original{model: m, warnings: sync.OnceValue(func() int {
		_, problems := s.Resolve(m)
		return len(problems)
	})}
}

func (s *Search) newBench(base *Design) *bench {
	alone := *base.Model
	alone.Layout = model.Layout{}
	alone.Architectures = nil
	if a := base.Model.Architecture(base.System.Architecture); a != nil {
		alone.Architectures = []model.Architecture{*a}
	}
	return &bench{
		Search:   s,
		base:     base,
		proposer: change.NewProposer(base.Model, base.System, s.Limits),
		guard:    change.NewGuard(base.System),
		whole:    s.newOriginal(base.Model),
		alone:    s.newOriginal(&alone),
	}
}

// sketch gives a trial that has no figures yet, and only its own architecture. It is nil if the change is not fit.
func (b *bench) sketch(ctx context.Context, c change.Change) *Trial {
	return b.makeWired(ctx, c, b.alone)
}

// confirm makes a change to the whole model, and analyzes it. It gives nil if the change is not fit.
func (b *bench) confirm(ctx context.Context, c change.Change, progress func(float64)) (*Trial, error) {
	t := b.makeWired(ctx, c, b.whole)
	if t == nil {
		return nil, ctx.Err()
	}
	var err error
	t.Figures, err = b.Analyze(t.System, progress)
	return t, err
}

// makeWired gives new copies their connectors too.
func (b *bench) makeWired(ctx context.Context, c change.Change, from original) *Trial {
	t := b.make(ctx, c, from)
	if t == nil || !c.NeedsWiring() || ctx.Err() != nil {
		return t
	}
	t.Change = b.proposer.Wired(c, t.Model, t.System)
	if len(t.Change.Add.Connectors) == 0 {
		return t
	}
	return b.make(ctx, t.Change, from)
}

// make refuses a change that brings an error or a warning, or that gets round a quorum.
func (b *bench) make(ctx context.Context, c change.Change, from original) *Trial {
	architecture := b.base.System.Architecture
	m := from.model.Clone()
	if ctx.Err() != nil || c.Apply(m, architecture) != nil {
		return nil
	}
	resolved, problems := b.Resolve(m)
	if ctx.Err() != nil || problems.Err() != nil {
		return nil
	}
	// A condition is never saved, so it may leave a zone or a parameter unused.
	if c.Kind != change.Condition && len(problems) > 0 && len(problems) > from.warnings() {
		return nil
	}
	sys, err := system.New(resolved, architecture)
	if err != nil || !b.guard.Allows(sys) {
		return nil
	}
	return &Trial{Change: c, Design: Design{Model: m, System: sys}, bulk: bulkOf(&c, sys)}
}

func bulkOf(c *change.Change, sys *system.System) int {
	bulk := len(sys.Parts)
	for _, p := range sys.Model.Processors {
		bulk += int(p.Cores.Or(1))
	}
	if c.Kind == change.Retry || c.Kind == change.SeeHangs { // which add no part
		bulk += len(c.Set) + len(c.Fronts)
	}
	if c.Unusual {
		bulk++
	}
	return bulk
}

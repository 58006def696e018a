package performability

import (
	"context"
	"errors"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/memo"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// Cache keeps decision diagrams and solved networks. The zero value is ready to use.
type Cache struct {
	// diagrams holds nil for a system that outgrew the budget.
	diagrams memo.Table[diagramKey, *logic.Compiled]
	Networks queueing.Cache
	// surveys holds the sampled ones, for the systems that the caller keeps.
	surveys memo.Table[surveyKey, *survey.Survey]
}

type surveyKey struct {
	sys     *system.System
	seed    uint64
	against float64
}

// survey takes one, or finds that a large system's has been taken.
func (c *Cache) survey(ctx context.Context, sys *system.System, opts survey.Options) (*survey.Survey, error) {
	const bytesPerPart = 2048 // with the system, which the key keeps
	if !sys.Large || !opts.Whole || opts.Like != nil {
		return survey.Take(ctx, sys, opts)
	}
	key := surveyKey{sys, opts.Seed, opts.Against}
	if s, found := c.surveys.Get(key); found {
		return s, nil
	}
	s, err := survey.Take(ctx, sys, opts)
	if err == nil {
		c.surveys.Put(key, s, bytesPerPart*len(sys.Parts))
	}
	return s, err
}

type diagramKey struct {
	structure system.Structure
	request   logic.Request
}

// compile returns the diagrams of a system, or [bdd.ErrBudget].
func (c *Cache) compile(ctx context.Context, sys *system.System, request logic.Request) (*logic.Compiled, error) {
	const bytesPerNode, bytesPerPart = 16, 16
	key := diagramKey{sys.Structure(), request}
	compiled, found := c.diagrams.Get(key)
	if !found {
		var err error
		switch compiled, err = logic.CompileSystem(ctx, sys, request); {
		case err == nil:
			c.diagrams.Put(key, compiled, bytesPerNode*compiled.Size()+bytesPerPart*len(sys.Parts))
		case errors.Is(err, bdd.ErrBudget):
			c.diagrams.Put(key, nil, 0)
		default:
			return nil, err
		}
	}
	if compiled == nil {
		return nil, bdd.ErrBudget
	}
	return compiled, nil
}

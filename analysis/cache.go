package analysis

import (
	"context"
	"errors"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/memo"
	"mama/analysis/internal/pipeline"
	"mama/analysis/internal/system"
)

// Cache keeps decision diagrams and solved networks between analyses, so that
// one that changes only a probability rebuilds nothing. It changes no result,
// holds a bounded amount of memory, and is safe for concurrent use. The zero
// value is ready to use.
type Cache struct {
	stages pipeline.Cache
	// diagrams holds nil for a system that outgrew the budget.
	diagrams memo.Table[diagramKey, *logic.Compiled]
	networks memo.Table[networkKey, *throughputs]
}

type diagramKey struct {
	structure system.Structure
	coverage  bool
	budget    bdd.Budget
}

// cache returns the options' cache, or else one for a single use.
func (o Options) cache() *Cache {
	if o.Cache == nil {
		return new(Cache)
	}
	return o.Cache
}

// compile returns the diagrams of a system, or [bdd.ErrBudget].
func (c *Cache) compile(ctx context.Context, sys *system.System, coverage bool, budget bdd.Budget) (*logic.Compiled, error) {
	const bytesPerNode, bytesPerPart = 16, 16
	key := diagramKey{sys.Structure(), coverage, budget}
	compiled, found := c.diagrams.Get(key)
	if !found {
		var err error
		switch compiled, err = logic.CompileSystem(ctx, sys, coverage, budget); {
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

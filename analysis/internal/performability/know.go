package performability

import (
	"context"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// KnowProbability is the probability that task t can learn about component c.
// It is sampled when its diagram outgrows the budget.
func KnowProbability(ctx context.Context, sys *system.System, c, t int) (p float64, exact bool, err error) {
	if sys.Large {
		sys, c, t = sys.Between(c, t)
	}
	f := logic.NewFormulas(ctx, sys)
	compiled, err := f.Compile(CompileBudget, f.Rules.Know(c, t))
	if err == nil {
		return compiled.Thaw(ctx, bdd.Budget{}).Measure(compiled.Failures(sys)).Of(compiled.Roots[0]), true, nil
	}
	const samples = 1 << 18
	plan := strata.New(sys.Failures(), 1)
	batch := rules.NewBatch(sys)
	if rules.NewState(sys, plan.Certain).Know(c, t) {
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

package analytic

import (
	"context"

	"mama/analysis/internal/analytic/mva"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/fold"
)

// mostRefinements bounds the solutions of one folded network. Each moves the loads less than the last.
const mostRefinements = 3

// solveFolded solves a network with hubs, with its like copies taken together.
func solveFolded(ctx context.Context, n *lqn.Network) (*lqn.Solution, error) {
	folding := fold.New(n)
	iterations := 0
	for refinements := 0; ; refinements++ {
		folded, err := mva.Analyze(ctx, folding.Network)
		if err != nil {
			return nil, err
		}
		s := folding.Unfold(folded.Solution)
		iterations += s.Iterations
		s.Iterations = iterations
		// Finer classes would not converge either, and each attempt is dear.
		stuck := refinements > 0 && !s.Converged
		if stuck || refinements == mostRefinements || !folding.Refine(s) {
			return s, folded.AddPercentiles(s)
		}
	}
}

// smallest is the network folded as far as it goes, which is enough where nothing queues.
func smallest(n *lqn.Network) *lqn.Network {
	if n.HasHubs() {
		return fold.New(n).Network
	}
	return n
}

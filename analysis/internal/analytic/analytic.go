// Package analytic solves a layered queueing network without simulating it.
package analytic

import (
	"context"

	"mama/analysis/internal/analytic/mva"
	"mama/analysis/internal/lqn"
)

// Effort says how large a Markov chain is worth solving exactly.
type Effort int

// The efforts.
const (
	// Normal suits a few dozen networks while a person waits.
	Normal Effort = iota
	// Quick suits thousands of networks.
	Quick
	// Thorough suits one network.
	Thorough
)

// Options adjust a solution. The zero value is ready to use.
type Options struct {
	Effort Effort
}

// Solve finds the steady state of a network. It is safe for concurrent use, and
// the same network and options always give the same solution.
func Solve(ctx context.Context, n *lqn.Network, _ Options) (*lqn.Solution, error) {
	return mva.Solve(ctx, n)
}

// UpperBounds gives each group a throughput that it cannot exceed, whatever
// other groups share the network.
func UpperBounds(n *lqn.Network) []float64 { return mva.UpperBounds(n) }

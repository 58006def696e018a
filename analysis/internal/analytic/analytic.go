// Package analytic solves a layered queueing network without simulating it.
package analytic

import (
	"context"
	"slices"

	"mama/analysis/internal/analytic/markov"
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

// Chains of these sizes take about a millisecond, some tens of them, and up to 3 s.
const (
	quickStates    = 100
	normalStates   = 2500
	thoroughStates = 100_000
)

// states is the size of the largest chain that is tried.
func (e Effort) states() int {
	switch e {
	case Quick:
		return quickStates
	case Thorough:
		return thoroughStates
	}
	return normalStates
}

// Options adjust a solution. The zero value is ready to use.
type Options struct {
	Effort Effort
}

// Solve finds the steady state of a network. It is safe for concurrent use, and
// the same network and options always give the same solution. It fails when some
// users' requests take no time, and when it finds that the network can deadlock.
func Solve(ctx context.Context, n *lqn.Network, opts Options) (*lqn.Solution, error) {
	s, err := solveParts(ctx, n, opts)
	if err != nil {
		return nil, err
	}
	s.MarkCrowded(n, Unhindered(n))
	return s, nil
}

func solveParts(ctx context.Context, n *lqn.Network, opts Options) (*lqn.Solution, error) {
	parts := n.Split()
	if len(parts) > 1 {
		return solveApart(ctx, n, parts, opts.Effort)
	}
	return solveWhole(ctx, n, opts.Effort.states())
}

func solveWhole(ctx context.Context, n *lqn.Network, states int) (*lqn.Solution, error) {
	if n.HasHubs() {
		return solveFolded(ctx, n)
	}
	approximate, err := mva.Analyze(ctx, n)
	if err != nil {
		return nil, err
	}
	s, err := improve(ctx, n, approximate.Solution, states)
	if err != nil {
		return nil, err
	}
	return s, approximate.AddPercentiles(s)
}

// improve solves the network by a chain if it can, and else returns the approximate solution.
func improve(ctx context.Context, n *lqn.Network, approximate *lqn.Solution, states int) (*lqn.Solution, error) {
	if approximate.Method == lqn.ClosedForm || approximate.Endless() {
		return approximate, nil
	}
	better, err := solveChain(ctx, n, approximate, states)
	if better == nil {
		return approximate, err
	}
	if !markov.MatchesVariances(n) {
		for g := range better.Groups {
			better.Groups[g].ResponseError = max(better.Groups[g].ResponseError, approximate.Groups[g].ResponseError)
		}
	}
	return better, nil
}

// The shares of open requests that a chain may turn away.
const (
	exactLoss   = 1e-6
	reducedLoss = 2e-3
)

// orderedShare leaves most of the effort to the last and smallest chain: the earlier ones get one state in this many.
const orderedShare = 4

// reducedError is the error to allow for in a reduced chain's response times.
const reducedError = 0.03

// solveChain tries the network's own chain, and then ever smaller ones that come
// close to it. It returns nil if all are too large.
func solveChain(ctx context.Context, n *lqn.Network, approximate *lqn.Solution, states int) (*lqn.Solution, error) {
	opts := markov.Options{States: states / orderedShare, Backlog: backlog(n, approximate), Loss: exactLoss}
	s, err := markov.Solve(ctx, n, opts)
	if s != nil || err != nil {
		return s, err
	}
	reduced := withoutBriefDemands(n, approximate)
	opts.Loss = reducedLoss
	if reduced != n || opts.Backlog > 0 {
		s, err = markov.Solve(ctx, reduced, opts)
	}
	// In random order, a request would pass those that its sender has just sent.
	if s == nil && err == nil && !slices.Contains(sentTo(n), true) {
		opts.States = states
		opts.Unordered = true
		s, err = markov.Solve(ctx, reduced, opts)
	}
	if s == nil {
		return nil, err
	}
	// Leaving out a demand can lift a group that hardly queues past its bound.
	const rounding = 1e-9
	for g, bound := range UpperBounds(n) {
		if s.Groups[g].Throughput > bound*(1+rounding) {
			return nil, nil
		}
	}
	s.Method = lqn.ReducedChain
	for g := range s.Groups {
		s.Groups[g].ResponseError = reducedError
	}
	restoreBriefDemands(n, reduced, s)
	return s, nil
}

// backlog is the mean number of requests that nobody waits for, and no number of
// threads bounds: sent requests, and requests that unlimited tasks go on with after the reply.
func backlog(n *lqn.Network, s *lqn.Solution) float64 {
	sent := sentTo(n)
	for _, g := range n.Groups {
		sent[g.Entry] = sent[g.Entry] || g.Open
	}
	total := 0.0
	for i, e := range s.Entries {
		if sent[i] {
			total += e.Throughput * max(e.Response, e.Service)
		} else if n.Tasks[n.Entries[i].Task].Threads == lqn.Unlimited {
			total += e.Throughput * max(e.Service-e.Response, 0)
		}
	}
	return total
}

// sentTo marks the entries that some request sends to.
func sentTo(n *lqn.Network) []bool {
	sent := make([]bool, len(n.Entries))
	for e := range n.Entries {
		n.EachWork(e, func(w *lqn.Work) {
			for _, c := range w.Sends {
				sent[c.Entry] = true
			}
		})
	}
	return sent
}

// UpperBounds gives each group a throughput that it cannot exceed, whatever
// other groups share the network.
func UpperBounds(n *lqn.Network) []float64 { return mva.UpperBounds(smallest(n)) }

// Unhindered gives each group's mean response time if nothing queued.
func Unhindered(n *lqn.Network) []float64 { return mva.Unhindered(smallest(n)) }

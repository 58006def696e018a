// Package mva solves a layered queueing network approximately, by mean value
// analysis of all its layers at once. docs/queueing.md gives the equations, which
// the comments here cite by number.
package mva

import (
	"context"
	"fmt"
	"math"

	"mama/analysis/internal/lqn"
)

// endless is how many times the longest unhindered request a stay must be to count as overload.
const endless = 1e7

// unconvergedError is the error to allow for in the last estimates of an iteration that has not
// converged, so that no close verdict rests on them.
const unconvergedError = 1.0

// Analysis is a solved network, which can go on to give percentiles.
type Analysis struct {
	Solution *lqn.Solution
	plan     *plan
}

// Analyze finds the means of the network's steady state. It fails only when it is cancelled,
// when the network is too large, or when some users' requests take no time at all.
func Analyze(ctx context.Context, n *lqn.Network) (*Analysis, error) {
	p := newPlan(ctx, n, byPath)
	p.findLeastResponses()
	p.findTimes(longer)
	if err := p.setHorizon(); err != nil {
		return nil, err
	}
	p.findRates()
	unhindered := p.threadUse()
	p.guessAmple(unhindered)
	for total := 0; ; {
		leftOut, err := p.layOut()
		if err != nil {
			return nil, err
		}
		iterations, converged, err := p.iterate()
		if err != nil {
			return nil, err
		}
		total += iterations
		if leftOut && !p.confirmAmple(unhindered) {
			continue
		}
		method := lqn.MeanValue
		if len(p.stations) == 0 && !p.forks && !leftOut {
			method = lqn.ClosedForm
		}
		s := p.solution(method)
		s.Iterations = total
		s.Converged = converged
		for g := 0; g < len(s.Groups) && !converged; g++ {
			s.Groups[g].ResponseError = unconvergedError
		}
		return &Analysis{Solution: s, plan: p}, nil
	}
}

// setHorizon takes the horizon from the times of an empty system.
func (p *plan) setHorizon() error {
	longest := 0.0
	for i := range p.nodes {
		longest = max(longest, p.nodes[i].hold.mean)
	}
	population := 1.0
	for g, group := range p.net.Groups {
		if math.IsInf(p.offered(g), 1) {
			return fmt.Errorf("the requests of %s take no time, so its throughput has no limit; give it a think time or a demand", group.Name)
		}
		if !group.Open {
			population += float64(p.net.Tasks[p.nodes[p.roots[g]].task].Threads)
		}
	}
	p.horizon = endless * longest * math.Sqrt(population)
	return nil
}

// Package markov solves a small layered queueing network by its Markov chain.
package markov

import (
	"context"
	"errors"
	"math"

	"mama/analysis/internal/lqn"
	"mama/model/parallel"
)

// Options limit a chain.
type Options struct {
	// States is the most states that the chain may have.
	States int
	// Unordered serves each queue in random order, so that a state need only count those in it.
	Unordered bool
	// Backlog estimates the mean number of requests that nobody waits for.
	Backlog float64
	// Loss is the largest share of an entry's requests that may be turned away to keep the chain finite.
	Loss float64
}

// Solve returns nil when the network's chain is too large, or has no single
// steady state in which work goes on. It fails if it comes upon a deadlock.
// Some request of each group must take time.
func Solve(ctx context.Context, n *lqn.Network, opts Options) (*lqn.Solution, error) {
	if estimateStates(n, opts.Unordered) > float64(opts.States) {
		return nil, nil
	}
	p := newProgram(n)
	if !p.expressible() {
		return nil, nil
	}
	// A geometric backlog of the estimated mean passes this with probability Loss.
	backlog := 2 + int(math.Log(opts.Loss)/-math.Log1p(1/min(opts.Backlog, float64(opts.States))))
	for left := opts.States; backlog < left; backlog *= 2 {
		x := newExplorer(p, opts.Unordered, backlog)
		if complete, err := x.explore(ctx, left); !complete || err != nil {
			return nil, err
		}
		left -= len(x.states)
		steady, err := x.chain.Solve(ctx)
		if errors.As(err, new(*parallel.Panic)) {
			return nil, err
		}
		if err != nil {
			return nil, ctx.Err()
		}
		if s, loss := x.solution(steady.Probability); loss <= opts.Loss {
			return s, nil
		}
	}
	return nil, nil
}

// solution adds up the figures of the states. It also returns the largest share
// of an entry's requests that were turned away, and no solution if some users are stuck.
func (x *explorer) solution(probability []float64) (s *lqn.Solution, loss float64) {
	s = lqn.NewSolution(x.Network, lqn.MarkovChain)
	s.Converged = true
	total := 0.0
	var buffer state
	for i, p := range probability {
		if buffer = x.stateAt(i, buffer); !buffer.vanishing() {
			total += p
		}
	}
	for i, p := range probability {
		if buffer = x.stateAt(i, buffer); !buffer.vanishing() {
			x.addState(s, buffer, p/total)
		}
	}
	lost := make([]float64, len(x.Entries))
	for _, t := range x.tallies {
		rate := t.rate * probability[t.state] / total
		if t.entry < 0 {
			lost[^t.entry] += rate
		} else {
			s.Entries[t.entry].Throughput += rate
		}
	}
	for _, g := range x.Groups {
		if !g.Open && s.Entries[g.Entry].Throughput == 0 {
			return nil, 0
		}
	}
	for e, rate := range lost {
		if rate > 0 {
			loss = max(loss, rate/(rate+s.Entries[e].Throughput))
		}
	}
	s.FinishEntries(x.Network)
	for g, group := range x.Groups {
		e := s.Entries[group.Entry]
		s.Groups[g] = lqn.GroupResult{Throughput: e.Throughput, Response: e.Service}
		if group.Open {
			s.Groups[g] = lqn.GroupResult{Throughput: group.Arrivals, Response: x.response(s, group.Entry)}
		}
	}
	return s, loss
}

// response is the time until a request for an entry is answered, by whichever entry.
func (x *explorer) response(s *lqn.Solution, entry int) float64 {
	time := s.Entries[entry].Response
	for _, f := range x.Entries[entry].Forwards {
		time += f.Mean * x.response(s, f.Entry)
	}
	return time
}

func (x *explorer) addState(s *lqn.Solution, runs state, probability float64) {
	for _, r := range runs {
		weight := probability * float64(r.count)
		switch r.place.kind() {
		case running:
			index := r.place.index()
			s.Processors[index].Utilization += weight * min(float64(x.Processors[index].Cores)/float64(runs.count(r.place)), 1)
			x.addHolders(s, r.item, weight)
		case delayed, waiting, callers, forkHead:
			x.addHolders(s, r.item, weight)
		case queued:
			j := x.jobs[r.item]
			s.Entries[j.entry].Response += weight
			x.addHolders(s, j.caller, weight)
		}
	}
}

// addHolders counts the threads that a job and those who wait for it hold. A
// fork's head counts for its branches.
func (x *explorer) addHolders(s *lqn.Solution, id int32, weight float64) {
	for ; id > anybody && x.jobs[id].fork == 0; id = x.jobs[id].caller {
		j := x.jobs[id]
		if !j.pass {
			s.Entries[j.entry].Utilization += weight
		}
		if j.owes {
			s.Entries[j.entry].Response += weight
		}
	}
}

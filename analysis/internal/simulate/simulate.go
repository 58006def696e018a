// Package simulate solves a layered queueing network by discrete-event simulation.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"mama/analysis/internal/lqn"
)

// Options adjust a simulation. The zero value is ready to use.
type Options struct {
	Seed uint64
	// Precision is the half-width of the 95% interval, over the mean, that each
	// group's throughput must reach. 0 means 0.005.
	Precision float64
	// Budget caps the transitions of all replications together. 0 means 500 million.
	Budget int64
	// Progress, unless nil, is told the share of the work that seems done.
	Progress func(fraction float64)
}

const (
	defaultPrecision = 0.005
	defaultBudget    = 500e6

	// The number of replications is fixed so that the answer does not depend on the cores.
	replications = 32
	firstRound   = 1000 // transitions of each replication
	growth       = 1.5  // of the total length, from round to round
	measured     = 4    // rounds; what came before, a fifth of the whole, is warm-up
	chunk        = 8192 // transitions between looks at the context and the limits
)

// Solve runs independent replications in ever longer rounds, measuring the last
// four fifths of each, until every group's throughput is precise enough. When the
// budget ends first, the solution is not Converged. The same options give the same
// solution on any number of cores. It fails on a network that deadlocks.
func Solve(ctx context.Context, n *lqn.Network, opts Options) (*lqn.Solution, error) {
	if !slices.ContainsFunc(n.Groups, func(g lqn.Group) bool { return !g.Open || g.Arrivals > 0 }) {
		s := lqn.NewSolution(n, lqn.Simulation)
		s.Converged = true
		return s, ctx.Err()
	}
	x := experiment{n: n, precision: cmp.Or(opts.Precision, defaultPrecision)}
	for r := range x.machines {
		x.machines[r] = newMachine(n, opts.Seed, r)
	}
	limit := float64(cmp.Or(opts.Budget, defaultBudget)) / replications
	progress := 0.0
	for done, length := 0.0, firstLength(limit); ; done, length = length, length*growth {
		if err := x.runRound(ctx, int(length-done)); err != nil {
			return nil, err
		}
		if len(x.rounds) <= measured {
			continue
		}
		s, share := x.assess()
		if s.Converged || length*growth > limit+1 {
			return x.conclude(s)
		}
		if progress = max(progress, share, length/limit); opts.Progress != nil {
			opts.Progress(progress)
		}
	}
}

// firstLength is near firstRound, and such that some round ends at the limit.
func firstLength(limit float64) float64 {
	return limit / math.Pow(growth, max(measured, math.Floor(math.Log(limit/firstRound)/math.Log(growth))))
}

type experiment struct {
	n         *lqn.Network
	precision float64
	machines  [replications]*machine
	rounds    []*round
	previous  []lqn.GroupResult // as estimated a round ago
}

func (x *experiment) runRound(ctx context.Context, transitions int) error {
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	var tallies round
	var failures [replications]error
	for r, m := range x.machines {
		workers.Go(func() error {
			failures[r] = x.extend(ctx, m, transitions)
			tallies[r] = m.tally()
			return ctx.Err()
		})
	}
	err := workers.Wait()
	x.rounds = append(x.rounds[max(len(x.rounds)-measured, 0):], &tallies)
	return cmp.Or(err, cmp.Or(failures[:]...))
}

func (x *experiment) extend(ctx context.Context, m *machine, transitions int) error {
	for ; transitions > 0 && ctx.Err() == nil; transitions -= chunk {
		m.run(min(transitions, chunk))
		if m.jobs > maxJobs {
			return fmt.Errorf("more than %d requests are in progress at once, which is too many to simulate; use the analytic solver", maxJobs)
		}
		m.full = m.jobs >= maxQueue && m.congested()
	}
	var names []string
	for _, t := range m.deadlocked() {
		names = append(names, x.n.Tasks[t].Name)
	}
	if names != nil {
		return fmt.Errorf("deadlock: every thread of %s waits for a thread that is never freed; add threads, or call in one direction only",
			strings.Join(names, " and of "))
	}
	return nil
}

func (x *experiment) window() window { return window{x.rounds[0], x.rounds[measured]} }

// assess gives the solution so far, and the share of the needed length that has been run.
func (x *experiment) assess() (s *lqn.Solution, share float64) {
	w := x.window()
	s, share = w.solution(x.n), 1
	s.Converged = x.previous != nil
	previous := x.previous
	x.previous = slices.Clone(s.Groups)
	saturated := s.Bottleneck(x.n).Saturation > 0.999
	for g, group := range x.n.Groups {
		if group.Open && group.Arrivals == 0 {
			continue
		}
		result := &s.Groups[g]
		// Stopping at the first narrow interval favours those that are narrow by
		// luck. The last round's interval, scaled to this length, guards against that.
		if previous != nil {
			result.HalfWidth = max(result.HalfWidth, previous[g].HalfWidth/math.Sqrt(growth))
		}
		result.Overloaded = w.turnedAway(g) || saturated && w.growing(g)
		steady := result.Overloaded || !w.growing(g)
		if !group.Open {
			steady = steady && w.cycled(g, x.n.Tasks[x.n.Entries[group.Entry].Task].Threads)
		}
		wanted := x.precision * result.Throughput
		if !steady || wanted == 0 || result.HalfWidth > wanted {
			s.Converged = false
			share = min(share, math.Pow(ratio(wanted, result.HalfWidth), 2), 1/growth)
		}
	}
	return s, share
}

func (x *experiment) conclude(s *lqn.Solution) (*lqn.Solution, error) {
	if x.window().total(elapsed) == 0 {
		return nil, errors.New("no time passes: some users never wait for anything; give them a think time or a demand")
	}
	for g, group := range x.n.Groups {
		result := &s.Groups[g]
		switch task := &s.Tasks[x.n.Entries[group.Entry].Task]; {
		case !group.Open:
			task.HalfWidth, s.Entries[group.Entry].HalfWidth = result.HalfWidth, result.HalfWidth
		case result.Overloaded:
			result.Response = math.Inf(1)
		case !x.window().growing(g): // all that arrives is served
			result.Throughput, result.HalfWidth = group.Arrivals, 0
		}
	}
	return s, nil
}

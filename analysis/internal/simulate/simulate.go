// Package simulate solves a layered queueing network by discrete-event simulation.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mama/analysis/internal/lqn"
	"mama/model/parallel"
)

// Options adjust a simulation. The zero value is ready to use.
type Options struct {
	Seed uint64
	// Precision is the half-width of the 95% interval, over the mean, that each
	// group's throughput must reach. Its mean response time, which costs far more
	// to measure, must reach four times that. 0 means 0.005.
	Precision float64
	// Budget caps the transitions of all replications together. 0 means 500 million.
	Budget int64
	// Progress, unless nil, is told the share of the work that seems done.
	Progress func(fraction float64)
}

const (
	defaultPrecision = 0.005
	responseSlack    = 4 // the response time's precision over the throughput's
	defaultBudget    = 500e6

	// Every replication pays for its own warm-up, so there are few until that is
	// over. Their number never depends on the cores, and so the answer does not.
	minReplications = 4
	maxReplications = 32
	cheapRun        = 2e6 // transitions; a run below this gets more replications in any case

	firstRound  = 1000 // transitions of each replication
	growth      = 1.5  // of the total length, from round to round
	maxMeasured = 4    // rounds, which leave a fifth of the run as warm-up
	minMeasured = 2    // which leave four ninths
	keptRounds  = maxMeasured + 2
	chunk       = 8192 // transitions between looks at the context and the limits
)

// Solve lengthens a few independent replications until they have forgotten their
// start, and then adds to their number and length until every group's throughput
// and mean response time are precise enough. When the budget ends first, the
// solution is not Converged. The same options give the same solution on any number
// of cores. It fails on a network that deadlocks.
func Solve(ctx context.Context, n *lqn.Network, opts Options) (*lqn.Solution, error) {
	if !slices.ContainsFunc(n.Groups, func(g lqn.Group) bool { return !g.Open || g.Arrivals > 0 }) {
		s := lqn.NewSolution(n, lqn.Simulation)
		s.Converged = true
		return s, ctx.Err()
	}
	x := newExperiment(n, opts)
	for progress := 0.0; ; {
		if err := x.run(ctx); err != nil {
			return nil, err
		}
		e := x.estimate(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		spent := x.transitions()
		mayDouble := e.steady && len(x.replications) < maxReplications && 2*spent <= x.budget
		switch {
		case mayDouble && (!e.precise || spent < cheapRun):
			x.replications = append(x.replications, make([]replication, len(x.replications))...)
		case e.steady && e.precise, growth*spent > x.budget:
			return e.conclude()
		default:
			x.rounds++
		}
		progress = max(progress, e.progress, spent/x.budget)
		if opts.Progress != nil {
			opts.Progress(progress)
		}
	}
}

// experiment is a set of replications, all of about the same number of transitions.
type experiment struct {
	n                 *lqn.Network
	scales            timeScales
	seed              uint64
	precision, budget float64
	firstLength       float64
	rounds            int
	replications      []replication
}

type replication struct {
	machine *machine
	tallies []*tally // at the end of each round; nil for all but the last keptRounds
}

func newExperiment(n *lqn.Network, opts Options) *experiment {
	x := &experiment{
		n: n, scales: newTimeScales(n), seed: opts.Seed, rounds: keptRounds, replications: make([]replication, minReplications),
		precision: cmp.Or(opts.Precision, defaultPrecision), budget: float64(cmp.Or(opts.Budget, defaultBudget)),
	}
	x.firstLength = min(firstRound, x.budget/maxReplications/math.Pow(growth, keptRounds-1))
	return x
}

// length is the number of transitions that a replication makes in its first rounds.
func (x *experiment) length(rounds int) float64 {
	if rounds == 0 {
		return 0
	}
	return x.firstLength * math.Pow(growth, float64(rounds-1))
}

func (x *experiment) transitions() float64 { return float64(len(x.replications)) * x.length(x.rounds) }

// run brings every replication to the end of the present round.
func (x *experiment) run(ctx context.Context) error {
	err := parallel.Each(ctx, len(x.replications), func(_, r int) error { return x.catchUp(ctx, r) })
	return cmp.Or(ctx.Err(), err)
}

func (x *experiment) catchUp(ctx context.Context, index int) error {
	r := &x.replications[index]
	if r.machine == nil {
		r.machine = newMachine(x.n, x.scales, x.seed, index)
	}
	for done := len(r.tallies); done < x.rounds; done++ {
		// Rounds of one length would all cut a regular cycle at the same point, and
		// so share an error that no interval could show.
		const jitter = 0.1
		transitions := (x.length(done+1) - x.length(done)) * (1 - jitter*r.machine.random.uniform())
		if err := x.extend(ctx, r.machine, int(math.Ceil(transitions))); err != nil {
			return err
		}
		r.tallies = append(r.tallies, r.machine.tally())
		clear(r.tallies[:max(len(r.tallies)-keptRounds, 0)])
	}
	return nil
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

var errNoTime = errors.New("no time passes: some users never wait for anything; give them a think time or a demand")

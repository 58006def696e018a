package ctmc

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/anderson"
)

const (
	// tolerance bounds the residual, and the last cycle's change to any probability.
	// Rounding alone leaves up to 1e-12 in a chain of a million states.
	tolerance = 1e-11
	maxCycles = 1000
	// negligible is the least that a probability is allowed to be while
	// iterating, so that flows never underflow. Below significant, neither is checked.
	negligible  = 1e-250
	significant = 1e-200
	// coarsest is the size at which a level is solved by elimination.
	coarsest = 48
	// keep is the share of its old value that a state keeps in a sweep, without
	// which Gauss-Seidel can circle for ever on a chain that runs round a loop.
	keep = 0.05
	// mixedCycles is how many earlier cycles Anderson mixing draws on, and
	// longestJump the most by which it may change the logarithm of a probability.
	mixedCycles = 12
	longestJump = 5
	// Clusters are found anew while probabilities change by roughChange, or when that is overdue by this factor.
	roughChange = 0.1
	overdue     = 4
)

// level is a chain, and its clustering into the next smaller one.
type level struct {
	incoming *Chain
	leaving  []float64 // each state's total rate out
	x        []float64
	share    []float64 // of each state in its cluster
	cluster  []int32
	arc      []int32 // the coarser arc that each arc is part of; -1 inside a cluster
	coarser  *level
}

func newLevel(incoming *Chain) *level {
	n := incoming.size()
	return &level{incoming: incoming, leaving: make([]float64, n), x: make([]float64, n), share: make([]float64, n)}
}

// iterate solves an irreducible chain by multilevel aggregation, after Horton
// and Leutenegger. Gauss-Seidel sweeps settle the fast transitions. States that
// exchange much flow are merged into clusters, whose own chain is solved in the
// same way and settles the slow ones. A small residual on the states alone would
// hide an error as large as the ratio of the rates, so it is checked on every level.
func iterate(ctx context.Context, incoming *Chain) (Steady, error) {
	top := newLevel(incoming)
	top.sumLeaving()
	for i := range top.x {
		top.x[i] = 1 / float64(len(top.x))
	}
	mixer := anderson.New(len(top.x), mixedCycles)
	before := make([]float64, len(top.x))
	change := math.Inf(1)
	nextClustering := 0
	for cycle := range maxCycles {
		// Clusters follow the flows, which are known only roughly at first.
		if cycle >= nextClustering && (change > roughChange || cycle >= overdue*nextClustering) {
			top.coarser = nil
			nextClustering = cycle + 1 + cycle/2
			mixer.Reset()
		}
		copy(before, top.x)
		if err := top.cycle(ctx); err != nil {
			return Steady{}, err
		}
		normalize(top.x)
		if change = largestChange(before, top.x); change <= tolerance {
			if residual := top.residual(); residual <= tolerance {
				return Steady{Probability: top.x, Iterative: true, Residual: residual}, nil
			}
		}
		if change < 1 {
			extrapolate(mixer, before, top.x)
		} else {
			mixer.Reset()
		}
	}
	return Steady{}, fmt.Errorf("after %d cycles the residual is %.1e and the last change %.1e, against a limit of %.0e",
		maxCycles, top.residual(), change, tolerance)
}

// extrapolate improves on a cycle's result, and overwrites before. It works on
// logarithms, so probabilities stay positive and a tiny one counts as much as a large
// one. It only proposes starting points: the answer is always what a plain cycle gave.
func extrapolate(mixer *anderson.Mixer, before, after []float64) {
	step := before
	for i, x := range after {
		if x >= significant {
			step[i] = math.Log(x / before[i])
		} else {
			step[i] = 0
		}
	}
	jumps := mixer.Jump(step)
	if !(floats.Norm(jumps, math.Inf(1)) < longestJump) {
		mixer.Reset()
		return
	}
	for i, jump := range jumps {
		after[i] *= math.Exp(jump)
	}
	normalize(after)
}

func largestChange(before, after []float64) float64 {
	largest := 0.0
	for i, x := range after {
		if !(x < significant) {
			largest = max(largest, math.Abs(x-before[i])/min(x, before[i]))
		}
	}
	return largest
}

func (l *level) cycle(ctx context.Context) error {
	if len(l.x) <= coarsest {
		return eliminate(ctx, l.incoming, l.x)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for i := range l.x {
		l.relax(i)
	}
	if l.coarser == nil {
		l.coarsen()
	}
	l.restrict()
	if err := l.coarser.cycle(ctx); err != nil {
		return err
	}
	for i, c := range l.cluster {
		l.x[i] = max(l.share[i]*l.coarser.x[c], negligible)
	}
	for i := len(l.x) - 1; i >= 0; i-- {
		l.relax(i)
	}
	return nil
}

func (l *level) inflow(i int) float64 {
	from, rate := l.incoming.arcs(i)
	sum := 0.0
	for k, j := range from {
		sum += l.x[j] * rate[k]
	}
	return sum
}

// relax balances one state against its neighbours. What it keeps is capped, so
// that a guess many orders of magnitude too high is dropped at once.
func (l *level) relax(i int) {
	balanced := l.inflow(i) / l.leaving[i]
	l.x[i] = max((1-keep)*balanced+keep*min(l.x[i], 2*balanced), negligible)
}

func (l *level) sumLeaving() {
	clear(l.leaving)
	for k, from := range l.incoming.other {
		l.leaving[from] += l.incoming.rate[k]
	}
}

// restrict gives the clusters their probabilities, and the rates between them:
// Q(I,J) is the sum of x(i)/x(I) q(i,j) over i in I and j in J.
func (l *level) restrict() {
	c := l.coarser
	clear(c.x)
	for i, x := range l.x {
		c.x[l.cluster[i]] += x
	}
	for i, x := range l.x {
		l.share[i] = x / c.x[l.cluster[i]]
	}
	clear(c.incoming.rate)
	for k, arc := range l.arc {
		if arc >= 0 {
			c.incoming.rate[arc] += l.share[l.incoming.other[k]] * l.incoming.rate[k]
		}
	}
	c.sumLeaving()
}

// residual is the largest |inflow / outflow - 1| on this level and those below.
func (l *level) residual() float64 {
	if len(l.x) == 1 {
		return 0
	}
	largest := 0.0
	for i, x := range l.x {
		if outflow := x * l.leaving[i]; !(min(x, outflow) < significant) {
			largest = max(largest, math.Abs(l.inflow(i)/outflow-1))
		}
	}
	if l.coarser == nil {
		return largest
	}
	l.restrict()
	return max(largest, l.coarser.residual())
}

// Package ctmc finds the steady state of a continuous-time Markov chain. No
// method here forms the generator's diagonal or takes one rate from another, so
// a probability of 1e-30 has as many right digits as one of 0.5.
package ctmc

import (
	"context"
	"fmt"

	"mama/model/parallel"
)

// Chain is a sparse chain, built one state at a time with [Chain.Add] and
// [Chain.EndState].
type Chain struct {
	ends  []int32 // state i's arcs end before ends[i]
	other []int32 // the state at each arc's far end
	rate  []float64
}

// Add gives the state being built a transition, at a positive rate, to another.
func (c *Chain) Add(to int, rate float64) {
	c.other = append(c.other, int32(to))
	c.rate = append(c.rate, rate)
}

// EndState finishes a state, so that Add goes on to the next.
func (c *Chain) EndState() { c.ends = append(c.ends, int32(len(c.other))) }

// Transitions counts the calls of Add.
func (c *Chain) Transitions() int { return len(c.other) }

func (c *Chain) size() int { return len(c.ends) }

func (c *Chain) span(i int) (from, to int32) {
	if i > 0 {
		from = c.ends[i-1]
	}
	return from, c.ends[i]
}

func (c *Chain) arcs(i int) (other []int32, rate []float64) {
	from, to := c.span(i)
	return c.other[from:to], c.rate[from:to]
}

// reversed lists each state's incoming arcs.
func (c *Chain) reversed() *Chain {
	r := &Chain{make([]int32, c.size()), make([]int32, len(c.other)), make([]float64, len(c.other))}
	for _, j := range c.other {
		r.ends[j]++
	}
	var start int32
	for j, count := range r.ends {
		r.ends[j] = start
		start += count
	}
	for i := range c.size() {
		other, rate := c.arcs(i)
		for k, j := range other {
			r.other[r.ends[j]] = int32(i)
			r.rate[r.ends[j]] = rate[k]
			r.ends[j]++
		}
	}
	return r
}

// flood marks every unmarked state that arcs lead to from start.
func (c *Chain) flood(start int, marked []bool) {
	marked[start] = true
	for stack := []int32{int32(start)}; len(stack) > 0; {
		other, _ := c.arcs(int(stack[len(stack)-1]))
		stack = stack[:len(stack)-1]
		for _, j := range other {
			if !marked[j] {
				marked[j] = true
				stack = append(stack, j)
			}
		}
	}
}

// lastRoot floods a reversed chain from each unmarked state in turn. The last
// to start a flood leads only to states that lead back, so it is in a closed
// class. The result is -1 when every state was marked already.
func (c *Chain) lastRoot(marked []bool) int {
	root := -1
	for i := range marked {
		if !marked[i] {
			root = i
			c.flood(i, marked)
		}
	}
	return root
}

// within keeps the marked states, and returns their old numbers.
func (c *Chain) within(keep []bool) (*Chain, []int) {
	var old []int
	renumbered := make([]int, len(keep))
	for i, kept := range keep {
		if kept {
			renumbered[i] = len(old)
			old = append(old, i)
		}
	}
	if len(old) == len(keep) {
		return c, old
	}
	sub := new(Chain)
	for _, i := range old {
		other, rate := c.arcs(i)
		for k, j := range other {
			if keep[j] {
				sub.Add(renumbered[j], rate[k])
			}
		}
		sub.EndState()
	}
	return sub, old
}

// ClassesError reports a chain with no single steady state: neither of the two
// states can ever follow the other, and each lies in a closed class.
type ClassesError struct{ First, Second int }

func (e *ClassesError) Error() string {
	return fmt.Sprintf("states %d and %d lie in different closed classes", e.First, e.Second)
}

// Steady is a chain's long-run distribution.
type Steady struct {
	Probability []float64
	// Iterative is false for the direct method, which has no residual.
	Iterative bool
	// Residual is the largest relative gap between the flows into and out of
	// a state, or of a cluster of states.
	Residual float64
}

const (
	// directLimit is where the cubic cost of elimination overtakes iteration.
	directLimit = 400
	// rescueLimit is the most states for which elimination takes over from an
	// iteration that has not settled: 128 MB, and some seconds.
	rescueLimit = 4096
)

// Solve finds the steady state. States outside the closed class get 0.
// It returns as soon as the context ends. The chain must not be changed after that.
func (c *Chain) Solve(ctx context.Context) (Steady, error) {
	if c.size() <= rescueLimit {
		return c.solve(ctx)
	}
	// One pass over a large chain can take a second. It is left to end by itself.
	var steady Steady
	done := parallel.Go(func() (err error) {
		steady, err = c.solve(ctx)
		return err
	})
	select {
	case err := <-done:
		return steady, err
	case <-ctx.Done():
		return Steady{}, ctx.Err()
	}
}

func (c *Chain) solve(ctx context.Context) (Steady, error) {
	incoming := c.reversed()
	root := incoming.lastRoot(make([]bool, c.size()))
	leadsToRoot := make([]bool, c.size())
	incoming.flood(root, leadsToRoot)
	if second := incoming.lastRoot(leadsToRoot); second >= 0 {
		return Steady{}, &ClassesError{min(root, second), max(root, second)}
	}
	closed := make([]bool, c.size())
	c.flood(root, closed)
	incoming, old := incoming.within(closed)

	steady, err := solveIrreducible(ctx, incoming)
	if err != nil {
		return Steady{}, err
	}
	all := make([]float64, c.size())
	for i, p := range steady.Probability {
		all[old[i]] = p
	}
	steady.Probability = all
	return steady, nil
}

func solveIrreducible(ctx context.Context, incoming *Chain) (Steady, error) {
	if incoming.size() > directLimit {
		steady, err := iterate(ctx, incoming)
		if err == nil || incoming.size() > rescueLimit {
			return steady, err
		}
	}
	x := make([]float64, incoming.size())
	return Steady{Probability: x}, eliminate(ctx, incoming, x)
}

package strata

import (
	"cmp"
	"container/heap"
	"math/rand/v2"
	"slices"
	"sort"
)

// Likeliest goes through states one by one, the most probable first while no part
// is more often down than up. It splits the states that are left into cells, so it
// knows their probability without subtracting, and can draw from them.
type Likeliest struct {
	// plan has the parts most often down first.
	plan    *Plan
	started bool
	cells   cells
	// allUp[i] is the probability that the parts from i on are up, and someDown that they are not.
	allUp, someDown []float64
	rest            float64
}

// cell is the states in which, of the parts before first, just these are down, and
// some later part is.
type cell struct {
	down  []int
	first int
	// prefix is the probability of the former, and best the probability of the cell's likeliest state.
	prefix, best float64
}

// NewLikeliest takes each part's probability of being down.
func NewLikeliest(failure []float64) *Likeliest {
	order := make([]int, len(failure))
	for part := range order {
		order[part] = part
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(failure[b], failure[a]) })
	plan := newPlan(failure, order, 1)
	n := len(plan.parts)
	l := &Likeliest{plan: plan, allUp: make([]float64, n+1), someDown: make([]float64, n+1), rest: 1}
	l.allUp[n] = 1
	for i, q := range slices.Backward(plan.failure) {
		l.allUp[i] = (1 - q) * l.allUp[i+1]
		l.someDown[i] = q + (1-q)*l.someDown[i+1]
	}
	return l
}

// Uncertain counts the parts that can be either up or down.
func (l *Likeliest) Uncertain() int { return l.plan.Uncertain() }

// Done reports whether no state is left.
func (l *Likeliest) Done() bool { return l.started && len(l.cells) == 0 }

// Next gives the parts that are down in the next state, and its probability.
func (l *Likeliest) Next() (down []int, probability float64) {
	l.rest = -1
	if !l.started {
		l.started = true
		l.offer(l.plan.Certain, 0, 1)
		return l.plan.Certain, l.allUp[0]
	}
	c := l.cells[0]
	heap.Pop(&l.cells)
	q := l.plan.failure[c.first]
	down = append(slices.Clip(c.down), l.plan.parts[c.first])
	l.offer(down, c.first+1, c.prefix*q)
	l.offer(c.down, c.first+1, c.prefix*(1-q))
	return down, c.best
}

func (l *Likeliest) offer(down []int, first int, prefix float64) {
	if first < len(l.plan.parts) {
		l.cells = append(l.cells, cell{down, first, prefix, prefix * l.plan.failure[first] * l.allUp[first+1]})
		heap.Fix(&l.cells, len(l.cells)-1)
	}
}

// Rest is the probability of the states that Next has not given.
func (l *Likeliest) Rest() float64 {
	if l.rest < 0 {
		l.rest = 0
		for _, c := range l.cells {
			l.rest += c.prefix * l.someDown[c.first]
		}
	}
	return l.rest
}

// Draw picks so many of those states, each by its probability. Next must have been called.
func (l *Likeliest) Draw(random *rand.Rand, count int) [][]int {
	sums := make([]float64, len(l.cells))
	total := 0.0
	for i, c := range l.cells {
		total += c.prefix * l.someDown[c.first]
		sums[i] = total
	}
	states := make([][]int, count)
	for i := range states {
		c := l.cells[sort.SearchFloat64s(sums, total*random.Float64())]
		states[i] = l.plan.draw(random, slices.Clip(c.down), c.first)
	}
	return states
}

// cells is a heap, with the likeliest state on top.
type cells []cell

func (h cells) Len() int           { return len(h) }
func (h cells) Less(i, j int) bool { return h[i].best > h[j].best }
func (h cells) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *cells) Push(x any)        { *h = append(*h, x.(cell)) }

func (h *cells) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

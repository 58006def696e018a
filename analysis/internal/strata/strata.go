// Package strata divides the states of independent parts by how many are down.
// The states with few failures are walked through, and the others are drawn at
// random, so no sample is spent on the state in which all is well, however rare
// failures are.
package strata

import (
	"math"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Plan is safe for concurrent use.
type Plan struct {
	// Certain lists the parts that are always down, which no state mentions.
	Certain []int
	// Depth is the most failures in a walked state, and Walked counts those states.
	Depth, Walked int
	// Tail is the probability of the states that are not walked.
	Tail float64

	size    int
	parts   []int
	failure []float64
	// logUp[i] is the log probability that the first i parts are up.
	logUp []float64
	// atLeast[k][i] is the log probability that the first i parts are up, and k or
	// more of the others are down.
	atLeast [][]float64
}

// New plans to walk as deep as it can within most states.
func New(failure []float64, most int) *Plan {
	order := make([]int, len(failure))
	for part := range order {
		order[part] = part
	}
	return newPlan(failure, order, most)
}

func newPlan(failure []float64, order []int, most int) *Plan {
	p := &Plan{Walked: 1, size: len(failure), logUp: []float64{0}}
	for _, part := range order {
		switch q := failure[part]; {
		case q == 1:
			p.Certain = append(p.Certain, part)
		case q > 0:
			p.parts = append(p.parts, part)
			p.failure = append(p.failure, q)
			p.logUp = append(p.logUp, p.logUp[len(p.logUp)-1]+math.Log1p(-q))
		}
	}
	n := len(p.parts)
	for layer := n; p.Depth < n && p.Walked+layer <= most; layer = layer * (n - p.Depth) / (p.Depth + 1) {
		p.Depth++
		p.Walked += layer
	}
	p.tabulate()
	return p
}

// Uncertain counts the parts that can be either up or down.
func (p *Plan) Uncertain() int { return len(p.parts) }

// tabulate uses T(k, i) = q(i) T(k-1, i+1) + (1-q(i)) T(k, i+1) for the
// probability that k or more parts from i on are down. It never subtracts.
func (p *Plan) tabulate() {
	n := len(p.parts)
	tail := make([]float64, n+1)
	for i := range tail {
		tail[i] = 1
	}
	p.atLeast = [][]float64{p.logUp}
	for range p.Depth + 1 {
		fewer := tail
		tail = make([]float64, n+1)
		logs := make([]float64, n+1)
		logs[n] = math.Inf(-1)
		for i := n - 1; i >= 0; i-- {
			tail[i] = p.failure[i]*fewer[i+1] + (1-p.failure[i])*tail[i+1]
			logs[i] = p.logUp[i] + math.Log(tail[i])
		}
		p.atLeast = append(p.atLeast, logs)
	}
	p.Tail = tail[0]
}

// walk yields the parts that are down in each state of up to Depth failures, and
// its probability. The slice is reused.
func (p *Plan) walk(yield func([]int, float64) bool) {
	n := len(p.parts)
	restUp := make([]float64, n+1)
	restUp[n] = 1
	for i := n - 1; i >= 0; i-- {
		restUp[i] = restUp[i+1] * (1 - p.failure[i])
	}
	var walk func(from int, down []int, before float64) bool
	walk = func(from int, down []int, before float64) bool {
		if !yield(down, before*restUp[from]) {
			return false
		}
		for i := from; i < n && len(down) < p.Depth; i++ {
			if !walk(i+1, append(down, p.parts[i]), before*p.failure[i]) {
				return false
			}
			before *= 1 - p.failure[i]
		}
		return true
	}
	walk(0, make([]int, 0, p.Depth), 1)
}

// Cost is about how many operations it takes to draw 64 states.
func (p *Plan) Cost() int {
	const perFailure = 32
	return 64 * perFailure * (p.Depth + 2 + int(floats.Sum(p.failure)))
}

// draw appends the parts that are down in a random state with more than Depth
// failures among the parts from one on. It inverts the distribution of the next failure's place, so it takes
// O(log n) for each failure.
func (p *Plan) draw(random *rand.Rand, down []int, from int) []int {
	for needed := p.Depth + 1; ; needed = max(needed-1, 0) {
		logs := p.atLeast[needed][from:]
		threshold := logs[0] - random.ExpFloat64()
		from += sort.Search(len(logs), func(i int) bool { return logs[i] < threshold })
		if from > len(p.parts) {
			return down
		}
		down = append(down, p.parts[from-1])
	}
}

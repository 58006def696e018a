package bdd

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Measure gives the probability of any function in a table, including those
// made later, when the variables are down independently.
type Measure struct {
	table   *Table
	failure []float64
	// chance is indexed by Ref. A function and its negation are summed apart, and
	// never subtracted from 1, so a probability of 1e-15 keeps its digits.
	chance []float64
	// surprise is 1 - log(probability of the likeliest path), or 0 until it is needed.
	surprise         []float32
	upCost, downCost []float32
	// place is scratch for [Measure.nodesOf].
	place []int32
}

// Measure takes the probability that each level's variable is down.
func (t *Table) Measure(failure []float64) *Measure {
	return &Measure{table: t, failure: failure, chance: []float64{True: 1, False: 0}}
}

// Of returns the probability that a function is true, by Shannon's expansion
// P(f) = (1-q) P(f | up) + q P(f | down). It visits each node once.
func (m *Measure) Of(f Ref) float64 {
	if known := len(m.chance); int(f) >= known {
		m.chance = slices.Grow(m.chance, 2*cap(m.table.nodes)-known)
		for _, n := range m.table.nodes[known/2:] {
			q := m.failure[n.level]
			m.chance = append(m.chance,
				(1-q)*m.chance[n.up]+q*m.chance[n.down],
				(1-q)*m.chance[n.up.Not()]+q*m.chance[n.down.Not()])
		}
	}
	return m.chance[f]
}

// Term is a function with a coefficient.
type Term struct {
	Function Ref
	Weight   float64
}

// Gradient returns, for every level, the derivative of the sum of weight x
// P(function) with respect to that variable's failure probability. The sum is
// linear in each, so this is also its value with the variable down, less that
// with it up. One pass from the top carries the weights to every node (Dutuit
// and Rauzy, Reliability Engineering and System Safety 72, 2001).
func (m *Measure) Gradient(terms []Term) []float64 {
	nodes := m.table.nodes
	m.Of(Ref(2*len(nodes) - 1))
	reach := make([]float64, len(nodes))
	carry := func(f Ref, weight float64) { reach[f>>1] += weight * (1 - 2*float64(f&1)) }
	for _, term := range terms {
		carry(term.Function, term.Weight)
	}
	gradient := make([]float64, len(m.failure))
	for i := len(nodes) - 1; i > 0; i-- {
		if reach[i] == 0 {
			continue
		}
		n := nodes[i]
		gradient[n.level] += reach[i] * m.difference(n.down, n.up)
		carry(n.up, reach[i]*(1-m.failure[n.level]))
		carry(n.down, reach[i]*m.failure[n.level])
	}
	return gradient
}

// Likeliest returns the levels that are down on the most probable path that
// makes f true, if there is one with any probability.
func (m *Measure) Likeliest(f Ref) (levels []int, found bool) {
	if m.surprise == nil {
		m.surprise = []float32{True: 1, False: float32(math.Inf(1))}
		for _, q := range m.failure {
			m.upCost = append(m.upCost, float32(-math.Log1p(-q)))
			m.downCost = append(m.downCost, float32(-math.Log(q)))
		}
	}
	m.surprise = slices.Grow(m.surprise, 2*cap(m.table.nodes)-len(m.surprise))[:2*len(m.table.nodes)]
	if m.leastSurprise(f) == m.surprise[False] {
		return nil, false
	}
	for f > False {
		level, up, down := m.table.branches(f)
		f = up
		if m.downCost[level]+m.surprise[down] < m.upCost[level]+m.surprise[up] {
			f = down
			levels = append(levels, level)
		}
	}
	return levels, true
}

func (m *Measure) leastSurprise(f Ref) float32 {
	if m.surprise[f] == 0 {
		level, up, down := m.table.branches(f)
		m.surprise[f] = min(m.upCost[level]+m.leastSurprise(up), m.downCost[level]+m.leastSurprise(down))
	}
	return m.surprise[f]
}

// Draw returns the levels that are down in a random state, given that f is true.
// The probability of f must not be 0.
func (m *Measure) Draw(f Ref, random *rand.Rand) (levels []int) {
	m.Of(f)
	for level, q := range m.failure {
		top, up, down := m.table.branches(f)
		if top == level {
			q *= m.chance[down] / m.chance[f]
		} else {
			up = f
			down = f
		}
		f = up
		if random.Float64() < q || m.chance[up] == 0 {
			f = down
			levels = append(levels, level)
		}
	}
	return levels
}

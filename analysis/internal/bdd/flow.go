package bdd

import (
	"math"
	"slices"
)

// nodesOf lists the nodes of one function, children first, from the terminal on. It
// leaves each one's place in that list in m.place.
func (m *Measure) nodesOf(f Ref) []Ref {
	m.place = slices.Grow(m.place, len(m.table.nodes)-len(m.place))[:len(m.table.nodes)]
	list := []Ref{True}
	var visit func(f Ref)
	visit = func(f Ref) {
		if at := int(m.place[f>>1]); at < len(list) && list[at] == f&^1 {
			return
		}
		visit(m.table.nodes[f>>1].up)
		visit(m.table.nodes[f>>1].down)
		m.place[f>>1] = int32(len(list))
		list = append(list, f&^1)
	}
	visit(f)
	return list
}

// Crossings returns the sum over levels of rate x P(f depends on that variable),
// given the others. With each variable's rate of failing, that is how often f turns
// false, whether or not it is monotone.
func (m *Measure) Crossings(f Ref, rate []float64) (sum float64, err error) {
	list := m.nodesOf(f)
	reach := make([]float64, len(list))
	reach[len(list)-1] = 1
	for i := len(list) - 1; i > 0; i-- {
		level, up, down := m.table.branches(list[i])
		// P(up xor down) = P(up) - P(down) + 2 P(down and not up), and the last is seldom anything.
		differs := m.difference(up, down) + 2*m.Of(m.table.And(down, up.Not()))
		sum += rate[level] * reach[i] * differs
		reach[m.place[up>>1]] += reach[i] * (1 - m.failure[level])
		reach[m.place[down>>1]] += reach[i] * m.failure[level]
	}
	return sum, m.table.err
}

// difference is P(f) - P(g), from their negations where those are smaller, and lose fewer digits.
func (m *Measure) difference(f, g Ref) float64 {
	if m.Of(f)+m.Of(g) > 1 {
		return m.Of(g.Not()) - m.Of(f.Not())
	}
	return m.Of(f) - m.Of(g)
}

// Shares divides P(f) among the variables, for an f that is false with nothing down.
// Each gets its Aumann-Shapley value: the integral of q dP/dq as every failure
// probability grows from 0 to its own. So the k failures that together make f true get
// a k-th each. The integral is by Gauss's two-point rule, which is exact up to k = 4.
func (m *Measure) Shares(f Ref, visit func(level int, share float64)) {
	list := m.nodesOf(f)
	// Up edges are never negated, so each node is true with nothing down. Its chance of being false is small.
	falsity := make([]float64, len(list))
	reach := make([]float64, len(list))
	shares := make([]float64, len(list))
	falsityOf := func(g Ref) float64 { return float64(g&1) + (1-2*float64(g&1))*falsity[m.place[g>>1]] }
	for _, scale := range [...]float64{0.5 - 0.5/math.Sqrt(3), 0.5 + 0.5/math.Sqrt(3)} {
		for i := 1; i < len(list); i++ {
			level, up, down := m.table.branches(list[i])
			q := scale * m.failure[level]
			falsity[i] = (1-q)*falsityOf(up) + q*falsityOf(down)
		}
		clear(reach)
		reach[len(list)-1] = 1
		for i := len(list) - 1; i > 0; i-- {
			level, up, down := m.table.branches(list[i])
			q := scale * m.failure[level]
			shares[i] += reach[i] * (falsityOf(down) - falsityOf(up)) * m.failure[level] / 2
			reach[m.place[up>>1]] += reach[i] * (1 - q)
			reach[m.place[down>>1]] += reach[i] * q * (1 - 2*float64(down&1))
		}
	}
	for i, node := range list[1:] {
		visit(int(m.table.nodes[node>>1].level), shares[i+1])
	}
}

// HoldsWithNothingDown evaluates a function in the state in which all is well.
// Up edges are never negated, so that is its sign.
func (f Ref) HoldsWithNothingDown() bool { return f&1 == 0 }

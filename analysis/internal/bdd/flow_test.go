package bdd

import (
	"math"
	"testing"
)

func TestSharesAndCrossings(t *testing.T) {
	table := New(t.Context(), Budget{Steps: 1000, Nodes: 1000})
	a := table.Var(0)
	b := table.Var(1)
	c := table.Var(2)
	m := table.Measure([]float64{0.1, 0.2, 0.3})

	// a alone, or b and c together: 0.1 + 0.06 - 0.006, each term shared equally among its parts.
	shares := make([]float64, 3)
	m.Shares(table.And(a, table.And(b.Not(), c.Not()).Not()).Not(), func(level int, share float64) { shares[level] += share })
	for level, want := range []float64{0.1 - 0.002, 0.03 - 0.002, 0.03 - 0.002} {
		if math.Abs(shares[level]-want) > 1e-15 {
			t.Errorf("level %d has the share %v, want %v", level, shares[level], want)
		}
	}

	// Every change of a or b turns "a equals b" over, half of them for the worse.
	equal := table.And(table.And(a, b.Not()).Not(), table.And(a.Not(), b).Not())
	if got, err := m.Crossings(equal, []float64{2, 3, 5}); err != nil || math.Abs(got-5) > 1e-14 {
		t.Errorf("%v crossings (%v), want 5", got, err)
	}
}

package bdd

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

var ample = Budget{Steps: 1 << 20, Nodes: 1 << 20}

// randomFunctions maps truth tables over six variables to their diagrams. Bit s
// of a truth table is its value in the state whose set bits are the levels down.
func randomFunctions(t *testing.T, table *Table) map[uint64]Ref {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	truths := []uint64{0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF}
	functions := map[uint64]Ref{}
	for level, truth := range truths {
		functions[truth] = table.Var(level)
	}
	for range 5000 {
		a := truths[random.IntN(len(truths))]
		b := truths[random.IntN(len(truths))]
		truth := a | ^b
		f := table.And(functions[a].Not(), functions[b]).Not()
		if random.IntN(2) == 0 {
			truth, f = ^truth, f.Not()
		}
		if known, found := functions[truth]; !found {
			functions[truth] = f
			truths = append(truths, truth)
		} else if known != f {
			t.Fatalf("the function %x has two diagrams", truth)
		}
	}
	return functions
}

func TestProbabilityIsTheSumOverStates(t *testing.T) {
	table := New(t.Context(), ample)
	failure := []float64{0.1, 0.5, 1e-9, 0.9, 0, 0.3}
	measure := table.Measure(failure)
	for truth, f := range randomFunctions(t, table) {
		var want float64
		for state := range 64 {
			p := float64(truth >> state & 1)
			for level, q := range failure {
				p *= [2]float64{1 - q, q}[state>>level&1]
			}
			want += p
		}
		if got := measure.Of(f); math.Abs(got-want) > 1e-14*want {
			t.Fatalf("P(%x) = %v, want %v", truth, got, want)
		}
	}
}

func TestDrawIsConditional(t *testing.T) {
	const draws = 20000
	table := New(t.Context(), ample)
	random := rand.New(rand.NewPCG(1, 1))
	someDown := table.And(table.Var(0), table.Var(2)).Not()
	measure := table.Measure([]float64{1e-9, 0.25, 3e-9})
	var seen [3]float64
	for range draws {
		for _, level := range measure.Draw(someDown, random) {
			seen[level]++
		}
	}
	for level, want := range []float64{0.25, 0.25, 0.75} {
		if got := seen[level] / draws; math.Abs(got-want) > 0.01 {
			t.Errorf("level %d is down in %v of the draws, want %v", level, got, want)
		}
	}
}

func TestTableStops(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		table *Table
		want  error
	}{
		{New(t.Context(), Budget{Steps: 1000, Nodes: 1 << 30}), ErrBudget},
		{New(t.Context(), Budget{Steps: 1 << 30, Nodes: 1000}), ErrBudget},
		{New(cancelled, ample), context.Canceled},
	} {
		f := True
		for level := range 40 { // pairs that lie far apart need 2^40 nodes
			f = c.table.And(f, c.table.And(c.table.Var(level), c.table.Var(40+level)).Not())
		}
		if !errors.Is(c.table.Err(), c.want) || len(c.table.nodes) > 2*stepsPerCheck {
			t.Errorf("the error is %v at %d nodes, want %v", c.table.Err(), len(c.table.nodes), c.want)
		}
	}
}

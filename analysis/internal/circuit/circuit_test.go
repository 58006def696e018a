package circuit

import (
	"math/rand/v2"
	"testing"
)

// Six variables have 64 states, so a word is a whole truth table.
func TestGatesKeepTheirTruthTables(t *testing.T) {
	falseIn := []uint64{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000}
	c := New(len(falseIn))
	wires := []Wire{True}
	tables := []uint64{^uint64(0)}
	for v, states := range falseIn {
		wires = append(wires, c.Var(v))
		tables = append(tables, ^states)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		a := random.IntN(len(wires))
		b := random.IntN(len(wires))
		wires = append(wires, c.And(wires[a], wires[b].Not()), c.Or(wires[a], wires[b]))
		tables = append(tables, tables[a]&^tables[b], tables[a]|tables[b])
	}
	values := c.Evaluate(falseIn, nil)
	for i, w := range wires {
		if values.Of(w) != tables[i] {
			t.Fatalf("wire %d is %x, want %x", i, values.Of(w), tables[i])
		}
	}
}

func TestEqualGatesAreOne(t *testing.T) {
	c := New(2)
	x, y := c.Var(0), c.Var(1)
	if c.And(x, y, True) != c.And(y, x, y) || c.And(x, x.Not()) != False || c.Or(x.Not(), y.Not()) != c.And(x, y).Not() {
		t.Error("equal functions have different wires")
	}
}

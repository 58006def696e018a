// Package circuit holds Boolean circuits of n-ary AND gates and negated wires,
// in which equal gates are one gate.
package circuit

import "slices"

// Wire is a gate's index, doubled, plus one when its output is negated.
type Wire uint32

// The constant wires.
const (
	True Wire = iota
	False
)

// Not returns the negation.
func (w Wire) Not() Wire { return w ^ 1 }

// Negated reports whether the wire negates its gate.
func (w Wire) Negated() bool { return w&1 == 1 }

// Gate returns the index of the wire's gate.
func (w Wire) Gate() int { return int(w >> 1) }

// Circuit starts with gate 0, which is true, and then one gate for each
// variable. Every later gate comes after its inputs.
type Circuit struct {
	variables int
	// Gate g has the inputs wires[start[g]:start[g+1]].
	start  []uint32
	wires  []Wire
	byHash map[uint64]Wire
}

// New returns a circuit of so many variables.
func New(variables int) *Circuit {
	return &Circuit{variables: variables, start: make([]uint32, variables+2), byHash: map[uint64]Wire{}}
}

// Var returns the wire of a variable.
func (c *Circuit) Var(v int) Wire { return Wire(v+1) << 1 }

// Variable says which variable a gate is, if it is one.
func (c *Circuit) Variable(gate int) (v int, ok bool) {
	return gate - 1, gate >= 1 && gate <= c.variables
}

// Gates counts the gates.
func (c *Circuit) Gates() int { return len(c.start) - 1 }

// Size counts the inputs of all gates.
func (c *Circuit) Size() int { return len(c.wires) }

// Inputs returns what a gate conjoins. The caller must not change it.
func (c *Circuit) Inputs(gate int) []Wire { return c.wires[c.start[gate]:c.start[gate+1]] }

// And returns the conjunction.
func (c *Circuit) And(inputs ...Wire) Wire { return c.gate(inputs, 0) }

// Or returns the disjunction.
func (c *Circuit) Or(inputs ...Wire) Wire { return c.gate(inputs, 1).Not() }

// gate conjoins the inputs, negating each when sign is 1.
func (c *Circuit) gate(inputs []Wire, sign Wire) Wire {
	from := len(c.wires)
	for _, w := range inputs {
		if w^sign != True {
			c.wires = append(c.wires, w^sign)
		}
	}
	slices.Sort(c.wires[from:])
	inputs = slices.Compact(c.wires[from:])
	c.wires = c.wires[:from]

	var hash uint64
	previous := True
	for _, w := range inputs {
		if w == previous.Not() {
			return False
		}
		hash = (hash>>29 ^ hash + uint64(w)) * 0x9E3779B97F4A7C15
		previous = w
	}
	if len(inputs) <= 1 {
		return previous
	}
	for ; c.byHash[hash] != True; hash++ {
		if w := c.byHash[hash]; slices.Equal(c.Inputs(w.Gate()), inputs) {
			return w
		}
	}
	w := Wire(c.Gates()) << 1
	c.wires = c.wires[:from+len(inputs)]
	c.start = append(c.start, uint32(len(c.wires)))
	c.byHash[hash] = w
	return w
}

// Uses counts, for each gate, the roots and the gates below them that read it.
func (c *Circuit) Uses(roots []Wire) []int32 {
	uses := make([]int32, c.Gates())
	for _, w := range roots {
		uses[w.Gate()]++
	}
	for g := len(uses) - 1; g > c.variables; g-- {
		if uses[g] > 0 {
			for _, w := range c.Inputs(g) {
				uses[w.Gate()]++
			}
		}
	}
	return uses
}

// Values holds each gate's output in 64 states, one to a bit.
type Values []uint64

// Of returns the states in which a wire is true.
func (v Values) Of(w Wire) uint64 { return v[w>>1] ^ -uint64(w&1) }

// Evaluate works out every gate, given the states in which each variable is
// false. It reuses the memory of earlier values, which may be nil.
func (c *Circuit) Evaluate(falseIn []uint64, values Values) Values {
	values = slices.Grow(values[:0], c.Gates())[:c.Gates()]
	values[0] = ^uint64(0)
	for v, states := range falseIn {
		values[v+1] = ^states
	}
	for g := c.variables + 1; g < len(values); g++ {
		all := ^uint64(0)
		for _, w := range c.Inputs(g) {
			all &= values.Of(w)
		}
		values[g] = all
	}
	return values
}

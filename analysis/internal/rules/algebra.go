package rules

import (
	"slices"

	"mama/analysis/internal/system"
)

// Algebra is a kind of truth value, and a state or a set of states. And and Or must not
// keep their arguments; with none, they give true and false.
type Algebra[B comparable] interface {
	Not(B) B
	And([]B) B
	Or([]B) B
	// Down says that a part is itself down, whatever its zones and its processor are.
	Down(part int) B
	// Reaches says that some minpath from component c to task t counts, given that t
	// acts. That is a least fixed point, which each algebra finds in its own way.
	Reaches(c, t int, of Mishap) B
}

// Mishap is what a watch has to notice.
type Mishap int

// The mishaps. Every watch notices a crash.
const (
	Crash Mishap = iota
	Hang
)

// calculator hands operands to an algebra on a stack of its own, which spares an
// allocation for each operation. It settles what constants can, so in a single state it asks nothing.
type calculator[B comparable] struct {
	Algebra[B]
	yes, no B
	stack   []B
	weights []int
	// verdicts counts the values that have been weighed.
	verdicts int
}

// pop takes the operands above a height off the stack.
func (c *calculator[B]) pop(height int) []B {
	operands := c.stack[height:]
	c.stack = c.stack[:height]
	return operands
}

func (c *calculator[B]) pair(a, b B) []B {
	c.stack = append(c.stack, a, b)
	return c.pop(len(c.stack) - 2)
}

func (c *calculator[B]) not(a B) B {
	switch a {
	case c.yes:
		return c.no
	case c.no:
		return c.yes
	}
	return c.Not(a)
}

func (c *calculator[B]) and(a, b B) B {
	switch {
	case a == c.yes || b == c.no:
		return b
	case b == c.yes || a == c.no:
		return a
	}
	return c.And(c.pair(a, b))
}

func (c *calculator[B]) or(a, b B) B {
	switch {
	case a == c.no || b == c.yes:
		return b
	case b == c.no || a == c.yes:
		return a
	}
	return c.Or(c.pair(a, b))
}

// andThen is and, which spares the work of its second operand where the first settles it.
func (c *calculator[B]) andThen(a B, b func() B) B {
	if a == c.no {
		return a
	}
	return c.and(a, b())
}

// orElse is or, likewise.
func (c *calculator[B]) orElse(a B, b func() B) B {
	if a == c.yes {
		return a
	}
	return c.or(a, b())
}

// some says that a test of some node holds.
func (c *calculator[B]) some(nodes []system.Node, test func(system.Node) B) B {
	return c.atLeast(1, len(nodes), func(i int) (B, int) { return test(nodes[i]), 1 })
}

// atLeast says that, of n weighted values, the ones that hold weigh k or more.
func (c *calculator[B]) atLeast(k, n int, item func(i int) (value B, weight int)) B {
	height := len(c.stack)
	base := len(c.weights)
	for i := 0; i < n && k > 0; i++ {
		c.verdicts++
		switch value, weight := item(i); {
		case value == c.yes:
			k -= weight
		case value != c.no && weight > 0:
			c.stack = append(c.stack, value)
			c.weights = append(c.weights, weight)
		}
	}
	var holds B
	switch {
	case k <= 0:
		holds = c.yes
	case len(c.stack) == height:
		holds = c.no
	default:
		holds = c.threshold(k, c.stack[height:], c.weights[base:])
	}
	c.stack = c.stack[:height]
	c.weights = c.weights[:base]
	return holds
}

// threshold takes about k operations a value: the first i+1 weigh j or more when the first i
// do, or when the next holds and the first i weigh the rest.
func (c *calculator[B]) threshold(k int, values []B, weights []int) B {
	left := 0
	for _, weight := range weights {
		left += weight
	}
	switch lightest := slices.Min(weights); {
	case left < k:
		return c.no
	case lightest >= k:
		return c.Or(values)
	case left-lightest < k:
		return c.And(values)
	}
	weighs := slices.Repeat([]B{c.no}, k+1)
	weighs[0] = c.yes
	for i, value := range values {
		left -= weights[i]
		for j := k; j >= max(1, k-left); j-- {
			weighs[j] = c.or(weighs[j], c.and(weighs[max(j-weights[i], 0)], value))
		}
	}
	return weighs[k]
}

// Pair is two indexes as one word, which tables look up fastest.
type Pair = uint64

// PairOf joins two indexes.
func PairOf(a, b int) Pair { return Pair(uint32(a))<<32 | Pair(uint32(b)) }

// Package bdd holds reduced ordered binary decision diagrams with complement
// edges (Brace, Rudell and Bryant, DAC 1990). Work is counted in steps and
// nodes, so that a budget runs out at the same point on every machine.
package bdd

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Ref is a Boolean function in one [Table]: a node's index, doubled, plus one
// when the node's function is negated.
type Ref uint32

// The constant functions.
const (
	True Ref = iota
	False
)

// Not returns the negation.
func (f Ref) Not() Ref { return f ^ 1 }

// node tests the variable at a level. Its up edge is never negated, which makes
// each function's form unique. Children have smaller indexes than their parents.
type node struct {
	level    int32
	up, down Ref
	next     uint32 // in the same bucket
}

const terminalLevel = math.MaxInt32

// conjunction remembers that f AND g is result.
type conjunction struct{ f, g, result Ref }

// ErrBudget says that a table has used up its steps or its nodes.
var ErrBudget = errors.New("the decision diagram outgrew its budget")

// Budget limits a table's steps, each of which works out one node, and its size.
type Budget struct{ Steps, Nodes int }

// Table holds functions of variables that are numbered by level, 0 on top. Once
// [Table.Err] is not nil, new results mean nothing, but earlier ones stay good.
// It is not safe for concurrent use.
type Table struct {
	nodes   []node
	buckets []uint32
	recent  []conjunction

	ctx       context.Context
	budget    Budget
	steps     int
	nextCheck int
	err       error
}

const (
	initialBuckets = 1 << 11
	// A table quadruples until it has fastGrowth nodes, and then doubles.
	fastGrowth = 1 << 20
	// maxRecent keeps the table of recent results to 12 MB.
	maxRecent     = 1 << 20
	stepsPerCheck = 1 << 13
)

// New returns an empty table, which stops when the context is cancelled.
func New(ctx context.Context, budget Budget) *Table {
	return Frozen{[]node{{level: terminalLevel}}}.Thaw(ctx, budget)
}

// Err returns [ErrBudget] or the context's error once the table has stopped.
func (t *Table) Err() error { return t.err }

// Steps counts the work done so far.
func (t *Table) Steps() int { return t.steps }

// Extend sets a new budget, and lets a table that used up its old one go on.
func (t *Table) Extend(budget Budget) {
	t.budget = budget
	t.nextCheck = 0
	t.err = nil
}

// Var returns the function that is true when the variable at a level is up.
func (t *Table) Var(level int) Ref { return t.node(int32(level), True, False) }

// And returns the conjunction, in at most |f| x |g| steps.
func (t *Table) And(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == True || f == g:
		return g
	case f == False || f == g.Not():
		return False
	}
	slot := mix(uint32(f), uint32(g), 0)
	if c := &t.recent[slot&uint32(len(t.recent)-1)]; c.f == f && c.g == g {
		return c.result
	}
	if t.steps >= t.nextCheck && t.stopped() {
		return False
	}
	t.steps++

	a := &t.nodes[f>>1]
	b := &t.nodes[g>>1]
	level := min(a.level, b.level)
	fUp := f
	fDown := f
	gUp := g
	gDown := g
	if a.level == level {
		fUp = a.up ^ f&1
		fDown = a.down ^ f&1
	}
	if b.level == level {
		gUp = b.up ^ g&1
		gDown = b.down ^ g&1
	}
	up := t.And(fUp, gUp)
	down := t.And(fDown, gDown)
	var result Ref
	switch {
	case t.err != nil:
		return False
	case up == fUp && down == fDown:
		result = f
	case up == gUp && down == gDown:
		result = g
	default:
		result = t.node(level, up, down)
	}
	t.recent[slot&uint32(len(t.recent)-1)] = conjunction{f, g, result}
	return result
}

func (t *Table) stopped() bool {
	if t.err == nil {
		t.err = t.ctx.Err()
	}
	if t.err == nil && (t.steps >= t.budget.Steps || len(t.nodes) >= t.budget.Nodes) {
		t.err = ErrBudget
	}
	if t.err == nil {
		t.nextCheck = min(t.steps+stepsPerCheck, t.budget.Steps)
	}
	return t.err != nil
}

// node finds or makes the function that is up or down according to a variable.
func (t *Table) node(level int32, up, down Ref) Ref {
	if up == down {
		return up
	}
	sign := up & 1
	up ^= sign
	down ^= sign
	bucket := &t.buckets[mix(uint32(up), uint32(down), uint32(level))&uint32(len(t.buckets)-1)]
	// A bucket runs from new to old, and no node is older than its children.
	for i := *bucket; i > uint32(max(up, down)>>1); {
		n := &t.nodes[i]
		if n.up == up && n.down == down && n.level == level {
			return Ref(i<<1) | sign
		}
		i = n.next
	}
	i := uint32(len(t.nodes))
	t.nodes = append(t.nodes, node{level, up, down, *bucket})
	*bucket = i
	if len(t.nodes) == len(t.buckets) {
		t.resize(min(4*len(t.buckets), max(2*len(t.buckets), fastGrowth)))
	}
	return Ref(i<<1) | sign
}

func (t *Table) resize(buckets int) {
	t.nodes = append(make([]node, 0, buckets), t.nodes...)
	t.buckets = make([]uint32, buckets)
	for i := 1; i < len(t.nodes); i++ {
		n := &t.nodes[i]
		bucket := &t.buckets[mix(uint32(n.up), uint32(n.down), uint32(n.level))&uint32(buckets-1)]
		n.next = *bucket
		*bucket = uint32(i)
	}
	if len(t.recent) < maxRecent {
		old := t.recent
		t.recent = make([]conjunction, min(buckets/4, maxRecent))
		for _, c := range old {
			t.recent[mix(uint32(c.f), uint32(c.g), 0)&uint32(len(t.recent)-1)] = c
		}
	}
}

func mix(a, b, c uint32) uint32 {
	return uint32((uint64(a)*0x9E3779B97F4A7C15 + uint64(b)*0xC2B2AE3D27D4EB4F + uint64(c)*0x165667B19E3779F9) >> 32)
}

// branches returns the level of a function's top variable, and the function
// with that variable up and down.
func (t *Table) branches(f Ref) (level int, up, down Ref) {
	n := &t.nodes[f>>1]
	return int(n.level), n.up ^ f&1, n.down ^ f&1
}

// Holds evaluates a function in the state that says, by level, what is down.
func (t *Table) Holds(f Ref, isDown []bool) bool {
	for f > False {
		level, up, down := t.branches(f)
		f = up
		if isDown[level] {
			f = down
		}
	}
	return f == True
}

// Supports calls visit for the level of each node of each function.
func (t *Table) Supports(functions []Ref, visit func(function, level int)) {
	seenBy := make([]int32, len(t.nodes))
	var walk func(function int, f Ref)
	walk = func(function int, f Ref) {
		if f <= False || seenBy[f>>1] == int32(function+1) {
			return
		}
		seenBy[f>>1] = int32(function + 1)
		level, up, down := t.branches(f)
		visit(function, level)
		walk(function, up)
		walk(function, down)
	}
	for function, f := range functions {
		walk(function, f)
	}
}

// Frozen is a set of functions that nothing can change, so it can be shared.
type Frozen struct{ nodes []node }

// Freeze copies only the nodes that the roots need, and rewrites the roots to
// refer to the copy.
func (t *Table) Freeze(roots []*Ref) Frozen {
	moved := make([]Ref, len(t.nodes))
	frozen := []node{t.nodes[0]}
	var move func(f Ref) Ref
	move = func(f Ref) Ref {
		if i := f >> 1; i != 0 && moved[i] == 0 {
			n := t.nodes[i]
			n.up = move(n.up)
			n.down = move(n.down)
			moved[i] = Ref(len(frozen) << 1)
			frozen = append(frozen, n)
		}
		return moved[f>>1] | f&1
	}
	for _, root := range roots {
		*root = move(*root)
	}
	return Frozen{slices.Clip(frozen)}
}

// Size counts the nodes.
func (f Frozen) Size() int { return len(f.nodes) }

// Thaw returns a table of its own that starts with the frozen functions.
func (f Frozen) Thaw(ctx context.Context, budget Budget) *Table {
	t := &Table{nodes: f.nodes, ctx: ctx, budget: budget}
	buckets := initialBuckets
	for buckets <= len(f.nodes) {
		buckets *= 2
	}
	t.resize(buckets)
	return t
}

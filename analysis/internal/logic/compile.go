package logic

import (
	"cmp"
	"context"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/circuit"
	"mama/model/parallel"
)

// The steps that the first order gets before the others are tried.
const (
	headStart     = 400_000
	stepsPerInput = 8
)

// Compiled is some wires of a circuit as decision diagrams. It never changes,
// and does not depend on any probability.
type Compiled struct {
	bdd.Frozen
	// Parts lists the part at each level.
	Parts []int
	// Roots holds the diagram of each wire.
	Roots []bdd.Ref
	// depth is the lowest level that each root could depend on.
	depth []int32
}

// Compile builds the diagrams of some wires. No one variable order suits every
// structure, so several race, in rounds of growing budgets, and the first to
// finish wins. When none does, the error is [bdd.ErrBudget].
func (f *Formulas) Compile(budget bdd.Budget, roots ...circuit.Wire) (*Compiled, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	uses := f.Uses(roots)
	orders := f.orders()
	compilers := make([]*compiler, len(orders))
	errs := make([]error, len(orders))
	run := func(i, steps int) {
		if compilers[i] == nil {
			compilers[i] = newCompiler(f.ctx, f.Circuit, orders[i]())
		}
		errs[i] = compilers[i].run(uses, bdd.Budget{Steps: min(steps, budget.Steps), Nodes: budget.Nodes})
	}
	steps := headStart + stepsPerInput*f.Size()
	run(0, steps)
	if errs[0] == nil {
		return compilers[0].result(roots), nil
	}
	for ; f.ctx.Err() == nil; steps += steps / 2 {
		err := parallel.Each(f.ctx, len(orders), func(_, i int) error {
			run(i, steps)
			return nil
		})
		if err != nil {
			return nil, err
		}
		if winner := slices.Index(errs, nil); winner >= 0 {
			return compilers[winner].result(roots), nil
		}
		if steps >= budget.Steps || f.Impatient && !promising(compilers, uses, steps) {
			break
		}
	}
	return nil, cmp.Or(f.ctx.Err(), bdd.ErrBudget)
}

// promising reports whether some order has come far enough for the steps that it has had.
// The gates of pools on shared hosts get dearer all the way, so an order that is not
// past half of them after a million steps will not finish.
func promising(compilers []*compiler, uses []int32, steps int) bool {
	const share, after = 0.55, 1 << 20
	return slices.ContainsFunc(compilers, func(k *compiler) bool { return k.progress(uses) >= share*min(float64(steps)/after, 1) })
}

// progress is the share of the gates' inputs that have been dealt with.
func (k *compiler) progress(uses []int32) float64 {
	var done, all int
	for gate := range uses {
		if uses[gate] > 0 {
			all += len(k.circuit.Inputs(gate))
		}
		if gate < k.next {
			done = all
		}
	}
	return float64(done) / float64(all)
}

// compiler turns gates into diagrams under one order, and can be resumed.
type compiler struct {
	circuit *circuit.Circuit
	table   *bdd.Table
	parts   []int
	gates   []operand
	next    int
}

// operand is a diagram, and the lowest level that it could depend on.
type operand struct {
	ref   bdd.Ref
	depth int32
}

func newCompiler(ctx context.Context, c *circuit.Circuit, parts []int) *compiler {
	k := &compiler{circuit: c, table: bdd.New(ctx, bdd.Budget{}), parts: parts, gates: make([]operand, c.Gates())}
	for level, part := range parts {
		k.gates[c.Var(part).Gate()] = operand{k.table.Var(level), int32(level)}
	}
	return k
}

func (k *compiler) operand(w circuit.Wire) operand {
	o := k.gates[w.Gate()]
	if w.Negated() {
		o.ref = o.ref.Not()
	}
	return o
}

func (k *compiler) run(uses []int32, budget bdd.Budget) error {
	k.table.Extend(budget)
	var operands []operand
	for ; k.next < len(k.gates); k.next++ {
		inputs := k.circuit.Inputs(k.next)
		if uses[k.next] == 0 || len(inputs) == 0 {
			continue
		}
		operands = operands[:0]
		for _, w := range inputs {
			operands = append(operands, k.operand(w))
		}
		k.gates[k.next] = conjoin(k.table, operands)
		if err := k.table.Err(); err != nil {
			return err
		}
	}
	return nil
}

// conjoin works from the deepest operand up, so that each step adds to the top of
// the result, and does not copy what is already there. It reorders the operands.
func conjoin(table *bdd.Table, operands []operand) operand {
	slices.SortStableFunc(operands, func(a, b operand) int { return cmp.Compare(b.depth, a.depth) })
	all := operand{ref: bdd.True}
	for _, o := range operands {
		all = operand{table.And(all.ref, o.ref), max(all.depth, o.depth)}
	}
	return all
}

func (k *compiler) result(roots []circuit.Wire) *Compiled {
	c := &Compiled{Parts: k.parts, Roots: make([]bdd.Ref, len(roots)), depth: make([]int32, len(roots))}
	refs := make([]*bdd.Ref, len(roots))
	for i, w := range roots {
		o := k.operand(w)
		c.Roots[i] = o.ref
		c.depth[i] = o.depth
		refs[i] = &c.Roots[i]
	}
	c.Frozen = k.table.Freeze(refs)
	return c
}

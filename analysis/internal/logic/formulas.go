// Package logic turns a system into Boolean functions of its parts: first a
// circuit, and from that decision diagrams, in which it finds configurations.
package logic

import (
	"context"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/circuit"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// maxCircuit limits the inputs of all gates together.
const maxCircuit = 4 << 20

// inputsPerRoute is fewer than the inputs that each member of each choice brings, with all that is below it.
const inputsPerRoute = 64

// Formulas writes a system's rules as gates, on demand. Variable i of the
// circuit is true when part i is not down.
type Formulas struct {
	*circuit.Circuit
	Rules *rules.Rules[circuit.Wire]
	// Impatient makes [Formulas.Compile] give up as soon as it seems bound to fail.
	Impatient bool
	ctx       context.Context
	sys       *system.System
	news      *newsGraph
	// heard holds the wires of [gates.Reaches], by mishap, component and task.
	heard [rules.Hang + 1]map[rules.Pair]circuit.Wire
	err   error
}

// NewFormulas returns an empty circuit over the system's parts.
func NewFormulas(ctx context.Context, sys *system.System) *Formulas {
	f := &Formulas{Circuit: circuit.New(len(sys.Parts)), ctx: ctx, sys: sys}
	for of := range f.heard {
		f.heard[of] = map[rules.Pair]circuit.Wire{}
	}
	f.Rules = f.rulesOf(sys)
	f.news = newNewsGraph(f)
	return f
}

// rulesOf writes a system with the same parts in the same circuit.
func (f *Formulas) rulesOf(sys *system.System) *rules.Rules[circuit.Wire] {
	return rules.New[circuit.Wire](sys, gates{f})
}

// Err returns [bdd.ErrBudget] once the circuit is too large, or the context's
// error. Wires then mean nothing.
func (f *Formulas) Err() error {
	if f.err == nil && (f.Size() > maxCircuit || f.news.work > maxSearch) {
		f.err = bdd.ErrBudget
	}
	if f.err == nil {
		f.err = f.ctx.Err()
	}
	return f.err
}

// gates is the algebra of wires.
type gates struct{ f *Formulas }

func (gates) Not(w circuit.Wire) circuit.Wire { return w.Not() }

func (g gates) And(wires []circuit.Wire) circuit.Wire { return g.f.And(wires...) }

func (g gates) Or(wires []circuit.Wire) circuit.Wire { return g.f.Or(wires...) }

func (g gates) Down(part int) circuit.Wire {
	if g.f.sys.Parts[part].Fallible {
		return g.f.Var(part).Not()
	}
	return circuit.False
}

func (g gates) Reaches(c, t int, of rules.Mishap) circuit.Wire {
	w, found := g.f.heard[of][rules.PairOf(c, t)]
	if !found && g.f.Err() == nil {
		w = g.f.news.reaches(c, t, of)
		g.f.heard[of][rules.PairOf(c, t)] = w
	}
	return w
}

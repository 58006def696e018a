package logic

import (
	"context"
	"errors"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/circuit"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// Outputs are the functions that say what a state comes to, as wires, diagrams
// or lanes. All holds every one, and the other fields are windows on it.
type Outputs[F any] struct {
	All []F
	// Served is indexed by group, and Uses by choice and position. Uses
	// counts only where the choice is reached.
	Served, Degraded []F
	Uses             [][]F
	// Works is indexed by entry, and filled for the ones that some caller can do without.
	Works []F
	// Covered is "served and disturbed"; Coverable is that under perfect knowledge.
	Covered, Coverable []F
	// NoServer is "unserved even under perfect knowledge"; NoNews is any other way to be unserved.
	NoServer, NoNews []F
}

func newOutputs[F any](sys *system.System) Outputs[F] {
	groups := len(sys.Groups)
	size := 6*groups + len(sys.Entries) + 1
	for _, c := range sys.Choices {
		size += len(c.Members)
	}
	o := Outputs[F]{All: make([]F, size)}
	rest := o.All
	cut := func(n int) (window []F) {
		window = rest[:n:n]
		rest = rest[n:]
		return window
	}
	for _, byGroup := range []*[]F{&o.Served, &o.Covered, &o.Coverable, &o.Degraded, &o.NoServer, &o.NoNews} {
		*byGroup = cut(groups)
	}
	o.Works = cut(len(sys.Entries))
	for _, c := range sys.Choices {
		o.Uses = append(o.Uses, cut(len(c.Members)))
	}
	return o
}

// Failed is true when nobody is served.
func (o *Outputs[F]) Failed() F { return o.All[len(o.All)-1] }

// Configuration reads the outputs of one state, for some groups.
func (o *Outputs[F]) Configuration(sys *system.System, groups []int, holds func(F) bool) system.Configuration {
	served := slices.DeleteFunc(slices.Clone(groups), func(g int) bool { return !holds(o.Served[g]) })
	positions := func(choice int) []int {
		return sys.PositionsWhere(choice, func(p int) bool { return holds(o.Uses[choice][p]) })
	}
	return sys.Configure(served, positions, func(entry int) bool { return holds(o.Works[entry]) })
}

// fill asks the rules, and those under perfect knowledge, for every output. Without
// the latter, the outputs that compare the two are left as they are.
func fill[F comparable](o *Outputs[F], sys *system.System, r, perfect *rules.Rules[F]) {
	for g := range sys.Groups {
		o.Served[g] = r.Served(g)
		o.Degraded[g] = r.Degraded(g)
		if perfect == nil {
			continue
		}
		disturbed := r.Disturbed(g)
		o.Covered[g] = r.And([]F{o.Served[g], disturbed})
		o.Coverable[g] = r.And([]F{perfect.Served(g), disturbed})
		o.NoServer[g] = r.Not(perfect.Served(g))
		o.NoNews[g] = r.And([]F{perfect.Served(g), r.Not(o.Served[g])})
	}
	sys.Walk(sys.Roots(sys.AllGroups()), func(choice int) []system.Node {
		copy(o.Uses[choice], r.Uses(choice))
		return sys.EveryMember(choice)
	}, func(e int) {
		for _, target := range sys.Entries[e].Calls[len(sys.Entries[e].Required):] {
			if _, isChoice := target.Choice(); !isChoice {
				o.Works[target] = r.Works(target)
			}
		}
	})
	o.All[len(o.All)-1] = r.Not(r.Or(o.Served))
}

// outputs writes every function of the system. Those that compare it with perfect
// knowledge are left true unless they are asked for.
func (f *Formulas) outputs(coverage bool) Outputs[circuit.Wire] {
	o := newOutputs[circuit.Wire](f.sys)
	var perfect *rules.Rules[circuit.Wire]
	if coverage {
		perfect = f.rulesOf(f.sys.Perfected())
	}
	fill(&o, f.sys, f.Rules, perfect)
	return o
}

// Evaluator works out a system's outputs in 64 states at once, given the lanes
// in which each part is down. Each call overwrites the last one's result.
type Evaluator func(down []rules.Lanes) *Outputs[rules.Lanes]

// Directly evaluates straight from the definitions, with no circuit.
func Directly(sys *system.System) Evaluator {
	o := newOutputs[rules.Lanes](sys)
	batch := rules.NewBatch(sys)
	perfect := rules.NewBatch(sys.Perfected())
	return func(down []rules.Lanes) *Outputs[rules.Lanes] {
		batch.Load(down)
		perfect.Load(down)
		fill(&o, sys, batch.Rules, perfect.Rules)
		return &o
	}
}

// directCost is about how many operations one call of [Directly] takes: a search
// from each task and processor of the application, and each decider's verdict on
// every entry below it.
func directCost(sys *system.System) (int, error) {
	const maxVerdicts, perVerdict, perPart = 1 << 20, 256, 8
	verdicts := 0
	for _, c := range sys.Choices {
		sys.Walk(c.Members, sys.EveryMember, func(int) { verdicts++ })
		if verdicts > maxVerdicts {
			return 0, errors.New("the services are nested too deeply to analyze: their callers depend on over a million entries in all")
		}
	}
	return perVerdict*verdicts + perPart*len(sys.Entries)*len(sys.Parts), nil
}

// Evaluators returns a maker of the fastest evaluators for a system, and roughly
// how many operations one call of them takes.
func Evaluators(ctx context.Context, sys *system.System) (maker func() Evaluator, cost int, err error) {
	f := NewFormulas(ctx, sys)
	wires := f.outputs(true)
	if errors.Is(f.Err(), bdd.ErrBudget) {
		cost, err := directCost(sys)
		return func() Evaluator { return Directly(sys) }, cost, err
	}
	return func() Evaluator {
		o := newOutputs[rules.Lanes](sys)
		var values circuit.Values
		return func(down []rules.Lanes) *Outputs[rules.Lanes] {
			values = f.Evaluate(down, values)
			for i, w := range wires.All {
				o.All[i] = values.Of(w)
			}
			return &o
		}
	}, f.Size() + f.Gates(), f.Err()
}

package logic

import (
	"context"
	"errors"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/circuit"
	"mama/analysis/internal/system"
)

// Outputs are the functions that say what a state comes to, as wires, diagrams
// or lanes. All holds every one, and the other fields are windows on it.
type Outputs[F any] struct {
	All []F
	// Served is indexed by group, and Selects by choice and position. Selects
	// counts only where the choice is reached.
	Served  []F
	Selects [][]F
	// Covered is "served and disturbed"; Coverable is that under perfect knowledge.
	Covered, Coverable []F
}

func newOutputs[F any](sys *system.System) Outputs[F] {
	groups := len(sys.Groups)
	size := 3*groups + 1
	for _, c := range sys.Choices {
		size += len(c.Alternatives)
	}
	o := Outputs[F]{All: make([]F, size)}
	rest := o.All
	cut := func(n int) (window []F) {
		window, rest = rest[:n:n], rest[n:]
		return window
	}
	o.Served, o.Covered, o.Coverable = cut(groups), cut(groups), cut(groups)
	for _, c := range sys.Choices {
		o.Selects = append(o.Selects, cut(len(c.Alternatives)))
	}
	return o
}

// Failed is true when nobody is served.
func (o *Outputs[F]) Failed() F { return o.All[len(o.All)-1] }

// outputs writes every function of the system. Those of coverage are left true
// unless they are asked for.
func (f *Formulas) outputs(coverage bool) Outputs[circuit.Wire] {
	o := newOutputs[circuit.Wire](f.sys)
	perfect := f.perfected()
	for g := range f.sys.Groups {
		o.Served[g] = f.Served(g)
		if coverage {
			disturbed := f.disturbed(g)
			o.Covered[g], o.Coverable[g] = f.And(o.Served[g], disturbed), f.And(perfect.Served(g), disturbed)
		}
	}
	for c, selects := range f.selects {
		copy(o.Selects[c], selects)
	}
	o.All[len(o.All)-1] = f.Or(o.Served...).Not()
	return o
}

// Evaluator works out a system's outputs in 64 states at once, given the lanes
// in which each part is down. Each call overwrites the last one's result.
type Evaluator func(down []system.Lanes) *Outputs[system.Lanes]

// Directly evaluates straight from the definitions, with no circuit.
func Directly(sys *system.System) Evaluator {
	o := newOutputs[system.Lanes](sys)
	batch, perfect := sys.NewBatch(), sys.Perfected().NewBatch()
	firstTasks := make([][]int, len(sys.Groups))
	for g := range firstTasks {
		firstTasks[g] = sys.FirstTasks(g)
	}
	return func(down []system.Lanes) *Outputs[system.Lanes] {
		batch.Load(down)
		perfect.Load(down)
		failed := system.Always
		for g, tasks := range firstTasks {
			var disturbed system.Lanes
			for _, task := range tasks {
				disturbed |= ^batch.Runs(task)
			}
			o.Served[g] = batch.Served(g)
			o.Covered[g], o.Coverable[g] = o.Served[g]&disturbed, perfect.Served(g)&disturbed
			failed &^= o.Served[g]
		}
		for c := range o.Selects {
			copy(o.Selects[c], batch.Selects(c))
		}
		o.All[len(o.All)-1] = failed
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
		if sys.Walk(c.Alternatives, sys.EveryAlternative, func(int) { verdicts++ }); verdicts > maxVerdicts {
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
		o := newOutputs[system.Lanes](sys)
		var values circuit.Values
		return func(down []system.Lanes) *Outputs[system.Lanes] {
			values = f.Evaluate(down, values)
			for i, w := range wires.All {
				o.All[i] = values.Of(w)
			}
			return &o
		}
	}, f.Size() + f.Gates(), f.Err()
}

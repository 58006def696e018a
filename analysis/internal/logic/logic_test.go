package logic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/rules"
	"mama/model"
)

var ample = bdd.Budget{Steps: 1 << 22, Nodes: 1 << 22}

// Every part fails here, so that no arc that the circuit leaves out goes unnoticed.
func TestCircuitEqualsTheFixedPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lossy := modeltest.Cells(3, 0.1)
	lossy.Lossy = true
	models := []*model.Model{modeltest.Shop(6, 5, 0.1, 1).Hierarchy(3, 2), modeltest.Tiers(3, 0.1).Ring(7), lossy.Hierarchy(2, 2)}
	for seed := range uint64(150) {
		web := modeltest.Cells(2, 0.1).Web(9, seed%2 == 0, func(int, int) bool { return random.IntN(3) == 0 })
		models = append(models, modeltest.Random(seed), web)
	}
	for i, m := range models {
		sys := modeltest.Index(t, m, "")
		down := make([]rules.Lanes, len(sys.Parts))
		for _, part := range sys.Fallible {
			down[part] = random.Uint64() & random.Uint64() & random.Uint64()
		}
		batch := rules.NewBatch(sys)
		f := NewFormulas(t.Context(), sys)
		batch.Load(down)
		for _, choice := range sys.Choices {
			for _, e := range sys.Entries {
				for _, c := range []int{e.Task, sys.Parts[e.Task].Host} {
					know := f.Rules.Know(c, choice.Task)
					if got := f.Evaluate(down, nil).Of(know); got != batch.Know(c, choice.Task) {
						t.Fatalf("model %d: know(%s, %s) differs", i, sys.Parts[c].Name, sys.Parts[choice.Task].Name)
					}
				}
			}
		}
	}
}

func TestEveryOrderGivesTheSameProbability(t *testing.T) {
	sys := modeltest.Index(t, modeltest.Shop(4, 4, 0.1, 1).Ring(5), "")
	f := NewFormulas(t.Context(), sys)
	roots := f.outputs(false).All
	var got []float64
	for _, order := range f.orders() {
		k := newCompiler(t.Context(), f.Circuit, order())
		for steps := 100; k.run(f.Uses(roots), bdd.Budget{Steps: steps, Nodes: ample.Nodes}) != nil; {
			steps *= 2
		}
		space := NewSpace(t.Context(), sys, k.result(roots), ample)
		got = append(got, space.Of(space.Failed()))
	}
	if slices.Max(got)-slices.Min(got) > 1e-14 || got[0] == 0 {
		t.Errorf("the probabilities of failure are %v", got)
	}
}

func TestWorkGrowsInProportion(t *testing.T) {
	for name, generate := range map[string]func(n int) *model.Model{
		"cells":     func(n int) *model.Model { return modeltest.Cells(n, 0.01).Redundant(2) },
		"hierarchy": func(n int) *model.Model { return modeltest.Cells(n, 0.01).Hierarchy(n/5, 2) },
		"ring":      func(n int) *model.Model { return modeltest.Cells(1, 0.01).Ring(n) },
	} {
		steps := func(n int) int {
			f := NewFormulas(t.Context(), modeltest.Index(t, generate(n), ""))
			roots := f.outputs(true).All
			k := newCompiler(t.Context(), f.Circuit, f.orders()[0]())
			if err := k.run(f.Uses(roots), ample); err != nil {
				t.Fatal(err)
			}
			return k.table.Steps() + f.news.work
		}
		if small, large := steps(20), steps(80); large > 5*small {
			t.Errorf("%s: %d steps for 20, and %d for 80", name, small, large)
		}
	}
}

func TestAbsurdDepthIsRefused(t *testing.T) {
	if _, err := directCost(modeltest.Index(t, modeltest.Tiers(800, 0.1).Redundant(1), "")); err == nil {
		t.Error("800 tiers were accepted for direct evaluation")
	}
}

func TestCutSetsWithoutADiagram(t *testing.T) {
	for seed := range uint64(40) {
		sys := modeltest.Index(t, modeltest.Random(seed), "")
		var results [2][][]int
		for i, budget := range []bdd.Budget{ample, {}} {
			sets, err := CutSets(t.Context(), sys, 0, 3, 1000, budget)
			if err != nil {
				t.Fatal(err)
			}
			for _, set := range sets {
				slices.Sort(set)
			}
			results[i] = slices.SortedFunc(slices.Values(sets), slices.Compare)
		}
		if !slices.EqualFunc(results[0], results[1], slices.Equal) {
			t.Errorf("seed %d: %v from the diagram, and %v without", seed, results[0], results[1])
		}
	}
}

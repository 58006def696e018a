package cohort_test

import (
	"slices"
	"testing"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

func TestOneFailureSplitsOnlyItsOwnPool(t *testing.T) {
	sys := modeltest.Index(t, modeltest.ClusterOf(6, 20, 30, 1), "")
	p := cohort.WrittenOut(sys)
	p.Divide(cohort.NewLayout(sys), [][]int{{sys.Part("Svc0.7")}})
	for c, choice := range sys.Choices {
		want := []cohort.Member{{Position: 0, Count: 20}}
		if choice.Service == "api0" {
			want = []cohort.Member{{Position: 0, Count: 19}, {Position: 6, Count: 1}}
		}
		if !slices.Equal(p.Members(c), want) || p.Unchanged(system.ChoiceNode(c)) == (choice.Service == "api0") {
			t.Fatalf("%s has the cohorts %v, want %v", choice.Service, p.Members(c), want)
		}
	}
}

func TestNoCutSetHasAPartThatIsNotEssential(t *testing.T) {
	spared := 0
	for seed := range uint64(60) {
		sys := modeltest.Index(t, modeltest.Crowded(seed), "")
		essential := cohort.NewLayout(sys).Essential(2)
		state := rules.NewState(sys, nil)
		serves := func(down ...int) bool {
			state.Load(down)
			return state.Served(0)
		}
		for _, part := range sys.Fallible {
			if slices.Contains(essential, part) || !serves() {
				continue
			}
			spared++
			for _, other := range sys.Fallible {
				if !serves(part) || serves(other) && !serves(part, other) {
					t.Fatalf("seed %d: %s is in a cut set with %s", seed, sys.Parts[part].Name, sys.Parts[other].Name)
				}
			}
		}
	}
	if spared < 200 {
		t.Errorf("only %d parts were left out", spared)
	}
}

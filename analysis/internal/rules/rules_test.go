package rules_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// eachState visits random states of random models, with the oracle of each.
func eachState(t *testing.T, visit func(sys *system.System, state rules.State, oracle modeltest.Oracle)) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(120) {
		for _, m := range []*model.Model{modeltest.Random(seed), modeltest.Fleet(seed)} {
			sys := modeltest.Index(t, m, []string{"", "", "", model.Perfect}[seed%4])
			oracle := modeltest.NewOracle(sys.Model, sys.Architecture)
			for range 5 {
				down := slices.DeleteFunc(slices.Clone(sys.Fallible), func(int) bool { return random.IntN(8) > 0 })
				var names []string
				for _, part := range down {
					names = append(names, sys.Parts[part].Name)
				}
				visit(sys, rules.NewState(sys, down), oracle.With(names...))
				if t.Failed() {
					t.Fatalf("seed %d, with %v down", seed, names)
				}
			}
		}
	}
}

func TestKnowIsHavingAMinpath(t *testing.T) {
	eachState(t, func(sys *system.System, state rules.State, oracle modeltest.Oracle) {
		for e := range sys.Entries {
			for _, c := range sys.Components(e) {
				for _, choice := range sys.Choices {
					of := sys.Parts[c].Name
					at := sys.Parts[choice.Task].Name
					if want := oracle.Know(of, at); state.Know(c, choice.Task) != want {
						t.Errorf("know(%s, %s) should be %v", of, at, want)
					}
				}
			}
		}
	})
}

func TestChoicesAreTheOracles(t *testing.T) {
	switched := 0
	eachState(t, func(sys *system.System, state rules.State, oracle modeltest.Oracle) {
		reasons := rules.Explain(state)
		for c, choice := range sys.Choices {
			if !state.Runs(choice.Task) {
				continue
			}
			var got []string
			for _, p := range state.Positions(c) {
				got = append(got, sys.Name(choice.Members[p]))
				switched += min(p, 1)
			}
			if want := oracle.Uses(sys.Parts[choice.Task].Name, choice.Service); !slices.Equal(got, want) {
				t.Errorf("%s uses %v for %s, want %v", sys.Parts[choice.Task].Name, got, choice.Service, want)
			}
		}
		for g, group := range sys.Groups {
			want := oracle.Works("", sys.Entries[group.Entry].Name)
			if reason := reasons.Served(g); state.Served(g) != want || reason.Holds != want || !want && len(reason.Down)+len(reason.Unheard) == 0 {
				t.Errorf("%s: served is %v for the reason %+v, want %v", group.Name, state.Served(g), reason, want)
			}
		}
	})
	if switched < 50 {
		t.Errorf("only %d choices went beyond their first members", switched)
	}
}

func TestThePapersPartlyCoveredFailure(t *testing.T) {
	m, err := model.Load("../../../assets/examples/two-tier.mama.yaml")
	if err != nil {
		t.Fatal(err)
	}
	sys := modeltest.Index(t, m, "centralized")
	state := rules.NewState(sys, []int{sys.Part("proc3"), sys.Part("ag2")})
	config := state.Configuration()
	if len(config.Groups) != 1 || !config.Serves(sys.Group("UserA")) || len(config.Routes) != 1 || config.Routes[0].Positions[0] != 1 {
		t.Errorf("got %+v, want UserA alone, on its second server", config)
	}
	want := rules.News{Of: sys.Part("proc3"), At: sys.Part("AppB")}
	if reason := rules.Explain(state).Served(sys.Group("UserB")); !slices.Contains(reason.Unheard, want) {
		t.Errorf("UserB is unserved for the reason %+v, which lacks %+v", reason, want)
	}
}

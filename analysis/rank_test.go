package analysis

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// withFailure analyzes a model with one part's failure probability changed.
func withFailure(t *testing.T, m *model.Model, part string, q float64, cache *Cache) *Result {
	t.Helper()
	opts := Options{Cache: cache}
	sys := must(prepare(t.Context(), m, opts))(t)
	p := &sys.Parts[sys.Part(part)]
	p.Failure = q
	p.MTTF = 0
	p.MTTR = 0
	return resultOf(sys, must(performability.Analyze(t.Context(), sys, opts.engine()))(t))
}

func TestRankEqualsTwoAnalysesAPart(t *testing.T) {
	models := []*model.Model{paperModel(t), modeltest.Cells(2, 0.1).Redundant(2)}
	for seed := range uint64(40) {
		models = append(models, modeltest.Random(seed))
	}
	var negative, certain int
	for i, m := range models {
		cache := new(Cache)
		rank := must(Rank(t.Context(), m, Options{Cache: cache}))(t)
		whole := analyze(t, m, Options{Cache: cache})
		if len(rank.Components) != whole.Parts {
			t.Fatalf("model %d: %d parts are ranked, of %d", i, len(rank.Components), whole.Parts)
		}
		for at, c := range rank.Components {
			up := withFailure(t, m, c.Name, 0, cache)
			down := withFailure(t, m, c.Name, 1, cache)
			birnbaum := down.Failed - up.Failed
			gain := up.Reward.Expected - whole.Reward.Expected
			if math.Abs(c.Birnbaum-birnbaum) > 1e-12 || math.Abs(c.RewardGain-gain) > 1e-12 ||
				at > 0 && c.RewardGain > rank.Components[at-1].RewardGain+1e-12 {
				t.Errorf("model %d: number %d is %+v, want %v and %v", i, at+1, c, birnbaum, gain)
			}
			if birnbaum < -1e-9 {
				negative++
			}
			if c.Failure == 1 && gain > 0 {
				certain++
			}
		}
	}
	if negative == 0 || certain == 0 {
		t.Errorf("the models had %d parts whose failure helps, and %d that are certainly down and missed", negative, certain)
	}
}

func TestRankWithUnsolvedConfigurations(t *testing.T) {
	m := modeltest.Tiers(11, 0.001).Redundant(2)
	cache := new(Cache)
	rank := must(Rank(t.Context(), m, Options{Cache: cache}))(t)
	if rank.Reward.Basis != Bounded {
		t.Fatalf("reward %v", rank.Reward)
	}
	for _, c := range rank.Components {
		if c.Name == "Front" || c.Name == "m1" || c.Name == "Tier4a" || c.Name == "host9b" {
			up := withFailure(t, m, c.Name, 0, cache)
			down := withFailure(t, m, c.Name, 1, cache)
			checkClose(t, c.Name+"'s gain", c.RewardGain, c.Failure*(up.Reward.Expected-down.Reward.Expected), 0.05)
		}
	}
}

func TestRankByStatesAgreesWithTheDiagrams(t *testing.T) {
	check := func(m *model.Model, method Method, margin float64) {
		opts := Options{Cache: new(Cache), Tolerance: 0.01}
		want := must(Rank(t.Context(), m, opts))(t)
		opts.Method = method
		got := must(Rank(t.Context(), m, opts))(t)
		byName := cmpopts.SortSlices(func(a, b Importance) bool { return a.Name < b.Name })
		if diff := cmp.Diff(want.Components, got.Components, byName, cmpopts.EquateApprox(0, margin)); diff != "" || got.Method != method {
			t.Errorf("by %s (-exact +got):\n%s", got.Method, diff)
		}
	}
	for seed := range uint64(15) {
		check(modeltest.Random(seed), Enumerate, 1e-12)
	}
	check(modeltest.Cells(2, 0.1).Redundant(1), Sample, 0.002)
}

// cutSetsByDefinition tries every set of parts, smallest first.
func cutSetsByDefinition(sys *system.System, group, order int) (names [][]string) {
	var cuts [][]int
	sets := [][]int{{}}
	for i := 0; i < len(sets); i++ {
		set := sets[i]
		within := func(cut []int) bool {
			return !slices.ContainsFunc(cut, func(part int) bool { return !slices.Contains(set, part) })
		}
		if !slices.ContainsFunc(cuts, within) && !rules.NewState(sys, set).Served(group) {
			cuts = append(cuts, set)
			names = append(names, []string{})
			for _, part := range set {
				names[len(names)-1] = append(names[len(names)-1], sys.Parts[part].Name)
			}
		}
		for _, part := range sys.Fallible {
			if len(set) < order && (len(set) == 0 || part > set[len(set)-1]) {
				sets = append(sets, append(slices.Clone(set), part))
			}
		}
	}
	return names
}

func TestCutSetsFollowTheDefinition(t *testing.T) {
	anyOrder := cmpopts.SortSlices(func(a, b []string) bool { return slices.Compare(a, b) < 0 })
	for seed := range uint64(100) {
		m := modeltest.Random(seed)
		order := int(seed % 5)
		sys := must(prepare(t.Context(), m, Options{}))(t)
		var got [][]string
		for _, cut := range must(CutSets(t.Context(), m, "U0", order, Options{}))(t).CutSets {
			got = append(got, cut.Parts)
		}
		if diff := cmp.Diff(cutSetsByDefinition(sys, sys.Group("U0"), order), got, anyOrder); diff != "" {
			t.Fatalf("seed %d (-want +got):\n%s", seed, diff)
		}
	}
}

func TestCutSetsOfThePaper(t *testing.T) {
	r := must(CutSets(t.Context(), paperModel(t), "UserA", 2, Options{Architecture: "perfect", Set: map[string]float64{"q": 0.5}}))(t)
	want := []CutSet{
		{[]string{"AppA"}, 0.5}, {[]string{"proc1"}, 0.5},
		{[]string{"Server1", "Server2"}, 0.25}, {[]string{"Server1", "proc4"}, 0.25},
		{[]string{"Server2", "proc3"}, 0.25}, {[]string{"proc3", "proc4"}, 0.25},
	}
	if diff := cmp.Diff(want, r.CutSets); diff != "" {
		t.Error(diff)
	}
	for user, words := range map[string]string{"UserC": "UserA", "": "name one"} {
		if _, err := CutSets(t.Context(), paperModel(t), user, 2, Options{}); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("for the user %q, the error is %v", user, err)
		}
	}
}

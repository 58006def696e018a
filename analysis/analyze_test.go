package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func analyze(t testing.TB, m *model.Model, opts Options) *Result {
	t.Helper()
	return must(Analyze(t.Context(), m, opts))(t)
}

func paperModel(t testing.TB) *model.Model {
	t.Helper()
	return must(model.Load("../assets/examples/two-tier.mama.yaml"))(t)
}

func parsed(t testing.TB, text string) *model.Model {
	t.Helper()
	return must(model.Parse("test.mama.yaml", []byte("mama: 1\n"+text)))(t)
}

func checkClose(t testing.TB, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %v, want %v within %v", what, got, want, relative)
	}
}

func checkNote(t *testing.T, r *Result, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(r.Notes, "\n"), words) {
		t.Errorf("no note says %q: %q", words, r.Notes)
	}
}

func label(c Configuration) string { return fmt.Sprint(c.Users, c.Routes) }

// sameFigures ignores the method, and the order of equally probable configurations.
var sameFigures = cmp.Options{
	cmpopts.EquateApprox(1e-10, 1e-18), cmpopts.IgnoreFields(Result{}, "Method", "Downtime", "Folded"),
	cmpopts.SortSlices(func(a, b Configuration) bool { return label(a) < label(b) }),
}

func TestTable1(t *testing.T) {
	columns := []string{"eA-1", "eA-2", "eB-1", "eB-2", "eA-1 eB-1", "eA-2 eB-2"}
	printedRewards := []float64{0.5, 0.5, 0.5, 0.5, 1.11, 1.11}
	exactRewards := []float64{0.5, 0.5, 1, 1, 39.0 / 34, 39.0 / 34}
	for _, row := range []struct {
		architecture     string
		probabilities    []float64
		failed, headline float64
	}{
		{"perfect", []float64{.125, .024, .125, .024, .531, .100}, .071, 0.85},
		{"centralized", []float64{.117, .021, .117, .021, .314, .057}, .353, 0.55},
	} {
		for _, method := range []Method{Exact, Enumerate} {
			r := analyze(t, paperModel(t), Options{Architecture: row.architecture, Method: method})
			byColumn := map[string]Configuration{}
			for _, c := range r.Configurations {
				var targets []string
				for _, route := range c.Routes {
					targets = append(targets, route.Target)
				}
				byColumn[strings.Join(targets, " ")] = c
			}
			var headline float64
			for i, column := range columns {
				c := byColumn[column]
				what := fmt.Sprintf("%s by %s: C%d", row.architecture, method, i+1)
				checkClose(t, what, c.Probability, row.probabilities[i], 0.001/row.probabilities[i])
				checkClose(t, what+"'s reward", c.Reward, exactRewards[i], 0.01)
				headline += c.Probability * printedRewards[i]
			}
			checkClose(t, "failed", r.Failed, row.failed, 0.001/row.failed)
			checkClose(t, "the reward from the printed ones", headline, row.headline, 0.005/row.headline)
			if len(r.Configurations) != len(columns) || r.Unlisted != 0 || r.Reward.Basis != Complete {
				t.Errorf("%d configurations, %v unlisted, reward %v", len(r.Configurations), r.Unlisted, r.Reward)
			}
		}
	}
}

func TestDiagramsEqualEnumeration(t *testing.T) {
	interesting := 0
	for seed := range uint64(200) {
		m := modeltest.Random(seed)
		opts := Options{Top: All, Solver: NoSolver, Cache: new(Cache)}
		if seed%10 == 0 {
			opts.Solver = Analytic
		}
		exact := analyze(t, m, opts)
		opts.Method = Enumerate
		if diff := cmp.Diff(analyze(t, m, opts), exact, sameFigures); diff != "" {
			t.Fatalf("seed %d (-enumerated +exact):\n%s", seed, diff)
		}
		if len(exact.Configurations) > 2 {
			interesting++
		}
	}
	if interesting < 60 {
		t.Errorf("only %d models had more than two configurations", interesting)
	}
}

func TestListingHoldsTheMostProbable(t *testing.T) {
	models := []*model.Model{
		modeltest.Cells(3, 0.02).Redundant(1), modeltest.Cells(3, 0.2).Redundant(2),
		modeltest.Tiers(7, 0.1).Redundant(2), modeltest.Shop(6, 4, 0.01, 1).Redundant(2),
	}
	for seed := range uint64(60) {
		models = append(models, modeltest.Random(seed))
	}
	for i, m := range models {
		all := analyze(t, m, Options{Top: All, Solver: NoSolver}).Configurations
		for _, top := range []int{1, 3, 20} {
			r := analyze(t, m, Options{Top: top, Solver: NoSolver})
			sum := r.Failed + r.Unlisted
			for rank, want := range all[:min(top, len(all))] {
				checkClose(t, fmt.Sprintf("model %d: number %d of %d", i, rank+1, top), r.Configurations[rank].Probability, want.Probability, 1e-10)
				sum += want.Probability
			}
			checkClose(t, "the sum of all probabilities", sum, 1, 1e-12)
		}
	}
}

func TestManyCellsFollowFromOne(t *testing.T) {
	const cells, q = 60, 0.01
	one := analyze(t, modeltest.Cells(1, q).Redundant(2), Options{})
	many := analyze(t, modeltest.Cells(cells, q).Redundant(2), Options{})
	const noManager = (2*q - q*q) * (2*q - q*q)
	given := func(c Configuration) float64 { return c.Probability / (1 - noManager) }
	allWell := (1 - noManager) * math.Pow(given(one.Configurations[0]), cells)
	checkClose(t, "reward", many.Reward.Expected, cells*one.Reward.Expected, 1e-12)
	checkClose(t, "failed", many.Failed, noManager, 1e-12)
	checkClose(t, "the first configuration", many.Configurations[0].Probability, allWell, 1e-12)
	checkClose(t, "the last listed", many.Configurations[19].Probability, allWell*given(one.Configurations[1])/given(one.Configurations[0]), 1e-12)
}

func TestTinyUnavailabilityKeepsItsDigits(t *testing.T) {
	m := parsed(t, `
processors: {p: {scheduling: inf}}
tasks:
  U: {processor: p, users: 1, think: 1, entries: {u: {calls: {s: 1}}}}
  A: {processor: p, failure: 1e-6, entries: {a: {}}}
  B: {processor: p, failure: 2e-6, entries: {b: {}}}
  C: {processor: p, failure: 3e-6, entries: {c: {}}}
services: {s: [a, b, c]}`)
	for _, method := range []Method{Exact, Enumerate, Sample} {
		r := analyze(t, m, Options{Method: method})
		checkClose(t, "unavailability", r.Users["U"].Unavailability, 6e-18, 1e-14)
		checkClose(t, "failed", r.Failed, 6e-18, 1e-14)
	}
}

func TestNoThroughputExceedsItsCeiling(t *testing.T) {
	for _, m := range []*model.Model{paperModel(t), modeltest.Shop(4, 3, 0.01, 1).Redundant(1), modeltest.Random(2), modeltest.Random(3)} {
		sys := must(prepare(t.Context(), m, Options{}))(t)
		ceilings := sys.Ceilings()
		for _, c := range analyze(t, m, Options{Top: All}).Configurations {
			for group, throughput := range c.Throughput {
				if ceiling := ceilings[sys.Group(group)]; throughput > ceiling*(1+1e-6) {
					t.Errorf("%s gets %v in %s, above its ceiling of %v", group, throughput, label(c), ceiling)
				}
			}
		}
	}
}

func TestCacheChangesNothing(t *testing.T) {
	m := paperModel(t)
	cache := new(Cache)
	slower := m.Clone()
	slower.Tasks[2].Entries[0].Demand = model.NumberOf(3)
	rewired := m.Clone()
	rewired.Architectures[0].Connectors[7].Type = model.AliveWatch
	var all sync.WaitGroup
	for _, m := range []*model.Model{m, slower, rewired} {
		for _, opts := range []Options{{}, {Set: map[string]float64{"q": 0}}, {Architecture: "perfect"}, {Architecture: "network"}} {
			want := analyze(t, m, opts)
			all.Go(func() {
				opts.Cache = cache
				if got, err := Analyze(t.Context(), m, opts); err != nil || !cmp.Equal(want, got) {
					t.Errorf("with a cache: %v\n%s", err, cmp.Diff(want, got))
				}
			})
		}
	}
	all.Wait()
}

func TestCancelStopsEveryStage(t *testing.T) {
	m := modeltest.Tiers(3, 0.05).Redundant(1)
	for stage, opts := range map[string]Options{
		"building decision diagrams": {}, "finding configurations": {}, "simulating configurations": {Solver: Simulate},
		"walking through states": {Method: Enumerate}, "sampling rewards": {Method: Sample},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		opts.Progress = func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}
		if _, err := Analyze(ctx, m, opts); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled while %s: the error is %v", stage, err)
		}
		cancel()
	}
}

func TestSimulationTakesTheProbableConfigurations(t *testing.T) {
	m := parsed(t, `
processors: {p: {scheduling: inf}, q: {}}
tasks:
  U: {processor: p, users: 2, think: 1, entries: {u: {calls: {s: 1}}}}
  A: {processor: q, failure: 1e-4, entries: {a: {demand: 1}}}
  B: {processor: q, entries: {b: {demand: 2}}}
services: {s: [a, b]}`)
	r := analyze(t, m, Options{Solver: Simulate})
	first := r.Configurations[0]
	second := r.Configurations[1]
	if first.Solver != Simulate || second.Solver != Analytic || first.Reward == analyze(t, m, Options{}).Configurations[0].Reward {
		t.Errorf("configurations %+v", r.Configurations)
	}
	checkClose(t, "the machine repairman's throughput", first.Reward, 0.8, 0.02)
	checkClose(t, "reward", r.Reward.Expected, first.Probability*first.Reward+second.Probability*second.Reward, 1e-12)
	checkNote(t, r, "Simulation solved 1 of the 2")
}

func TestOverloadedStreamIsNoted(t *testing.T) {
	r := analyze(t, parsed(t, `
processors: {p: {}}
tasks: {S: {processor: p, failure: 0.1, entries: {orders: {demand: 1, arrivals: 2, weight: 3}}}}`), Options{})
	checkNote(t, r, "orders is overloaded")
	checkClose(t, "reward", r.Reward.Expected, 0.9*3, 0.01)
}

func TestModelWithoutUsersServesNobody(t *testing.T) {
	for _, method := range []Method{Exact, Enumerate, Sample} {
		r := analyze(t, parsed(t, "processors: {p: {failure: 0.1}}"), Options{Method: method})
		if r.Failed != 1 || r.Reward != (Reward{Basis: Complete}) || len(r.Configurations) > 0 {
			t.Errorf("by %s: %+v", method, r)
		}
	}
}

func TestAnalyzeRefuses(t *testing.T) {
	m := modeltest.Cells(3, 0.1).Redundant(2)
	for words, opts := range map[string]Options{
		"too many to enumerate": {Method: Enumerate}, "unknown method": {Method: "guess"}, "unknown solver": {Solver: "guess"},
		"tolerance": {Tolerance: -1}, "managed, perfect": {Architecture: "other"},
	} {
		if _, err := Analyze(t.Context(), m, opts); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("the error is %v, want one with %q", err, words)
		}
	}
}

package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"mama/model"
)

const revisedShop = `mama: 1
parameters: {q: 0.01}
processors: {outside: {scheduling: inf}, host: {failure: q, cost: 5}, disk: {failure: 0.02}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, entries: {ask: {calls: {page: 1}}}}
  Web: {processor: host, entries: {page: {demand: 1ms, calls: {read: 1}}}}
  Store: {processor: disk, entries: {read: {demand: 1ms}}}
`

func diffOfShop(t *testing.T, opts Options, oldAndNew ...string) *DiffResult {
	before := must(model.Parse("old", []byte(revisedShop)))(t)
	after := must(model.Parse("new", []byte(strings.NewReplacer(oldAndNew...).Replace(revisedShop))))(t)
	return must(Diff(t.Context(), before, after, opts))(t)
}

func TestDiffGivesEachGroupBeforeAndAfter(t *testing.T) {
	r := diffOfShop(t, Options{}, "cost: 5", "cost: 5, replicas: 2")
	g := r.Users["Users"]
	if math.Abs(g.Old.Availability-0.99*0.98) > 1e-12 || math.Abs(g.New.Availability-0.9999*0.98) > 1e-12 || g.Trend != Better || g.WorseBy(0) {
		t.Errorf("it went from %v to %v: %s", g.Old.Availability, g.New.Availability, g.Trend)
	}
	if want := []model.Ref{{Kind: model.KindProcessor, Name: "host"}}; !slices.Equal(g.SinglePointsRemoved, want) || len(g.SinglePointsAdded) > 0 {
		t.Errorf("%v went, and %v came", g.SinglePointsRemoved, g.SinglePointsAdded)
	}
	if r.Old.Cost != 5 || r.New.Cost != 10 {
		t.Errorf("the cost went from %v to %v", r.Old.Cost, r.New.Cost)
	}
}

// The downtime goes from 0.0298 to 0.0396, which is 32.9% more.
func TestAnExactRiseIsHeldToItsLimit(t *testing.T) {
	g := diffOfShop(t, Options{}, "q: 0.01", "q: 0.02").Users["Users"]
	if !g.WorseBy(0.328) || g.WorseBy(0.33) {
		t.Errorf("%+v", g)
	}
}

func TestARenamedGroupIsComparedWithItself(t *testing.T) {
	r := diffOfShop(t, Options{}, "Users", "People", "disk", "volume", "q: 0.01", "q: 0.02")
	g := r.Users["People"]
	if len(r.Users) != 1 || g.Trend != Worse || len(g.SinglePointsAdded)+len(g.SinglePointsRemoved) > 0 {
		t.Errorf("%+v", r.Users)
	}
}

func TestAGroupThatTurnsSlowIsWorse(t *testing.T) {
	if g := diffOfShop(t, Options{}, "users: 1,", "users: 1, objective: {response: 1ms},").Users["Users"]; !g.WorseBy(10) {
		t.Errorf("%+v", g)
	}
}

// A pool of 40 copies, with and without a part that nothing needs, has one availability and two sets of samples.
func TestSamplingNoiseIsNeverWorse(t *testing.T) {
	pool := func(spare int, failure float64) *model.Model {
		return must(model.Parse("", fmt.Appendf(nil, `mama: 1
processors: {outside: {scheduling: inf}, spare: {replicas: %d, failure: 0.3}, host: {replicas: 40, failure: %g}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, entries: {ask: {calls: {web: 1}}}}
  Web: {processor: host, entries: {page: {demand: 1ms}}}
services: {web: {pool: [page], need: 28}}
`, spare, failure)))(t)
	}
	rose := 0
	for seed := range 10 {
		opts := Options{Method: Sample, Solver: NoSolver, Seed: uint64(noiseSeeds * seed)}
		g := must(Diff(t.Context(), pool(1, 0.3), pool(2+seed, 0.3), opts))(t).Users["Users"]
		if g.Trend == Worse || g.Trend == Better {
			t.Errorf("seed %d: from %v to %v is %s", seed, g.Old.Unavailability, g.New.Unavailability, g.Trend)
		}
		if g.New.Unavailability > g.Old.Unavailability {
			rose++
		}
	}
	if rose == 0 {
		t.Error("no estimate rose, so there was no noise to withstand")
	}
	if g := must(Diff(t.Context(), pool(1, 0.3), pool(1, 0.32), Options{Method: Sample, Solver: NoSolver}))(t).Users["Users"]; !g.WorseBy(0.05) {
		t.Errorf("from %v to %v passed", g.Old.Unavailability, g.New.Unavailability)
	}
}

func TestSinglePointsAreTheCutSetsOfOnePart(t *testing.T) {
	m := must(model.Load("../assets/examples/two-tier.mama.yaml"))(t)
	for _, architecture := range everyArchitecture(m) {
		v := &revision{model: m}
		if err := v.analyze(t.Context(), Options{Architecture: architecture, Solver: NoSolver}); err != nil {
			t.Fatal(err)
		}
		for _, group := range v.result.Groups {
			var got, want []string
			for _, set := range must(CutSets(t.Context(), m, group, 1, Options{Architecture: architecture}))(t).CutSets {
				want = append(want, set.Parts...)
			}
			for _, ref := range v.singlePoints[group] {
				got = append(got, ref.Name)
			}
			if len(want) == 0 || len(lacking(got, want))+len(lacking(want, got)) > 0 {
				t.Errorf("%s under %s: got %v, want %v", group, architecture, got, want)
			}
		}
	}
}

package analysis

import (
	"fmt"
	"math"
	"math/rand/v2"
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

func diffOfShop(t *testing.T, oldAndNew ...string) *DiffResult {
	before := must(model.Parse("old", []byte(revisedShop)))(t)
	after := must(model.Parse("new", []byte(strings.NewReplacer(oldAndNew...).Replace(revisedShop))))(t)
	return must(Diff(t.Context(), before, after, Options{}))(t)
}

func TestDiffGivesEachGroupBeforeAndAfter(t *testing.T) {
	r := diffOfShop(t, "cost: 5", "cost: 5, replicas: 2")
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
	g := diffOfShop(t, "q: 0.01", "q: 0.02").Users["Users"]
	if !g.WorseBy(0.328) || g.WorseBy(0.33) {
		t.Errorf("%+v", g)
	}
}

func TestARenamedGroupIsComparedWithItself(t *testing.T) {
	r := diffOfShop(t, "Users", "People", "disk", "volume", "q: 0.01", "q: 0.02")
	g := r.Users["People"]
	if len(r.Users) != 1 || g.Trend != Worse || len(g.SinglePointsAdded)+len(g.SinglePointsRemoved) > 0 {
		t.Errorf("%+v", r.Users)
	}
}

func TestAGroupThatTurnsSlowIsWorse(t *testing.T) {
	if g := diffOfShop(t, "users: 1,", "users: 1, objective: {response: 1ms},").Users["Users"]; !g.WorseBy(10) {
		t.Errorf("%+v", g)
	}
}

// A host in 60 zones, beside more or fewer parts that nothing needs, has one availability and many sets of samples.
func TestSamplingNoiseIsNeverWorse(t *testing.T) {
	zoned := func(spares int, failure float64) *model.Model {
		m := must(model.Parse("", []byte(revisedShop)))(t)
		m.Processors = append(m.Processors, model.Processor{
			Name: "a-spare", Replicas: model.NumberOf(float64(spares)), Failure: model.Failure{Probability: model.NumberOf(0.3)},
		})
		for i := range 60 {
			zone := model.Zone{Name: fmt.Sprint("zone", i), Failure: model.Failure{Probability: model.NumberOf(failure)}}
			m.Zones = append(m.Zones, zone)
			m.Processors[1].Zones = append(m.Processors[1].Zones, zone.Name)
		}
		return m
	}
	rose := 0
	for seed := range 6 {
		opts := Options{Method: Sample, Solver: NoSolver, Seed: uint64(noiseSeeds * seed)}
		g := must(Diff(t.Context(), zoned(10, 0.02), zoned(11+seed, 0.02), opts))(t).Users["Users"]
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
	if g := must(Diff(t.Context(), zoned(10, 0.02), zoned(10, 0.025), Options{Method: Sample, Solver: NoSolver}))(t).Users["Users"]; !g.WorseBy(0.05) {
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

// With no interval to go by, the seeds alone must tell noise from change.
func TestTheSpreadOfSeedsBoundsNoiseWithoutAnInterval(t *testing.T) {
	const trials, noise = 20_000, 0.01
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(truth float64) shares {
		var samples []float64
		for range noiseSeeds {
			samples = append(samples, truth*(1+noise*random.NormFloat64()))
		}
		return shares{bad: estimateOf(samples, 0, 0)}
	}
	falseAlarms := 0
	caught := 0
	for range trials {
		if draw(1).exceed(draw(1), 0) {
			falseAlarms++
		}
		if draw(1+20*noise).exceed(draw(1), 0) {
			caught++
		}
	}
	if falseAlarms > trials/1000 || caught < trials*99/100 {
		t.Errorf("of %d, %d were false alarms, and %d real rises were caught", trials, falseAlarms, caught)
	}
}

package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"mama/model"
)

// watchedPool is a pool of servers, whose failures its users hear of after a delay.
// The manager of "quick" is dear and never fails; the manager of "cheap" is slow.
const watchedPool = `
processors:
  desk: {scheduling: inf}
  host: {scheduling: inf, replicas: 2, cost: 100}
tasks:
  U: {processor: desk, users: 1, objective: {availability: 99.99%}, entries: {u: {calls: {e: 1}}}}
  S: {processor: host, failure: {mttf: 10d, mttr: 4h}, entries: {e: {demand: 1s}}}
architectures:
  quick:
    managers: {m: {processor: desk, cost: 150}}
    connectors: {watch: {type: alive-watch, from: S, to: m, delay: 10s}, tell: {type: notify, from: m, to: U}}
  cheap:
    managers: {m: {processor: desk, cost: 10}}
    connectors: {watch: {type: alive-watch, from: S, to: m, delay: 2min}, tell: {type: notify, from: m, to: U}}
`

const hour, day = 3600.0, 86400.0

// poolBadShare is the closed form of watchedPool. With k > 1 servers up, one fails k/mttf times
// a second, and takes 1/k of the requests with it until the news or the repair comes.
func poolBadShare(servers int, mttf, mttr, delay float64) float64 {
	n := float64(servers)
	q := mttr / (mttf + mttr)
	none := math.Pow(q, n)
	one := n * (1 - q) * math.Pow(q, n-1)
	return none + max(1-none-one, 0)/mttf*mttr*-math.Expm1(-delay/mttr)
}

func TestSweepPricesAndJudgesEachDesign(t *testing.T) {
	axes := []Axis{{Parameter: "host.replicas", Values: []float64{1, 2, 3, 4}}, {Parameter: "S.mttr", Values: []float64{hour, 4 * hour}}, {Parameter: "host.cost", Values: []float64{100, 200}}}
	r := must(Sweep(t.Context(), parsed(t, watchedPool), axes, Options{}))(t)
	if len(r.Points) != 48 || r.Measure != ByBadTime || !r.Axes[0].Whole || !r.Axes[1].Seconds || r.Axes[2].Seconds {
		t.Fatalf("%d points by %s, over %+v", len(r.Points), r.Measure, r.Axes)
	}
	checkClose(t, "the allowed share", *r.Allowed, 1e-4, 1e-9)
	for _, p := range r.Points {
		servers := p.Parameters["host.replicas"]
		bad := poolBadShare(int(servers), 10*day, p.Parameters["S.mttr"], map[string]float64{"quick": 10, "cheap": 120}[p.Architecture])
		cost := servers*p.Parameters["host.cost"] + map[string]float64{"quick": 150, "cheap": 10}[p.Architecture]
		checkClose(t, fmt.Sprint("the bad share at ", p.Parameters, p.Architecture), p.BadShare, bad, 1e-9)
		if p.Cost != cost || p.Meets != (bad <= 1e-4) || p.Users["U"].Unavailability != p.BadShare {
			t.Errorf("%+v should cost %g", p, cost)
		}
	}
	// Perfect knowledge would do it for 200, and the cheap manager loses 1.4e-4 to its delay alone.
	if c := r.Cheapest; c.Cost != 350 || c.Architecture != "quick" || c.Parameters["S.mttr"] != hour {
		t.Errorf("the cheapest is %+v", c)
	}
	var front []int
	for i, p := range r.Points {
		beaten := slices.ContainsFunc(r.Points, func(q SweepPoint) bool {
			return r.IsDesign(q) && (q.Cost < p.Cost && q.BadShare <= p.BadShare*(1+1e-12) || q.Cost == p.Cost && q.BadShare < p.BadShare*(1-1e-12))
		})
		if r.IsDesign(p) && !beaten {
			front = append(front, i)
		}
	}
	if got := slices.Sorted(slices.Values(r.Front)); !slices.Equal(got, front) || len(front) < 3 {
		t.Errorf("the front is %v, and not %v", got, front)
	}
}

func TestTheCheapestDesignLeavesPerfectOut(t *testing.T) {
	servers := []Axis{{Parameter: "host.replicas", Values: []float64{1, 2, 3, 4}}}
	r := must(Sweep(t.Context(), parsed(t, watchedPool), servers, under(model.Perfect)))(t)
	if place, found := r.CheapestDesign(); r.Cheapest != nil || !found || r.Points[place].Cost != 300 || len(r.Front) != 4 {
		t.Errorf("under perfect knowledge the cheapest is %v, at %d, of %v", r.Cheapest, place, r.Front)
	}
	r = must(Sweep(t.Context(), parsed(t, watchedPool), servers, under("cheap")))(t)
	if text := string(must(json.Marshal(r))(t)); !strings.Contains(text, `"cheapest":null`) {
		t.Errorf("none meets the objective, yet: %s", text)
	}
}

func TestAmongEqualCostsTheCheapestEarnsMost(t *testing.T) {
	axes := []Axis{{Parameter: "host.replicas", Values: []float64{3, 4}}, {Parameter: "U.users", Values: []float64{1, 5, 2}}}
	c := must(Sweep(t.Context(), parsed(t, watchedPool), axes, Options{}))(t).Cheapest
	if c.Parameters["host.replicas"] != 3 || c.Parameters["U.users"] != 5 {
		t.Errorf("the cheapest has %v", c.Parameters)
	}
}

func TestASlowDesignMissesItsObjective(t *testing.T) {
	m := parsed(t, strings.Replace(watchedPool, "99.99%}", "99%, response: 1500ms}", 1))
	axes := []Axis{{Parameter: "e.demand", Values: []float64{1, 2}}}
	r := must(Sweep(t.Context(), m, axes, under("quick")))(t)
	if !r.Points[0].Meets || r.Points[1].Meets || r.Points[1].BadShare < 0.999 {
		t.Errorf("the points are %+v", r.Points)
	}
	if r := must(Sweep(t.Context(), m, axes, unsolved("quick")))(t); len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "too slow") {
		t.Errorf("with no solver, the notes are %q", r.Notes)
	}
}

func TestASweepCanBeJudgedByEitherMeasure(t *testing.T) {
	r := must(Sweep(t.Context(), parsed(t, watchedPool), []Axis{{Parameter: "quick.watch.delay", Values: []float64{100, 110, 130}}}, Options{}))(t)
	for _, judged := range []*SweepResult{r, r.By(ByReward)} {
		if len(judged.Crossings) != 1 || judged.Crossings[0].Above != "cheap" || judged.Winners[0].Architecture != "quick" {
			t.Fatalf("by %s: %+v and %+v", judged.Measure, judged.Crossings, judged.Winners)
		}
		checkClose(t, "the crossing", judged.Crossings[0].At, 120, 1e-4)
	}
	// No delay makes it likelier that nobody is served.
	if by := r.By(ByFailure); len(by.Crossings) != 0 || r.Measure != ByBadTime {
		t.Errorf("%+v, and the original is by %s", by.Crossings, r.Measure)
	}
	if r := must(Sweep(t.Context(), parsed(t, watchedPool), []Axis{{Parameter: "U.weight", Values: []float64{1, 2}}}, Options{}))(t); r.Measure != ByReward {
		t.Errorf("a weight is judged by %s", r.Measure)
	}
}

// A sweep shares work between points, so this holds each to a fresh analysis of a file with its values in it.
func TestEveryNumberCanBeSweptAndApplied(t *testing.T) {
	for _, m := range []*model.Model{exampleModel(t, "redis"), parsed(t, watchedPool)} {
		resolved, _ := m.Resolve(nil, nil)
		variables := resolved.Variables()
		swept := 0
		for _, v := range variables {
			other := v.Number.Value*0.75 + 0.01
			if v.Whole {
				other = v.Number.Value + 1
			}
			r, err := Sweep(t.Context(), m, []Axis{{Parameter: v.Name, Values: []float64{v.Number.Value, other}}}, Options{})
			if err != nil { // such as more copies than a quorum allows, or infinitely many threads
				continue
			}
			swept++
			p := r.Points[len(r.Points)-1-swept%len(r.Points)]
			changed := m.Clone()
			if err := p.Apply(changed); err != nil {
				t.Fatal(err)
			}
			want := analyze(t, must(model.Parse("applied.mama.yaml", changed.Marshal()))(t), under(p.Architecture))
			checkClose(t, v.Name+": the reward", p.Reward.Expected, want.Reward.Expected, 1e-9)
			checkClose(t, v.Name+": the bad share", p.BadShare, scoreOf(want).BadShare, 1e-9)
			checkClose(t, v.Name+": the cost", p.Cost, want.Cost, 0)
		}
		if swept < len(variables)*3/4 {
			t.Errorf("only %d of %d numbers could be swept", swept, len(variables))
		}
	}
}

func TestAPointHasTheGroupsOfAnAnalysis(t *testing.T) {
	m := exampleModel(t, "postgres")
	r := must(Sweep(t.Context(), m, []Axis{{Parameter: "repair", Values: []float64{hour}}}, under("one-etcd")))(t)
	want := analyze(t, m, Options{Architecture: "one-etcd", Set: map[string]float64{"repair": hour}})
	if !reflect.DeepEqual(r.Points[0].Users, want.Users) {
		t.Errorf("got %+v, want %+v", r.Points[0].Users, want.Users)
	}
}

func TestApplyingADesignLeavesOtherArchitectures(t *testing.T) {
	m := parsed(t, watchedPool)
	err := SweepPoint{Architecture: "cheap", Parameters: map[string]float64{"watch.delay": 90, "host.replicas": 5}}.Apply(m)
	got := []string{m.Architecture("quick").Connectors[0].Delay.Text, m.Architecture("cheap").Connectors[0].Delay.Text, m.Processors[1].Replicas.Text}
	if err != nil || !slices.Equal(got, []string{"10s", "1.5min", "5"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

package findings_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
)

// shop has three services with one copy, on two hosts, and a database with a standby.
const shop = `mama: 1
parameters: {carts: 1}
processors:
  clients: {scheduling: inf}
  front: {failure: 0.002}
  back: {}
  db: {replicas: 2}
tasks:
  Users: {processor: clients, users: 1, entries: {visit: {calls: {page: 1}}}}
  Web: {processor: front, failure: 0.001, entries: {page: {demand: 1ms, calls: {add: 1, pay: 1, store: 1}}}}
  Cart: {processor: back, replicas: carts, failure: 0.001, entries: {add: {}}}
  Pay: {processor: back, failure: 0.001, entries: {pay: {}}}
  Store: {processor: db, failure: 0.001, entries: {query: {}}}
services: {store: [query]}
`

func parsedShop(t *testing.T) *model.Model {
	t.Helper()
	m, err := model.Parse("", []byte(shop))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func causesOf(t *testing.T, m *model.Model, set map[string]float64) (map[findings.Reason][]string, []findings.Cause, *analysis.Result) {
	t.Helper()
	r, err := analysis.Analyze(t.Context(), m, analysis.Options{Solver: analysis.NoSolver, Set: set})
	if err != nil {
		t.Fatal(err)
	}
	causes := findings.Causes(m, set, r, "Users")
	blamed := map[findings.Reason][]string{}
	for _, c := range causes {
		for _, part := range c.Refs() {
			blamed[c.Reason] = append(blamed[c.Reason], part.Name)
		}
		slices.Sort(blamed[c.Reason])
	}
	return blamed, causes, r
}

func TestLikeCausesAreOneAndAddUp(t *testing.T) {
	blamed, causes, r := causesOf(t, parsedShop(t), nil)
	want := map[findings.Reason][]string{findings.OneCopy: {"Cart", "Pay", "Web"}, findings.HostOfOneCopy: {"front"}, findings.TooFewLeft: {"Store"}}
	if !reflect.DeepEqual(blamed, want) || len(causes) != 3 {
		t.Fatalf("got %v", blamed)
	}
	if first := causes[0]; first.Reason != findings.OneCopy || math.Abs(first.Share-0.003) > 1e-5 {
		t.Errorf("the largest is %+v", first)
	}
	if sum := causes[0].Share + causes[1].Share + causes[2].Share; math.Abs(sum-r.Users["Users"].Unavailability) > 1e-12 {
		t.Errorf("they add up to %g of %g", sum, r.Users["Users"].Unavailability)
	}
}

func TestACountOfCopiesFollowsItsParameter(t *testing.T) {
	blamed, _, _ := causesOf(t, parsedShop(t), map[string]float64{"carts": 2})
	if !slices.Equal(blamed[findings.TooFewLeft], []string{"Cart", "Store"}) {
		t.Errorf("got %v", blamed)
	}
}

func TestHangsAreApartOnlyWhereTheirRemedyDiffers(t *testing.T) {
	line := func(cause analysis.Cause, name string, share float64) analysis.Downtime {
		return analysis.Downtime{User: "Users", Cause: cause, Part: &model.Ref{Kind: model.KindTask, Name: name}, Share: share}
	}
	r := &analysis.Result{Downtime: []analysis.Downtime{
		line(analysis.Detection, "Store:hang", 8), line(analysis.NoServerLeft, "Web:hang", 4), line(analysis.NoServerLeft, "Web", 2), line(analysis.Detection, "Store", 1),
	}}
	causes := findings.Causes(parsedShop(t), nil, r, "Users")
	if len(causes) != 3 || causes[0].Event != findings.Hang || causes[2].Event != findings.Crash {
		t.Fatalf("got %+v", causes)
	}
	want := []findings.Blame{{Part: model.Ref{Kind: model.KindTask, Name: "Web"}, Event: findings.Hang, Share: 6}}
	if !slices.Equal(causes[1].Parts, want) {
		t.Errorf("got %+v", causes[1])
	}
}

func TestFirstChoicesNameWhatCanFail(t *testing.T) {
	m := parsedShop(t)
	m.Task("Cart").Failure = model.Failure{}
	want := []findings.Pair{{Of: "Store", At: "Web"}, {Of: "Cart", At: "Web"}}
	if got := findings.FirstChoices(m); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	m.Services[0].Alternatives = []string{"store"} // a cycle, as while editing
	if got := findings.FirstChoices(m); !slices.Equal(got, want[1:]) {
		t.Errorf("with a cycle, got %v", got)
	}
}

func TestGroupsComeWorstFirst(t *testing.T) {
	r := &analysis.Result{Timed: true, Parts: 1, Groups: []string{"slow", "down", "twin", "unsure"}, Users: map[string]analysis.GroupResult{
		"slow":   {Unavailability: 0.001, Slow: 0.1, Objective: &analysis.Verdict{Availability: 0.99}},
		"down":   {Unavailability: 0.01, Objective: &analysis.Verdict{Met: true}},
		"twin":   {Unavailability: 0.01 + 1e-15},
		"unsure": {Objective: &analysis.Verdict{Met: true, Uncertain: true}},
	}}
	for _, c := range []struct{ got, want []string }{
		{findings.WorstFirst(r), []string{"down", "twin", "slow", "unsure"}},
		{findings.ByLoss(r), []string{"slow", "down", "twin", "unsure"}},
		{findings.WithObjectives(r), []string{"slow", "unsure", "down"}},
		{findings.PromisedAvailability(r), []string{"slow"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	if tally := findings.TallyOf(r.Users); tally != (findings.Tally{Worst: findings.Missed, Count: 1, Total: 3}) || !findings.SlownessLeads(r) {
		t.Errorf("the tally is %+v", tally)
	}
}

func TestOnlyCopiesThatMatterAlikeShareARank(t *testing.T) {
	r := &analysis.RankResult{Components: []analysis.Importance{
		{Name: "node.1", Original: "node", TimeSaved: 1e-4},
		{Name: "db", TimeSaved: 5e-4},
		{Name: "node.2", Original: "node", TimeSaved: 5e-4},
		{Name: "node.3", Original: "node", TimeSaved: 1.01e-4},
	}}
	if got := findings.Ranked(r, true); !reflect.DeepEqual(got, [][]int{{1}, {2}, {3, 0}}) {
		t.Errorf("got %v", got)
	}
}

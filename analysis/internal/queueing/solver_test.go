package queueing

import (
	"fmt"
	"math"
	"testing"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

func TestLikeCopiesShareOneSolution(t *testing.T) {
	const services = 9
	sys := modeltest.Index(t, modeltest.Cluster(services, 3, 1), "")
	var configs []system.Configuration
	for _, part := range sys.Fallible {
		configs = append(configs, rules.NewState(sys, []int{part}).Configuration())
	}
	s := NewSolver(sys, new(Cache))
	if _, err := s.Solve(t.Context(), configs...); err != nil {
		t.Fatal(err)
	}
	if want := services + 2; s.Distinct() != want {
		t.Errorf("%d networks were solved, want %d: the whole, one without a node, and one without a copy of each service", s.Distinct(), want)
	}
}

// busyCluster is large. Its nodes are about half busy, and its database has two standbys.
const busyCluster = `mama: 1
processors:
  clients: {scheduling: inf}
  node: {replicas: 12, cores: 2, scheduling: ps, failure: 0.001}
tasks:
  Users: {processor: clients, users: 2000, think: 2s, objective: {response: 1s, percentile: 99}, entries: {go: {calls: {page: 1}}}}
  Web: {processor: node, replicas: 30, threads: 8, failure: 0.001, entries: {page: {demand: 6ms, calls: {api: 2, tips: 1}, deterministic: true}}}
  API: {processor: node, replicas: 20, offset: 5, threads: 8, failure: 0.001, entries: {api: {demand: 2ms, calls: {database: 0.5}}}}
  Store: {processor: node, replicas: 3, offset: 9, threads: 8, failure: 0.001, entries: {query: {demand: 0.5ms}}}
  Tips: {processor: node, replicas: 1, offset: 2, threads: 8, failure: 0.001, entries: {suggest: {demand: 0.2ms}}}
services: {database: [query], tips: {pool: [suggest], optional: true, worth: 10%}}`

func busySystem(t *testing.T) *system.System {
	t.Helper()
	m, err := model.Parse("test.mama.yaml", []byte(busyCluster))
	if err != nil {
		t.Fatal(err)
	}
	sys := modeltest.Index(t, m, "")
	if !sys.Large {
		t.Fatal("the system is not large")
	}
	return sys
}

func TestLargeSystemIsWrittenWithSharedDispatchers(t *testing.T) {
	sys := busySystem(t)
	config := rules.SceneFor(sys).Configuration([]int{sys.Part("node.3")})
	plain := Model(sys, config)
	if _, page := plain.Entry("page.1"); len(page.Calls) > 2 {
		t.Errorf("a copy makes %d calls", len(page.Calls))
	}
	got, err := Analytically(t.Context(), lqn.NewBuilder(plain).BuildAll())
	if err != nil {
		t.Fatal(err)
	}
	want, err := Analytically(t.Context(), NewSolver(sys, nil).Network(config))
	if err != nil {
		t.Fatal(err)
	}
	lqntest.Near(t, "the response", got.Groups[0].Response, want.Groups[0].Response, 0.02)
}

func TestLargeSystemAgreesWithItsWrittenOutNetworks(t *testing.T) {
	sys := busySystem(t)
	scene := rules.SceneFor(sys)
	configs := []system.Configuration{scene.Configuration(nil)}
	for _, part := range sys.Fallible {
		configs = append(configs, scene.Configuration([]int{part}))
	}
	s := NewSolver(sys, new(Cache))
	outcomes, err := s.Solve(t.Context(), configs...)
	if err != nil {
		t.Fatal(err)
	}
	if s.Distinct() > len(configs)/2 {
		t.Errorf("%d networks were solved for %d configurations", s.Distinct(), len(configs))
	}
	for i, config := range configs {
		written := sys.Configure(config.Groups, func(choice int) []int { return sys.Positions(config, choice) }, func(e int) bool { return !config.IsOut(e) })
		want, err := Analytically(t.Context(), s.Network(written))
		if err != nil {
			t.Fatal(err)
		}
		got := outcomes[i][0]
		lqntest.Near(t, fmt.Sprint("the mean in ", config), got.Result().Response, want.Groups[0].Response, 0.02)
		lqntest.Near(t, fmt.Sprint("p99 in ", config), got.Response(), want.Groups[0].Percentile(99).Time, 0.04)
		if want := sys.Shortfall(written, 0); got.Shortfall != want {
			t.Errorf("%v goes without %+v, want %+v", config, got.Shortfall, want)
		}
	}
}

func TestSlownessIsDoubtfulOnlyWithinTheSolversError(t *testing.T) {
	p99 := []lqn.Percentile{{Percent: 99, Time: 2, Low: 1.9, High: 5}}
	for _, c := range []struct {
		result         lqn.GroupResult
		limit          float64
		slow, doubtful bool
	}{
		{lqn.GroupResult{Response: 1, Percentiles: p99}, 1.8, true, false},
		{lqn.GroupResult{Response: 1, Percentiles: p99}, 1.95, true, true},
		{lqn.GroupResult{Response: 1, Percentiles: p99}, 4, false, true},
		{lqn.GroupResult{Response: 1, Percentiles: p99}, 6, false, false},
		{lqn.GroupResult{Response: 1, Percentiles: p99, ResponseError: 0.2, CrowdedAbove: 1.1}, 6, false, true},
		{lqn.GroupResult{Response: 1, Percentiles: p99, ResponseError: 0.2, CrowdedAbove: 0.5, Overloaded: true}, 4, true, false},
		{lqn.GroupResult{Response: math.Inf(1), Overloaded: true}, 6, true, false},
	} {
		objective := &model.Objective{Response: model.NumberOf(c.limit), Percentile: model.NumberOf(99)}
		if slow, doubtful := Slowness(&c.result, objective); slow != c.slow || doubtful != c.doubtful {
			t.Errorf("%+v: slow is %t, and doubtful %t", c, slow, doubtful)
		}
	}
}

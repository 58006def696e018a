package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/performability"
	"mama/model"
)

// surveyed analyzes a small model as if it had too many copies for any other method.
func surveyed(t *testing.T, m *model.Model, opts Options) *Result {
	t.Helper()
	sys := must(prepare(t.Context(), m, opts))(t)
	sys.Large = true
	return resultOf(sys, must(performability.Analyze(t.Context(), sys, opts.engine()))(t))
}

func TestASurveyAgreesWithTheExactFigures(t *testing.T) {
	held := 0
	tried := 0
	for seed := range uint64(8) {
		m := []func(uint64) *model.Model{modeltest.Lossy, modeltest.Planned}[seed%2](seed)
		exact := analyze(t, m, Options{})
		sampled := surveyed(t, m, Options{Seed: seed})
		for name, want := range exact.Users {
			got := sampled.Users[name]
			what := fmt.Sprint("seed ", seed, ", ", name)
			checkClose(t, what+": unavailability", got.Unavailability, want.Unavailability, 0.05)
			checkClose(t, what+": throughput", got.Throughput, want.Throughput, 0.01)
			checkClose(t, what+": failovers", *got.Failovers+1, *want.Failovers+1, 0.05)
			checkClose(t, what+": outages", *got.Outages+1, *want.Outages+1, 0.1)
			tried++
			if within := got.UnavailabilityInterval; within.Low <= want.Unavailability*(1+1e-9) && want.Unavailability*(1-1e-9) <= within.High {
				held++
			}
		}
		sums := map[string]float64{}
		for _, line := range sampled.Downtime {
			sums[line.User] += line.Share
		}
		for name, g := range sampled.Users {
			checkClose(t, fmt.Sprint("seed ", seed, ": the budget of ", name), sums[name], g.BadShare(), 1e-6)
		}
	}
	if held < tried-2 {
		t.Errorf("%d of %d intervals held the truth", held, tried)
	}
}

func TestSampledIntervalsAllowForFailovers(t *testing.T) {
	m := modeltest.Cluster(4, 3, 1)
	truth := analyze(t, m, unsolved("")).Users["Visitors"]
	const seeds = 20
	held := 0
	for seed := range uint64(seeds) {
		within := surveyed(t, m, Options{Solver: NoSolver, Seed: seed}).Users["Visitors"].UnavailabilityInterval
		if within.Low <= truth.Unavailability+truth.Margin && truth.Unavailability <= within.High {
			held++
		}
		if within.High-within.Low > 0.01*truth.Unavailability {
			t.Errorf("seed %d: the interval %v is wider than promised", seed, *within)
		}
	}
	if held < seeds-2 {
		t.Errorf("%d of %d intervals held the truth", held, seeds)
	}
}

// tiersOf has a balancer before two tiers of so many copies. Each takes 10 s to be dropped, and nothing else fails.
const tiersOf = `
parameters: {n: 500, repair: 100s, notice: 10s}
processors: {edge: {scheduling: inf}, node: {replicas: 50, cores: 4}}
tasks:
  Users: {processor: edge, users: 100, think: 1s, objective: {availability: 99.999%}, entries: {u: {calls: {front: 1}}}}
  Front: {processor: node, replicas: n, failure: {mttf: 30d, mttr: repair}, entries: {front: {demand: 1ms, calls: {back: 0.5}}}}
  Back: {processor: node, replicas: n, failure: {mttf: 30d, mttr: repair}, entries: {back: {demand: 1ms}}}
architectures:
  a:
    managers: {control: {processor: edge}}
    connectors:
      w1: {type: alive-watch, from: Front, to: control, delay: notice}
      w2: {type: alive-watch, from: Back, to: control, delay: notice}
      n1: {type: notify, from: control, to: Users}
      n2: {type: notify, from: control, to: Front}`

// Each tier's failures together cost what one copy's would cost alone, times the share of requests that come to it.
func tiersLose(repair, notice float64) float64 {
	return 1.5 * repair * (1 - math.Exp(-notice/repair)) / (30 * 86400)
}

func TestAThousandCopiesInClosedForm(t *testing.T) {
	m := parsed(t, tiersOf)
	r := analyze(t, m, Options{})
	checkClose(t, "unavailability", r.Users["Users"].Unavailability, tiersLose(100, 10), 1e-3)
	checkClose(t, "reward", r.Reward.Expected, 100/1.0015, 1e-3)
	if usual := r.Configurations[0]; !slices.Equal(usual.Routes, []Route{{"Users", "front", "front"}, {"Front", "back", "back"}}) {
		t.Errorf("the routes are not abridged: %v", usual.Routes[:2])
	}
	second := r.Configurations[1]
	checkClose(t, "the reward of a listed configuration", must(Perform(t.Context(), m, second, Options{}))(t).Reward, second.Reward, 1e-3)

	state := must(WhatIf(t.Context(), m, []string{"Back.7"}, Options{}))(t)
	checkClose(t, "what one copy costs", state.Lost["Users"], 10*0.5/500, 1e-9)
	if !slices.Equal(state.Out, []string{"back.7"}) {
		t.Errorf("%v are out", state.Out)
	}
	forecast := must(Forecast(t.Context(), m, Options{}))(t).Users["Users"]
	checkClose(t, "the forecast", forecast.BadTime.Mean, tiersLose(100, 10)*30*86400, 0.01)
	if *forecast.Met < 0.99 || forecast.BadTime.P99 > 1.2*forecast.BadTime.Mean {
		t.Errorf("a thousand small failovers a month should vary little: %+v", forecast.BadTime)
	}
	checkClose(t, "the chance of news", must(Minpaths(t.Context(), m, "Back.3", "Front.9", Options{}))(t).Probability, 1-100.0/(30*86400+100), 1e-12)
}

func TestASweepOfALargeSystemWeighsItsStatesAnew(t *testing.T) {
	axes := []Axis{{Parameter: "repair", Values: []float64{20, 100, 2000}}, {Parameter: "notice", Values: []float64{5, 10}}}
	for _, point := range must(Sweep(t.Context(), parsed(t, tiersOf), axes, unsolved("a")))(t).Points {
		checkClose(t, fmt.Sprint(point.Parameters), point.Users["Users"].Unavailability, tiersLose(point.Parameters["repair"], point.Parameters["notice"]), 2e-3)
	}
}

func TestTheCutSetsOfALargeClusterAreItsZones(t *testing.T) {
	r := must(CutSets(t.Context(), modeltest.ClusterOf(20, 12, 30, 1), "", 3, Options{}))(t)
	if len(r.CutSets) != 1 || !slices.Equal(r.CutSets[0].Parts, []string{"zoneA", "zoneB", "zoneC"}) {
		t.Errorf("the cut sets are %v", r.CutSets)
	}
}

func TestALargeAnalysisStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	reports := 0
	_, err := Analyze(ctx, parsed(t, tiersOf), Options{Progress: func(Progress) { reports++; cancel() }})
	if !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("after %d reports of progress, the error is %v", reports, err)
	}
}

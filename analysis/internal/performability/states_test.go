package performability

import (
	"errors"
	"testing"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/modeltest"
)

func TestFallsBackToSamplingAndSaysSo(t *testing.T) {
	m := modeltest.Cells(2, 0.02).Ring(6)
	tiny := func(l *limits) {
		l.compile.Steps = 50
		l.walked = 100
	}
	want := analyze(t, m, Options{})
	got := must(analyzeWithin(t, m, Options{}, tiny))(t)
	if got.Method != Sample || got.Reward.Basis != Sampled || got.Samples == 0 || got.Reward.High-got.Reward.Low > 0.001*got.Reward.Expected {
		t.Errorf("method %s, %d samples, reward %v", got.Method, got.Samples, got.Reward)
	}
	checkNote(t, got, "outgrew")
	checkClose(t, "reward", got.Reward.Expected, want.Reward.Expected, 0.001)
	checkClose(t, "failed", got.Failed, want.Failed, 0.03)
	checkClose(t, "the first configuration", got.Listed[0].Probability, want.Listed[0].Probability, 0.01)
	checkClose(t, "coverage", *got.Groups[0].Coverage(), *want.Groups[0].Coverage(), 0.02)
	checkClose(t, "throughput", got.Groups[0].Throughput, want.Groups[0].Throughput, 0.005)

	if _, err := analyzeWithin(t, m, Options{Method: Exact}, tiny); !errors.Is(err, bdd.ErrBudget) {
		t.Errorf("with the method exact, the error is %v", err)
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const runs = 40
	for _, q := range []float64{0.1, 1e-7} {
		m := modeltest.Tiers(2, q).Redundant(2)
		cache := new(Cache)
		want := analyze(t, m, Options{Cache: cache})
		var failedMisses, rewardMisses int
		for seed := range uint64(runs) {
			opts := Options{Method: Sample, Seed: seed, Tolerance: min(q, 0.05), Cache: cache, Brief: true}
			r := must(analyzeWithin(t, m, opts, func(l *limits) {
				l.walked = 1
				l.samples = 1 << 15
			}))(t)
			if r.FailedInterval.Low > want.Failed || r.FailedInterval.High < want.Failed {
				failedMisses++
			}
			if r.Reward.Low > want.Reward.Expected || r.Reward.High < want.Reward.Expected {
				rewardMisses++
			}
			checkClose(t, "failed", r.Failed, want.Failed, 0.04)
		}
		if failedMisses > 5 || rewardMisses > 5 {
			t.Errorf("q = %v: of %d intervals, %d miss the probability of failure and %d the reward", q, runs, failedMisses, rewardMisses)
		}
	}
}

func TestUnseenFailureIsNotImpossible(t *testing.T) {
	m := modeltest.Cells(4, 1e-7).Redundant(4)
	opts := Options{Method: Sample, Solver: NoSolver}
	want := analyze(t, m, Options{Solver: NoSolver}).Failed
	r := must(analyzeWithin(t, m, opts, func(l *limits) {
		l.walked = 100
		l.samples = 1 << 15
	}))(t)
	if !(r.Failed > 0 && r.FailedInterval.Low <= want && want <= r.FailedInterval.High && r.FailedInterval.High < 1e-14) {
		t.Errorf("failed = %v in %v, and the truth is %v", r.Failed, r.FailedInterval, want)
	}
	checkNote(t, r, "never seen")
}

func TestRewardOfTooManyConfigurationsIsSampled(t *testing.T) {
	m := modeltest.Tiers(7, 0.1).Redundant(2)
	cache := new(Cache)
	want := analyze(t, m, Options{Cache: cache})
	for name, change := range map[string]func(*limits){
		"solves": func(l *limits) { l.solved = 16 },
		"steps":  func(l *limits) { l.search.Steps = 500 },
	} {
		r := must(analyzeWithin(t, m, Options{Cache: cache}, change))(t)
		if r.Method != Exact || r.Failed != want.Failed || r.Reward.Basis != Sampled ||
			r.Reward.Low > want.Reward.Expected || r.Reward.High < want.Reward.Expected {
			t.Errorf("with few %s: method %s, reward %v, want %v", name, r.Method, r.Reward, want.Reward)
		}
		checkClose(t, "reward", r.Reward.Expected, want.Reward.Expected, 0.002)
		checkNote(t, r, "The probabilities are exact")
	}
}

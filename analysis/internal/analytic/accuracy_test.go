package analytic_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/simulate"
)

var survey = flag.Int("survey", 0, "measure the error at every effort on this many networks of each kind")

// firstSeed sets the networks apart from those that were looked at in designing the method.
const firstSeed = 10_000

// worstError is the relative error of a network's worst group, in percent.
func worstError(got, want *lqn.Solution) float64 {
	worst := 0.0
	for g, simulated := range want.Groups {
		worst = max(worst, 100*math.Abs(got.Groups[g].Throughput/simulated.Throughput-1))
	}
	return worst
}

// simulated returns nil where the simulation is no yardstick, as when a group starves.
func simulated(t *testing.T, n *lqn.Network, precision float64, budget int64) *lqn.Solution {
	s, err := simulate.Solve(t.Context(), n, simulate.Options{Precision: precision, Budget: budget})
	if err != nil {
		t.Fatal(err)
	}
	if s.Overloaded() || slices.ContainsFunc(s.Groups, func(g lqn.GroupResult) bool { return g.HalfWidth >= 2*precision*g.Throughput }) {
		return nil
	}
	return s
}

// TestAgainstSimulation is also the source of the table in docs/queueing.md.
func TestAgainstSimulation(t *testing.T) {
	count, efforts, precision, budget := 4, []analytic.Effort{analytic.Quick}, 0.03, int64(1e6)
	if *survey > 0 {
		count, efforts, precision, budget = *survey, append(efforts, analytic.Normal, analytic.Thorough), 0.01, 2e7
	}
	var all []float64
	for _, kind := range lqntest.Kinds {
		errors := make([][]float64, len(efforts))
		for seed := range uint64(count) {
			n := lqntest.Random(kind, firstSeed+seed, 100)
			want := simulated(t, n, precision, budget)
			for i := 0; want != nil && i < len(efforts); i++ {
				errors[i] = append(errors[i], worstError(solve(t, n, efforts[i]), want))
			}
		}
		for i, e := range errors {
			if slices.Sort(e); len(e) > 0 {
				t.Logf("%-10s %-8s %3d networks: mean %.1f%%, 90th percentile %.1f%%, worst %.1f%%",
					kind, []string{"quick", "normal", "thorough"}[i], len(e), stat.Mean(e, nil), stat.Quantile(0.9, stat.Empirical, e, nil), slices.Max(e))
			}
		}
		all = append(all, errors[0]...)
	}
	if mean := stat.Mean(all, nil); len(all) < count*len(lqntest.Kinds)/2 || !(mean < 5) {
		t.Errorf("mean error %.1f%% on %d networks", mean, len(all))
	}
}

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
	"mama/analysis/internal/queueing"
)

var thorough = flag.Bool("thorough", false, "measure solve's effort, not analyze's")

// figures are a group's, or their errors in percent.
type figures struct{ throughput, response, p95, p99 float64 }

func figuresOf(g *lqn.GroupResult) figures {
	return figures{g.Throughput, g.Response, g.Percentile(95).Time, g.Percentile(99).Time}
}

func (f figures) list() []float64 { return []float64{f.throughput, f.response, f.p95, f.p99} }

var figureNames = []string{"throughput", "response", "p95", "p99"}

// limits are the most that the mean errors of the stored networks may be: up to a quarter above what they are.
var limits = map[lqntest.Kind]figures{
	web:                {0.3, 2.7, 7.4, 9.5},
	humped:             {0.5, 2.5, 5.9, 6.8},
	lqntest.Plain:      {3.4, 5.2, 6.5, 7.5},
	lqntest.Phases:     {2, 4.2, 7.9, 11.6},
	lqntest.Open:       {2.5, 6.2, 6.3, 7.9},
	lqntest.Forwarding: {1.2, 1.7, 3.4, 4.3},
	lqntest.Priorities: {1.2, 1.3, 3.6, 3.8},
	lqntest.Variance:   {1.2, 1.3, 2.3, 4.4},
	lqntest.Graphs:     {3.8, 4.4, 5.3, 4.9},
}

// TestAgainstSimulation is also the source of the tables in docs/queueing.md.
func TestAgainstSimulation(t *testing.T) {
	samples := simulatedSamples(t)
	for _, kind := range sampledKinds {
		t.Run(string(kind), func(t *testing.T) {
			errors := make([][]float64, len(figureNames))
			var allowed allowances
			for _, sample := range samples[kind] {
				s := solveAsAsked(t, sample.network())
				worst := make([]float64, len(figureNames))
				for g, want := range sample.groups {
					allowed.add(&s.Groups[g], want)
					for i, got := range figuresOf(&s.Groups[g]).list() {
						worst[i] = max(worst[i], 100*math.Abs(got/want.list()[i]-1))
					}
				}
				for i := range errors {
					errors[i] = append(errors[i], worst[i])
				}
			}
			for i, e := range errors {
				slices.Sort(e)
				beyond, _ := slices.BinarySearch(e, 12)
				mean := stat.Mean(e, nil)
				t.Logf("%-10s mean %4.1f%%, 90th percentile %4.1f%%, worst %4.1f%%, %d of %d beyond 12%%",
					figureNames[i], mean, stat.Quantile(0.9, stat.Empirical, e, nil), slices.Max(e), len(e)-beyond, len(e))
				if limit := limits[kind].list()[i]; *fresh == 0 && !(mean <= limit) {
					t.Errorf("the mean error of the %s is over %g%%", figureNames[i], limit)
				}
			}
			allowed.check(t)
		})
	}
}

func solveAsAsked(t *testing.T, n *lqn.Network) *lqn.Solution {
	if *thorough {
		return solve(t, n, analytic.Thorough)
	}
	s, err := queueing.Analytically(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// allowances counts the groups whose simulated times lie within the error that the solver allows for.
type allowances struct{ groups, response, p95, p99 int }

func (a *allowances) add(got *lqn.GroupResult, want simulatedGroup) {
	count := func(held *int, low, high, simulated float64) {
		if low <= simulated*(1+want.responseError) && simulated*(1-want.responseError) <= high {
			*held++
		}
	}
	a.groups++
	count(&a.response, got.Response*(1-got.ResponseError), got.Response*(1+got.ResponseError), want.response)
	count(&a.p95, got.Percentile(95).Low, got.Percentile(95).High, want.p95)
	count(&a.p99, got.Percentile(99).Low, got.Percentile(99).High, want.p99)
}

func (a *allowances) check(t *testing.T) {
	t.Logf("within the allowance: %+v", *a)
	if 100*a.response < 90*a.groups || min(a.p95, a.p99) < a.groups && *fresh == 0 {
		t.Error("the solver allows for too little error")
	}
}

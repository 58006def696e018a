package analytic_test

import (
	"fmt"
	"math"
	"testing"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
)

func percentileOf(t *testing.T, text string, percent float64) lqn.Percentile {
	t.Helper()
	n := lqntest.Network(t, text).WithPercentiles(percent)
	return solve(t, n, analytic.Normal).Groups[0].Percentile(percent)
}

func TestPercentilesOfOneServer(t *testing.T) {
	const text = "processors: {p: {%s}}\ntasks: {T: {processor: p, threads: inf, entries: {e: {arrivals: 0.8, demand: 1, cv2: %g}}}}"
	for _, p := range []float64{50, 95, 99} {
		// The response of an M/M/1 queue is exponential.
		lqntest.Near(t, "M/M/1", percentileOf(t, fmt.Sprintf(text, "", 1.0), p).Time, -5*math.Log(1-p/100), 2e-3)
		for _, cv2 := range []float64{0, 1e-30, 1e-11} {
			lqntest.Near(t, "a fixed time", percentileOf(t, fmt.Sprintf(text, "scheduling: inf", cv2), p).Time, 1, 1e-4)
		}
	}
}

func TestPercentilesOfARareMiss(t *testing.T) {
	const text = far + `
  U: {processor: far, users: 10, think: 1s, entries: {u: {calls: {page: 1}, deterministic: true}}}
  Web: {processor: far, threads: inf, entries: {page: {demand: 5ms, cv2: 0, calls: {origin: %g}}}}
  Origin: {processor: far, threads: inf, entries: {origin: {demand: %g, cv2: 0}}}`
	for _, c := range []struct{ miss, slow, percent, want float64 }{
		{0.005, 1, 50, 0.005}, {0.005, 10, 50, 0.005}, {0.005, 1, 99, 0.005}, {0.012, 1, 99, 1.005}, {0.005, 1, 99.9, 1.005},
	} {
		got := percentileOf(t, fmt.Sprintf(text, c.miss, c.slow), c.percent)
		// Each call cuts another slice of the demand.
		slice := 0.005 / (1 + c.miss)
		want := slice + (c.slow+slice)*math.Floor(c.want)
		lqntest.Near(t, fmt.Sprint(c), got.Time, want, 1e-3)
		if got.Low > want || got.High < want || got.High > 1.02*got.Low {
			t.Errorf("%v: nothing queues, but the bounds are %+v", c, got)
		}
	}
}

func TestPercentilesAreFoundOnlyWhenAskedFor(t *testing.T) {
	s := solve(t, lqntest.Network(t, far+`
  A: {processor: far, users: 1, objective: {response: 1s, percentile: 90}, entries: {a: {demand: 1}}}
  B: {processor: far, users: 1, objective: {response: 1s}, entries: {b: {demand: 1}}}`), analytic.Normal)
	lqntest.Near(t, "the objective's percentile", s.Groups[0].Percentile(90).Time, math.Ln10, 1e-3)
	if len(s.Groups[0].Percentiles) != 1 || len(s.Groups[1].Percentiles) != 0 {
		t.Errorf("got %+v", s.Groups)
	}
}

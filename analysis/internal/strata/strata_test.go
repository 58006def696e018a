package strata

import (
	"math"
	"testing"
)

func TestWalkAndSampleGiveEachStateItsProbability(t *testing.T) {
	const samples = 100_000
	failure := []float64{0.01, 0, 0.3, 1, 0.002, 0.6, 0.05}
	for _, most := range []int{1, 6, 16, 32} {
		plan := New(failure, most)
		got := make([]float64, 1<<len(failure))
		add := func(states *States, weight func(lane int) float64) {
			for lane := range Each(states.Live) {
				state := 0
				for part, down := range states.Down {
					state |= int(down>>lane&1) << part
				}
				got[state] += weight(lane)
			}
		}
		for states := range plan.Walk() {
			add(states, func(lane int) float64 { return states.Probability(1 << lane) })
		}
		if plan.Walked != most || (plan.Tail == 0) != (most == 32) {
			t.Fatalf("within %d states, it walks %d and leaves %v", most, plan.Walked, plan.Tail)
		}
		for states := range plan.Sample(1, 1, samples) {
			add(states, func(int) float64 { return plan.Tail / samples })
		}
		for state := range got {
			want := 1.0
			for part, q := range failure {
				want *= [2]float64{1 - q, q}[state>>part&1]
			}
			if math.Abs(got[state]-want) > 5*math.Sqrt(want*plan.Tail/samples)+1e-15 {
				t.Errorf("depth %d: state %b has %v, want %v", plan.Depth, state, got[state], want)
			}
		}
	}
}

// The intervals come from Newcombe's Table II, method 4.
func TestShare(t *testing.T) {
	for _, c := range []struct {
		hits, trials int
		low, high    float64
	}{{81, 263, 0.2535, 0.3682}, {15, 148, 0.0598, 0.1644}, {0, 20, 0, 0.2005}, {1, 29, 0.0018, 0.1963}} {
		estimate, low, high := Share(c.hits, c.trials)
		if math.Abs(low-c.low) > 5e-5 || math.Abs(high-c.high) > 5e-5 || estimate <= low || estimate >= high {
			t.Errorf("%d of %d gives %v in %v to %v", c.hits, c.trials, estimate, low, high)
		}
	}
}

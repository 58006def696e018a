package simulate

import (
	"math"
	"testing"
)

func TestExponentialHasTheRightTail(t *testing.T) {
	const draws = 4e6
	if top := cover.floors[layers]; math.Abs(top-1) > 1e-9 {
		t.Errorf("the ziggurat ends at a height of %v", top)
	}
	points := [...]float64{0.001, 0.1, 1, 3, 8, tailStart + 1}
	beyond := [6]float64{}
	r := newRandom(1, 0)
	for range int(draws) {
		x := r.exponential()
		for i := 0; i < len(points) && x > points[i]; i++ {
			beyond[i]++
		}
	}
	for i, x := range points {
		if p := math.Exp(-x); math.Abs(beyond[i]-draws*p) > 4*math.Sqrt(draws*p*(1-p)) {
			t.Errorf("%v draws are beyond %v, want %.0f", beyond[i], x, draws*p)
		}
	}
}

func TestLotteryFollowsItsWeights(t *testing.T) {
	const words = 1 << 16
	weights := []float64{0, 5, 0.25, 1, 1.75}
	counts := make([]float64, 5)
	l := newLottery([]*float64{&counts[0], &counts[1], &counts[2], &counts[3], &counts[4]}, weights)
	for i := range uint64(words) { // evenly spaced
		*l.draw(i << 48)++
	}
	for i, weight := range weights {
		near(t, "a count", counts[i], words*weight/8, 0.002)
	}
}

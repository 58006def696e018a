package latency

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"mama/analysis/internal/lqn/lqntest"
)

func TestClosedForms(t *testing.T) {
	longest := func(times ...*Time) *Time { return Longest(t.Context(), times, 0) }
	for name, c := range map[string]struct {
		time      *Time
		quantile  func(share float64) float64
		tolerance float64
	}{
		"exponential": {Exponential(3), distuv.Exponential{Rate: 1.0 / 3}.Quantile, 1e-3},
		"erlang":      {Sum(Part{Exponential(1e-6), 400}), distuv.Gamma{Alpha: 400, Beta: 1e6}.Quantile, 1e-3},
		"gamma":       {Gamma(2, 12), distuv.Gamma{Alpha: 1.0 / 3, Beta: 1.0 / 6}.Quantile, 1e-3},
		"geometric":   {Exponential(1).Plus(Geometric(Part{Exponential(1), 1e5})), distuv.Exponential{Rate: 1 / (1 + 1e5)}.Quantile, 1e-3},
		"shifted":     {Fixed(5).Plus(Exponential(1)), func(p float64) float64 { return 5 - math.Log(1-p) }, 2e-3},
		"steps": {Fixed(0.005).Plus(Geometric(Part{Fixed(1), 0.012})), func(p float64) float64 {
			return 0.005 + math.Floor(math.Log(1-p)/math.Log(0.012/1.012))
		}, 1e-3},
		"mostly instant": {Either(Part{Exponential(1), 0.2}), func(p float64) float64 { return max(-math.Log((1-p)/0.2), 0) }, 1e-3},
		"longest of three": {longest(Exponential(1), Exponential(1), Exponential(1)), func(p float64) float64 {
			return -math.Log(1 - math.Cbrt(p))
		}, 0.01},
		"longest with a step": {longest(Fixed(2), Exponential(1)), func(p float64) float64 { return max(2, -math.Log(1-p)) }, 0.03},
	} {
		for _, p := range []float64{40, 50, 95, 99, 99.9, 99.99} {
			lqntest.Near(t, fmt.Sprint(name, " at ", p), c.time.Percentile(t.Context(), p), c.quantile(p/100), c.tolerance)
		}
	}
}

func TestFitKeepsThreeMoments(t *testing.T) {
	for i, want := range []*Time{
		Exponential(2), Gamma(1, 0.1), Fixed(3).Plus(Exponential(1)), Either(Part{Exponential(1), 0.01}), Either(Part{Gamma(1, 0.1), 0.3}),
		Either(Part{Exponential(1e-3), 0.99}, Part{Exponential(1), 0.01}), Gamma(1, 5), Fixed(1).Plus(Either(Part{Exponential(1), 0.1})),
	} {
		got := Fit(want.Moments[1], want.Moments[2], want.Moments[3])
		for k := 1; k <= 3; k++ {
			lqntest.Near(t, fmt.Sprint("moment ", k, " of time ", i), got.Moments[k], want.Moments[k], 1e-6)
		}
	}
}

// randomTime gives a composed time, and a way to draw from it.
func randomTime(t *testing.T, r *rand.Rand, depth int) (*Time, func() float64) {
	if depth == 0 {
		mean := math.Pow(10, -3*r.Float64())
		if r.IntN(3) == 0 {
			return Fixed(mean), func() float64 { return mean }
		}
		return Exponential(mean), func() float64 { return mean * r.ExpFloat64() }
	}
	a, drawA := randomTime(t, r, depth-1)
	b, drawB := randomTime(t, r, depth-1)
	weight := r.Float64()
	switch r.IntN(4) {
	case 0:
		return Sum(Part{a, 2}, Part{b, 1}), func() float64 { return drawA() + drawA() + drawB() }
	case 1:
		return Longest(t.Context(), []*Time{a, b}, 0), func() float64 { return max(drawA(), drawB()) }
	case 2:
		return Either(Part{a, weight}, Part{b, 1 - weight}), func() float64 {
			if r.Float64() < weight {
				return drawA()
			}
			return drawB()
		}
	}
	return a.Plus(Geometric(Part{b, weight})), func() float64 {
		total := drawA()
		for r.Float64() < weight/(1+weight) {
			total += drawB()
		}
		return total
	}
}

func TestAgainstDraws(t *testing.T) {
	const count, tolerance = 20_000, 0.04
	draws := make([]float64, count)
	for seed := range uint64(40) {
		time, draw := randomTime(t, rand.New(rand.NewPCG(seed, 0)), 3)
		for i := range draws {
			draws[i] = draw()
		}
		slices.Sort(draws)
		for _, share := range []float64{0.5, 0.95, 0.99} {
			margin := 4 * math.Sqrt(count*share*(1-share))
			low := draws[int(count*share-margin)]
			high := draws[int(count*share+margin)]
			if got := time.Percentile(t.Context(), 100*share); !(got >= low*(1-tolerance) && got <= high*(1+tolerance)) {
				t.Errorf("seed %d: %g of the draws lie within %g to %g, not %g", seed, share, low, high, got)
			}
		}
	}
}

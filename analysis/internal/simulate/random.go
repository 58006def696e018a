package simulate

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"mama/analysis/internal/lqn"
)

// random is one replication's stream of random numbers. The generator is wyrand
// (Wang Yi), of period 2^64: math/rand's generators took a quarter of a run.
type random struct{ state uint64 }

// newRandom starts each stream at its own, scrambled, point of the period.
func newRandom(seed uint64, stream int) random {
	starts := rand.NewPCG(seed, 0)
	for range stream + 1 {
		starts.Uint64()
	}
	return random{starts.Uint64()}
}

// Uint64 makes random a [rand.Source].
func (r *random) Uint64() uint64 {
	r.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return high ^ low
}

func fraction(word uint64) float64 { return float64(int64(word>>11)) / (1 << 53) }

func (r *random) uniform() float64 { return fraction(r.Uint64()) }

// A ziggurat covers exp(-x) with layers of equal area. The lowest includes the
// tail past tailStart, which is the value that makes the highest end at x = 0.
const (
	layers    = 2048
	tailStart = 10.022897068406
)

// cover holds the width and the floor of each layer, from the lowest up.
var cover = func() (z struct{ widths, floors [layers + 1]float64 }) {
	z.widths[0] = tailStart + 1
	z.widths[1] = tailStart
	z.floors[1] = math.Exp(-tailStart)
	area := z.widths[0] * z.floors[1]
	for i := 2; i <= layers; i++ {
		z.floors[i] = z.floors[i-1] + area/z.widths[i-1]
		z.widths[i] = -math.Log(z.floors[i])
	}
	return z
}()

// exponential has mean 1. It uses the ziggurat method (Marsaglia and Tsang,
// Journal of Statistical Software 5(8), 2000), which is exact.
func (r *random) exponential() float64 {
	word := r.Uint64()
	layer := word % layers
	x := fraction(word) * cover.widths[layer]
	if x < cover.widths[layer+1] {
		return x
	}
	return r.exponentialEdge(layer, x)
}

// exponentialEdge settles a point that is not surely under the curve.
func (r *random) exponentialEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		return tailStart + r.exponential()
	}
	if floor := cover.floors[layer]; floor+r.uniform()*(cover.floors[layer+1]-floor) < math.Exp(-x) {
		return x
	}
	return r.exponential()
}

// duration is a distribution of times, given by its mean and its squared
// coefficient of variation: constant at 0, gamma below 1, exponential at 1, and
// above 1 two exponential branches with balanced means.
type duration struct{ mean, cv2, rare float64 }

func newDuration(mean, cv2 float64) duration {
	d := duration{mean: mean, cv2: cv2}
	if cv2 > 1 {
		d.rare = lqn.RareShare(cv2)
	}
	return d
}

func (r *random) draw(d *duration) float64 {
	const nearlyConstant = 1e-12
	switch {
	case d.cv2 == 1:
		return d.mean * r.exponential()
	case d.cv2 < nearlyConstant:
		return d.mean
	case d.cv2 < 1:
		return d.mean * distuv.Gamma{Alpha: 1 / d.cv2, Beta: 1 / d.cv2, Src: r}.Rand()
	case r.uniform() < d.rare:
		return d.mean / (2 * d.rare) * r.exponential()
	}
	return d.mean / (2 * (1 - d.rare)) * r.exponential()
}

// lottery draws one of some outcomes without a branch, by the alias method: pick
// a column, then one of its two outcomes (Vose, IEEE TSE 17(9), 1991).
type lottery[T any] []column[T]

type column[T any] struct {
	split    uint64 // the share of the first outcome, out of 2^63
	outcomes [2]*T
}

// newLottery takes weights whose sum is positive. A nil outcome stands for "nothing".
func newLottery[T any](outcomes []*T, weights []float64) lottery[T] {
	l := make(lottery[T], len(outcomes))
	heights := make([]float64, len(outcomes))
	total := floats.Sum(weights)
	var short, tall []int
	file := func(i int) {
		if heights[i] < 1 {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	for i, outcome := range outcomes {
		l[i].outcomes = [2]*T{outcome, outcome}
		heights[i] = weights[i] / total * float64(len(l))
		file(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		low := short[0]
		high := tall[0]
		short = short[1:]
		tall = tall[1:]
		l[low].split = uint64(heights[low] * (1 << 63))
		l[low].outcomes[1] = outcomes[high]
		heights[high] -= 1 - heights[low]
		file(high)
	}
	return l
}

func (l lottery[T]) draw(word uint64) *T {
	index, height := bits.Mul64(word, uint64(len(l)))
	c := &l[index]
	return c.outcomes[(c.split-1-height>>1)>>63]
}

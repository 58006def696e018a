package simulate

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// random is one replication's stream of random numbers. The generator is wyrand
// (Wang Yi), of period 2^64: with those of math/rand, a quarter of a run went to them.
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

// The ziggurat covers exp(-x) with layers of equal area. The lowest includes the
// tail past tailStart, which is the value that makes the highest end at x = 0.
const (
	layers    = 256
	tailStart = 7.69711747013105
)

// widths holds each layer's width, from the lowest up, and then 0.
var widths = func() (w [layers + 1]float64) {
	w[0], w[1] = tailStart+1, tailStart
	area := w[0] * math.Exp(-tailStart)
	for i := 2; i < layers; i++ {
		w[i] = -math.Log(math.Exp(-w[i-1]) + area/w[i-1])
	}
	return w
}()

// exponential has mean 1. It uses the ziggurat method (Marsaglia and Tsang,
// Journal of Statistical Software 5(8), 2000), which is exact.
func (r *random) exponential() float64 {
	word := r.Uint64()
	layer := word % layers
	x := fraction(word) * widths[layer]
	if x < widths[layer+1] {
		return x
	}
	return r.exponentialEdge(layer, x)
}

// exponentialEdge settles a point that is not surely under the curve.
func (r *random) exponentialEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		return tailStart + r.exponential()
	}
	bottom, top := math.Exp(-widths[layer]), math.Exp(-widths[layer+1])
	if bottom+r.uniform()*(top-bottom) < math.Exp(-x) {
		return x
	}
	return r.exponential()
}

// duration is a distribution of times, given by its mean and its squared
// coefficient of variation: constant at 0, gamma below 1, exponential at 1, and
// above 1 two exponential branches with balanced means, of which the rarer has
// probability (1 - sqrt((cv2-1)/(cv2+1)))/2.
type duration struct{ mean, cv2, rare float64 }

func newDuration(mean, cv2 float64) duration {
	d := duration{mean: mean, cv2: cv2}
	if cv2 > 1 {
		d.rare = (1 - math.Sqrt((cv2-1)/(cv2+1))) / 2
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

// option is one of a list of outcomes. Its bound is the sum of the weights up to and including its own.
type option[T any] struct {
	bound float64
	value T
}

type options[T any] []option[T]

func (o options[T]) total() float64 {
	if len(o) == 0 {
		return 0
	}
	return o[len(o)-1].bound
}

func (o *options[T]) add(weight float64, value T) {
	if weight > 0 {
		*o = append(*o, option[T]{o.total() + weight, value})
	}
}

// at returns the outcome whose share holds x, or the zero value past the last.
func (o options[T]) at(x float64) (value T) {
	if x >= o.total() {
		return value
	}
	first := 0
	for n := len(o); n > 1; n -= n / 2 {
		past := 0 // written so as to compile without a branch, which could not be predicted
		if x >= o[first+n/2-1].bound {
			past = 1
		}
		first += n / 2 & -past
	}
	return o[first].value
}

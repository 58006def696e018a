package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// random is one replication's stream of random numbers.
type random struct {
	source rand.PCG
	*rand.Rand
}

// seed scrambles the seed and the stream's number, since close states of a PCG give related streams.
func (r *random) seed(seed uint64, stream int) {
	scrambler := rand.NewPCG(seed, 0x9e3779b97f4a7c15)
	for range stream + 2 {
		r.source.Seed(scrambler.Uint64(), scrambler.Uint64())
	}
	r.Rand = rand.New(&r.source)
}

func (r *random) uniform() float64 { return float64(r.source.Uint64()>>11) / (1 << 53) }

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
		return d.mean * r.ExpFloat64()
	case d.cv2 < nearlyConstant:
		return d.mean
	case d.cv2 < 1:
		return d.mean * distuv.Gamma{Alpha: 1 / d.cv2, Beta: 1 / d.cv2, Src: &r.source}.Rand()
	case r.uniform() < d.rare:
		return d.mean / (2 * d.rare) * r.ExpFloat64()
	}
	return d.mean / (2 * (1 - d.rare)) * r.ExpFloat64()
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
	for i := range o {
		if x < o[i].bound {
			return o[i].value
		}
	}
	return value
}

package latency

import (
	"math"
	"math/cmplx"
)

// blockSize is how many values of a transform are found in one pass through a time's parts.
const blockSize = 32

// block holds Laplace transforms, E exp(-s T), at evenly spaced points s.
type block [blockSize]complex128

// points are where a block's values lie: first, first + step, and so on.
type points struct{ first, step complex128 }

func (p points) at(k int) complex128 { return p.first + complex(float64(k), 0)*p.step }

// transform fills t.values. Its parts must have theirs.
func (t *Time) transform(s points) {
	values := t.values
	switch t.form {
	case gamma:
		t.transformGamma(s)
	case histogram:
		t.transformHistogram(s)
	case sum:
		values.fill(1)
		for _, part := range t.parts {
			values.multiply(*part.Time.values, int(part.Weight))
		}
	case either: // 1 + Σ p (F - 1)
		values.fill(1)
		values.addChanges(1, t.parts)
	case geometric: // 1 / (1 - Σ y (F - 1))
		values.fill(1)
		values.addChanges(-1, t.parts)
		for k, value := range values {
			values[k] = reciprocal(value)
		}
	}
}

// transformGamma is exp(-s shift) / (1 + s scale)^shape.
func (t *Time) transformGamma(s points) {
	t.values.fill(1)
	if t.shape > 0 {
		for k := range t.values {
			base := 1 + s.at(k)*complex(t.scale, 0)
			if t.shape == 1 {
				t.values[k] = reciprocal(base)
				continue
			}
			x := real(base)
			y := imag(base)
			t.values[k] = cmplx.Rect(math.Exp(-t.shape*math.Log(x*x+y*y)/2), -t.shape*math.Atan(y/x))
		}
	}
	if t.shift > 0 {
		var delay block
		delay.addDelay(1, t.shift, s)
		t.values.multiply(delay, 1)
	}
}

// addDelay adds weight × exp(-s seconds).
func (b *block) addDelay(weight, seconds float64, s points) {
	value := complex(weight, 0) * cmplx.Exp(s.first*complex(-seconds, 0))
	turn := cmplx.Exp(s.step * complex(-seconds, 0))
	for k := range b {
		b[k] += value
		value *= turn
	}
}

func (b *block) fill(value complex128) {
	for k := range b {
		b[k] = value
	}
}

// multiply raises the factors to a positive power by squaring.
func (b *block) multiply(factors block, power int) {
	for {
		if power%2 == 1 {
			for k := range b {
				b[k] *= factors[k]
			}
		}
		if power /= 2; power == 0 {
			return
		}
		for k := range factors {
			factors[k] *= factors[k]
		}
	}
}

func (b *block) addChanges(sign float64, parts []Part) {
	for _, part := range parts {
		weight := sign * part.Weight
		for k, value := range part.Time.values {
			b[k] += complex(weight*(real(value)-1), weight*imag(value))
		}
	}
}

// reciprocal is several times quicker than a division, which guards against overflow.
func reciprocal(z complex128) complex128 {
	scale := 1 / (real(z)*real(z) + imag(z)*imag(z))
	return complex(real(z)*scale, -imag(z)*scale)
}

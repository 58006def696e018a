// Package latency composes the distributions of random times, and finds their percentiles.
// Sums, repeats and choices are exact, since they are products and sums of Laplace
// transforms. Only the last step, from the transform to a percentile, is numerical.
package latency

import "math"

// Time is the distribution of a random time. Each use of one Time in another is an
// independent draw. A Time is not safe for concurrent use.
type Time struct {
	// Moments holds the mean of each power of the time.
	Moments Moments
	// instant is the probability that the time is 0.
	instant float64

	form form
	// shift and scale are in seconds. A gamma time is shift plus a gamma variate.
	shift, shape, scale float64
	parts               []Part
	steps               []densityStep

	// values is where the latest inversion keeps this time's transform.
	values *block
}

type form int

const (
	gamma form = iota
	histogram
	sum
	either
	geometric
)

// Part is a time with its probability, or with how often it comes.
type Part struct {
	Time   *Time
	Weight float64
}

// Moments are the means of a time's powers, from 0 to 4.
type Moments [5]float64

var binomial = [len(Moments{})]Moments{{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}}

// Add mixes in other moments, with a weight.
func (m *Moments) Add(weight float64, other Moments) {
	for k := range m {
		m[k] += weight * other[k]
	}
}

// plus gives the moments of the sum of two independent times.
func (m Moments) plus(other Moments) (total Moments) {
	for k := range total {
		for j := range k + 1 {
			total[k] += binomial[k][j] * m[j] * other[k-j]
		}
	}
	return total
}

// times gives the moments of the sum of n independent draws.
func (m Moments) times(n int) Moments {
	total := Moments{1}
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			total = total.plus(m)
		}
		m = m.plus(m)
	}
	return total
}

// Mean is the mean time.
func (t *Time) Mean() float64 { return t.Moments[1] }

// fixedBelow is the squared coefficient of variation under which a time counts as constant.
const fixedBelow = 1e-10

func (t *Time) variance() float64 { return max(t.Moments[2]-t.Mean()*t.Mean(), 0) }

func (t *Time) isFixed() bool { return t.variance() <= fixedBelow*t.Moments[2] }

// Fixed is a time that never varies.
func Fixed(seconds float64) *Time { return shiftedGamma(seconds, 0, 0) }

// Gamma has a gamma distribution, which is exponential if the variance is the mean squared.
func Gamma(mean, variance float64) *Time {
	if mean <= 0 || variance <= fixedBelow*mean*mean {
		return Fixed(max(mean, 0))
	}
	return shiftedGamma(0, mean*mean/variance, variance/mean)
}

// Exponential has an exponential distribution.
func Exponential(mean float64) *Time { return Gamma(mean, mean*mean) }

func shiftedGamma(shift, shape, scale float64) *Time {
	variate := Moments{1}
	offset := Moments{1}
	for k := 1; k < len(variate); k++ {
		variate[k] = variate[k-1] * scale * (shape + float64(k-1))
		offset[k] = offset[k-1] * shift
	}
	t := &Time{form: gamma, shift: shift, shape: shape, scale: scale, Moments: variate.plus(offset)}
	if t.Mean() == 0 {
		t.instant = 1
	}
	return t
}

// Sum is each part as many times as its weight says, one after another. A fraction
// of a time is a probability.
func Sum(parts ...Part) *Time {
	t := &Time{form: sum, Moments: Moments{1}, instant: 1}
	for _, part := range parts {
		if part.Time.instant == 1 {
			continue
		}
		whole, fraction := math.Modf(part.Weight)
		if whole > 0 {
			t.append(part.Time, whole)
		}
		if fraction > 0 {
			t.append(Either(Part{part.Time, fraction}), 1)
		}
	}
	if len(t.parts) == 1 && t.parts[0].Weight == 1 {
		return t.parts[0].Time
	}
	return t
}

func (t *Time) append(part *Time, count float64) {
	t.parts = append(t.parts, Part{part, count})
	t.Moments = t.Moments.plus(part.Moments.times(int(count)))
	t.instant *= math.Pow(part.instant, count)
}

// Plus is this time, and then another.
func (t *Time) Plus(next *Time) *Time {
	switch {
	case next.instant == 1:
		return t
	case t.instant == 1:
		return next
	}
	return Sum(Part{t, 1}, Part{next, 1})
}

// Either is one of the parts, whose weights are probabilities. With what they leave, it is 0.
func Either(parts ...Part) *Time {
	t := &Time{form: either, parts: parts, instant: 1}
	for _, part := range parts {
		t.Moments.Add(part.Weight, part.Time.Moments)
		t.instant -= part.Weight * (1 - part.Time.instant)
	}
	t.Moments[0] = 1
	return t
}

// Geometric is a geometric number of parts in all, mixed at random. Their weights are their mean counts.
func Geometric(parts ...Part) *Time {
	t := &Time{form: geometric, parts: parts, Moments: Moments{1}}
	var round Moments
	lasting := 0.0
	for _, part := range parts {
		round.Add(part.Weight, part.Time.Moments)
		lasting += part.Weight * (1 - part.Time.instant)
	}
	t.instant = 1 / (1 + lasting)
	// After one round the rest is distributed like the whole.
	for k := 1; k < len(round); k++ {
		for j := 1; j <= k; j++ {
			t.Moments[k] += binomial[k][j] * round[j] * t.Moments[k-j]
		}
	}
	return t
}

package latency

import "math"

// Fit finds a time with three given moments: the means of the time, its square and its
// cube. From the lightest tail to the heaviest, it is a gamma time that may not come at
// all, a gamma time after a fixed one, or one of two exponential times. Where none has
// that third moment, it is the gamma time with the first two.
func Fit(mean, square, cube float64) *Time {
	variance := square - mean*mean
	if mean <= 0 || variance <= fixedBelow*square {
		return Fixed(max(mean, 0))
	}
	// For a gamma time, weighted or not, each moment over the last grows by the scale.
	scale := cube/square - square/mean
	shape := square/mean/scale - 1
	const rounding = 1e-6
	switch {
	case scale <= 0:
	case shape > 1-rounding && mean <= shape*scale:
		if shape < 1+rounding { // an exponential time is far cheaper to transform
			shape = 1
			scale = square / mean / 2
		}
		return Either(Part{shiftedGamma(0, shape, scale), mean / (shape * scale)})
	case shape <= 1-rounding && variance > (1+rounding)*mean*mean:
		return twoExponentials(mean, square/2, cube/6)
	case scale > variance/mean:
		thirdCumulant := cube - 3*mean*variance - mean*mean*mean
		scale = thirdCumulant / (2 * variance)
		return shiftedGamma(mean-variance/scale, variance/(scale*scale), scale)
	}
	return Gamma(mean, variance)
}

// twoExponentials takes the first three moments of the branches' means. The two means
// are the roots of a quadratic (Whitt, Operations Research 30(1), 1982).
func twoExponentials(first, second, third float64) *Time {
	spread := second - first*first
	total := (third - first*second) / spread
	product := (first*third - second*second) / spread
	slow := (total + math.Sqrt(total*total-4*product)) / 2
	quick := product / slow
	rare := (first - quick) / (slow - quick)
	return Either(Part{Exponential(slow), rare}, Part{Exponential(quick), 1 - rare})
}

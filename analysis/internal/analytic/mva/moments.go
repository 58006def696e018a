package mva

import "math"

// moments describes a random time.
type moments struct{ mean, variance float64 }

func (x moments) square() float64 { return x.variance + x.mean*x.mean }

func fromSquare(mean, square float64) moments { return moments{mean, positive(square - mean*mean)} }

// plus is the sum of independent times.
func (x moments) plus(y moments) moments { return moments{x.mean + y.mean, x.variance + y.variance} }

// times is the sum of n independent copies.
func (x moments) times(n float64) moments { return moments{n * x.mean, n * x.variance} }

// residual is the mean time left at a random moment, E[X²] / 2E[X].
func (x moments) residual() float64 {
	if x.mean <= 0 {
		return 0
	}
	return x.square() / (2 * x.mean)
}

// ratio is a/b, or 0 when there is nothing to divide among.
func ratio(a, b float64) float64 {
	if b > 0 {
		return a / b
	}
	return 0
}

// share limits a number to between 0 and 1.
func share(x float64) float64 {
	if x > 1 {
		return 1
	}
	return positive(x)
}

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// outlasts is the probability that one exponential time outlasts another.
func outlasts(time, other float64) float64 { return ratio(time, time+other) }

// repeats sums times that come a geometric number of times in all, mixed at
// random: with means y(i), the variance is Σ y(i) E[X(i)²] + (Σ y(i) E[X(i)])².
type repeats struct{ mean, square float64 }

func (r *repeats) add(count float64, x moments) {
	r.mean += count * x.mean
	r.square += count * x.square()
}

func (r repeats) sum() moments { return moments{r.mean, r.square + r.mean*r.mean} }

// either reads the counts as the probabilities of exclusive cases.
func (r repeats) either() moments { return fromSquare(r.mean, r.square) }

// tail is a time of shift plus, with probability weight, an exponential of mean scale.
type tail struct{ shift, weight, scale float64 }

func fitTail(x moments) tail {
	if deviation := math.Sqrt(x.variance); deviation <= x.mean {
		return tail{x.mean - deviation, 1, deviation}
	}
	return tail{0, x.mean / x.residual(), x.residual()}
}

// longer is the maximum of two independent times, each fitted by a shifted
// exponential (variance below the mean squared) or by an exponential with an atom
// at zero (above). It is exact for two exponentials and for constants, and uses
// max = X + Y - min, where the minimum outlives t only if both do.
func longer(x, y moments) moments {
	if x.mean <= 0 || y.mean <= 0 {
		return x.plus(y)
	}
	a := fitTail(x)
	b := fitTail(y)
	if a.shift > b.shift {
		a, b = b, a
	}
	mean := a.shift
	square := a.shift * a.shift
	if a.scale > 0 {
		left := a.weight * math.Exp((a.shift-b.shift)/a.scale)
		both := a.scale * b.scale / (a.scale + b.scale)
		mean += (a.weight-left)*a.scale + left*b.weight*both
		square += 2*a.scale*(a.weight*(a.shift+a.scale)-left*(b.shift+a.scale)) + 2*left*b.weight*both*(b.shift+both)
	}
	return fromSquare(x.mean+y.mean-mean, x.square()+y.square()-square)
}

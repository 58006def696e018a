package latency

import (
	"context"
	"math"
	"math/cmplx"
)

// The probability that a time exceeds t has the transform (1 - F(s)) / s. Damped, and
// repeated with some period, it is a Fourier series whose terms are values of that transform
// (Abate and Whitt, Queueing Systems 10, 1992). A fixed time is a step, at which such a
// series rings. So the terms are tapered by a Gaussian, which blurs the time by a normal
// error instead. More terms make that error smaller.
const (
	// damping is over one period. It leaves an error of exp(-9) times the probability sought.
	damping = 9
	// taper is the last term's place on the Gaussian, in standard deviations.
	taper = 6
	// A series is read between these shares of its period: earlier it is too blurred, and later too noisy.
	earliest, latest = 0.3, 0.8
	// fewestTerms blur a time by 1.5% of the period.
	fewestTerms = 2 * blockSize
	mostTerms   = 32 * blockSize
	// workLimit caps the terms times the parts, beyond twice the fewest terms.
	workLimit = 200_000
)

// series inverts one time's transform.
type series struct {
	// times lists the time's parts, each after its own parts, and lastly the time.
	times  []*Time
	blocks []block
	period float64
	terms  []complex128
}

func newSeries(t *Time) *series {
	s := &series{}
	seen := map[*Time]bool{}
	var add func(*Time)
	add = func(t *Time) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, part := range t.parts {
			add(part.Time)
		}
		s.times = append(s.times, t)
	}
	add(t)
	s.blocks = make([]block, len(s.times))
	return s
}

// restart gives the series a new period, and the fewest terms.
func (s *series) restart(period float64) {
	s.period = period
	s.terms = s.terms[:0]
	s.extend(fewestTerms)
}

// refine doubles the terms, unless that is too much work.
func (s *series) refine() bool {
	count := len(s.terms)
	if count >= mostTerms || count > fewestTerms && 2*count*len(s.times) > workLimit {
		return false
	}
	s.extend(2 * count)
	return true
}

func (s *series) points(from int) points {
	step := 2 * math.Pi / s.period
	return points{first: complex(damping/s.period, float64(from)*step), step: complex(0, step)}
}

func (s *series) extend(count int) {
	for len(s.terms) < count {
		at := s.points(len(s.terms))
		for i, t := range s.times {
			t.values = &s.blocks[i]
			t.transform(at)
		}
		for k, value := range &s.blocks[len(s.blocks)-1] {
			s.terms = append(s.terms, (1-value)*reciprocal(at.at(k)))
		}
	}
}

// tail is the probability of exceeding each time, as some of a series' terms give it.
type tail struct {
	period float64
	terms  []complex128
}

func (s *series) tail(count int) tail {
	blur := taper * s.period / (2 * math.Pi * float64(count))
	at := s.points(0)
	terms := make([]complex128, count)
	for k := range terms {
		terms[k] = s.terms[k] * cmplx.Exp(at.at(k)*at.at(k)*complex(blur*blur/2, 0))
	}
	terms[0] /= 2
	return tail{s.period, terms}
}

func (t tail) beyond(seconds float64) float64 {
	turn := cmplx.Rect(1, 2*math.Pi*seconds/t.period)
	var total complex128
	for k := len(t.terms) - 1; k >= 0; k-- {
		total = total*turn + t.terms[k]
	}
	return 2 / t.period * math.Exp(damping*seconds/t.period) * real(total)
}

// timeOf finds by bisection the time that is exceeded with a probability.
func (t tail) timeOf(probability float64) float64 {
	const halvings = 28
	low := earliest / 2 * t.period
	high := (1 + latest) / 2 * t.period
	for range halvings {
		if middle := (low + high) / 2; t.beyond(middle) > probability {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}

// Percentile is the time within which p percent of the draws lie. It is good to about 0.1%
// on a smooth distribution, and where many draws are equal. It is meaningless once ctx has ended.
func (t *Time) Percentile(ctx context.Context, p float64) float64 {
	// The series cannot tell rarer times from its own noise.
	const rarest, rounding = 1e-7, 1e-9
	beyond := max(1-p/100, rarest)
	switch {
	case 1-t.instant <= beyond*(1+rounding):
		return 0
	case t.isFixed():
		return t.Mean()
	}
	s := newSeries(t)
	s.findPeriod(ctx, t.guess(beyond), beyond)
	coarse := s.tail(len(s.terms) / 2).timeOf(beyond)
	time := s.tail(len(s.terms)).timeOf(beyond)
	best := time
	for ctx.Err() == nil && s.refine() {
		fine := s.tail(len(s.terms)).timeOf(beyond)
		previous := best
		best = withoutBlur(coarse, time, fine)
		const closeEnough = 1e-3
		if math.Abs(best-previous) <= closeEnough*best || math.Abs(best-fine) <= closeEnough*best {
			break
		}
		coarse = time
		time = fine
	}
	return best
}

// guess takes the time to be exponential beyond its mean.
func (t *Time) guess(beyond float64) float64 {
	guess := t.Mean() + math.Sqrt(t.variance())*max(-math.Log(beyond)-1, 0)
	return min(guess, t.Mean()/beyond)
}

// findPeriod leaves the series with a period in which the time sought can be read.
func (s *series) findPeriod(ctx context.Context, guess, beyond float64) {
	const (
		aim      = (earliest + latest) / 2
		attempts = 60
	)
	// The time lies between these.
	low := 0.0
	high := math.Inf(1)
	for range attempts {
		s.restart(guess / aim)
		tail := s.tail(len(s.terms))
		switch {
		case ctx.Err() != nil:
			return
		case tail.beyond(latest*s.period) > beyond:
			low = latest * s.period
			guess = min(2*low, math.Sqrt(low*high))
		case tail.beyond(earliest*s.period) < beyond:
			high = earliest * s.period
			guess = max(high/2, math.Sqrt(low*high))
		default:
			return
		}
	}
}

// withoutBlur extrapolates from three estimates, each with half the blur of the last. The
// error goes with the blur at a step, and with its square where the distribution is smooth.
func withoutBlur(coarse, middle, fine float64) float64 {
	if middle == fine {
		return fine
	}
	const atStep, smooth = 2, 4
	shrinks := math.Abs((coarse - middle) / (middle - fine))
	return fine + (fine-middle)/(max(shrinks, atStep)-1)*min(smooth/shrinks, 1)
}

package latency

import (
	"context"
	"math"
	"slices"
)

// The longest of several times has no simple transform. But it is within t when all of
// them are, so their distributions are read at many times and multiplied.
const (
	// readings is the number of times read from one series, which are 3% apart.
	readings = 32
	// unreadTail and unreadStart are the probabilities left beyond the last reading, and before the first.
	unreadTail  = 2e-6
	unreadStart = 1e-3
	// mostPeriods span seventeen orders of magnitude.
	mostPeriods = 40
	// blurTolerance is the change in a probability at which a series has terms enough.
	blurTolerance = 2e-3
)

// reading is the probability that a time is no longer than seconds.
type reading struct{ seconds, within float64 }

// densityStep is a time at which a histogram's density changes.
type densityStep struct{ seconds, change float64 }

// Longest is the time until all of some independent times have ended, lengthened if need
// be to a least mean. It is meaningless once ctx has ended.
func Longest(ctx context.Context, times []*Time, leastMean float64) *Time {
	var branches []*series
	longestMean := 0.0
	instant := 1.0
	fixed := true
	for _, t := range times {
		if t.instant < 1 {
			branches = append(branches, newSeries(t))
		}
		longestMean = max(longestMean, t.Mean())
		instant *= t.instant
		fixed = fixed && t.isFixed()
	}
	if fixed {
		return Fixed(max(longestMean, leastMean))
	}
	const span = latest / earliest
	var all []reading
	for i := 0; i < mostPeriods && ctx.Err() == nil; i++ {
		all = append(all, read(branches, longestMean*math.Pow(span, float64(i)))...)
		if last := all[len(all)-1]; 1-last.within < unreadTail {
			break
		}
	}
	for i := 1; i < mostPeriods && ctx.Err() == nil && all[0].within-instant > unreadStart; i++ {
		all = append(read(branches, longestMean/math.Pow(span, float64(i))), all...)
	}
	t := newHistogram(instant, all)
	if t.Mean() < leastMean && t.Mean() > 0 {
		for i := range all {
			all[i].seconds *= leastMean / t.Mean()
		}
		t = newHistogram(instant, all)
	}
	return t
}

// read gives the distribution of the longest branch over the readable part of one period.
func read(branches []*series, period float64) []reading {
	all := make([]reading, readings)
	for i := range all {
		all[i] = reading{earliest * period * math.Pow(latest/earliest, float64(i+1)/readings), 1}
	}
	for _, s := range branches {
		s.restart(period)
		coarse := s.tail(len(s.terms) / 2)
		tail := s.tail(len(s.terms))
		blurred := func(r reading) bool { return math.Abs(tail.beyond(r.seconds)-coarse.beyond(r.seconds)) > blurTolerance }
		for slices.ContainsFunc(all, blurred) && s.refine() {
			coarse = tail
			tail = s.tail(len(s.terms))
		}
		for i := range all {
			all[i].within *= 1 - min(max(tail.beyond(all[i].seconds), 0), 1)
		}
	}
	return all
}

// newHistogram spreads evenly the probability between one reading and the next.
func newHistogram(instant float64, all []reading) *Time {
	t := &Time{form: histogram, instant: instant, Moments: Moments{1}}
	from := reading{0, instant}
	density := 0.0
	for i, to := range all {
		if i == len(all)-1 || 1-to.within < unreadTail {
			to.within = 1
		}
		const noise = 1e-8
		if to.within < from.within+noise {
			to.within = from.within
		}
		next := (to.within - from.within) / (to.seconds - from.seconds)
		if next != density {
			t.steps = append(t.steps, densityStep{from.seconds, next - density})
		}
		for k := 1; k < len(t.Moments); k++ {
			power := float64(k + 1)
			t.Moments[k] += next * (math.Pow(to.seconds, power) - math.Pow(from.seconds, power)) / power
		}
		from = to
		density = next
	}
	t.steps = append(t.steps, densityStep{from.seconds, -density})
	return t
}

// transformHistogram adds up the density's steps, each of which has the transform exp(-s t) / s.
func (t *Time) transformHistogram(s points) {
	t.values.fill(0)
	for _, step := range t.steps {
		t.values.addDelay(step.change, step.seconds, s)
	}
	for k, value := range t.values {
		t.values[k] = complex(t.instant, 0) + value*reciprocal(s.at(k))
	}
}

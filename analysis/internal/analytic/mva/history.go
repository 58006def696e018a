package mva

import "math"

// history is the mean of what a request has done at one station so far. Each figure
// fades with the time that the request has since spent elsewhere.
type history [historySize]float64

const (
	returning     = iota // the probability that it has been here
	earlierVisits        // how often
	earlierWork          // and for how much service
	recentVisits         // the same two, with each visit weighted by α for every later one
	recentWork
	justLeft   // returning, but fading within a busy period
	sentVisits // the count and the work of the sends that it has made and that are still here
	sentWork
	isSent // the probability that it is itself such a send, which does not fade
	historySize
)

func (h *history) add(weight float64, other *history) {
	for i := range h {
		h[i] += weight * other[i]
	}
}

// effect is what some part of a request does to its history: h becomes keep × h + gain.
// Means of such maps, and one after another, are such maps again, so each node is
// summed up once, however many paths lead through it.
type effect struct{ keep, gain history }

var noEffect = func() (e effect) {
	for i := range e.keep {
		e.keep[i] = 1
	}
	return e
}()

func (e *effect) apply(h *history) {
	for i := range h {
		h[i] = e.keep[i]*h[i] + e.gain[i]
	}
}

// then appends another effect.
func (e *effect) then(next *effect) {
	for i := range e.keep {
		e.keep[i] = next.keep[i] * e.keep[i]
		e.gain[i] = next.keep[i]*e.gain[i] + next.gain[i]
	}
}

// add mixes in another effect, with a probability or a mean count.
func (e *effect) add(weight float64, other *effect) {
	for i := range e.keep {
		e.keep[i] += weight * other.keep[i]
		e.gain[i] += weight * other.gain[i]
	}
}

// geometric turns a mix of effects, whose mean counts sum to count, into the effect of
// a geometric number of them. As that has no memory, the history that it leaves is
// also the mean of those with which its rounds begin.
func (e *effect) geometric(count float64) {
	for i := range e.keep {
		e.keep[i] = 1 / (1 + positive(count-e.keep[i]))
		e.gain[i] *= e.keep[i]
	}
}

// repeated returns the effect of n rounds, and the mean effect of those before a round.
// A fraction of a round is a probability.
func (e *effect) repeated(n float64) (all, before effect) {
	switch {
	case n == 1:
		return *e, noEffect
	case n < 1:
		all.add(n, e)
		all.add(1-n, &noEffect)
		return all, noEffect
	}
	first := math.Ceil(math.Floor(n) / 2)
	all, firstBefore := e.repeated(first)
	rest := all
	restBefore := firstBefore
	if n != 2*first {
		rest, restBefore = e.repeated(n - first)
	}
	later := all
	later.then(&restBefore)
	before.add(first/n, &firstBefore)
	before.add(1-first/n, &later)
	all.then(&rest)
	return all, before
}

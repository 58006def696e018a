// Package sweep holds what is needed to analyze many variants of a model and choose
// among them: the grid of values, the order of merit, crossings, the front of cost
// against bad time, and the numbers that are guesses.
package sweep

import (
	"cmp"
	"math"
)

// roundoff is the relative difference below which two results count as equal.
const roundoff = 1e-12

// Lead is how far a is ahead of b, as a difference, or 0 within roundoff.
func Lead(a, b float64) float64 {
	if math.Abs(a-b) <= roundoff*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return a - b
}

// Measure is the figure that decides first which of two outcomes is better.
type Measure string

// The measures.
const (
	ByReward  Measure = "reward"
	ByBadTime Measure = "bad_time"
	ByFailure Measure = "failed"
)

// Outcome is what a design is judged by.
type Outcome struct {
	Reward, Failed float64
	Groups         []Group
}

// Group holds the shares of time in which one user group is unavailable, and that or slow.
type Group struct{ Unavailability, Bad float64 }

// Bad is the share of bad time of the group that has most.
func (o Outcome) Bad() float64 { return o.worst(func(g Group) float64 { return g.Bad }) }

func (o Outcome) worst(share func(Group) float64) (most float64) {
	for _, g := range o.Groups {
		most = max(most, share(g))
	}
	return most
}

func (o Outcome) totalBad() (sum float64) {
	for _, g := range o.Groups {
		sum += g.Bad
	}
	return sum
}

// Lead is how far a is ahead of b in the measure itself.
func (m Measure) Lead(a, b Outcome) float64 {
	switch m {
	case ByBadTime:
		return Lead(b.Bad(), a.Bad())
	case ByFailure:
		return Lead(b.Failed, a.Failed)
	}
	return Lead(a.Reward, b.Reward)
}

// Compare is positive if a is the better, and 0 if nothing tells them apart.
func (m Measure) Compare(a, b Outcome) float64 {
	lead := m.Lead(a, b)
	if m == ByBadTime {
		down := func(g Group) float64 { return g.Unavailability }
		lead = cmp.Or(lead, Lead(b.worst(down), a.worst(down)), Lead(b.totalBad(), a.totalBad()))
	}
	return cmp.Or(lead, ByReward.Lead(a, b), ByFailure.Lead(a, b))
}

// Best gives the first of the best of one or more outcomes, and says whether another is as good.
func (m Measure) Best(outcomes []Outcome) (best int, tied bool) {
	for i := 1; i < len(outcomes); i++ {
		if lead := m.Compare(outcomes[i], outcomes[best]); lead > 0 {
			best = i
			tied = false
		} else if lead == 0 {
			tied = true
		}
	}
	return best, tied
}

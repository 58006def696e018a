// Package requests is the one owner of the share of requests that fail: once a state has
// settled, and over the time that it takes to notice a failure and to switch. It builds on the
// Boolean rules, and whatever needs a share asks it: the analysis, the forecast, what-if and advice.
//
// It works with the share that fails, and not the share that succeeds, so that small ones keep their digits.
package requests

import (
	"math"

	"mama/analysis/internal/system"
)

// Period is a time after the failure in which a steady further share of requests fails.
type Period struct{ From, To, Failing float64 }

// Course lists such periods, in order.
type Course []Period

// Lost is the integral of the course, in seconds.
func (c Course) Lost() (seconds float64) {
	for _, p := range c {
		seconds += p.Failing * (p.To - p.From)
	}
	return seconds
}

// LostBy is that integral up to a time.
func (c Course) LostBy(end float64) (seconds float64) {
	for _, p := range c {
		seconds += p.Failing * max(min(p.To, end)-p.From, 0)
	}
	return seconds
}

// Cost is the integral over u of failing(u) exp(-u / mttr), in seconds: the part's repair
// may come first, and ends the failover. A part that is not timed is never repaired.
func (c Course) Cost(part *system.Part) (seconds float64) {
	mttr := part.MTTR
	if mttr == 0 {
		return c.Lost()
	}
	for _, p := range c {
		seconds -= p.Failing * mttr * math.Exp(-p.From/mttr) * math.Expm1((p.From-p.To)/mttr)
	}
	return seconds
}

// Failover is what one failure does to one group that is served before and after it.
type Failover struct {
	Group  int
	Course Course
	// Undetected is the course that it would take if switching over took no time.
	Undetected Course
}

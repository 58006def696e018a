package mva

import "math"

// A caller that comes back soon may find its own last request still at work after
// its reply (Franks and Woodside, "Effectiveness of early replies in client-server
// systems", Performance Evaluation 36-37, 1999).

// overtaken is how many of its own earlier requests an arrival of chain a finds so.
func (p *plan) overtaken(s *station, a int) float64 {
	c := &s.chains[a]
	found := 0.0
	for b, visible := range p.visibleTo(s, a) {
		if other := &s.chains[b]; other.replied.count > 0 && c.ownRate > 0 {
			found += (1 - visible) * other.rate / c.ownRate * p.stillRunning(s, c, other.afterReply)
		}
	}
	return found
}

// stillRunning is the mean number of a requester's earlier requests whose work
// after the reply outlasts its time away. That time is short if it repeats the
// call at once, and otherwise whatever keeps the mean; all are taken as exponential.
func (p *plan) stillRunning(s *station, c *chain, afterReply float64) float64 {
	away := (1 - c.own) / c.ownRate
	again, soon := p.repeat(s.classes[c.first].visit, s.copies)
	soon = min(soon, away)
	last := again*outlasts(afterReply, soon) + (1-again)*outlasts(afterReply, (away-again*soon)/(1-again))
	// Each request before that is still running if it also outlasted the first phase of the next.
	earlier := last * outlasts(afterReply, c.hold-c.afterReply)
	if s.servers == 1 || earlier > 1-rounding {
		return last * s.servers
	}
	return last * (1 - math.Pow(earlier, s.servers)) / (1 - earlier)
}

// repeat is the probability that a call is made again to the same copy in the same step, and the time until then.
func (p *plan) repeat(v *visit, copies float64) (again, gap float64) {
	from := &p.steps[v.step]
	count := v.count / copies
	again = count / (1 + count)
	if from.work.Deterministic {
		again = positive(1 - 1/count)
	}
	busy := from.time.mean - from.work.Think - count*(v.wait+v.reply.mean)
	return again, positive(busy) / (1 + count)
}

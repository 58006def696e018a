package mva

import (
	"math"

	"mama/model"
)

// sight is what an arrival of one class finds at its station.
type sight struct {
	// found counts all others, and passed the less urgent ones that it does not wait for.
	found, passed float64
	// missing is by how many it finds fewer blocked than the average.
	missing float64
	// Those that it may wait for. The work in service is what is left at a random moment.
	inQueue, inService, afterReply backlog
	// afterLeftWork is what is left of afterReply's work at a random moment.
	afterLeftWork float64
	// flow holds the rates of the requests that it can find, and of their work.
	flow backlog
	// urgentLoad is the share of the servers that more urgent requests take.
	urgentLoad float64
	// next is the wait that follows from all this.
	next float64
}

// backlog is a number of requests and their work.
type backlog struct{ count, work float64 }

func (b *backlog) add(count, each float64) {
	b.count += count
	b.work += count * each
}

// findExclusions finds what share of each pool's requests at a station one of them
// does not find. The pool lacks some of a place, and that loss falls on its stations
// in proportion to the variance of its numbers there, as in a product-form network.
// This station's own excess is left out, since relief accounts for it.
func (p *plan) findExclusions(s *station) {
	for t := range s.sources {
		from := &s.sources[t]
		from.kin, from.piling = 0, 0
		pool := &p.pools[from.pool]
		absent, own := 1.0, 1.0
		if pool.station != none {
			memory := p.stations[pool.station].memory
			absent, own = memory[absence], share(memory[fullness])
		}
		here := *from.excess
		if s.pool != none {
			here += pool.within[s.pool]
		}
		left := 1 - share(ratio(absent, pool.busy+positive(pool.excess-absent*here)))
		outer := 1.0
		for u, around := range s.sources[:t] {
			if nested := pool.nesting[around.pool]; nested > 0 && around.exclusion > 0 {
				nested = min(nested, ratio(s.blockedInBoth(t, u), from.blocked))
				outer *= 1 - nested*nested*around.exclusion
			}
		}
		from.exclusion = own * positive(1-left/(outer+negligible))
		if outer <= negligible {
			from.exclusion = 0
		}
	}
}

// blockedInBoth counts the requests blocked here that hold places in two sources.
func (s *station) blockedInBoth(t, u int) float64 {
	total, width := 0.0, len(s.sources)
	for a := range s.classes {
		total += s.inside[a*width+t] * s.inside[a*width+u] * s.classes[a].blocked
	}
	return total
}

// visibleTo is, by class, the share that an arrival of class a can find.
func (p *plan) visibleTo(s *station, a int) []float64 {
	return p.visible[a*len(s.classes):][:len(s.classes)]
}

// findVisible combines the exclusions of the pools in which two classes both hold a place.
func (p *plan) findVisible(s *station) {
	count := len(s.classes)
	for a := range count {
		first := s.insideOf(a)
		for b := range a + 1 {
			second, visible := s.insideOf(b), 1.0
			for _, t := range s.classes[a].sources {
				visible *= 1 - first[t]*second[t]*s.sources[t].exclusion
			}
			p.visible[a*count+b], p.visible[b*count+a] = visible, visible
		}
	}
	for a := range count {
		var own, rate, busy float64
		for b, visible := range p.visibleTo(s, a) {
			other := &s.classes[b]
			own += (1 - visible) * other.blocked
			rate += (1 - visible) * other.rate
			busy += (1 - visible) * other.serving
		}
		c := &s.classes[a]
		c.own, c.ownRate, c.ownBusy = share(own), rate, busy
	}
}

// relief is the ε by which an arrival would lengthen the others' stay. Without it
// they are fewer, those of class b by a factor 1 + (1 - own(b)) ε, which shortens the
// stay again. With B blocked and visible, and y their mean thinning,
// ε = γ (push + B - B/(1+y)) / (1 + B/(1+y)) is a quadratic in y. Here γ is the
// station's steepness, and push the arrival's own presence, scaled by how much its
// stay depends on the others, less what it delays them by elsewhere.
func (p *plan) relief(s *station, a int) float64 {
	c := &s.classes[a]
	var others backlog
	var elastic, elsewhere float64
	for b, visible := range p.visibleTo(s, a) {
		other := &s.classes[b]
		others.add(visible*other.blocked, other.hold)
		if other.priority <= c.priority {
			movable := visible * other.blocked * (1 - other.own)
			elastic, elsewhere = elastic+movable, elsewhere+movable*p.delayElsewhere(s, c, other)
		}
	}
	if elastic <= 0 {
		return 0
	}
	push, blocked := c.own, others.count
	if s.order != model.Sharing && others.work > 0 {
		push *= (1 + blocked) / (c.hold*blocked/others.work + blocked)
	}
	response := share(s.memory[steepness]) * elastic / blocked
	drive := positive(response*push - elsewhere*(1+blocked)/blocked)
	half := (1 + blocked*(1-response) - drive) / 2
	return (math.Sqrt(half*half+drive) - half) * blocked / elastic
}

// look finds what an arrival of class a finds of each class.
func (p *plan) look(s *station, a int) {
	c := &s.classes[a]
	c.sight = sight{}
	relief, overtaken := p.relief(s, a), p.overtaken(s, a)
	for b, visible := range p.visibleTo(s, a) {
		other := &s.classes[b]
		seen := visible
		if other.priority > c.priority {
			c.urgentLoad += visible * other.rate * other.hold / s.servers
			seen *= p.urgentShare(s, a, other)
		} else {
			seen /= 1 + (1-other.own)*relief
		}
		if s.siblings != nil {
			// Only its service counts, since much of its waiting is for the arrival itself.
			seen += p.siblingShare(s.siblings[a*len(s.classes)+b]) * ratio(other.serving, other.blocked)
		}
		after := other.after * visible * positive(1-overtaken/s.servers)
		if overtaken > 0 {
			after += (1 - visible) * other.rate / c.ownRate * p.stillRunning(s, a, other.afterTime)
		}
		c.see(other, seen, after, s.order == model.Preemptive)
		s.notePair(a, b, c.blocked*seen*other.blocked)
	}
}

func (c *class) see(other *class, seen, after float64, interrupts bool) {
	c.found += seen*other.blocked + after
	c.missing += (1 - seen) * other.blocked
	if other.priority >= c.priority {
		c.inQueue.add(seen*other.queued, other.hold)
	} else if c.passed += seen * other.queued; interrupts {
		c.passed += seen * other.serving
		return
	}
	c.flow.add(seen*other.rate, other.hold)
	c.inService.add(seen*other.serving, other.servingLeft+other.afterTime)
	c.afterReply.add(after, other.afterTime)
	c.afterLeftWork += after * other.afterLeft
}

// notePair adds, to the sums of each source, the pairs in which one of class a finds one of class b.
func (s *station) notePair(a, b int, pairs float64) {
	first, second, own := s.insideOf(a), s.insideOf(b), s.classes[b].own
	for _, t := range s.classes[a].sources {
		from, inside := &s.sources[t], first[t]
		from.kin += inside * second[t] * pairs
		from.piling += inside * (1 - (1-second[t])*own) * pairs
	}
}

// urgentShare scales the average presence of a more urgent class to what delays an
// arrival. A requester that is here cannot come again. And a request that has just
// been served left none of them behind, but those that came during its service.
func (p *plan) urgentShare(s *station, a int, urgent *class) float64 {
	c := &s.classes[a]
	stay := urgent.hold + urgent.wait
	soon := p.inStep(s, a, urgent.hold/s.servers)
	if c.ownRate > 0 && soon < 1 {
		soon += (1 - soon) * outlasts(stay/s.servers, (1-c.own)/c.ownRate/(1-soon))
	}
	gone := soon / s.servers
	if s.order != model.Preemptive {
		gone *= 1 - share(ratio(c.hold, stay))
	}
	return positive(1-urgent.ownBusy/s.servers) * (1 - gone)
}

// outlasts is the probability that one exponential time outlasts another.
func outlasts(time, other float64) float64 { return ratio(time, time+other) }

// repeat is the probability that a call is made again in the same step, and the time until then.
func (p *plan) repeat(index int) (again, gap float64) {
	v := &p.visits[index]
	from := &p.steps[v.step]
	again = v.count / (1 + v.count)
	if from.work.Deterministic {
		again = positive(1 - 1/v.count)
	}
	busy := from.time.mean - from.work.Think - v.count*(p.state[index]+v.reply.mean)
	return again, positive(busy) / (1 + v.count)
}

// inStep is the probability that an arrival comes of a departure from the same
// station, before a service with some time left could end. At a processor, that is
// a slice that follows another on it, of the same thread, its caller or its callee.
func (p *plan) inStep(s *station, a int, left float64) float64 {
	v := &p.visits[s.visits[a]]
	if v.send {
		return 0
	}
	if v.target != none {
		again, gap := p.repeat(s.visits[a])
		return again * outlasts(left, gap)
	}
	from := &p.steps[v.step]
	n := &p.nodes[from.node]
	following := from.localCalls
	switch {
	case from.work.Think > 0:
	case v.step != n.steps.from:
		following++
	default:
		// A request that had to wait takes over its thread from one that has just left.
		waited := 0.0
		if n.pool != none {
			waited = p.pools[n.pool].full
		}
		following += waited + (1-waited)*ratio(n.localRate, n.rate)
	}
	return following / from.slices
}

// overtaken is how many of its own earlier requests an arrival finds still at work after their reply.
func (p *plan) overtaken(s *station, a int) float64 {
	found, rate := 0.0, s.classes[a].ownRate
	for b, visible := range p.visibleTo(s, a) {
		if other := &s.classes[b]; other.after > 0 && rate > 0 {
			found += (1 - visible) * other.rate / rate * p.stillRunning(s, a, other.afterTime)
		}
	}
	return found
}

// stillRunning is the mean number of a requester's earlier requests whose work
// after the reply outlasts its time away. That time is short if it repeats the
// call at once, and otherwise whatever keeps the mean; all are taken as exponential.
func (p *plan) stillRunning(s *station, a int, after float64) float64 {
	c := &s.classes[a]
	away := (1 - c.own) / c.ownRate
	again, soon := p.repeat(s.visits[a])
	soon = min(soon, away)
	last := again*outlasts(after, soon) + (1-again)*outlasts(after, (away-again*soon)/(1-again))
	earlier := last * outlasts(after, c.hold-c.afterTime)
	if s.servers == 1 || earlier > 1-1e-9 {
		return last * s.servers
	}
	return last * (1 - math.Pow(earlier, s.servers)) / (1 - earlier)
}

package mva

import (
	"math"

	"mama/model"
)

// arrival is what a request of one chain finds at its station. By the arrival
// theorem, that is what would be there if it, and every thread that it holds, were
// out of the system.
type arrival struct {
	// found counts all others, and passed the less urgent ones that it does not wait for.
	found, passed float64
	// squares sums, over the other requesters, the square of the probability of finding each.
	squares float64
	// missing is by how many it finds fewer blocked than the average.
	missing float64
	// Those that it may wait for, with the work that they have left at a random moment.
	inQueue, inService, pastReply backlog
	// pastReplyFresh is the work of pastReply if all of it had only begun.
	pastReplyFresh float64
	// flow holds the rates of the requests that it can find, and of their work.
	flow backlog
	// ahead is the number of departures that it waits for.
	ahead float64
	// urgentLoad is the share of the servers that more urgent requests take.
	urgentLoad float64
	// Its class waits for firstDeparture + deltaWeight × δ, which is ξ, if it waits at all.
	firstDeparture, deltaWeight float64
}

// findArrivals finds what each chain finds.
func (p *plan) findArrivals(s *station) {
	p.findExclusions(s)
	p.findVisible(s)
	for t := range s.sources {
		s.sources[t].pairs = 0
		s.sources[t].elasticPairs = 0
	}
	for a := 0; a < len(s.chains) && !p.cancelled(); a++ {
		p.findArrival(s, a)
	}
}

// visibleTo is, by chain, the share that an arrival of chain a can find.
func (p *plan) visibleTo(s *station, a int) []float64 {
	return p.visible[a*len(s.chains):][:len(s.chains)]
}

// findVisible combines the exclusions of the pools in which two chains both hold a place.
func (p *plan) findVisible(s *station) {
	count := len(s.chains)
	for a := 0; a < count && !p.cancelled(); a++ {
		c := &s.chains[a]
		for b := range a + 1 {
			other := s.chains[b].inside
			visible := 1.0
			for _, t := range c.sources {
				visible *= 1 - c.inside[t]*other[t]*s.sources[t].exclusion/s.sources[t].copies
			}
			p.visible[a*count+b] = visible
			p.visible[b*count+a] = visible
		}
	}
	for a := range count {
		var own, rate, busy float64
		for b, visible := range p.visibleTo(s, a) {
			other := &s.chains[b]
			own += (1 - visible) * other.blocked
			rate += (1 - visible) * other.rate
			busy += (1 - visible) * other.serving.count
		}
		c := &s.chains[a]
		c.own = share(own)
		c.ownRate = rate
		c.ownBusy = busy
	}
}

// mobility is m, the share of a change in their stay by which the number of another
// chain's requests here changes when a request of c is absent.
func (s *station) mobility(c, other *chain) float64 {
	m := 1 - other.own
	for _, t := range c.sources {
		m *= 1 - c.inside[t]*other.inside[t]*s.sources[t].pinned/s.sources[t].copies
	}
	return m
}

// displacement is ε of equation 4: the share by which an arrival would lengthen the
// others' stay. Without it they are fewer, each chain by a factor 1 + m ε, which
// shortens the stay again. The stay goes with 1 + the number found, at elasticity γ.
// So with B blocked and visible, and y = ε times their mean m,
//
//	ε = γ (presence + B - B/(1+y)) / (1 + B/(1+y)),
//
// which is a quadratic in y. Presence is the arrival's own, scaled by how much of its
// stay is waiting for the others, less what it delays them by elsewhere.
func (p *plan) displacement(s *station, a int) float64 {
	c := &s.chains[a]
	var others backlog
	var mobile, elsewhere float64
	for b, visible := range p.visibleTo(s, a) {
		other := &s.chains[b]
		others.add(visible*other.blocked, other.hold)
		if other.priority <= c.priority {
			count := visible * other.blocked * s.mobility(c, other)
			mobile += count
			elsewhere += count * p.delayElsewhere(s, c, other)
		}
	}
	if mobile <= 0 {
		return 0
	}
	presence := c.own
	blocked := others.count
	if s.order != model.Sharing && others.work > 0 {
		presence *= (1 + blocked) / (c.hold/others.each() + blocked)
	}
	gain := share(s.elasticity) * mobile / blocked
	constant := positive(gain*presence - elsewhere*(1+blocked)/blocked)
	half := (1 + blocked*(1-gain) - constant) / 2
	return (math.Sqrt(half*half+constant) - half) * blocked / mobile
}

// findArrival is equation 2: what an arrival of chain a finds of each chain.
func (p *plan) findArrival(s *station, a int) {
	c := &s.chains[a]
	c.arrival = arrival{}
	displacement := p.displacement(s, a)
	overtaken := p.overtaken(s, a)
	for b, visible := range p.visibleTo(s, a) {
		other := &s.chains[b]
		seen := visible
		if other.priority > c.priority {
			c.urgentLoad += visible * other.rate * other.hold / s.servers
			seen *= s.urgentShare(c, other)
		} else {
			seen /= 1 + s.mobility(c, other)*displacement
		}
		if s.siblings != nil {
			// Only its service counts, since much of its waiting is for the arrival itself.
			seen += p.siblingShare(s, a, b) * ratio(other.serving.count, other.blocked)
		}
		replied := other.replied.count * visible * positive(1-overtaken/s.servers)
		if overtaken > 0 {
			replied += (1 - visible) * other.rate / c.ownRate * p.stillRunning(s, c, other.afterReply)
		}
		c.find(other, seen, replied, s.order == model.Preemptive)
		s.countPairs(c, other, c.blocked*seen*other.blocked)
	}
}

// find adds a share of another chain's blocked requests, and a number of those past their reply.
func (c *chain) find(other *chain, seen, replied float64, interrupts bool) {
	c.found += seen*other.blocked + replied
	c.squares += seen * other.blocked * other.own
	c.missing += (1 - seen) * other.blocked
	if other.priority >= c.priority {
		c.inQueue.addShare(seen, other.queued)
	} else {
		c.passed += seen * other.queued.count
		if interrupts {
			c.passed += seen * other.serving.count
			return
		}
	}
	c.flow.add(seen*other.rate, other.hold)
	c.inService.addShare(seen, other.serving)
	c.pastReply.add(replied, other.replied.each())
	c.pastReplyFresh += replied * other.afterReply
}

// countPairs adds, to the sums of each source, the pairs in which one of c finds one of other.
func (s *station) countPairs(c, other *chain, pairs float64) {
	for _, t := range c.sources {
		from := &s.sources[t]
		first := c.inside[t] / from.copies
		second := other.inside[t] / from.copies
		together := pairs
		if from.copies > 1 { // pairs is a mean over the copies, but within one the exclusion is whole
			hidden := c.inside[t] * other.inside[t] * from.exclusion
			together *= (1 - hidden) / (1 - hidden/from.copies)
		}
		from.pairs += first * second * together
		from.elasticPairs += first * ((1-(1-second)*other.own)*pairs - second*(pairs-together))
	}
}

// urgentShare scales the average presence of a more urgent chain to what delays an
// arrival. A requester that is here cannot come again. And a request that has just
// been served left none of them behind, but those that came during its service.
func (s *station) urgentShare(c, urgent *chain) float64 {
	gone := 0.0
	if c.ownRate > 0 {
		stay := ratio(urgent.queued.count, urgent.rate) + urgent.hold
		gone = outlasts(stay/s.servers, (1-c.own)/c.ownRate) / s.servers
		if s.order != model.Preemptive {
			gone *= 1 - share(ratio(c.hold, stay))
		}
	}
	return positive(1-urgent.ownBusy/s.servers) * (1 - gone)
}

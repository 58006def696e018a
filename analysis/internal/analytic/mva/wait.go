package mva

import (
	"math"

	"mama/model"
)

// findWaits finds a station's waits for the next iteration.
func (p *plan) findWaits(s *station) {
	if s.busy <= 0 {
		return
	}
	p.findArrivals(s)
	if p.cancelled() {
		return
	}
	p.fitHolding(s)
	s.variability = 1
	if s.order != model.Sharing {
		p.findDepartureVariability(s)
		s.addFeedback()
		s.findFirstDepartures()
	}
	found := &s.found
	s.fitOccupancy(s.meanByRate(s.equivalentFound))
	s.spacing = found.stretch() * s.busy / s.rate / s.servers
	s.shortfall = share(s.present() - s.meanByRate(func(c *chain) float64 { return c.found }))
	for a := range s.chains {
		s.chains[a].ahead = s.departuresAhead(&s.chains[a]) * s.contention(&s.chains[a])
	}
	for k := range s.classes {
		class := &s.classes[k]
		class.behindSends = s.behindOwnSends(class)
		class.next = s.waitOf(class) + class.behindSends
	}
	if s.order != model.Sharing && len(s.priorities) == 1 {
		if p.refined {
			p.conserveAcrossPools(s)
		}
		s.conserveAtSaturation()
	}
	for _, priority := range s.priorities {
		s.storeWaits(priority, p.horizon)
	}
	p.findExcess(s)
	s.absence = share(min(s.busy, s.servers) - (found.mean - found.ahead))
	s.allBusy = found.full
	s.aheadSlope = share(found.aheadSlope)
}

// meanByRate averages a figure of the chains over the arrivals.
func (s *station) meanByRate(figure func(*chain) float64) float64 {
	sum := 0.0
	for a := range s.chains {
		sum += s.chains[a].rate * figure(&s.chains[a])
	}
	return sum / s.rate
}

// findFirstDepartures is equation 7. An arrival at a random moment finds more of the
// long services, part done. One that is in step with departures, as in a closed
// network that keeps the station full, finds services that have only begun, mixed as
// they flow. Its own share of the time here says which it is nearer to.
func (s *station) findFirstDepartures() {
	for a := range s.chains {
		c := &s.chains[a]
		random := 1 - c.own
		fresh := c.flow.each()
		serving := c.inService.count + c.pastReply.count
		inStep := ratio(c.inService.count*fresh+c.pastReplyFresh, serving)
		atRandom := ratio(c.inService.work+c.pastReply.work, serving)
		c.firstDeparture = inStep + random*(atRandom-inStep)
		c.deltaWeight = random * share(c.flow.work/s.busy)
	}
	if s.servers == 1 {
		return
	}
	// The open queue's wait goes with ρ ξ by load + (1-ρ) ξ by rate, in place of the mean service.
	rho := s.utilization()
	scale := 0.0
	for k := range s.classes {
		class := &s.classes[k]
		scale += class.rate * (rho*class.hold.mean/s.busy + (1-rho)/s.rate) * s.firstDeparture(class)
	}
	const leastVariability = 0.1
	if fresh := s.meanByRate(func(c *chain) float64 { return c.flow.each() }); fresh > 0 {
		s.variability = max(scale/fresh, leastVariability)
	}
}

func (s *station) firstDeparture(k *class) float64 {
	c := &s.chains[k.chain]
	return c.firstDeparture + c.deltaWeight*k.delta
}

// equivalentFound is the number that a chain would find if service were exponential.
// Variable service lengthens the queue, but hardly changes how often there is one.
func (s *station) equivalentFound(c *chain) float64 {
	return c.found + c.inQueue.count*(1/s.variability-1)
}

// departuresAhead is how many departures a chain waits for.
func (s *station) departuresAhead(c *chain) float64 {
	found := s.equivalentFound(c)
	switch s.order {
	case model.Sharing:
	case model.Preemptive:
		found -= c.passed
	default:
		awaited := s.awaited(c)
		return s.found.aheadOf(min(found, s.found.top)) * ratio(awaited, awaited+c.passed)
	}
	return s.found.aheadOf(min(found, s.found.top))
}

// contention is the share of a chain's waits that the sizes of its pools allow. At a
// single server, what it finds has said that already.
func (s *station) contention(c *chain) float64 {
	allowed := 1.0
	for i := 0; s.servers > 1 && i < len(c.sources); i++ {
		t := c.sources[i]
		allowed *= 1 - c.inside[t]*(1-s.sources[t].contention)
	}
	return allowed
}

// firstInService is how often a chain waits for one of those in service.
func (s *station) firstInService(c *chain) float64 {
	return s.found.firstShare() * (c.inService.count + c.pastReply.count)
}

func (s *station) awaited(c *chain) float64 {
	return c.inQueue.count/s.variability + s.firstInService(c)
}

// waitOf is equation 1: the departures that a class waits for, times the mean work
// left in those whom it finds, over the servers. To that comes the work of more urgent
// later arrivals.
func (s *station) waitOf(k *class) float64 {
	c := &s.chains[k.chain]
	if s.order == model.Sharing {
		return c.ahead * k.hold.mean / s.servers
	}
	each := ratio(c.inQueue.work+s.firstInService(c)*s.firstDeparture(k), s.awaited(c))
	wait := positive(c.ahead * each * s.found.stretch() / s.servers)
	// More urgent requests pass it while it waits or, if they interrupt it, while it
	// is served (Bryant et al., ACM TOCS 2(4), 1984).
	wait += c.urgentLoad * k.wait
	if s.order == model.Preemptive {
		wait += c.urgentLoad * k.hold.mean * math.Pow(share(c.urgentLoad), s.servers-1) / s.servers
	}
	return wait
}

// behindOwnSends is how long a class waits for what its own request has sent here.
// Under sharing, two exponential services s and s' delay each other by s s' / (s + s');
// a send bears that twice, to stand for the sends that follow it.
func (s *station) behindOwnSends(k *class) float64 {
	if k.history[sentVisits] <= 0 {
		return 0
	}
	each := k.history[sentWork] / k.history[sentVisits]
	found := s.chains[k.chain].found
	sent := min(k.history[sentVisits], positive(s.found.top-found))
	ahead := max(s.found.aheadSlope*sent, min(sent, found+sent+1-s.servers))
	if s.order != model.Sharing {
		return ahead * each * s.found.stretch() / s.servers
	}
	wait := ahead * each * outlasts(k.hold.mean, each) / s.servers
	return wait * (1 + k.history[isSent])
}

// waitVariance is equation 12. It lies between the variance in an open queue, where a wait
// is exponential if there is one, and the variance in a full closed one, whose departures are
// spacing apart.
func (s *station) waitVariance(wait float64) float64 {
	open := 1 - s.shortfall
	waits := s.waitProbability()
	// By this much a wait is longer than the mean, if there is one.
	longer := max(s.spacing, open*min(wait*ratio(1-waits, waits), max(s.busyPeriod(), s.spacing/s.idle())))
	return wait*longer*(1+open) + wait*wait*open*open
}

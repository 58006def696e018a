package mva

import (
	"math"

	"mama/model"
)

// station is a task or a processor at which a request may have to wait.
type station struct {
	servers float64
	order   model.Scheduling
	pool    int // of a task
	visits  []int
	// limit is the most requests that can be here at once.
	limit float64
	// priorities are those of the visits, lowest first.
	priorities []int
	// sources are the pools from which requests come, outermost first.
	sources []source
	// direct are the sources whose own threads come here.
	direct []int
	// inside is, by visit and source, the probability that a request holds a place there.
	inside []float64
	// siblings gives, for each pair of visits, the parallel steps from which one request makes both.
	siblings []branches
	classes  []class
	// memory is part of the plan's state.
	memory []float64
	// tilt is where the last search for the crowd ended.
	tilt float64

	// The totals over the classes: requests a second, busy servers, and requests in the queue.
	rate, busy, queued float64
}

// What a station remembers from the last sweep.
const (
	spacing   = iota // the time between departures while all servers are busy
	closure          // by how many an arrival finds fewer than the average
	steepness        // of the stay against the crowd, which is 1 for a single server
	absence          // by how many an arrival finds fewer other threads busy than the average
	fullness         // the probability that it finds them all busy
	remembered
)

// class is a visit as its station sees it.
type class struct {
	// sources are those of the station in which it may hold a place.
	sources []int

	rate, wait float64
	// The mean numbers in the queue, in service before the reply, and after it.
	queued, serving, after float64
	// blocked is queued plus serving.
	blocked float64
	// hold is the mean service, and afterTime its part after the reply.
	hold, afterTime float64
	// The mean times left, at a random moment, of the parts before and after the reply.
	servingLeft, afterLeft float64
	priority               int

	// own is how many of those blocked here on average are the requester itself,
	// ownRate how often it comes, and ownBusy how many servers it keeps busy.
	own, ownRate, ownBusy float64
	sight
}

// source is a pool as a station sees it.
type source struct {
	pool int
	// excess is part of the plan's state: this station's share of the pool's excess.
	excess  *float64
	blocked float64
	// exclusion is the share of the pool's requests here that one of them does not
	// find, over and above what the pools around it exclude.
	exclusion float64
	// Summed over the pool's requests here: the others of the pool that each
	// finds, and all whom it finds that would pile up if their stay grew.
	kin, piling float64
	// Of the pool's own threads: the share of their time that they spend here, and
	// the share by which one of them lengthens the stay of others.
	timeShare, pressure float64
}

func (s *station) insideOf(class int) []float64 {
	return s.inside[class*len(s.sources):][:len(s.sources)]
}

// findWaits applies the arrival theorem at one station: a request waits for what
// would be there if it, and every thread that it holds, were out of the system.
func (p *plan) findWaits(s *station) {
	if s.busy <= 0 {
		return
	}
	p.findExclusions(s)
	p.findVisible(s)
	var found, own float64
	for a := range s.classes {
		p.look(s, a)
		c := &s.classes[a]
		found += c.found * c.rate / s.rate
		own += c.own * c.rate / s.rate
	}
	present := s.queued + s.busy
	crowd := p.fitCrowd(s, found, own/present)
	stretch := crowd.holding(s.servers) / crowd.hold
	s.memory[spacing] = stretch * s.busy / s.rate / s.servers
	s.memory[closure] = share(present - found)
	for a := range s.classes {
		s.classes[a].next = p.waitOf(s, a, stretch)
	}
	s.conserveWork(crowd)
	for _, priority := range s.priorities {
		p.storeWaits(s, priority)
	}
	s.findExcess(crowd, stretch)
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

// fitCrowd spreads the mean number found, as if it came from 1/exclusion sources.
func (p *plan) fitCrowd(s *station, found, exclusion float64) *crowd {
	c := &p.crowd
	*c = crowd{servers: s.servers, top: s.limit - 1, base: 1}
	if s.servers == 1 {
		c.fix(min(found, c.top))
		c.full = 1
		return c
	}
	if exclusion > negligible {
		others := max((1-exclusion)/exclusion, found*(1+1e-6))
		c.thinning, c.top = ratio(1, others), min(c.top, math.Ceil(others))
	}
	if s.pool != none {
		// Threads that compete with each other are held the longer, the more are busy.
		pool := &p.pools[s.pool]
		c.base = pool.busy / (pool.busy + pool.excess)
		c.slope = min(ratio(1-c.base, min(pool.busy, s.servers)-s.memory[absence]), c.base)
		c.floor = pool.load / pool.busy
	}
	c.fit(min(found, c.top), &s.tilt)
	return c
}

// waitOf is the departures that a class waits for, times the mean work left in
// those whom it finds, over the servers; and the work of more urgent later arrivals.
func (p *plan) waitOf(s *station, a int, stretch float64) float64 {
	c, crowd := &s.classes[a], &p.crowd
	found := min(c.found, crowd.top)
	if s.order == model.Sharing {
		return crowd.aheadOf(found) * c.hold / s.servers
	}
	// Of those in service, only the first to finish is waited for.
	first := max(share(ratio(crowd.full, crowd.mean-crowd.ahead)), 1e-9)
	if s.servers == 1 {
		first = 1
	}
	// An arrival in step with departures finds services that have only begun, mixed
	// as they flow. One at a random moment finds more of the long ones, part done.
	random := share(1 - c.missing)
	serving := c.inService.count * ratio(c.flow.work, c.flow.count)
	if math.Abs(c.inService.work-serving) > negligible*serving {
		serving += random * (1 - p.inStep(s, a, c.inService.work/c.inService.count/s.servers)) * (c.inService.work - serving)
	}
	count := c.inQueue.count + first*(c.inService.count+c.afterReply.count)
	work := c.inQueue.work + first*(serving+c.afterReply.work+random*(c.afterLeftWork-c.afterReply.work))
	var ahead float64
	if s.order == model.Preemptive {
		ahead = crowd.aheadOf(min(c.found-c.passed, found))
	} else {
		ahead = crowd.aheadOf(found) * ratio(count, count+c.passed)
	}
	wait := ahead * ratio(work, count) * stretch / s.servers
	// More urgent requests pass it while it waits or, if they interrupt it, while it
	// is served (Bryant et al., ACM TOCS 2(4), 1984).
	if wait += c.urgentLoad * c.wait; s.order == model.Preemptive {
		wait += c.urgentLoad * c.hold * math.Pow(share(c.urgentLoad), s.servers-1) / s.servers
	}
	return wait
}

// conserveWork draws the waits toward the mean that Little's law dictates for a
// station that is never idle, whatever the mix of services. The pull is full when
// the servers are, and arrivals find one fewer than the average; it fades fast.
func (s *station) conserveWork(crowd *crowd) {
	if s.order == model.Sharing || len(s.priorities) > 1 {
		return
	}
	var missing, wait float64
	for a := range s.classes {
		c := &s.classes[a]
		missing += c.missing * c.rate / s.rate
		wait += c.next * c.rate / s.rate
	}
	if wait <= 0 {
		return
	}
	conserved := crowd.aheadOf(min(s.queued+s.busy-missing, crowd.top)) * s.memory[spacing]
	pull := share(missing) * share(s.busy/s.servers)
	pull *= pull
	for a := range s.classes {
		s.classes[a].next *= 1 + pull*pull*(conserved/wait-1)
	}
}

// storeWaits lengthens the new waits of one priority if they would let the servers
// be more than fully busy with it and those above, so that the fixed point obeys
// every bottleneck bound.
func (p *plan) storeWaits(s *station, priority int) {
	var load, busy, queued, next, weights float64
	for a := range s.classes {
		c := &s.classes[a]
		if c.priority >= priority {
			load += c.rate * c.hold / s.servers
		}
		if c.priority == priority {
			busy, queued, next = busy+c.rate*c.hold, queued+c.queued, next+c.rate*c.next
			weights += c.rate * s.claim(c)
		}
	}
	lacking := positive(queued + (load-1)*(queued+busy) - next)
	// The wait of a class that is starved would grow for ever.
	longest := math.Inf(1)
	if priority < s.priorities[len(s.priorities)-1] {
		longest = 1e6 * p.horizon
	}
	for a, index := range s.visits {
		if c := &s.classes[a]; c.priority == priority {
			p.state[index] = min(c.next+lacking*ratio(s.claim(c), weights), longest)
		}
	}
}

// claim is a class's weight when waits are lengthened. The more a requester is
// always here, the more surely it is the one that waits while the others work.
// A little goes to every class, even one that is open or does not wait yet.
func (s *station) claim(c *class) float64 {
	return (c.next + 0.01*s.busy/s.rate) * (c.own + 0.01)
}

// findExcess finds how far the number of each pool's requests here varies beyond
// a Poisson number. If each request found lengthens the stay by a share β, then
// n requests, each of which finds k of its kin and e in all who would pile up,
// have an excess of n k / (1/β - e). What queues inside a task is counted there.
func (s *station) findExcess(crowd *crowd, stretch float64) {
	queueing, inner := stretch*crowd.aheadSlope/s.servers, crowd.holdSlope/crowd.hold
	slope := min((inner+queueing)/(1+stretch*crowd.ahead/s.servers), 1/(1+crowd.mean))
	s.memory[steepness] = positive(slope * (1 + crowd.mean))
	for t := range s.sources {
		from := &s.sources[t]
		room := max(1-slope*ratio(from.piling, from.blocked), slope)
		*from.excess = positive(ratio(queueing, inner+queueing) * from.kin * slope / room)
	}
	if s.pool != none {
		s.memory[absence] = share(min(s.busy, s.servers) - (crowd.mean - crowd.ahead))
		s.memory[fullness] = crowd.full
	}
}

package mva

import "mama/model"

// station is a task or a processor at which a request may have to wait.
type station struct {
	servers float64
	// copies is how many like stations it stands for. All its figures are for one copy.
	copies float64
	order  model.Scheduling
	pool   int // of a task
	// limit is the most requests that can be here at once.
	limit   float64
	classes []class
	chains  []chain
	// priorities are the classes' priorities, lowest first.
	priorities []int
	// sources are the pools from which requests come, outermost first.
	sources []source
	// direct are the sources whose own threads come here.
	direct []int
	feeds  []feed
	// siblings gives, for each pair of classes, the parallel steps from which one request makes both.
	siblings []branches
	// upstream are the nodes whose requests may come here, callees first.
	upstream []int

	// The totals over the classes: requests a second, busy servers, and requests in the queue.
	rate, busy, queued float64
	// residual is r, the mean time left in a service at a random moment.
	residual float64
	// variability is φ, the queue over what it would be with one exponential service time.
	variability float64
	found       occupancy
	// earlierVisits is H and waitScale is τ, as feedback last found them.
	earlierVisits, waitScale float64
	// largestBurst is the most work that any class last found of its own sends.
	largestBurst float64

	// The rest are unknowns of the iteration.

	// spacing is the time between departures while all servers are busy.
	spacing float64
	// shortfall is by how many, up to 1, an arrival finds fewer requests than the average.
	shortfall float64
	// absence is by how many it finds fewer other servers busy than the average.
	absence float64
	// allBusy is the probability that it finds them all busy, and aheadSlope is dA/dn.
	allBusy, aheadSlope float64
	// elasticity is γ, the elasticity of the stay against the number found. It is 1 for a single server.
	elasticity float64
}

// class is a visit as its station sees it.
type class struct {
	*visit
	index int // of the visit
	chain int
	// rate is the visit's rate at one copy of the station.
	rate float64
	// history is what its requests bring from their earlier visits here.
	history history
	// delta is δ, by which that and the stations before lengthen the first departure that they wait for.
	delta float64
	// next is the wait for the next iteration.
	next float64
	// shift is what the conservation of work adds to it.
	shift float64
	// lag is by how much pools lengthen its whole wait, for a thread and here, beyond its turn by arrival.
	lag float64
}

// chain is the classes that hold places in the same pools. They find the same on
// arrival, so the work that grows with a square is done by chain. Where classes
// differ in more, by priority, fork or work after the reply, each is a chain alone.
type chain struct {
	first    int // of its classes
	priority int
	// sources are the station's sources in which it may hold a place, and inside is,
	// by source, the probability that it does.
	sources []int
	inside  []float64
	// resident is the pool, of several copies, whose own demand it brings to a processor, or none.
	resident int

	rate float64
	// Those in the queue, in service before the reply, and after it, with the work
	// that they have left at a random moment.
	queued, serving, replied backlog
	// blocked counts those queued and serving, whose callers wait.
	blocked float64
	// hold is the mean service, and afterReply its part after the reply.
	hold, afterReply float64

	// own is how many of those blocked here on average are the requester itself,
	// ownRate how often it comes, and ownBusy how many servers it keeps busy.
	own, ownRate, ownBusy float64
	arrival
}

// backlog is a number of requests and their work.
type backlog struct{ count, work float64 }

func (b *backlog) add(count, each float64) {
	b.count += count
	b.work += count * each
}

func (b *backlog) addShare(share float64, other backlog) {
	b.count += share * other.count
	b.work += share * other.work
}

func (b backlog) each() float64 { return ratio(b.work, b.count) }

func (s *station) present() float64 { return s.queued + s.busy }

func (s *station) utilization() float64 { return share(s.busy / s.servers) }

// idle is 1 - ρ, kept from 0 so that it can divide.
func (s *station) idle() float64 { return max(1-s.utilization(), leastIdle) }

const leastIdle = 1e-4

// busyPeriod is the scale of the stretches in which all servers are busy.
func (s *station) busyPeriod() float64 { return s.residual / s.servers / s.idle() }

func (s *station) waitProbability() float64 { return min(s.allBusy, s.utilization()) }

// gatherChains applies Little's law to each class, and adds up the chains and the station.
func (p *plan) gatherChains(s *station) {
	for a := range s.chains {
		c := &s.chains[a]
		c.rate = 0
		c.queued = backlog{}
		c.serving = backlog{}
		c.replied = backlog{}
		for _, t := range c.sources {
			c.inside[t] = 0
		}
	}
	s.rate = 0
	s.busy = 0
	s.queued = 0
	s.residual = 0
	for k := range s.classes {
		v := &s.classes[k]
		v.rate = v.visit.rate / s.copies
		c := &s.chains[v.chain]
		after := moments{v.hold.mean - v.reply.mean, positive(v.hold.variance - v.reply.variance)}
		c.rate += v.rate
		c.queued.add(v.rate*v.wait, v.hold.mean)
		c.serving.add(v.rate*v.reply.mean, v.reply.residual()+after.mean)
		c.replied.add(v.rate*after.mean, after.residual())
		s.residual += v.rate * v.hold.square() / 2
		inside := p.nodes[v.from].inside
		for _, t := range c.sources {
			c.inside[t] += v.rate * inside[s.sources[t].pool]
		}
	}
	for a := range s.chains {
		c := &s.chains[a]
		busy := c.serving.count + c.replied.count
		c.blocked = c.queued.count + c.serving.count
		c.hold = ratio(busy, c.rate)
		c.afterReply = ratio(c.replied.count, c.rate)
		for _, t := range c.sources {
			c.inside[t] = ratio(c.inside[t], c.rate) * s.sources[t].shareOf(c)
		}
		s.rate += c.rate
		s.busy += busy
		s.queued += c.queued.count
	}
	s.residual = ratio(s.residual, s.busy)
	if s.servers > 1 && s.order != model.Sharing && s.residual > 0 {
		s.raceResiduals()
	}
}

// raceResiduals is the part of equation 7 for several servers. In light traffic the first
// departure is the least of c residuals, which is r / c only if service is exponential.
// A class's least is taken as 1 / ((c-1) / s + 1 / r), which is exact for constant service too.
func (s *station) raceResiduals() {
	least := 0.0
	for k := range s.classes {
		if v := &s.classes[k]; v.hold.mean > 0 {
			square := v.hold.square()
			least += v.rate * v.hold.mean * v.hold.mean * square / ((s.servers-1)*square + 2*v.hold.mean*v.hold.mean)
		}
	}
	rho := s.utilization()
	scale := rho + (1-rho)*s.servers*least/s.busy/s.residual
	s.residual *= scale
	for a := range s.chains {
		s.chains[a].serving.work *= scale
	}
}

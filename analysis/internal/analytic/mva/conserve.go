package mva

import "math"

// The estimates of the waits are made class by class, and need not add up. These
// corrections hold them to laws that bind the station as a whole.

// conserveAcrossPools is equation 10. A thread pool moves some of a station's queue
// into its own, but while the station has work it removes none (Kleinrock's
// conservation law). So a request that has waited d for a thread on this station's
// account waits (1-ρ) d less here than an outsider would.
func (p *plan) conserveAcrossPools(s *station) {
	s.clearPoolEffects()
	for t := 0; t < len(s.sources) && !p.cancelled(); t++ {
		from := &s.sources[t]
		if pool := &p.pools[from.pool]; pool.station != none && pool.size > 1 && from.blocked > 0 {
			p.conserveAcrossPool(s, t)
		}
	}
	for k := range s.classes {
		class := &s.classes[k]
		class.next = positive(class.next + class.shift)
		class.shift = 0
	}
}

// clearPoolEffects forgets what equation 10 hands to the histories.
func (s *station) clearPoolEffects() {
	for k := range s.classes {
		s.classes[k].lag = 0
	}
	for t := range s.sources {
		s.sources[t].account = 0
	}
}

func (p *plan) conserveAcrossPool(s *station, t int) {
	from := &s.sources[t]
	found := &s.found
	pool := &p.pools[from.pool]
	task := &p.stations[pool.station]
	if task.queued <= tolerance*task.busy {
		return
	}
	var rate, load, queuedWork float64
	for a := range s.chains {
		c := &s.chains[a]
		rate += c.inside[t] * c.rate
		load += c.inside[t] * c.rate * c.hold / s.servers
		queuedWork += c.queued.work
	}
	// The task's queue is this station's as far as this station makes its threads vary.
	from.account = share(ratio(from.blocked+from.excess, pool.busy+pool.excess)) * share(found.aheadSlope)
	d := from.account * ratio(task.queued, rate/from.copies)
	// Among few requesters, an arrival finds less of that queue than is there on average.
	unseen := 1 - share((task.found.ahead-task.found.full)*task.variability/task.queued)
	saving := (1 - s.utilization() + load/from.copies*unseen) * d
	// The law holds for an open queue, so it fades as the requesters become few.
	open := (1 - task.shortfall) * pool.thinking
	first := found.firstShare() * s.busy
	queued := s.queued / s.variability
	perWork := found.aheadOf(s.busy+queued) / (queued + first) * found.stretch() / s.servers
	for k := range s.classes {
		class := &s.classes[k]
		c := &s.chains[class.chain]
		outsider := positive(perWork * (queuedWork + first*(s.residual+class.delta)))
		// Of what it does not find, only this share is due to the pool.
		byPool := share(ratio(c.inside[t]*from.exclusion*from.blocked, c.own))
		class.shift += open * from.contention * ((outsider-class.next)*byPool - min(c.inside[t]*saving, outsider))
		// Outsiders pass the work in the task's queue, which waits for theirs.
		class.lag += open * (c.inside[t]*s.utilization() - load) * d
	}
}

// conserveAtSaturation is equation 11. It draws the waits toward the mean that Little's
// law dictates for a station that is never idle, whatever the mix of services. The pull
// is full when the servers are, and arrivals find one fewer than the average. That it
// fades with the fourth power is empirical.
func (s *station) conserveAtSaturation() {
	wait := 0.0
	for k := range s.classes {
		wait += s.classes[k].next * s.classes[k].rate / s.rate
	}
	if wait <= 0 {
		return
	}
	missing := s.meanByRate(func(c *chain) float64 { return c.missing })
	conserved := s.variability * s.found.aheadOf(min(s.queued/s.variability+s.busy-missing, s.found.top)) * s.spacing
	saturation := share(missing) * s.utilization()
	pull := saturation * saturation * saturation * saturation
	for k := range s.classes {
		s.classes[k].next *= 1 + pull*(conserved/wait-1)
	}
}

// storeWaits lengthens the new waits of one priority alike if they would let the
// servers be more than fully busy with it and those above, so that the fixed point
// obeys every bottleneck bound.
func (s *station) storeWaits(priority int, horizon float64) {
	var load, present, queued, next, rate float64
	for k := range s.classes {
		c := &s.classes[k]
		if c.priority >= priority {
			load += c.rate * c.hold.mean / s.servers
		}
		if c.priority == priority {
			rate += c.rate
			present += c.rate * (c.wait + c.hold.mean)
			queued += c.rate * c.wait
			next += c.rate * c.next
		}
	}
	lacking := ratio(positive(queued+(load-1)*present-next), rate)
	// The wait of a class that is starved would grow for ever.
	longest := math.Inf(1)
	if priority < s.priorities[len(s.priorities)-1] {
		longest = 1e6 * horizon
	}
	for k := range s.classes {
		if c := &s.classes[k]; c.priority == priority {
			c.wait = min(c.next+lacking, longest)
		}
	}
}

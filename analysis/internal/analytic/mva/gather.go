package mva

import "math"

// gather adds up each pool's figures, and gives each station those of its visits.
func (p *plan) gather() {
	for i := range p.pools {
		p.gatherPool(i)
	}
	for i := range p.stations {
		s := &p.stations[i]
		p.gatherClasses(s)
		p.gatherSources(s)
	}
	if p.rivalry {
		p.gatherRivalry()
	}
}

func (p *plan) gatherPool(index int) {
	pool := &p.pools[index]
	pool.busy, pool.load, pool.excess = 0, 0, 0
	clear(pool.nesting)
	clear(pool.within)
	clear(pool.delays)
	rate := 0.0
	for _, i := range pool.nodes {
		pool.busy += p.nodes[i].rate * p.nodes[i].hold.mean
		rate += p.nodes[i].rate
	}
	if pool.station == none {
		pool.busy = pool.size
	} else {
		// This is close to Erlang's C, which is the utilization for one server.
		pool.full = math.Exp(math.Log(share(pool.busy/pool.size)) * math.Sqrt(pool.size))
	}
	for _, i := range pool.nodes {
		n := &p.nodes[i]
		weight := ratio(n.rate, rate)
		for _, outer := range n.ancestors {
			pool.nesting[outer] += n.inside[outer] * weight
		}
	}
}

func (p *plan) gatherClasses(s *station) {
	s.rate, s.busy, s.queued = 0, 0, 0
	for a, index := range s.visits {
		v, c := &p.visits[index], &s.classes[a]
		after := moments{v.hold.mean - v.reply.mean, positive(v.hold.variance - v.reply.variance)}
		c.rate, c.wait, c.priority, c.hold, c.afterTime = v.rate, p.state[index], v.priority, v.hold.mean, after.mean
		c.queued, c.serving, c.after = v.rate*c.wait, v.rate*v.reply.mean, v.rate*after.mean
		c.blocked, c.servingLeft, c.afterLeft = c.queued+c.serving, v.reply.residual(), after.residual()
		s.rate, s.busy, s.queued = s.rate+c.rate, s.busy+c.serving+c.after, s.queued+c.queued
		inside, from := s.insideOf(a), &p.nodes[p.steps[v.step].node]
		for _, t := range c.sources {
			inside[t] = from.inside[s.sources[t].pool]
		}
	}
}

// gatherSources adds a station's load and excess to its pools'. It also notes how
// much of the excess would go with the requests that come through a pool further in.
// If those are a share f, and the excess is x times the mean, the rest keep
// (1-f)² / (1 + x f) of it, as they would at a single exponential server.
func (p *plan) gatherSources(s *station) {
	for t := range s.sources {
		from := &s.sources[t]
		var blocked, busy float64
		for a := range s.classes {
			c, inside := &s.classes[a], s.insideOf(a)[t]
			blocked, busy = blocked+inside*c.blocked, busy+inside*(c.serving+c.after)
		}
		pool, excess := &p.pools[from.pool], *from.excess
		from.blocked, pool.load, pool.excess = blocked, max(pool.load, busy/s.servers), pool.excess+excess
		if blocked <= 0 || excess <= 0 {
			continue
		}
		for u := t + 1; u < len(s.sources); u++ {
			if inner := s.sources[u].pool; p.pools[inner].nesting[from.pool] > 0 {
				f := s.blockedInBoth(t, u) / blocked
				pool.within[inner] += excess * (1 - (1-f)*(1-f)/(1+f*excess/blocked))
			}
		}
	}
}

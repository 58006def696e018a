package mva

import "mama/model"

// pool is a limited population: the users of a group, or the threads of a task.
type pool struct {
	// station is none for users.
	station int
	size    float64
	// copies is how many like pools it stands for. All its figures are for one copy.
	copies float64
	nodes  []int

	// busy is the mean number of places that are taken, which for users is all.
	busy float64
	// thinking is the share of their time that its requests' users spend thinking.
	thinking float64
	// excess is by how much queueing inside the pool raises the variance of its busy
	// places above their mean.
	excess float64
	// within is, by pool further in, the part of the excess that arises inside it.
	within []float64
	// delays is, by other pool, the share by which one requester lengthens that pool's requests.
	delays []float64
}

// source is a pool as a station sees it.
type source struct {
	pool int
	// copies is how many of the pool's copies it stands for, and share their part of all.
	// Its other figures are for one copy.
	copies, share float64
	// resident says that they lie on this processor.
	resident bool
	// blocked counts the pool's requests here.
	blocked float64
	// excess is this station's part of the pool's, and an unknown of the iteration.
	excess float64
	// account is the share of the wait for one of the pool's threads that this station causes.
	account float64
	// exclusion is e, the share of the pool's requests here that one of them does not
	// find, over and above what the pools around it exclude.
	exclusion float64
	// pinned is the share of them that cannot leave if their stay shortens, because
	// the pool's own queue has already settled how many of its threads are busy.
	pinned float64
	// Summed over the pool's requests here: the others of the pool that each
	// finds, and all whom it finds that would accumulate if their stay grew.
	pairs, elasticPairs float64
	// contention is the probability that enough others can be here for one of them to
	// wait. A pool with no more threads than there are servers needs outsiders for that.
	contention float64
	// Of the pool's own threads: the share of their time that they spend here, and
	// the share by which one of them lengthens the stay of others.
	timeShare, delay float64
}

func (p *plan) gatherPool(pool *pool) {
	clear(pool.within)
	clear(pool.delays)
	pool.busy = pool.size
	pool.excess = 0
	pool.thinking = 1
	if pool.station == none {
		return
	}
	pool.busy = 0
	rate := 0.0
	waiting := 0.0
	for _, i := range pool.nodes {
		n := &p.nodes[i]
		pool.busy += n.rate * n.hold.mean
		rate += n.rate
		for _, outer := range n.ancestors {
			if users := &p.pools[outer]; users.station == none {
				root := &p.nodes[users.nodes[0]]
				waiting += n.rate * n.inside[outer] * root.rate * root.hold.mean / users.size
			}
		}
	}
	pool.busy /= pool.copies
	pool.thinking = share(1 - ratio(waiting, rate))
}

// gatherSources adds a station's excess to its pools'. It also notes how much of
// the excess would go with the requests that come through a pool further in.
// If those are a share f, and the excess is x times the mean, the rest keep
// (1-f)² / (1 + x f) of it, as they would at a single exponential server.
func (p *plan) gatherSources(s *station) {
	for t := 0; t < len(s.sources) && !p.cancelled(); t++ {
		from := &s.sources[t]
		pool := &p.pools[from.pool]
		from.blocked = s.blockedInside(t)
		from.contention = 1
		if pool.station != none {
			from.contention = share(positive(pool.size-s.servers) + positive(s.present()-from.blocked))
		}
		pool.excess += from.excess * s.copies * from.share
		if from.blocked <= 0 || from.excess <= 0 {
			continue
		}
		for u := t + 1; u < len(s.sources); u++ {
			if inner := s.sources[u].pool; p.pools[inner].station != none && inner != from.pool {
				f := s.blockedInBoth(t, u) / from.blocked
				pool.within[inner] += from.excess * (1 - (1-f)*(1-f)/(1+f*from.excess/from.blocked)) * p.met(s, from, &s.sources[u])
			}
		}
	}
}

func (s *station) blockedInside(t int) float64 {
	total := 0.0
	for a := range s.chains {
		total += s.chains[a].inside[t] * s.chains[a].blocked
	}
	return total / s.sources[t].copies
}

// blockedInBoth counts the requests blocked here that hold places in two sources.
func (s *station) blockedInBoth(t, u int) float64 {
	total := 0.0
	for a := range s.chains {
		c := &s.chains[a]
		total += c.inside[t] * c.inside[u] * c.blocked
	}
	return total / (s.sources[t].copies * s.sources[u].copies)
}

// findExclusions is equation 3. A request finds its pool short of some of a place,
// and that loss falls on the pool's stations in proportion to the variance of its
// numbers there, as in a product-form network. This station's own excess is left
// out, since displacement accounts for it.
func (p *plan) findExclusions(s *station) {
	for t := 0; t < len(s.sources) && !p.cancelled(); t++ {
		from := &s.sources[t]
		pool := &p.pools[from.pool]
		elsewhere := pool.excess - from.excess
		if s.pool != none {
			elsewhere -= pool.within[s.pool]
		}
		variance := pool.busy + positive(elsewhere)
		absence := 1.0
		binding := 1.0
		if pool.station != none {
			absence = p.stations[pool.station].absence
			binding = p.stations[pool.station].binding()
		}
		here := share(ratio(from.blocked, variance))
		from.pinned = binding * ratio((1-absence)*here, 1-absence*here)
		from.exclusion = 0
		if outer := p.leftByOuterPools(s, t); outer > negligible {
			from.exclusion = binding * positive(1-(1-share(ratio(absence, variance)))/outer)
		}
	}
}

// binding is the share of a task's absence that comes of its own limit, and not
// of the pools around it.
func (s *station) binding() float64 {
	inherited := s.shortfall * (1 - s.aheadSlope)
	return share(max(ratio(s.allBusy, s.absence), 1-ratio(inherited, s.absence)))
}

// leftByOuterPools is the share of a source's requests that one of them could still
// find after the pools around it. An outer pool hides one request from another only
// if both are inside it, so the share that is inside comes in twice.
func (p *plan) leftByOuterPools(s *station, t int) float64 {
	left := 1.0
	if p.pools[s.sources[t].pool].station == none {
		return left
	}
	for u := range t {
		if exclusion := s.sources[u].exclusion; exclusion > 0 && s.sources[u].pool != s.sources[t].pool {
			inside := ratio(s.blockedInBoth(t, u), s.sources[t].blocked)
			left *= 1 - inside*inside*exclusion*s.sources[u].copies
		}
	}
	return left
}

// findExcess is equation 6: how far the number of each pool's requests here varies
// beyond a Poisson number. If each request found lengthens the stay by a share b,
// then n requests, each of which finds k of its pool and e in all who would
// accumulate, have an excess of n k / (1/b - e). What queues inside a task is counted there.
func (p *plan) findExcess(s *station) {
	found := &s.found
	queueing := found.stretch() * found.aheadSlope / s.servers
	inner := found.holdSlope / found.hold
	slope := min((inner+queueing)/(1+found.stretch()*found.ahead/s.servers), 1/(1+found.mean))
	s.elasticity = positive(slope * (1 + found.mean))
	for t := range s.sources {
		from := &s.sources[t]
		room := max(1-slope*ratio(from.elasticPairs, from.blocked), slope)
		from.excess = from.contention * positive(ratio(queueing, inner+queueing)*from.pairs*slope/room)
		if from.excess > 0 && p.pools[from.pool].station != none && s.order != model.Sharing {
			swing := s.swing(t)
			from.excess *= swing * swing
		}
	}
}

// swing, in equation 6, is how much a source's number here moves with the queue, over
// what it would in product form. In a queue, waits go with τ and not with one's own service.
// That fades as the requesters become few.
func (s *station) swing(t int) float64 {
	var rate, queued, busy float64
	for a := range s.chains {
		c := &s.chains[a]
		rate += c.inside[t] * c.rate
		queued += c.inside[t] * c.queued.count
		busy += c.inside[t] * c.rate * c.hold
	}
	return 1 + (1-s.shortfall)*ratio(rate*s.tau()-busy, queued+busy)
}

package mva

// A requester delays the requests of another pool at every station that they share.
// Where it delays them alike everywhere, its absence would move none of them, so it
// displaces them from a station only by as much as it delays them there more than
// elsewhere. This is the first order of the correction that Linearizer finds by
// solving again (Chandy and Neuse, CACM 25(2), 1982).

// gatherCrossDelays adds, for each pair of pools, the lengthening that one requester
// of the first causes at a station, weighted by the second's share of time there.
func (p *plan) gatherCrossDelays(s *station) {
	if len(s.direct) == 0 || len(s.direct) == 1 && s.sources[s.direct[0]].copies == 1 {
		return
	}
	for _, t := range s.direct {
		s.sources[t].timeShare = 0
		s.sources[t].delay = 0
	}
	for a := range s.chains {
		if c := &s.chains[a]; len(c.sources) > 0 {
			from := &s.sources[c.innermost()]
			blocked := c.inside[c.innermost()] * c.blocked
			from.timeShare += blocked
			from.delay += blocked * c.own / (1 + positive(s.present()-c.own))
		}
	}
	for _, t := range s.direct {
		from := &s.sources[t]
		from.delay = share(s.elasticity) * ratio(from.delay, from.timeShare)
		from.timeShare = share(ratio(from.timeShare/from.copies, p.pools[from.pool].busy))
	}
	for _, t := range s.direct {
		if p.cancelled() {
			return
		}
		delays := p.pools[s.sources[t].pool].delays
		for _, u := range s.direct {
			from := &s.sources[t]
			delayed := &s.sources[u]
			delays[delayed.pool] += from.delay * delayed.timeShare * p.met(s, from, delayed)
		}
	}
}

// innermost is the source whose thread makes the request.
func (c *chain) innermost() int { return c.sources[len(c.sources)-1] }

// delayElsewhere is the share by which a requester of one chain lengthens the time
// that another chain's requesters, from another pool, spend away from the station.
func (p *plan) delayElsewhere(s *station, c, other *chain) float64 {
	if !p.refined || len(c.sources) == 0 || len(other.sources) == 0 {
		return 0
	}
	from := &s.sources[c.innermost()]
	delayed := &s.sources[other.innermost()]
	apart := 1.0
	if from == delayed {
		apart -= 1 / max(from.copies, 1)
	}
	const neverAway = 1e-6
	return apart * positive(p.pools[from.pool].delays[delayed.pool]-from.delay*delayed.timeShare) / (1 - delayed.timeShare + neverAway)
}

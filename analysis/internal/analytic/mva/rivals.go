package mva

// A requester delays the requests of a rival pool at every station that they share.
// Where it delays them alike everywhere, its absence would move none of them, so it
// relieves a station only by as much as it presses there more than elsewhere. This
// is the first order of the correction that Linearizer finds by solving again.

// gatherRivalry sums, for each pair of pools, the lengthening that one requester of
// the first causes at each station, weighted by the second's share of time there.
func (p *plan) gatherRivalry() {
	for i := range p.stations {
		s := &p.stations[i]
		if len(s.direct) < 2 {
			continue
		}
		for _, t := range s.direct {
			s.sources[t].timeShare, s.sources[t].pressure = 0, 0
		}
		for a := range s.classes {
			if c := &s.classes[a]; len(c.sources) > 0 {
				from, blocked := &s.sources[c.innermost()], s.insideOf(a)[c.innermost()]*c.blocked
				from.timeShare += blocked
				from.pressure += blocked * c.own / (1 + positive(s.queued+s.busy-c.own))
			}
		}
		for _, t := range s.direct {
			from := &s.sources[t]
			from.pressure = share(s.memory[steepness]) * ratio(from.pressure, from.timeShare)
			from.timeShare = share(ratio(from.timeShare, p.pools[from.pool].busy))
		}
		for _, t := range s.direct {
			delays := p.pools[s.sources[t].pool].delays
			for _, u := range s.direct {
				delays[s.sources[u].pool] += s.sources[t].pressure * s.sources[u].timeShare
			}
		}
	}
}

// innermost is the source whose thread makes the request.
func (c *class) innermost() int { return c.sources[len(c.sources)-1] }

// delayElsewhere is the share by which a requester of one class lengthens the time
// that those of another, from a rival pool, spend away from the station.
func (p *plan) delayElsewhere(s *station, c, other *class) float64 {
	if !p.rivalry || len(c.sources) == 0 || len(other.sources) == 0 || c.innermost() == other.innermost() {
		return 0
	}
	from, rival := &s.sources[c.innermost()], &s.sources[other.innermost()]
	return positive(p.pools[from.pool].delays[rival.pool]-from.pressure*rival.timeShare) / (1 - rival.timeShare + 1e-6)
}

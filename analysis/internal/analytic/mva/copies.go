package mva

import (
	"cmp"
	"slices"
)

// A station or a pool may stand for several like copies. The equations then describe
// one copy: it gets its share of the rates, and two requests that are both inside a pool are
// inside the same copy of it only now and then.

// residentPool is the pool, of several copies, whose own demand a visit brings to a processor
// of several copies. Such visits come only from the copies that lie on the processor's copy.
func (p *plan) residentPool(s *station, v *visit) int {
	pool := p.nodes[v.from].pool
	if v.target != none || pool == none || s.copies == 1 || p.pools[pool].copies == 1 {
		return none
	}
	return pool
}

// residents is how many of a task's copies lie on a processor that has any.
func residents(taskCopies, processorCopies float64) float64 {
	return max(taskCopies/processorCopies, 1)
}

// addSources adds a source for a pool's copies. If some reside here, those are a source apart.
func (s *station) addSources(pool int, copies float64, resides bool) {
	elsewhere := copies
	if resides {
		here := residents(copies, s.copies)
		s.sources = append(s.sources, source{pool: pool, copies: here, share: here / copies, resident: true})
		elsewhere -= here
	}
	s.sources = append(s.sources, source{pool: pool, copies: elsewhere, share: elsewhere / copies})
}

// sourcesOf lists the sources of a chain that so far holds pools in their place.
func (s *station) sourcesOf(c *chain) []int {
	sources := make([]int, 0, len(c.sources))
	for _, pool := range c.sources {
		t, _ := slices.BinarySearchFunc(s.sources, pool, func(from source, pool int) int { return cmp.Compare(from.pool, pool) })
		sources = append(sources, t)
		if s.sources[t].resident && c.resident != pool {
			sources = append(sources, t+1)
		}
	}
	return sources
}

// shareOf is the probability that a chain's request inside the pool is inside this source's copies.
func (from *source) shareOf(c *chain) float64 {
	if c.resident == from.pool {
		return 1
	}
	return from.share
}

// met is the number of a station's copies at which a given copy of one source's pool
// meets a given other copy of a second's.
func (p *plan) met(s *station, first, second *source) float64 {
	if first.pool != second.pool {
		return s.copies * first.share * second.share
	}
	others := second.copies
	if first == second {
		others = positive(others - 1)
	}
	return s.copies * first.share * ratio(others, p.pools[first.pool].copies-1)
}

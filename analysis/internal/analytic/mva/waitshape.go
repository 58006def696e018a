package mva

import (
	"math"

	"mama/analysis/internal/analytic/latency"
	"mama/model"
)

// A solution gives only the mean of each wait. This file, equation 13, gives it a distribution.

// residualTail describes the time left in a station's services at a random moment. For
// exponential service both figures are its mean. A rare long service makes them far more.
type residualTail struct {
	// near is E[S³] / 3E[S²], and far is E[S⁴] / 4E[S³], each over the servers.
	near, far float64
}

// wait is a visit's wait in a queue. It has Takács's moments for one server,
// with the scale of equation 12 wherever that is longer.
func (c *composer) wait(v *visit) *latency.Time {
	if v.station == none || v.wait <= 0 {
		return latency.Fixed(0)
	}
	s := &c.stations[v.station]
	tail := c.tail(v.station)
	// The scale is by how much a wait is longer than the mean, if there is one, in an open queue.
	scale := (c.residence(v).variance - v.reply.variance - v.wait*v.wait) / (2 * v.wait)
	// Few requesters seldom find a service part done, unless it is far longer than the rest.
	rarity := 1 - share(ratio(s.spacing, tail.near))
	found := 1 - s.shortfall*(1-rarity*rarity)
	scale += found * positive(tail.near-max(scale, s.spacing))
	level := c.congestion
	if s.servers > 1 { // whether rare long services will take all the servers at once is far less certain
		level.odds = math.Pow(level.odds, 1+rarity)
	}
	mean := v.wait * level.likelier(s)
	square := max(2*mean*(mean+scale), mean*mean)
	cube := 1.5*square*square/mean + 6*found*mean*tail.near*(tail.far-tail.near)
	length := c.congestion.length
	return latency.Fit(mean*length, square*length*length, cube*length*length*length)
}

// tail mixes the services of a station's classes.
func (c *composer) tail(index int) *residualTail {
	if c.tails[index] != nil {
		return c.tails[index]
	}
	// Where tasks call each other, a service includes waits at its own station. Those get no tail.
	c.tails[index] = &residualTail{}
	s := &c.stations[index]
	var all latency.Moments
	for k := range s.classes {
		v := s.classes[k].visit
		if v.target == none {
			all.Add(v.rate, latency.Either(service(v.hold.mean, c.steps[v.step].work.CV2)...).Moments)
		} else {
			all.Add(v.rate, c.term(c.nodes[v.target].holdTerm, &c.nodes[v.target]).Moments)
		}
	}
	tail := residualTail{near: ratio(all[3], 3*all[2]) / s.servers, far: ratio(all[4], 4*all[3]) / s.servers}
	if stall := c.stall(s.pool); stall.near > tail.near {
		tail = stall
	}
	c.tails[index] = &tail
	return &tail
}

// stall is the tail that a pool inherits from the queues that make its busy threads vary. A
// long service there holds up all its threads at once, so their number does not shorten it.
func (c *composer) stall(pool int) (tail residualTail) {
	if pool == none {
		return tail
	}
	for i := range c.stations {
		s := &c.stations[i]
		for t := 0; t < len(s.sources) && s.order != model.Sharing; t++ {
			if from := &s.sources[t]; from.pool == pool && from.excess > 0 {
				weight := share(from.excess / (c.pools[pool].excess + c.pools[pool].busy))
				tail.near += weight * c.tail(i).near
				tail.far += weight * c.tail(i).far
			}
		}
	}
	return tail
}

// shared is the time that a service takes under processor sharing: its own length, times
// 1 + a slowdown. The slowdown varies with the number present, and averages out over
// a long service as it does in an M/M/1 queue (Coffman, Muntz and Trotter, JACM 17(1), 1970).
func (c *composer) shared(v *visit, service *latency.Time) *latency.Time {
	s := &c.stations[v.station]
	if v.wait <= 0 || s.spacing <= 0 {
		return service
	}
	own := service.Moments
	usual := s.spacing * s.servers
	slowdown := v.wait / v.hold.mean * c.congestion.likelier(s)
	queued := slowdown * usual
	variance := positive(s.waitVariance(queued)-queued*s.spacing) / (usual * usual)
	// The request's earlier slices met much the same slowdown, as far back as the station remembers.
	// That goes with the work of whole requests, and not of single slices.
	memory := (s.residual + c.earlierWork(v.station)) / s.servers / s.idle()
	earlier := s.classes[v.class].history[earlierWork]
	alike := 2 * v.hold.mean * earlier * outlasts(memory, earlier) / v.hold.square()
	variance *= averagedOver(own[2]/own[1]/memory) + alike

	// The slowdown is 0, or else has a gamma distribution that is no wider than an exponential.
	slowdown *= c.congestion.length
	variance *= c.congestion.length * c.congestion.length
	square := variance + slowdown*slowdown
	slowed := min(2*slowdown*slowdown/square, 1)
	first := slowdown / slowed
	second := square / slowed
	third := second * (2*second/first - first)
	stretched := latency.Fit(own[1]*(1+first), own[2]*(1+2*first+second), own[3]*(1+3*first+3*second+third))
	return latency.Either(latency.Part{Time: stretched, Weight: slowed}, latency.Part{Time: service, Weight: 1 - slowed})
}

// earlierWork is the mean service that the requests at a station have had there before.
func (c *composer) earlierWork(station int) float64 {
	work, known := c.earlier[station]
	if !known {
		work = c.stations[station].meanHistory()[earlierWork]
		c.earlier[station] = work
	}
	return work
}

// averagedOver is the share of a process's variance that is left in its mean over some relaxation times.
func averagedOver(spans float64) float64 {
	const brief = 1e-4
	if spans < brief {
		return 1
	}
	return 2 * (spans + math.Expm1(-spans)) / (spans * spans)
}

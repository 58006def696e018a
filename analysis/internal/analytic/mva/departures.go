package mva

import (
	"math"

	"mama/model"
)

// Requests that queue behind a long service leave close together, and those that leave
// a regular server are evenly spaced. Either changes their wait at the next processor.
// This file is equation 9.

// feed is the flow of requests that come straight from another processor.
type feed struct {
	from int // a station
	hops []hop
}

// hop is a call or its reply, which leads from one slice of demand to another.
type hop struct{ before, call, after *visit }

// findFeeds lists the hops between processors that can queue. Departures from
// processor sharing are Poisson, and its waits do not depend on first departures.
func (p *plan) findFeeds() {
	for i := range p.visits {
		v := &p.visits[i]
		if v.target == none {
			continue
		}
		caller := p.steps[v.step].cpu
		callee := p.steps[p.nodes[v.target].steps.from].cpu
		if caller == none || callee == none {
			continue
		}
		p.addHop(hop{&p.visits[caller], v, &p.visits[callee]})
		if !v.send && v.forwards == nil {
			p.addHop(hop{&p.visits[callee], v, &p.visits[caller]})
		}
	}
}

func (p *plan) addHop(h hop) {
	from := h.before.station
	to := h.after.station
	if from == none || to == none || from == to && p.stations[to].copies == 1 || p.stations[from].order == model.Sharing {
		return
	}
	s := &p.stations[to]
	for i := range s.feeds {
		if f := &s.feeds[i]; f.from == from {
			f.hops = append(f.hops, h)
			return
		}
	}
	s.feeds = append(s.feeds, feed{from, []hop{h}})
}

// findDepartureVariability starts each class's δ with what its feeds' variability is worth.
func (p *plan) findDepartureVariability(s *station) {
	for k := range s.classes {
		s.classes[k].delta = 0
	}
	for _, f := range s.feeds {
		from := &p.stations[f.from]
		// Each request brings some work here, and had some service there.
		var load, service float64
		for _, h := range f.hops {
			load += h.call.rate * h.after.hold.mean
			service += h.call.rate * h.after.hold.mean * h.before.hold.mean
		}
		unevenness := load*from.residual - service
		if math.Abs(unevenness) <= negligible*service {
			continue
		}
		// Few requesters cannot make a bunch.
		delta := (1 - from.shortfall) * from.waitProbability() * unevenness / from.servers
		delta /= from.copies * s.copies
		if from == s { // only from its other copies
			delta *= 1 - 1/s.copies
		}
		for _, h := range f.hops {
			s.classes[h.after.class].delta += delta * ratio(h.call.rate, h.after.rate)
		}
	}
}

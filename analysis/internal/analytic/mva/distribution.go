package mva

import (
	"mama/analysis/internal/analytic/latency"
	"mama/analysis/internal/lqn"
	"mama/model"
)

// composer builds the distributions of a solved plan's times, as times.go does their means.
// Demands, think times, calls and branches have the distributions that the model gives them.
// Only the waits are approximate.
type composer struct {
	*plan
	congestion congestion
	// These hold what has been built, by term and by station.
	times   []*latency.Time
	tails   []*residualTail
	earlier map[int]float64
}

// congestion scales every wait: how often there is one, and how long it is.
type congestion struct{ odds, length float64 }

// likelier is the factor on the probability of a wait at a station.
func (c congestion) likelier(s *station) float64 {
	return c.odds / (1 + (c.odds-1)*s.waitProbability())
}

func (p *plan) newComposer(level congestion) *composer {
	return &composer{
		plan: p, congestion: level, earlier: map[int]float64{},
		times: make([]*latency.Time, len(p.terms)), tails: make([]*residualTail, len(p.stations)),
	}
}

func (c *composer) response(g int) *latency.Time {
	if c.net.Groups[g].Open {
		return c.call(c.arrivalOf(g))
	}
	root := &c.nodes[c.roots[g]]
	return c.term(root.holdTerm, root)
}

func (c *composer) term(index int, n *node) *latency.Time {
	if c.times[index] != nil {
		return c.times[index]
	}
	t := &c.terms[index]
	total := c.branches(t, n)
	if t.step != none {
		total = total.Plus(c.step(&c.steps[t.step]))
	}
	if t.next != none {
		total = total.Plus(c.term(t.next, n))
	}
	c.times[index] = total
	return total
}

func (c *composer) branches(t *term, n *node) *latency.Time {
	parts := make([]latency.Part, len(t.parts))
	times := make([]*latency.Time, len(t.parts))
	for i, part := range t.parts {
		times[i] = c.term(part.term, n)
		parts[i] = latency.Part{Time: times[i], Weight: part.mean}
	}
	switch t.kind {
	case forking:
		return latency.Longest(c.ctx, times, c.leastForkTime(t, n))
	case choosing:
		return latency.Either(parts...)
	}
	return latency.Geometric(parts...)
}

func (c *composer) step(s *step) *latency.Time {
	slice := latency.Fixed(0)
	if s.cpu != none {
		slice = c.slice(&c.visits[s.cpu], s.work.CV2)
	}
	var rounds []latency.Part
	for i := s.calls.from; i < s.calls.to; i++ {
		call := &c.calls[i]
		round := slice
		if !call.send {
			round = c.call(call).Plus(slice)
		}
		rounds = append(rounds, latency.Part{Time: round, Weight: call.mean})
	}
	first := latency.Exponential(s.work.Think).Plus(slice)
	if s.work.Deterministic {
		return first.Plus(latency.Sum(rounds...))
	}
	return first.Plus(latency.Geometric(rounds...))
}

// call is the time until a call is answered, by whichever entry.
func (c *composer) call(call *call) *latency.Time {
	visits := c.visits[call.visits.from:call.visits.to]
	answers := make([]*latency.Time, len(visits))
	for i := len(visits) - 1; i >= 0; i-- {
		v := &visits[i]
		target := &c.nodes[v.target]
		var onward []latency.Part
		for _, f := range v.forwards {
			onward = append(onward, latency.Part{Time: answers[i+f.ahead], Weight: f.probability})
		}
		answers[i] = c.wait(v).Plus(c.term(target.replyTerm, target)).Plus(latency.Either(onward...))
	}
	return answers[0]
}

// service lists the cases of a slice of demand: one gamma time or, above a cv2 of 1, two
// exponential times that make equal parts of the mean.
func service(mean, cv2 float64) []latency.Part {
	if cv2 <= 1 {
		return []latency.Part{{Time: latency.Gamma(mean, cv2*mean*mean), Weight: 1}}
	}
	rare := lqn.RareShare(cv2)
	return []latency.Part{
		{Time: latency.Exponential(mean / (2 * rare)), Weight: rare},
		{Time: latency.Exponential(mean / (2 * (1 - rare))), Weight: 1 - rare},
	}
}

func (c *composer) slice(v *visit, cv2 float64) *latency.Time {
	cases := service(v.hold.mean, cv2)
	if v.station == none || c.stations[v.station].order != model.Sharing {
		return c.wait(v).Plus(latency.Either(cases...))
	}
	for i := range cases {
		cases[i].Time = c.shared(v, cases[i].Time)
	}
	return latency.Either(cases...)
}

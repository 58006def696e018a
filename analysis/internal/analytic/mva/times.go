package mva

import "mama/analysis/internal/lqn"

// findTimes works out the mean and variance of each node's times from the waits, callees first.
func (p *plan) findTimes(join func(x, y moments) moments) {
	for i := range p.nodes {
		n := &p.nodes[i]
		for s := n.steps.from; s < n.steps.to; s++ {
			p.steps[s].time = p.stepTime(&p.steps[s])
		}
		for t := n.terms.from; t < n.terms.to; t++ {
			p.terms[t].time = p.termTime(&p.terms[t], n, join)
		}
		n.hold = p.terms[n.holdTerm].time
		n.reply = p.terms[n.replyTerm].time
		n.reply.mean = min(n.reply.mean, n.hold.mean)
	}
}

// residence is how long a visit takes its visitor: the wait, and the service up to the reply.
func (p *plan) residence(v *visit) moments {
	if v.station == none {
		return v.reply
	}
	s := &p.stations[v.station]
	fixed := 0.0
	if !p.randomSends {
		fixed = min(v.behindSends, v.wait) // a sum of so many services
	}
	return v.reply.plus(moments{v.wait, s.waitVariance(v.wait-fixed) + fixed*s.spacing + 2*v.covariance})
}

// callTime is the time until a call is answered, by whichever entry.
func (p *plan) callTime(c *call) moments {
	for i := c.visits.to - 1; i >= c.visits.from; i-- {
		v := &p.visits[i]
		target := &p.nodes[v.target]
		v.reply = target.reply
		v.hold = target.hold
		v.answer = p.residence(v)
		if v.forwards != nil {
			var onward repeats
			for _, f := range v.forwards {
				onward.add(f.probability, p.visits[i+f.ahead].answer)
			}
			v.answer = v.answer.plus(onward.either())
		}
	}
	return p.visits[c.visits.from].answer
}

// stepTime is a think time and a slice of demand, and another slice after each call or send.
func (p *plan) stepTime(s *step) moments {
	var slice moments
	if s.cpu != none {
		slice = p.residence(&p.visits[s.cpu])
	}
	total := slice.plus(moments{s.work.Think, s.work.Think * s.work.Think})
	var rounds repeats
	for i := s.calls.from; i < s.calls.to; i++ {
		c := &p.calls[i]
		round := p.callTime(c).plus(slice)
		if c.send {
			round = slice
		}
		if s.work.Deterministic {
			total = total.plus(round.times(c.mean))
		} else {
			rounds.add(c.mean, round)
		}
	}
	return total.plus(rounds.sum())
}

func (p *plan) termTime(t *term, n *node, join func(x, y moments) moments) moments {
	var total moments
	if t.kind == forking {
		for _, part := range t.parts {
			total = join(total, p.terms[part.term].time)
		}
		total.mean = max(total.mean, p.leastForkTime(t, n))
	} else if len(t.parts) > 0 {
		var parts repeats
		for _, part := range t.parts {
			parts.add(part.mean, p.terms[part.term].time)
		}
		total = parts.sum()
		if t.kind == choosing {
			total = parts.either()
		}
	}
	if t.step != none {
		total = total.plus(p.steps[t.step].time)
	}
	if t.next != none {
		total = total.plus(p.terms[t.next].time)
	}
	return total
}

// leastForkTime is how long a node's processor needs for the demands of a fork's branches.
func (p *plan) leastForkTime(t *term, n *node) float64 {
	cores := p.net.Processors[p.net.Tasks[n.task].Processor].Cores
	if cores == lqn.Unlimited {
		return 0
	}
	demand := 0.0
	for _, part := range t.parts {
		demand += p.terms[part.term].demand
	}
	return demand / float64(cores)
}

// offered is the rate at which a group starts requests: X = N / (Z + R) for users.
func (p *plan) offered(g int) float64 {
	if group := &p.net.Groups[g]; group.Open {
		return group.Arrivals
	}
	root := &p.nodes[p.roots[g]]
	task := &p.net.Tasks[root.task]
	return float64(task.Threads) / (task.Think + root.hold.mean)
}

// findRates passes the groups' throughputs down to every visit, and with them
// the pools in which its requests hold a place.
func (p *plan) findRates() {
	for i := range p.nodes {
		n := &p.nodes[i]
		n.rate = 0
		for _, pool := range n.ancestors {
			n.inside[pool] = 0
		}
	}
	for g, root := range p.roots {
		p.nodes[root].rate = p.offered(g)
	}
	last := none
	for i := len(p.visits) - 1; i >= 0; i-- {
		v := &p.visits[i]
		s := &p.steps[v.step]
		n := &p.nodes[v.from]
		if v.from != last {
			last = v.from
			n.normalizeInside()
		}
		v.admitted = 1
		if stay := v.wait + v.hold.mean; v.detached && stay > p.horizon {
			v.admitted = p.horizon / stay
		}
		v.rate = n.rate * s.count * v.count * v.admitted
		if v.target == none {
			continue
		}
		target := &p.nodes[v.target]
		target.rate += v.rate
		switch {
		case v.send:
		case s.blocking:
			for _, pool := range n.ancestors {
				target.inside[pool] += v.rate * n.inside[pool]
			}
		case n.pool != none:
			target.inside[n.pool] += v.rate
		}
	}
}

// normalizeInside turns the rates that came from inside each pool into probabilities.
func (n *node) normalizeInside() {
	if n.rate > 0 {
		for _, pool := range n.ancestors {
			n.inside[pool] /= n.rate
		}
	}
	if n.pool != none {
		n.inside[n.pool] = 1
	}
}

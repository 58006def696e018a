package mva

import "mama/analysis/internal/lqn"

// sweep takes the state one step toward the fixed point.
func (p *plan) sweep() {
	p.findTimes(longer)
	p.findRates()
	p.gather()
	for i := range p.stations {
		p.findWaits(&p.stations[i])
	}
}

// findTimes works out each node's times from the waits, callees first.
func (p *plan) findTimes(join func(x, y moments) moments) {
	for i := range p.nodes {
		n := &p.nodes[i]
		for s := n.steps.from; s < n.steps.to; s++ {
			p.steps[s].time = p.stepTime(&p.steps[s])
		}
		for t := n.terms.from; t < n.terms.to; t++ {
			p.terms[t].time = p.termTime(&p.terms[t], n, join)
		}
		n.hold, n.reply = p.terms[n.holdTerm].time, p.terms[n.replyTerm].time
		n.reply.mean = min(n.reply.mean, n.hold.mean)
	}
}

// residence is how long a visit takes its visitor. The wait's variance lies between
// that of an open queue, W² + 2Wτ for departures τ apart, and of a full closed one, Wτ.
func (p *plan) residence(i int) moments {
	v := &p.visits[i]
	if v.target != none {
		v.reply, v.hold = p.nodes[v.target].reply, p.nodes[v.target].hold
	}
	if v.station == none {
		return v.reply
	}
	wait, memory := p.state[i], p.stations[v.station].memory
	open := max(1-memory[closure], 0)
	return v.reply.plus(moments{wait, wait*memory[spacing]*(1+open) + wait*wait*open*open})
}

func (p *plan) callTime(c *call) moments {
	var total moments
	for i := c.visits.from; i < c.visits.to; i++ {
		var maybe repeats
		maybe.add(p.visits[i].count/c.mean, p.residence(i))
		total = total.plus(maybe.either())
	}
	return total
}

func (p *plan) stepTime(s *step) moments {
	var slice moments
	if s.cpu != none {
		slice = p.residence(s.cpu)
	}
	total := slice.plus(moments{s.work.Think, s.work.Think * s.work.Think})
	var rounds repeats
	for i := range s.calls {
		c := &s.calls[i]
		round := p.callTime(c)
		if c.send {
			round = moments{}
		}
		if round = round.plus(slice); s.work.Deterministic {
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
		demand := 0.0
		for _, part := range t.parts {
			total = join(total, p.terms[part.term].time)
			demand += p.terms[part.term].demand
		}
		if cores := p.net.Processors[p.net.Tasks[n.task].Processor].Cores; cores != lqn.Unlimited {
			total.mean = max(total.mean, demand/float64(cores))
		}
	} else if len(t.parts) > 0 {
		var parts repeats
		for _, part := range t.parts {
			parts.add(part.mean, p.terms[part.term].time)
		}
		if total = parts.sum(); t.kind == choosing {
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

// offered is the rate at which a group starts requests, by Little's law for users.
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
		n.rate, n.localRate = 0, 0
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
		n := &p.nodes[s.node]
		if s.node != last {
			last = s.node
			n.settle()
		}
		v.admitted = 1
		if stay := p.state[i] + v.hold.mean; v.detached && stay > p.horizon {
			v.admitted = p.horizon / stay
		}
		v.rate = n.rate * s.count * v.count * v.admitted
		if v.target == none {
			continue
		}
		target := &p.nodes[v.target]
		target.rate += v.rate
		if p.sameHost(n.task, target.task) {
			target.localRate += v.rate
		}
		if v.send {
			continue
		}
		if s.blocking {
			for _, pool := range n.ancestors {
				target.inside[pool] += v.rate * n.inside[pool]
			}
		} else if n.pool != none {
			target.inside[n.pool] += v.rate
		}
	}
}

// settle turns the rates that came from inside each pool into probabilities.
func (n *node) settle() {
	if n.rate > 0 {
		for _, pool := range n.ancestors {
			n.inside[pool] /= n.rate
		}
	}
	if n.pool != none {
		n.inside[n.pool] = 1
	}
}

// ratio is a/b, or 0 when there is nothing to divide among.
func ratio(a, b float64) float64 {
	if b > 0 {
		return a / b
	}
	return 0
}

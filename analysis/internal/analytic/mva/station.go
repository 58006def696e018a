package mva

import (
	"math"

	"mama/model"
)

// class is a visit as its station sees it.
type class struct {
	rate, wait float64
	// The mean numbers in the queue, in service before the reply, and after it.
	queued, serving, after float64
	// blocked is queued plus serving.
	blocked float64
	// hold is the mean service, and afterTime its part after the reply.
	hold, afterTime float64
	// The mean times left of the parts before and after the reply.
	servingLeft, afterLeft float64
	priority               int

	// own is how many of those blocked here, on average, cannot be while the arrival is not.
	own float64
	// What an arrival finds: all others, and those among them that go first.
	found, before float64
	// relief is by how much it would lengthen the others' stay.
	relief float64
	next   float64
}

// source is a pool as a station sees it.
type source struct {
	blocked, busy float64
	// exclusion is the share of the pool's requests here that one of them does not
	// find, over and above what the pools around it exclude.
	exclusion float64
}

func (p *plan) classOf(index int) class {
	v := &p.visits[index]
	after := moments{v.hold.mean - v.reply.mean, max(v.hold.variance-v.reply.variance, 0)}
	c := class{
		rate: v.rate, wait: p.state[index], priority: v.priority, hold: v.hold.mean, afterTime: after.mean,
		queued: v.rate * p.state[index], serving: v.rate * v.reply.mean, after: v.rate * after.mean,
		servingLeft: v.reply.residual(), afterLeft: after.residual(),
	}
	c.blocked = c.queued + c.serving
	return c
}

// findWaits applies the arrival theorem at one station: a request waits for what
// would be there if it, and every thread that it holds, were out of the system.
func (p *plan) findWaits(s *station) {
	var rate, busy, present float64
	for i := range s.classes {
		c := &s.classes[i]
		rate, busy, present = rate+c.rate, busy+c.serving+c.after, present+c.blocked+c.after
	}
	if busy <= 0 {
		return
	}
	p.exclude(s)
	var found, own float64
	for a := range s.classes {
		c := &s.classes[a]
		p.relieve(s, a)
		found += c.found * c.rate / rate
		own += c.own * c.rate / rate
	}
	crowd := p.fitCrowd(s, found, ratio(own, present))
	stretch := crowd.holding(s.servers) / crowd.hold
	s.memory[spacing] = stretch * busy / rate / s.servers
	s.memory[closure] = max(0, min(present-found, 1))
	for a := range s.classes {
		s.classes[a].next = p.waitOf(s, a, stretch)
	}
	p.holdToCapacity(s, rate, busy)
	p.findExcess(s, busy, stretch)
}

// exclude finds, for each pair of classes, the share of the second that an arrival
// of the first can find, given the pools in which both hold a place.
func (p *plan) exclude(s *station) {
	for t, index := range s.sources {
		pool := &p.pools[index]
		left := 1.0
		if absent := *pool.absent; absent > 0 {
			left = 1 - min(absent/(pool.busy+max(pool.excess-absent*s.excess[t], 0)), 1)
		}
		outer, nesting := 1.0, p.nesting[index*len(p.pools):]
		for u, around := range s.sources[:t] {
			outer *= 1 - nesting[around]*nesting[around]*s.shares[u].exclusion
		}
		s.shares[t].exclusion = max(1-(left+1e-12)/(outer+1e-12), 0)
		if left == 0 && outer > 1e-12 {
			s.shares[t].exclusion = 1
		}
	}
	count, width := len(s.classes), len(s.sources)
	for a := range count {
		first := s.inside[a*width:][:width]
		for b := range a + 1 {
			second, visible := s.inside[b*width:][:width], 1.0
			for t, inside := range first {
				visible *= 1 - inside*second[t]*s.shares[t].exclusion
			}
			p.pairs[a*count+b], p.pairs[b*count+a] = visible, visible
		}
	}
	for a := range count {
		own := 0.0
		for b, visible := range p.pairs[a*count:][:count] {
			own += (1 - visible) * s.classes[b].blocked
		}
		s.classes[a].own = min(own, 1)
	}
}

// relieve finds how many an arrival finds. Its absence shortens the others' stay
// by a factor 1 + ε, and so thins those of class b by 1 + (1 - own(b)) ε, which
// shortens the stay again. With B blocked and visible, and y the mean thinning,
// ε = γ (ω own + B - B/(1+y)) / (1 + B/(1+y)) is a quadratic in y. Here γ is the
// station's steepness, and ω the arrival's service over the others'.
func (p *plan) relieve(s *station, a int) {
	c := &s.classes[a]
	visible := p.pairs[a*len(s.classes):]
	var blocked, elastic, work, ownWork float64
	for b := range s.classes {
		other := &s.classes[b]
		x := visible[b] * other.blocked
		blocked, work, ownWork = blocked+x, work+x*other.hold, ownWork+(other.blocked-x)*other.hold
		if other.priority <= c.priority {
			elastic += x * (1 - other.own)
		}
	}
	c.relief = 0
	if elastic > 0 {
		push := c.own
		if s.order != model.Sharing && work > 0 {
			push = min(ownWork, c.own*math.MaxFloat32) * blocked / work
		}
		response := min(s.memory[steepness], 1) * elastic / blocked
		half := (1 + blocked*(1-response) - response*push) / 2
		c.relief = (math.Sqrt(half*half+response*push) - half) * blocked / elastic
	}
	c.found, c.before = 0, 0
	p.eachFound(s, a, func(other *class, queued, serving, after float64) {
		c.found += queued + serving + after
	})
}

// eachFound visits what an arrival of class a finds of each class.
func (p *plan) eachFound(s *station, a int, visit func(other *class, queued, serving, after float64)) {
	c := &s.classes[a]
	count := len(s.classes)
	visible := p.pairs[a*count:]
	overtaken, ownRate := p.overtaking(s, a)
	for b := range s.classes {
		other := &s.classes[b]
		share := visible[b]
		if other.priority <= c.priority {
			share /= 1 + (1-other.own)*c.relief
		}
		if s.siblings != nil && s.siblings[a*count+b] {
			share += p.siblingShare(s.visits[a], s.visits[b])
		}
		after := other.after * visible[b] * max(1-overtaken/s.servers, 0)
		if overtaken > 0 {
			after += (1 - visible[b]) * other.rate / ownRate * p.stillRunning(s, a, other.afterTime, ownRate)
		}
		visit(other, share*other.queued, share*other.serving, after)
	}
}

// siblingShare scales the average presence of visit b to its presence while a
// parallel branch of the same request makes visit a. Of two exponential branches,
// b is still running at a random moment of a with probability T(b) / (T(a) + T(b)).
func (p *plan) siblingShare(a, b int) float64 {
	first, second := &p.steps[p.visits[a].step], &p.steps[p.visits[b].step]
	runs := max(first.count, second.count)
	return ratio(min(runs, 1), p.nodes[first.node].rate*(first.count*first.time.mean+second.count*second.time.mean))
}

// overtaking is how many of its own earlier requests an arrival finds still running
// after their reply, and the rate at which one requester comes to the station.
func (p *plan) overtaking(s *station, a int) (found, rate float64) {
	if !math.IsInf(s.limit, 1) || s.pool == none {
		return 0, 0
	}
	visible := p.pairs[a*len(s.classes):]
	for b := range s.classes {
		rate += (1 - visible[b]) * s.classes[b].rate
	}
	for b := range s.classes {
		if other := &s.classes[b]; other.after > 0 && rate > 0 {
			found += (1 - visible[b]) * other.rate / rate * p.stillRunning(s, a, other.afterTime, rate)
		}
	}
	return found, rate
}

// stillRunning is the mean number of a requester's earlier requests whose work
// after the reply outlasts its time away. That time is one slice if it repeats the
// call at once, and otherwise whatever keeps the mean; all are taken as exponential.
func (p *plan) stillRunning(s *station, a int, after, rate float64) float64 {
	if after <= 0 {
		return 0
	}
	away := (1 - s.classes[a].own) / rate
	v := &p.visits[s.visits[a]]
	from := &p.steps[v.step]
	again := v.count / (1 + v.count)
	if from.work.Deterministic {
		again = max(v.count-1, 0) / v.count
	}
	soon := min(away, max(from.time.mean-from.work.Think-v.count*(s.classes[a].wait+v.reply.mean), 0)/(1+v.count))
	late := (away - again*soon) / (1 - again)
	last := again*after/(after+soon) + (1-again)*after/(after+late)
	if s.servers == 1 {
		return last
	}
	earlier := last * after / (after + v.reply.mean)
	if earlier > 1-1e-9 {
		return last * s.servers
	}
	return last * (1 - math.Pow(earlier, s.servers)) / (1 - earlier)
}

func (p *plan) fitCrowd(s *station, found, exclusion float64) *crowd {
	c := &p.crowd
	*c = crowd{servers: s.servers, top: s.limit - 1, base: 1}
	if others := max(ratio(1-exclusion, exclusion), found*(1+1e-6)); exclusion > 1e-12 {
		c.thinning, c.top = ratio(1, others), min(c.top, math.Ceil(others))
	}
	if s.servers == 1 {
		c.fix(min(found, c.top))
		c.full = 1
		return c
	}
	if s.pool != none {
		pool := &p.pools[s.pool]
		c.base = pool.busy / (pool.busy + pool.excess)
		c.slope = min(ratio(1-c.base, min(pool.busy, s.servers)-*pool.absent), c.base)
		c.floor = pool.load / pool.busy
	}
	c.fit(min(found, c.top), &s.tilt)
	return c
}

// waitOf is the departures that a class waits for, times the mean work left in
// those whom it finds, over the servers; and the work of more urgent later arrivals.
func (p *plan) waitOf(s *station, a int, stretch float64) float64 {
	c, crowd := &s.classes[a], &p.crowd
	found := min(c.found, crowd.top)
	if s.order == model.Sharing {
		return crowd.aheadOf(found) * c.hold / s.servers
	}
	// Of those in service, only the first to finish is waited for.
	inService := 1.0
	if s.servers > 1 {
		inService = ratio(crowd.full, crowd.mean-crowd.ahead)
		inService = min(max(inService, 1e-9), 1)
	}
	// An arrival that was itself just served finds services that have only begun.
	random := 1.0
	for b := range s.classes {
		random -= s.classes[b].blocked
	}
	var count, work, skipped, blocked float64
	p.eachFound(s, a, func(_ *class, queued, serving, _ float64) { blocked += queued + serving })
	random = max(0, min(random+blocked, 1))
	p.eachFound(s, a, func(other *class, queued, serving, after float64) {
		if other.priority < c.priority {
			skipped, queued = skipped+queued, 0
			if s.order == model.Preemptive {
				skipped, serving = skipped+serving, 0
			}
		}
		left := other.hold + random*(other.servingLeft-(other.hold-other.afterTime))
		afterLeft := other.afterTime + random*(other.afterLeft-other.afterTime)
		count += queued + inService*(serving+after)
		work += queued*other.hold + inService*(serving*left+after*afterLeft)
	})
	ahead := crowd.aheadOf(min(c.found-skipped, found))
	if skipped > 0 && s.order != model.Preemptive {
		ahead = crowd.aheadOf(found) * count / (count + skipped)
	}
	wait := ahead * ratio(work, count) * stretch / s.servers
	return wait + p.overtakers(s, a)
}

// overtakers is the work of more urgent requests that arrive while a request
// waits or, if they interrupt it, is served (Bryant et al., ACM TOCS 2(4), 1984).
func (p *plan) overtakers(s *station, a int) float64 {
	c := &s.classes[a]
	visible := p.pairs[a*len(s.classes):]
	load := 0.0
	for b := range s.classes {
		if other := &s.classes[b]; other.priority > c.priority {
			load += visible[b] * other.rate * other.hold / s.servers
		}
	}
	if s.order == model.Preemptive {
		return load * (c.wait + c.hold*math.Pow(min(load, 1), s.servers-1)/s.servers)
	}
	return load * c.wait
}

// aheadOf extends the crowd's ahead to another mean, by the power law with the same slope.
func (c *crowd) aheadOf(found float64) float64 {
	switch {
	case found >= c.mean || c.variance == 0:
		return max(c.ahead+c.aheadSlope*(found-c.mean), found+1-c.servers, 0)
	case found <= 0 || c.ahead <= 0:
		return 0
	}
	return max(c.ahead*math.Pow(found/c.mean, c.aheadSlope*c.mean/c.ahead), found+1-c.servers)
}

// holdToCapacity stores the new waits, lengthened if they would let the servers
// be more than fully busy.
func (p *plan) holdToCapacity(s *station, rate, busy float64) {
	var before, after float64
	for i := range s.classes {
		c := &s.classes[i]
		before, after = before+c.queued, after+c.rate*c.next
	}
	surplus := busy/s.servers - 1
	if surplus < 0 {
		surplus *= 2
	}
	missing := max(before+surplus*(before+busy)-after, 0)
	for i, index := range s.visits {
		c := &s.classes[i]
		p.state[index] = min(c.next+missing*(c.next+0.01*busy/rate)/(after+0.01*busy), 1e3*p.horizon)
	}
}

// findExcess finds how far the number of each pool's requests here varies beyond
// a Poisson number. If each request found lengthens the stay by a share β, then
// n requests of which one finds f have an excess of n f / (1/β - f - e), where e
// counts the others that would pile up too.
func (p *plan) findExcess(s *station, busy, stretch float64) {
	crowd := &p.crowd
	queueing := stretch * crowd.aheadSlope / s.servers
	inner := crowd.holdSlope / crowd.hold
	slope := (inner + queueing) / (1 + stretch*crowd.ahead/s.servers)
	slope = min(slope, 1/(1+crowd.mean))
	s.memory[steepness] = slope * (1 + crowd.mean)
	s.memory[innerExcess] = ratio(inner, inner+queueing)
	if s.pool != none {
		*p.pools[s.pool].absent = max(0, min(min(busy, s.servers)-(crowd.mean-crowd.ahead), 1))
	}
	width := len(s.sources)
	kin, piling := make([]float64, width), make([]float64, width)
	for a := range s.classes {
		first := s.inside[a*width:][:width]
		weight, b := s.classes[a].blocked, 0
		p.eachFound(s, a, func(other *class, queued, serving, _ float64) {
			found := weight * (queued + serving)
			for t, inside := range s.inside[b*width:][:width] {
				kin[t] += first[t] * inside * found
				piling[t] += first[t] * (1 - (1-inside)*other.own) * found
			}
			b++
		})
	}
	for t := range s.sources {
		s.excess[t] = kin[t] * slope / max(1-slope*ratio(piling[t], s.shares[t].blocked), slope, 1e-300)
	}
}

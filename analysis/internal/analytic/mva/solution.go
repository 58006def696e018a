package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

func (p *plan) solution(method lqn.Method) *lqn.Solution {
	p.findTimes(longer)
	p.findRates()
	n := p.net
	s := lqn.NewSolution(n, method)
	for i := range p.nodes {
		if node := &p.nodes[i]; node.entry != none {
			e := &s.Entries[node.entry]
			e.Throughput += node.rate
			e.Utilization += node.rate * node.hold.mean
			e.Response += node.rate * node.reply.mean
		}
	}
	for i := range p.visits {
		v := &p.visits[i]
		if v.target != none {
			s.Entries[p.nodes[v.target].entry].Response += v.rate * v.wait
		} else {
			s.Processors[n.Tasks[p.nodes[v.from].task].Processor].Utilization += v.rate * v.hold.mean
		}
	}
	s.FinishEntries(n)
	overloaded := p.overloaded()
	for g, root := range p.roots {
		s.Groups[g] = p.groupResult(g)
		s.Groups[g].Overloaded = overloaded[root]
	}
	p.markEndless(s, slices.Contains(overloaded, true))
	return s
}

func (p *plan) arrivalOf(g int) *call {
	return &p.calls[p.steps[p.nodes[p.roots[g]].steps.from].calls.from]
}

func (p *plan) responseTime(g int) moments {
	if p.net.Groups[g].Open {
		return p.visits[p.arrivalOf(g).visits.from].answer
	}
	return p.nodes[p.roots[g]].hold
}

// waitError is the error to allow for in the time that a request spends waiting, as a
// share of it. The accuracy test measures how often that is enough.
const waitError = 0.2

func (p *plan) groupResult(g int) lqn.GroupResult {
	offered := p.offered(g)
	time := p.responseTime(g)
	allowance := waitError * ratio(positive(time.mean-p.leastResponses[g]), time.mean)
	result := lqn.GroupResult{Throughput: offered, Response: time.mean, ResponseError: allowance}
	if p.net.Groups[g].Open {
		arrival := p.arrivalOf(g)
		for _, v := range p.visits[arrival.visits.from:arrival.visits.to] {
			if v.admitted < 1 {
				result.Throughput = min(result.Throughput, offered*(1-(1-v.admitted)*v.count))
				result.Response = math.Inf(1)
			}
		}
	}
	return result
}

// overloaded marks the nodes that lead to a flow of which some is never served.
func (p *plan) overloaded() []bool {
	marks := make([]bool, len(p.nodes))
	for i := range p.visits {
		v := &p.visits[i]
		if v.rate > 0 && v.admitted < 1 || v.target != none && marks[v.target] {
			marks[v.from] = true
		}
	}
	return marks
}

// markEndless replaces the times that only the horizon keeps finite. An overload
// brings one stay to the horizon, and a stay within it takes its share of that, so
// the line is then drawn far lower.
func (p *plan) markEndless(s *lqn.Solution, overloaded bool) {
	line := p.horizon
	if overloaded {
		line /= math.Sqrt(endless)
	}
	for i := range s.Entries {
		e := &s.Entries[i]
		t := p.net.Entries[i].Task
		if e.Response > line {
			e.Response = math.Inf(1)
		}
		if e.Service > line {
			e.Service = math.Inf(1)
			if p.net.Tasks[t].Threads == lqn.Unlimited {
				e.Utilization = math.Inf(1)
				s.Tasks[t].Utilization = math.Inf(1)
			}
		}
	}
	for g := range s.Groups {
		if result := &s.Groups[g]; result.Response > line {
			result.Response = math.Inf(1)
			result.Overloaded = true
		}
	}
}

package mva

import (
	"context"
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// UpperBounds gives a throughput for each group that it cannot exceed: the least
// of what it would get if nothing queued, and of what each task and processor
// could serve of it alone. Work that its requests do not wait for is left out.
func UpperBounds(n *lqn.Network) []float64 {
	p := newPlan(context.Background(), n, shared)
	p.findLeastResponses()
	bounds := make([]float64, len(n.Groups))
	requests := make([]float64, len(p.nodes))
	threads := make([]float64, len(n.Tasks))
	cores := make([]float64, len(n.Processors))
	for g, root := range p.roots {
		clear(requests)
		clear(threads)
		clear(cores)
		requests[root] = 1
		for i := len(p.visits) - 1; i >= 0; i-- {
			v := &p.visits[i]
			s := &p.steps[v.step]
			from := &p.nodes[s.node]
			count := requests[s.node] * s.count * v.count
			switch {
			case !s.blocking || v.send && from.entry != none:
			case v.target == none:
				cores[n.Tasks[from.task].Processor] += count * v.hold.mean
			default:
				requests[v.target] += count
				threads[p.nodes[v.target].task] += count * v.hold.mean
			}
		}
		bounds[g] = p.offered(g)
		for t, time := range threads {
			bounds[g] = min(bounds[g], capacity(n.Tasks[t].Threads, time/n.Tasks[t].Copies()))
		}
		for i, time := range cores {
			bounds[g] = min(bounds[g], capacity(n.Processors[i].Cores, time/n.Processors[i].Copies()))
		}
	}
	return bounds
}

// Unhindered gives each group's mean response time if nothing queued.
func Unhindered(n *lqn.Network) []float64 {
	roomy := *n
	roomy.Processors = slices.Repeat([]lqn.Processor{{Scheduling: model.Infinite, Cores: lqn.Unlimited}}, len(n.Processors))
	p := newPlan(context.Background(), &roomy, shared)
	p.findTimes(longer)
	responses := make([]float64, len(n.Groups))
	for g := range responses {
		responses[g] = p.responseTime(g).mean
	}
	return responses
}

// findLeastResponses finds the times as if nothing waited, and a join took no longer
// than its longest branch does on average. It must come before any wait is set.
func (p *plan) findLeastResponses() {
	p.findTimes(func(x, y moments) moments { return moments{mean: max(x.mean, y.mean)} })
	for g := range p.roots {
		p.leastResponses = append(p.leastResponses, p.responseTime(g).mean)
	}
}

func capacity(servers int, time float64) float64 {
	if servers == lqn.Unlimited {
		return math.Inf(1)
	}
	return float64(servers) / time
}

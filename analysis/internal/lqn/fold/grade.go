package fold

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Processors whose loads are of one grade are solved as if each had the mean load. That is
// wrong only in the second order, and each grade is narrow.
const (
	// stretchStep spaces the grades of √log(1 + wait / service). The first ends at a wait of
	// 0.5% of the service; at a wait as long as the service, the next is 12% slower.
	stretchStep = 0.07
	// Beyond nearlyFull, grades go by utilization in steps of fullStep, since the busiest
	// processor then decides the throughput.
	nearlyFull = 0.95
	fullStep   = 0.01
	// residualStep spaces the grades of the logarithm of the residual service, in a queue.
	residualStep = 0.4
	// seldomWaits is the wait, over the service, under which nothing else about a processor matters.
	seldomWaits = 1e-4
	// A task with more than this share of a processor's load sets it apart: its own threads
	// limit the queue there, or its priority shapes it.
	dominantShare, rankedShare = 0.25, 0.05
	// coarsest is the most by which the grades are widened.
	coarsest = 32
)

// waitOverService is the mean wait at an M/M/c queue over its mean service, by Sakasegawa's
// approximation (1977). It goes on as a straight line where the queue is nearly full.
func waitOverService(utilization, servers float64) float64 {
	const straightFrom = 0.98
	u := min(utilization, straightFrom)
	wait := math.Exp(math.Log(u)*(math.Sqrt(2*(servers+1))-1)) / (servers * (1 - u))
	return wait * (1 + (utilization-u)/(1-straightFrom))
}

// hostLoad is what decides the waits at a processor.
type hostLoad struct {
	utilization, wait float64
	// residual is the mean time left in a service, or 0 under sharing, where it does not matter.
	residual float64
	dominant digest
}

func (f *Folding) hostLoads(s *lqn.Solution) []hostLoad {
	n := f.whole
	hosts := make([]hostLoad, len(n.Processors))
	for t := range n.Tasks {
		task := &n.Tasks[t]
		var busy, squares float64
		for _, e := range task.Entries {
			busy += s.Entries[e].Throughput * f.demands[e].seconds
			squares += s.Entries[e].Throughput * f.demands[e].squares
		}
		if busy == 0 {
			continue
		}
		host := &hosts[task.Processor]
		processor := &n.Processors[task.Processor]
		all := s.Processors[task.Processor].Utilization
		if processor.Scheduling != model.Sharing {
			host.residual += squares / (2 * all)
		}
		ranked := processor.Scheduling == model.Priority || processor.Scheduling == model.Preemptive
		if busy > dominantShare*all && task.Threads != lqn.Unlimited || ranked && busy > rankedShare*all {
			host.dominant += f.ofTask[t].with(0)
		}
	}
	// A solution that took unlike processors together may overfill some. The next will slow
	// the users until those are just full, so the grades are for loads that much lower.
	overfill := 1.0
	for p := range hosts {
		overfill = max(overfill, s.Processors[p].Utilization/float64(n.Processors[p].Cores))
	}
	if overfill < 1+fullStep || slices.ContainsFunc(n.Groups, func(g lqn.Group) bool { return g.Open }) {
		overfill = 1
	}
	for p := range hosts {
		if cores := n.Processors[p].Cores; cores != lqn.Unlimited {
			hosts[p].utilization = s.Processors[p].Utilization / float64(cores) / overfill
			hosts[p].wait = waitOverService(hosts[p].utilization, float64(cores))
		}
	}
	return hosts
}

// grade is equal for like loads. A width above 1 makes the grades that much coarser, and
// heeds dominant tasks only on ever busier processors.
func (h hostLoad) grade(width float64) digest {
	if h.wait < seldomWaits {
		return 0
	}
	level := math.Sqrt(math.Log1p(h.wait)) / stretchStep
	if h.utilization > nearlyFull {
		level = -1 - math.Log(h.utilization/nearlyFull)/fullStep
	}
	d := digest(0).withFloat(math.Floor(level / width))
	if h.residual > 0 {
		d = d.withFloat(math.Floor(math.Log(h.residual) / (residualStep * width)))
	}
	if h.utilization > 1-1/width && width < coarsest {
		d = d.with(uint64(h.dominant))
	}
	return d
}

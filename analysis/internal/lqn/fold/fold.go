// Package fold makes large networks small. Copies of a task that do the same work for the
// same callers become one task with a multiplicity, and so do processors under much the same load.
package fold

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// Folding sorts a network's processors and tasks into classes. Which processors are alike
// depends on their load, so it starts with few classes, and splits them as solutions show the need.
type Folding struct {
	whole *lqn.Network
	kinds
	processors, tasks, entries partition
	// mostTasks and mostCalls limit the folded network's growth.
	mostTasks, mostCalls int

	// Network has a task or processor for each class. Only fixed numbers of calls still go through hubs.
	Network *lqn.Network
}

// A folded network may grow by splitting to this many times its first size, plus some spare room.
const (
	taskGrowth, spareTasks = 3, 300
	callGrowth, spareCalls = 6, 4000
)

// New folds a network as far as it goes: all processors with the same cores and scheduling are one class.
func New(n *lqn.Network) *Folding {
	f := &Folding{whole: n, kinds: findKinds(n)}
	f.divide(classify(len(n.Processors), func(p int) digest { return processorKind(&n.Processors[p]) }))
	f.build()
	f.mostTasks = taskGrowth*len(f.tasks.sizes) + spareTasks
	f.mostCalls = callGrowth*f.countCalls() + spareCalls
	return f
}

// divide takes new classes of processors. Tasks are alike if they are of one kind, on like processors.
func (f *Folding) divide(processors partition) {
	f.processors = processors
	f.tasks = classify(len(f.whole.Tasks), func(t int) digest {
		return f.ofTask[t].with(uint64(processors.classOf[f.whole.Tasks[t].Processor]))
	})
}

// Refine splits the classes of processors whose loads differ under a solution of the whole
// network. It reports whether any did. Where that would make the network too large, it
// tells loads apart less finely.
func (f *Folding) Refine(s *lqn.Solution) bool {
	before := f.processors
	hosts := f.hostLoads(s)
	for width := 1.0; width <= coarsest; width *= 2 {
		f.divide(classify(len(hosts), func(p int) digest { return hosts[p].grade(width).with(uint64(before.classOf[p])) }))
		if len(f.processors.sizes) == len(before.sizes) {
			break
		}
		if len(f.tasks.sizes) <= f.mostTasks && f.countCalls() <= f.mostCalls {
			f.build()
			return true
		}
	}
	f.divide(before)
	return false
}

// countCalls is the size of the folded network, in which each class of callers calls each class of members.
func (f *Folding) countCalls() (calls int) {
	n := f.whole
	classes := make([]int, len(n.Entries))
	lastHub := slices.Repeat([]int{lqn.None}, len(f.tasks.sizes))
	for e := range n.Entries {
		for _, member := range n.Entries[e].Members() {
			if class := f.tasks.classOf[n.Entries[member.Entry].Task]; lastHub[class] != e {
				lastHub[class] = e
				classes[e]++
			}
		}
	}
	for _, t := range f.tasks.firsts {
		for _, e := range n.Tasks[t].Entries {
			n.EachTarget(e, func(target int) { calls += max(classes[target], 1) })
		}
	}
	return calls
}

// Unfold turns a solution of the folded network into one of the whole. Each copy has the times of
// its class, and each processor the load of its own tasks. Hubs have no figures.
func (f *Folding) Unfold(folded *lqn.Solution) *lqn.Solution {
	n := f.whole
	s := lqn.NewSolution(n, folded.Method)
	s.Converged = folded.Converged
	s.Iterations = folded.Iterations
	copy(s.Groups, folded.Groups)
	for e, index := range f.entries.classOf {
		if n.Entries[e].Hub {
			continue
		}
		result := folded.Entries[index]
		result.Throughput /= float64(f.entries.sizes[index])
		result.Utilization /= float64(f.entries.sizes[index])
		s.Entries[e] = result
		t := n.Entries[e].Task
		s.Tasks[t].Throughput += result.Throughput
		s.Tasks[t].Utilization += result.Utilization
		s.Processors[n.Tasks[t].Processor].Utilization += result.Throughput * f.demands[e].seconds
	}
	f.matchUtilizations(s, folded)
	return s
}

// matchUtilizations makes each class of processors as busy as the solver found it, which counts joins more closely.
func (f *Folding) matchUtilizations(s, folded *lqn.Solution) {
	sums := make([]float64, len(folded.Processors))
	for p, class := range f.processors.classOf {
		sums[class] += s.Processors[p].Utilization
	}
	for p, class := range f.processors.classOf {
		if sums[class] > 0 {
			s.Processors[p].Utilization *= folded.Processors[class].Utilization / sums[class]
		}
	}
}

// partition numbers classes in the order of their first members.
type partition struct {
	classOf       []int
	firsts, sizes []int
}

func classify(count int, key func(int) digest) partition {
	p := partition{classOf: make([]int, count)}
	classes := map[digest]int{}
	for i := range count {
		k := key(i)
		class, known := classes[k]
		if !known {
			class = len(classes)
			classes[k] = class
			p.firsts = append(p.firsts, i)
			p.sizes = append(p.sizes, 0)
		}
		p.classOf[i] = class
		p.sizes[class]++
	}
	return p
}

// digest is a 64-bit hash. The sum of some digests is a digest of their set.
type digest uint64

// with mixes in a number, by the finalizer of SplitMix64.
func (d digest) with(value uint64) digest {
	x := uint64(d)*0xd1342543de82ef95 + value + 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return digest(x ^ x>>31)
}

func (d digest) withInt(value int) digest { return d.with(uint64(value)) }

func (d digest) withFloat(value float64) digest { return d.with(math.Float64bits(value)) }

func (d digest) withFlag(set bool) digest {
	if set {
		return d.with(1)
	}
	return d.with(0)
}

package fold

import (
	"slices"

	"mama/analysis/internal/lqn"
)

// kinds tells which entries and tasks are copies of each other, wherever they run.
type kinds struct {
	// ofEntry covers an entry's work, what it calls, and who calls it.
	ofEntry, ofTask []digest
	demands         []demand
}

// demand is what one request for an entry asks of its processor.
type demand struct {
	seconds float64
	// slices counts its turns there, and squares sums their mean squares.
	slices, squares float64
}

func demandOf(n *lqn.Network, entry int) (d demand) {
	n.EachRun(entry, func(w *lqn.Work, count float64) {
		if w.Demand > 0 {
			d.seconds += count * w.Demand
			d.slices += count * w.Slices()
			d.squares += count * w.Demand * w.Demand * (1 + w.CV2) / w.Slices()
		}
	})
	return d
}

func findKinds(n *lqn.Network) kinds {
	k := kinds{ofEntry: make([]digest, len(n.Entries)), ofTask: make([]digest, len(n.Tasks)), demands: make([]demand, len(n.Entries))}
	// Only a hub calls several entries alike. Whatever is asked for by name stays apart.
	for g, group := range n.Groups {
		k.ofEntry[group.Entry] += digest(0).withInt(^g)
	}
	for e := range n.Entries {
		if n.Entries[e].Hub {
			n.EachTarget(e, func(member int) { k.ofEntry[member] += digest(1).withInt(e) })
		} else {
			n.EachTarget(e, func(target int) { k.ofEntry[target] += digest(2).withInt(target) })
		}
	}
	for e := range n.Entries {
		k.ofEntry[e] = k.ofEntry[e].with(uint64(workOf(n, e)))
		k.ofTask[n.Entries[e].Task] += k.ofEntry[e]
		k.demands[e] = demandOf(n, e)
	}
	return k
}

// workOf covers all that an entry does, and the task that does it.
func workOf(n *lqn.Network, entry int) digest {
	e := &n.Entries[entry]
	task := &n.Tasks[e.Task]
	d := digest(0).withInt(task.Threads).withInt(task.Priority).withFlag(task.ByPriority).withInt(e.Priority).withCalls(e.Forwards)
	for p := range e.Phases {
		d = d.withWork(&e.Phases[p])
	}
	graph := n.Reachable(e.Start)
	for _, index := range graph {
		a := &n.Activities[index]
		d = d.withWork(&a.Work).withFlag(a.Join).withFlag(slices.Contains(a.Replies, entry)).withInt(len(a.Loop)).withInt(len(a.Fork))
		for _, next := range a.Successors() {
			d = d.withInt(slices.Index(graph, next))
		}
		for _, b := range slices.Concat(a.Loop, a.Choose) {
			d = d.withFloat(b.Mean)
		}
	}
	return d
}

func (d digest) withWork(w *lqn.Work) digest {
	return d.withFloat(w.Demand).withFloat(w.CV2).withFloat(w.Think).withFlag(w.Deterministic).withCalls(w.Calls).withCalls(w.Sends)
}

func (d digest) withCalls(calls []lqn.Call) digest {
	for _, c := range calls {
		d = d.withInt(c.Entry).withFloat(c.Mean)
	}
	return d.withInt(len(calls))
}

func processorKind(p *lqn.Processor) digest {
	d := digest(0).withInt(p.Cores)
	for _, letter := range p.Scheduling {
		d = d.with(uint64(letter))
	}
	return d
}

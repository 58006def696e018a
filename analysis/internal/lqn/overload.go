package lqn

import (
	"math"
	"slices"
)

// MarkCrowded finds the overloaded groups of users who think: their throughput is under
// half of what it would be if nothing queued. With X = N / (Z + R), that is a response
// time above Z + 2 R0. unhindered gives each group's R0.
func (s *Solution) MarkCrowded(n *Network, unhindered []float64) {
	for g, group := range n.Groups {
		think := n.Tasks[n.Entries[group.Entry].Task].Think
		result := &s.Groups[g]
		if group.Open || think == 0 || result.Overloaded {
			continue
		}
		result.CrowdedAbove = think + 2*unhindered[g]
		result.Overloaded = result.Crowded()
	}
}

// Crowded reports whether the group's users wait in queues for longer than all else together.
func (g *GroupResult) Crowded() bool { return g.CrowdedAbove > 0 && g.Response > g.CrowdedAbove }

// Endless reports whether the group makes some queue grow without end.
func (g *GroupResult) Endless() bool { return g.Overloaded && !g.Crowded() }

// CanOverload is false only if no configuration can overload any group.
func (b *Builder) CanOverload() bool { return b.canFlood() || b.canCrowd() }

// canFlood reports whether some requests come without their sender's waiting for them.
func (b *Builder) canFlood() bool {
	n := &b.whole
	sends := func(w Work) bool { return len(w.Sends) > 0 }
	return slices.ContainsFunc(n.Groups, func(g Group) bool { return g.Open }) ||
		slices.ContainsFunc(n.Activities, func(a Activity) bool { return sends(a.Work) }) ||
		slices.ContainsFunc(n.Entries, func(e Entry) bool { return len(e.Phases) > 1 || slices.ContainsFunc(e.Phases, sends) })
}

// canCrowd takes the worst case: every call goes to its dearest member, and one server
// does the work of all tasks and processors. Users who wait less than they think even
// then are never overloaded.
func (b *Builder) canCrowd() bool {
	n := &b.whole
	w := worstCase{Builder: b, targets: map[int]burden{}, activities: map[int]burden{}}
	var load, longest float64
	shortestThink := math.Inf(1)
	for _, g := range n.Groups {
		users := &n.Tasks[n.Entries[g.Entry].Task]
		request := w.target(g.Entry)
		if request.contended > 0 {
			load += float64(users.Threads) * request.contended / users.Think
			longest = max(longest, request.longest, request.time)
		}
		if users.Think > 0 {
			shortestThink = min(shortestThink, users.Think)
		}
	}
	return !math.IsInf(shortestThink, 1) && (load >= 1 || longest*load/(1-load) > shortestThink)
}

// burden bounds what a request asks of a network.
type burden struct {
	// time is its mean length, if nothing queues and nothing is done in parallel.
	time float64
	// contended sums its times at tasks and processors, each over their number of servers.
	contended float64
	// longest is the mean length of its longest part, however rare that is.
	longest float64
}

func (b *burden) add(count float64, part burden) {
	b.time += count * part.time
	b.contended += count * part.contended
	b.longest = max(b.longest, part.longest, part.time)
}

type worstCase struct {
	*Builder
	targets, activities map[int]burden
}

// target is the burden of a call to an entry or a service.
func (w worstCase) target(target int) burden {
	total, known := w.targets[target]
	if known {
		return total
	}
	if target >= 0 {
		total = w.entry(&w.whole.Entries[target])
	} else {
		for _, member := range w.members[^target] {
			b := w.target(member)
			total = burden{max(total.time, b.time), max(total.contended, b.contended), max(total.longest, b.longest)}
		}
	}
	w.targets[target] = total
	return total
}

func (w worstCase) entry(e *Entry) burden {
	task := &w.whole.Tasks[e.Task]
	total := w.activity(e.Start)
	for p := range e.Phases {
		total.add(1, w.work(task, &e.Phases[p]))
	}
	if !task.Reference && task.Threads != Unlimited {
		total.contended += total.time / float64(task.Threads)
	}
	for _, f := range e.Forwards {
		total.add(f.Mean, w.target(f.Entry))
	}
	return total
}

// activity counts what follows a join once for each branch.
func (w worstCase) activity(index int) burden {
	total, known := w.activities[index]
	if known || index == None {
		return total
	}
	a := &w.whole.Activities[index]
	total = w.work(&w.whole.Tasks[a.Task], &a.Work)
	for _, b := range slices.Concat(a.Loop, a.Choose) {
		total.add(b.Mean, w.activity(b.Activity))
	}
	for _, next := range a.Fork {
		total.add(1, w.activity(next))
	}
	total.add(1, w.activity(a.Next))
	w.activities[index] = total
	return total
}

func (w worstCase) work(task *Task, work *Work) burden {
	total := burden{time: work.Demand + work.Think, longest: work.Demand * (1 + work.CV2) / 2}
	if cores := w.whole.Processors[task.Processor].Cores; cores != Unlimited {
		total.contended = work.Demand / float64(cores)
	}
	for _, c := range work.Calls {
		total.add(c.Mean, w.target(c.Entry))
	}
	return total
}

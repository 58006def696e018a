package simulate

import (
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// saturated is the busy share from which a task or processor is never idle.
const saturated = 0.999

// growing reports whether a group's unfinished requests pile up beyond doubt.
func (w window) growing(g int) bool {
	const margin = 3 // half-widths: chance passes it once in 1,000 times, or far less
	rate, halfWidth := w.ratio(groupBacklog(g), elapsed)
	return rate > margin*halfWidth
}

// findOverload marks the groups whose requests pile up without end, and makes
// infinite every time that includes a wait behind them.
func (e *estimate) findOverload() {
	o := overload{estimate: e, queued: make([]bool, len(e.n.Entries)), stalled: make([]bool, len(e.n.Entries)), flooded: make([]bool, len(e.n.Entries))}
	usersSettled := e.usersHaveCycled()
	for g := range e.n.Groups {
		if e.w.total(groupTurned(g)) > 0 || usersSettled && e.w.growing(g) {
			e.s.Groups[g].Overloaded = o.addGroup(g)
		}
	}
	if e.s.Endless() {
		o.spread()
		o.record()
	}
}

// usersHaveCycled is false while a crowd of users may still be filling a queue
// for the first time, which also makes the requests behind them pile up.
func (e *estimate) usersHaveCycled() bool {
	const cycles = 4
	for g, group := range e.n.Groups {
		if !group.Open && e.s.Entries[group.Entry].Utilization >= 1 && e.w.before(groupServed(g)) < cycles*float64(e.users(g).Threads) {
			return false
		}
	}
	return true
}

// overload says, by entry, which waits have no end.
type overload struct {
	*estimate
	flooded []bool // nothing limits the number of its requests
	queued  []bool // the wait for a thread
	stalled []bool // the wait for a core or a reply
}

// addGroup marks the saturated queues that a group can fill without limit, and reports whether there is one.
func (o *overload) addGroup(g int) (found bool) {
	n := o.n
	reached := make([]bool, len(n.Entries))
	flooded := make([]bool, len(n.Entries))
	reached[n.Groups[g].Entry] = true
	flooded[n.Groups[g].Entry] = n.Groups[g].Open
	// The least urgent of the group's requests are those that surely wait for ever.
	atTask := map[int]int{}
	atProcessor := map[int]int{}
	lower := func(priorities map[int]int, at, priority int) {
		if known, has := priorities[at]; !has || priority < known {
			priorities[at] = priority
		}
	}
	for _, e := range slices.Backward(o.scales.order) {
		if !reached[e] {
			continue
		}
		t := n.Entries[e].Task
		task := &n.Tasks[t]
		host := n.Tasks[t].Processor
		unlimited := flooded[e] && task.Threads == lqn.Unlimited
		o.flooded[e] = o.flooded[e] || flooded[e]
		if flooded[e] && o.s.Tasks[t].Utilization > saturated*float64(task.Threads) {
			lower(atTask, t, o.priorityAtTask(e))
		}
		if unlimited && o.computes(e) && o.s.Processors[host].Utilization > saturated*float64(n.Processors[host].Cores) {
			lower(atProcessor, host, o.priorityAtProcessor(e))
		}
		pass := func(calls []lqn.Call, floods bool) {
			for _, c := range calls {
				reached[c.Entry] = true
				flooded[c.Entry] = flooded[c.Entry] || floods
			}
		}
		pass(n.Entries[e].Forwards, flooded[e])
		n.EachWork(e, func(w *lqn.Work) {
			pass(w.Calls, unlimited)
			pass(w.Sends, true)
		})
	}
	for e, entry := range n.Entries {
		if priority, has := atTask[entry.Task]; has && o.priorityAtTask(e) <= priority {
			o.queued[e] = true
		}
		if priority, has := atProcessor[n.Tasks[entry.Task].Processor]; has && o.computes(e) && o.priorityAtProcessor(e) <= priority {
			o.stalled[e] = true
		}
	}
	return len(atTask)+len(atProcessor) > 0
}

func (o *overload) computes(e int) (has bool) {
	o.n.EachWork(e, func(w *lqn.Work) { has = has || w.Demand > 0 })
	return has
}

func (o *overload) priorityAtTask(e int) int {
	if entry := &o.n.Entries[e]; o.n.Tasks[entry.Task].ByPriority {
		return entry.Priority
	}
	return 0
}

func (o *overload) priorityAtProcessor(e int) int {
	task := &o.n.Tasks[o.n.Entries[e].Task]
	if s := o.n.Processors[task.Processor].Scheduling; s == model.Priority || s == model.Preemptive {
		return task.Priority
	}
	return 0
}

// unanswered reports whether a caller of the entry waits without end.
func (o *overload) unanswered(c lqn.Call) bool {
	return o.queued[c.Entry] || o.stalled[c.Entry] || slices.ContainsFunc(o.n.Entries[c.Entry].Forwards, o.unanswered)
}

// spread stalls the callers of what is endless, and so whoever needs their threads.
func (o *overload) spread() {
	for changed := true; changed; {
		changed = false
		for _, e := range o.scales.order {
			o.n.EachWork(e, func(w *lqn.Work) {
				o.stalled[e] = o.stalled[e] || slices.ContainsFunc(w.Calls, o.unanswered)
			})
			task := &o.n.Tasks[o.n.Entries[e].Task]
			if !o.stalled[e] || task.Threads == lqn.Unlimited {
				continue
			}
			for _, other := range task.Entries {
				changed = changed || !o.queued[other]
				o.queued[other] = true
			}
		}
	}
}

func (o *overload) record() {
	for e := range o.s.Entries {
		result := &o.s.Entries[e]
		t := o.n.Entries[e].Task
		if o.queued[e] || o.stalled[e] {
			result.Response = never
			result.ResponseHalfWidth = 0
		}
		if o.stalled[e] {
			result.Service = never
		}
		if o.stalled[e] && o.flooded[e] && o.n.Tasks[t].Threads == lqn.Unlimited {
			result.Utilization = never
			o.s.Tasks[t].Utilization = never
		}
	}
	for g, group := range o.n.Groups {
		result := &o.s.Groups[g]
		endless := o.unanswered(lqn.Call{Entry: group.Entry})
		result.Overloaded = result.Overloaded || group.Open && endless
		if endless || group.Open && result.Overloaded {
			result.Response = never
			result.Unseen = false
		}
		if endless && !group.Open { // their throughput falls to 0 as the queue grows
			result.HalfWidth = max(result.HalfWidth, result.Throughput)
		}
	}
}

package lqn

type resolver func(calls []Call, task int, call Call) []Call

func asItIs(calls []Call, _ int, call Call) []Call { return append(calls, call) }

// extractor copies what some groups reach, and numbers it in the order of
// discovery, so that networks of the same shape get the same indexes.
type extractor struct {
	from, to *Network
	// resolve appends the calls to entries that one call of a task comes to.
	resolve  resolver
	resolved []Call
	// These hold each copy's index plus one, by the original's index.
	processors, tasks, entries, activities []int32
	// used lists the slots to clear, so that a small copy of a large network is cheap.
	used []*int32
	// The copies' calls and phases are cut from blocks, to spare allocations.
	callBlock  []Call
	phaseBlock []Work
}

func newExtractor(from *Network) *extractor {
	return &extractor{
		from: from, processors: make([]int32, len(from.Processors)), tasks: make([]int32, len(from.Tasks)),
		entries: make([]int32, len(from.Entries)), activities: make([]int32, len(from.Activities)),
	}
}

func (x *extractor) note(slot *int32, index int) {
	*slot = int32(index + 1)
	x.used = append(x.used, slot)
}

func (x *extractor) extract(groups []int, resolve resolver) *Network {
	for _, slot := range x.used {
		*slot = 0
	}
	x.to = &Network{Groups: make([]Group, len(groups))}
	x.resolve = resolve
	x.used = x.used[:0]
	for i, g := range groups {
		x.to.Groups[i] = x.from.Groups[g]
		x.to.Groups[i].Entry = x.entry(x.from.Groups[g].Entry)
	}
	// Replies wait for the end, since a graph may answer an entry found after it.
	for i := range x.to.Activities {
		a := &x.to.Activities[i]
		var replies []int
		for _, e := range a.Replies {
			if x.entries[e] > 0 {
				replies = append(replies, int(x.entries[e])-1)
			}
		}
		a.Replies = replies
	}
	return x.to
}

func (x *extractor) task(t int) int {
	if x.tasks[t] == 0 {
		task := x.from.Tasks[t]
		p := task.Processor
		if x.processors[p] == 0 {
			x.note(&x.processors[p], len(x.to.Processors))
			x.to.Processors = append(x.to.Processors, x.from.Processors[p])
		}
		task.Processor = int(x.processors[p]) - 1
		task.Entries = nil
		x.note(&x.tasks[t], len(x.to.Tasks))
		x.to.Tasks = append(x.to.Tasks, task)
	}
	return int(x.tasks[t]) - 1
}

func (x *extractor) entry(e int) int {
	if x.entries[e] > 0 {
		return int(x.entries[e]) - 1
	}
	index := len(x.to.Entries)
	from := &x.from.Entries[e]
	x.note(&x.entries[e], index)
	x.to.Entries = append(x.to.Entries, Entry{})
	entry := *from
	entry.Task = x.task(from.Task)
	x.to.Tasks[entry.Task].Entries = append(x.to.Tasks[entry.Task].Entries, index)
	entry.Phases = cut(&x.phaseBlock, len(from.Phases))
	for p := range from.Phases {
		entry.Phases[p] = x.work(from.Task, from.Phases[p])
	}
	entry.Start = x.activity(from.Start)
	entry.Forwards = x.calls(from.Task, from.Forwards)
	x.to.Entries[index] = entry
	return index
}

func (x *extractor) activity(a int) int {
	if a == None {
		return None
	}
	if x.activities[a] > 0 {
		return int(x.activities[a]) - 1
	}
	index := len(x.to.Activities)
	from := &x.from.Activities[a]
	x.note(&x.activities[a], index)
	x.to.Activities = append(x.to.Activities, Activity{})
	activity := *from
	activity.Task = x.task(from.Task)
	activity.Work = x.work(from.Task, from.Work)
	activity.Loop = x.branches(from.Loop)
	activity.Choose = x.branches(from.Choose)
	activity.Fork = nil
	for _, branch := range from.Fork {
		activity.Fork = append(activity.Fork, x.activity(branch))
	}
	activity.Next = x.activity(from.Next)
	x.to.Activities[index] = activity
	return index
}

func (x *extractor) branches(from []Branch) []Branch {
	var out []Branch
	for _, b := range from {
		out = append(out, Branch{Activity: x.activity(b.Activity), Mean: b.Mean})
	}
	return out
}

func (x *extractor) work(task int, w Work) Work {
	w.Calls = x.calls(task, w.Calls)
	w.Sends = x.calls(task, w.Sends)
	return w
}

func (x *extractor) calls(task int, from []Call) []Call {
	x.resolved = x.resolved[:0]
	for _, c := range from {
		x.resolved = x.resolve(x.resolved, task, c)
	}
	out := cut(&x.callBlock, len(x.resolved))
	copy(out, x.resolved)
	for i := range out {
		out[i].Entry = x.entry(out[i].Entry)
	}
	return out
}

// cut takes n elements off the front of a block, which it renews when spent.
func cut[T Call | Work](block *[]T, n int) []T {
	const blockSize = 16
	if n == 0 {
		return nil
	}
	if len(*block) < n {
		*block = make([]T, max(n, blockSize))
	}
	out := (*block)[:n:n]
	*block = (*block)[n:]
	return out
}

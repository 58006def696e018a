package fold

import (
	"slices"

	"mama/analysis/internal/lqn"
)

// builder copies the first member of each class into the folded network.
type builder struct {
	*Folding
	folded *lqn.Network
	// shares gives, for each hub, the folded entries that its requests go to.
	shares     map[int][]lqn.Call
	activities map[int]int
}

// build makes the folded network of the present classes.
func (f *Folding) build() {
	n := f.whole
	b := &builder{
		Folding: f, folded: &lqn.Network{Groups: slices.Clone(n.Groups)},
		shares: map[int][]lqn.Call{}, activities: map[int]int{},
	}
	for class, p := range f.processors.firsts {
		processor := n.Processors[p]
		processor.Twins = f.processors.sizes[class] - 1
		b.folded.Processors = append(b.folded.Processors, processor)
	}
	for class, t := range f.tasks.firsts {
		task := n.Tasks[t]
		task.Processor = f.processors.classOf[task.Processor]
		task.Twins = f.tasks.sizes[class] - 1
		task.Entries = nil
		b.folded.Tasks = append(b.folded.Tasks, task)
	}
	f.entries = classify(len(n.Entries), func(e int) digest { return f.ofEntry[e].withInt(f.tasks.classOf[n.Entries[e].Task]) })
	for _, e := range f.entries.firsts {
		b.addEntry(e)
	}
	for g := range b.folded.Groups {
		b.folded.Groups[g].Entry = b.entries.classOf[n.Groups[g].Entry]
	}
	f.Network = b.folded
}

func (b *builder) addEntry(e int) {
	entry := b.whole.Entries[e]
	entry.Task = b.tasks.classOf[entry.Task]
	entry.Hub = false
	entry.Phases = slices.Clone(entry.Phases)
	for p := range entry.Phases {
		entry.Phases[p] = b.work(entry.Phases[p])
	}
	entry.Start = b.activity(entry.Start)
	entry.Forwards = b.calls(entry.Forwards)
	task := &b.folded.Tasks[entry.Task]
	task.Entries = append(task.Entries, len(b.folded.Entries))
	b.folded.Entries = append(b.folded.Entries, entry)
}

func (b *builder) activity(index int) int {
	if index == lqn.None {
		return lqn.None
	}
	if known, found := b.activities[index]; found {
		return known
	}
	a := b.whole.Activities[index]
	a.Task = b.tasks.classOf[a.Task]
	a.Work = b.work(a.Work)
	a.Next = b.activity(a.Next)
	a.Choose = b.branches(a.Choose)
	a.Loop = b.branches(a.Loop)
	a.Fork = mapped(a.Fork, b.activity)
	a.Replies = mapped(a.Replies, func(e int) int { return b.entries.classOf[e] })
	b.activities[index] = len(b.folded.Activities)
	b.folded.Activities = append(b.folded.Activities, a)
	return b.activities[index]
}

func mapped[T any](list []T, change func(T) T) []T {
	changed := slices.Clone(list)
	for i := range changed {
		changed[i] = change(changed[i])
	}
	return changed
}

func (b *builder) branches(branches []lqn.Branch) []lqn.Branch {
	return mapped(branches, func(to lqn.Branch) lqn.Branch { return lqn.Branch{Activity: b.activity(to.Activity), Mean: to.Mean} })
}

func (b *builder) work(w lqn.Work) lqn.Work {
	if w.Deterministic {
		w.Calls = mapped(w.Calls, b.fixedCall)
		w.Sends = mapped(w.Sends, b.fixedCall)
	} else {
		w.Calls = b.calls(w.Calls)
		w.Sends = b.calls(w.Sends)
	}
	return w
}

// fixedCall goes through its hub unless all the members are one class, since a fixed number of calls does not split.
func (b *builder) fixedCall(c lqn.Call) lqn.Call {
	if shares := b.sharesOf(c.Entry); len(shares) == 1 {
		return lqn.Call{Entry: shares[0].Entry, Mean: c.Mean}
	}
	return lqn.Call{Entry: b.entries.classOf[c.Entry], Mean: c.Mean}
}

// calls go past hubs, straight to the classes of their members.
func (b *builder) calls(calls []lqn.Call) (folded []lqn.Call) {
	for _, c := range calls {
		for _, share := range b.sharesOf(c.Entry) {
			folded = addCall(folded, share.Entry, c.Mean*share.Mean)
		}
	}
	return folded
}

func (b *builder) sharesOf(e int) []lqn.Call {
	entry := &b.whole.Entries[e]
	if !entry.Hub {
		return []lqn.Call{{Entry: b.entries.classOf[e], Mean: 1}}
	}
	if b.shares[e] == nil {
		var shares []lqn.Call
		for _, member := range entry.Members() {
			shares = addCall(shares, b.entries.classOf[member.Entry], 1)
		}
		for i := range shares {
			shares[i].Mean /= float64(len(entry.Members()))
		}
		b.shares[e] = shares
	}
	return b.shares[e]
}

func addCall(calls []lqn.Call, entry int, mean float64) []lqn.Call {
	if i := slices.IndexFunc(calls, func(c lqn.Call) bool { return c.Entry == entry }); i >= 0 {
		calls[i].Mean += mean
		return calls
	}
	return append(calls, lqn.Call{Entry: entry, Mean: mean})
}

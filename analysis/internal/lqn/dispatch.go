package lqn

import (
	"slices"

	"mama/model"
)

// addDispatchers puts a dispatcher between each deterministic call and a pool. A
// geometric number of calls splits into geometric numbers, but a fixed number does
// not split at all: each call must pick its member. A dispatcher does that by
// forwarding. It takes no time, queues nothing, and has no name.
func (b *Builder) addDispatchers(m *model.Model) {
	var splits func(target int) bool
	splits = func(target int) bool {
		return target < 0 && (len(m.Services[^target].Pool) > 1 || slices.ContainsFunc(b.members[^target], splits))
	}
	dispatch := func(task int, w *Work) {
		for _, calls := range [...][]Call{w.Calls, w.Sends} {
			for i := range calls {
				if w.Deterministic && splits(calls[i].Entry) {
					calls[i].Entry = b.addForwarder(b.addIdleTask(task), calls[i].Entry)
				}
			}
		}
	}
	for _, e := range b.whole.Entries {
		for p := range e.Phases {
			dispatch(e.Task, &e.Phases[p])
		}
	}
	for a := range b.whole.Activities {
		dispatch(b.whole.Activities[a].Task, &b.whole.Activities[a].Work)
	}
}

// addIdleTask adds a task that queues nothing and has no name, and that takes another's routes.
func (b *Builder) addIdleTask(chooser int) (task int) {
	n := &b.whole
	n.Processors = append(n.Processors, Processor{Scheduling: model.Infinite, Cores: Unlimited})
	n.Tasks = append(n.Tasks, Task{Processor: len(n.Processors) - 1, Threads: Unlimited})
	b.choosers = append(b.choosers, chooser)
	return len(n.Tasks) - 1
}

// addForwarder adds an entry that only forwards to a target.
func (b *Builder) addForwarder(task, target int) (entry int) {
	n := &b.whole
	entry = len(n.Entries)
	n.Entries = append(n.Entries, Entry{Task: task, Phases: []Work{{CV2: 1}}, Start: None, Forwards: []Call{{Entry: target, Mean: 1}}})
	return entry
}

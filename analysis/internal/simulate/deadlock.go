package simulate

import "slices"

// deadlocked lists the tasks whose every thread waits, directly or through
// others, in the queue of one of those same tasks.
func (m *machine) deadlocked() []int {
	var suspects []int
	for t := range m.tasks {
		if m.tasks[t].waiting.length > 0 {
			suspects = append(suspects, t)
		}
	}
	for len(suspects) > 0 {
		stuck := m.heldBehind(suspects)
		before := len(suspects)
		inUse := map[*task]int{}
		for e := range m.entries {
			inUse[m.entries[e].task] += m.entries[e].active
		}
		suspects = slices.DeleteFunc(suspects, func(t int) bool { return stuck[&m.tasks[t]] < inUse[&m.tasks[t]] })
		if len(suspects) == before {
			break
		}
	}
	return suspects
}

// heldBehind counts each task's threads that wait on a request in the given tasks' queues.
func (m *machine) heldBehind(tasks []int) map[*task]int {
	held := map[*task]int{}
	seen := map[*job]bool{}
	for _, t := range tasks {
		for _, rank := range m.tasks[t].waiting.ranks {
			for queued := rank.head; queued != nil; queued = queued.link {
				for request := queued; request.caller != nil && !seen[request.caller.scope.request]; {
					request = request.caller.scope.request
					seen[request] = true
					held[request.entry.task]++
				}
			}
		}
	}
	return held
}

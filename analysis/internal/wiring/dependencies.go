package wiring

import "mama/model"

// target is an entry or a service of a model that may be unfinished.
type target struct {
	task     string // an entry's
	calls    []*target
	isChoice bool
	seen     int // the stamp of the latest walk that reached it
}

// serversOf gives, for each task that makes a choice, the tasks at or below any of its members.
func serversOf(m *model.Model) map[string][]string {
	targets := indexCalls(m)
	servers := map[string][]string{}
	for i := range m.Tasks {
		task := &m.Tasks[i]
		for e := range task.Entries {
			for _, to := range targets[task.Entries[e].Name].calls {
				if to.isChoice {
					servers[task.Name] = to.gather(servers[task.Name], i+1)
				}
			}
		}
	}
	return servers
}

func indexCalls(m *model.Model) map[string]*target {
	targets := map[string]*target{}
	for i := range m.Tasks {
		for _, e := range m.Tasks[i].Entries {
			targets[e.Name] = &target{task: m.Tasks[i].Name}
		}
	}
	for _, name := range m.Choices() {
		if targets[name] == nil {
			targets[name] = &target{}
		}
		targets[name].isChoice = true
	}
	link := func(from string, names []string) {
		for _, name := range names {
			if to := targets[name]; to != nil {
				targets[from].calls = append(targets[from].calls, to)
			}
		}
	}
	for i := range m.Tasks {
		task := &m.Tasks[i]
		for e := range task.Entries {
			link(task.Entries[e].Name, task.Dependencies(&task.Entries[e]))
		}
	}
	for _, s := range m.Services {
		link(s.Name, s.Members())
	}
	return targets
}

// gather appends the tasks at or below t, skipping each target that bears the stamp already.
func (t *target) gather(tasks []string, stamp int) []string {
	if t.seen == stamp {
		return tasks
	}
	t.seen = stamp
	if t.task != "" {
		tasks = append(tasks, t.task)
	}
	for _, next := range t.calls {
		tasks = next.gather(tasks, stamp)
	}
	return tasks
}

package findings

import (
	"strconv"

	"mama/model"
)

// calls finds what a call leads to, without searching the model each time.
type calls struct {
	services map[string]*model.Service
	entries  map[string]taskEntry
}

type taskEntry struct {
	task  *model.Task
	entry *model.Entry
}

func indexCalls(m *model.Model) calls {
	c := calls{services: map[string]*model.Service{}, entries: map[string]taskEntry{}}
	for i := range m.Services {
		c.services[m.Services[i].Name] = &m.Services[i]
	}
	for t := range m.Tasks {
		task := &m.Tasks[t]
		for e := range task.Entries {
			c.entries[task.Entries[e].Name] = taskEntry{task, &task.Entries[e]}
		}
	}
	return c
}

// firstServer follows first choices down to a task, or gives nil in an unfinished model.
func (c calls) firstServer(target string) *model.Task {
	for range len(c.services) { // which bounds a cycle of them
		s := c.services[target]
		if s == nil || len(s.Members()) == 0 {
			break
		}
		target = s.Members()[0]
	}
	return c.entries[target].task
}

// onlyCopies finds the tasks that a group's calls reach with no other server to turn to.
func onlyCopies(m *model.Model, set map[string]float64, group string) map[string]*model.Task {
	c := indexCalls(m)
	copies := copyCounter{model: m, set: set}
	only := map[string]*model.Task{}
	seen := map[string]bool{}
	var visit func(target string)
	visit = func(target string) {
		if seen[target] {
			return
		}
		seen[target] = true
		if s := c.services[target]; s != nil {
			if len(s.Members()) == 1 && !s.Optional {
				visit(s.Members()[0])
			}
			return
		}
		called, found := c.entries[target]
		if !found {
			return
		}
		if copies.of(called.task) == 1 {
			only[called.task.Name] = called.task
		}
		for _, next := range called.task.Dependencies(called.entry) {
			visit(next)
		}
	}
	if users := m.Task(group); users != nil && users.Users.Given() && len(users.Entries) > 0 {
		visit(users.Entries[0].Name)
		delete(only, group) // users are no service
	} else {
		visit(group)
	}
	return only
}

// copyCounter resolves the model only if a count is an expression.
type copyCounter struct {
	model    *model.Model
	set      map[string]float64
	resolved *model.Model
}

func (c *copyCounter) of(t *model.Task) float64 {
	ref := model.Ref{Kind: model.KindTask, Name: t.Name}
	count := t.Replicas
	if !count.Given() {
		count = c.model.Replicas("", ref)
	}
	if !count.Given() {
		return 1
	}
	if plain, err := strconv.ParseFloat(count.Text, 64); err == nil {
		return plain
	}
	if c.resolved == nil {
		c.resolved, _ = c.model.Resolve(c.set, nil)
	}
	return c.resolved.Replicas("", ref).Value
}

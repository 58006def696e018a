// Package wiring designs management: it finds what each caller must learn, and
// the agents, managers and connectors that would tell it. It works on names, so
// the model may be unfinished.
package wiring

import (
	"slices"

	"mama/model"
)

// Need is what one task must learn about to use one service.
type Need struct {
	Task, Service string
	// Components are the tasks and processors behind any of the service's
	// alternatives, less the task itself and its own processor.
	Components []*Component
}

// Component is an application task or a processor.
type Component struct {
	Name string
	// Fallible is false for one that has no failure and no zones, which needs no watcher.
	Fallible bool

	seen int
}

// target is an entry or a service.
type target struct {
	components []*Component
	calls      []*target
	isService  bool
	seen       int
}

// Needs lists a need for each task and each service that it calls, in the file's order.
func Needs(m *model.Model) []Need {
	components, targets := indexCalls(m)
	var needs []Need
	for i := range m.Tasks {
		task := &m.Tasks[i]
		for _, service := range servicesOf(task, targets) {
			stamp := len(needs) + 1
			for _, known := range []string{task.Name, task.Processor} {
				if c := components[known]; c != nil {
					c.seen = stamp
				}
			}
			needs = append(needs, Need{task.Name, service, targets[service].gather(nil, stamp)})
		}
	}
	return needs
}

func indexCalls(m *model.Model) (map[string]*Component, map[string]*target) {
	components, targets := map[string]*Component{}, map[string]*target{}
	for _, p := range m.Processors {
		components[p.Name] = &Component{Name: p.Name, Fallible: p.Failure.Given() || len(p.Zones) > 0}
	}
	for _, t := range m.Tasks {
		own := []*Component{{Name: t.Name, Fallible: t.Failure.Given() || len(t.Zones) > 0}}
		components[t.Name] = own[0]
		if host := components[t.Processor]; host != nil {
			own = append(own, host)
		}
		for _, e := range t.Entries {
			targets[e.Name] = &target{components: own}
		}
	}
	for _, s := range m.Services {
		targets[s.Name] = &target{isService: true}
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
		link(s.Name, s.Alternatives)
	}
	return components, targets
}

func servicesOf(task *model.Task, targets map[string]*target) []string {
	var services []string
	for e := range task.Entries {
		for _, name := range task.Dependencies(&task.Entries[e]) {
			if to := targets[name]; to != nil && to.isService && !slices.Contains(services, name) {
				services = append(services, name)
			}
		}
	}
	return services
}

// gather appends the components behind t that do not yet bear the stamp.
func (t *target) gather(list []*Component, stamp int) []*Component {
	if t.seen == stamp {
		return list
	}
	t.seen = stamp
	for _, c := range t.components {
		if c.seen != stamp {
			c.seen = stamp
			list = append(list, c)
		}
	}
	for _, next := range t.calls {
		list = next.gather(list, stamp)
	}
	return list
}

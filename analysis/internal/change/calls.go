package change

import (
	"slices"
	"strconv"
	"strings"

	"mama/model"
)

// callIndex says who calls whom, by the names in a resolved file.
type callIndex struct {
	tasks    map[string]*model.Task
	services map[string]*model.Service
	// owners gives the task of each entry.
	owners map[string]*model.Task
	// called holds what some entry calls directly, and listedIn the services that have each member.
	called   map[string]bool
	listedIn map[string][]*model.Service
	// awaited holds the tasks without which some request fails.
	awaited map[string]bool
}

func indexCalls(m *model.Model) *callIndex {
	x := &callIndex{
		tasks:    map[string]*model.Task{},
		services: map[string]*model.Service{},
		owners:   map[string]*model.Task{},
		called:   map[string]bool{},
		listedIn: map[string][]*model.Service{},
		awaited:  map[string]bool{},
	}
	var entryPoints []string
	for i := range m.Tasks {
		t := &m.Tasks[i]
		x.tasks[t.Name] = t
		for j := range t.Entries {
			e := &t.Entries[j]
			x.owners[e.Name] = t
			if t.Users.Given() || e.Arrivals.Given() {
				entryPoints = append(entryPoints, e.Name)
			}
			for _, target := range t.Dependencies(e) {
				x.called[target] = true
			}
		}
	}
	for i := range m.Services {
		s := &m.Services[i]
		x.services[s.Name] = s
		for _, member := range s.Members() {
			x.listedIn[member] = append(x.listedIn[member], s)
		}
	}
	x.findAwaited(entryPoints, m.Rules)
	return x
}

func (x *callIndex) findAwaited(queue []string, rules model.Rules) {
	seen := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if seen[name] {
			continue
		}
		seen[name] = true
		if s := x.services[name]; s != nil {
			queue = append(queue, s.Members()...)
			continue
		}
		t := x.owners[name]
		x.awaited[t.Name] = true
		for _, traffic := range t.Traffic(model.Find(t.Entries, name)) {
			s := x.services[traffic.Target]
			if d := traffic.Dependence(rules, s != nil && s.Optional); d == model.Required || d == model.Occasional {
				queue = append(queue, traffic.Target)
			}
		}
	}
}

// servers names the tasks that an entry or a service stands for, through every member.
func (x *callIndex) servers(target string) (tasks []string) {
	s := x.services[target]
	if s == nil {
		return []string{x.owners[target].Name}
	}
	for _, member := range s.Members() {
		tasks = appendNew(tasks, x.servers(member)...)
	}
	return tasks
}

// listings gives the services that list any entry of an application task.
func (x *callIndex) listings(task string) (services []*model.Service) {
	if t := x.tasks[task]; t != nil {
		for i := range t.Entries {
			services = appendNew(services, x.listedIn[t.Entries[i].Name]...)
		}
	}
	return services
}

// votes reports whether a task is in a pool that needs a majority.
func (x *callIndex) votes(task string) bool {
	return slices.ContainsFunc(x.listings(task), func(s *model.Service) bool { return isMajority(s.Need) })
}

// hasFixedNeed reports whether a task is in a pool that needs a given number of members, more than one.
func (x *callIndex) hasFixedNeed(task string) bool {
	return slices.ContainsFunc(x.listings(task), func(s *model.Service) bool { return s.Need.Value > 1 })
}

// freshName gives a name that no entry or service has.
func (x *callIndex) freshName(wanted string) string {
	name := wanted
	for n := 2; x.services[name] != nil || x.owners[name] != nil; n++ {
		name = wanted + strconv.Itoa(n)
	}
	return name
}

func isMajority(need model.Number) bool { return strings.EqualFold(need.Text, model.Majority) }

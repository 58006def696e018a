package queueing

import (
	"math"
	"slices"

	"mama/analysis/internal/system"
	"mama/model"
)

// Model writes the network of a configuration as a model with no services, for other solvers.
func Model(sys *system.System, config system.Configuration) *model.Model {
	plain := (&model.Model{Name: sys.Model.Name, Processors: sys.Model.Processors, Tasks: sys.Model.Tasks}).Clone()
	for g, group := range sys.Groups {
		if !config.Serves(g) {
			task, entry := plain.Entry(sys.Entries[group.Entry].Name)
			task.Users = model.Number{}
			entry.Arrivals = model.Number{}
			task.Objective = model.Objective{}
			entry.Objective = model.Objective{}
		}
	}
	w := rewriter{sys: sys, config: config, plain: plain, shared: map[int][]model.Call{}}
	var choices []int
	sys.Trace(config, config.Groups, func(route system.Route) { choices = append(choices, route.Choice) }, func(int) {})
	for _, choice := range slices.Sorted(slices.Values(choices)) {
		w.redirect(choice)
	}
	w.dropMissing()
	return plain
}

type rewriter struct {
	sys    *system.System
	config system.Configuration
	plain  *model.Model
	// shared holds the targets of a folded configuration's choices, which all copies of a task share.
	shared map[int][]model.Call
}

// shares appends the entries that a share of the calls to a node go to.
func (w rewriter) shares(calls []model.Call, n system.Node, share float64) []model.Call {
	c, isChoice := n.Choice()
	if !isChoice {
		return addCall(calls, w.sys.Name(n), share)
	}
	used := w.sys.MembersOf(system.Route{Choice: c, Positions: w.sys.Positions(w.config, c)})
	for _, member := range used {
		calls = w.shares(calls, member, share/float64(len(used)))
	}
	return calls
}

func addCall(calls []model.Call, target string, mean float64) []model.Call {
	if i := slices.IndexFunc(calls, func(c model.Call) bool { return c.Target == target }); i >= 0 {
		calls[i].Mean = model.NumberOf(calls[i].Mean.Or(1) + mean)
		return calls
	}
	return append(calls, model.Call{Target: target, Mean: model.NumberOf(mean)})
}

// mostTargets is how many members each copy of a task calls by name in a large system. Beyond
// that they share a dispatcher, since callers times members would be millions of calls.
const mostTargets = 16

// targets lists the entries that a choice's calls go to, with their shares.
func (w rewriter) targets(c int) []model.Call {
	if !w.config.Folded {
		return w.shares(nil, system.ChoiceNode(c), 1)
	}
	shares, known := w.shared[w.sys.Folded(c)]
	if !known {
		shares = w.shares(nil, system.ChoiceNode(c), 1)
		if len(shares) > mostTargets {
			shares = []model.Call{{Target: w.addDispatcher(w.sys.Choices[c].Service, shares)}}
		}
		w.shared[w.sys.Folded(c)] = shares
	}
	return shares
}

// redirect makes a task's requests for a service go to entries.
func (w rewriter) redirect(c int) {
	choice := &w.sys.Choices[c]
	shares := w.targets(c)
	rewrite := func(deterministic bool, lists ...*[]model.Call) {
		for _, list := range lists {
			i := slices.IndexFunc(*list, func(call model.Call) bool { return call.Target == choice.Service })
			if i < 0 {
				continue
			}
			mean := (*list)[i].Mean.Or(1)
			after := slices.Clone((*list)[i+1:])
			targets := shares
			if deterministic && len(shares) > 1 {
				targets = []model.Call{{Target: w.addDispatcher(choice.Service, shares)}}
			}
			*list = (*list)[:i]
			for _, target := range targets {
				*list = addCall(*list, target.Target, mean*target.Mean.Or(1))
			}
			for _, call := range after {
				*list = addCall(*list, call.Target, call.Mean.Or(1))
			}
		}
	}
	eachCallList(&w.plain.Tasks[choice.DeclaredTask], rewrite)
}

// dropMissing leaves out the calls to entries that are out, and to services that no request comes to.
func (w rewriter) dropMissing() {
	missing := map[string]bool{}
	for _, e := range w.config.Out {
		missing[w.sys.Entries[e].Name] = true
	}
	for _, service := range w.sys.Model.Services {
		missing[service.Name] = true
	}
	for t := range w.plain.Tasks {
		eachCallList(&w.plain.Tasks[t], func(_ bool, lists ...*[]model.Call) {
			for _, list := range lists {
				*list = slices.DeleteFunc(*list, func(call model.Call) bool { return missing[call.Target] })
			}
		})
	}
}

func eachCallList(task *model.Task, rewrite func(deterministic bool, lists ...*[]model.Call)) {
	for e := range task.Entries {
		entry := &task.Entries[e]
		for _, work := range []*model.Work{&entry.Work, &entry.Phase2, &entry.Phase3} {
			rewrite(work.Deterministic, &work.Calls, &work.Sends)
		}
		rewrite(false, &entry.Forwards)
	}
	for a := range task.Activities {
		work := &task.Activities[a].Work
		rewrite(work.Deterministic, &work.Calls, &work.Sends)
	}
}

// addDispatcher adds an entry that forwards each call to one member, in no time.
func (w rewriter) addDispatcher(service string, shares []model.Call) (entry string) {
	name := service + "_dispatch"
	taken := func() bool {
		task, _ := w.plain.Entry(name)
		return task != nil || w.plain.Task(name) != nil || model.Find(w.plain.Processors, name+"_host") != nil ||
			model.Find(w.plain.Processors, name) != nil || w.plain.Task(name+"_host") != nil
	}
	for taken() {
		name += "_"
	}
	w.plain.Processors = append(w.plain.Processors, model.Processor{Name: name + "_host", Scheduling: model.Infinite})
	w.plain.Tasks = append(w.plain.Tasks, model.Task{
		Name: name, Processor: name + "_host", Threads: model.NumberOf(math.Inf(1)),
		Entries: []model.Entry{{Name: name, Forwards: slices.Clone(shares)}},
	})
	return name
}

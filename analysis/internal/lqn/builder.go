package lqn

import (
	"cmp"
	"sync"

	"mama/model"
)

// Builder makes the network of any configuration of one model. It is safe for
// concurrent use.
type Builder struct {
	// whole is the entire model, indexed as in the file. A call to service s
	// has ^s as its Entry.
	whole   Network
	members [][]int
	// choosers gives the task whose routes each task takes: itself, or a dispatcher's caller.
	choosers   []int
	extractors sync.Pool
}

// Route lists the members of a service that a task uses, by their positions. The
// task and the service are indexes into the model's slices.
type Route func(task, service int) []int

// FirstChoices is the route that takes the first member of every service.
func FirstChoices(int, int) []int { return []int{0} }

// NewBuilder indexes a resolved model that has no errors, and no copies left to write out.
func NewBuilder(m *model.Model) *Builder {
	b := &Builder{}
	b.extractors.New = func() any { return newExtractor(&b.whole) }
	targets := indexTargets(m)
	for _, s := range m.Services {
		members := make([]int, len(s.Members()))
		for i, name := range s.Members() {
			members[i] = targets[name]
		}
		b.members = append(b.members, members)
	}
	hosts := make(map[string]int, len(m.Processors))
	for i := range m.Processors {
		hosts[m.Processors[i].Name] = i
		b.whole.Processors = append(b.whole.Processors, processorOf(&m.Processors[i]))
	}
	for i := range m.Tasks {
		host := hosts[m.Tasks[i].Processor]
		b.addTask(&m.Tasks[i], host, taskScope{targets: targets, speed: m.Processors[host].Speed.Or(1)})
		b.choosers = append(b.choosers, i)
	}
	b.addDispatchers(m)
	return b
}

// Build returns the network of the served groups, which are numbered as their
// entries come in the file. It asks the route only about services that they reach.
// Calls to the entries that are out, by their places in the file, are not made.
func (b *Builder) Build(served []int, route Route, out map[int]bool) *Network {
	x := b.extractors.Get().(*extractor)
	defer b.extractors.Put(x)
	// spread shares a call evenly among the members in use, at every level.
	var spread func(calls []Call, task int, call Call) []Call
	spread = func(calls []Call, task int, call Call) []Call {
		if out[call.Entry] {
			return calls
		}
		if call.Entry >= 0 {
			return append(calls, call)
		}
		used := route(b.choosers[task], ^call.Entry)
		for _, p := range used {
			calls = spread(calls, task, Call{Entry: b.members[^call.Entry][p], Mean: call.Mean / float64(len(used))})
		}
		return calls
	}
	return x.extract(served, spread)
}

// BuildAll returns the network in which every group is served by the first member of each service.
func (b *Builder) BuildAll() *Network {
	served := make([]int, len(b.whole.Groups))
	for g := range served {
		served[g] = g
	}
	return b.Build(served, FirstChoices, nil)
}

func indexTargets(m *model.Model) map[string]int {
	targets := map[string]int{}
	for t := range m.Tasks {
		for e := range m.Tasks[t].Entries {
			targets[m.Tasks[t].Entries[e].Name] = len(targets)
		}
	}
	for s := range m.Services {
		targets[m.Services[s].Name] = ^s
	}
	return targets
}

func processorOf(p *model.Processor) Processor {
	out := Processor{Name: p.Name, Scheduling: cmp.Or(p.Scheduling, model.FCFS), Cores: count(p.Cores)}
	if out.Scheduling == model.Infinite || out.Cores == Unlimited {
		out.Scheduling = model.Infinite
		out.Cores = Unlimited
	}
	return out
}

func count(n model.Number) int { return int(min(n.Or(1), Unlimited)) }

// taskScope turns the names and demands within one task into the network's.
type taskScope struct {
	targets    map[string]int
	activities map[string]int
	speed      float64
}

func (b *Builder) addTask(t *model.Task, host int, scope taskScope) {
	n := &b.whole
	index := len(n.Tasks)
	task := Task{
		Name: t.Name, Processor: host, Threads: count(t.Threads),
		Priority: int(t.Priority.Or(0)), ByPriority: t.Scheduling == model.Priority,
	}
	if t.Users.Given() {
		task.Reference = true
		task.Threads = count(t.Users)
		task.Think = t.Think.Or(0)
	}
	n.Tasks = append(n.Tasks, task)
	scope.activities = make(map[string]int, len(t.Activities))
	for i := range t.Activities {
		scope.activities[t.Activities[i].Name] = len(n.Activities) + i
	}
	for i := range t.Activities {
		n.Activities = append(n.Activities, scope.activity(&t.Activities[i], index))
	}
	for i := range t.Entries {
		e := &t.Entries[i]
		group := Group{Name: t.Name, ID: len(n.Groups), Entry: len(n.Entries)}
		objective := &t.Objective
		if !task.Reference {
			group.Name = e.Name
			group.Open = true
			group.Arrivals = e.Arrivals.Or(0)
			objective = &e.Objective
		}
		if objective.Percentile.Given() {
			group.Percentiles = []float64{objective.Percentile.Value}
		}
		if task.Reference || e.Arrivals.Given() {
			n.Groups = append(n.Groups, group)
		}
		n.Entries = append(n.Entries, scope.entry(e, index))
	}
}

func (s taskScope) entry(e *model.Entry, task int) Entry {
	out := Entry{
		Name: e.Name, Task: task, Start: s.activityNamed(e.Start),
		Forwards: s.calls(e.Forwards), Priority: int(e.Priority.Or(0)),
	}
	if out.Start != None {
		return out
	}
	out.Phases = []Work{s.work(&e.Work), s.work(&e.Phase2), s.work(&e.Phase3)}
	for last := 2; last > 0 && out.Phases[last].IsEmpty(); last-- {
		out.Phases = out.Phases[:last]
	}
	return out
}

func (s taskScope) activity(a *model.Activity, task int) Activity {
	out := Activity{
		Name: a.Name, Task: task, Work: s.work(&a.Work), Join: a.Join,
		Next: s.activityNamed(a.Next), Choose: s.branches(a.Choose), Loop: s.branches(a.Loop),
	}
	for _, name := range a.Fork {
		out.Fork = append(out.Fork, s.activities[name])
	}
	for _, name := range a.Replies {
		out.Replies = append(out.Replies, s.targets[name])
	}
	return out
}

func (s taskScope) activityNamed(name string) int {
	if name == "" {
		return None
	}
	return s.activities[name]
}

func (s taskScope) work(w *model.Work) Work {
	return Work{
		Demand: w.Demand.Or(0) / s.speed, CV2: w.CV2.Or(1), Think: w.Think.Or(0),
		Calls: s.calls(w.Calls), Sends: s.calls(w.Sends), Deterministic: w.Deterministic,
	}
}

// calls leaves out calls of mean 0, which are dependencies but carry no load.
func (s taskScope) calls(calls []model.Call) []Call {
	var out []Call
	for _, c := range calls {
		if mean := c.Mean.Or(1); mean > 0 {
			out = append(out, Call{Entry: s.targets[c.Target], Mean: mean})
		}
	}
	return out
}

func (s taskScope) branches(branches []model.Branch) []Branch {
	var out []Branch
	for _, b := range branches {
		out = append(out, Branch{Activity: s.activities[b.Activity], Mean: b.Mean.Or(1)})
	}
	return out
}

// Package lqntest makes networks for testing the solvers.
package lqntest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Kind names the feature that a random network has beyond synchronous calls.
type Kind string

// The kinds of random network.
const (
	Plain      Kind = "plain"
	Phases     Kind = "phases"
	Open       Kind = "open"
	Forwarding Kind = "forwarding"
	Priorities Kind = "priorities"
	Variance   Kind = "variance"
	Graphs     Kind = "graphs"
)

// Kinds lists every kind.
var Kinds = []Kind{Plain, Phases, Open, Forwarding, Priorities, Variance, Graphs}

type maker struct {
	*rand.Rand
	kind Kind
	m    model.Model
	// below lists the entries of the layers made so far, and last the latest layer's.
	below, last []string
}

// Random makes a network of one to three groups over two to four layers of tasks,
// which share processors. No group has more users than most.
func Random(kind Kind, seed uint64, most float64) *lqn.Network {
	return lqn.NewBuilder(randomModel(kind, seed, most)).BuildAll()
}

func randomModel(kind Kind, seed uint64, most float64) *model.Model {
	r := &maker{Rand: rand.New(rand.NewPCG(seed, 1)), kind: kind}
	for i := range 2 + r.IntN(4) {
		r.addProcessor(fmt.Sprint("p", i))
	}
	for layer := range 2 + r.IntN(3) {
		var entries []string
		for i := range 1 + r.IntN(3) {
			entries = append(entries, r.addTask(fmt.Sprintf("T%d%d", layer, i))...)
		}
		r.below = append(r.below, entries...)
		r.last = entries
	}
	r.m.Processors = append(r.m.Processors, model.Processor{Name: "clients", Scheduling: model.Infinite})
	for i := range 1 + r.IntN(3) {
		r.addUsers(fmt.Sprint("U", i), most)
	}
	if kind == Open {
		r.addStream()
	}
	return &r.m
}

func pick[T any](r *maker, options ...T) T { return options[r.IntN(len(options))] }

func (r *maker) number(options ...float64) model.Number { return model.NumberOf(pick(r, options...)) }

func (r *maker) addProcessor(name string) {
	p := model.Processor{Name: name, Cores: r.number(1, 1, 2, 4)}
	switch r.kind {
	case Priorities:
		p.Scheduling = pick(r, model.Priority, model.Preemptive)
	case Plain:
	default:
		p.Scheduling = pick(r, model.FCFS, model.FCFS, model.Sharing)
	}
	r.m.Processors = append(r.m.Processors, p)
}

func (r *maker) addTask(name string) (entries []string) {
	t := model.Task{Name: name, Processor: pick(r, r.m.Processors...).Name, Threads: r.number(1, 1, 2, 4, 10, math.Inf(1))}
	if r.kind == Priorities {
		t.Priority = r.number(0, 1, 2)
	}
	for i := range 1 + r.IntN(2) {
		e := model.Entry{Name: fmt.Sprint(name, "e", i), Work: r.work()}
		switch {
		case r.IntN(2) == 0:
		case r.kind == Phases && !math.IsInf(t.Threads.Value, 1):
			e.Phase2 = r.work()
		case r.kind == Forwarding && len(r.below) > 0:
			e.Forwards = []model.Call{{Target: pick(r, r.below...), Mean: r.number(0.5, 1)}}
		case r.kind == Graphs:
			e.Work = model.Work{}
			e.Start = e.Name
			t.Activities = append(t.Activities, r.graph(e.Name)...)
		}
		t.Entries = append(t.Entries, e)
		entries = append(entries, e.Name)
	}
	r.m.Tasks = append(r.m.Tasks, t)
	return entries
}

func (r *maker) work() model.Work {
	w := model.Work{Demand: r.number(0.1, 0.2, 0.5, 1)}
	if r.kind == Variance {
		w.CV2 = r.number(0, 0.5, 1, 4)
		w.Think = r.number(0, 0, 0.5)
		w.Deterministic = r.IntN(2) == 0
	}
	if len(r.last) == 0 {
		return w
	}
	for _, target := range []string{pick(r, r.last...), pick(r, r.below...)}[:1+r.IntN(2)] {
		mean := r.number(0.5, 1, 1, 2)
		if w.Deterministic {
			mean = r.number(1, 2)
		}
		w.Calls = append(w.Calls, model.Call{Target: target, Mean: mean})
	}
	return w
}

// graph is a first activity, then a fork, a choice or a loop, then a last one that replies.
func (r *maker) graph(entry string) []model.Activity {
	first := model.Activity{Name: entry, Work: model.Work{Demand: r.number(0.1, 0.2)}}
	left := model.Activity{Name: entry + "left", Work: r.work(), Next: entry + "end"}
	right := model.Activity{Name: entry + "right", Work: r.work(), Next: entry + "end"}
	end := model.Activity{Name: entry + "end", Work: model.Work{Demand: r.number(0, 0.1)}, Replies: []string{entry}}
	switch r.IntN(4) {
	case 0:
		first.Choose = []model.Branch{{Activity: left.Name, Mean: model.NumberOf(0.3)}, {Activity: right.Name, Mean: model.NumberOf(0.7)}}
	case 1:
		first.Loop = []model.Branch{{Activity: left.Name, Mean: r.number(0.5, 2)}}
		first.Next = right.Name
		left.Next = ""
	default:
		first.Fork = []string{left.Name, right.Name}
		end.Join = true
	}
	return []model.Activity{first, left, right, end}
}

func (r *maker) addUsers(name string, most float64) {
	users := min(pick(r, 1.0, 2, 2, 5, 10, 10, 30, 100), most)
	think := users * pick(r, 0, 0.3, 1, 3, 10) * r.Float64()
	work := model.Work{Demand: model.NumberOf(0.01), Calls: []model.Call{{Target: pick(r, r.last...), Mean: model.NumberOf(1)}}}
	r.m.Tasks = append(r.m.Tasks, model.Task{
		Name: name, Processor: "clients", Users: model.NumberOf(users), Think: model.NumberOf(think),
		Entries: []model.Entry{{Name: name, Work: work}},
	})
}

// addStream adds light open arrivals, each of which makes a call and a send.
func (r *maker) addStream() {
	work := model.Work{
		Demand: model.NumberOf(0.1),
		Calls:  []model.Call{{Target: pick(r, r.below...), Mean: model.NumberOf(0.5)}},
		Sends:  []model.Call{{Target: pick(r, r.below...), Mean: model.NumberOf(0.5)}},
	}
	r.m.Tasks = append(r.m.Tasks, model.Task{
		Name: "Door", Processor: r.m.Processors[0].Name, Threads: r.number(4, math.Inf(1)),
		Entries: []model.Entry{{Name: "door", Work: work, Arrivals: r.number(0.01, 0.03, 0.06)}},
	})
}

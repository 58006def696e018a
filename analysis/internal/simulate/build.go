package simulate

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// machine is one replication: a copy of the network, linked by pointers, and its state.
type machine struct {
	now    float64
	clock  clock
	random random
	ready  fifo // jobs that can go on without time passing
	free   *job
	jobs   int  // how many have been allocated
	full   bool // some queue has reached maxQueue

	stations []station
	tasks    []task
	entries  []entry
	groups   []group
}

type task struct {
	idle    int // threads
	waiting queue
	backlog int // requests in hand or waiting that nobody waits for
	joins   int // how many its graph has
}

type entry struct {
	task     *task
	rank     int // in the task's queue
	start    *step
	forwards options[*entry]

	active           int
	served, answered float64
	// held is the sum of the times at which requests ended, less those at which they began.
	held     float64
	response float64
}

type group struct {
	alarm    int
	entry    *entry
	open     bool
	gap      float64 // the mean time between arrivals, or that a user thinks
	thinking int

	backlog                  int
	served, response, turned float64 // turned counts the requests turned away from a full queue
}

// step is a phase or an activity.
type step struct {
	host   *station
	slice  duration
	slices float64 // their mean number: one more than the calls
	calls  options[*call]
	exact  bool // the calls are made in order, as often as stated
	rank   int  // at the host
	think  float64

	replies []*entry
	loop    options[*step]
	next    *step
	choose  options[*step]
	fork    []*step
	join    int   // its index among the task's joins, or lqn.None
	ahead   []int // the joins that can come after it
	// plain steps have neither a choice, a fork nor a join ahead.
	plain bool
}

type call struct {
	to   *entry
	send bool
}

func newMachine(n *lqn.Network, seed uint64, stream int) *machine {
	m := &machine{
		tasks: make([]task, len(n.Tasks)), entries: make([]entry, len(n.Entries)), groups: make([]group, len(n.Groups)),
		stations: make([]station, len(n.Processors)), clock: newClock(), random: newRandom(seed, stream),
	}
	for p, host := range n.Processors {
		m.stations[p] = station{idle: host.Cores, preemptive: host.Scheduling == model.Preemptive}
		if host.Scheduling == model.Sharing {
			s := &sharing{alarm: m.clock.take(), cores: host.Cores}
			m.stations[p].sharing, m.clock.alarms[s.alarm].sharing = s, s
		}
	}
	b := builder{machine: m, n: n, activities: make([]*step, len(n.Activities))}
	b.rankTasks()
	for t := range n.Tasks {
		b.addTask(t)
	}
	for g := range n.Groups {
		b.addGroup(g)
	}
	return m
}

type builder struct {
	*machine
	n          *lqn.Network
	taskRanks  []int
	activities []*step
}

// ranks numbers the distinct priorities from 0, highest first, and makes a queue for them.
func ranks(priorities []int) ([]int, queue) {
	distinct := slices.Compact(slices.Sorted(slices.Values(priorities)))
	ranks := make([]int, len(priorities))
	for i, priority := range priorities {
		below, _ := slices.BinarySearch(distinct, priority)
		ranks[i] = len(distinct) - 1 - below
	}
	return ranks, queue{ranks: make([]fifo, len(distinct))}
}

func (b *builder) rankTasks() {
	hosted := make([][]int, len(b.n.Processors))
	for t := range b.n.Tasks {
		hosted[b.n.Tasks[t].Processor] = append(hosted[b.n.Tasks[t].Processor], t)
	}
	b.taskRanks = make([]int, len(b.n.Tasks))
	for p, tasks := range hosted {
		priorities := make([]int, len(tasks))
		if s := b.n.Processors[p].Scheduling; s == model.Priority || s == model.Preemptive {
			for i, t := range tasks {
				priorities[i] = b.n.Tasks[t].Priority
			}
		}
		priorities, b.stations[p].waiting = ranks(priorities)
		for i, t := range tasks {
			b.taskRanks[t] = priorities[i]
		}
	}
}

func (b *builder) addTask(t int) {
	from := &b.n.Tasks[t]
	b.tasks[t].idle = from.Threads
	priorities := make([]int, len(from.Entries))
	if from.ByPriority {
		for i, e := range from.Entries {
			priorities[i] = b.n.Entries[e].Priority
		}
	}
	priorities, b.tasks[t].waiting = ranks(priorities)
	for i, e := range from.Entries {
		b.entries[e] = entry{task: &b.tasks[t], rank: priorities[i], start: b.firstStep(e)}
		for _, forward := range b.n.Entries[e].Forwards {
			b.entries[e].forwards.add(forward.Mean, &b.entries[forward.Entry])
		}
	}
}

func (b *builder) firstStep(e int) *step {
	from := &b.n.Entries[e]
	if from.Start != lqn.None {
		return b.activity(from.Start)
	}
	var first *step
	for p := len(from.Phases) - 1; p >= 0; p-- {
		s := b.step(from.Task, &from.Phases[p])
		s.next, first = first, s
	}
	if first.next != nil { // the end of the request replies in any case
		first.replies = []*entry{&b.entries[e]}
	}
	return first
}

func (b *builder) step(t int, w *lqn.Work) *step {
	s := &step{
		host: &b.stations[b.n.Tasks[t].Processor], rank: b.taskRanks[t],
		think: w.Think, exact: w.Deterministic, join: lqn.None, plain: true,
	}
	for i, c := range slices.Concat(w.Calls, w.Sends) {
		if s.exact {
			c.Mean = math.Round(c.Mean)
		}
		s.calls.add(c.Mean, &call{to: &b.entries[c.Entry], send: i >= len(w.Calls)})
	}
	s.slices = s.calls.total() + 1
	s.exact = s.exact || len(s.calls) == 0
	s.slice = newDuration(w.Demand/s.slices, w.CV2)
	return s
}

func (b *builder) activity(a int) *step {
	if a == lqn.None {
		return nil
	}
	if b.activities[a] != nil {
		return b.activities[a]
	}
	from := &b.n.Activities[a]
	s := b.step(from.Task, &from.Work)
	b.activities[a] = s
	if from.Join {
		s.join = b.tasks[from.Task].joins
		b.tasks[from.Task].joins++
	}
	for _, e := range from.Replies {
		s.replies = append(s.replies, &b.entries[e])
	}
	for _, body := range from.Loop {
		s.loop.add(body.Mean, b.activity(body.Activity))
	}
	for _, branch := range from.Choose {
		s.choose.add(branch.Mean, s.leadsTo(b.activity(branch.Activity)))
	}
	for _, branch := range from.Fork {
		s.fork = append(s.fork, s.leadsTo(b.activity(branch)))
	}
	s.next = s.leadsTo(b.activity(from.Next))
	slices.Sort(s.ahead)
	s.ahead = slices.Compact(s.ahead)
	s.plain = len(s.choose)+len(s.fork)+len(s.ahead) == 0
	return s
}

// leadsTo notes the joins that a successor brings ahead, and returns the successor.
func (s *step) leadsTo(next *step) *step {
	if next != nil {
		s.ahead = append(s.ahead, next.ahead...)
		if next.join != lqn.None {
			s.ahead = append(s.ahead, next.join)
		}
	}
	return next
}

func (b *builder) addGroup(index int) {
	from, g := &b.n.Groups[index], &b.groups[index]
	*g = group{alarm: b.clock.take(), entry: &b.entries[from.Entry], open: from.Open}
	b.clock.alarms[g.alarm].group = g
	if users := &b.n.Tasks[b.n.Entries[from.Entry].Task]; !g.open {
		g.gap, g.thinking = users.Think, users.Threads
	} else if from.Arrivals > 0 {
		g.gap, g.thinking = 1/from.Arrivals, 1
	}
	b.awaitNext(g)
}

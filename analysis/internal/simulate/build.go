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
	drawn  float64 // an exponential, made ahead so that the next slice need not wait for it
	ready  fifo    // jobs that can go on without time passing
	free   *job
	jobs   int  // how many have been allocated
	full   bool // so many jobs wait that maxQueue applies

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
	forwards lottery[entry]

	active          int
	served, replied float64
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

	admission  int // the alarm for the users who have yet to start
	absent     int
	allPresent float64 // by this time

	times                    histogram
	backlog                  int
	served, response, turned float64 // turned counts the requests turned away from a full queue
}

// step is a phase or an activity.
type step struct {
	host   *station
	slice  duration
	calls  lottery[call] // what follows a slice: a call or, as nil, the end of the step
	script []*call       // takes the place of calls when their number is deterministic
	// usual steps begin with an exponential slice.
	usual bool
	rank  int // at the host
	think float64

	replies []*entry
	loop    lottery[step]
	next    *step
	choose  lottery[step]
	fork    []*step
	join    int   // its index among the task's joins, or lqn.None
	ahead   []int // the joins that can come after it
	// plain steps have neither a choice, a fork nor a join ahead.
	plain bool
	last  bool // nothing follows its work but the end of the job
}

type call struct {
	to    *entry
	send  bool
	until float64 // in a script, the number of calls up to the last of these
}

func newMachine(n *lqn.Network, scales timeScales, seed uint64, stream int) *machine {
	m := &machine{
		tasks: make([]task, len(n.Tasks)), entries: make([]entry, len(n.Entries)), groups: make([]group, len(n.Groups)),
		stations: make([]station, len(n.Processors)), clock: newClock(), random: newRandom(seed, stream),
	}
	m.drawn = m.random.exponential()
	m.addStations(withoutNeedlessQueues(n))
	b := builder{machine: m, n: n, activities: make([]*step, len(n.Activities))}
	b.rankTasks()
	for t := range n.Tasks {
		b.addTask(t)
	}
	for g := range n.Groups {
		b.addGroup(g, scales.entries[n.Groups[g].Entry].duration)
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
		b.entries[e].forwards = b.forwards(b.n.Entries[e].Forwards)
	}
}

func (b *builder) forwards(calls []lqn.Call) lottery[entry] {
	if len(calls) == 0 {
		return nil
	}
	targets := []*entry{nil}
	weights := []float64{1}
	for _, c := range calls {
		targets = append(targets, &b.entries[c.Entry])
		weights = append(weights, c.Mean)
		weights[0] = max(weights[0]-c.Mean, 0)
	}
	return newLottery(targets, weights)
}

func (b *builder) firstStep(e int) *step {
	from := &b.n.Entries[e]
	if from.Start != lqn.None {
		return b.activity(from.Start)
	}
	var first *step
	for p := len(from.Phases) - 1; p >= 0; p-- {
		s := b.step(from.Task, &from.Phases[p])
		s.next = first
		s.last = first == nil
		first = s
	}
	if b.n.Tasks[from.Task].Reference && first.next != nil && from.Phases[0].IsEmpty() {
		return first.next
	}
	if first.next != nil { // the end of the request replies in any case
		first.replies = []*entry{&b.entries[e]}
	}
	return first
}

func (b *builder) step(t int, w *lqn.Work) *step {
	s := &step{
		host: &b.stations[b.n.Tasks[t].Processor], rank: b.taskRanks[t],
		think: w.Think, join: lqn.None, plain: true,
	}
	// Ending with weight 1 among the calls' means makes their number geometric.
	calls := []*call{nil}
	weights := []float64{1}
	total := 0.0
	for i, c := range slices.Concat(w.Calls, w.Sends) {
		if w.Deterministic {
			c.Mean = math.Round(c.Mean)
		}
		total += c.Mean
		calls = append(calls, &call{to: &b.entries[c.Entry], send: i >= len(w.Calls), until: total})
		weights = append(weights, c.Mean)
	}
	s.calls = newLottery(calls, weights)
	if w.Deterministic && total > 0 {
		s.script = calls[1:]
	}
	s.slice = newDuration(w.Demand/(total+1), w.CV2)
	s.usual = s.think == 0 && s.slice.mean > 0 && s.slice.cv2 == 1
	return s
}

// branches draws one of the branches or, with the weight nowhere, none.
func (b *builder) branches(list []lqn.Branch, nowhere float64) lottery[step] {
	if len(list) == 0 {
		return nil
	}
	steps := []*step{nil}
	weights := []float64{nowhere}
	for _, branch := range list {
		steps = append(steps, b.activity(branch.Activity))
		weights = append(weights, branch.Mean)
	}
	return newLottery(steps, weights)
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
	s.loop = b.branches(from.Loop, 1)
	s.choose = b.branches(from.Choose, 0)
	for _, branch := range from.Choose {
		s.leadsTo(b.activity(branch.Activity))
	}
	for _, branch := range from.Fork {
		s.fork = append(s.fork, s.leadsTo(b.activity(branch)))
	}
	s.next = s.leadsTo(b.activity(from.Next))
	slices.Sort(s.ahead)
	s.ahead = slices.Compact(s.ahead)
	s.plain = len(s.choose)+len(s.fork)+len(s.ahead) == 0
	s.last = s.plain && s.next == nil && s.loop == nil && s.replies == nil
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

func (b *builder) addGroup(index int, duration float64) {
	from := &b.n.Groups[index]
	g := &b.groups[index]
	*g = group{alarm: b.clock.take(), entry: &b.entries[from.Entry], open: from.Open, times: newHistogram()}
	b.clock.alarms[g.alarm].group = g
	if !g.open {
		users := &b.n.Tasks[b.n.Entries[from.Entry].Task]
		g.gap = users.Think
		g.absent = users.Threads
		g.allPresent = duration
		g.admission = b.clock.take()
		b.clock.alarms[g.admission].group = g
		b.awaitAbsent(g)
	} else if from.Arrivals > 0 {
		g.gap = 1 / from.Arrivals
		g.thinking = 1
	}
	b.awaitNext(g)
}

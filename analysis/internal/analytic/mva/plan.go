package mva

import (
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

const none = lqn.None

// plan is a network laid out for the iteration, with the figures of the latest sweep.
type plan struct {
	net      *lqn.Network
	nodes    []node // callees first
	steps    []step
	visits   []visit
	terms    []term
	roots    []int // each group's node
	pools    []pool
	stations []station

	copies copying
	copyOf []int // by entry
	forks  bool
	// rivalry turns on the correction for rival pools.
	rivalry bool
	// calleesFirst orders the entries, once some forwarding needs it.
	calleesFirst []int

	// state is what one sweep hands to the next. It begins with each visit's wait.
	state []float64
	// scale is, for each number of the state, a size below which it hardly matters.
	scale []float64
	// horizon is the wait that counts as endless.
	horizon float64

	// These hold the working of one station at a time.
	crowd   crowd
	visible []float64
}

// node is an entry as reached in one way. An open stream has a node of its own,
// with no entry, which sends each arrival on.
type node struct {
	entry, task  int
	group        int // of a root
	steps, terms span
	// The terms for the time to the reply, and for the time for which the thread is held.
	replyTerm, holdTerm int
	pool                int
	// ancestors are the pools in which a request may hold a place, its own among them.
	ancestors []int
	// inside is, by pool, the probability that it does.
	inside []float64

	reply, hold moments
	// localRate is the part of rate that comes from the same processor.
	rate, localRate float64
}

type span struct{ from, to int }

// step is a phase or an activity of a node.
type step struct {
	node     int
	work     *lqn.Work
	activity int
	count    float64 // for each request
	blocking bool    // the caller is still waiting
	width    int     // branches that may run beside it, itself included
	slices   float64
	// localCalls counts the slices that follow another on the processor.
	localCalls float64
	cpu        int // the visit to the processor
	calls      []call
	time       moments
}

// call is a call or a send. Its visits are to the entry asked for, and to those it may be forwarded to.
type call struct {
	mean   float64
	send   bool
	visits span
}

// visit is the flow of requests from one step to a node, or to its processor.
type visit struct {
	step    int
	target  int
	station int
	count   float64 // for each run of the step
	send    bool
	// detached flows are limited by no population, and so can overload a station.
	detached bool
	priority int
	// A server is held for hold, and the visitor for reply.
	reply, hold moments
	rate        float64
	admitted    float64 // the share of a detached flow that is served
}

// pool is a limited population: the users of a group, or the threads of a task.
type pool struct {
	// station is none for users.
	station int
	size    float64
	nodes   []int

	busy float64
	// full estimates the probability that every place is taken.
	full float64
	// load is the largest share of any station's capacity that the pool takes.
	load float64
	// excess is by how much queueing inside the pool raises the variance of its busy places.
	excess float64
	// within is, by pool further in, the part of the excess that arises inside it.
	within []float64
	// nesting is, by pool further out, the share of requests that are made inside it.
	nesting []float64
	// delays is, by rival pool, the share by which one requester lengthens that pool's requests.
	delays []float64
}

// copying says which requests for an entry share one node.
type copying int

const (
	byPath copying = iota
	byGroup
	shared
)

// maxVisits is the most visits up to which entries are copied, so that requests
// of different origin can wait for different times.
const maxVisits = 128

func newPlan(n *lqn.Network, finest copying) *plan {
	for copies := finest; ; copies++ {
		p := &plan{net: n, copies: copies, copyOf: slices.Repeat([]int{none}, len(n.Entries))}
		if 2*len(n.Entries) > maxVisits && copies != shared {
			continue
		}
		if p.addGroups() {
			return p
		}
	}
}

func (p *plan) tooLarge() bool { return p.copies != shared && len(p.visits) > maxVisits }

func (p *plan) addGroups() bool {
	for g, group := range p.net.Groups {
		if p.copies == byGroup {
			p.copyOf = slices.Repeat([]int{none}, len(p.copyOf))
		}
		var root int
		if group.Open {
			arrival := lqn.Entry{Task: none, Start: none, Phases: []lqn.Work{{Sends: []lqn.Call{{Entry: group.Entry, Mean: 1}}}}}
			root = p.addNode(none, &arrival)
		} else {
			root = p.nodeFor(group.Entry)
		}
		if p.tooLarge() {
			return false
		}
		p.nodes[root].group = g
		p.roots = append(p.roots, root)
	}
	return true
}

func (p *plan) nodeFor(entry int) int {
	if p.tooLarge() {
		return 0
	}
	if p.copies == byPath || p.copyOf[entry] == none {
		p.copyOf[entry] = p.addNode(entry, &p.net.Entries[entry])
	}
	return p.copyOf[entry]
}

// addNode adds everything that the entry asks for, and then the entry.
func (p *plan) addNode(entry int, e *lqn.Entry) int {
	steps := p.stepsOf(e)
	var visits []visit
	for i := range steps {
		visits = p.addVisits(visits, &steps[i], i, e)
	}
	index := len(p.nodes)
	for i := range steps {
		s := &steps[i]
		s.node = index
		if s.cpu != none {
			s.cpu += len(p.visits)
		}
		for c := range s.calls {
			s.calls[c].visits.from += len(p.visits)
			s.calls[c].visits.to += len(p.visits)
		}
	}
	for i := range visits {
		visits[i].step += len(p.steps)
	}
	p.nodes = append(p.nodes, node{
		entry: entry, task: e.Task, group: none, pool: none,
		steps: span{len(p.steps), len(p.steps) + len(steps)},
	})
	p.steps, p.visits = append(p.steps, steps...), append(p.visits, visits...)
	p.addTerms(&p.nodes[index], e)
	return index
}

func (p *plan) addVisits(visits []visit, s *step, index int, e *lqn.Entry) []visit {
	s.slices, s.cpu = 1, none
	s.calls = make([]call, 0, len(s.work.Calls)+len(s.work.Sends))
	for kind, calls := range [][]lqn.Call{s.work.Calls, s.work.Sends} {
		for _, c := range calls {
			send, from := kind == 1, len(visits)
			for _, to := range p.chain(c) {
				v := visit{step: index, target: p.nodeFor(to.Entry), station: none, count: to.Mean, send: send}
				if target := &p.net.Entries[to.Entry]; p.net.Tasks[target.Task].ByPriority {
					v.priority = target.Priority
				}
				visits = append(visits, v)
			}
			if s.slices += c.Mean; send || p.sameHost(e.Task, p.net.Entries[c.Entry].Task) {
				s.localCalls += c.Mean
			}
			s.calls = append(s.calls, call{mean: c.Mean, send: send, visits: span{from, len(visits)}})
		}
	}
	if s.work.Demand > 0 {
		mean := s.work.Demand / s.slices
		slice := moments{mean, s.work.CV2 * mean * mean}
		v := visit{step: index, target: none, station: none, count: s.slices, reply: slice, hold: slice}
		task := &p.net.Tasks[e.Task]
		if order := p.net.Processors[task.Processor].Scheduling; order == model.Priority || order == model.Preemptive {
			v.priority = task.Priority
		}
		s.cpu = len(visits)
		visits = append(visits, v)
	}
	return visits
}

func (p *plan) sameHost(caller, callee int) bool {
	return caller != none && p.net.Tasks[caller].Processor == p.net.Tasks[callee].Processor
}

// chain lists the entry that a call asks for and those it may be forwarded to,
// each with its mean number of requests. A forwarded request holds its caller
// but not the forwarder, and so counts as the caller's own.
func (p *plan) chain(c lqn.Call) []lqn.Call {
	if len(p.net.Entries[c.Entry].Forwards) == 0 {
		return []lqn.Call{c}
	}
	if p.calleesFirst == nil {
		p.calleesFirst = p.net.CalleesFirst()
	}
	means := map[int]float64{c.Entry: c.Mean}
	var chain []lqn.Call
	for _, e := range slices.Backward(p.calleesFirst) {
		if means[e] > 0 {
			chain = append(chain, lqn.Call{Entry: e, Mean: means[e]})
			for _, f := range p.net.Entries[e].Forwards {
				means[f.Entry] += means[e] * f.Mean
			}
		}
	}
	return chain
}

package mva

import (
	"context"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

const none = lqn.None

// plan is a network laid out for the iteration, with the latest figures.
type plan struct {
	// ctx is looked at in every loop whose work grows with a square. Once it has ended, the figures mean nothing.
	ctx    context.Context
	net    *lqn.Network
	nodes  []node // callees first
	steps  []step
	calls  []call
	visits []visit
	terms  []term
	roots  []int // each group's node
	// leastResponses is the part of each group's response time that needs no approximation.
	leastResponses []float64

	copies copying
	copyOf []int // by entry
	// forks says that some request runs in parallel branches, and sends that some request sends.
	forks, sends bool
	// randomSends says that some request sends a geometric number of times.
	randomSends bool

	pools    []pool
	stations []station
	// ample marks the tasks that are so seldom full that they count as unlimited.
	ample []bool
	// unknowns are what one iteration hands to the next. The first mixedFirst are always accelerated.
	unknowns   []unknown
	mixedFirst int
	// horizon is the time that counts as endless.
	horizon float64
	// refined turns on the corrections that tie one station's waits to another's.
	refined bool

	// These hold the working of one station at a time.
	tracer  tracer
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
	// callers are the visits to it.
	callers []int
	pool    int
	// ancestors are the pools in which a request may hold a place, its own among them.
	ancestors []int
	// inside is, by pool, the probability that it does.
	inside []float64

	reply, hold moments
	rate        float64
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
	cpu      int // the visit to the processor
	calls    span
	time     moments
}

// call is a call or a send. Its first visit is to the entry asked for, and the rest
// are to those that it may be forwarded to, each after all that forward to it.
type call struct {
	mean   float64
	send   bool
	visits span
}

// visit is the flow of requests from one step to a node, or to its processor.
type visit struct {
	step, from int // from is the step's node
	target     int
	// station is none if it never waits, and class is its place there.
	station, class int
	count          float64 // for each run of the step
	// forwards lead to the visits that may come next.
	forwards []forward
	send     bool
	// detached flows are limited by no population, and so can overload a station.
	detached bool
	priority int

	wait float64
	// behindSends is the part of it that is for the request's own sends.
	behindSends float64
	// covariance is what the wait adds to a request's variance through its earlier visits.
	covariance float64
	// A server is held for hold, and the visitor for reply. The answer comes after the
	// wait, the reply, and any forwarding.
	reply, hold, answer moments
	rate                float64
	admitted            float64 // the share of a detached flow that is served
}

// forward leads to the visit that lies ahead places further on.
type forward struct {
	ahead       int
	probability float64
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

func (p *plan) cancelled() bool { return p.ctx.Err() != nil }

func newPlan(ctx context.Context, n *lqn.Network, finest copying) *plan {
	steps := len(n.Groups) + len(n.Activities)
	calls := len(n.Groups)
	for e := range n.Entries {
		steps += len(n.Entries[e].Phases)
		n.EachWork(e, func(w *lqn.Work) { calls += len(w.Calls) + len(w.Sends) })
	}
	if len(n.Entries)+calls > maxVisits {
		finest = shared
	}
	for copies := finest; ; copies++ {
		p := &plan{
			ctx: ctx, net: n, copies: copies, copyOf: slices.Repeat([]int{none}, len(n.Entries)),
			nodes: make([]node, 0, len(n.Entries)+len(n.Groups)), steps: make([]step, 0, steps), terms: make([]term, 0, steps),
			calls: make([]call, 0, calls), visits: make([]visit, 0, steps+calls),
		}
		if p.addGroups() {
			p.findCallers()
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
			arrival := lqn.Entry{Task: none, Start: none, Phases: []lqn.Work{{Sends: []lqn.Call{{Entry: group.Entry, Mean: 1}}, Deterministic: true}}}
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
	// These few are nearly always room enough, and spare an allocation.
	steps := p.appendSteps(make([]step, 0, 3), e)
	targets := make([]int, 0, 32)
	for i := range steps {
		for _, calls := range [...][]lqn.Call{steps[i].work.Calls, steps[i].work.Sends} {
			for _, c := range calls {
				targets = append(targets, p.nodeFor(c.Entry))
				for _, to := range p.forwardedTo(c.Entry) {
					targets = append(targets, p.nodeFor(to))
				}
			}
		}
	}
	if p.tooLarge() {
		return 0
	}
	index := len(p.nodes)
	p.nodes = append(p.nodes, node{entry: entry, task: e.Task, group: none, pool: none, steps: span{len(p.steps), len(p.steps) + len(steps)}})
	for _, s := range steps {
		s.node = index
		p.steps = append(p.steps, s)
		targets = p.addVisits(len(p.steps)-1, targets)
	}
	p.addTerms(&p.nodes[index], e)
	return index
}

// addVisits takes the nodes that a step visits from the front of targets, and returns the rest.
func (p *plan) addVisits(index int, targets []int) []int {
	s := &p.steps[index]
	task := p.nodes[s.node].task
	s.slices = 1
	s.cpu = none
	s.calls.from = len(p.calls)
	for kind, calls := range [...][]lqn.Call{s.work.Calls, s.work.Sends} {
		for _, c := range calls {
			added := call{mean: c.Mean, send: kind == 1, visits: span{from: len(p.visits)}}
			for range 1 + len(p.forwardedTo(c.Entry)) {
				v := visit{step: index, from: s.node, target: targets[0], station: none, send: added.send}
				if target := &p.nodes[v.target]; p.net.Tasks[target.task].ByPriority {
					v.priority = p.net.Entries[target.entry].Priority
				}
				p.visits = append(p.visits, v)
				targets = targets[1:]
			}
			added.visits.to = len(p.visits)
			p.linkForwards(&added)
			p.calls = append(p.calls, added)
			p.sends = p.sends || added.send && task != none
			p.randomSends = p.randomSends || added.send && !s.work.Deterministic
			s.slices += c.Mean
		}
	}
	s.calls.to = len(p.calls)
	if s.work.Demand > 0 {
		mean := s.work.Demand / s.slices
		slice := moments{mean, s.work.CV2 * mean * mean}
		v := visit{step: index, from: s.node, target: none, station: none, count: s.slices, reply: slice, hold: slice}
		if order := p.net.Processors[p.net.Tasks[task].Processor].Scheduling; order == model.Priority || order == model.Preemptive {
			v.priority = p.net.Tasks[task].Priority
		}
		s.cpu = len(p.visits)
		p.visits = append(p.visits, v)
	}
	return targets
}

// forwardedTo lists the entries that a request for one may be forwarded to, each
// after all that forward to it. A forwarded request holds its caller but not the
// forwarder, and so counts as the caller's own.
func (p *plan) forwardedTo(entry int) []int {
	if len(p.net.Entries[entry].Forwards) == 0 {
		return nil
	}
	var order []int
	var follow func(int)
	follow = func(e int) {
		for _, f := range p.net.Entries[e].Forwards {
			if !slices.Contains(order, f.Entry) {
				follow(f.Entry)
				order = append(order, f.Entry)
			}
		}
	}
	follow(entry)
	slices.Reverse(order)
	return order
}

// linkForwards finds the forwards and the counts of a call's visits.
func (p *plan) linkForwards(c *call) {
	visits := p.visits[c.visits.from:c.visits.to]
	visits[0].count = c.mean
	for i := range visits {
		v := &visits[i]
		for _, f := range p.net.Entries[p.nodes[v.target].entry].Forwards {
			next := i + 1
			for p.nodes[visits[next].target].entry != f.Entry {
				next++
			}
			v.forwards = append(v.forwards, forward{next - i, f.Mean})
			visits[next].count += v.count * f.Mean
		}
	}
}

func (p *plan) findCallers() {
	callers := p.visitsBy(len(p.nodes), func(v *visit) int { return v.target })
	for i := range p.nodes {
		p.nodes[i].callers = callers[i]
	}
	for i := range p.visits {
		v := &p.visits[i]
		v.detached = v.send || !p.steps[v.step].blocking && p.net.Tasks[p.nodes[v.from].task].Threads == lqn.Unlimited
	}
}

// visitsBy lists the visits by a key below count, and leaves out those whose key is none.
func (p *plan) visitsBy(count int, key func(*visit) int) [][]int {
	sizes := make([]int, count)
	for i := range p.visits {
		if k := key(&p.visits[i]); k != none {
			sizes[k]++
		}
	}
	lists := make([][]int, count)
	block := make([]int, len(p.visits))
	for k, size := range sizes {
		lists[k] = block[:0:size]
		block = block[size:]
	}
	for i := range p.visits {
		if k := key(&p.visits[i]); k != none {
			lists[k] = append(lists[k], i)
		}
	}
	return lists
}

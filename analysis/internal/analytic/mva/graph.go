package mva

import (
	"slices"

	"mama/analysis/internal/lqn"
)

// term is part of the formula for a node's time. It refers only to earlier terms.
type term struct {
	kind  termKind
	step  int // done first, or none
	parts []part
	next  int // done last, or none
	// demand is the processor time that it takes.
	demand float64
	time   moments
}

type termKind int

const (
	looping termKind = iota // each part a geometric number of times; a sequence has none
	choosing
	forking
)

type part struct {
	term int
	mean float64
}

// appendSteps lists an entry's phases, or its activities with each before its successors.
func (p *plan) appendSteps(steps []step, e *lqn.Entry) []step {
	for i := range e.Phases {
		steps = append(steps, step{work: &e.Phases[i], activity: none, count: 1, width: 1})
	}
	for _, a := range p.net.Reachable(e.Start) {
		steps = append(steps, step{work: &p.net.Activities[a].Work, activity: a, width: 1})
	}
	return steps
}

func (p *plan) addTerm(t term) int {
	if t.step != none {
		t.demand = p.steps[t.step].work.Demand
	}
	for _, part := range t.parts {
		t.demand += part.mean * p.terms[part.term].demand
	}
	if t.next != none {
		t.demand += p.terms[t.next].demand
	}
	p.terms = append(p.terms, t)
	return len(p.terms) - 1
}

func (p *plan) addTerms(n *node, e *lqn.Entry) {
	n.terms.from = len(p.terms)
	serves := e.Task != none && !p.net.Tasks[e.Task].Reference
	if e.Start == none {
		n.holdTerm = none
		for s := n.steps.to - 1; s >= n.steps.from; s-- {
			n.holdTerm = p.addTerm(term{step: s, next: n.holdTerm})
			p.steps[s].blocking = s == n.steps.from || !serves
		}
		n.replyTerm = n.holdTerm
		if len(e.Phases) > 1 {
			n.replyTerm = p.addTerm(term{step: n.steps.from, next: none})
		}
	} else {
		newGraph(p, n).addTerms(e.Start, serves)
	}
	n.terms.to = len(p.terms)
}

// graph turns a node's activities into terms. Branches that meet at a join before
// the one that closes their fork are taken to go on separately.
type graph struct {
	*plan
	node   *node
	stepOf map[int]int
	ahead  map[int][]int // the activities that can follow each, itself first
	built  map[segment]int
}

// segment is the path from an activity up to another, or only up to the reply.
type segment struct {
	from, stop int
	toReply    bool
}

func newGraph(p *plan, n *node) *graph {
	g := &graph{plan: p, node: n, stepOf: map[int]int{}, ahead: map[int][]int{}, built: map[segment]int{}}
	for s := n.steps.from; s < n.steps.to; s++ {
		a := p.steps[s].activity
		g.stepOf[a] = s
		g.ahead[a] = p.net.Reachable(a)
	}
	return g
}

func (g *graph) addTerms(start int, serves bool) {
	n := g.node
	n.holdTerm = g.term(segment{start, none, false})
	g.countSteps()
	n.replyTerm = n.holdTerm
	if serves && g.repliesWithin(start, none) {
		n.replyTerm = g.term(segment{start, none, true})
	}
	g.markBlocking(n.replyTerm, map[int]bool{})
}

func (g *graph) replies(a int) bool {
	return slices.Contains(g.net.Activities[a].Replies, g.node.entry)
}

func (g *graph) repliesWithin(from, stop int) bool {
	return slices.ContainsFunc(g.ahead[from], func(a int) bool {
		return g.replies(a) && !slices.Contains(g.ahead[stop], a)
	})
}

func (g *graph) term(s segment) int {
	if s.from == none || s.from == s.stop {
		return g.addTerm(term{step: none, next: none})
	}
	if index, ok := g.built[s]; ok {
		return index
	}
	a := &g.net.Activities[s.from]
	t := term{step: g.stepOf[s.from], next: none}
	switch {
	case s.toReply && g.replies(s.from):
	case len(a.Fork) > 0:
		g.fork(&t, a, s)
	case len(a.Choose) > 0:
		t.kind = choosing
		for _, b := range a.Choose {
			t.parts = append(t.parts, part{g.term(segment{b.Activity, s.stop, s.toReply}), b.Mean})
		}
	default:
		for _, b := range a.Loop {
			t.parts = append(t.parts, part{g.term(segment{b.Activity, none, false}), b.Mean})
		}
		if a.Next != none {
			t.next = g.term(segment{a.Next, s.stop, s.toReply})
		}
	}
	g.built[s] = g.addTerm(t)
	return g.built[s]
}

func (g *graph) fork(t *term, a *lqn.Activity, s segment) {
	g.forks = true
	join := g.closingJoin(a, s.stop)
	if s.toReply {
		for _, branch := range a.Fork {
			if g.repliesWithin(branch, join) {
				t.next = g.term(segment{branch, s.stop, true})
				return
			}
		}
	}
	t.kind = forking
	for _, branch := range a.Fork {
		t.parts = append(t.parts, part{g.term(segment{branch, join, false}), 1})
	}
	t.next = g.term(segment{join, s.stop, s.toReply})
}

// closingJoin is the first join that every branch can reach or, failing that,
// the first that most can. It lies no further than stop.
func (g *graph) closingJoin(fork *lqn.Activity, stop int) int {
	best := stop
	most := 1
	for s := g.node.steps.from; s < g.node.steps.to; s++ {
		a := g.steps[s].activity
		if !g.net.Activities[a].Join || a != stop && slices.Contains(g.ahead[stop], a) {
			continue
		}
		reaching := 0
		for _, branch := range fork.Fork {
			if slices.Contains(g.ahead[branch], a) {
				reaching++
			}
		}
		if reaching > most {
			best = a
			most = reaching
		}
	}
	return best
}

// countSteps finds how often each activity runs for a request, and how many may
// run beside it. A join runs as often as a fork before it that all its branches
// come from, which is no oftener than they arrive.
func (g *graph) countSteps() {
	steps := g.steps[g.node.steps.from:g.node.steps.to]
	steps[0].count = 1
	tokens := 1
	for i := range steps {
		s := &steps[i]
		a := &g.net.Activities[s.activity]
		if a.Join {
			s.count = min(s.count, g.forksBefore(s.activity))
		}
		for _, b := range slices.Concat(a.Loop, a.Choose) {
			g.steps[g.stepOf[b.Activity]].count += s.count * b.Mean
		}
		for _, next := range append(slices.Clone(a.Fork), a.Next) {
			if next != none {
				g.steps[g.stepOf[next]].count += s.count
			}
		}
		tokens += max(len(a.Fork)-1, 0)
	}
	for i := range steps {
		steps[i].width = tokens
	}
}

// forksBefore is the count of the last activity through which every path to a join leads.
func (g *graph) forksBefore(join int) float64 {
	first := g.node.steps.from
	for s := g.stepOf[join] - 1; s > first; s-- {
		if !g.bypasses(g.steps[s].activity, join) {
			return g.steps[s].count
		}
	}
	return 1
}

func (g *graph) bypasses(avoided, goal int) bool {
	reached := map[int]bool{g.steps[g.node.steps.from].activity: true}
	for s := g.node.steps.from; s < g.stepOf[goal]; s++ {
		if a := g.steps[s].activity; reached[a] && a != avoided {
			for _, next := range g.net.Activities[a].Successors() {
				reached[next] = true
			}
		}
	}
	return reached[goal]
}

func (g *graph) markBlocking(index int, seen map[int]bool) {
	if index == none || seen[index] {
		return
	}
	seen[index] = true
	t := &g.terms[index]
	if t.step != none {
		g.steps[t.step].blocking = true
	}
	for _, part := range t.parts {
		g.markBlocking(part.term, seen)
	}
	g.markBlocking(t.next, seen)
}

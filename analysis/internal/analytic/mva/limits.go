package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// limits bounds the number of requests that can be under way at once.
type limits struct {
	*plan
	// mark holds the last round in which each node was reached.
	mark  []int
	round int
	// nodesOf counts the nodes of each task in the present cut.
	nodesOf []int
}

func newLimits(p *plan) *limits {
	return &limits{plan: p, mark: make([]int, len(p.nodes)), nodesOf: make([]int, len(p.net.Tasks))}
}

// ofTask bounds the requests at a task. Work after the reply lets a caller come
// back while its last request is still there.
func (l *limits) ofTask(task int, visits []int) float64 {
	for _, v := range visits {
		if l.nodes[l.visits[v].target].repliesEarly() {
			return math.Inf(1)
		}
	}
	return l.of(visits, task)
}

// ofProcessor bounds the requests at one copy of a processor, which has only some of its tasks' copies.
func (l *limits) ofProcessor(processor *lqn.Processor, visits []int) float64 {
	all := l.of(visits, none)
	if processor.Twins == 0 {
		return all
	}
	c := l.newCut(processor.Copies())
	c.addCallers(visits)
	if c.threads >= lqn.Unlimited {
		return all
	}
	return min(all, c.threads*c.width)
}

// cut is a set of nodes through one of which each of some requests has come. It
// bounds those requests by the threads of the nodes' tasks.
type cut struct {
	*limits
	threads float64
	// width is the number of requests that one thread may have under way, by forking.
	width float64
	// pinned nodes have requests that their callers do not wait for.
	pinned map[int]bool
	// hosts is the number of processors over which each task's copies are spread, of which one counts.
	hosts float64
}

func (l *limits) newCut(hosts float64) cut {
	l.round++
	clear(l.nodesOf)
	return cut{limits: l, width: 1, pinned: map[int]bool{}, hosts: hosts}
}

func (c *cut) threadsOf(task int) float64 {
	t := &c.net.Tasks[task]
	return float64(t.Threads) * math.Ceil(t.Copies()/c.hosts)
}

// of bounds the requests that some visits have under way, by the least of the cuts
// that it finds while moving back from their callers toward the users, one node at
// a time. It stops at nodes of the task visited, whose users hold two of its threads.
func (l *limits) of(visits []int, visited int) float64 {
	if l.anySent(visits) || l.cancelled() {
		return math.Inf(1)
	}
	c := l.newCut(1)
	c.addCallers(visits)
	least := c.threads * c.width
	for i := range l.nodes {
		n := &l.nodes[i]
		if l.mark[i] != l.round || c.pinned[i] || n.group != none || n.task == visited || l.anySent(n.callers) {
			continue
		}
		c.addCallers(n.callers)
		c.nodesOf[n.task]--
		if c.nodesOf[n.task] == 0 {
			c.threads -= c.threadsOf(n.task)
		}
		least = min(least, c.threads*c.width)
	}
	if least >= lqn.Unlimited {
		return math.Inf(1)
	}
	return least
}

func (l *limits) anySent(visits []int) bool {
	return slices.ContainsFunc(visits, func(v int) bool { return l.visits[v].send })
}

func (c *cut) addCallers(visits []int) {
	for _, v := range visits {
		s := &c.steps[c.visits[v].step]
		if !s.blocking {
			c.pinned[s.node] = true
		}
		if c.mark[s.node] == c.round {
			continue
		}
		c.mark[s.node] = c.round
		c.width *= float64(s.width)
		task := c.nodes[s.node].task
		c.nodesOf[task]++
		if c.nodesOf[task] == 1 {
			c.threads += c.threadsOf(task)
		}
	}
}

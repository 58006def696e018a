package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// limits bounds the number of requests that can be under way at once.
type limits struct {
	*plan
	incoming [][]int // each node's visits
	// mark holds the last round in which each node was reached.
	mark  []int
	round int
}

func newLimits(p *plan) *limits {
	l := &limits{plan: p, incoming: make([][]int, len(p.nodes)), mark: make([]int, len(p.nodes))}
	for i := range p.visits {
		if target := p.visits[i].target; target != none {
			l.incoming[target] = append(l.incoming[target], i)
		}
	}
	return l
}

// ofTask bounds the requests at a task. Work after the reply lets a caller come
// back while its last request is still there.
func (l *limits) ofTask(visits []int) float64 {
	for _, v := range visits {
		if n := &l.nodes[l.visits[v].target]; n.replyTerm != n.holdTerm {
			return math.Inf(1)
		}
	}
	return l.of(visits)
}

// of bounds the requests that some visits have under way, by the cheapest of the
// cuts that it finds while moving back from their callers toward the users, one
// node at a time. Each cut costs the threads of its tasks.
func (l *limits) of(visits []int) float64 {
	l.round++
	cut := map[int]int{} // the number of nodes in the cut, by task
	cost, width, lowest := 0.0, 1.0, len(l.nodes)
	pinned := map[int]bool{}
	enter := func(visits []int) bool {
		for _, i := range visits {
			v := &l.visits[i]
			if v.send {
				return false
			}
			s := &l.steps[v.step]
			if !s.blocking {
				pinned[s.node] = true
			}
			if l.mark[s.node] == l.round {
				continue
			}
			l.mark[s.node], lowest = l.round, min(lowest, s.node)
			width *= float64(s.width)
			task := l.nodes[s.node].task
			if cut[task]++; cut[task] == 1 {
				cost += float64(l.net.Tasks[task].Threads)
			}
		}
		return true
	}
	if !enter(visits) {
		return math.Inf(1)
	}
	best := cost * width
	for n := lowest; n < len(l.nodes); n++ {
		if l.mark[n] != l.round || pinned[n] || l.nodes[n].group != none {
			continue
		}
		if slices.ContainsFunc(l.incoming[n], func(v int) bool { return l.visits[v].send }) {
			continue
		}
		enter(l.incoming[n])
		task := l.nodes[n].task
		if cut[task]--; cut[task] == 0 {
			cost -= float64(l.net.Tasks[task].Threads)
		}
		best = min(best, cost*width)
	}
	if best >= lqn.Unlimited {
		return math.Inf(1)
	}
	return best
}

package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// station is a task or a processor at which a request may have to wait.
type station struct {
	servers float64
	order   model.Scheduling
	pool    int // of a task
	visits  []int
	// limit is the most requests that can be here at once.
	limit float64
	// sources are the pools from which requests come, outermost first.
	sources []int
	// siblings marks the pairs of visits that one request can make at the same time.
	siblings []bool

	// These are parts of the plan's state.
	excess []float64 // by source: its share of the pool's excess
	memory []float64

	classes []class
	inside  []float64 // by visit and source
	shares  []source
	tilt    float64 // where the last search for the crowd ended
	// fromOutside says that a task's requests are not all calls from one pool.
}

// What a station remembers from the last sweep.
const (
	spacing   = iota // between departures while all servers are busy
	closure          // how much of one request is missing from what it finds
	steepness        // of the residence time against the crowd, 1 for a single server
	innerExcess
	remembered
)

// layOut finds the stations and pools, and what each visit holds while it waits.
func (p *plan) layOut() {
	n := p.net
	byTask, byProcessor := make([][]int, len(n.Tasks)), make([][]int, len(n.Processors))
	for i := range p.visits {
		v := &p.visits[i]
		s := &p.steps[v.step]
		task := p.nodes[s.node].task
		v.detached = v.send || !s.blocking && n.Tasks[task].Threads == lqn.Unlimited
		if v.target == none {
			byProcessor[n.Tasks[task].Processor] = append(byProcessor[n.Tasks[task].Processor], i)
		} else {
			byTask[p.nodes[v.target].task] = append(byTask[p.nodes[v.target].task], i)
		}
	}
	limits := newLimits(p)
	poolOf := slices.Repeat([]int{none}, len(n.Tasks))
	seen := make([]bool, len(n.Tasks))
	for i := len(p.nodes) - 1; i >= 0; i-- {
		t := p.nodes[i].task
		if t == none {
			continue
		}
		if !seen[t] {
			seen[t], poolOf[t] = true, p.addPool(t, byTask[t], limits)
		}
		if p.nodes[i].pool = poolOf[t]; poolOf[t] != none {
			p.pools[poolOf[t]].nodes = append(p.pools[poolOf[t]].nodes, i)
		}
	}
	for i, visits := range byProcessor {
		processor := &n.Processors[i]
		if processor.Cores == lqn.Unlimited {
			continue
		}
		if limit := limits.of(visits); limit > float64(processor.Cores) {
			p.addStation(station{servers: float64(processor.Cores), order: processor.Scheduling, pool: none, visits: visits, limit: limit})
		}
	}
	p.findAncestors()
	for i := range p.stations {
		p.findSources(&p.stations[i])
	}
	p.allocateState()
}

// addPool returns none for a task that always has a thread to spare.
func (p *plan) addPool(t int, visits []int, limits *limits) int {
	task := &p.net.Tasks[t]
	size := float64(task.Threads)
	if !task.Reference {
		if task.Threads == lqn.Unlimited {
			return none
		}
		limit := limits.ofTask(visits)
		if limit <= size {
			return none
		}
		p.addStation(station{servers: size, order: model.Priority, pool: len(p.pools), visits: visits, limit: limit})
	}
	p.pools = append(p.pools, pool{task: t, size: size, users: task.Reference})
	return len(p.pools) - 1
}

func (p *plan) addStation(s station) {
	for _, v := range s.visits {
		p.visits[v].station = len(p.stations)
	}
	p.stations = append(p.stations, s)
}

// held lists the pools in which a visit may hold a place.
func (p *plan) held(v *visit) []int {
	s := &p.steps[v.step]
	n := &p.nodes[s.node]
	switch {
	case v.send:
		return nil
	case s.blocking:
		return n.ancestors
	case n.pool != none:
		return []int{n.pool}
	}
	return nil
}

// holds is the probability that a visit holds a place in a pool.
func (p *plan) holds(v *visit, pool int) float64 {
	s := &p.steps[v.step]
	n := &p.nodes[s.node]
	if v.send || !s.blocking && pool != n.pool {
		return 0
	}
	return n.inside[pool]
}

func union(a, b []int) []int {
	a = append(a, b...)
	slices.Sort(a)
	return slices.Compact(a)
}

func (p *plan) findAncestors() {
	block := make([]float64, len(p.nodes)*len(p.pools))
	for i := range p.nodes {
		n := &p.nodes[i]
		n.inside, block = block[:len(p.pools)], block[len(p.pools):]
		if n.pool != none {
			n.ancestors = []int{n.pool}
		}
	}
	for i := len(p.visits) - 1; i >= 0; i-- {
		if v := &p.visits[i]; v.target != none {
			p.nodes[v.target].ancestors = union(p.nodes[v.target].ancestors, p.held(v))
		}
	}
	p.nesting = make([]float64, len(p.pools)*len(p.pools))
}

func (p *plan) findSources(s *station) {
	for _, v := range s.visits {
		s.sources = union(s.sources, p.held(&p.visits[v]))
	}
	count := len(s.visits)
	s.classes, s.shares = make([]class, count), make([]source, len(s.sources))
	s.inside = make([]float64, count*len(s.sources))
	if len(p.pairs) < count*count {
		p.pairs = make([]float64, count*count)
	}
	var pairs map[[2]int]bool
	last := none
	for i, a := range s.visits {
		from := &p.steps[p.visits[a].step]
		if from.width == 1 || p.visits[a].send {
			continue
		}
		if from.node != last {
			last, pairs = from.node, p.parallel(&p.nodes[from.node])
		}
		if s.siblings == nil {
			s.siblings = make([]bool, count*count)
		}
		for j, b := range s.visits {
			s.siblings[i*count+j] = !p.visits[b].send && pairs[[2]int{p.visits[a].step, p.visits[b].step}]
		}
	}
}

// allocateState lays out what one sweep hands to the next: each visit's wait
// first, so that a visit's index is also that of its wait.
func (p *plan) allocateState() {
	size := len(p.visits) + len(p.pools)
	for i := range p.stations {
		size += remembered + len(p.stations[i].sources)
	}
	p.state, p.scale = make([]float64, size), slices.Repeat([]float64{1}, size)
	rest := p.state[len(p.visits):]
	for i := range p.pools {
		p.pools[i].absent, rest = &rest[0], rest[1:]
	}
	for i := range p.stations {
		s := &p.stations[i]
		s.memory, rest = rest[:remembered], rest[remembered:]
		s.excess, rest = rest[:len(s.sources)], rest[len(s.sources):]
	}
}

// limits bounds the number of requests that can be under way at once.
type limits struct {
	*plan
	// caps gives, by node and task, how many of the node's requests each busy
	// thread of the task accounts for: 0 if none, and Inf if some get past it.
	incoming [][]int
	mark     []int
	round    int
	width    []float64
	cap      []float64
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

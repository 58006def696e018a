package mva

import (
	"fmt"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// layOut finds the stations and pools, and what each visit holds while it waits.
func (p *plan) layOut() error {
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
	poolOf := make([]int, len(n.Tasks))
	for _, t := range p.callersFirst(byTask) {
		poolOf[t] = p.addPool(t, byTask[t], limits)
	}
	for i := range p.nodes {
		if t := p.nodes[i].task; t != none && poolOf[t] != none {
			p.nodes[i].pool = poolOf[t]
			p.pools[poolOf[t]].nodes = append(p.pools[poolOf[t]].nodes, i)
		}
	}
	for i, visits := range byProcessor {
		processor := &n.Processors[i]
		if processor.Cores == lqn.Unlimited {
			continue
		}
		if limit := limits.of(visits, none); limit > float64(processor.Cores) {
			p.addStation(station{servers: float64(processor.Cores), order: processor.Scheduling, pool: none, visits: visits, limit: limit})
		}
	}
	if err := p.allocatePairs(); err != nil {
		return err
	}
	p.findAncestors()
	for i := range p.stations {
		p.findSources(&p.stations[i])
	}
	if p.forks {
		p.findSiblings(limits.incoming)
	}
	p.allocateState()
	return nil
}

// maxPairs keeps each table that grows with a square to 400 MB.
const maxPairs = 50_000_000

// poolPairs is the size of the tables by pool: one for each node, and three for each pool.
func (p *plan) poolPairs() int { return (len(p.nodes) + 3*len(p.pools)) * len(p.pools) }

func (p *plan) allocatePairs() error {
	flows := 0
	for i := range p.stations {
		flows = max(flows, len(p.stations[i].visits))
	}
	if pools := len(p.pools); max(flows*max(flows, pools), p.poolPairs()) > maxPairs {
		return fmt.Errorf("the queueing network is too large for the analytic solver, with %d groups and thread pools, "+
			"and %d flows into one task or processor; merge those that are alike", pools, flows)
	}
	p.visible = make([]float64, flows*flows)
	return nil
}

// callersFirst orders the tasks so that each follows those that visit it, as far as cycles allow.
func (p *plan) callersFirst(visitsTo [][]int) []int {
	order, seen := make([]int, 0, len(visitsTo)), make([]bool, len(visitsTo))
	var add func(int)
	add = func(t int) {
		if t == none || seen[t] {
			return
		}
		seen[t] = true
		for _, v := range visitsTo[t] {
			add(p.nodes[p.steps[p.visits[v].step].node].task)
		}
		order = append(order, t)
	}
	for t := range visitsTo {
		add(t)
	}
	return order
}

// addPool returns none for a task that always has a thread to spare.
func (p *plan) addPool(t int, visits []int, limits *limits) int {
	task := &p.net.Tasks[t]
	added := pool{station: none, size: float64(task.Threads)}
	if !task.Reference {
		limit := 0.0
		if task.Threads != lqn.Unlimited {
			limit = limits.ofTask(t, visits)
		}
		if limit <= added.size {
			return none
		}
		added.station = len(p.stations)
		p.addStation(station{servers: added.size, order: model.Priority, pool: len(p.pools), visits: visits, limit: limit})
	}
	p.pools = append(p.pools, added)
	return len(p.pools) - 1
}

func (p *plan) addStation(s station) {
	for _, v := range s.visits {
		p.visits[v].station = len(p.stations)
		s.priorities = union(s.priorities, []int{p.visits[v].priority})
	}
	s.classes = make([]class, len(s.visits))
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

func union(a, b []int) []int {
	a = append(a, b...)
	slices.Sort(a)
	return slices.Compact(a)
}

func (p *plan) findAncestors() {
	pools := len(p.pools)
	block := make([]float64, p.poolPairs())
	for i := range p.pools {
		pool := &p.pools[i]
		pool.within, pool.nesting, pool.delays, block = block[:pools], block[pools:][:pools], block[2*pools:][:pools], block[3*pools:]
	}
	for i := range p.nodes {
		n := &p.nodes[i]
		n.inside, block = block[:pools], block[pools:]
		if n.pool != none {
			n.ancestors = []int{n.pool}
		}
	}
	for i := len(p.visits) - 1; i >= 0; i-- {
		if v := &p.visits[i]; v.target != none {
			p.nodes[v.target].ancestors = union(p.nodes[v.target].ancestors, p.held(v))
		}
	}
}

func (p *plan) findSources(s *station) {
	var pools []int
	for _, v := range s.visits {
		pools = append(pools, p.held(&p.visits[v])...)
	}
	pools = union(pools, nil)
	s.sources, s.inside = make([]source, len(pools)), make([]float64, len(s.visits)*len(pools))
	for t, pool := range pools {
		s.sources[t].pool = pool
	}
	for a, v := range s.visits {
		held := slices.Clone(p.held(&p.visits[v]))
		for i, pool := range held {
			held[i], _ = slices.BinarySearch(pools, pool)
		}
		if s.classes[a].sources = held; len(held) > 0 {
			s.direct = append(s.direct, s.classes[a].innermost())
		}
	}
	s.direct = union(s.direct, nil)
}

// allocateState lays out what one sweep hands to the next, and takes its scales
// from the times of an empty system.
func (p *plan) allocateState() {
	size := len(p.visits)
	for i := range p.stations {
		size += remembered + len(p.stations[i].sources)
	}
	p.state, p.scale = make([]float64, size), slices.Repeat([]float64{1}, size)
	next := len(p.visits)
	starts := make([]int, len(p.stations))
	for i := range p.stations {
		s := &p.stations[i]
		starts[i], s.memory = next, p.state[next:][:remembered]
		next += remembered
		for t := range s.sources {
			s.sources[t].excess = &p.state[next]
			next++
		}
	}
	p.findTimes(longer)
	for i := range p.stations {
		visits, service := p.stations[i].visits, 0.0
		for _, v := range visits {
			service += p.visits[v].hold.mean / float64(len(visits))
		}
		if service > 0 {
			p.scale[starts[i]+spacing] = service
			for _, v := range visits {
				p.scale[v] = service
			}
		}
	}
}

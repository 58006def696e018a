package mva

import (
	"encoding/binary"
	"fmt"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// layOut finds the stations and pools, and what each visit holds while it waits.
// It reports whether some task was left out only for being ample.
func (p *plan) layOut() (leftOut bool, err error) {
	n := p.net
	p.stations = nil
	p.pools = nil
	for i := range p.visits {
		p.visits[i].station = none
		p.visits[i].wait = 0
		p.visits[i].behindSends = 0
	}
	byTask := p.visitsBy(len(n.Tasks), func(v *visit) int {
		if v.target == none {
			return none
		}
		return p.nodes[v.target].task
	})
	byProcessor := p.visitsBy(len(n.Processors), func(v *visit) int {
		if v.target != none {
			return none
		}
		return n.Tasks[p.nodes[v.from].task].Processor
	})
	limits := newLimits(p)
	p.addPools(byTask, limits)
	for i, visits := range byProcessor {
		processor := &n.Processors[i]
		if processor.Cores == lqn.Unlimited {
			continue
		}
		if limit := limits.ofProcessor(processor, visits); limit > float64(processor.Cores) {
			p.addStation(station{servers: float64(processor.Cores), copies: processor.Copies(), order: processor.Scheduling, pool: none, limit: limit}, visits)
		}
	}
	if err := p.linkStations(); err != nil {
		return false, err
	}
	for t, ample := range p.ample {
		if ample && (len(p.stations) > 0 || limits.ofTask(t, byTask[t]) > float64(n.Tasks[t].Threads)) {
			return true, nil
		}
	}
	return false, nil
}

// addPools makes a pool of each group's users, and of each task that can run out of threads.
func (p *plan) addPools(byTask [][]int, limits *limits) {
	poolOf := slices.Repeat([]int{none}, len(byTask))
	for _, t := range p.callersFirst(byTask) {
		task := &p.net.Tasks[t]
		added := pool{station: none, size: float64(task.Threads), copies: task.Copies()}
		if !task.Reference {
			if task.Threads == lqn.Unlimited || p.ample[t] {
				continue
			}
			limit := limits.ofTask(t, byTask[t])
			if limit <= added.size {
				continue
			}
			added.station = len(p.stations)
			p.addStation(station{servers: added.size, copies: added.copies, order: model.Priority, pool: len(p.pools), limit: limit}, byTask[t])
		}
		poolOf[t] = len(p.pools)
		p.pools = append(p.pools, added)
	}
	for i := range p.nodes {
		n := &p.nodes[i]
		n.pool = none
		if n.task != none && poolOf[n.task] != none {
			n.pool = poolOf[n.task]
			p.pools[n.pool].nodes = append(p.pools[n.pool].nodes, i)
		}
	}
}

// callersFirst orders the tasks so that each follows those that visit it, as far as cycles allow.
func (p *plan) callersFirst(visitsTo [][]int) []int {
	order := make([]int, 0, len(visitsTo))
	seen := make([]bool, len(visitsTo))
	var add func(int)
	add = func(t int) {
		if t == none || seen[t] {
			return
		}
		seen[t] = true
		for _, v := range visitsTo[t] {
			add(p.nodes[p.visits[v].from].task)
		}
		order = append(order, t)
	}
	for t := range visitsTo {
		add(t)
	}
	return order
}

func (p *plan) addStation(s station, visits []int) {
	s.classes = make([]class, len(visits))
	for k, index := range visits {
		v := &p.visits[index]
		v.station = len(p.stations)
		v.class = k
		s.classes[k].visit = v
		s.classes[k].index = index
		if !slices.Contains(s.priorities, v.priority) {
			s.priorities = union(s.priorities, []int{v.priority})
		}
	}
	p.stations = append(p.stations, s)
}

// maxPairs keeps each table that grows with a square to 400 MB.
const maxPairs = 50_000_000

// linkStations finds each station's chains, and the pools that they come from.
func (p *plan) linkStations() error {
	flows := 0
	pools := len(p.pools)
	for i := range p.stations {
		flows = max(flows, len(p.stations[i].classes))
	}
	poolPairs := (len(p.nodes) + 2*pools) * pools
	if max(flows*max(flows, pools), poolPairs) > maxPairs {
		return fmt.Errorf("the queueing network is too large for the analytic solver, with %d groups and thread pools, "+
			"and %d flows into one task or processor; merge those that are alike", pools, flows)
	}
	p.findAncestors(make([]float64, poolPairs))
	var parallel map[branches]bool
	if p.forks {
		parallel = p.parallelSteps()
	}
	chains := 0
	for i := range p.stations {
		if p.cancelled() {
			return p.ctx.Err()
		}
		s := &p.stations[i]
		if p.forks {
			p.findSiblings(s, parallel)
		}
		p.findChains(s)
		p.findSources(s)
		chains = max(chains, len(s.chains))
	}
	p.findFeeds()
	p.visible = make([]float64, chains*chains)
	return nil
}

// held lists the pools in which a visit may hold a place.
func (p *plan) held(v *visit) []int {
	n := &p.nodes[v.from]
	switch {
	case v.send:
		return nil
	case p.steps[v.step].blocking:
		return n.ancestors
	case n.pool != none:
		return []int{n.pool}
	}
	return nil
}

// union merges two sorted lists. It changes neither, and may return either.
func union(a, b []int) []int {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0 || slices.Equal(a, b):
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// findAncestors also cuts the tables by pool from a block.
func (p *plan) findAncestors(block []float64) {
	pools := len(p.pools)
	for i := range p.pools {
		pool := &p.pools[i]
		pool.within = block[:pools]
		pool.delays = block[pools:][:pools]
		block = block[2*pools:]
	}
	for i := range slices.Backward(p.nodes) {
		n := &p.nodes[i]
		n.inside = block[:pools]
		n.ancestors = nil
		block = block[pools:]
		for _, v := range n.callers {
			n.ancestors = union(n.ancestors, p.held(&p.visits[v]))
		}
		if n.pool != none {
			n.ancestors = union(n.ancestors, []int{n.pool})
		}
	}
}

// findChains leaves pools, and not yet sources, in each chain's sources.
func (p *plan) findChains(s *station) {
	apart := s.siblings != nil || len(s.priorities) > 1 || slices.ContainsFunc(s.classes, func(k class) bool {
		return k.target != none && p.nodes[k.target].repliesEarly()
	})
	byPools := map[string]int{}
	var key []byte
	for k := range s.classes {
		class := &s.classes[k]
		held := p.held(class.visit)
		resident := p.residentPool(s, class.visit)
		key = binary.AppendVarint(key[:0], int64(resident))
		for _, pool := range held {
			key = binary.AppendUvarint(key, uint64(pool))
		}
		index, found := byPools[string(key)]
		if apart || !found {
			index = len(s.chains)
			byPools[string(key)] = len(s.chains)
			s.chains = append(s.chains, chain{first: k, priority: class.priority, sources: slices.Clone(held), resident: resident})
		}
		class.chain = index
	}
}

func (n *node) repliesEarly() bool { return n.replyTerm != n.holdTerm }

// findSources turns the pools of a station's chains into sources.
func (p *plan) findSources(s *station) {
	var pools, residents []int
	for a := range s.chains {
		pools = append(pools, s.chains[a].sources...)
		residents = append(residents, s.chains[a].resident)
	}
	slices.Sort(pools)
	slices.Sort(residents)
	for _, pool := range slices.Compact(pools) {
		_, resides := slices.BinarySearch(residents, pool)
		s.addSources(pool, p.pools[pool].copies, resides)
	}
	count := len(s.sources)
	block := make([]float64, len(s.chains)*count)
	for a := range s.chains {
		c := &s.chains[a]
		c.inside = block[a*count:][:count]
		c.sources = s.sourcesOf(c)
		if len(c.sources) > 0 {
			s.direct = append(s.direct, c.innermost())
		}
	}
	slices.Sort(s.direct)
	s.direct = slices.Compact(s.direct)
}

package system

// Lanes holds one truth value for each of 64 states.
type Lanes = uint64

// Always is true in every lane.
const Always = ^Lanes(0)

// Batch evaluates 64 states at once, straight from the definitions, working out
// only what it is asked. It is not safe for concurrent use.
type Batch struct {
	sys      *System
	up, runs []Lanes

	// listener numbers the tasks that make choices, and is None for other parts.
	listener  []int
	listeners []int
	// heard[c][listener] is know(c, listener), and is empty until it is needed.
	heard [][]Lanes
	// informed says which tasks news of the component informedOf reaches.
	informed   []Lanes
	informedOf int
	queue      []int

	works     []memo
	selects   [][]Lanes
	knowledge map[[2]int]knowledge
}

type memo struct {
	lanes Lanes
	known bool
}

// knowledge is knowsUp and knowsDown, for one task and one entry.
type knowledge struct{ up, down Lanes }

// NewBatch returns a batch in which nothing is down.
func (s *System) NewBatch() *Batch {
	n := len(s.Parts)
	b := &Batch{
		sys: s, up: make([]Lanes, n), runs: make([]Lanes, n), informed: make([]Lanes, n),
		listener: make([]int, n), heard: make([][]Lanes, n),
		works: make([]memo, len(s.Entries)), selects: make([][]Lanes, len(s.Choices)),
		knowledge: map[[2]int]knowledge{},
	}
	for i := range b.listener {
		b.listener[i] = None
	}
	for _, c := range s.Choices {
		if b.listener[c.Task] == None {
			b.listener[c.Task] = len(b.listeners)
			b.listeners = append(b.listeners, c.Task)
		}
	}
	b.Load(make([]Lanes, n))
	return b
}

// Load starts afresh, with each part down in the given lanes.
func (b *Batch) Load(down []Lanes) {
	parts := b.sys.Parts
	for i := range parts {
		b.up[i] = ^down[i]
		for _, zone := range parts[i].Zones {
			b.up[i] &^= down[zone]
		}
		b.heard[i] = b.heard[i][:0]
	}
	for i := range parts {
		b.runs[i] = b.up[i]
		if host := parts[i].Host; host != None {
			b.runs[i] &= b.up[host]
		}
	}
	for c := range b.selects {
		b.selects[c] = b.selects[c][:0]
	}
	b.informedOf = None
	clear(b.works)
	clear(b.knowledge)
}

// Up is true where neither the part nor any of its zones is down.
func (b *Batch) Up(part int) Lanes { return b.up[part] }

// Runs is true where a task and its processor are up.
func (b *Batch) Runs(task int) Lanes { return b.runs[task] }

// Know is true where task t can learn whether component c is up.
func (b *Batch) Know(c, t int) Lanes {
	if b.sys.AlwaysKnows(c, t) {
		return Always
	}
	if b.listener[t] == None {
		b.spread(c)
		return b.informed[t]
	}
	if len(b.heard[c]) == 0 {
		b.spread(c)
		for _, listener := range b.listeners {
			b.heard[c] = append(b.heard[c], b.informed[listener])
		}
	}
	return b.heard[c][b.listener[t]]
}

// spread finds the least fixed point of news of c passing along connectors.
func (b *Batch) spread(c int) {
	if b.informedOf == c {
		return
	}
	b.informedOf = c
	clear(b.informed)
	parts := b.sys.Parts
	origin := Always
	if host := parts[c].Host; host != None {
		origin = b.up[host]
	}
	b.queue = b.queue[:0]
	for _, k := range parts[c].Out {
		if parts[k].Watches() {
			b.pass(k, origin)
		}
	}
	for next := 0; next < len(b.queue); {
		task := b.queue[next]
		next++
		for _, k := range parts[task].Out {
			if parts[k].Relays() {
				b.pass(k, b.informed[task])
			}
		}
	}
}

func (b *Batch) pass(connector int, news Lanes) {
	to := b.sys.Parts[connector].To
	fresh := news & b.up[connector] & b.runs[to] &^ b.informed[to]
	if fresh != 0 && b.sys.Carries(to, b.informedOf) {
		b.informed[to] |= fresh
		b.queue = append(b.queue, to)
	}
}

// Served is true where a group's entry works.
func (b *Batch) Served(group int) Lanes { return b.Works(b.sys.Groups[group].Entry) }

// Works is true where an entry's task runs, and each of its calls works.
func (b *Batch) Works(e int) Lanes {
	if b.works[e].known {
		return b.works[e].lanes
	}
	entry := &b.sys.Entries[e]
	works := b.runs[entry.Task]
	for _, callee := range entry.Calls {
		works &= b.Works(callee)
	}
	for _, c := range entry.Choices {
		var some Lanes
		for _, selects := range b.Selects(c) {
			some |= selects
		}
		works &= some
	}
	b.works[e] = memo{works, true}
	return works
}

// Selects says where a choice selects each of its alternatives: where that one
// works and is known to, and every better one is known to be down.
func (b *Batch) Selects(c int) []Lanes {
	if len(b.selects[c]) == 0 {
		choice := &b.sys.Choices[c]
		givenUp := Always
		for _, e := range choice.Alternatives {
			k := b.knows(choice.Task, e)
			b.selects[c] = append(b.selects[c], givenUp&k.up&b.Works(e))
			givenUp &= k.down
		}
	}
	return b.selects[c]
}

// KnowsUp is true where task t can learn about every component that entry e uses.
func (b *Batch) KnowsUp(t, e int) Lanes { return b.knows(t, e).up }

// KnowsDown is true where task t can learn of a failure that stops entry e.
func (b *Batch) KnowsDown(t, e int) Lanes { return b.knows(t, e).down }

func (b *Batch) knows(t, e int) knowledge {
	if k, found := b.knowledge[[2]int{t, e}]; found {
		return k
	}
	entry := &b.sys.Entries[e]
	k := knowledge{up: Always}
	for _, c := range [...]int{entry.Task, b.sys.Parts[entry.Task].Host} {
		know := b.Know(c, t)
		k.up &= know
		k.down |= know &^ b.up[c]
	}
	for _, callee := range entry.Calls {
		below := b.knows(t, callee)
		k.up &= below.up
		k.down |= below.down
	}
	for _, c := range entry.Choices {
		service := knowledge{down: Always}
		for p, selects := range b.Selects(c) {
			below := b.knows(t, b.sys.Choices[c].Alternatives[p])
			service.up |= selects & below.up
			service.down &= below.down
		}
		k.up &= service.up
		k.down |= service.down
	}
	b.knowledge[[2]int{t, e}] = k
	return k
}

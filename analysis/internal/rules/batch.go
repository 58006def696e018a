package rules

import "mama/analysis/internal/system"

// Lanes holds one truth value for each of 64 states.
type Lanes = uint64

// Always is true in every lane.
const Always = ^Lanes(0)

// Batch is the rules on 64 states at once.
type Batch struct {
	*Rules[Lanes]
	lanes *lanes
}

// NewBatch returns a batch in which nothing is down.
func NewBatch(sys *system.System) *Batch {
	parts := len(sys.Parts)
	l := &lanes{down: make([]Lanes, parts), reached: make([]Lanes, parts), listener: make([]int, parts)}
	l.heard = [...][][]Lanes{Crash: make([][]Lanes, parts), Hang: make([][]Lanes, parts)}
	for i := range sys.Choices {
		if task := sys.Choices[i].Task; l.listener[task] == 0 {
			l.listeners = append(l.listeners, task)
			l.listener[task] = len(l.listeners)
		}
	}
	l.rules = New[Lanes](sys, l)
	b := &Batch{Rules: l.rules, lanes: l}
	b.Load(l.down)
	return b
}

// Load starts afresh, with each part down in the given lanes.
func (b *Batch) Load(down []Lanes) {
	copy(b.lanes.down, down)
	b.forget()
	for _, heard := range b.lanes.heard {
		for c := range heard {
			heard[c] = heard[c][:0]
		}
	}
	b.lanes.source = system.None
}

// lanes is the algebra of [Lanes].
type lanes struct {
	rules *Rules[Lanes]
	down  []Lanes
	// listener numbers the tasks that make choices from 1, and is 0 for other parts.
	listener, listeners []int
	// heard[mishap][c] holds Reaches for each listener, and is empty until it is needed.
	heard [Hang + 1][][]Lanes
	// reached says which tasks hear of the mishap of the component source.
	reached []Lanes
	source  int
	mishap  Mishap
	queue   []int
}

func (*lanes) Not(x Lanes) Lanes { return ^x }

func (*lanes) And(values []Lanes) Lanes {
	all := Always
	for _, x := range values {
		all &= x
	}
	return all
}

func (*lanes) Or(values []Lanes) (some Lanes) {
	for _, x := range values {
		some |= x
	}
	return some
}

func (l *lanes) Down(part int) Lanes { return l.down[part] }

func (l *lanes) Reaches(c, t int, of Mishap) Lanes {
	if l.listener[t] == 0 {
		l.spread(c, of)
		return l.reached[t]
	}
	heard := l.heard[of]
	if len(heard[c]) == 0 {
		l.spread(c, of)
		for _, listener := range l.listeners {
			heard[c] = append(heard[c], l.reached[listener])
		}
	}
	return heard[c][l.listener[t]-1]
}

// spread passes news of c along connectors until it gets no further.
func (l *lanes) spread(c int, of Mishap) {
	if l.source == c && l.mishap == of {
		return
	}
	l.source = c
	l.mishap = of
	clear(l.reached)
	sys := l.rules.sys
	l.queue = append(l.queue[:0], c)
	for next := 0; next < len(l.queue); next++ {
		from := l.queue[next]
		news := l.rules.Observable(c)
		if from != c {
			news = l.reached[from] & l.rules.Acts(from)
		}
		for _, k := range sys.Parts[from].Out {
			to := sys.Parts[k].To
			if fresh := news & l.rules.Up(k) &^ l.reached[to]; fresh != 0 && Passes(sys, k, c, of) {
				l.reached[to] |= fresh
				l.queue = append(l.queue, to)
			}
		}
	}
}

package system

import "slices"

// State evaluates one set of failures. It is not safe for concurrent use.
type State struct{ batch *Batch }

// State returns the state in which the given parts, and no others, are down.
func (s *System) State(down []int) State {
	lanes := make([]Lanes, len(s.Parts))
	for _, part := range down {
		lanes[part] = Always
	}
	b := s.NewBatch()
	b.Load(lanes)
	return State{b}
}

// Up reports whether neither the part nor any of its zones is down.
func (s State) Up(part int) bool { return s.batch.Up(part) != 0 }

// Runs reports whether a task and its processor are up.
func (s State) Runs(task int) bool { return s.batch.Runs(task) != 0 }

// Know reports whether task t can learn whether component c is up.
func (s State) Know(c, t int) bool { return s.batch.Know(c, t) != 0 }

// Works reports whether an entry works.
func (s State) Works(entry int) bool { return s.batch.Works(entry) != 0 }

// KnowsUp reports whether task t can learn about every component that an entry uses.
func (s State) KnowsUp(t, entry int) bool { return s.batch.KnowsUp(t, entry) != 0 }

// KnowsDown reports whether task t can learn of a failure that stops an entry.
func (s State) KnowsDown(t, entry int) bool { return s.batch.KnowsDown(t, entry) != 0 }

// Selected returns the position of the alternative that a choice selects, or None.
func (s State) Selected(choice int) int { return slices.Index(s.batch.Selects(choice), Always) }

// Served reports whether a group is served.
func (s State) Served(group int) bool { return s.batch.Served(group) != 0 }

// Configuration returns the served groups and their routes.
func (s State) Configuration() Configuration {
	var served []int
	for g := range s.batch.sys.Groups {
		if s.Served(g) {
			served = append(served, g)
		}
	}
	return s.batch.sys.Configure(served, s.Selected)
}

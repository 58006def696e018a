package rules

import (
	"mama/analysis/internal/cohort"
	"mama/analysis/internal/system"
)

// Scene is a series of states, in each of which more parts are down. They share their cohorts, so
// the rules follow only what the failures touch, and one of each kind of copy. It is not safe for concurrent use.
type Scene struct {
	sys *system.System
	// layout is nil once it is known that cohorts are of no use.
	layout  *cohort.Layout
	cohorts *cohort.Partition
	calm    State
	states  []State
	// Remember makes callers under stay keep what they had decided in the step before.
	Remember bool
	// Work counts the components that all plays have touched, and the verdicts that they have taken.
	Work int
}

// NewScene takes a system's layout, or nil to write every copy out.
func NewScene(sys *system.System, layout *cohort.Layout) *Scene {
	s := &Scene{sys: sys, layout: layout, cohorts: cohort.WrittenOut(sys), calm: NewState(sys, nil)}
	if layout != nil {
		s.calm.cohorts.Divide(layout, nil)
	}
	return s
}

// Lumps reports whether the scene still follows cohorts.
func (s *Scene) Lumps() bool { return s.layout != nil }

// Calm is the state with nothing down, which answers for the nodes that are [Rules.Unchanged].
func (s *Scene) Calm() State { return s.calm }

// Play shows the state after each step to look. If what look asked casts doubt on the cohorts,
// it is called again with every copy written out, and must start afresh.
func (s *Scene) Play(steps [][]int, look func(states []State)) {
	if s.layout != nil {
		s.cohorts.Divide(s.layout, steps)
		look(s.load(steps, s.calm.Rules))
		s.Work += s.cohorts.Touched() + s.verdicts(len(steps))
		if s.calm.cohorts.Doubted() {
			s.layout = nil
		} else if !s.cohorts.Doubted() {
			return
		}
	}
	s.cohorts.WriteOut()
	look(s.load(steps, nil))
	s.Work += s.verdicts(len(steps))
}

func (s *Scene) verdicts(steps int) (count int) {
	for _, state := range s.states[:steps] {
		count += state.verdicts
	}
	return count
}

func (s *Scene) load(steps [][]int, calm *Rules[bool]) []State {
	for len(s.states) < len(steps) {
		state := NewState(s.sys, nil)
		state.cohorts = s.cohorts
		s.states = append(s.states, state)
	}
	for i, state := range s.states[:len(steps)] {
		state.calm = calm
		state.earlier = nil
		if s.Remember && i > 0 {
			state.earlier = s.states[i-1].Rules
		}
		state.Load(steps[:i+1]...)
	}
	return s.states[:len(steps)]
}

// SceneFor returns a scene that follows cohorts if the system is large, and else every copy.
func SceneFor(sys *system.System) *Scene {
	if sys.Large {
		return NewScene(sys, cohort.NewLayout(sys))
	}
	return NewScene(sys, nil)
}

// Configuration gives the configuration of one state.
func (s *Scene) Configuration(down []int) (config system.Configuration) {
	s.Play([][]int{down}, func(states []State) { config = states[0].Configuration() })
	return config
}

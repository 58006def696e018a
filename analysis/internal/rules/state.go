package rules

import (
	"math"
	"slices"

	"mama/analysis/internal/memo"
	"mama/analysis/internal/system"
)

// State is the rules in one state.
type State struct {
	*Rules[bool]
	single *single
}

// NewState returns the state in which the given parts, and no others, are down. Every copy is written out.
func NewState(sys *system.System, down []int) State {
	algebra := &single{}
	s := State{New[bool](sys, algebra), algebra}
	algebra.search.rules = s.Rules
	s.Load(down)
	return s
}

// Load starts afresh, with the parts of some lists down.
func (s State) Load(down ...[]int) {
	s.forget()
	s.single.down.Clear()
	s.single.search.forget()
	for _, parts := range down {
		for _, part := range parts {
			s.single.down.Put(part, true)
		}
	}
}

// Perfected returns the state under perfect knowledge, given its parts that are down. It has the same cohorts.
func (s State) Perfected(down []int) State {
	perfect := NewState(s.sys.Perfected(), down)
	perfect.cohorts = s.cohorts
	return perfect
}

// System gives the one that this is a state of.
func (s State) System() *system.System { return s.sys }

// Delay is the least sum of delays along a minpath that counts, given that t acts, or +Inf if none does.
func (s State) Delay(c, t int, of Mishap) float64 { return s.single.search.delay(c, t, of) }

// Quickest lists the connectors of the minpath with that delay, in the order that news travels.
func (s State) Quickest(c, t int, of Mishap) []int { return s.single.search.path(c, t, of) }

// Positions lists the members that a choice uses.
func (s State) Positions(choice int) []int {
	uses := s.Uses(choice)
	if members := s.Members(choice); s.sys.Choices[choice].Pool && s.cohorts.Lumps() {
		var positions []int
		for i, member := range members {
			if uses[i] {
				s.cohorts.EachCopy(choice, member, func(p int) { positions = append(positions, p) })
			}
		}
		slices.Sort(positions)
		return positions
	}
	return s.sys.PositionsWhere(choice, func(p int) bool { return uses[p] })
}

// single is the algebra of one state.
type single struct {
	down   memo.Dense[bool]
	search search
}

func (*single) Not(x bool) bool { return !x }

func (*single) And(values []bool) bool { return !slices.Contains(values, false) }

func (*single) Or(values []bool) bool { return slices.Contains(values, true) }

func (a *single) Down(part int) bool {
	_, down := a.down.Get(part)
	return down
}

func (a *single) Reaches(c, t int, of Mishap) bool { return !math.IsInf(a.search.delay(c, t, of), 1) }

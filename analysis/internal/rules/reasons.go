package rules

import "slices"

// Reason is a truth value in one state, with the mishaps that it rests on.
type Reason struct {
	Holds bool
	// Down lists the parts that are down: components, their hangs and stops, and zones.
	Down []int
	// Unheard lists news that cannot come.
	Unheard []News
}

// News is what a task would learn of a component.
type News struct{ Of, At int }

// Explain returns the rules in a state, with a reason for each value.
func Explain(s State) *Rules[*Reason] {
	r := New[*Reason](s.sys, reasons{s})
	r.cohorts = s.cohorts
	if s.earlier != nil {
		r.earlier = Explain(State{s.earlier, s.earlier.Algebra.(*single)})
	}
	return r
}

// unexplained holds the values that need no reason.
var unexplained = map[bool]*Reason{true: {Holds: true}, false: {}}

// reasons is the algebra of [Reason].
type reasons struct{ state State }

func (reasons) Not(r *Reason) *Reason { return because(!r.Holds, []*Reason{r}) }

func (reasons) And(values []*Reason) *Reason { return decide(values, false) }

func (reasons) Or(values []*Reason) *Reason { return decide(values, true) }

func (a reasons) Down(part int) *Reason {
	if !a.state.Down(part) {
		return unexplained[false]
	}
	return &Reason{Holds: true, Down: []int{part}}
}

func (a reasons) Reaches(c, t int, of Mishap) *Reason {
	if a.state.Reaches(c, t, of) {
		return unexplained[true]
	}
	return &Reason{Unheard: []News{{c, t}}}
}

// decide works out an operation that any one value can settle. It gives the plainest
// reason: none, or else failures alone, and only then news that cannot come.
func decide(values []*Reason, settling bool) *Reason {
	settlers := slices.DeleteFunc(slices.Clone(values), func(r *Reason) bool { return r.Holds != settling })
	switch {
	case len(settlers) == 0:
		return because(!settling, values)
	case slices.Contains(settlers, unexplained[settling]):
		return unexplained[settling]
	}
	first := settlers[0]
	if failures := slices.DeleteFunc(settlers, func(r *Reason) bool { return len(r.Unheard) > 0 }); len(failures) > 0 {
		return because(settling, failures)
	}
	return first
}

// because returns a value that rests on all of some others.
func because(holds bool, grounds []*Reason) *Reason {
	r := Reason{Holds: holds}
	for _, ground := range grounds {
		r.Down = union(r.Down, ground.Down)
		r.Unheard = union(r.Unheard, ground.Unheard)
	}
	if len(r.Down)+len(r.Unheard) == 0 {
		return unexplained[holds]
	}
	return &r
}

func union[T comparable](list, more []T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

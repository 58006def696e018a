package system

import (
	"cmp"
	"slices"

	"mama/model"
)

// TimeKeys are the keys of the numbers that say how often parts are down, and how long news and switches take.
var TimeKeys = []string{"failure", "hang", "mttf", "mttr", "every", "takes", "delay", "switchover", "patience"}

// Retimed is [New] for a resolved model that differs from the system's own only in the values
// of [TimeKeys], at a small part of the cost. It gives nil if a part has gained or lost a way to go down.
func (s *System) Retimed(resolved *model.Model) *System {
	declared := declare(resolved, cmp.Or(resolved.Architecture(s.Architecture), &model.Architecture{}))
	byName := make(map[string]*declaration, len(declared))
	for i := range declared {
		byName[declared[i].name] = &declared[i]
	}
	if len(declared) != len(s.Families) {
		return nil
	}
	retimed := *s
	retimed.Source = resolved
	retimed.Parts = slices.Clone(s.Parts)
	for _, family := range s.Families {
		first := &s.Parts[family[0]]
		d := byName[first.Original]
		if d == nil || d.failure != nil && d.failure.Given() != first.Fallible {
			return nil
		}
		for _, part := range family {
			retimed.Parts[part].setChances(d)
		}
	}
	retimed.Choices = slices.Clone(s.Choices)
	for i := range retimed.Choices {
		if c := &retimed.Choices[i]; c.DeclaredService < len(resolved.Services) {
			c.Switchover = resolved.Services[c.DeclaredService].Switchover.Value
			c.Patience = resolved.Services[c.DeclaredService].Patience.Value
		}
	}
	return &retimed
}

// SharesDesign reports whether two systems are one, or were [System.Retimed] from one.
func (s *System) SharesDesign(other *System) bool {
	return s.Model == other.Model && s.Perfect == other.Perfect && s.Stopped == other.Stopped && len(s.Stops) == len(other.Stops)
}

// SharesDelays reports whether every failover takes the same course in two systems of one design.
func (s *System) SharesDelays(other *System) bool {
	for _, family := range s.Families {
		a := &s.Parts[family[0]]
		b := &other.Parts[family[0]]
		if a.Delay != b.Delay || a.HangDelay != b.HangDelay || a.Takes != b.Takes || a.Timed() != b.Timed() {
			return false
		}
	}
	for i := range s.Choices {
		if a, b := &s.Choices[i], &other.Choices[i]; a.Switchover != b.Switchover || a.Patience != b.Patience {
			return false
		}
	}
	return true
}

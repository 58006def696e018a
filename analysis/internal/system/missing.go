package system

import "slices"

// Call is one of an entry's, by its place among [Entry.Calls].
type Call struct{ Entry, Index int }

// Target gives what a call is to.
func (s *System) Target(c Call) Node { return s.Entries[c.Entry].Calls[c.Index] }

// Missing lists the calls that some groups reach in a configuration, and that are not made
// because their targets do not work. In a folded one, the first copy reached stands for all.
func (s *System) Missing(config Configuration, groups []int) (missing []Call) {
	if !s.mayMiss(config) {
		return nil
	}
	trace := s.Trace
	if config.Folded {
		trace = s.outline
	}
	trace(config, groups, func(Route) {}, func(entry int) {
		e := &s.Entries[entry]
		for i := len(e.Required); i < len(e.Calls); i++ {
			if c, isChoice := e.Calls[i].Choice(); isChoice && s.usesNothing(config, c) || config.IsOut(int(e.Calls[i])) {
				missing = append(missing, Call{entry, i})
			}
		}
	})
	return missing
}

func (s *System) usesNothing(config Configuration, choice int) bool {
	if config.Folded {
		choice = s.Folded(choice)
	}
	return config.hasRoute(choice) && len(config.positions(choice)) == 0
}

// mayMiss spares most configurations a walk. The copies of an entry are called only through pools.
func (s *System) mayMiss(config Configuration) bool {
	return slices.ContainsFunc(config.Routes, func(r Route) bool { return len(r.Positions) == 0 }) ||
		slices.ContainsFunc(config.Out, func(e int) bool { return s.Entries[e].Definition.Original == "" })
}

// Shortfall is what a served group goes without.
type Shortfall struct {
	// Degraded says that some call is missing, and FailsSome that an occasional one is.
	Degraded, FailsSome bool
	LacksOptional       bool
	// Weight is the reward of each request, less the worth of each optional service that is missing.
	Weight float64
}

// Shortfall says what a group's missing calls come to.
func (s *System) Shortfall(config Configuration, group int) Shortfall {
	missing := s.Missing(config, []int{group})
	short := Shortfall{Degraded: len(missing) > 0, Weight: s.Groups[group].Weight}
	var charged []int
	for _, call := range missing {
		short.FailsSome = short.FailsSome || call.Index < len(s.Entries[call.Entry].Awaited)
		if c, isChoice := s.Target(call).Choice(); isChoice && !slices.Contains(charged, s.Choices[c].Stem) {
			short.LacksOptional = short.LacksOptional || s.Choices[c].Optional
			charged = append(charged, s.Choices[c].Stem)
			short.Weight *= 1 - s.Choices[c].Worth
		}
	}
	return short
}

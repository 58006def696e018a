package advice

import (
	"cmp"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// losses lists the likeliest states in which perfect knowledge would serve some group better. It leaves
// out each that only adds failures to another, since the connectors that mend it would be an arbitrary lot.
func (s *screen) losses() (states [][]int) {
	const most = 64 // each leads to a few changes, and the screen has room for few more
	sys := s.base.System
	odds := func(down []int) float64 {
		product := 1.0
		for _, part := range down {
			product *= sys.Parts[part].Failure / (1 - sys.Parts[part].Failure)
		}
		return product
	}
	all := s.losingStates()
	slices.SortStableFunc(all, func(a, b []int) int { return cmp.Compare(odds(b), odds(a)) })
	for _, down := range all {
		within := func(other []int) bool {
			return len(other) > 0 && !slices.ContainsFunc(other, func(part int) bool { return !slices.Contains(down, part) })
		}
		if len(states) < most && !slices.ContainsFunc(states, within) {
			states = append(states, down)
		}
	}
	certain := slices.DeleteFunc(slices.Clone(sys.Fallible), func(part int) bool { return sys.Parts[part].Failure < 1 })
	for i := range states {
		states[i] = append(states[i], certain...)
	}
	return states
}

// losingStates gives, for each such state of the sample, the parts that are down in it but not always.
func (s *screen) losingStates() (states [][]int) {
	sys := s.base.System
	var perfect [][]rules.Lanes
	for _, batch := range s.sample.loaded(sys.Perfected()) {
		perfect = append(perfect, servedWhole(sys, batch))
	}
	parts, places := s.sample.places(sys)
	for w, batch := range s.sample.loaded(sys) {
		var lost rules.Lanes
		for i, truth := range servedWhole(sys, batch) {
			lost |= perfect[0][i] &^ truth
		}
		perfect = perfect[1:]
		for lane := range w.each(lost) {
			var down []int
			for i, part := range parts {
				if w.down[places[i]]>>lane&1 == 1 && sys.Parts[part].Failure < 1 {
					down = append(down, part)
				}
			}
			states = append(states, down)
		}
	}
	return states
}

// servedWhole says where each group is served, and then where it is so without being degraded.
func servedWhole(sys *system.System, batch *rules.Batch) (truths []rules.Lanes) {
	for g := range sys.Groups {
		truths = append(truths, batch.Served(g))
		if sys.Degrades {
			truths = append(truths, batch.Served(g)&^batch.Degraded(g))
		}
	}
	return truths
}

package cohort

import (
	"mama/analysis/internal/system"
	"mama/model"
)

// Alike divides some parts into classes, so that any one of a class, down alone, does just what any other would.
// With byCell, it counts on nothing but the symmetry of whole cells. That is needed if a partition of
// the state with nothing down is in doubt.
func (l *Layout) Alike(parts []int, byCell bool) [][]int {
	sys := l.sys
	// ranked marks the tasks that have a place among alternatives, which no other copy can take.
	ranked := make([]bool, len(sys.Parts))
	for i := range sys.Choices {
		if c := &sys.Choices[i]; !c.Pool && sys.Folded(i) == i {
			for _, member := range c.Members {
				if _, isChoice := member.Choice(); !isChoice {
					ranked[sys.Entries[member].Task] = true
				}
			}
		}
	}
	cells := make([]uint64, len(sys.Parts))
	for task := range sys.Parts {
		if p := &sys.Parts[task]; ranked[task] {
			cells[p.Host] += hash(uint64(task), 2)
		} else if p.Host != system.None {
			cells[p.Host] += hash(uint64(p.Family), 3)
		}
	}
	return groupBy(parts, func(part int) uint64 {
		component := sys.Parts[part].Owner
		var surroundings uint64
		switch p := &sys.Parts[component]; {
		case ranked[component] || p.Kind == model.KindConnector:
			surroundings = uint64(component)
		case p.Host == system.None:
			surroundings = cells[component]
		case byCell || l.closeKnit() || l.Relays(component):
			surroundings = cells[p.Host]
		default:
			surroundings = l.colourOf(component)
		}
		return hash(uint64(sys.Parts[part].Family), surroundings)
	})
}

package change

import (
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// Guard keeps news from finding a way round a quorum. A quorum is there so that two callers
// never choose two primaries. The analysis knows no split brain, and would count a way round as a gain.
type Guard struct {
	// gated lists, by quorum, the news that callers of alternatives get only through it.
	gated map[string][]NewsID
}

// NewGuard finds what the quorums of a system decide.
func NewGuard(sys *system.System) *Guard {
	g := &Guard{gated: map[string][]NewsID{}}
	if len(sys.Quorums) == 0 || !slices.ContainsFunc(sys.Source.Services, func(s model.Service) bool { return !s.IsPool() }) {
		return g
	}
	needs := slices.DeleteFunc(wiring.Needs(sys), func(n wiring.Need) bool { return !hasAlternatives(sys, n) })
	calm := rules.NewState(sys, nil)
	for _, q := range sys.Quorums {
		silent := rules.NewState(sys, q.Members)
		for _, need := range needs {
			for _, n := range need.News {
				if calm.Know(n.Of, n.At) && !silent.Know(n.Of, n.At) {
					g.gated[q.Name] = append(g.gated[q.Name], NewsID{Of: IDOf(sys, n.Of), At: IDOf(sys, n.At)})
				}
			}
		}
	}
	return g
}

// hasAlternatives reports whether a need's task picks one member, of the service or of one within it.
func hasAlternatives(sys *system.System, need wiring.Need) bool {
	var picks func(service string) bool
	picks = func(service string) bool {
		s := sys.Source.Service(service)
		return s != nil && (!s.IsPool() || slices.ContainsFunc(s.Pool, picks))
	}
	return picks(need.Service)
}

// Allows reports whether, in a changed system, that news still comes only through its quorums.
func (g *Guard) Allows(changed *system.System) bool {
	for _, q := range changed.Quorums {
		if len(g.gated[q.Name]) == 0 {
			continue
		}
		parts := IndexOf(changed)
		silent := rules.NewState(changed, q.Members)
		for _, n := range g.gated[q.Name] {
			if component, task, found := parts.Find(n); found && silent.Know(component, task) {
				return false
			}
		}
	}
	return true
}

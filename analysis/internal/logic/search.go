package logic

import (
	"math/rand/v2"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/system"
)

// Search finds the configurations of some groups, roughly most probable first,
// without listing them all. It keeps the diagram of the states that no found
// configuration accounts for, and takes the next from its likeliest path.
type Search struct {
	space *Space
	// Groups is in increasing order.
	Groups []int
	// Found never holds the failed state.
	Found []Found
	// Exhausted says that no configuration with any probability is left.
	Exhausted bool

	anyServed, rest bdd.Ref
	known           map[string]bool
}

// Found is a configuration and the states that give it.
type Found struct {
	system.Configuration
	Diagram     bdd.Ref
	Probability float64
}

// Search starts a search among some groups.
func (s *Space) Search(groups []int) (*Search, error) {
	if len(groups) == len(s.Served) {
		return s.search(groups, s.Failed().Not()), nil
	}
	return s.search(groups, s.diagramOf(groups, system.Configuration{}).Not()), s.table.Err()
}

func (s *Space) search(groups []int, anyServed bdd.Ref) *Search {
	return &Search{space: s, Groups: groups, anyServed: anyServed, rest: anyServed, known: map[string]bool{}}
}

// Advance searches until it has found so many configurations, or all.
func (s *Search) Advance(count int) error {
	for !s.Exhausted {
		levels, found := s.space.guide.Likeliest(s.rest)
		s.Exhausted = !found
		if s.Exhausted || len(s.Found) >= count {
			break
		}
		if err := s.add(s.space.configurationAt(s.Groups, levels)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) add(config system.Configuration) error {
	key := config.Key()
	if s.known[key] || len(config.Groups) == 0 {
		return nil
	}
	diagram := s.space.diagramOf(s.Groups, config)
	rest := s.space.table.And(s.rest, diagram.Not())
	if err := s.space.table.Err(); err != nil {
		return err
	}
	s.rest = rest
	s.known[key] = true
	s.Found = append(s.Found, Found{config, diagram, s.space.Of(diagram)})
	return nil
}

// Rest is the probability of the configurations that are not yet found.
func (s *Search) Rest() float64 { return s.space.Of(s.rest) }

// DrawRest picks a state whose configuration is not yet found, by its probability.
func (s *Search) DrawRest(random *rand.Rand) (config system.Configuration, down []int) {
	levels := s.space.Draw(s.rest, random)
	for _, level := range levels {
		down = append(down, s.space.compiled.Parts[level])
	}
	return s.space.configurationAt(s.Groups, levels), down
}

package queueing

import (
	"context"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/fold"
	"mama/analysis/internal/system"
)

// A large system has too many configurations to build a network for each. Each is an outline,
// which says what work is done, and a loss of like copies, which only moves that work.
// Losses with the same effect on one outline share a solution.

// outline is a configuration in which every copy works.
type outline struct {
	config system.Configuration
	// screen is made when a second configuration has the outline.
	screen *fold.Screen
	// standIns holds the first configuration to be found with each signature.
	standIns map[string]system.Configuration
}

// mostScreens bounds the memory for screens, each of which holds a whole network.
const mostScreens = 6

// loss is the copies that are out, by their IDs in a network, and the failovers from one copy to another.
type loss struct {
	out   []int
	moves []fold.Move
}

// standIn gives a configuration that has the same figures as a folded one, and is likely to have been solved.
func (s *Solver) standIn(ctx context.Context, config system.Configuration) system.Configuration {
	key := config.Key()
	if known, found := s.earlier.standIns[key]; found {
		return known
	}
	if _, found := s.standIns[key]; !found {
		s.standIns[key] = s.findStandIn(ctx, config)
	}
	return s.standIns[key]
}

func (s *Solver) findStandIn(ctx context.Context, config system.Configuration) system.Configuration {
	whole, lost := s.separate(config)
	key := whole.Key()
	o := s.outlines[key]
	if o == nil {
		s.outlines[key] = &outline{config: whole, standIns: map[string]system.Configuration{"": whole}}
		return config
	}
	if len(lost.out)+len(lost.moves) == 0 {
		return config
	}
	if err := s.addScreen(ctx, o); err != nil {
		return config // whose own solution will fail likewise
	}
	signature := o.screen.Signature(lost.out, lost.moves)
	if _, known := o.standIns[signature]; !known {
		o.standIns[signature] = config
	}
	return o.standIns[signature]
}

func (s *Solver) separate(config system.Configuration) (whole system.Configuration, lost loss) {
	whole = system.Configuration{Groups: config.Groups, Folded: true}
	for _, e := range config.Out {
		if entry := &s.sys.Entries[e]; entry.Definition.Original == "" {
			whole.Out = append(whole.Out, e)
		} else {
			lost.out = append(lost.out, entry.Declared)
		}
	}
	for _, route := range config.Routes {
		if move, found := s.moveOf(route); !found {
			whole.Routes = append(whole.Routes, route)
		} else if !slices.Contains(lost.moves, move) {
			lost.moves = append(lost.moves, move)
		}
	}
	return whole, lost
}

// moveOf finds whether a route is a failover from an entry to another copy of it.
func (s *Solver) moveOf(route system.Route) (move fold.Move, found bool) {
	choice := &s.sys.Choices[route.Choice]
	if choice.Pool || !choice.Flat || len(route.Positions) != 1 {
		return move, false
	}
	from := &s.sys.Entries[choice.Members[0]]
	to := &s.sys.Entries[choice.Members[route.Positions[0]]]
	return fold.Move{From: from.Declared, To: s.sys.Parts[s.sys.Parts[to.Task].Host].Name}, from.Stem == to.Stem
}

// addScreen drops the screen that has been unused for longest, if there are too many.
func (s *Solver) addScreen(ctx context.Context, o *outline) error {
	if o.screen == nil {
		n := s.Network(o.config)
		for g := range n.Groups {
			n.Groups[g].Percentiles = nil
		}
		solution, err := Analytically(ctx, n)
		if err != nil {
			return err
		}
		o.screen = fold.NewScreen(n, solution)
	}
	s.screened = append(slices.DeleteFunc(s.screened, func(other *outline) bool { return other == o }), o)
	if len(s.screened) > mostScreens {
		s.screened[0].screen = nil
		s.screened = s.screened[1:]
	}
	return nil
}

// networkWithHubs is the network of a folded configuration.
func (s *Solver) networkWithHubs(served []int, config system.Configuration) *lqn.Network {
	out := make([]int, len(config.Out))
	for i, e := range config.Out {
		out[i] = s.sys.Entries[e].Declared
	}
	departs := map[int]bool{}
	for _, route := range config.Routes {
		departs[route.Choice] = true
	}
	return s.hubs().BuildWithHubs(served, func(task, service int) []int {
		choice := s.choices[[2]int{task, service}]
		if s.hubs().HasHub(service) && !departs[s.sys.Folded(choice)] {
			return lqn.ViaHub
		}
		return s.sys.Positions(config, choice)
	}, out)
}

package advice

import (
	"context"
	"math"

	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// depth is how far the screen's surveys look.
type depth int

const (
	eachAlone depth = iota // each failure, hang and planned stop, with nothing else down
	together               // also roughly what they do together, which takes many times as long
)

// chooseDepth takes failures together only in a small system, and only where
// taking them alone misses much of some group's bad time.
func (s *screen) chooseDepth(ctx context.Context) (err error) {
	const missed = 0.05
	sys := s.base.System
	alone, err := survey.Take(ctx, sys, survey.Options{Alone: true})
	if err != nil {
		return err
	}
	for g, group := range s.base.Groups {
		seen := alone.Partial(g).Value + alone.Switching(g).Value
		if len(sys.Fallible) <= smallSystem && math.Abs(seen-s.base.Standings[g].WhileServed) > missed*group.Bad {
			s.depth = together
		}
	}
	s.failing, err = s.failingIn(ctx, sys)
	return err
}

// failingIn estimates the share of each group's requests that fail while the rules have it
// served: to stale members, occasional calls and failovers, and during planned stops.
func (s *screen) failingIn(ctx context.Context, sys *system.System) ([]float64, error) {
	found, err := survey.Take(ctx, sys, survey.Options{Seed: s.Seed, Alone: s.depth == eachAlone, Rough: true})
	if err != nil {
		return nil, err
	}
	alone := found
	if len(sys.Stops) > 0 && len(found.Classes) == 0 {
		if alone, err = survey.Take(ctx, sys, survey.Options{Alone: true}); err != nil {
			return nil, err
		}
	}
	failing := make([]float64, len(sys.Groups))
	for g := range failing {
		failing[g] = found.Partial(g).Value + found.Switching(g).Value + lostInStops(sys, alone, g)
	}
	return failing, nil
}

// lostInStops is the share of a group's requests that fail for as long as a planned stop lasts.
func lostInStops(sys *system.System, alone *survey.Survey, group int) (lost float64) {
	for _, class := range alone.Classes {
		if stop := &sys.Parts[class.Parts[0]]; stop.Kind == system.KindStop {
			more := class.Sight.Groups[group].Lost() - alone.Calm.Groups[group].Lost()
			lost += float64(len(class.Parts)) * stop.Failure * more
		}
	}
	return lost
}

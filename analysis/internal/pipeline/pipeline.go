// Package pipeline solves staged control pipelines: each stage's Markov chain
// alone, from the sources on, or all of them together by simulation. It expects
// pipelines whose structure has been validated.
package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"mama/model"
)

// Solution is the long-run behaviour of one copy of a stage.
type Solution struct {
	Detail
	Copies float64
	Input  Stream
	// Overall is Local, plus the omissions of everything that feeds this copy.
	Overall Flows
}

// Solver solves the stages of one model when they are asked for, once each.
type Solver struct {
	model   *model.Model
	cache   *Cache
	feeders map[feedKey][]*model.Stage
	solved  map[*model.Stage]*Solution // nil while it is being solved
	failed  map[*model.Stage]error
	pending []pendingStage
}

type feedKey struct{ pipeline, stage string }

type pendingStage struct {
	pipeline *model.Pipeline
	stage    *model.Stage
}

// NewSolver prepares to solve the pipelines of m.
func NewSolver(m *model.Model, cache *Cache) *Solver {
	s := &Solver{
		model: m, cache: cache, feeders: map[feedKey][]*model.Stage{},
		solved: map[*model.Stage]*Solution{}, failed: map[*model.Stage]error{},
	}
	for _, p := range m.Pipelines {
		for i := range p.Stages {
			key := feedKey{p.Name, p.Stages[i].Feeds}
			s.feeders[key] = append(s.feeders[key], &p.Stages[i])
		}
	}
	return s
}

// Order lists a pipeline's stages, each after those that feed it.
func (s *Solver) Order(p *model.Pipeline) []*model.Stage {
	var order []*model.Stage
	var visit func(fed string)
	visit = func(fed string) {
		for _, feeder := range s.feeders[feedKey{p.Name, fed}] {
			visit(feeder.Name)
			order = append(order, feeder)
		}
	}
	visit("")
	return order
}

// Solve solves one stage, after those that feed it and those whose results it
// names. Scope gives the values of such names, and of parameters.
func (s *Solver) Solve(ctx context.Context, p *model.Pipeline, def *model.Stage, scope model.Scope) (*Solution, error) {
	if err := s.failed[def]; err != nil {
		return nil, err
	}
	if solution, seen := s.solved[def]; solution != nil {
		return solution, nil
	} else if seen {
		return nil, s.cycle(pendingStage{p, def})
	}
	s.solved[def] = nil
	s.pending = append(s.pending, pendingStage{p, def})
	solution, err := s.solve(ctx, p, def, scope)
	s.solved[def] = solution
	s.pending = s.pending[:len(s.pending)-1]
	if err != nil {
		s.failed[def] = err
	}
	return solution, err
}

func (s *Solver) cycle(again pendingStage) error {
	var names []string
	for _, link := range slices.Concat(s.pending[slices.Index(s.pending, again):], []pendingStage{again}) {
		names = append(names, link.pipeline.Name+"."+link.stage.Name)
	}
	return fmt.Errorf("a cycle of results, in which each stage needs the next: %s; give one of them a plain number", strings.Join(names, " → "))
}

func (s *Solver) compile(p *model.Pipeline, def *model.Stage, scope model.Scope) (*stage, error) {
	return compile(def, place{s.model, []string{"pipelines", p.Name, "stages", def.Name}}, scope)
}

// solve sums the feeders' emissions, weighting their correct shares by rate, and
// then solves the stage under that input.
func (s *Solver) solve(ctx context.Context, p *model.Pipeline, def *model.Stage, scope model.Scope) (*Solution, error) {
	st, err := s.compile(p, def, scope)
	if err != nil {
		return nil, err
	}
	solution := &Solution{Copies: st.copies, Input: st.outside}
	for _, feeder := range s.feeders[feedKey{p.Name, def.Name}] {
		fed, err := s.Solve(ctx, p, feeder, scope)
		if err != nil {
			return nil, st.own(err)
		}
		solution.Input.add(fed.Copies, fed.Local.Emitted())
		solution.Overall.add(fed.Copies, fed.Overall.omitted())
	}
	st.input = solution.Input
	if math.IsInf(st.input.Rate()+solution.Overall.Total(), 0) {
		return nil, st.errorf("more than 1e308 messages reach stage %s in a unit of time; lower the rates or the copies before it", def.Name)
	}
	if solution.Detail, err = s.cache.solve(ctx, st); err != nil {
		return nil, err
	}
	solution.Overall.add(1, solution.Local)
	return solution, nil
}

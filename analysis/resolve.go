package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/pipeline"
	"mama/model"
)

// resolve checks a model and works out its numbers, with those that are results
// of its pipelines. After a cancel the problems mean nothing: check ctx first.
func resolve(ctx context.Context, m *model.Model, opts Options) (*model.Model, model.Problems) {
	stages := newStageSolver(ctx, m, opts)
	problems := stages.resolve(opts)
	return stages.resolved, problems
}

// stageSolver resolves a model, and solves those stages whose results its numbers name.
type stageSolver struct {
	*pipeline.Solver
	ctx             context.Context
	model, resolved *model.Model
}

func newStageSolver(ctx context.Context, m *model.Model, opts Options) *stageSolver {
	return &stageSolver{Solver: pipeline.NewSolver(m, &opts.cache().stages), ctx: ctx, model: m}
}

func (s *stageSolver) resolve(opts Options) (problems model.Problems) {
	s.resolved, problems = s.model.Resolve(opts.Set, s.derive)
	return problems
}

// scope gives parameters and results once the model has been resolved.
func (s *stageSolver) scope(name string) (float64, error) {
	if p := model.Find(s.resolved.Parameters, name); p != nil {
		return p.Value.Value, nil
	}
	value, _, err := s.derive(name, s.scope) // validation has refused every other name
	return value, err
}

// outcomeNames are in the order of [Outcomes.List].
var outcomeNames = []string{"correct_emission", "incorrect_emission", "correct_omission", "incorrect_omission", "no_wrong_action"}

func (s *stageSolver) derive(name string, scope model.Scope) (value float64, known bool, err error) {
	p, def, figure := s.model.FindResult(name)
	if def == nil {
		return 0, false, nil
	}
	solution, err := s.Solve(s.ctx, p, def, scope)
	if err != nil {
		return 0, true, err
	}
	r := stageResult(def, solution)
	x := &r.OutputRate
	switch group, outcome, _ := strings.Cut(figure, "."); group {
	case model.InputRate:
		x = &r.InputRate
	case model.InputCorrect:
		x = r.InputCorrect
	case "local":
		x = r.Local.List()[slices.Index(outcomeNames, outcome)]
	case "overall":
		x = r.Overall.List()[slices.Index(outcomeNames, outcome)]
	}
	if x == nil {
		return 0, true, fmt.Errorf("no message flows through stage %s, so %s has no value; give the stage some input", def.Name, figure)
	}
	return *x, true, nil
}

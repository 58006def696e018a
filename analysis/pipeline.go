package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/analysis/internal/pipeline"
	"mama/model"
)

// Pipeline solves the pipeline of that name, or the model's first for "". Each
// stage's Markov chain is solved alone, from the sources on, and hands the next
// stage a rate of messages and the share of them that is correct.
func Pipeline(ctx context.Context, m *model.Model, name string, opts Options) (*PipelineResult, error) {
	stages, p, err := openPipeline(ctx, m, name, opts)
	if err != nil {
		return nil, err
	}
	result := &PipelineResult{Name: p.Name, Method: string(Exact), Order: []string{}, Stages: map[string]StageResult{}}
	order := stages.Order(p)
	for i, def := range order {
		opts.report(Progress{Stage: "solving stages", Fraction: float64(i) / float64(len(order))})
		solution, err := stages.Solve(ctx, p, def, stages.scope)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
		result.Order = append(result.Order, def.Name)
		result.Stages[def.Name] = stageResult(def, solution)
	}
	return result, nil
}

// PipelineRun says how to simulate a pipeline. The zero value is ready to use.
type PipelineRun struct {
	// Events is how many messages and transitions to simulate: ten million for 0.
	Events int
	// SteadyInput lets input_rate and input_correct keep their long-run values,
	// as the exact method assumes. Otherwise they follow the feeders' states.
	SteadyInput bool
}

const defaultPipelineEvents = 10_000_000

// SimulatePipeline follows single messages through every copy of every stage.
// Where it differs from [Pipeline], the stages' inputs are too far from Poisson.
func SimulatePipeline(ctx context.Context, m *model.Model, name string, how PipelineRun, opts Options) (*PipelineResult, error) {
	stages, p, err := openPipeline(ctx, m, name, opts)
	if err != nil {
		return nil, err
	}
	run, err := stages.Simulate(ctx, p, stages.scope, pipeline.Settings{
		Events: cmp.Or(how.Events, defaultPipelineEvents), Seed: opts.Seed, SteadyInput: how.SteadyInput,
		Progress: func(done float64) { opts.report(Progress{Stage: "simulating messages", Fraction: done}) },
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	result := &PipelineResult{
		Name: p.Name, Method: string(Simulate), Order: []string{}, Stages: map[string]StageResult{},
		Simulation: &PipelineSimulation{Events: run.Events, Time: run.Time, SteadyInput: how.SteadyInput},
	}
	for i, def := range stages.Order(p) {
		estimate := &run.Estimates[i]
		stage := stageResult(def, &estimate.Solution)
		stage.Sampling = &StageSampling{
			Local: marginsOf(estimate.LocalMargin), Overall: marginsOf(estimate.OverallMargin),
			InputCV2: definedNumber(estimate.InputCV2), RareParts: append([]string{}, estimate.RareParts...),
		}
		result.Order = append(result.Order, def.Name)
		result.Stages[def.Name] = stage
	}
	return result, nil
}

func openPipeline(ctx context.Context, m *model.Model, name string, opts Options) (*stageSolver, *model.Pipeline, error) {
	stages := newStageSolver(ctx, m, opts)
	if err := stages.resolve(opts).Err(); err != nil {
		return nil, nil, cmp.Or(ctx.Err(), err)
	}
	if len(m.Pipelines) == 0 {
		return nil, nil, errors.New("the model has no pipelines; add one under pipelines")
	}
	p := m.Pipeline(cmp.Or(name, m.Pipelines[0].Name))
	if p == nil {
		var names []string
		for _, p := range m.Pipelines {
			names = append(names, p.Name)
		}
		return nil, nil, fmt.Errorf("the model has no pipeline %q; it has %s", name, strings.Join(names, ", "))
	}
	return stages, p, nil
}

// pipelineProblems finds the errors that show only when a stage is solved. It
// finds none in a model that has others.
func pipelineProblems(ctx context.Context, m *model.Model, opts Options) (all model.Problems) {
	if len(m.Pipelines) == 0 {
		return nil
	}
	stages := newStageSolver(ctx, m, opts)
	if slices.ContainsFunc(stages.resolve(opts), func(p model.Problem) bool { return !p.Warning }) {
		return nil
	}
	for i := range m.Pipelines {
		for _, def := range stages.Order(&m.Pipelines[i]) {
			_, err := stages.Solve(ctx, &m.Pipelines[i], def, stages.scope)
			var problems model.Problems
			// A stage fails with the error of any stage that it needs.
			if errors.As(err, &problems) && !slices.ContainsFunc(all, func(p model.Problem) bool { return p.Error() == problems.Error() }) {
				all = append(all, problems...)
			}
		}
	}
	return all
}

func stageResult(def *model.Stage, s *pipeline.Solution) StageResult {
	r := StageResult{
		Feeds: def.Feeds, Copies: int(s.Copies), States: s.States,
		InputRate: s.Input.Rate(), InputCorrect: definedNumber(s.Input.Good / s.Input.Rate()), OutputRate: s.Local.Emitted().Rate(),
		Local: sharesOf(s.Local), Overall: sharesOf(s.Overall), Rates: Flows{s.Local[0], s.Local[1], s.Local[2], s.Local[3]},
		Modes: []TimeShare{}, Parts: map[string][]TimeShare{},
	}
	for i, mode := range def.Modes {
		r.Modes = append(r.Modes, TimeShare{cmp.Or(mode.Name, "mode "+strconv.Itoa(i+1)), min(s.Modes[i], 1)})
	}
	for i, part := range def.Parts {
		for j, state := range part.States() {
			r.Parts[part.Name] = append(r.Parts[part.Name], TimeShare{state, min(s.Parts[i][j], 1)})
		}
	}
	if s.Iterative {
		r.Residual = definedNumber(s.Residual)
	}
	return r
}

func definedNumber(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

func sharesOf(f pipeline.Flows) Outcomes {
	share := func(rate float64) *float64 { return definedNumber(min(rate/f.Total(), 1)) }
	right := f[pipeline.CorrectEmission] + f[pipeline.CorrectOmission] + f[pipeline.IncorrectOmission]
	return Outcomes{share(f[0]), share(f[1]), share(f[2]), share(f[3]), share(right)}
}

func marginsOf(f pipeline.Flows) Outcomes {
	return Outcomes{definedNumber(f[0]), definedNumber(f[1]), definedNumber(f[2]), definedNumber(f[3]), definedNumber(f[pipeline.IncorrectEmission])}
}

// Package report makes reports in two steps: it runs every analysis, and
// then sets the results out as pages or as one slide.
package report

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/table"
)

// Results is all that a report says. What does not apply to the model is nil.
type Results struct {
	Request
	model    *model.Model
	warnings model.Problems
	compared *analysis.CompareResult
	// own and perfect are two of those compared.
	own, perfect analysis.Compared
	likeliest    *analysis.Performance
	minpaths     []*analysis.MinpathsResult
	failover     *analysis.Timeline
	forecast     attempt[analysis.ForecastResult]
	ranked       attempt[analysis.RankResult]
	cutSets      []attempt[analysis.CutSetsResult] // from the least available group
	swept        *analysis.SweepResult
	doubted      *analysis.SensitivityResult
	advised      attempt[analysis.AdviseResult]
	pipelines    []*analysis.PipelineResult
}

// attempt is a result that may be out of reach, and leave the rest of the report standing.
type attempt[T any] struct {
	result *T
	err    error
}

func attempted[T any](result *T, err error) attempt[T] { return attempt[T]{result, err} }

// step is one analysis. Its options report its progress as a share of the whole.
type step struct {
	wanted bool
	doing  string
	run    func(context.Context, analysis.Options) error
}

// gather runs the analyses that apply to a model.
func gather(ctx context.Context, m *model.Model, request Request) (*Results, error) {
	r := &Results{Request: request, model: m}
	r.Cache, r.CutSetOrder = cmp.Or(r.Cache, new(analysis.Cache)), cmp.Or(r.CutSetOrder, 2)
	if len(m.Architectures) > 0 {
		r.Architecture = cmp.Or(r.Architecture, m.Architectures[0].Name)
	}
	r.Architecture = cmp.Or(r.Architecture, model.Perfect)
	if !r.hasUsers() && len(m.Pipelines) == 0 {
		return nil, errors.New("the model has no user group and no pipeline, so there is nothing to report; give a task users, or an entry arrivals")
	}
	steps := slices.DeleteFunc(r.steps(), func(s step) bool { return !s.wanted })
	const analysesShare = 0.92 // of the progress: drawing takes the rest
	progress := func(doing string, stepsDone float64) {
		if r.Progress != nil {
			r.Progress(analysis.Progress{Stage: doing, Fraction: analysesShare * stepsDone / float64(len(steps))})
		}
	}
	for i, s := range steps {
		progress(s.doing, float64(i))
		opts := r.Options
		opts.Progress = func(p analysis.Progress) { progress(s.doing, float64(i)+p.Fraction) }
		if err := s.run(ctx, opts); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	progress("drawing", float64(len(steps)))
	return r, nil
}

func (r *Results) steps() []step {
	full := !r.Summary
	return []step{
		{true, "checking the model", r.check},
		{r.hasUsers(), "analyzing", r.analyze},
		{len(r.model.Pipelines) > 0, "solving pipelines", r.solvePipelines},
		{full && (r.managed() || len(r.Minpaths) > 0), "finding minpaths", r.findMinpaths},
		{r.hasUsers() && r.Solver != analysis.NoSolver, "solving the likeliest configuration", r.solveLikeliest},
		{full && r.fallible(), "following a failover", r.followFailover},
		{full && r.fallible(), "forecasting", r.forecastWindows},
		{full && r.fallible(), "ranking parts", r.rank},
		{full && r.fallible(), "finding cut sets", r.findCutSets},
		{full && len(r.Sweep) > 0, "sweeping", r.sweep},
		{full && r.Sensitivity, "halving and doubling guesses", r.doubt},
		{r.Advice != nil || r.Summary && r.managed(), "seeking advice", r.advise},
	}
}

// hasUsers is false for a model of pipelines alone.
func (r *Results) hasUsers() bool {
	return slices.ContainsFunc(r.model.Tasks, func(t model.Task) bool {
		return t.Users.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Arrivals.Given() })
	})
}

func (r *Results) managed() bool { return r.hasUsers() && r.Architecture != model.Perfect }

// fallible is false for a plain queueing network.
func (r *Results) fallible() bool {
	m := r.model
	return r.hasUsers() && (len(m.Architectures) > 0 ||
		slices.ContainsFunc(m.Tasks, func(t model.Task) bool { return t.Failure.Given() }) ||
		slices.ContainsFunc(m.Processors, func(p model.Processor) bool { return p.Failure.Given() }) ||
		slices.ContainsFunc(m.Zones, func(z model.Zone) bool { return z.Failure.Given() }))
}

func (r *Results) replicated() bool {
	return slices.ContainsFunc(r.model.Tasks, func(t model.Task) bool {
		return r.model.Replicas("", model.Ref{Kind: model.KindTask, Name: t.Name}).Given()
	})
}

func (r *Results) losesTime() bool { return r.fallible() && len(r.own.Downtime) > 0 }

func (r *Results) groupsWorstFirst() []string { return findings.WorstFirst(r.own.Result) }

func (r *Results) groupsByBadTime() []string { return findings.ByLoss(r.own.Result) }

func (r *Results) budgetOf(group string) table.Table {
	return table.Budget(r.own.Result, group, findings.Causes(r.model, r.Set, r.own.Result, group))
}

func (r *Results) check(ctx context.Context, opts analysis.Options) (err error) {
	r.warnings, err = analysis.Check(ctx, r.model, opts)
	return cmp.Or(err, r.warnings.Err())
}

// analyze takes every architecture at once, since the headline needs perfect knowledge too.
func (r *Results) analyze(ctx context.Context, opts analysis.Options) (err error) {
	opts.Architecture = ""
	r.compared, err = analysis.Compare(ctx, r.model, opts)
	if err != nil {
		return err
	}
	all := r.compared.Architectures
	r.perfect, r.own = all[0], all[slices.IndexFunc(all, func(a analysis.Compared) bool { return a.Architecture == r.Architecture })]
	return nil
}

func (r *Results) solvePipelines(ctx context.Context, opts analysis.Options) error {
	for _, p := range r.model.Pipelines {
		result, err := analysis.Pipeline(ctx, r.model, p.Name, opts)
		if err != nil {
			return err
		}
		r.pipelines = append(r.pipelines, result)
	}
	return nil
}

func (r *Results) solveLikeliest(ctx context.Context, opts analysis.Options) (err error) {
	if len(r.own.Configurations) > 0 {
		r.likeliest, err = analysis.Perform(ctx, r.model, r.own.Configurations[0], opts)
	}
	return err
}

func (r *Results) promising() []string { return findings.PromisedAvailability(r.own.Result) }

func (r *Results) forecastWindows(ctx context.Context, opts analysis.Options) error {
	if r.own.Timed && len(r.promising()) > 0 {
		r.forecast = attempted(analysis.Forecast(ctx, r.model, opts))
	}
	return nil
}

func (r *Results) rank(ctx context.Context, opts analysis.Options) error {
	r.ranked = attempted(analysis.Rank(ctx, r.model, opts))
	return nil
}

func (r *Results) findCutSets(ctx context.Context, opts analysis.Options) error {
	for _, group := range first(r.groupsWorstFirst(), mostGroups) {
		r.cutSets = append(r.cutSets, attempted(analysis.CutSets(ctx, r.model, group, r.CutSetOrder, opts)))
	}
	return nil
}

func (r *Results) sweep(ctx context.Context, opts analysis.Options) (err error) {
	opts.Architecture = ""
	r.swept, err = analysis.Sweep(ctx, r.model, r.Sweep, opts)
	return err
}

func (r *Results) doubt(ctx context.Context, opts analysis.Options) (err error) {
	r.doubted, err = analysis.Sensitivity(ctx, r.model, nil, opts)
	return err
}

func (r *Results) advise(ctx context.Context, opts analysis.Options) error {
	opts.Top = 0
	r.advised = attempted(analysis.Advise(ctx, r.model, *cmp.Or(r.Advice, new(analysis.Brief)), opts))
	return either(r.Advice != nil, r.advised.err, nil) // a summary stands without advice that nobody asked for
}

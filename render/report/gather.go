// Package report makes reports in two steps: it runs the analyses that a report shows, and
// then sets the results out as pages or as one slide.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/model/parallel"
)

// Results is all that a report says. What it does not show is never worked out.
type Results struct {
	Request
	subject
	found
	// done holds the steps that have run.
	done map[string]bool
}

// found is what the steps give.
type found struct {
	warnings  model.Problems
	own       *analysis.Result
	causes    []findings.Cause // for the group that loses most
	perfect   *analysis.Result
	compared  *analysis.CompareResult
	likeliest *analysis.Performance
	minpaths  []*analysis.MinpathsResult
	failover  *analysis.Timeline
	spread    attempt[analysis.SpreadResult]
	forecast  attempt[analysis.ForecastResult]
	ranked    attempt[analysis.RankResult]
	cutSets   []attempt[analysis.CutSetsResult] // from the least available group
	swept     *analysis.SweepResult
	doubted   *analysis.SensitivityResult
	advised   attempt[analysis.AdviseResult]
	unasked   attempt[analysis.AdviseResult] // for a slide
	asked     attempt[analysis.QuestionsResult]
	pipelines []*analysis.PipelineResult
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

// Gather runs the analyses that a report shows. Unless earlier is nil, it takes from there all that it
// can: the model and the request must then be the same, but for the choice of sections and the looks.
func Gather(ctx context.Context, m *model.Model, request Request, earlier *Results) (*Results, error) {
	r := &Results{Request: request, subject: subjectOf(m, request.Architecture), done: map[string]bool{}}
	r.Architecture = architectureName(m, r.Architecture)
	r.CutSetOrder = cmp.Or(r.CutSetOrder, usualCutSetOrder)
	if earlier != nil {
		r.Cache = earlier.Cache
		r.found = earlier.found
		r.done = maps.Clone(earlier.done)
	}
	r.Cache = cmp.Or(r.Cache, new(analysis.Cache))
	if !r.hasUsers() && !r.hasPipelines() {
		return nil, errors.New("the model has no user group and no pipeline, so there is nothing to report; give a task users, or an entry arrivals")
	}
	for _, s := range r.Without {
		if !slices.Contains(AllSections(), s) {
			return nil, fmt.Errorf("a report has no section %q; its sections are %v", s, AllSections())
		}
	}
	// Shares of the progress. Drawing takes the rest.
	const checked, analyzed, gathered = 0.05, 0.3, 0.92
	if err := r.run(ctx, 0, checked, step{true, "checking the model", r.check}); err != nil {
		return nil, err
	}
	if err := r.run(ctx, checked, analyzed, step{r.hasUsers(), "analyzing", r.analyze}); err != nil {
		return nil, err
	}
	if err := r.run(ctx, analyzed, gathered, r.laterSteps()...); err != nil {
		return nil, err
	}
	if r.Progress != nil {
		r.Progress(analysis.Progress{Stage: "drawing", Fraction: gathered})
	}
	return r, ctx.Err()
}

const usualCutSetOrder = 2

// laterSteps need the first analysis, and not each other. The longest come first.
func (r *Results) laterSteps() []step {
	slide := r.Summary && r.fallible()
	forecastable := r.own != nil && r.own.Timed && len(findings.PromisedAvailability(r.own)) > 0
	return []step{
		{r.Advice != nil && (r.Summary || r.holds(Advice)), "seeking advice", r.advise},
		{r.Advice == nil && slide, "seeking the best change", r.adviseUnasked},
		{r.holds(Sweep), "sweeping", r.sweep},
		{r.holds(Sensitivity), "halving and doubling guesses", r.doubt},
		{forecastable && (slide || r.holds(Objectives)), "forecasting", r.forecastWindows},
		{r.holds(Architectures), "comparing architectures", r.compare},
		{!r.holds(Architectures) && r.showsPerfect(), "analyzing under perfect knowledge", r.analyzePerfect},
		{slide && r.own.Draft == nil && r.own.Parts > 0, "halving and doubling failures", r.findSpread},
		{r.holds(Questions), "ranking questions", r.rankQuestions},
		{r.holds(Importance), "ranking parts", r.rank},
		{r.holds(CutSets), "finding cut sets", r.findCutSets},
		{r.holds(Minpaths), "finding minpaths", r.findMinpaths},
		{r.holds(Failover), "following a failover", r.followFailover},
		{r.holds(Performance) || r.Summary && r.hasUsers() && !r.fallible(), "solving the likeliest configuration", r.solveLikeliest},
		{r.holds(Pipelines) || !r.hasUsers(), "solving pipelines", r.solvePipelines},
	}
}

// showsPerfect reports whether figures are set beside the ones under perfect knowledge.
// A slide does that only with the reward.
func (r *Results) showsPerfect() bool { return r.managed() && (!r.Summary || !r.own.Rare()) }

// run does some steps side by side, which take the progress from one share to another.
func (r *Results) run(ctx context.Context, from, to float64, steps ...step) error {
	steps = slices.DeleteFunc(steps, func(s step) bool { return !s.wanted || r.done[s.doing] })
	var reporting sync.Mutex
	fractions := make([]float64, len(steps))
	progress := func(i int, fraction float64) {
		reporting.Lock()
		defer reporting.Unlock()
		fractions[i] = max(fractions[i], fraction)
		sum := 0.0
		for _, f := range fractions {
			sum += f
		}
		if r.Progress != nil {
			r.Progress(analysis.Progress{Stage: steps[i].doing, Fraction: from + (to-from)*sum/float64(len(steps))})
		}
	}
	err := parallel.Each(ctx, len(steps), func(_, i int) error {
		progress(i, 0)
		opts := r.Options
		opts.Progress = func(p analysis.Progress) { progress(i, p.Fraction) }
		defer progress(i, 1)
		return steps[i].run(ctx, opts)
	})
	for _, s := range steps {
		r.done[s.doing] = true
	}
	return cmp.Or(ctx.Err(), err)
}

// mainGroup is the one that loses most.
func (r *Results) mainGroup() string { return findings.ByLoss(r.own)[0] }

func (r *Results) check(ctx context.Context, opts analysis.Options) (err error) {
	r.warnings, err = analysis.Check(ctx, r.model, opts)
	return cmp.Or(err, r.warnings.Err())
}

func (r *Results) analyze(ctx context.Context, opts analysis.Options) (err error) {
	r.own, err = analysis.Analyze(ctx, r.model, opts)
	if err == nil {
		r.causes = findings.Causes(r.model, r.Set, r.own, r.mainGroup())
	}
	return err
}

// comparedAgainst lets a sampled rival's downtime be off by a tenth of a second a year, which is 0.4% of this.
// Perfect knowledge often has next to none, and sampling that closely would take longer than all the rest.
const comparedAgainst = 25.0 / analysis.Year

func (r *Results) analyzePerfect(ctx context.Context, opts analysis.Options) (err error) {
	opts.Against = comparedAgainst
	opts.Architecture = model.Perfect
	r.perfect, err = analysis.Analyze(ctx, r.model, opts)
	return err
}

func (r *Results) compare(ctx context.Context, opts analysis.Options) (err error) {
	opts.Architecture = ""
	opts.Against = comparedAgainst
	r.compared, err = analysis.CompareWith(ctx, r.model, r.own, opts)
	if err == nil {
		r.perfect = r.compared.Architectures[0].Result
	}
	return err
}

func (r *Results) findSpread(ctx context.Context, opts analysis.Options) error {
	if r.own.Rare() { // the slide then gives the spread of the downtime alone
		opts.Solver = analysis.NoSolver
	}
	r.spread = attempted(analysis.Spread(ctx, r.model, opts))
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
	if r.Solver != analysis.NoSolver && len(r.own.Configurations) > 0 {
		r.likeliest, err = analysis.Perform(ctx, r.model, r.own.Configurations[0], opts)
	}
	return err
}

func (r *Results) forecastWindows(ctx context.Context, opts analysis.Options) error {
	r.forecast = attempted(analysis.Forecast(ctx, r.model, opts))
	return nil
}

func (r *Results) rank(ctx context.Context, opts analysis.Options) error {
	r.ranked = attempted(analysis.Rank(ctx, r.model, opts))
	return nil
}

func (r *Results) rankQuestions(ctx context.Context, opts analysis.Options) error {
	r.asked = attempted(analysis.Questions(ctx, r.model, opts))
	return nil
}

func (r *Results) findCutSets(ctx context.Context, opts analysis.Options) error {
	for _, group := range first(findings.WorstFirst(r.own), mostGroups) {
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
	r.advised = attempted(analysis.Advise(ctx, r.model, *r.Advice, opts))
	return r.advised.err
}

// adviseUnasked finds what a slide has room for. The slide stands without it.
func (r *Results) adviseUnasked(ctx context.Context, opts analysis.Options) error {
	opts.Top = adviceOnSlide
	opts.Against = r.own.Users[r.mainGroup()].Unavailability // it gives what a change saves, and not what is left
	r.unasked = attempted(analysis.Advise(ctx, r.model, analysis.Brief{Known: r.own}, opts))
	return nil
}

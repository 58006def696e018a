package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/advice"
	"mama/analysis/internal/change"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
	"mama/model/parallel"
)

const usualSuggestions = 5

// UsualStepsUntilMet is the longest chain that [Brief.UntilMet] looks at, unless the brief says otherwise.
const UsualStepsUntilMet = 8

// Advise names the largest causes of bad time, and searches for the changes that save most of it
// or, where [Compare] would judge by reward, that earn most: a second copy or a standby, more
// copies, retries, other zones, another processor for a manager, new connectors, shorter delays
// and more cores; and then a removal that saves cost. It keeps off whatever is fixed. No change
// gains by leaving a group unserved or degraded, and every figure of one is what [Analyze]
// gives once it is made or, on a large system, within its margin. opts.Top is the number of suggestions, usually 5, and
// opts.Progress is told of them as they are found.
func Advise(ctx context.Context, m *model.Model, brief Brief, opts Options) (*AdviseResult, error) {
	a, err := newAdviser(ctx, m, brief, opts)
	if err != nil {
		return nil, err
	}
	found := new(advice.Findings)
	if brief.UntilMet {
		found.End, err = a.Cheapest(ctx, &a.start, a.steps)
	} else {
		found, err = a.Greedy(ctx, &a.start, a.steps, a.top(), a.announce)
	}
	if err != nil {
		return nil, err
	}
	return a.result(found), nil
}

// adviser joins the search to the analyses.
type adviser struct {
	advice.Search
	brief Brief
	opts  Options
	steps int
	start advice.Design
	// perfect is nil where [adviser.analyzeStart] leaves it out.
	perfect *Result
	// results holds one for each design that has been analyzed.
	results map[*system.System]*Result
	// latest is the last progress that was reported.
	latest Progress
}

func newAdviser(ctx context.Context, m *model.Model, brief Brief, opts Options) (*adviser, error) {
	opts.Cache = opts.cache()
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	if err := brief.suits(sys, opts); err != nil {
		return nil, err
	}
	a := &adviser{
		brief:   brief,
		opts:    opts,
		steps:   max(brief.Steps, 1),
		start:   advice.Design{Model: m, System: sys},
		results: map[*system.System]*Result{},
	}
	if brief.UntilMet && brief.Steps < 1 {
		a.steps = UsualStepsUntilMet
	}
	if err := a.analyzeStart(ctx); err != nil {
		return nil, err
	}
	a.Search = a.newSearch(ctx)
	return a, nil
}

// analyzeStart analyzes the design as it is, and under perfect knowledge. Where failures are
// rare no advice rests on the second, so it is left out if the first is known.
func (a *adviser) analyzeStart(ctx context.Context) error {
	const stage = "analyzing the design as it is"
	sys := a.start.System
	known := a.brief.Known
	both, ctx := parallel.NewGroup(ctx)
	if known != nil {
		a.results[sys] = known
		a.start.Figures = figuresOf(known)
	} else {
		a.opts.report(Progress{Stage: stage})
		both.Go(func() (err error) {
			a.start.Figures, err = a.analyze(ctx, sys, func(share float64) { a.opts.report(Progress{Stage: stage, Fraction: share}) })
			return err
		})
	}
	if !sys.Perfect && (known == nil || !known.Rare()) {
		both.Go(func() (err error) {
			a.perfect, err = a.analyzePerfect(ctx)
			return err
		})
	}
	err := both.Wait()
	if sys.Perfect {
		a.perfect = a.results[sys]
	}
	return err
}

func (a *adviser) analyzePerfect(ctx context.Context) (*Result, error) {
	sys, err := system.New(a.start.System.Source, model.Perfect)
	if err != nil {
		return nil, err
	}
	engine := a.opts.engine()
	engine.Brief = true
	engine.Progress = nil
	if sys.Large {
		engine.Against = 1 // only the reward is wanted, and no loss for its own sake
	}
	found, err := performability.Analyze(ctx, sys, engine)
	if err != nil {
		return nil, err
	}
	return resultOf(sys, found), nil
}

func (a *adviser) newSearch(ctx context.Context) advice.Search {
	sys := a.start.System
	measure := sweep.ByBadTime
	if !a.brief.UntilMet && a.perfect != nil {
		measure = sweep.Measure(measureOf([]*Result{a.perfect, a.results[sys]}))
	}
	return advice.Search{
		Resolve: func(m *model.Model) (*model.Model, model.Problems) { return resolve(ctx, m, a.opts) },
		Analyze: func(sys *system.System, progress func(float64)) (advice.Figures, error) {
			return a.analyze(ctx, sys, progress)
		},
		Progress: a.report,
		Networks: &a.opts.Cache.engine.Networks,
		Measure:  measure,
		Seed:     a.opts.Seed,
		Limits: change.Limits{
			ApplicationWatchers: a.brief.ApplicationWatchers,
			UserProcessors:      a.brief.UserProcessors,
			ManagementOnly:      a.brief.ManagementOnly,
			// A model that is judged by reward, as the paper's is, is a study of its management.
			Standbys: measure == sweep.ByBadTime,
			Pinned:   a.opts.Set,
			First:    sys.Source,
		},
	}
}

// suits says why there can be no such advice on a system, if there cannot.
func (b Brief) suits(sys *system.System, opts Options) error {
	promised := slices.ContainsFunc(sys.Groups, func(g system.Group) bool { return g.Objective.Given() })
	switch {
	case len(sys.Groups) == 0:
		return errors.New("the model has no user group; give a task some users, or an entry some arrivals")
	case sys.Perfect && (len(sys.Source.Architectures) > 0 || b.ManagementOnly || len(sys.Fallible)+len(sys.Stops) == 0 && !sys.HasCopies() && !promised):
		return errors.New("perfect knowledge cannot be bettered; add an architecture to the model, or name one")
	case opts.Solver == NoSolver:
		return errors.New("advice weighs reward and slowness, so it needs a solver")
	case b.UntilMet && !promised:
		return errors.New("there is no objective to meet; give a user group one, such as objective: {availability: 99.9%}")
	}
	return nil
}

func (a *adviser) top() int {
	if a.opts.Top < 0 {
		return math.MaxInt
	}
	return cmp.Or(a.opts.Top, usualSuggestions)
}

func (a *adviser) analyze(ctx context.Context, sys *system.System, progress func(float64)) (advice.Figures, error) {
	engine := a.opts.engine()
	engine.Top = 0
	if start := a.results[a.start.System]; start != nil && advice.IsLarge(sys) {
		// What a good change leaves is rare, and would take many times as long to sample as closely.
		engine.Against = scoreOf(start).BadShare
	}
	engine.Progress = acrossStages(progress)
	found, err := performability.Analyze(ctx, sys, engine)
	if err != nil {
		return advice.Figures{}, err
	}
	found.Listed = nil
	found.Folded = nil
	a.results[sys] = resultOf(sys, found)
	return figuresOf(a.results[sys]), nil
}

// acrossStages makes one share of an analysis's stages. Their number is not known
// beforehand, so each stands for half of what is left.
func acrossStages(progress func(float64)) func(string, float64, *performability.Reward) {
	var current string
	var done float64
	left := 2.0
	return func(stage string, fraction float64, _ *performability.Reward) {
		if stage != current {
			current = stage
			left /= 2
		}
		done = max(done, 1-left+fraction*left/2)
		progress(done)
	}
}

// groupsByName lists a result's groups as a system orders them.
func groupsByName(r *Result) []string { return slices.Sorted(slices.Values(r.Groups)) }

func figuresOf(r *Result) advice.Figures {
	f := advice.Figures{Outcome: outcomeOf(r.Reward, r.Failed, r.Users), Cost: r.Cost, Budget: budgetOf(r)}
	if r.Reward.Basis == Sampled {
		f.RewardError = (r.Reward.High - r.Reward.Low) / 2
	}
	for _, name := range groupsByName(r) {
		f.Standings = append(f.Standings, standingOf(r, r.Users[name]))
	}
	return f
}

func standingOf(r *Result, g GroupResult) advice.Standing {
	// slowError is for slowness that is worked out from only the likelier configurations.
	const slowError = 0.02
	s := advice.Standing{Degraded: g.Degraded, WhileServed: g.Partial + g.Switching, Error: g.Margin, Promised: g.Objective != nil}
	if i := g.UnavailabilityInterval; i != nil {
		s.Error += i.High - i.Low
	}
	if r.Reward.Basis != Complete {
		s.Error += slowError * g.Slow
	}
	switch v := g.Objective; {
	case v == nil:
	case v.Availability > 0:
		s.Excess = g.Unavailability + g.Slow - (1 - v.Availability)
	case v.Met:
		s.Excess = -0.5 // far from missing, whatever the screen adds
	default: // a limit on the response alone is about the usual state, which is most of the time
		s.Excess = max(g.BadShare()/2, math.SmallestNonzeroFloat64)
	}
	return s
}

func (a *adviser) report(step int, share float64) {
	a.latest = Progress{Stage: "trying changes", Fraction: (float64(step) + share) / float64(a.steps)}
	if a.steps > 1 {
		a.latest.Stage += fmt.Sprintf(", step %d of %d", step+1, a.steps)
	}
	a.opts.report(a.latest)
}

// announce reports the suggestions so far.
func (a *adviser) announce(alone []*advice.Trial) {
	if a.opts.Progress != nil {
		p := a.latest
		p.Advice = a.result(&advice.Findings{Alone: alone, End: alone[0]})
		a.opts.report(p)
	}
}

func (a *adviser) result(found *advice.Findings) *AdviseResult {
	first := a.results[a.start.System]
	r := &AdviseResult{
		Architecture: first.Architecture,
		Measure:      Measure(a.Measure),
		UntilMet:     a.brief.UntilMet,
		Before:       first.Reward.Expected,
		Start:        adviceFiguresOf(first),
		Groups:       first.Groups,
		Causes:       []LargeCause{},
		Steps:        []Suggestion{},
		Suggestions:  []Suggestion{},
		Obstacles:    []Downtime{},
	}
	if a.perfect != nil {
		r.Perfect = a.perfect.Reward.Expected
	}
	for _, t := range found.Alone {
		r.Suggestions = append(r.Suggestions, newSuggestion(t.Change, first, a.results[t.System]))
	}
	for _, c := range found.Causes {
		r.Causes = append(r.Causes, newLargeCause(c, first, r.Suggestions))
	}
	last := first
	for _, t := range found.End.Chain() {
		r.Steps = append(r.Steps, newSuggestion(t.Change, last, a.results[t.System]))
		last = a.results[t.System]
	}
	r.After = last.Reward.Expected
	r.End = adviceFiguresOf(last)
	if a.brief.UntilMet {
		r.Obstacles = append(r.Obstacles, slices.DeleteFunc(slices.Clone(last.Downtime), func(d Downtime) bool {
			objective := last.Users[d.User].Objective
			return objective == nil || objective.Met
		})...)
	}
	r.Notes = adviceNotes(r, first, a.perfect)
	if r.UntilMet && !r.End.Meets && len(r.Steps) == a.steps {
		r.Notes = append(r.Notes, "The chain has as many steps as were allowed. A longer one might meet the objectives.")
	}
	return r
}

func adviceNotes(r *AdviseResult, first, perfect *Result) []string {
	notes := []string{}
	if perfect != nil && first.earnsVisiblyMoreThan(perfect) {
		notes = append(notes, beyondPerfect)
	}
	if first.Cost == 0 && slices.ContainsFunc(slices.Concat(r.Steps, r.Suggestions), func(s Suggestion) bool { return s.change.Kind.Buys() }) {
		notes = append(notes, "The model has no costs, so new copies and cores seem free. Give its processors a cost to have them priced.")
	}
	width := first.Reward.High - first.Reward.Low
	unsure := func(s Suggestion) bool { return s.Gain > 0 && s.Gain < width }
	switch {
	case r.Measure == ByReward && first.Reward.Basis == Sampled || first.FailedInterval != nil:
		notes = append(notes, "The figures were sampled, so only changes that gain more than the sampling error are given.")
	case r.Measure == ByReward && slices.ContainsFunc(slices.Concat(r.Steps, r.Suggestions), unsure):
		notes = append(notes, fmt.Sprintf("Some gains are smaller than the width of the reward's bounds, %.2g. A smaller tolerance would confirm them.", width))
	}
	return notes
}

// Package performability is the engine of an analysis (Das and Woodside, DSN 2002,
// section 5). It finds the probability p(c) of each configuration c of a system,
// and the throughput x(g, c) of each group g in it, and sums the expected reward
//
//	R = sum over c of p(c) * sum over g of weight(g) * x(g, c).
//
// The files named exact work on decision diagrams, and the ones named states walk through states
// and sample them. Either then takes off the requests that fail while a group is served, which a
// survey finds. In a system with many copies, the survey gives every figure.
package performability

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// analysis is the work on one system.
type analysis struct {
	sys      *system.System
	opts     Options
	limits   limits
	networks *queueing.Solver
	result   *Result
	// lines finds each line of the downtime budget.
	lines  map[Line]int
	losses losses
	scene  *rules.Scene
	// surveyed says that every figure comes from the survey, and rewardIn then gives a state's reward.
	surveyed bool
	rewardIn func(*survey.Sight) float64
}

func newAnalysis(sys *system.System, opts Options) *analysis {
	opts = opts.withDefaults()
	result := &Result{
		Method: cmp.Or(opts.Method, Exact), Solver: opts.Solver,
		Groups: make([]Group, len(sys.Groups)), Notes: []string{}, Timed: len(sys.Untimed()) == 0,
	}
	return &analysis{sys: sys, opts: opts, limits: *opts.limits, result: result, lines: map[Line]int{}}
}

// Analyze finds every figure of a system.
func Analyze(ctx context.Context, sys *system.System, opts Options) (*Result, error) {
	f, err := duringStops(ctx, sys, opts, func(sys *system.System, opts Options) (found, error) {
		a := newAnalysis(sys, opts)
		err := a.byMethod(ctx, methods{
			exact:    a.exact,
			byStates: func(ctx context.Context) error { _, err := a.byStates(ctx); return err },
			bySurvey: a.bySurvey,
		})
		return found{Result: a.result}, err
	})
	return f.Result, err
}

// Rank finds the importance of every part that has a failure. Probabilities are
// linear in each part's own, so the measures are derivatives, and one pass over
// the decision diagrams gives each for all parts. The other methods try each
// part both ways in each of their states.
func Rank(ctx context.Context, sys *system.System, opts Options) (*Result, Importances, error) {
	opts.Top = 0
	f, err := duringStops(ctx, sys, opts, func(sys *system.System, opts Options) (found, error) {
		a := newAnalysis(sys, opts)
		f := found{Result: a.result}
		keep := func(rank func(context.Context) (Importances, error)) func(context.Context) error {
			return func(ctx context.Context) (err error) {
				f.Importances, err = rank(ctx)
				return err
			}
		}
		if err := a.byMethod(ctx, methods{exact: keep(a.rankExactly), byStates: keep(a.rankByStates), bySurvey: keep(a.rankBySurvey)}); err != nil {
			return f, err
		}
		reward, time := a.lossGains()
		floats.Add(f.RewardGain, reward)
		floats.Add(f.TimeSaved, time)
		return f, nil
	})
	return f.Result, f.Importances, err
}

// methods is the same work, done in each way.
type methods struct {
	exact, byStates, bySurvey func(context.Context) error
}

// isSurveyed reports whether a system goes straight to a whole survey.
func isSurveyed(sys *system.System, method Method) bool {
	return (method == "" || method == Sample) && (sys.Large || hasManyStops(sys))
}

// byMethod works on diagrams, state by state or from a survey, as the options and the budget decide.
func (a *analysis) byMethod(ctx context.Context, work methods) error {
	a.surveyed = isSurveyed(a.sys, a.opts.Method)
	a.prepareNetworks()
	if err := a.takeSurvey(ctx, a.surveyed); err != nil {
		return err
	}
	var err error
	switch {
	case a.surveyed:
		a.result.Method = Sample
		a.note("There are too many copies for exact figures. Each failure is followed exactly by itself, " +
			"and what failures add to one another is sampled, with 95%% intervals.")
		err = work.bySurvey(ctx)
	case a.result.Method == Exact:
		err = a.exactlyIfAffordable(ctx, work)
	default:
		err = work.byStates(ctx)
	}
	if err != nil {
		return err
	}
	if err := a.judgeUsual(ctx); err != nil {
		return err
	}
	if err := a.deductLosses(ctx); err != nil {
		return err
	}
	a.settleBudget()
	a.result.Notes = append(a.result.Notes, a.networks.Notes()...)
	return nil
}

// prepareNetworks takes over what is known of them, since no rate or time of a failure alters a network.
func (a *analysis) prepareNetworks() {
	if like := a.opts.Like; like != nil && like.networks != nil && like.networks.Suits(a.sys) {
		a.networks = like.networks.Retimed(a.sys)
		return
	}
	a.networks = queueing.NewSolver(a.sys, &a.opts.Cache.Networks)
	if a.opts.Solver == Analytic {
		a.result.networks = a.networks
	}
}

func (a *analysis) exactlyIfAffordable(ctx context.Context, work methods) error {
	err := work.exact(ctx)
	switch {
	case !errors.Is(err, bdd.ErrBudget):
		return err
	case a.opts.Method == Exact:
		return fmt.Errorf("%w; leave the method out, or choose sample", err)
	}
	a.result.Method = Sample
	a.result.Downtime = nil
	clear(a.lines)
	a.note("The decision diagrams outgrew their budget, so the probabilities are sampled, with 95%% intervals.")
	return work.byStates(ctx)
}

func (a *analysis) note(format string, args ...any) {
	a.result.Notes = append(a.result.Notes, fmt.Sprintf(format, args...))
}

func (a *analysis) report(stage string, fraction float64) {
	if a.opts.Progress != nil {
		a.opts.Progress(stage, fraction, nil)
	}
}

func (a *analysis) solves() bool { return a.opts.Solver != NoSolver }

// refine simulates the networks that matter, if the options ask for it.
func (a *analysis) refine(ctx context.Context) error {
	if a.opts.Solver != Simulate {
		return nil
	}
	return a.networks.Simulate(ctx, a.opts.Seed, func(fraction float64) { a.report("simulating configurations", fraction) })
}

// top is how many configurations to list.
func (a *analysis) top() int {
	if a.opts.Top < 0 {
		return a.limits.listed
	}
	return min(cmp.Or(a.opts.Top, defaultTop), a.limits.listed)
}

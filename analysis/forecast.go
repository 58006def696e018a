package analysis

import (
	"context"
	"fmt"
	"math"

	"mama/analysis/internal/forecast"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/model"
)

// Forecast lives through a long simulated history of failures and repairs, and says
// how much bad time each group has in a window, and how often that is within its
// objective. Every part that fails must be timed. Response times are the analytic
// solver's, and under [NoSolver] nothing is slow.
func Forecast(ctx context.Context, m *model.Model, opts Options) (*ForecastResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	if untimed := untimedNames(sys); len(untimed) > 0 {
		return nil, fmt.Errorf("a forecast needs to know how often each part fails, and %s not timed; "+
			"give each a failure such as {mttf: 90d, mttr: 2h}", prose.Are(untimed))
	}
	options := forecast.Options{Seed: opts.Seed, Progress: func(fraction float64) {
		opts.report(Progress{Stage: "living through failures", Fraction: fraction})
	}}
	if opts.Solver != NoSolver {
		options.Networks = &opts.cache().engine.Networks
	}
	if sys.Large {
		if options.Surveyed, err = surveyedFor(ctx, sys, opts); err != nil {
			return nil, err
		}
	}
	groups, err := forecast.Run(ctx, sys, options)
	if err != nil {
		return nil, err
	}
	r := &ForecastResult{Architecture: sys.Architecture, Users: map[string]GroupForecast{}, Notes: []string{}}
	for _, g := range sys.GroupsAsDeclared() {
		name := sys.Groups[g].Name
		r.Groups = append(r.Groups, name)
		r.Users[name] = groupForecastOf(&groups[g])
		if !groups[g].Precise() {
			r.Notes = append(r.Notes, fmt.Sprintf("The history reached its budget at %d windows of %s, before the share that is met "+
				"was known within 0.005. Go by its interval.", groups[g].Windows, name))
		}
	}
	return r, nil
}

// surveyedFor analyzes a large system, whose forecast is made of the episodes that the analysis finds.
func surveyedFor(ctx context.Context, sys *system.System, opts Options) (*forecast.Surveyed, error) {
	engine := opts.engine()
	engine.Method = performability.Sample
	engine.Brief = true
	found, err := performability.Analyze(ctx, sys, engine)
	if err != nil {
		return nil, err
	}
	s := &forecast.Surveyed{Survey: found.Survey, BadShare: found.BadShare}
	for g := range found.Groups {
		s.Means = append(s.Means, found.Groups[g].BadShare())
	}
	return s, nil
}

func groupForecastOf(g *forecast.Group) GroupForecast {
	const z95, quantiles = 1.96, 1000
	f := GroupForecast{
		Window: g.Window, Windows: g.Windows,
		BadTime: BadTime{Mean: g.Mean, HalfWidth: z95 * g.MeanError, P50: g.Quantile(0.5), P90: g.Quantile(0.9), P99: g.Quantile(0.99)},
	}
	if !math.IsInf(g.Allowed, 1) {
		f.Allowed = new(g.Allowed)
		f.Met = new(g.Met)
		f.MetHalfWidth = z95 * g.MetError
	}
	for i := range quantiles + 1 {
		f.Quantiles = append(f.Quantiles, g.Quantile(float64(i)/quantiles))
	}
	return f
}

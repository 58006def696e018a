package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/system"
	"mama/model"
)

// Analyze finds the probability of each configuration of a model, what each
// earns, and so the expected reward (Das and Woodside, DSN 2002, section 5).
func Analyze(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	return newStudy(sys, opts, true).run(ctx)
}

// expectedReward is the reward of [Analyze], without the cost of its other figures.
func expectedReward(ctx context.Context, sys *system.System, opts Options) (Reward, error) {
	result, err := newStudy(sys, opts, false).run(ctx)
	if err != nil {
		return Reward{}, err
	}
	return result.Reward, nil
}

// prepare resolves a model and indexes it under the chosen architecture.
func prepare(ctx context.Context, m *model.Model, opts Options) (*system.System, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	resolved, problems := resolve(ctx, m, opts)
	if err := cmp.Or(ctx.Err(), problems.Err()); err != nil {
		return nil, err
	}
	return system.New(resolved, opts.Architecture)
}

// limits are the budgets of an analysis. They count work and not time, so that
// results repeat.
type limits struct {
	// compile applies to each variable order, and search to finding configurations.
	compile, search bdd.Budget
	// alwaysSolved is how many configurations are solved whatever the bounds say.
	alwaysSolved int
	// solved is how many configurations of one island are solved, at the default
	// tolerance, before the rest are sampled.
	solved int
	// listed caps a listing of all configurations.
	listed int
	// walked and enumerated cap the states that Sample and Enumerate walk through.
	walked, enumerated int
	// samples caps the states drawn, and drawn the distinct networks solved for them.
	samples, drawn int
}

var usualLimits = limits{
	compile:      bdd.Budget{Steps: 8 << 20, Nodes: 4_000_000},
	search:       bdd.Budget{Steps: 32 << 20, Nodes: 4_000_000},
	alwaysSolved: 1000,
	solved:       2048,
	listed:       100_000,
	walked:       1 << 16,
	enumerated:   1 << 30,
	samples:      1 << 23,
	drawn:        4096,
}

// study is one analysis of one system.
type study struct {
	sys    *system.System
	opts   Options
	limits limits
	// detailed asks for coverage and for the listing of configurations.
	detailed bool
	networks *networks
	result   *Result
	groups   []GroupResult
}

func newStudy(sys *system.System, opts Options, detailed bool) *study {
	opts.Cache = opts.cache()
	opts.Solver = cmp.Or(opts.Solver, Analytic)
	opts.Tolerance = cmp.Or(opts.Tolerance, defaultTolerance)
	s := &study{sys: sys, opts: opts, limits: usualLimits, detailed: detailed, groups: make([]GroupResult, len(sys.Groups))}
	s.networks = newNetworks(sys, opts)
	s.result = &Result{
		Architecture: sys.Architecture, Method: cmp.Or(opts.Method, Exact), Solver: opts.Solver, Parts: len(sys.Fallible),
		Users: map[string]GroupResult{}, Configurations: []Configuration{}, Notes: []string{},
	}
	return s
}

func (s *study) run(ctx context.Context) (*Result, error) {
	err := s.byMethod(
		func() error { return s.exact(ctx) },
		func() error { _, err := s.survey(ctx); return err })
	if err != nil {
		return nil, err
	}
	for _, g := range s.sys.GroupsAsDeclared() {
		name := s.sys.Groups[g].Name
		s.result.Groups, s.result.Users[name] = append(s.result.Groups, name), s.groups[g]
	}
	return s.result, nil
}

// byMethod works on diagrams or by a survey of states, as the options and the budget decide.
func (s *study) byMethod(exact, survey func() error) (err error) {
	if s.result.Method == Exact {
		err = exact()
	}
	if errors.Is(err, bdd.ErrBudget) {
		if s.opts.Method == Exact {
			return fmt.Errorf("%w; leave the method out, or choose sample", err)
		}
		s.result.Method = Sample
		s.note("The decision diagrams outgrew their budget, so the probabilities are sampled, with 95%% intervals.")
	}
	if s.result.Method != Exact {
		err = survey()
	}
	if err == nil {
		s.result.Notes = append(s.result.Notes, s.networks.notes()...)
	}
	return err
}

func (s *study) note(format string, args ...any) {
	s.result.Notes = append(s.result.Notes, fmt.Sprintf(format, args...))
}

func (s *study) solves() bool { return s.opts.Solver != NoSolver }

// top is how many configurations to list.
func (s *study) top() int {
	if s.opts.Top < 0 {
		return s.limits.listed
	}
	return min(cmp.Or(s.opts.Top, defaultTop), s.limits.listed)
}

func (s *study) setCoverage(group int, covered, coverable float64) {
	if coverable > 0 {
		s.groups[group].Coverage = new(covered / coverable)
	}
}

// list puts configurations, which have these probabilities, in the result.
func (s *study) list(ctx context.Context, configs []system.Configuration, probabilities []float64) error {
	earned := make([]earnings, len(configs))
	if s.solves() {
		var err error
		if earned, err = s.networks.solve(ctx, configs); err != nil {
			return err
		}
	}
	for i, config := range configs {
		c := describe(s.sys, config)
		c.Probability, c.Reward, c.Solver = probabilities[i], earned[i].reward(s.sys), s.opts.Solver
		c.Throughput = make(map[string]float64, len(earned[i]))
		for _, e := range earned[i] {
			c.Throughput[s.sys.Groups[e.group].Name] = e.throughput()
			if e.network.solver == Analytic {
				c.Solver = Analytic
			}
		}
		s.result.Configurations = append(s.result.Configurations, c)
	}
	return nil
}

// describe names a configuration's groups and routes, in the file's order.
func describe(sys *system.System, config system.Configuration) Configuration {
	groups, routes := slices.Clone(config.Groups), slices.Clone(config.Routes)
	slices.SortFunc(groups, func(a, b int) int { return cmp.Compare(sys.Groups[a].Declared, sys.Groups[b].Declared) })
	slices.SortFunc(routes, func(a, b system.Route) int {
		x, y := &sys.Choices[a.Choice], &sys.Choices[b.Choice]
		return cmp.Or(cmp.Compare(x.DeclaredTask, y.DeclaredTask), cmp.Compare(x.DeclaredService, y.DeclaredService))
	})
	c := Configuration{Users: make([]string, len(groups)), Routes: make([]Route, len(routes))}
	for i, g := range groups {
		c.Users[i] = sys.Groups[g].Name
	}
	for i, r := range routes {
		choice := &sys.Choices[r.Choice]
		c.Routes[i] = Route{sys.Parts[choice.Task].Name, choice.Service, sys.Entries[choice.Alternatives[r.Position]].Name}
	}
	return c
}

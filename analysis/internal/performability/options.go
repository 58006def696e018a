package performability

import (
	"cmp"

	"mama/analysis/internal/bdd"
)

// Method is a way to find probabilities. The empty one is Exact, falling back to Sample.
type Method string

// The methods.
const (
	Exact     Method = "exact"
	Enumerate Method = "enumerate"
	Sample    Method = "sample"
)

// Solver is a way to find throughputs. The empty one is Analytic.
type Solver string

// The solvers.
const (
	Analytic Solver = "analytic"
	Simulate Solver = "simulate"
	NoSolver Solver = "none"
)

const (
	defaultTop       = 20
	defaultTolerance = 0.001
)

// Options are the options of package analysis, and some of the engine's own.
type Options struct {
	Method    Method
	Solver    Solver
	Top       int
	Tolerance float64
	Seed      uint64
	// Progress, unless nil, is told the stage, the share of it that is done, and the
	// reward's bounds if there are any.
	Progress func(stage string, fraction float64, reward *Reward)
	Cache    *Cache
	// Brief leaves out coverage, outages, the downtime budget and the listing of configurations.
	Brief bool
	// Unlisted says that no configuration or line of the budget will be looked at.
	Unlisted bool
	// Against is as in [survey.Options].
	Against float64
	// Like, unless nil, is the result for a system that may differ only in its rates and times. Its states are then weighed anew.
	Like *Result
	// limits replaces the usual ones in tests.
	limits *limits
}

func (o Options) withDefaults() Options {
	o.Cache = cmp.Or(o.Cache, new(Cache))
	o.Solver = cmp.Or(o.Solver, Analytic)
	o.Tolerance = cmp.Or(o.Tolerance, defaultTolerance)
	o.limits = cmp.Or(o.limits, &usualLimits)
	return o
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

// CompileBudget is the work allowed for decision diagrams under each variable order.
var CompileBudget = bdd.Budget{Steps: 8 << 20, Nodes: 4_000_000}

var usualLimits = limits{
	compile:      CompileBudget,
	search:       bdd.Budget{Steps: 32 << 20, Nodes: 4_000_000},
	alwaysSolved: 1000,
	solved:       2048,
	listed:       100_000,
	walked:       1 << 16,
	enumerated:   1 << 30,
	samples:      1 << 23,
	drawn:        4096,
}

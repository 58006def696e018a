package analysis

import (
	"cmp"
	"fmt"

	"mama/analysis/internal/memo"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/pipeline"
	"mama/analysis/internal/system"
)

// Method is a way to find the probabilities of a model's configurations.
type Method string

// The methods. The empty Method is Exact, falling back to Sample when the
// decision diagrams outgrow their budget.
const (
	Exact     = Method(performability.Exact)     // binary decision diagrams
	Enumerate = Method(performability.Enumerate) // a walk over all 2^N states, as a cross-check
	Sample    = Method(performability.Sample)    // stratified Monte Carlo, with 95% intervals
)

// Solver is a way to find the throughputs of a configuration.
type Solver string

// The solvers. The empty Solver is Analytic.
const (
	Analytic = Solver(performability.Analytic)
	Simulate = Solver(performability.Simulate)
	NoSolver = Solver(performability.NoSolver) // probabilities alone
)

// All is the [Options.Top] that lists everything.
const All = -1

// Options adjust an analysis. The zero value is ready to use.
type Options struct {
	// Architecture defaults to the model's first, or else to "perfect".
	Architecture string
	// Set overrides the model's parameters.
	Set    map[string]float64
	Method Method
	Solver Solver
	// Top is how many items to list: 0 for the usual number, or [All].
	Top int
	// Tolerance is the width of the reward's bounds, over the reward, at which
	// solving may stop. 0 means 0.001.
	Tolerance float64
	// Against is an unavailability that results are only to be subtracted from. Where one is sampled,
	// and is smaller, its interval need be no narrower than this one's would be.
	Against float64
	// Together makes [WhatIf] fail all its parts at once, so that callers remember nothing.
	Together bool
	// Seed picks the random numbers of sampling and simulation.
	Seed uint64
	// Progress, unless nil, is called now and then, never twice at once.
	Progress func(Progress)
	// Cache, unless nil, keeps diagrams and solved networks for later calls.
	Cache *Cache
}

// Progress says how far an analysis has come.
type Progress struct {
	// Stage names the work in hand, such as "solving configurations".
	Stage string
	// Fraction is the share of the stage that is done, from 0 to 1.
	Fraction float64
	// Reward holds the bounds so far, or is nil while there are none.
	Reward *Reward
	// Advice holds the suggestions so far, each time that [Advise] has found one more. It is otherwise nil.
	Advice *AdviseResult
}

func (o Options) report(p Progress) {
	if o.Progress != nil {
		o.Progress(p)
	}
}

// Cache keeps decision diagrams and solved networks between analyses, so that
// one that changes only a probability rebuilds nothing. It changes no result,
// holds a bounded amount of memory, and is safe for concurrent use. The zero
// value is ready to use.
type Cache struct {
	stages  pipeline.Cache
	engine  performability.Cache
	systems memo.Table[systemKey, *system.System]
}

// cache returns the options' cache, or else one for a single use.
func (o Options) cache() *Cache { return cmp.Or(o.Cache, new(Cache)) }

// engine gives the same options to the engine.
func (o Options) engine() performability.Options {
	return performability.Options{
		Method: performability.Method(o.Method), Solver: performability.Solver(o.Solver),
		Top: o.Top, Tolerance: o.Tolerance, Against: o.Against, Seed: o.Seed, Cache: &o.cache().engine,
		Progress: func(stage string, fraction float64, bounds *performability.Reward) {
			p := Progress{Stage: stage, Fraction: fraction}
			if bounds != nil {
				p.Reward = new(rewardOf(*bounds))
			}
			o.report(p)
		},
	}
}

// validate refuses options that name nothing.
func (o Options) validate() error {
	switch o.Method {
	case "", Exact, Enumerate, Sample:
	default:
		return fmt.Errorf("unknown method %q: use exact, enumerate or sample", o.Method)
	}
	switch o.Solver {
	case "", Analytic, Simulate, NoSolver:
	default:
		return fmt.Errorf("unknown solver %q: use analytic, simulate or none", o.Solver)
	}
	if !(o.Tolerance >= 0 && o.Tolerance < 1) {
		return fmt.Errorf("the tolerance is %v, but must be at least 0 and below 1", o.Tolerance)
	}
	return nil
}

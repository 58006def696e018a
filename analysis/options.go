package analysis

import "fmt"

// Method is a way to find the probabilities of a model's configurations.
type Method string

// The methods. The empty Method is Exact, falling back to Sample when the
// decision diagrams outgrow their budget.
const (
	Exact     Method = "exact"     // binary decision diagrams
	Enumerate Method = "enumerate" // a walk over all 2^N states, as a cross-check
	Sample    Method = "sample"    // stratified Monte Carlo, with 95% intervals
)

// Solver is a way to find the throughputs of a configuration.
type Solver string

// The solvers. The empty Solver is Analytic.
const (
	Analytic Solver = "analytic"
	Simulate Solver = "simulate"
	NoSolver Solver = "none" // probabilities alone
)

// All is the [Options.Top] that lists everything.
const All = -1

const (
	defaultTop       = 20
	defaultTolerance = 0.001
)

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
}

func (o Options) report(p Progress) {
	if o.Progress != nil {
		o.Progress(p)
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

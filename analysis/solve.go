package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/simulate"
	"mama/analysis/internal/system"
	"mama/model"
)

// Solve solves the [QueueingNetwork] that is left when the given parts are down. A
// simulation runs until each group's throughput is known to within the share
// [Options.Tolerance], for which 0 means 0.005 here.
func Solve(ctx context.Context, m *model.Model, down []string, opts Options) (*SolveResult, error) {
	sys, config, err := servedWithout(ctx, m, down, opts)
	if err != nil {
		return nil, err
	}
	served := slices.DeleteFunc(sys.GroupsAsDeclared(), func(g int) bool { return !config.Serves(g) })
	n := queueing.NewSolver(sys, nil).Network(system.Configuration{Groups: served, Routes: config.Routes, Out: config.Out, Folded: config.Folded})
	n = n.WithPercentiles(reportedPercentiles...)
	var s *lqn.Solution
	switch opts.Solver {
	case NoSolver:
		err = errors.New("solving a network needs a solver: use analytic or simulate")
	case Simulate:
		s, err = simulate.Solve(ctx, n, simulate.Options{Seed: opts.Seed, Precision: opts.Tolerance, Progress: func(fraction float64) {
			opts.report(Progress{Stage: "simulating", Fraction: fraction})
		}})
	default:
		s, err = analytic.Solve(ctx, n, analytic.Options{Effort: analytic.Thorough})
	}
	if err != nil {
		return nil, err
	}
	result := solveResultOf(n, s)
	result.Solver = cmp.Or(opts.Solver, Analytic)
	for _, g := range sys.GroupsAsDeclared() {
		if !config.Serves(g) {
			result.Notes = append(result.Notes, sys.Groups[g].Name+" is not served in this state, and is left out.")
		}
	}
	return result, nil
}

func solveResultOf(n *lqn.Network, s *lqn.Solution) *SolveResult {
	r := &SolveResult{
		Method: string(s.Method), Converged: s.Converged, Bottleneck: s.Bottleneck(n).Name, Notes: solveNotes(n, s),
		Users: map[string]GroupLoad{}, Tasks: map[string]Load{}, Entries: map[string]EntryLoad{}, Processors: map[string]ProcessorLoad{},
	}
	for i, g := range s.Groups {
		r.Users[n.Groups[i].Name] = groupLoadOf(&g, s.Method)
	}
	for i, t := range s.Tasks {
		load := Load{Throughput: t.Throughput, HalfWidth: t.HalfWidth, Utilization: finiteLoad(t.Utilization), Overloaded: math.IsInf(t.Utilization, 1)}
		if !n.Tasks[i].Reference {
			load.Saturation = saturation(t.Utilization, n.Tasks[i].Threads)
		}
		r.Tasks[n.Tasks[i].Name] = load
	}
	for i, e := range s.Entries {
		load := EntryLoad{
			Task: n.Tasks[n.Entries[i].Task].Name, Throughput: e.Throughput, HalfWidth: e.HalfWidth,
			Utilization: finiteLoad(e.Utilization), Overloaded: math.IsInf(e.Response, 1),
		}
		if e.Throughput > 0 || s.Method != lqn.Simulation {
			load.Service = finiteTime(e.Service)
			load.Response = finiteTime(e.Response)
		}
		if load.Response != nil {
			load.ResponseHalfWidth = e.ResponseHalfWidth
		}
		r.Entries[n.Entries[i].Name] = load
	}
	for i, p := range s.Processors {
		r.Processors[n.Processors[i].Name] = ProcessorLoad{p.Utilization, p.HalfWidth, saturation(p.Utilization, n.Processors[i].Cores)}
	}
	// The dispatchers of pools have no name, and are no part of the model.
	delete(r.Tasks, "")
	delete(r.Entries, "")
	delete(r.Processors, "")
	return r
}

func groupLoadOf(g *lqn.GroupResult, method lqn.Method) GroupLoad {
	load := GroupLoad{Throughput: g.Throughput, HalfWidth: g.HalfWidth, Overloaded: g.Overloaded}
	if g.Unseen || math.IsInf(g.Response, 1) {
		return load
	}
	load.Response = new(g.Response)
	load.Percentiles = percentilesOf(func(p float64) float64 { return g.Percentile(p).Time })
	if method == lqn.Simulation {
		load.ResponseHalfWidth = g.ResponseError * g.Response
		load.PercentileHalfWidths = percentilesOf(func(p float64) float64 { return g.Percentile(p).High - g.Percentile(p).Time })
	}
	return load
}

// reportedPercentiles are the ones that [Percentiles] holds.
var reportedPercentiles = []float64{50, 95, 99}

func percentilesOf(at func(p float64) float64) *Percentiles {
	return &Percentiles{P50: at(50), P95: at(95), P99: at(99)}
}

func solveNotes(n *lqn.Network, s *lqn.Solution) []string {
	notes := []string{}
	switch {
	case s.Converged:
	case s.Method == lqn.Simulation:
		notes = append(notes, "The simulation reached its limit before its precision; each figure's interval says how far it came.")
	default:
		notes = append(notes, "The solver did not converge, so these figures may be far off; simulate to check them.")
	}
	for i, g := range s.Groups {
		if g.Overloaded {
			notes = append(notes, fmt.Sprintf("%s is overloaded: %s.", n.Groups[i].Name, queueing.WhyOverloaded(&g)))
		} else if g.Unseen {
			notes = append(notes, fmt.Sprintf("The simulation saw no request of %s answered, so its response time is not known.", n.Groups[i].Name))
		}
	}
	return notes
}

func finiteTime(seconds float64) *float64 {
	if math.IsInf(seconds, 1) {
		return nil
	}
	return &seconds
}

// finiteLoad caps the threads that an overloaded infinite task holds, since JSON has no infinity.
func finiteLoad(threads float64) float64 { return min(threads, lqn.Unlimited) }

func saturation(busy float64, servers int) *float64 {
	if servers == lqn.Unlimited {
		return nil
	}
	return new(busy / float64(servers))
}

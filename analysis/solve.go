package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/simulate"
	"mama/model"
)

// SolveResult is the steady state of one queueing network. It holds what the
// served groups reach. Rates are per second, and times are in seconds.
type SolveResult struct {
	Solver Solver `json:"solver"`
	// Method is "markov chain", which is exact, "mean value analysis" or "simulation".
	Method string `json:"method"`
	// Converged is false when the solver stopped short of its precision.
	Converged  bool                     `json:"converged"`
	Users      map[string]GroupLoad     `json:"users"`
	Tasks      map[string]TaskLoad      `json:"tasks"`
	Entries    map[string]EntryLoad     `json:"entries"`
	Processors map[string]ProcessorLoad `json:"processors"`
	// Bottleneck names the task or processor that limits the network, if any does.
	Bottleneck string   `json:"bottleneck,omitempty"`
	Notes      []string `json:"notes"`
}

// GroupLoad is what a user group or an open stream gets done.
type GroupLoad struct {
	Throughput float64 `json:"throughput"`
	// HalfWidth is that of the 95% interval of a simulated Throughput.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Response leaves out the users' think time. It is nil when it grows without end.
	Response   *float64 `json:"response"`
	Overloaded bool     `json:"overloaded"`
}

// TaskLoad is the load on a task.
type TaskLoad struct {
	Throughput float64 `json:"throughput"`
	// HalfWidth is that of the 95% interval of a simulated Throughput.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Utilization is the mean number of threads that work, or wait for a processor or a reply.
	Utilization float64 `json:"utilization"`
	// Saturation is the busy share of the threads. It is nil for users and for infinite threads.
	Saturation *float64 `json:"saturation"`
}

// EntryLoad is the load on an entry, and how long it takes.
type EntryLoad struct {
	Task       string  `json:"task"`
	Throughput float64 `json:"throughput"`
	// HalfWidth is that of the 95% interval of a simulated Throughput.
	HalfWidth   float64 `json:"half_width,omitempty"`
	Utilization float64 `json:"utilization"`
	// Service is how long a request holds a thread, and Response runs from its
	// arrival to its reply. Each is nil when it grows without end.
	Service  *float64 `json:"service"`
	Response *float64 `json:"response"`
}

// ProcessorLoad is the load on a processor.
type ProcessorLoad struct {
	// Utilization is the mean number of busy cores.
	Utilization float64 `json:"utilization"`
	// HalfWidth is that of the 95% interval of a simulated Utilization.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Saturation is the busy share of the cores. It is nil for an infinite processor.
	Saturation *float64 `json:"saturation"`
}

// Solve solves the [QueueingNetwork] that is left when the given parts are down. A
// simulation runs until each group's throughput is known to within the share
// [Options.Tolerance], for which 0 means 0.005 here.
func Solve(ctx context.Context, m *model.Model, down []string, opts Options) (*SolveResult, error) {
	plain, unserved, err := networkOf(ctx, m, down, opts)
	if err != nil {
		return nil, err
	}
	n := lqn.NewBuilder(plain).BuildAll()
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
	for _, group := range unserved {
		result.Notes = append(result.Notes, group+" is not served in this state, and is left out.")
	}
	return result, nil
}

func solveResultOf(n *lqn.Network, s *lqn.Solution) *SolveResult {
	r := &SolveResult{
		Method: string(s.Method), Converged: s.Converged, Bottleneck: s.Bottleneck(n).Name, Notes: solveNotes(n, s),
		Users: map[string]GroupLoad{}, Tasks: map[string]TaskLoad{}, Entries: map[string]EntryLoad{}, Processors: map[string]ProcessorLoad{},
	}
	for i, g := range s.Groups {
		r.Users[n.Groups[i].Name] = GroupLoad{g.Throughput, g.HalfWidth, finiteTime(g.Response), g.Overloaded}
	}
	for i, t := range s.Tasks {
		load := TaskLoad{Throughput: t.Throughput, HalfWidth: t.HalfWidth, Utilization: finiteLoad(t.Utilization)}
		if !n.Tasks[i].Reference {
			load.Saturation = saturation(t.Utilization, n.Tasks[i].Threads)
		}
		r.Tasks[n.Tasks[i].Name] = load
	}
	for i, e := range s.Entries {
		task := n.Tasks[n.Entries[i].Task].Name
		r.Entries[n.Entries[i].Name] = EntryLoad{task, e.Throughput, e.HalfWidth, finiteLoad(e.Utilization), finiteTime(e.Service), finiteTime(e.Response)}
	}
	for i, p := range s.Processors {
		r.Processors[n.Processors[i].Name] = ProcessorLoad{p.Utilization, p.HalfWidth, saturation(p.Utilization, n.Processors[i].Cores)}
	}
	return r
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
			notes = append(notes, fmt.Sprintf("%s is overloaded: its requests come faster than they are served, so a queue grows without end.", n.Groups[i].Name))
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

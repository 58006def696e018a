package analysis

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/simulate"
	"mama/analysis/internal/system"
	"mama/model"
)

// Perform solves one configuration of a [Result] in detail. It reads only the
// configuration's Users, Routes, Out and Missing.
func Perform(ctx context.Context, m *model.Model, c Configuration, opts Options) (*Performance, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	config, err := findConfiguration(sys, c)
	if err != nil {
		return nil, err
	}
	return perform(ctx, sys, config, opts)
}

func perform(ctx context.Context, sys *system.System, config system.Configuration, opts Options) (*Performance, error) {
	p := &Performance{Users: []GroupPerformance{}, Lit: routeRefs(sys, config), Notes: []string{}}
	served := map[string]GroupLoad{}
	slow := map[string]bool{}
	loads := loads{}
	if opts.Solver != NoSolver {
		for _, piece := range queueing.NewSolver(sys, nil).Network(config).Split() {
			solution, err := solvePiece(ctx, piece.WithPercentiles(reportedPercentiles...), opts)
			if err != nil {
				return nil, err
			}
			r := solveResultOf(piece, solution)
			maps.Copy(served, r.Users)
			for slot, group := range piece.Groups {
				slow[group.Name], _ = queueing.Slowness(&solution.Groups[slot], &sys.Groups[sys.Group(group.Name)].Objective)
			}
			loads.add(sys, r)
			p.Notes = slices.Compact(append(p.Notes, r.Notes...))
			if r.Bottleneck != "" && (p.Bottleneck == nil || busiestFirst(loads[r.Bottleneck], *p.Bottleneck) < 0) {
				p.Bottleneck = new(loads[r.Bottleneck])
			}
		}
	}
	for _, g := range sys.GroupsAsDeclared() {
		if load, found := served[sys.Groups[g].Name]; found {
			most, err := mostThroughput(ctx, sys, config, g, opts)
			if err != nil {
				return nil, err
			}
			load.Throughput = min(load.Throughput, most)
			p.Users = append(p.Users, GroupPerformance{sys.Groups[g].Name, load.Throughput, load.Response, load.Percentiles, load.Overloaded, slow[sys.Groups[g].Name]})
			p.Reward += sys.Shortfall(config, g).Weight * load.Throughput
		}
	}
	p.Tasks = loads.of(model.KindTask)
	p.Processors = loads.of(model.KindProcessor)
	return p, nil
}

// mostThroughput is the limit that an analysis puts on a group whose occasional calls fail quickly.
func mostThroughput(ctx context.Context, sys *system.System, config system.Configuration, group int, opts Options) (float64, error) {
	if !sys.Shortfall(config, group).FailsSome {
		return math.Inf(1), nil
	}
	outcomes, err := queueing.NewSolver(sys, &opts.cache().engine.Networks).Solve(ctx, config)
	if err != nil {
		return 0, err
	}
	return outcomes[0][slices.IndexFunc(outcomes[0], func(s queueing.Served) bool { return s.Group == group })].Throughput(), nil
}

// solvePiece solves an independent network as [Analyze] does, so that the figures agree.
func solvePiece(ctx context.Context, piece *lqn.Network, opts Options) (*lqn.Solution, error) {
	if opts.Solver != Simulate {
		return queueing.Analytically(ctx, piece)
	}
	return simulate.Solve(ctx, piece, simulate.Options{Seed: opts.Seed, Precision: queueing.FinePrecision, Progress: func(fraction float64) {
		opts.report(Progress{Stage: "simulating", Fraction: fraction})
	}})
}

// loads holds the load on each task and processor, by name.
type loads map[string]Load

// add sums, since independent networks may share a task or processor that is unlimited.
func (l loads) add(sys *system.System, r *SolveResult) {
	put := func(name string, throughput, utilization float64, saturation *float64) {
		busy := finiteLoad(l[name].Utilization + utilization)
		l[name] = Load{
			Part: sys.Parts[sys.Part(name)].Ref(), Throughput: l[name].Throughput + throughput,
			Utilization: busy, Saturation: saturation, Overloaded: boundedLoad(busy) == nil,
		}
	}
	for name, task := range r.Tasks {
		if _, isGroup := r.Users[name]; !isGroup {
			put(name, task.Throughput, task.Utilization, task.Saturation)
		}
	}
	for name, processor := range r.Processors {
		if processor.Utilization > 0 || processor.Saturation != nil {
			put(name, 0, processor.Utilization, processor.Saturation)
		}
	}
}

func (l loads) of(kind model.Kind) []Load {
	list := []Load{}
	for _, load := range l {
		if load.Part.Kind == kind {
			list = append(list, load)
		}
	}
	slices.SortFunc(list, busiestFirst)
	return list
}

func busiestFirst(a, b Load) int {
	share := func(l Load) float64 { return *cmp.Or(l.Saturation, new(0.0)) }
	return cmp.Or(cmp.Compare(share(b), share(a)), cmp.Compare(b.Utilization, a.Utilization), cmp.Compare(a.Part.Name, b.Part.Name))
}

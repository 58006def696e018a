package analysis

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/simulate"
	"mama/analysis/internal/system"
	"mama/model"
)

// Perform solves one configuration of a [Result] in detail. It reads only the
// configuration's Users and Routes.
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

func findConfiguration(sys *system.System, c Configuration) (config system.Configuration, err error) {
	groups := make([]int, len(c.Users))
	for i, name := range c.Users {
		if groups[i] = sys.Group(name); groups[i] == system.None {
			return config, fmt.Errorf("there is no user group %q", name)
		}
	}
	slices.Sort(groups)
	routes := map[Route]bool{}
	for _, route := range c.Routes {
		routes[route] = true
	}
	config = sys.Configure(slices.Compact(groups), func(choice int) []int {
		positions := sys.PositionsWhere(choice, func(p int) bool { return routes[routeOf(sys, choice, p)] })
		if len(positions) == 0 && !sys.Choices[choice].Optional {
			route := routeOf(sys, choice, 0)
			err = fmt.Errorf("the configuration gives %s no member of %s", route.Task, route.Service)
		}
		return positions
	})
	return config, err
}

func perform(ctx context.Context, sys *system.System, config system.Configuration, opts Options) (*Performance, error) {
	p := &Performance{Users: []GroupPerformance{}, Lit: routeRefs(sys, config), Notes: []string{}}
	served, slow, loads := map[string]GroupLoad{}, map[string]bool{}, loads{}
	if opts.Solver != NoSolver {
		for _, piece := range queueing.NewSolver(sys, nil).Network(config).Split() {
			solution, err := solvePiece(ctx, piece, opts)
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
			p.Users = append(p.Users, GroupPerformance{sys.Groups[g].Name, load.Throughput, load.Response, load.Percentiles, load.Overloaded, slow[sys.Groups[g].Name]})
			p.Reward += sys.Weight(g, sys.Lacking(config, g)) * load.Throughput
		}
	}
	p.Tasks, p.Processors = loads.of(model.KindTask), loads.of(model.KindProcessor)
	return p, nil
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

// routeRefs lists, once each, all that a configuration's requests pass through.
func routeRefs(sys *system.System, config system.Configuration) (refs []model.Ref) {
	listed := map[model.Ref]bool{}
	light := func(kind model.Kind, name, owner string) {
		if ref := (model.Ref{Kind: kind, Name: name, Owner: owner}); !listed[ref] {
			listed[ref], refs = true, append(refs, ref)
		}
	}
	sys.Walk(sys.Roots(config.Groups), func(c int) []system.Node {
		used := sys.MembersOf(system.Route{Choice: c, Positions: config.Positions(c)})
		for _, member := range used {
			light(model.KindService, sys.Choices[c].Service, "")
			light(model.KindAlternative, sys.Name(member), sys.Choices[c].Service)
		}
		return used
	}, func(e int) {
		entry := &sys.Entries[e]
		task := &sys.Parts[entry.Task]
		light(model.KindEntry, entry.Name, "")
		light(model.KindTask, task.Name, "")
		light(model.KindProcessor, sys.Parts[task.Host].Name, "")
		for _, call := range entry.Calls {
			light(model.KindCall, sys.Name(call), entry.Name)
		}
	})
	return refs
}

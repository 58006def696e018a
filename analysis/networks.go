package analysis

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/simulate"
	"mama/analysis/internal/system"
)

// networks solves the queueing networks of one system's configurations. It
// splits each into independent networks, and solves each distinct one once.
type networks struct {
	sys     *system.System
	opts    Options
	cache   *Cache
	builder *lqn.Builder
	// choices is keyed by declared task and service, and declared lists the groups.
	choices  map[[2]int]int
	declared []int
	islands  [][]int
	islandOf []int

	byConfiguration map[string]*earnings
	byKey           map[lqn.Key]*network
	distinct        []*network
}

// network is one independent network. It keeps a configuration that has it, and
// not its own large form.
type network struct {
	key    lqn.Key
	config system.Configuration
	piece  int
	*throughputs
	// probability sums that of the configurations that have it.
	probability float64
}

// throughputs is what an analysis keeps of a solution.
type throughputs struct {
	groups    []lqn.GroupResult
	converged bool
	solver    Solver
}

// networkKey says which network was solved and, if it was simulated, how.
type networkKey struct {
	network   lqn.Key
	seed      uint64
	precision float64
}

// earnings says where to find the throughput of each served group.
type earnings []earning

type earning struct {
	group   int
	network *network
	slot    int
}

func (e earning) throughput() float64 { return e.network.groups[e.slot].Throughput }

func (es earnings) reward(sys *system.System) (reward float64) {
	for _, e := range es {
		reward += sys.Groups[e.group].Weight * e.throughput()
	}
	return reward
}

// occur adds to the probability of each network.
func (es earnings) occur(probability float64) {
	for _, e := range es {
		if e.slot == 0 {
			e.network.probability += probability
		}
	}
}

func newNetworks(sys *system.System, opts Options) *networks {
	n := &networks{
		sys: sys, opts: opts, cache: opts.cache(), builder: lqn.NewBuilder(sys.Model),
		choices: make(map[[2]int]int, len(sys.Choices)), declared: sys.GroupsAsDeclared(),
		islands: sys.Islands(), islandOf: make([]int, len(sys.Groups)),
		byConfiguration: map[string]*earnings{}, byKey: map[lqn.Key]*network{},
	}
	for i, c := range sys.Choices {
		n.choices[[2]int{c.DeclaredTask, c.DeclaredService}] = i
	}
	for island, groups := range n.islands {
		for _, g := range groups {
			n.islandOf[g] = island
		}
	}
	return n
}

// build returns the whole network of a configuration.
func (n *networks) build(config system.Configuration) *lqn.Network {
	served := make([]int, len(config.Groups))
	for i, g := range config.Groups {
		served[i] = n.sys.Groups[g].Declared
	}
	return n.builder.Build(served, func(task, service int) int {
		return config.Position(n.choices[[2]int{task, service}])
	})
}

// byIsland splits a configuration into those of the islands that it serves.
func (n *networks) byIsland(config system.Configuration) []system.Configuration {
	if len(n.islands) == 1 {
		return []system.Configuration{config}
	}
	var configs []system.Configuration
	seen := map[int]bool{}
	for _, g := range config.Groups {
		if island := n.islandOf[g]; !seen[island] {
			seen[island] = true
			served := slices.DeleteFunc(slices.Clone(n.islands[island]), func(g int) bool { return !config.Serves(g) })
			configs = append(configs, n.sys.Configure(served, config.Position))
		}
	}
	return configs
}

// solve finds the earnings of configurations analytically, on every core.
func (n *networks) solve(ctx context.Context, configs []system.Configuration) ([]earnings, error) {
	workers, workCtx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	all := make([]earnings, len(configs))
	for i := 0; i < len(configs) && workCtx.Err() == nil; i++ {
		for _, config := range n.byIsland(configs[i]) {
			key := config.Key()
			if n.byConfiguration[key] == nil {
				n.byConfiguration[key] = n.start(workCtx, config, workers)
			}
			all[i] = append(all[i], *n.byConfiguration[key]...)
		}
	}
	err := workers.Wait()
	return all, cmp.Or(ctx.Err(), err)
}

// start has the workers solve those networks of a configuration that are new.
func (n *networks) start(ctx context.Context, config system.Configuration, workers *errgroup.Group) *earnings {
	var es earnings
	for i, piece := range n.build(config).Split() {
		key := piece.Key()
		net := n.byKey[key]
		if net == nil {
			net = &network{key: key, config: config, piece: i}
			n.byKey[key], n.distinct = net, append(n.distinct, net)
			workers.Go(func() error {
				return n.recall(net, networkKey{network: key}, Analytic, func() (*lqn.Solution, error) {
					return analytic.Solve(ctx, piece, analytic.Options{Effort: effortFor(piece)})
				})
			})
		}
		for slot, g := range piece.Groups {
			es = append(es, earning{n.declared[g.ID], net, slot})
		}
	}
	return &es
}

// effortFor depends on the network alone, so that a configuration earns the same
// in every analysis. A large network tends to have thousands of variants.
func effortFor(network *lqn.Network) analytic.Effort {
	const smallNetwork = 8
	if len(network.Tasks) <= smallNetwork {
		return analytic.Normal
	}
	return analytic.Quick
}

// recall gives a network the cached throughputs, or else solves it.
func (n *networks) recall(net *network, key networkKey, solver Solver, solve func() (*lqn.Solution, error)) error {
	const bytesPerGroup = 32
	known, found := n.cache.networks.Get(key)
	if !found {
		solution, err := solve()
		if err != nil {
			return err
		}
		known = &throughputs{solution.Groups, solution.Converged, solver}
		n.cache.networks.Put(key, known, bytesPerGroup*len(known.groups))
	}
	net.throughputs = known
	return nil
}

// How much is simulated, and how closely: a network that carries a major share of
// the probability gets the fine precision.
const (
	simulatedShare  = 0.999
	maxSimulated    = 32
	majorShare      = 0.05
	finePrecision   = 0.005
	coarsePrecision = 0.02
)

// refine simulates the networks that carry the probability, if the options ask
// for it. Earnings then give the simulated throughputs.
func (n *networks) refine(ctx context.Context) error {
	if n.opts.Solver != Simulate {
		return nil
	}
	ranked := slices.Clone(n.distinct)
	slices.SortStableFunc(ranked, func(a, b *network) int { return cmp.Compare(b.probability, a.probability) })
	total, count := n.probabilityOf(func(*network) bool { return true }), 0
	for sum := 0.0; count < min(len(ranked), maxSimulated) && sum < simulatedShare*total; count++ {
		sum += ranked[count].probability
	}
	for i, net := range ranked[:count] {
		options := simulate.Options{Seed: n.opts.Seed, Precision: coarsePrecision, Progress: func(fraction float64) {
			n.opts.report(Progress{Stage: "simulating configurations", Fraction: (float64(i) + fraction) / float64(count)})
		}}
		if net.probability >= majorShare*total {
			options.Precision = finePrecision
		}
		err := n.recall(net, networkKey{net.key, options.Seed, options.Precision}, Simulate, func() (*lqn.Solution, error) {
			return simulate.Solve(ctx, n.build(net.config).Split()[net.piece], options)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (n *networks) probabilityOf(counts func(*network) bool) (sum float64) {
	for _, net := range n.distinct {
		if counts(net) {
			sum += net.probability
		}
	}
	return sum
}

// notes tells what was simulated, and of any trouble in solving.
func (n *networks) notes() []string {
	var notes []string
	tell := func(format string, counts func(*network) bool) {
		if count := len(slices.DeleteFunc(slices.Clone(n.distinct), func(net *network) bool { return !counts(net) })); count > 0 {
			share := n.probabilityOf(counts) / max(n.probabilityOf(func(*network) bool { return true }), 1e-300)
			notes = append(notes, fmt.Sprintf(format, count, len(n.distinct), 100*share))
		}
	}
	tell("Simulation solved %d of the %d distinct queueing networks, which carry %.4g%% of the probability. "+
		"Any others keep their analytic figures, and the reward's bounds leave out the simulation's error.",
		func(net *network) bool { return net.solver == Simulate })
	tell("The solver did not converge on %d of the %d distinct queueing networks, which carry %.4g%% of the probability. "+
		"Their throughputs are its last estimates.",
		func(net *network) bool { return !net.converged })
	overloaded := make([]bool, len(n.sys.Groups))
	for _, es := range n.byConfiguration {
		for _, e := range *es {
			overloaded[e.group] = overloaded[e.group] || e.network.groups[e.slot].Overloaded
		}
	}
	for _, g := range n.declared {
		if overloaded[g] {
			notes = append(notes, fmt.Sprintf("%s is overloaded in at least one configuration: its requests come faster "+
				"than they are served, so a queue grows without end. Its throughput counts what is served.", n.sys.Groups[g].Name))
		}
	}
	return notes
}

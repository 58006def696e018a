// Package queueing solves the queueing networks of a system's configurations. It
// splits each into independent networks, and solves each distinct one once.
package queueing

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/memo"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model/parallel"
)

// Cache keeps solved networks between analyses. The zero value is ready to use.
type Cache = memo.Table[solutionKey, *solution]

// solutionKey says which network was solved and, if it was simulated, how.
type solutionKey struct {
	network   lqn.Key
	seed      uint64
	precision float64
}

// solution is what an analysis keeps of an [lqn.Solution].
type solution struct {
	groups               []lqn.GroupResult
	converged, simulated bool
	// work measures what it took to solve, as for [Solver.Spent].
	work int
}

// Solver belongs to one analysis, and is not safe for concurrent use.
type Solver struct {
	// Islands is [system.System.Islands].
	Islands [][]int

	sys     *system.System
	cache   *Cache
	builder func() *lqn.Builder
	// hubs gives the builder of a large system.
	hubs        func() *lqn.HubBuilder
	canOverload func() bool
	ceilings    func() []float64
	// choices is keyed by declared task and service, and declared lists the groups.
	choices  map[[2]int]int
	declared []int
	islandOf []int
	pooled   bool

	byConfiguration map[string]Outcome
	byKey           map[lqn.Key]*network
	distinct        []*network
	outlines        map[string]*outline
	// screened lists the outlines that have a screen, the latest to be used last.
	screened []*outline
	// standIns finds the stand-in of each folded configuration that has been asked for.
	standIns map[string]system.Configuration
	// usual is the outcome with nothing down, once it is needed.
	usual Outcome
	// earlier has finished with a system of the same design, and is only read. It may be empty.
	earlier *Solver
}

// network is one independent network. It keeps a configuration that has it, and
// not its own large form.
type network struct {
	key    lqn.Key
	config system.Configuration
	piece  int
	*solution
	// probability sums the probabilities of the configurations that have it.
	probability float64
	// doubtful says that some group's response time is too near its limit to call.
	doubtful bool
}

// NewSolver returns a solver that has solved nothing yet.
func NewSolver(sys *system.System, cache *Cache) *Solver {
	s := &Solver{
		sys: sys, cache: cache, earlier: new(Solver),
		choices: make(map[[2]int]int, len(sys.Choices)), declared: sys.GroupsAsDeclared(),
		Islands: sys.Islands(), pooled: sys.HasPools(), islandOf: make([]int, len(sys.Groups)),
	}
	s.startAfresh()
	s.canOverload = sync.OnceValue(func() bool { return s.builder().CanOverload() })
	s.ceilings = sync.OnceValue(sys.Ceilings)
	for i := range sys.Choices {
		c := &sys.Choices[i]
		s.choices[[2]int{c.DeclaredTask, c.DeclaredService}] = i
	}
	for island, groups := range s.Islands {
		for _, g := range groups {
			s.islandOf[g] = island
		}
	}
	return s
}

// Suits reports whether a system shares its design with the solver's own, and so has the same networks.
func (s *Solver) Suits(sys *system.System) bool { return sys.SharesDesign(s.sys) }

// Retimed returns a solver for a system that this one [Solver.Suits]. This one must have finished, and must not have simulated.
func (s *Solver) Retimed(sys *system.System) *Solver {
	next := *s
	next.sys = sys
	next.earlier = s
	next.startAfresh()
	return &next
}

// startAfresh makes all that solving changes.
func (s *Solver) startAfresh() {
	s.hubs = sync.OnceValue(func() *lqn.HubBuilder { return lqn.NewHubBuilder(s.sys.Model) })
	s.builder = sync.OnceValue(func() *lqn.Builder {
		if s.sys.Large {
			return s.hubs().Builder
		}
		return lqn.NewBuilder(s.sys.Model)
	})
	s.byConfiguration = map[string]Outcome{}
	s.byKey = map[lqn.Key]*network{}
	s.outlines = map[string]*outline{}
	s.standIns = map[string]system.Configuration{}
	s.distinct = nil
	s.screened = nil
	s.usual = nil
}

// IslandOf lists the groups of a group's island.
func (s *Solver) IslandOf(group int) []int { return s.Islands[s.islandOf[group]] }

// CanOverload is false only if no configuration can overload any group.
func (s *Solver) CanOverload() bool { return s.canOverload() }

// Ceilings gives a copy of [system.System.Ceilings].
func (s *Solver) Ceilings() []float64 { return slices.Clone(s.ceilings()) }

// Distinct counts the networks solved so far.
func (s *Solver) Distinct() int { return len(s.distinct) }

// Work is counted in entries built. A folded network takes as long to build as to iterate so many times.
const (
	iterationsPerBuild = 30
	// mostWork takes a few seconds.
	mostWork = 2_000_000
	// fewestNetworks are solved in any case, so that a few saturated ones do not crowd out all the rest.
	fewestNetworks = 16
)

// Spent reports whether a large system's networks have taken as much work as an analysis
// should give them. Cached ones count too, so that the answer does not depend on the cache.
func (s *Solver) Spent() bool {
	work := 0
	for _, net := range s.distinct {
		work += min(net.work, mostWork/fewestNetworks)
	}
	return s.sys.Large && work >= mostWork
}

// Network returns the whole network of a configuration.
func (s *Solver) Network(config system.Configuration) *lqn.Network {
	served := make([]int, len(config.Groups))
	for i, g := range config.Groups {
		served[i] = s.sys.Groups[g].Declared
	}
	if config.Folded {
		return s.networkWithHubs(served, config)
	}
	out := make(map[int]bool, len(config.Out))
	for _, e := range config.Out {
		out[s.sys.Entries[e].Declared] = true
	}
	n := s.builder().Build(served, func(task, service int) []int { return s.sys.Positions(config, s.choices[[2]int{task, service}]) }, out)
	if s.pooled {
		return n.Canonical()
	}
	return n
}

// byIsland splits a configuration into one for each island that it serves.
func (s *Solver) byIsland(config system.Configuration) []system.Configuration {
	if len(s.Islands) == 1 {
		return []system.Configuration{config}
	}
	var configs []system.Configuration
	seen := map[int]bool{}
	for _, g := range config.Groups {
		if island := s.islandOf[g]; !seen[island] {
			seen[island] = true
			served := slices.DeleteFunc(slices.Clone(s.Islands[island]), func(g int) bool { return !config.Serves(g) })
			configs = append(configs, s.sys.Within(config, served))
		}
	}
	return configs
}

// Solve finds the outcomes of configurations analytically, on every core.
func (s *Solver) Solve(ctx context.Context, configs ...system.Configuration) ([]Outcome, error) {
	workers, workCtx := parallel.NewGroup(ctx)
	outcomes := make([]Outcome, len(configs))
	for i := 0; i < len(configs) && workCtx.Err() == nil; i++ {
		outcomes[i] = s.outcomeOf(workCtx, configs[i], workers)
		for j := range outcomes[i] {
			if served := &outcomes[i][j]; served.FailsSome {
				served.usual = s.usualOf(workCtx, served.Group, workers)
			}
		}
	}
	err := workers.Wait()
	return outcomes, cmp.Or(ctx.Err(), err)
}

func (s *Solver) outcomeOf(ctx context.Context, whole system.Configuration, workers *parallel.Group) (outcome Outcome) {
	for _, config := range s.byIsland(whole) {
		if config.Folded {
			config = s.standIn(ctx, config)
		}
		key := config.Key()
		if s.byConfiguration[key] == nil {
			s.byConfiguration[key] = s.adopt(s.earlier.byConfiguration[key])
		}
		if s.byConfiguration[key] == nil {
			s.byConfiguration[key] = s.start(ctx, config, workers)
		}
		outcome = append(outcome, s.byConfiguration[key]...)
	}
	return outcome
}

// adopt takes over an outcome of the earlier solver, with networks of its own to count occurrences in.
func (s *Solver) adopt(earlier Outcome) Outcome {
	outcome := slices.Clone(earlier)
	for i := range outcome {
		old := outcome[i].network
		if s.byKey[old.key] == nil {
			s.add(&network{key: old.key, config: old.config, piece: old.piece, solution: old.solution})
		}
		outcome[i].network = s.byKey[old.key]
	}
	return outcome
}

func (s *Solver) add(net *network) {
	s.byKey[net.key] = net
	s.distinct = append(s.distinct, net)
}

// usualOf gives what a group gets with nothing down, or nil if it is not served then.
func (s *Solver) usualOf(ctx context.Context, group int, workers *parallel.Group) *Served {
	if s.usual == nil {
		calm := rules.SceneFor(s.sys.During(system.None)).Configuration(nil)
		s.usual = append(Outcome{}, s.outcomeOf(ctx, calm, workers)...)
	}
	if i := slices.IndexFunc(s.usual, func(usual Served) bool { return usual.Group == group }); i >= 0 {
		return &s.usual[i]
	}
	return nil
}

// start has the workers solve those networks of a configuration that are new.
func (s *Solver) start(ctx context.Context, config system.Configuration, workers *parallel.Group) (outcome Outcome) {
	for i, piece := range s.Network(config).Split() {
		key := piece.Key()
		net := s.byKey[key]
		if net == nil {
			net = &network{key: key, config: config, piece: i}
			s.add(net)
			workers.Go(func() error {
				return s.recall(net, solutionKey{network: key}, func() (*lqn.Solution, error) { return Analytically(ctx, piece) })
			})
		}
		for slot, group := range piece.Groups {
			g := s.declared[group.ID]
			outcome = append(outcome, Served{Group: g, Shortfall: s.sys.Shortfall(config, g), objective: &s.sys.Groups[g].Objective, network: net, slot: slot})
		}
	}
	return outcome
}

// Analytically solves a network with an effort that depends on it alone, so that a
// configuration earns the same in every analysis. A large network tends to have
// thousands of variants.
func Analytically(ctx context.Context, n *lqn.Network) (*lqn.Solution, error) {
	const smallNetwork = 8
	effort := analytic.Quick
	if len(n.Tasks) <= smallNetwork {
		effort = analytic.Normal
	}
	return analytic.Solve(ctx, n, analytic.Options{Effort: effort})
}

// recall gives a network its cached solution, or else solves it.
func (s *Solver) recall(net *network, key solutionKey, solve func() (*lqn.Solution, error)) error {
	const bytesPerGroup = 256
	known, found := s.cache.Get(key)
	if !found {
		solved, err := solve()
		if err != nil {
			return err
		}
		known = &solution{
			groups: solved.Groups, converged: solved.Converged, simulated: solved.Method == lqn.Simulation,
			work: len(solved.Entries) * (1 + solved.Iterations/iterationsPerBuild),
		}
		s.cache.Put(key, known, bytesPerGroup*len(known.groups))
	}
	net.solution = known
	return nil
}

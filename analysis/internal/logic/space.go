package logic

import (
	"context"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/system"
)

// Request says which diagrams to build, and how hard to try.
type Request struct {
	// Coverage asks for the outputs that compare the system with perfect knowledge.
	Coverage bool
	// Impatient is as in [Formulas].
	Impatient bool
	Budget    bdd.Budget
}

// CompileSystem builds the diagrams of a system's [Outputs].
func CompileSystem(ctx context.Context, sys *system.System, r Request) (*Compiled, error) {
	if sys.Routes > maxCircuit/inputsPerRoute {
		return nil, bdd.ErrBudget
	}
	f := NewFormulas(ctx, sys)
	f.Impatient = r.Impatient
	return f.Compile(r.Budget, f.outputs(r.Coverage).All...)
}

// Failures lists the failure probability of the part at each level.
func (c *Compiled) Failures(sys *system.System) []float64 {
	failures := make([]float64, len(c.Parts))
	for level, part := range c.Parts {
		failures[level] = sys.Parts[part].Failure
	}
	return failures
}

// Space is the states of a system with their probabilities: one analysis's own
// copy of the diagrams, to which it adds the diagrams of configurations.
type Space struct {
	Outputs[bdd.Ref]
	*bdd.Measure
	sys      *system.System
	compiled *Compiled
	table    *bdd.Table
	// guide leads the search for configurations.
	guide  *bdd.Measure
	isDown []bool
	// cycles holds how often the part at each level fails.
	cycles []float64
	// below remembers routesBelow for the last of so many configurations.
	below          []entryRoutes
	configurations int
	// given is [Space.running] of that configuration.
	given  bdd.Ref
	pooled bool
}

type entryRoutes struct {
	configuration int
	routes        bdd.Ref
}

// NewSpace takes the result of [CompileSystem] for a system of the same structure,
// and the budget for what is added to it.
func NewSpace(ctx context.Context, sys *system.System, c *Compiled, budget bdd.Budget) *Space {
	s := &Space{
		Outputs: newOutputs[bdd.Ref](sys), sys: sys, compiled: c, pooled: sys.HasPools(),
		table: c.Thaw(ctx, bdd.Budget{}), isDown: make([]bool, len(c.Parts)), below: make([]entryRoutes, len(sys.Entries)),
	}
	copy(s.All, c.Roots)
	s.Measure = s.table.Measure(c.Failures(sys))
	s.guide = s.Measure
	s.Allow(budget)
	return s
}

// Allow sets the budget anew, and lets searches that had used it up go on.
func (s *Space) Allow(budget bdd.Budget) {
	budget.Nodes += s.compiled.Size()
	s.table.Extend(budget)
}

// IncludeRepairs makes searches also find the configurations that need a part
// that is certainly down. Their probability is 0, but not its derivative.
func (s *Space) IncludeRepairs() {
	failures := s.compiled.Failures(s.sys)
	if !slices.Contains(failures, 1) {
		return
	}
	for level, q := range failures {
		if q == 1 {
			failures[level] = 0.5
		}
	}
	s.guide = s.table.Measure(failures)
}

// Sensitivities is [bdd.Measure.Gradient], indexed by part.
func (s *Space) Sensitivities(terms []bdd.Term) []float64 {
	byPart := make([]float64, len(s.sys.Parts))
	for level, slope := range s.Gradient(terms) {
		byPart[s.compiled.Parts[level]] = slope
	}
	return byPart
}

func (s *Space) mark(levels []int, isDown bool) {
	for _, level := range levels {
		s.isDown[level] = isDown
	}
}

// configurationAt says what the groups come to when the given levels are down.
func (s *Space) configurationAt(groups, levels []int) system.Configuration {
	s.mark(levels, true)
	defer s.mark(levels, false)
	return s.Configuration(s.sys, groups, func(f bdd.Ref) bool { return s.table.Holds(f, s.isDown) })
}

// diagramOf is true when the groups are in a configuration. It is put together
// along the calls, so that configurations share the work on what they share.
func (s *Space) diagramOf(groups []int, config system.Configuration) bdd.Ref {
	s.configurations++
	s.given = s.running(config)
	operands := make([]operand, len(groups))
	for i, g := range groups {
		operands[i].depth = s.compiled.depth[g]
		if config.Serves(g) {
			operands[i].ref = s.table.And(s.within(s.Served[g]), s.routesBelow(system.Node(s.sys.Groups[g].Entry), config))
		} else {
			operands[i].ref = s.within(s.Served[g].Not())
		}
	}
	return conjoin(s.table, operands).ref
}

// routesBelow is true when every choice that a node reaches is as configured.
func (s *Space) routesBelow(n system.Node, config system.Configuration) bdd.Ref {
	routes := bdd.True
	if c, isChoice := n.Choice(); isChoice {
		used := s.sys.Positions(config, c)
		for p, member := range s.sys.Choices[c].Members {
			if slices.Contains(used, p) {
				routes = s.table.And(routes, s.table.And(s.within(s.Uses[c][p]), s.routesBelow(member, config)))
			} else if len(used) == 0 || s.sys.Choices[c].Pool { // one alternative in use rules the others out
				routes = s.table.And(routes, s.within(s.Uses[c][p].Not()))
			}
		}
		return routes
	}
	if s.below[n].configuration != s.configurations {
		for i := range s.sys.Entries[n].Calls {
			routes = s.table.And(routes, s.callIsAsIn(config, &s.sys.Entries[n], i))
		}
		s.below[n] = entryRoutes{s.configurations, routes}
	}
	return s.below[n].routes
}

// callIsAsIn is true when a call of a working entry is made or missing as configured, with all below it.
func (s *Space) callIsAsIn(config system.Configuration, e *system.Entry, call int) bdd.Ref {
	target := e.Calls[call]
	switch _, isChoice := target.Choice(); {
	case isChoice || call < len(e.Required):
		return s.routesBelow(target, config)
	case config.IsOut(int(target)):
		return s.within(s.Works[target].Not())
	}
	return s.table.And(s.within(s.Works[target]), s.routesBelow(target, config))
}

// running is true when every task runs that a configuration uses. With pools that is
// nearly every task, so starting from it leaves little of each diagram to go through.
// Without them, it is better that configurations share their work.
func (s *Space) running(config system.Configuration) bdd.Ref {
	if !s.pooled {
		return bdd.True
	}
	needed := make([]bool, len(s.sys.Parts))
	s.sys.Trace(config, config.Groups, func(system.Route) {}, func(e int) {
		for _, c := range s.sys.Components(e) {
			needed[c] = true
			for _, zone := range s.sys.Parts[c].Zones {
				needed[zone] = true
			}
		}
	})
	all := bdd.True
	for level, part := range slices.Backward(s.compiled.Parts) {
		if needed[s.sys.Parts[part].Owner] {
			all = s.table.And(s.table.Var(level), all)
		}
	}
	return all
}

func (s *Space) within(f bdd.Ref) bdd.Ref { return s.table.And(s.given, f) }

// Crossings is how many times a second a function turns false, when every part that fails is timed.
func (s *Space) Crossings(f bdd.Ref) (float64, error) {
	if s.cycles == nil {
		s.cycles = make([]float64, len(s.compiled.Parts))
		for level, part := range s.compiled.Parts {
			if p := &s.sys.Parts[part]; p.Timed() {
				s.cycles[level] = 1 / (p.MTTF + p.MTTR)
			}
		}
	}
	return s.Measure.Crossings(f, s.cycles)
}

// Blame divides the probability of a function among the parts whose failures make it
// true. All of it goes to None if the function holds with nothing down.
func (s *Space) Blame(f bdd.Ref, visit func(part int, share float64)) {
	if f.HoldsWithNothingDown() {
		visit(system.None, s.Of(f))
		return
	}
	s.Shares(f, func(level int, share float64) { visit(s.compiled.Parts[level], share) })
}

package logic

import (
	"cmp"
	"math"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// proofSteps is the work spent on proving that a listing holds the most probable
// configurations, after which it holds the most probable found.
const proofSteps = 1 << 20

// Best returns the top most probable configurations, and the probability of all
// others. It searches until no configuration that is left can be among them.
func (s *Search) Best(top int) (best []Found, others float64, err error) {
	// Each group and route of a configuration costs some steps outside the diagrams.
	const stepsPerRoute = 32
	perConfiguration := stepsPerRoute * (len(s.Groups) + len(s.space.sys.Choices))
	giveUpAt := s.space.table.Steps() + proofSteps
	for count := max(top, len(s.Found)); ; count += 1 + count/8 {
		if err = s.Advance(count); err != nil {
			break
		}
		best, _ = s.sorted(top)
		if s.Exhausted || len(best) == top && best[top-1].Probability >= s.mostLeft() ||
			count >= 2*top && s.space.table.Steps()+count*perConfiguration > giveUpAt {
			break
		}
	}
	best, others = s.sorted(top)
	return best, others, err
}

func (s *Search) sorted(top int) (best []Found, others float64) {
	best = slices.DeleteFunc(slices.Clone(s.Found), func(f Found) bool { return f.Probability == 0 })
	slices.SortStableFunc(best, func(a, b Found) int { return cmp.Compare(b.Probability, a.Probability) })
	top = min(top, len(best))
	others = s.Rest()
	for _, f := range best[top:] {
		others += f.Probability
	}
	return best[:top], others
}

// mostLeft bounds the probability of any one configuration that is not yet found.
// All but the one of first choices either leave some group unserved, or turn off
// the first-choices route somewhere. So none exceeds what is left of the
// probability of one of those events. Pools and calls that may be missing get no such bound.
func (s *Search) mostLeft() float64 {
	space := s.space
	first := space.sys.FirstChoices(s.Groups)
	if first.Folded || !s.known[first.Key()] || space.pooled || space.sys.Degrades {
		return s.Rest()
	}
	taken := map[rules.Pair]float64{}
	served := map[int]float64{}
	var total, most float64
	for _, f := range s.Found {
		total += f.Probability
		for _, g := range f.Groups {
			served[g] += f.Probability
		}
		for _, r := range f.Routes {
			if r.Positions[0] > 0 {
				taken[rules.PairOf(r.Choice, r.Positions[0])] += f.Probability
			}
		}
	}
	for _, g := range s.Groups {
		most = max(most, space.Of(s.anyServed)-space.Of(space.Served[g])-(total-served[g]))
	}
	for _, r := range first.Routes {
		for p := 1; p < len(space.Uses[r.Choice]); p++ {
			most = max(most, space.Of(space.Uses[r.Choice][p])-taken[rules.PairOf(r.Choice, p)])
		}
	}
	const roundoff = 1e-14
	return min(most+roundoff, s.Rest())
}

// swap puts an island in a configuration other than its likeliest.
type swap struct {
	island int
	config system.Configuration
}

// combination is some swaps, and the factor by which they change the probability.
type combination struct {
	swaps []swap
	odds  float64
}

// Whole returns the search among the groups of all islands, with a head start on
// the top configurations. Any error shows when it goes on.
func (s *Space) Whole(islands []*Search, top int) *Search {
	if len(islands) == 1 {
		return islands[0]
	}
	whole := s.search(s.sys.AllGroups(), s.Failed().Not())
	_ = whole.combine(islands, top) // the table keeps its error
	return whole
}

// combine adds the top configurations that would be most probable if the islands,
// which share out this search's groups, had in common no part that fails. With
// many islands, likeliest paths alone would overlook configurations that have
// several causes. They do find those that have a common cause.
func (s *Search) combine(islands []*Search, top int) error {
	for _, island := range islands {
		if err := island.Advance(top); err != nil {
			return err
		}
	}
	apart := s.space.table.Measure(s.failuresApart(islands))
	likeliest := make([]system.Configuration, len(islands))
	best := []combination{{odds: 1}}
	for i, island := range islands {
		options := append(slices.Clone(island.Found), Found{Diagram: island.anyServed.Not()})
		for o := range options {
			options[o].Probability = apart.Of(options[o].Diagram)
		}
		slices.SortStableFunc(options, func(a, b Found) int { return cmp.Compare(b.Probability, a.Probability) })
		likeliest[i] = options[0].Configuration
		best = extend(best, i, options, top)
	}
	for _, c := range best {
		configs := slices.Clone(likeliest)
		for _, w := range c.swaps {
			configs[w.island] = w.config
		}
		if err := s.add(system.Join(configs)); err != nil {
			return err
		}
	}
	return nil
}

// extend keeps the top combinations, given one more island's options, best first.
func extend(best []combination, island int, options []Found, top int) []combination {
	earlier := len(best)
	for _, option := range options[1:] {
		for _, c := range best[:earlier] {
			odds := c.odds * option.Probability / options[0].Probability
			if !(odds > 0) || earlier == top && odds <= best[earlier-1].odds {
				break
			}
			best = append(best, combination{append(slices.Clip(c.swaps), swap{island, option.Configuration}), odds})
		}
	}
	slices.SortStableFunc(best, func(a, b combination) int { return cmp.Compare(b.odds, a.odds) })
	return best[:min(top, len(best))]
}

// failuresApart puts each part that several islands depend on in its likelier state.
func (s *Search) failuresApart(islands []*Search) []float64 {
	failures := s.space.compiled.Failures(s.space.sys)
	var diagrams []bdd.Ref
	var islandOf []int
	for i, island := range islands {
		for _, g := range island.Groups {
			diagrams = append(diagrams, s.space.Served[g])
			islandOf = append(islandOf, i+1)
		}
	}
	user := make([]int, len(failures))
	s.space.table.Supports(diagrams, func(diagram, level int) {
		if user[level] != 0 && user[level] != islandOf[diagram] {
			failures[level] = math.Round(failures[level])
		}
		user[level] = islandOf[diagram]
	})
	return failures
}

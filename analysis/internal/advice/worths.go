package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// worth is what some groups that compete with each other earn.
type worth struct {
	groups []int
	// rewards is indexed by the served ones, with bit i for groups[i].
	rewards []float64
}

// worthsOf solves, on first choices, every set of the groups of an island that has
// few. A group among many is credited with what it earns while all are served.
func worthsOf(ctx context.Context, sys *system.System, cache *queueing.Cache) (worths []worth, err error) {
	const fewGroups = 5 // which have 32 sets
	networks := queueing.NewSolver(sys, cache)
	for _, island := range networks.Islands {
		sets := [][]int{island}
		if len(island) <= fewGroups {
			sets = subsetsOf(island)
		}
		configs := make([]system.Configuration, len(sets))
		for i, set := range sets {
			configs[i] = sys.FirstChoices(set)
		}
		outcomes, err := networks.Solve(ctx, configs...)
		if err != nil {
			return nil, err
		}
		if len(island) > fewGroups {
			for _, e := range outcomes[0] {
				worths = append(worths, worth{[]int{e.Group}, []float64{0, e.Reward()}})
			}
			continue
		}
		w := worth{groups: island}
		for _, es := range outcomes {
			w.rewards = append(w.rewards, es.Reward())
		}
		worths = append(worths, w)
	}
	return worths, nil
}

// subsetsOf lists the subsets so that bit i of an index stands for items[i].
func subsetsOf(items []int) [][]int {
	sets := [][]int{nil}
	for _, item := range items {
		for _, set := range sets {
			sets = append(sets, append(slices.Clip(set), item))
		}
	}
	return sets
}

// earnedIn is the weighted reward of a word's states.
func (w worth) earnedIn(states *word, batch *rules.Batch) (sum float64) {
	var served [lanes]int
	for i, g := range w.groups {
		for lane := range states.each(batch.Served(g)) {
			served[lane] |= 1 << i
		}
	}
	for lane, weight := range states.weights {
		sum += weight * w.rewards[served[lane]]
	}
	return sum
}

// alone is what the i-th of the groups earns while no other is served.
func (w worth) alone(i int) float64 { return w.rewards[1<<i] }

package logic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/cohort"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// CutSets returns the sets of up to order parts that leave a group unserved when
// they alone are down, and that have no proper subset that does. More than most
// give [bdd.ErrBudget].
func CutSets(ctx context.Context, sys *system.System, group, order, most int, budget bdd.Budget) ([][]int, error) {
	if sys.Large {
		sets, err := tryEssentialSets(ctx, sys, group, order)
		if !errors.Is(err, bdd.ErrBudget) || sys.Routes > mostRoutes {
			return sets, err
		}
	}
	f := NewFormulas(ctx, sys)
	f.Impatient = sys.HasPools() && order <= 3 // so few are soon tried one by one
	compiled, err := f.Compile(budget, f.Rules.Served(group).Not())
	if errors.Is(err, bdd.ErrBudget) {
		return tryEverySet(ctx, sys, group, order)
	}
	if err != nil {
		return nil, err
	}
	budget = bdd.Budget{Steps: minimalSteps, Nodes: math.MaxInt}
	sets, err := compiled.Thaw(ctx, budget).MinimalSets(compiled.Roots[0], order, most)
	for _, set := range sets {
		for i, level := range set {
			set[i] = compiled.Parts[level]
		}
	}
	return sets, err
}

// The work allowed for finding cut sets in a diagram, and in states without one.
const (
	minimalSteps = 32 << 20
	maxTrials    = 1 << 24
	// A large system's states are tried one at a time, and past mostRoutes in no other way.
	maxSingleTrials = 1 << 15
	mostRoutes      = 2000
)

// tryEssentialSets finds a large system's cut sets among the parts that its pools cannot make up for.
func tryEssentialSets(ctx context.Context, sys *system.System, group, order int) ([][]int, error) {
	layout := cohort.NewLayout(sys)
	scene := rules.NewScene(sys, layout)
	return trySets(ctx, sys, layout.Essential(order), order, maxSingleTrials, func(states *strata.States) (unserved rules.Lanes) {
		for lane := range strata.Each(states.Live) {
			if ctx.Err() == nil && len(servedWithout(scene, []int{group}, states.Parts(lane))) == 0 {
				unserved |= 1 << lane
			}
		}
		return unserved
	})
}

// tryEverySet finds cut sets without a diagram.
func tryEverySet(ctx context.Context, sys *system.System, group, order int) ([][]int, error) {
	if _, err := directCost(sys); err != nil {
		return nil, err
	}
	batch := rules.NewBatch(sys)
	return trySets(ctx, sys, sys.Fallible, order, maxTrials, func(states *strata.States) rules.Lanes {
		batch.Load(states.Down)
		return states.Live &^ batch.Served(group)
	})
}

// trySets tries the sets of some parts, one size after another, unless they are too many.
func trySets(ctx context.Context, sys *system.System, parts []int, order, most int, unserved func(*strata.States) rules.Lanes) ([][]int, error) {
	failures := make([]float64, len(sys.Parts))
	for _, part := range parts {
		failures[part] = 0.5
	}
	order = min(order, len(parts))
	plan := strata.New(failures, most)
	if plan.Depth < order {
		return nil, bdd.ErrBudget
	}
	var sets [][]int
	isCut := map[string]bool{}
	for plan.Depth = 0; plan.Depth <= order; plan.Depth++ {
		for states := range plan.Walk() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for lane := range strata.Each(unserved(states)) {
				set := states.Parts(lane)
				if !containsCut(nil, set, isCut) {
					sets = append(sets, slices.Clone(set))
					isCut[fmt.Sprint(set)] = true
				}
			}
		}
	}
	return sets, ctx.Err()
}

// containsCut reports whether the chosen parts, with any of the others, are a known cut.
func containsCut(chosen, others []int, isCut map[string]bool) bool {
	if len(others) == 0 {
		return isCut[fmt.Sprint(chosen)]
	}
	return containsCut(chosen, others[1:], isCut) || containsCut(append(chosen, others[0]), others[1:], isCut)
}

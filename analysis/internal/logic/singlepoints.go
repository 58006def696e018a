package logic

import (
	"context"
	"slices"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// SinglePoints gives the cut sets of one part, for every group that is served with nothing down.
// It tries each part once for all the groups, where [CutSets] builds a diagram for each.
func SinglePoints(ctx context.Context, sys *system.System) (map[int][]int, error) {
	layout := cohort.NewLayout(sys)
	scene := rules.NewScene(sys, layout)
	found := map[int][]int{}
	for _, group := range servedWithout(scene, sys.AllGroups(), nil) {
		found[group] = nil
	}
	for _, part := range layout.Essential(1) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		served := servedWithout(scene, sys.AllGroups(), []int{part})
		for group := range found {
			if !slices.Contains(served, group) {
				found[group] = append(found[group], part)
			}
		}
	}
	return found, nil
}

// servedWithout lists the ones among some groups that are served while some parts are down.
func servedWithout(scene *rules.Scene, groups, down []int) (served []int) {
	scene.Play([][]int{down}, func(states []rules.State) {
		served = slices.DeleteFunc(slices.Clone(groups), func(g int) bool { return !states[0].Served(g) })
	})
	return served
}

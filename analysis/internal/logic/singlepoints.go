package logic

import (
	"context"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// SinglePoints gives the cut sets of one part, for every group that is served with nothing down.
// It tries each part once for all the groups, where [CutSets] builds a diagram for each.
func SinglePoints(ctx context.Context, sys *system.System) (map[int][]int, error) {
	const lanes = 64
	batch := rules.NewBatch(sys)
	found := map[int][]int{}
	for group := range sys.Groups {
		if batch.Served(group) != 0 {
			found[group] = nil
		}
	}
	down := make([]rules.Lanes, len(sys.Parts))
	for parts := range slices.Chunk(sys.Fallible, lanes) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(down)
		for lane, part := range parts {
			down[part] = 1 << lane
		}
		batch.Load(down)
		for group := range found {
			for lane := range strata.Each(^batch.Served(group)) {
				found[group] = append(found[group], parts[lane])
			}
		}
	}
	return found, nil
}

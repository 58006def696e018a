package analysis

import (
	"context"
	"slices"

	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
	"mama/model"
)

// CostlyAlone lists, as the file names them, the parts with a copy whose failure, with nothing else
// down, leaves a further share of some group's requests failing for good. It is quick at any size.
func CostlyAlone(ctx context.Context, m *model.Model, opts Options) ([]model.Ref, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	s, err := survey.Take(ctx, sys.During(system.None), survey.Options{Alone: true})
	if err != nil {
		return nil, err
	}
	var parts []int
	for _, class := range s.Classes {
		for g, standing := range class.Sight.Groups {
			if standing.Lost() > s.Calm.Groups[g].Lost() {
				parts = append(parts, sys.FirstCopy(class.Parts[0]))
			}
		}
	}
	slices.SortFunc(parts, func(a, b int) int { return sys.Parts[a].Declared - sys.Parts[b].Declared })
	var refs []model.Ref
	for _, part := range slices.Compact(parts) {
		refs = append(refs, sys.Parts[part].OriginalRef())
	}
	return refs, nil
}

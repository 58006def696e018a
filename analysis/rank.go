package analysis

import (
	"cmp"
	"context"
	"slices"

	"mama/analysis/internal/performability"
	"mama/model"
)

// Rank finds the importance of every part that has a failure, in about the time of one [Analyze].
func Rank(ctx context.Context, m *model.Model, opts Options) (*RankResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	found, measures, err := performability.Rank(ctx, sys, opts.engine())
	if err != nil {
		return nil, err
	}
	r := &RankResult{
		Architecture: sys.Architecture, Method: Method(found.Method), Reward: rewardOf(found.Reward), Failed: found.Failed,
		Components: make([]Importance, len(sys.Fallible)), Notes: found.Notes,
	}
	for i, part := range sys.Fallible {
		p := &sys.Parts[part]
		r.Components[i] = Importance{
			Name: p.Name, Kind: p.Ref().Kind, Failure: p.Failure,
			Birnbaum: measures.Birnbaum[part], RewardGain: measures.RewardGain[part], TimeSaved: measures.TimeSaved[part],
		}
		if p.Original != p.Name {
			r.Components[i].Original = p.Original
		}
	}
	slices.SortStableFunc(r.Components, func(a, b Importance) int {
		return cmp.Or(cmp.Compare(lead(b.RewardGain, a.RewardGain), 0), cmp.Compare(lead(b.Birnbaum, a.Birnbaum), 0))
	})
	return r, nil
}

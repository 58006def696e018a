package analysis

import (
	"context"

	"mama/analysis/internal/sweep"
	"mama/model"
)

// SpreadResult says how far one architecture's figures rest on how often parts fail.
// Its results have no configurations and no downtime budget.
type SpreadResult struct {
	// Rarer has every failure and hang [GuessFactor] times as rare, and Commoner as common.
	Rarer, Commoner *Result
}

// Spread analyzes a model with all its failures rarer, and with all commoner. Where [Sensitivity]
// tries each guess alone, this takes two analyses for all together.
func Spread(ctx context.Context, m *model.Model, opts Options) (*SpreadResult, error) {
	v := &variants{model: m, opts: opts, brief: true}
	resolved, err := v.resolve(ctx, nil)
	if err != nil {
		return nil, err
	}
	v.architectures = []string{opts.Architecture}
	variables := resolved.Variables()
	results, err := v.analyze(ctx, "halving and doubling failures", []sweep.Values{
		{}, // which a large system's others are worked out from, and which the cache often has
		failuresScaled(variables, 1.0/GuessFactor),
		failuresScaled(variables, GuessFactor),
	})
	if err != nil {
		return nil, err
	}
	return &SpreadResult{Rarer: results[1][0], Commoner: results[2][0]}, nil
}

// failuresScaled makes every part fail and hang so many times as often.
func failuresScaled(variables []model.Variable, factor float64) sweep.Values {
	values := sweep.Values{}
	for _, v := range variables {
		isPart := v.Of.Kind != model.KindEntry && v.Of.Owner == "" // the last key of a call may be any word
		switch {
		case !isPart || !v.Number.Given():
		case v.Key == "mttf":
			values[v.Path] = v.Number.Value / factor
		case v.Probability && (v.Key == "failure" || v.Key == "hang"):
			values[v.Path] = min(v.Number.Value*factor, 1)
		}
	}
	return values
}

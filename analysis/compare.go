package analysis

import (
	"cmp"
	"context"
	"slices"

	"mama/model"
)

const beyondPerfect = "It earns more than perfect knowledge does, because a group that it leaves unserved " +
	"frees capacity for groups that earn more."

// Compare analyzes a model under perfect knowledge and under each of its
// architectures, or under just the one that opts names.
func Compare(ctx context.Context, m *model.Model, opts Options) (*CompareResult, error) {
	return CompareWith(ctx, m, nil, opts)
}

// CompareWith is like [Compare], but takes one architecture's result as known, unless that is nil.
// It must come from the same model and options.
func CompareWith(ctx context.Context, m *model.Model, known *Result, opts Options) (*CompareResult, error) {
	opts.Cache = cmp.Or(opts.Cache, new(Cache))
	names := everyArchitecture(m)
	if opts.Architecture != "" {
		names = slices.Compact([]string{model.Perfect, opts.Architecture})
	}
	r := &CompareResult{}
	var results []*Result
	for i, name := range names {
		result, err := known.orAnalyze(ctx, m, opts.portion(name, "analyzing "+name, i, len(names)))
		if err != nil {
			return nil, err
		}
		r.Architectures = append(r.Architectures, Compared{Result: result, Management: countParts(m.Architecture(name))})
		results = append(results, result)
	}
	r.Measure = measureOf(results)
	r.Best = r.Measure.best(results)
	calm, err := WhatIf(ctx, m, nil, opts.portion(model.Perfect, "solving with nothing down", len(names), len(names)))
	if err != nil {
		return nil, err
	}
	r.splitLoss(calm.Reward)
	return r, nil
}

// orAnalyze gives a copy, to which a comparison may add notes, if the result is the one that opts asks for.
func (r *Result) orAnalyze(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	if r == nil || r.Architecture != opts.Architecture {
		return Analyze(ctx, m, opts)
	}
	same := *r
	same.Notes = slices.Clone(r.Notes)
	return &same, nil
}

func (r *CompareResult) splitLoss(ideal float64) {
	perfect := r.Architectures[0].Reward.Expected
	r.Ideal = ideal
	r.ApplicationLoss = ideal - perfect
	for i := range r.Architectures {
		a := &r.Architectures[i]
		a.ManagementLoss = perfect - a.Reward.Expected
		if a.earnsVisiblyMoreThan(r.Architectures[0].Result) {
			a.Notes = append(a.Notes, beyondPerfect)
		}
		if perfect > 0 {
			a.ShareOfPerfect = new(a.Reward.Expected / perfect)
		}
	}
}

func countParts(a *model.Architecture) PartCounts {
	if a == nil {
		return PartCounts{}
	}
	n := PartCounts{Processors: len(a.Processors), Agents: len(a.Agents), Managers: len(a.Managers), Connectors: len(a.Connectors)}
	n.Total = n.Processors + n.Agents + n.Managers + n.Connectors
	return n
}

func everyArchitecture(m *model.Model) []string {
	names := []string{model.Perfect}
	for i := range m.Architectures {
		names = append(names, m.Architectures[i].Name)
	}
	return names
}

// portion gives the options for one of several analyses, whose progress counts as a share of the whole.
func (o Options) portion(architecture, stage string, done, of int) Options {
	whole := o
	o.Architecture = architecture
	if o.Progress != nil {
		o.Progress = func(p Progress) {
			whole.report(Progress{Stage: stage, Fraction: min((float64(done)+p.Fraction)/float64(of), 1)})
		}
		o.Progress(Progress{})
	}
	return o
}

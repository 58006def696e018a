package analysis

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"mama/analysis/internal/logic"
	"mama/model"
	"mama/model/diff"
)

// DiffResult says what has changed between two models, and what that does to each group.
type DiffResult struct {
	Old DiffSide `json:"old"`
	New DiffSide `json:"new"`
	// Users has a group that was renamed under its new name.
	Users map[string]GroupDiff `json:"users"`
	// Groups holds the keys of Users: the new model's in its order, and then the groups that went.
	Groups  []string      `json:"-"`
	Changes []diff.Change `json:"changes"`
	Notes   []string      `json:"notes"`
}

// DiffSide is one model's figures for the whole system.
type DiffSide struct {
	Architecture string  `json:"architecture"`
	Method       Method  `json:"method"`
	Reward       Reward  `json:"reward,omitzero"`
	Failed       float64 `json:"failed"`
	Cost         float64 `json:"cost"`
	// Result is the whole analysis.
	Result *Result `json:"-"`
}

// Trend is the way that a group's downtime or bad time has gone.
type Trend string

// The trends. A group is worse if either figure is.
const (
	Worse       Trend = "worse"
	Better      Trend = "better"
	Same        Trend = "same"
	WithinNoise Trend = "within-noise"
	GroupCame   Trend = "added"
	GroupWent   Trend = "removed"
)

// GroupDiff is one group before and after. Old or New is nil where that model lacks it.
type GroupDiff struct {
	Old   *GroupResult `json:"old"`
	New   *GroupResult `json:"new"`
	Trend Trend        `json:"trend"`
	// SinglePointsAdded and SinglePointsRemoved are the single points of failure that came and went, named as in
	// the file. Both are empty unless each model serves the group with nothing down.
	SinglePointsAdded   []model.Ref `json:"single_points_added"`
	SinglePointsRemoved []model.Ref `json:"single_points_removed"`

	before, after shares
}

// WorseBy reports whether the group's downtime or its bad time has grown by more than
// a share of what it was, however the errors of sampling fell.
func (g GroupDiff) WorseBy(share float64) bool {
	return g.Trend == Worse && g.after.exceed(g.before, share)
}

// Diff analyzes two models, each under its first architecture or the one that opts names.
// Where the old model lacks that one, its first stands in. Each takes the parameters of opts.Set that it has.
func Diff(ctx context.Context, before, after *model.Model, opts Options) (*DiffResult, error) {
	opts.Cache = opts.cache()
	old, err := newRevision(ctx, before, opts.forRevision(before, after))
	if err != nil {
		return nil, err
	}
	now, err := newRevision(ctx, after, opts.forRevision(after, before))
	if err != nil {
		return nil, err
	}
	if opts.Architecture != model.Perfect && before.Architecture(opts.Architecture) == nil {
		old.opts.Architecture = ""
	}
	r := &DiffResult{Changes: diff.Between(old.resolved, now.resolved), Users: map[string]GroupDiff{}, Notes: []string{}}
	old.model = diff.Renaming(before, r.Changes)
	both := []*revision{old, now}
	for i, v := range both {
		if err := v.analyze(ctx, v.opts.portion(v.opts.Architecture, "analyzing both models", i, len(both))); err != nil {
			return nil, err
		}
	}
	if !maps.Equal(old.samples[0], now.samples[0]) {
		for i, v := range both {
			if err := v.measureNoise(ctx, v.opts.portion(v.opts.Architecture, "measuring the noise", i, len(both))); err != nil {
				return nil, err
			}
		}
	}
	r.compare(old, now)
	return r, nil
}

// forRevision leaves out the values of the parameters that only the other model has.
func (o Options) forRevision(m, other *model.Model) Options {
	o.Set = maps.Clone(o.Set)
	maps.DeleteFunc(o.Set, func(name string, _ float64) bool {
		return model.Find(m.Parameters, name) == nil && model.Find(other.Parameters, name) != nil
	})
	return o
}

// revision is one of the two models, and what is known of it.
type revision struct {
	model, resolved *model.Model
	opts            Options
	result          *Result
	// singlePoints has each group that is served with nothing down.
	singlePoints map[string][]model.Ref
	// samples holds the groups' figures under each seed that was tried.
	samples []map[string]lostShares
}

func newRevision(ctx context.Context, m *model.Model, opts Options) (*revision, error) {
	resolved, problems := resolve(ctx, m, opts)
	return &revision{model: m, resolved: resolved, opts: opts}, cmp.Or(ctx.Err(), problems.Err())
}

func (v *revision) analyze(ctx context.Context, opts Options) (err error) {
	if v.result, err = Analyze(ctx, v.model, opts); err != nil {
		return err
	}
	v.samples = append(v.samples, lostSharesOf(v.result))
	sys, err := prepare(ctx, v.model, opts)
	if err != nil {
		return err
	}
	found, err := logic.SinglePoints(ctx, sys)
	v.singlePoints = map[string][]model.Ref{}
	for group, parts := range found {
		originals := []model.Ref{}
		for _, part := range parts {
			ref := model.Ref{Kind: sys.Parts[part].Ref().Kind, Name: cmp.Or(sys.Parts[part].Original, sys.Parts[part].Name)}
			if !slices.Contains(originals, ref) {
				originals = append(originals, ref)
			}
		}
		v.singlePoints[sys.Groups[group].Name] = originals
	}
	return err
}

func (v *revision) side() DiffSide {
	r := v.result
	return DiffSide{Architecture: r.Architecture, Method: r.Method, Reward: r.Reward, Failed: r.Failed, Cost: r.Cost, Result: r}
}

func (r *DiffResult) compare(old, now *revision) {
	r.Old = old.side()
	r.New = now.side()
	r.Groups = slices.Concat(now.result.Groups, lacking(old.result.Groups, now.result.Groups))
	for _, name := range r.Groups {
		r.Users[name] = groupDiffOf(name, old, now)
	}
	if r.Old.Architecture != r.New.Architecture {
		r.Notes = append(r.Notes, fmt.Sprintf("The old figures are under %s, and the new under %s.", r.Old.Architecture, r.New.Architecture))
	}
	r.Notes = append(r.Notes, now.result.Notes...)
	for _, note := range lacking(old.result.Notes, now.result.Notes) {
		r.Notes = append(r.Notes, "Of the old model: "+note)
	}
}

func groupDiffOf(name string, old, now *revision) GroupDiff {
	g := GroupDiff{SinglePointsAdded: []model.Ref{}, SinglePointsRemoved: []model.Ref{}}
	if before, found := old.result.Users[name]; found {
		g.Old = &before
	}
	if after, found := now.result.Users[name]; found {
		g.New = &after
	}
	switch {
	case g.Old == nil:
		g.Trend = GroupCame
	case g.New == nil:
		g.Trend = GroupWent
	default:
		g.before = old.sharesOf(name)
		g.after = now.sharesOf(name)
		g.Trend = trendOf(g.before, g.after)
	}
	if old.singlePoints[name] != nil && now.singlePoints[name] != nil {
		g.SinglePointsAdded = lacking(now.singlePoints[name], old.singlePoints[name])
		g.SinglePointsRemoved = lacking(old.singlePoints[name], now.singlePoints[name])
	}
	return g
}

// lacking gives the items that the others lack.
func lacking[T comparable](items, others []T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return slices.Contains(others, item) })
}

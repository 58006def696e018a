package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mama/analysis/internal/performability"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
	"mama/model/parallel"
)

// variants analyzes a model with other values in it, under some architectures.
type variants struct {
	model         *model.Model
	architectures []string
	opts          Options
	// brief leaves out coverage and outages.
	brief bool
	// known spares an architecture the variants that differ only outside it.
	known sweep.Once[*Result]
	// checked holds the variants that have been resolved ahead of their analysis.
	checked map[string]*model.Model
	// bases holds the first variant under each architecture. It takes no more once the others have begun.
	bases  map[string]*basis
	sealed bool
}

// basis is an analyzed variant. Others that differ only in rates and times are worked out from it.
type basis struct {
	variables []model.Variable
	sys       *system.System
	found     *performability.Result
}

// retimed gives the system of another variant, or nil if that differs in more.
func (b *basis) retimed(resolved *model.Model, variables []model.Variable) *system.System {
	same := slices.EqualFunc(b.variables, variables, func(old, now model.Variable) bool {
		isTime := slices.Contains(system.TimeKeys, now.Key) && now.Of.Kind != model.KindEntry && now.Of.Owner == ""
		return old.Path == now.Path && (old.Number.Value == now.Number.Value || isTime || now.Of.Kind == model.KindParameter)
	})
	if !same {
		return nil
	}
	return b.sys.Retimed(resolved)
}

// analyze gives each variant's results, without their configurations or budgets.
func (v *variants) analyze(ctx context.Context, stage string, all []sweep.Values) ([][]*Result, error) {
	if err := v.opts.validate(); err != nil {
		return nil, err
	}
	v.opts.Cache = v.opts.cache()
	v.opts.Top = 1
	results := make([][]*Result, len(all))
	run := func(first, count int) error {
		progress := func(fraction float64) {
			v.opts.report(Progress{Stage: stage, Fraction: (float64(first) + fraction*float64(count)) / float64(len(all))})
		}
		progress(0)
		return sweep.Run(ctx, count, progress, func(i int, progress func(float64)) (err error) {
			results[first+i], err = v.analyzeOne(ctx, all[first+i], progress)
			return v.locate(err, all[first+i])
		})
	}
	if err := run(0, 1); err != nil {
		return nil, err
	}
	v.sealed = true
	return results, run(1, len(all)-1)
}

func (v *variants) analyzeOne(ctx context.Context, values sweep.Values, progress func(float64)) ([]*Result, error) {
	resolved, err := v.resolve(ctx, values)
	if err != nil {
		return nil, err
	}
	opts := v.opts
	variables := resolved.Variables()
	results := make([]*Result, len(v.architectures))
	for i, name := range v.architectures {
		opts.Progress = func(p Progress) { progress((float64(i) + p.Fraction) / float64(len(results))) }
		results[i], err = v.known.Do(sweep.FingerprintOf(variables, name), func() (*Result, error) { return v.figuresOf(ctx, resolved, variables, name, opts) })
		if err != nil {
			return nil, err
		}
	}
	return results, nil
}

func (v *variants) resolve(ctx context.Context, values sweep.Values) (*model.Model, error) {
	if resolved := v.checked[fmt.Sprint(values)]; resolved != nil {
		return resolved, nil
	}
	m, set, err := sweep.Vary(v.model, v.opts.Set, values)
	if err != nil {
		return nil, err
	}
	opts := v.opts
	opts.Set = set
	opts.Progress = nil
	resolved, problems := resolve(ctx, m, opts)
	return resolved, cmp.Or(ctx.Err(), problems.Err())
}

func (v *variants) figures(ctx context.Context, resolved *model.Model, architecture string, opts Options) (*Result, error) {
	return v.figuresOf(ctx, resolved, resolved.Variables(), architecture, opts)
}

func (v *variants) figuresOf(ctx context.Context, resolved *model.Model, variables []model.Variable, architecture string, opts Options) (_ *Result, err error) {
	engine := opts.engine()
	engine.Brief = v.brief
	engine.Unlisted = true
	var sys *system.System
	if base := v.bases[architecture]; base != nil {
		sys = base.retimed(resolved, variables)
		engine.Like = base.found
	}
	if sys == nil && v.sealed {
		sys, err = system.New(resolved, architecture)
	} else if sys == nil {
		sys, err = opts.Cache.index(resolved, architecture)
	}
	if err != nil {
		return nil, err
	}
	found, err := performability.Analyze(ctx, sys, engine)
	if err != nil {
		return nil, err
	}
	if !v.sealed && v.bases[architecture] == nil {
		if v.bases == nil {
			v.bases = map[string]*basis{}
		}
		v.bases[architecture] = &basis{variables, sys, found}
	}
	found.Listed = nil
	found.Folded = nil
	found.Downtime = nil
	return resultOf(sys, found), nil
}

// check resolves some variants on every core, and gives the error of each.
func (v *variants) check(ctx context.Context, all []sweep.Values) ([]error, error) {
	models := make([]*model.Model, len(all))
	faults := make([]error, len(all))
	err := parallel.Each(ctx, len(all), func(_, i int) error {
		models[i], faults[i] = v.resolve(ctx, all[i])
		return nil
	})
	v.checked = map[string]*model.Model{}
	for i, resolved := range models {
		if faults[i] == nil {
			v.checked[fmt.Sprint(all[i])] = resolved
		}
	}
	return faults, err
}

// locate adds to a model's errors the values at which they arose.
func (v *variants) locate(err error, values sweep.Values) error {
	problems, ok := errors.AsType[model.Problems](err)
	if !ok || len(values) == 0 {
		return err
	}
	var at []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		at = append(at, fmt.Sprintf("%s = %g", name, values[name]))
	}
	problems = slices.Clone(problems)
	for i := range problems {
		problems[i].Message = fmt.Sprintf("at %s: %s", strings.Join(at, ", "), problems[i].Message)
	}
	return problems
}

// firstNotes gathers the first few different notes.
func firstNotes(results [][]*Result) []string {
	const most = 5
	notes := []string{}
	if first := results[0][0]; first.Solver == NoSolver && hasObjectives(first) {
		notes = append(notes, "With no solver nothing counts as too slow, so an overloaded design may seem to meet its objectives.")
	}
	for _, r := range slices.Concat(results...) {
		for _, note := range r.Notes {
			if len(notes) < most && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

func hasObjectives(r *Result) bool {
	return slices.ContainsFunc(r.Groups, func(name string) bool { return r.Users[name].Objective != nil })
}

// allowedShare is the bad share that every group's objective allows in every result, or nil if there is no one such.
func allowedShare(results [][]*Result) (allowed *float64) {
	for _, r := range slices.Concat(results...) {
		for _, g := range r.Users {
			if g.Objective == nil || g.Objective.Availability == 0 || allowed != nil && *allowed != 1-g.Objective.Availability {
				return nil
			}
			allowed = new(1 - g.Objective.Availability)
		}
	}
	return allowed
}

package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/prose"
	"mama/model"
)

const (
	// mostSweepPoints keeps a slip in a range from starting a run of days.
	mostSweepPoints = 100_000
	mostSweepNotes  = 5
)

// Range returns an axis of evenly spaced values, both ends included.
func Range(parameter string, from, to float64, points int) (Axis, error) {
	if points < 2 || points > mostSweepPoints {
		return Axis{}, fmt.Errorf("a range has from 2 to %d points", mostSweepPoints)
	}
	axis := Axis{Parameter: parameter, Values: floats.Span(make([]float64, points), from, to)}
	for i, x := range axis.Values {
		// Rounding gives 0.3 where the sum gave 0.30000000000000004.
		axis.Values[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	}
	return axis, nil
}

// Sweep analyzes a model at every combination of the values of one or two axes,
// under perfect knowledge and each architecture, or under the one that opts
// names. It puts the values in increasing order, and drops repeats.
func Sweep(ctx context.Context, m *model.Model, axes []Axis, opts Options) (*SweepResult, error) {
	axes, err := tidyAxes(m, axes)
	if err != nil {
		return nil, err
	}
	r := &SweepResult{Axes: axes, Architectures: everyArchitecture(m), Winners: []Winner{}, Crossings: []Crossing{}, Notes: []string{}}
	if opts.Architecture != "" {
		r.Architectures = []string{opts.Architecture}
	}
	opts.Cache, opts.Top = cmp.Or(opts.Cache, new(Cache)), 1
	grid := combinations(axes)
	for _, values := range grid {
		if err := r.addPoints(ctx, m, values, opts, len(grid)); err != nil {
			return nil, err
		}
	}
	r.findWinners()
	if len(axes) == 1 {
		r.findCrossings(opts.Solver == NoSolver)
	}
	return r, nil
}

func tidyAxes(m *model.Model, given []Axis) ([]Axis, error) {
	if len(given) < 1 || len(given) > 2 || len(given) == 2 && given[0].Parameter == given[1].Parameter {
		return nil, errors.New("a sweep varies one parameter, or two different ones")
	}
	var axes []Axis
	known, points := Sweepable(m), 1
	for _, axis := range given {
		if !slices.Contains(known, axis.Parameter) {
			return nil, fmt.Errorf("there is no parameter %q to vary; the model has %s", axis.Parameter, cmp.Or(prose.List(known, "and"), "none"))
		}
		if len(axis.Values) == 0 || slices.ContainsFunc(axis.Values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			return nil, fmt.Errorf("give %s one or more finite values", axis.Parameter)
		}
		axis.Values = slices.Compact(slices.Sorted(slices.Values(axis.Values)))
		if points *= len(axis.Values); points > mostSweepPoints {
			return nil, fmt.Errorf("a sweep has at most %d points", mostSweepPoints)
		}
		axes = append(axes, axis)
	}
	return axes, nil
}

const weightSuffix = ".weight"

// Sweepable lists what an [Axis] may vary: the parameters, and then the groups' weights.
func Sweepable(m *model.Model) []string {
	var names []string
	for _, p := range m.Parameters {
		names = append(names, p.Name)
	}
	for group := range weights(m) {
		names = append(names, group+weightSuffix)
	}
	return names
}

// weights yields each group's name and weight.
func weights(m *model.Model) iter.Seq2[string, *model.Number] {
	return func(yield func(string, *model.Number) bool) {
		for t := range m.Tasks {
			task := &m.Tasks[t]
			if task.Users.Given() && !yield(task.Name, &task.Weight) {
				return
			}
			for e := range task.Entries {
				if entry := &task.Entries[e]; entry.Arrivals.Given() && !yield(entry.Name, &entry.Weight) {
					return
				}
			}
		}
	}
}

func combinations(axes []Axis) []map[string]float64 {
	grid := []map[string]float64{{}}
	for _, axis := range axes {
		var finer []map[string]float64
		for _, values := range grid {
			for _, x := range axis.Values {
				more := maps.Clone(values)
				more[axis.Parameter] = x
				finer = append(finer, more)
			}
		}
		grid = finer
	}
	return grid
}

// withValues returns the model and the overrides that give the swept values.
func withValues(m *model.Model, set, values map[string]float64) (*model.Model, map[string]float64) {
	all := map[string]float64{}
	maps.Copy(all, set)
	for name, x := range values {
		if model.Find(m.Parameters, name) != nil {
			all[name] = x
			continue
		}
		m = m.Clone()
		for group, weight := range weights(m) {
			if group == strings.TrimSuffix(name, weightSuffix) {
				*weight = model.NumberOf(x)
			}
		}
	}
	return m, all
}

func (r *SweepResult) addPoints(ctx context.Context, m *model.Model, values map[string]float64, opts Options, combinations int) error {
	m, opts.Set = withValues(m, opts.Set, values)
	for _, name := range r.Architectures {
		result, err := Analyze(ctx, m, opts.portion(name, "sweeping", len(r.Points), combinations*len(r.Architectures)))
		if err != nil {
			return r.locate(err, values)
		}
		r.Points = append(r.Points, SweepPoint{values, name, result.Reward, result.Failed})
		for _, note := range result.Notes {
			if !slices.Contains(r.Notes, note) && len(r.Notes) < mostSweepNotes {
				r.Notes = append(r.Notes, note)
			}
		}
	}
	return nil
}

// locate adds to a model's errors the values at which they arose.
func (r *SweepResult) locate(err error, values map[string]float64) error {
	problems, ok := errors.AsType[model.Problems](err)
	if !ok {
		return err
	}
	var at []string
	for _, axis := range r.Axes {
		at = append(at, fmt.Sprintf("%s = %g", axis.Parameter, values[axis.Parameter]))
	}
	for i := range problems {
		problems[i].Message = fmt.Sprintf("at %s: %s", strings.Join(at, ", "), problems[i].Message)
	}
	return problems
}

package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/sweep"
	"mama/model"
)

// mostSweepPoints keeps a slip in a range from starting a run of days.
const mostSweepPoints = 100_000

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

// Sweep analyzes a model at every combination of the values of some axes, under
// perfect knowledge and each architecture, or under the one that opts names. It
// puts the values in increasing order, and drops repeats.
func Sweep(ctx context.Context, m *model.Model, axes []Axis, opts Options) (*SweepResult, error) {
	axes, err := tidyAxes(m, axes)
	if err != nil {
		return nil, err
	}
	v := &variants{model: m, architectures: everyArchitecture(m), opts: opts}
	if opts.Architecture != "" {
		v.architectures = []string{opts.Architecture}
	}
	grid := []sweep.Values{{}}
	for _, axis := range axes {
		grid = sweep.Extend(grid, axis.Parameter, axis.Values)
	}
	results, err := v.analyze(ctx, "sweeping", grid)
	if err != nil {
		return nil, err
	}
	return sweepResultOf(axes, v.architectures, grid, results), nil
}

func tidyAxes(m *model.Model, given []Axis) ([]Axis, error) {
	if len(given) == 0 {
		return nil, errors.New("a sweep needs a number to vary")
	}
	axes := slices.Clone(given)
	variables := m.Variables()
	points := 1
	varied := map[string]bool{}
	for i := range axes {
		axis := &axes[i]
		found, err := sweep.Find(variables, axis.Parameter)
		if err != nil {
			return nil, err
		}
		for _, v := range found {
			if varied[v.Path] {
				return nil, fmt.Errorf("%s is varied twice", v.Name)
			}
			varied[v.Path] = true
		}
		if len(axis.Values) == 0 || slices.ContainsFunc(axis.Values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			return nil, fmt.Errorf("give %s one or more finite values", axis.Parameter)
		}
		axis.Values = slices.Compact(slices.Sorted(slices.Values(axis.Values)))
		axis.Seconds = found[0].Seconds
		axis.Whole = found[0].Whole
		axis.Probability = found[0].Probability
		if points *= len(axis.Values); points > mostSweepPoints {
			return nil, fmt.Errorf("a sweep has at most %d points", mostSweepPoints)
		}
	}
	return axes, nil
}

// Sweepable lists what an [Axis] may vary: the parameters, and then the other [model.Model.Variables].
func Sweepable(m *model.Model) (names []string) {
	seen := map[string]bool{}
	for _, v := range m.Variables() {
		if !seen[v.Name] {
			seen[v.Name] = true
			names = append(names, v.Name)
		}
	}
	return names
}

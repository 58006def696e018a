package plot

import (
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/geom"
	"mama/render/internal/chart"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
)

// Sweep draws a sweep's measure in the way that suits the number of its axes.
func Sweep(r *analysis.SweepResult) *Plot {
	switch winners := findings.SoleWinners(r); {
	case len(r.Axes) == 1:
		return architectureLines(r)
	case len(r.Axes) > 2:
		return bestDesigns(r)
	case len(winners) > 1:
		return &Plot{"The best architecture", winnerMap(r)}
	case len(winners) == 1:
		return valueLines(r, winners[0])
	}
	return valueLines(r, r.Architectures[len(r.Architectures)-1])
}

func axisOf(a table.Axis) chart.Axis { return chart.Axis{Title: a.Title, Seconds: a.Seconds} }

func swept(a analysis.Axis) chart.Axis {
	axis := axisOf(table.SweptAxis(a))
	axis.Whole = a.Whole
	return axis
}

func measured(m analysis.Measure, loss table.Loss) chart.Axis {
	axis := axisOf(table.MeasureAxis(m, loss))
	axis.Log = m == analysis.ByBadTime || m == analysis.ByFailure
	return axis
}

// allowed marks the share of bad time that the objectives allow, on an axis of bad time.
func allowed(m analysis.Measure, share *float64) chart.Limit {
	if share == nil || m != analysis.ByBadTime {
		return chart.Limit{}
	}
	return chart.Limit{Label: "the objective allows " + say.Downtime(*share), Value: *share * analysis.Year, Role: scene.Bad}
}

// target lets the i-th of a sweep's points be pointed at, if it can be built.
func target(r *analysis.SweepResult, i int) chart.Target {
	if !r.IsDesign(r.Points[i]) {
		return chart.Target{}
	}
	return chart.Target{Ref: Row(i), Tip: table.DesignFigures(r, r.Points[i])}
}

func sweepLines(r *analysis.SweepResult) chart.Lines {
	return chart.Lines{X: swept(r.Axes[0]), Y: measured(r.Measure, table.SweepLoss(r)), Limit: allowed(r.Measure, r.Allowed)}
}

// along gives a series the curve through every stride-th point from the first.
func along(r *analysis.SweepResult, s chart.Series, first, stride int) chart.Series {
	for i, x := range r.Axes[0].Values {
		place := first + i*stride
		s.Points = append(s.Points, geom.Pt(x, table.Plotted(r.Measure, r.Points[place].Score())))
		s.Targets = append(s.Targets, target(r, place))
	}
	return s
}

func architectureLines(r *analysis.SweepResult) *Plot {
	lines := sweepLines(r)
	axis := r.Axes[0]
	for i, s := range architectureSeries(r.Architectures) {
		lines.Series = append(lines.Series, along(r, s, i, len(r.Architectures)))
	}
	for _, c := range r.Crossings {
		pair := [2]int{slices.Index(r.Architectures, c.Below), slices.Index(r.Architectures, c.Above)}
		lines.Crossings = append(lines.Crossings, chart.Crossing{Series: pair, X: c.At, Label: table.Roughly(axis.Seconds, c.At)})
	}
	return &Plot{"Sweep of " + axis.Parameter, lines}
}

// valueLines draws one architecture, with a line for some values of the second axis.
func valueLines(r *analysis.SweepResult, architecture string) *Plot {
	const mostLines = 6
	lines := sweepLines(r)
	second := r.Axes[1]
	n := len(r.Architectures)
	lines.Y.Title += " under " + architecture
	shown := min(len(second.Values), mostLines)
	for line := range shown {
		i := line * (len(second.Values) - 1) / max(shown-1, 1)
		s := chart.Series{Name: second.Parameter + " = " + table.SweptValue(second, second.Values[i]), Style: chart.Style(line)}
		lines.Series = append(lines.Series, along(r, s, i*n+slices.Index(r.Architectures, architecture), n*len(second.Values)))
	}
	return &Plot{"Sweep of " + r.Axes[0].Parameter + " and " + second.Parameter, lines}
}

func bestDesigns(r *analysis.SweepResult) *Plot {
	t := table.BestDesigns(r)
	bars := tableBars(t)
	for i, row := range t.Rows {
		bar := &bars.Rows[i]
		bar.Tip = target(r, row.Item).Tip
		bar.Pieces[0].Paint = keptPaint
		if !r.Points[row.Item].Meets {
			bar.Pieces[0].Paint = applicationPaint
		}
	}
	if findings.HasObjectives(r) {
		bars.Legend = []chart.Key{chart.Swatch("meets every objective", keptPaint), chart.Swatch("misses one", applicationPaint)}
	}
	return &Plot{t.Title, bars}
}

func architectureSeries(names []string) []chart.Series {
	series := make([]chart.Series, len(names))
	next := chart.Style(0)
	for i, name := range names {
		series[i] = chart.Series{Name: name, Style: next}
		if name == model.Perfect {
			series[i].Style = chart.Reference
		} else {
			next++
		}
	}
	return series
}

func winnerMap(r *analysis.SweepResult) chart.Regions {
	x := r.Axes[0]
	y := r.Axes[1]
	series := architectureSeries(r.Architectures)
	for i := range series {
		series[i].Name += " is best"
	}
	return chart.Regions{
		Across: swept(x), Up: swept(y), X: x.Values, Y: y.Values,
		Series: append(series, chart.Series{Name: "a tie", Style: chart.Reference}),
		Winner: func(column, row int) int {
			winner := r.Winners[column*len(y.Values)+row]
			if winner.Tied {
				return len(series)
			}
			return slices.Index(r.Architectures, winner.Architecture)
		},
		Target: func(column, row int) chart.Target {
			cell := column*len(y.Values) + row
			return target(r, cell*len(r.Architectures)+slices.Index(r.Architectures, r.Winners[cell].Architecture))
		},
	}
}

// SweepView draws cost against bad time, or else the chosen measure over the swept values.
func SweepView(v table.SweepView) *Plot {
	if v.By == table.SweepByCost {
		return Cost(v.Result)
	}
	return Sweep(v.Result)
}

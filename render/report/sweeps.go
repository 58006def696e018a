package report

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/render/plot"
	"mama/render/table"
)

func (w *writer) sweepSection() {
	view := table.ViewSweep(w.swept, "")
	r := view.Result
	onCost := view.By == table.SweepByCost
	designs, _ := view.Designs()
	points, winners := table.Sweep(r)
	w.start(Sweep)
	w.Lead(sweptRanges(r) + " " + points.Finding + either(onCost, "", " "+table.DesignFinding(r)))
	switch {
	case len(r.Axes) == 1:
		w.chart(plot.Sweep(r))
		w.rows(winners, mostRows)
	case len(r.Axes) == 2:
		w.chart(plot.Sweep(r))
		w.notes(r.Notes)
	case onCost:
		w.notes(r.Notes)
	default:
		designs.Finding = ""
		designs.Notes = r.Notes
		w.table(designs, mostRows)
	}
	if onCost {
		w.Heading(designs.Title)
		w.introduce(designs)
		w.chart(plot.SweepView(view))
		w.rows(designs, mostRows)
	}
}

func sweptRanges(r *analysis.SweepResult) string {
	var ranges []string
	for _, axis := range r.Axes {
		first := table.SweptValue(axis, axis.Values[0])
		last := table.SweptValue(axis, axis.Values[len(axis.Values)-1])
		ranges = append(ranges, axis.Parameter+either(len(axis.Values) == 1, " is "+first, fmt.Sprintf(" takes %d values from %s to %s", len(axis.Values), first, last)))
	}
	last := len(ranges) - 1
	ranges[last] = either(last > 0, "and ", "") + ranges[last]
	return "Here " + strings.Join(ranges, ", ") + "."
}

func (w *writer) sensitivitySection() {
	const mostBars = 14
	t := table.Sensitivity(w.doubted)
	w.start(Sensitivity)
	if len(t.Rows) == 0 {
		w.rows(t, 0)
		return
	}
	w.introduce(t)
	w.chart(plot.Sensitivity(w.doubted, mostBars))
	if len(t.Rows) > mostBars {
		w.Note(fmt.Sprintf("Of the %d guesses, the chart has the ones that matter most.", len(t.Rows)))
	}
	// The chart has the figures, so only the guesses that overturn a verdict are listed.
	t.Rows = slices.DeleteFunc(t.Rows, func(row table.Row) bool { return row.Tone == table.Plain })
	if len(t.Rows) == 0 {
		w.notes(t.Notes)
		return
	}
	w.rows(t, mostRows)
}

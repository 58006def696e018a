package table

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

// Sweep gives the figure of each architecture at each point, and who wins where: the
// crossings along one axis, or a map over two. An Item is a place in r.Points: the winner's.
func Sweep(r *analysis.SweepResult) (points, winners Table) {
	names := each(r.Axes, func(a analysis.Axis) string { return a.Parameter })
	measure := MeasureAxis(r.Measure, SweepLoss(r)).Title
	points = Table{Title: say.Capital(measure) + ", by " + say.List(names, mostInCell)}
	if r.Measure == analysis.ByBadTime {
		points.Lead = either(len(r.Points[0].Users) > 1, "Each figure is for the group that fares worst.", "")
	}
	contest := len(r.Architectures) > 2
	priced := findings.CostsDiffer(r)
	promised := findings.HasObjectives(r)
	for i, group := range slices.Collect(slices.Chunk(r.Points, len(r.Architectures))) {
		cells := valueCells(r, group[0])
		best := len(group) - 1
		for _, p := range group {
			cells = append(cells, figure(p.Architecture, Measured(r.Measure, p.Score())))
		}
		if contest {
			best = slices.Index(r.Architectures, r.Winners[i].Architecture)
			cells = append(cells, words("Best", winner(r.Winners[i])).minor())
		} else {
			verdict, _ := verdictAmong(group[best].Users)
			cells = append(cells, figure("Cost", cost(group[best].Cost)).help(costHelp).when(priced), words("Objectives", verdict).when(promised))
		}
		points.add(Row{Item: i*len(group) + best}, cells...)
	}
	switch {
	case len(r.Axes) == 2 && len(findings.SoleWinners(r)) > 1:
		winners = winnerMap(r)
	case contest && len(r.Axes) == 1:
		winners = crossings(r)
	}
	if contest {
		points.Finding = winnersFinding(r)
	}
	winners.Notes = r.Notes
	return points, winners
}

func valueCells(r *analysis.SweepResult, p analysis.SweepPoint) (cells []cell) {
	for _, axis := range r.Axes {
		cells = append(cells, figure(axis.Parameter, SweptValue(axis, p.Parameters[axis.Parameter])))
	}
	return cells
}

func winner(w analysis.Winner) string { return either(w.Tied, "(tie)", w.Architecture) }

func winnersFinding(r *analysis.SweepResult) string {
	names := findings.SoleWinners(r)
	wins, ties := findings.Wins(r)
	switch {
	case len(names) == 0:
		return "No one architecture is best at any of these values."
	case len(names) == 1 && ties == 0:
		return names[0] + " is best at all these values."
	case len(names) == 1:
		return names[0] + " is best wherever there is no tie."
	}
	others := each(names[1:], func(name string) string { return fmt.Sprintf("%s at %d", name, wins[name]) })
	return fmt.Sprintf("%s is best at %d of the %d points, and %s.", names[0], wins[names[0]], len(r.Winners), say.List(others, mostInCell))
}

func winnerMap(r *analysis.SweepResult) Table {
	down := r.Axes[0]
	across := r.Axes[1]
	t := Table{Title: fmt.Sprintf("Best architecture, with %s down and %s across", down.Parameter, across.Parameter)}
	for winners := range slices.Chunk(r.Winners, len(across.Values)) {
		cells := []cell{figure("", SweptValue(down, winners[0].Parameters[down.Parameter]))}
		for i, w := range winners {
			cells = append(cells, words(SweptValue(across, across.Values[i]), winner(w)))
		}
		t.add(Row{Item: noItem}, cells...)
	}
	return t
}

func crossings(r *analysis.SweepResult) Table {
	t := Table{Title: "Crossings", Empty: "No two architectures change places between these values."}
	axis := r.Axes[0]
	for _, c := range r.Crossings {
		t.addSentence(Plain, fmt.Sprintf("%s overtakes %s near %s = %s, between %s and %s.", c.Above, c.Below, axis.Parameter,
			Roughly(axis.Seconds, c.At), SweptValue(axis, c.Between[0]), SweptValue(axis, c.Between[1])))
	}
	return t
}

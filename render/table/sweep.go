package table

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/render/say"
)

// Sweep gives the figure of each architecture at each point, and who wins where: the
// crossings along one axis, or a map over two. An Item is a place in r.Points, that of the winner.
func Sweep(r *analysis.SweepResult) (points, winners Table) {
	names := each(r.Axes, func(a analysis.Axis) string { return a.Parameter })
	measure := MeasureAxis(r.Measure).Title
	points = Table{Title: say.Capital(measure) + ", by " + say.List(names, mostInCell)}
	if r.Measure == analysis.ByBadTime {
		points.Lead = "Bad time is that in which the group that fares worst is unserved, failing over or too slow."
	}
	contest, priced, promised := len(r.Architectures) > 2, CostsDiffer(r), HasObjectives(r)
	for i, group := range slices.Collect(slices.Chunk(r.Points, len(r.Architectures))) {
		cells, best := valueCells(r, group[0]), len(group)-1
		for _, p := range group {
			cells = append(cells, figure(p.Architecture, Measured(r.Measure, p.Score())))
		}
		if contest {
			best = slices.Index(r.Architectures, r.Winners[i].Architecture)
			cells = append(cells, words("Best", winner(r.Winners[i])).minor())
		} else {
			verdict, _ := pointVerdict(group[best])
			cells = append(cells, figure("Cost", cost(group[best].Cost)).help(costHelp).when(priced), words("Objectives", verdict).when(promised))
		}
		points.add(Row{Item: i*len(group) + best}, cells...)
	}
	switch {
	case len(r.Axes) == 2 && len(SoleWinners(r)) > 1:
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

func wins(r *analysis.SweepResult) (byArchitecture map[string]int, ties int) {
	byArchitecture = map[string]int{}
	for _, w := range r.Winners {
		if w.Tied {
			ties++
		} else {
			byArchitecture[w.Architecture]++
		}
	}
	return byArchitecture, ties
}

// SoleWinners names the architectures that are alone the best somewhere, from the one that is most often.
func SoleWinners(r *analysis.SweepResult) []string {
	won, _ := wins(r)
	names := slices.DeleteFunc(slices.Clone(r.Architectures), func(name string) bool { return won[name] == 0 })
	slices.SortStableFunc(names, func(a, b string) int { return won[b] - won[a] })
	return names
}

func winnersFinding(r *analysis.SweepResult) string {
	names := SoleWinners(r)
	wins, ties := wins(r)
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
	down, across := r.Axes[0], r.Axes[1]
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

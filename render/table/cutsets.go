package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

const lacksNews = "A caller lacks the news that it needs to use a server. Problems (mama check) names the connectors that would mend it."

// CutSets lists the smallest ways to leave a group unserved, with the ones that differ only
// in the numbers of their copies as one row unless m is nil. An Item is a place in r.CutSets.
func CutSets(m *model.Model, r *analysis.CutSetsResult) Table {
	t := Table{
		Title: fmt.Sprintf("What stops %s, under %s", r.User, r.Architecture),
		Lead: "With the parts of a cut set down and all others up, the group is unserved. " +
			"Managers count: a caller that cannot confirm that its first choice is up may not use it.",
		Empty: fmt.Sprintf("No set of up to %s leaves %s unserved.", say.Counted(r.Order, "part"), r.User),
	}
	if len(r.CutSets) > 0 && len(r.CutSets[0].Parts) == 0 {
		t.Finding = "Requests from " + r.User + " fail even though every part is up."
		t.Lead = ""
		t.Empty = lacksNews
		return t
	}
	rare := findings.RareCutSets(r)
	t.Axis = Axis{Title: either(rare, "time a year", "probability") + " that all its parts are down", Seconds: rare}
	original := originals(m, r.Architecture)
	plain := plainNames(m)
	folded := alike(r.CutSets, func(set analysis.CutSet) string {
		return strings.Join(slices.Sorted(slices.Values(each(set.Parts, original))), "\x00")
	})
	const mostSingles = 9
	var singles []string
	for _, group := range folded {
		first := r.CutSets[group[0]].Parts
		row := Row{Item: group[0], Label: strings.Join(each(first, plain), " + "), Tone: either(len(first) == 1, Caution, Plain)}
		probability := 0.0
		for _, i := range group {
			probability += r.CutSets[i].Probability
		}
		if len(first) == 1 {
			// A part that can both crash and hang is one point of failure.
			part, _ := findings.EventOf(either(len(group) > 1, "a copy of "+original(first[0]), row.Label))
			singles = append(singles, without([]string{part}, singles)...)
		}
		down := row.Label
		if len(group) > 1 {
			row.Label = copiesAmong(first, original)
			down = fmt.Sprintf("%s (%d sets, such as %s)", row.Label, len(group), down)
		}
		row.Value = probability
		row.Figure = say.Probability(probability)
		if rare {
			row.Value = probability * analysis.Year
			row.Figure = say.Downtime(probability)
		}
		t.add(row, count("Parts", len(first)).minor(),
			figure("Probability", say.Probability(probability)).help("That all its parts are down, summed over the sets that the row stands for."),
			figure("Time a year", say.Downtime(probability)), words("Down", down))
	}
	size := func(row Row) int { return len(r.CutSets[row.Item].Parts) }
	slices.SortStableFunc(t.Rows, func(a, b Row) int { return cmp.Or(size(a)-size(b), findings.Descending(a.Value, b.Value)) })
	t.scaleBars()
	switch {
	case len(singles) > 0:
		t.Finding = fmt.Sprintf("There %s %s of failure for %s: %s.", either(len(singles) == 1, "is", "are"), say.Counted(len(singles), "single point"), r.User, say.List(singles, mostSingles))
	case r.Order > 0:
		t.Finding = "There is no single point of failure for " + r.User + "."
	}
	return t
}

// copiesAmong gives "2 copies of node + zoneA".
func copiesAmong(parts []string, original func(string) string) string {
	return strings.Join(each(alike(parts, original), func(group []int) string {
		name := original(parts[group[0]])
		if name == parts[group[0]] {
			return name
		}
		return either(len(group) == 1, "a copy of ", fmt.Sprint(len(group), " copies of ")) + name
	}), " + ")
}

package table

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

// Configurations lists them from the most probable, with the ones that differ only in the numbers of
// their copies as one row unless m is nil. [ConfigurationAt] says what an Item stands for.
func Configurations(m *model.Model, r *analysis.Result) Table {
	t := Table{
		Title: "Configurations",
		Lead:  "A configuration is the set of groups that are served, with the servers that each caller uses.",
		Empty: either(len(r.Groups) == 0, noGroups, "Nobody is ever served. A what-if says why, and Problems (mama check) what would mend it."),
	}
	if len(r.Configurations) == 0 {
		return t
	}
	if m == nil {
		unfolded := *r
		unfolded.Folded = nil
		r = &unfolded
	}
	t.Axis = Axis{Title: "probability"}
	folded, unlisted := foldedConfigurations(r)
	rare := r.Rare()
	usual := setOf(r.Configurations[0].Routes)
	add := func(row Row, number, reward, users, routes string) {
		row.Figure = say.Probability(row.Value)
		t.add(row, words("", number), figure("Probability", row.Figure).bars(),
			figure("Time a year", say.Downtime(row.Value)).minor().when(rare),
			figure("Reward", reward).when(solved(r)), words("Served", users), words(either(len(r.Folded) > 0, "State", "Routes"), routes))
	}
	for i, next := 0, 0; i < len(folded); i = next {
		f := folded[i]
		c := f.Example
		reward, users := configurationFigures(r, c)
		number := fmt.Sprint("C", i+1)
		next = i + 1
		if run := likeRun(r, folded[i:]); len(r.Folded) > 0 && run > mostInCell {
			next = i + run
			number += fmt.Sprint("–", next)
			f.Summary += fmt.Sprintf(", and each of %d with the same figures", run-1)
		}
		label := fmt.Sprintf("C%d  %s", i+1, either(len(r.Folded) > 0, f.Summary, users))
		if changed := outside(c.Routes, usual); len(r.Folded) == 0 && len(changed) > 0 {
			label += "; " + say.List(each(changed, routeName), 3)
		}
		add(Row{Item: i, Value: f.Probability, Label: label, Tone: either(len(c.Slow) > 0, Caution, Plain)}, number, reward, users, f.Summary)
	}
	if unlisted > 0 {
		add(Row{Item: noItem, Value: unlisted, Label: "all others", Tone: Muted}, "", "", "", "all others, which the figures include")
	}
	if r.Failed > 0 {
		add(Row{Item: len(folded), Value: r.Failed, Label: "nobody served", Tone: Bad}, "", "0", "nobody", "")
	}
	t.scaleBars()
	return t
}

func configurationFigures(r *analysis.Result, c analysis.Configuration) (reward, users string) {
	reward = either(c.Solver == analysis.Simulate, "sim. ", "") + say.Rate(c.Reward)
	return reward, served(c.Users, r.Groups) + impaired("degraded", c.Degraded, c.Users) + impaired("slow", c.Slow, c.Users)
}

// likeRun counts the first rows that would be written with the same figures.
func likeRun(r *analysis.Result, rows []analysis.FoldedConfiguration) int {
	written := func(f analysis.FoldedConfiguration) string {
		reward, users := configurationFigures(r, f.Example)
		return say.Probability(f.Probability) + reward + users
	}
	first := written(rows[0])
	run := 1
	for run < len(rows) && written(rows[run]) == first {
		run++
	}
	return run
}

// foldedConfigurations gives the rows to list, and the probability that they leave out.
func foldedConfigurations(r *analysis.Result) (rows []analysis.FoldedConfiguration, unlisted float64) {
	if len(r.Folded) == 0 {
		usual := setOf(r.Configurations[0].Routes)
		for _, c := range r.Configurations {
			rows = append(rows, analysis.FoldedConfiguration{Summary: routesOf(c, usual), Count: 1, Probability: c.Probability, Example: c})
		}
		return rows, r.Unlisted
	}
	const roundoff = 1e-13
	unlisted = 1 - r.Failed
	for _, f := range r.Folded {
		unlisted -= f.Probability
	}
	return r.Folded, either(unlisted > roundoff, unlisted, 0)
}

// impaired gives "; Buyers slow", or ", slow" where all the users are.
func impaired(how string, some, users []string) string {
	switch len(some) {
	case 0:
		return ""
	case len(users):
		return ", " + how
	}
	return "; " + say.List(some, 2) + " " + how
}

// routesOf gives every route of a small model, and of a larger one the routes that the usual configuration does not take.
func routesOf(c analysis.Configuration, usual map[analysis.Route]bool) string {
	if len(usual) <= mostInCell {
		return cmp.Or(withMissing(few(each(c.Routes, routeName)), c), say.None)
	}
	return cmp.Or(withMissing(few(each(outside(c.Routes, usual), routeName)), c), "the usual ones")
}

// withMissing adds "without pay" to some routes, where calls are missing.
func withMissing(routes string, c analysis.Configuration) string {
	targets := slices.Compact(slices.Sorted(slices.Values(each(c.Missing, func(call analysis.MissingCall) string { return call.Target }))))
	if len(targets) == 0 {
		return routes
	}
	return either(routes == "", "", routes+"; ") + "without " + few(targets)
}

// ConfigurationAt gives the one that an Item of [Configurations] stands for, or false where nobody is served.
func ConfigurationAt(r *analysis.Result, item int) (analysis.Configuration, bool) {
	switch {
	case len(r.Folded) > 0 && item < len(r.Folded):
		return r.Folded[item].Example, true
	case len(r.Folded) == 0 && item < len(r.Configurations):
		return r.Configurations[item], true
	}
	return analysis.Configuration{}, false
}

func routeName(r analysis.Route) string { return r.Task + " → " + r.Target }

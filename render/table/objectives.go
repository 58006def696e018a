package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

const (
	missHelp       = "The share of windows with more downtime than the objective allows, in a long simulated history."
	objectiveCount = "An objective counts slow time as downtime."
	refineSettles  = "within the solver's error: Refine (--solver simulate) settles it"
)

// verdict words how an objective stands in the long run.
func verdict(standing findings.Standing) (string, Tone) {
	switch standing {
	case findings.Met:
		return "met", Good
	case findings.TooClose:
		return "too close to call", Caution
	case findings.Missed:
		return "missed", Bad
	}
	return say.None, Plain
}

// overallVerdict is the worst of the groups', with a count where they differ.
func overallVerdict(r *analysis.Result) (string, Tone) { return verdictAmong(r.Users) }

func verdictAmong(users map[string]analysis.GroupResult) (string, Tone) {
	tally := findings.TallyOf(users)
	worst, tone := verdict(tally.Worst)
	if tally.Count < tally.Total {
		return fmt.Sprintf("%d of %d %s", tally.Count, tally.Total, strings.TrimSuffix(worst, " to call")), tone
	}
	return worst, tone
}

func promise(v *analysis.Verdict) string {
	const digits = 12 // enough for any promise, and too few for roundoff
	var terms []string
	if v.Availability > 0 {
		terms = append(terms, strconv.FormatFloat(100*v.Availability, 'g', digits, 64)+"% over "+say.Duration(v.Window))
	}
	if v.Response > 0 {
		terms = append(terms, either(v.Percentile > 0, fmt.Sprintf("p%g", v.Percentile), "mean")+" within "+say.Duration(v.Response))
	}
	return strings.Join(terms, ", ")
}

// Objectives says whether each is met, worst first. The forecast may be nil. An Item is a place in r.Groups.
func Objectives(r *analysis.Result, forecast *analysis.ForecastResult) Table {
	t := Table{Title: "Objectives"}
	groups := findings.WithObjectives(r)
	if len(groups) == 0 {
		return t
	}
	if LossAmong(r.Users) == DownOrSlow {
		t.Lead = objectiveCount
	}
	limited := slices.ContainsFunc(groups, func(name string) bool { return r.Users[name].Objective.Response > 0 })
	for _, name := range groups {
		g := r.Users[name]
		v := g.Objective
		missed := say.None
		if forecast != nil {
			missed = windowsMissed(forecast.Users[name])
		}
		text, tone := verdict(findings.StandingOf(v))
		t.add(Row{Item: slices.Index(r.Groups, name), Tone: tone},
			words("Group", name),
			words("On average", text),
			figure("Windows missed", missed).help(missHelp).when(forecast != nil),
			figure("Downtime a window", say.Duration(g.BadShare()*v.Window)).help("On average. "+objectiveCount),
			figure("Allowed", either(v.Availability > 0, say.Duration((1-v.Availability)*v.Window), say.None)),
			figure("Response", either(v.Response > 0 && solved(r), response(v.Usual, true), say.None)).help("The time that the objective limits, with nothing down.").minor().when(limited),
			words("Objective", promise(v)).minor())
		if v.Uncertain {
			t.Notes = append(t.Notes, "The verdict on "+name+" is "+refineSettles+".")
		}
	}
	t.Finding = objectiveFinding(r, groups)
	if forecast != nil {
		t.Finding = strings.TrimSpace(t.Finding + " " + forecastFinding(forecast))
	}
	return t
}

func objectiveFinding(r *analysis.Result, groups []string) string {
	worst := r.Users[groups[0]].Objective
	objective := fmt.Sprintf("The objective for %s (%s) is ", groups[0], promise(worst))
	switch {
	case worst.Uncertain:
		return objective + "too close to call."
	case !worst.Met:
		return objective + "missed."
	case len(groups) == 1:
		return objective + "met on average."
	}
	return fmt.Sprintf("On average all %d objectives are met.", len(groups))
}

// leastMissed is the least share of missed windows that the forecast can stand behind.
const leastMissed = 0.0005

func windowsMissed(g analysis.GroupForecast) string {
	switch {
	case g.Met == nil:
		return say.None
	case 1-*g.Met < leastMissed:
		return "< 0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*(1-*g.Met))
}

// oddsOfMissing gives "1 month in 5", "7 months in 10" or "< 1 month in 1000".
func oddsOfMissing(g analysis.GroupForecast) string {
	const oftenFrom, alwaysFrom = 0.25, 0.95
	noun := windowNoun(g.Window)
	missed := 1 - *g.Met
	switch {
	case missed < 2*leastMissed:
		return "< 1 " + noun + " in 1000"
	case missed >= alwaysFrom:
		return "nearly every " + noun
	case missed >= oftenFrom:
		return say.Counted(int(math.Round(10*missed)), noun) + " in 10"
	}
	return "1 " + noun + " in " + say.TwoDigits(math.Round(1/missed))
}

func windowNoun(seconds float64) string {
	switch days := seconds / (24 * 3600); {
	case days == 1:
		return "day"
	case days == 7:
		return "week"
	case days >= 28 && days <= 31:
		return "month"
	case days >= 90 && days <= 92:
		return "quarter"
	case days == 365:
		return "year"
	}
	return "window"
}

func forecastFinding(f *analysis.ForecastResult) string {
	name, found := findings.MissesMostWindows(f)
	if !found {
		return ""
	}
	g := f.Users[name]
	text := fmt.Sprintf("Downtime for %s is over the limit in %s of windows", name, windowsMissed(g))
	if 1-*g.Met < 2*leastMissed {
		return text + "."
	}
	return text + ": " + oddsOfMissing(g) + "."
}

// Forecast gives each group's downtime a window, and how often that is too much. An Item is a place in f.Groups.
func Forecast(f *analysis.ForecastResult) Table {
	t := Table{
		Title:   "Downtime a window, under " + f.Architecture,
		Lead:    "One window in 10 has more than the figure under 90%, and one in 100 more than the figure under 99%. " + objectiveCount,
		Finding: forecastFinding(f),
		Empty:   noGroups,
		Notes:   f.Notes,
	}
	_, promised := findings.MissesMostWindows(f)
	for i, name := range f.Groups {
		g := f.Users[name]
		t.add(Row{Item: i},
			words("Group", name),
			figure("Window", say.Duration(g.Window)),
			figure("Mean", say.Duration(g.BadTime.Mean)+margin(g.BadTime.Mean, g.BadTime.HalfWidth)),
			figure("Median", say.Duration(g.BadTime.P50)),
			figure("90%", say.Duration(g.BadTime.P90)),
			figure("99%", say.Duration(g.BadTime.P99)),
			figure("Allowed", say.Optional(g.Allowed, say.Duration)).when(promised),
			figure("Windows missed", windowsMissed(g)).help(missHelp).when(promised))
	}
	return t
}

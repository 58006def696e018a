package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

const noGroups = "There are no figures until the application has a user group: give a task users, or an entry arrivals."

func solved(r *analysis.Result) bool { return r.Solver != analysis.NoSolver }

// neverFails is true of a plain queueing network.
func neverFails(r *analysis.Result) bool {
	return !r.CanGoDown() && solved(r) && r.Users[findings.WorstFirst(r)[0]].Unavailability == 0
}

// Headline gives the figures of one architecture. The result under perfect knowledge may be nil.
func Headline(r, perfect *analysis.Result) Summary {
	s := Summary{Title: "Architecture " + r.Architecture}
	if len(r.Groups) == 0 {
		s.Notes = []string{noGroups}
		return s
	}
	if r.Architecture == model.Perfect {
		perfect = nil
	}
	s.Basis = basis(r)
	s.Notes = r.Notes
	var reward []Figure
	if solved(r) {
		reward = []Figure{rewardFigure(r.Reward)}
	}
	switch {
	case neverFails(r):
		s.Figures = slices.Concat(reward, objectiveFigure(r), []Figure{throughputFigure(r)})
	case len(r.Obstacles) > 0: // a year of downtime, blamed on nothing, would tell the reader less
		s.Figures = slices.Concat([]Figure{availabilityFigure(r)}, objectiveFigure(r), reward)
	case r.Rare():
		s.Figures = slices.Concat([]Figure{downtimeFigure(r, perfect), availabilityFigure(r)}, objectiveFigure(r), interruptionFigures(r), reward)
	default:
		s.Figures = slices.Concat(reward, shareFigure(r, perfect), []Figure{failedFigure(r), availabilityFigure(r)}, objectiveFigure(r))
	}
	if findings.SlownessLeads(r) {
		s.Figures = slices.Concat(slowFigure(r), s.Figures)
	} else {
		s.Figures = append(s.Figures, slowFigure(r)...)
	}
	s.Figures = append(s.Figures, degradedFigure(r)...)
	if r.Cost > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Cost", Value: cost(r.Cost), Help: costHelp})
	}
	s.markDraft(r)
	s.Figures = slices.Concat(obstacleFigure(r), s.Figures)
	return s
}

func slowFigure(r *analysis.Result) []Figure {
	const always = 0.999
	name := findings.GroupsBy(r, func(g analysis.GroupResult) float64 { return g.Slow })[0]
	g := r.Users[name]
	if g.Slow == 0 || LossOf(g) == Down {
		return nil
	}
	f := Figure{Label: "Slow time a year", Value: say.Downtime(g.Slow), Detail: "for " + name, Help: slowHelp, Topic: OnDowntime}
	if g.Slow > findings.MostlySlow {
		f.Label = either(g.Objective == nil, "Overloaded", "Too slow")
		f.Value = either(g.Slow > always, "always", "mostly")
		f.Tone = Bad
		f.Detail = name + ", for " + say.Percent(g.Slow) + " of the time"
	}
	return []Figure{f}
}

func degradedFigure(r *analysis.Result) []Figure {
	name := findings.GroupsBy(r, func(g analysis.GroupResult) float64 { return g.Degraded })[0]
	degraded := r.Users[name].Degraded
	if degraded*analysis.Year < 1 {
		return nil
	}
	return []Figure{{Label: "Degraded a year", Value: say.Downtime(degraded), Detail: "for " + name, Help: degradedHelp, Topic: OnGroups}}
}

func objectiveFigure(r *analysis.Result) []Figure {
	groups := findings.WithObjectives(r)
	if len(groups) == 0 {
		return nil
	}
	worst := r.Users[groups[0]].Objective
	f := Figure{
		Label:  either(len(groups) == 1, "Objective", "Objectives"),
		Detail: either(len(r.Groups) > 1, groups[0]+": ", "") + promise(worst),
		Help:   "Whether what is promised is kept in the long run. One window can still miss it.",
		Topic:  OnObjectives,
	}
	f.Value, f.Tone = overallVerdict(r)
	switch {
	case f.Tone == Caution:
		f.Detail = refineSettles
	case f.Tone == Good && worst.Availability > 0:
		f.Value = "met on average"
	}
	return []Figure{f}
}

// AddForecast says, with the verdict on the objectives, how often a window misses one.
func (s *Summary) AddForecast(forecast *analysis.ForecastResult) {
	const often = 0.05 // of windows: more than one month in two years is no cause for green
	name, promised := findings.MissesMostWindows(forecast)
	i := slices.IndexFunc(s.Figures, func(f Figure) bool { return f.Topic == OnObjectives })
	if !promised || i < 0 {
		return
	}
	f := &s.Figures[i]
	g := forecast.Users[name]
	missed := "missed " + oddsOfMissing(g) + either(len(forecast.Groups) > 1, " for "+name, "")
	if f.Tone != Caution { // which says what would settle the verdict
		f.Detail = promise(&analysis.Verdict{Availability: 1 - *g.Allowed/g.Window, Window: g.Window})
	}
	if f.Tone == Good && 1-*g.Met > often {
		f.Tone = Caution
		missed = "but " + missed
	} else if f.Tone == Bad {
		missed = "on average, and " + strings.TrimPrefix(missed, "missed ")
	}
	f.Detail = missed + "\n(" + f.Detail + ")"
}

const outagesLabel = "Outages a year"

// Foremost keeps the first few figures. Where that would part the outages from the failovers, they share one.
func Foremost(figures []Figure, most int) []Figure {
	kept := slices.Clone(figures[:min(len(figures), most)])
	if most > 0 && most < len(figures) && figures[most].Label == outagesLabel && kept[most-1].Topic == OnDowntime {
		kept[most-1].Detail = andOutages(figures[most].Value)
	}
	return kept
}

// andOutages follows a count of failovers.
func andOutages(count string) string {
	if count == say.Seldom {
		count = "almost no"
	}
	return "and " + count + " outages"
}

// interruptionFigures never gives failovers without outages, since people feel both.
func interruptionFigures(r *analysis.Result) (figures []Figure) {
	g := r.Users[findings.WorstFirst(r)[0]]
	if g.Failovers == nil || g.Outages == nil || *g.Failovers+*g.Outages == 0 {
		return nil
	}
	count := func(label, help string, times, share float64) Figure {
		f := Figure{Label: label, Value: say.Count(times), Help: help, Topic: OnDowntime}
		if share*analysis.Year >= 1 && !sameDowntime(share, g.Unavailability) {
			f.Detail = "which cost " + say.Downtime(share)
		}
		return f
	}
	if *g.Failovers > 0 {
		figures = append(figures, count("Failovers a year", failoversHelp, *g.Failovers, g.Switching))
	}
	return append(figures, count(outagesLabel, outagesHelp, *g.Outages, g.Unserved))
}

const costHelp = "The sum over every copy of every processor, task, agent and manager."

func cost(sum float64) string { return strconv.FormatFloat(sum, 'g', 10, 64) }

func rewardFigure(r analysis.Reward) Figure {
	f := Figure{
		Label: "Expected reward", Value: say.Rate(r.Expected), Topic: OnConfigurations,
		Help: "The requests served a second, each times its group's weight, averaged over every failure.",
	}
	switch r.Basis {
	case analysis.Bounded:
		f.Detail = "bounds " + say.Bounds(r.Low, r.High)
	case analysis.Sampled:
		f.Detail = "95% interval " + say.Bounds(r.Low, r.High)
	}
	if f.Detail != "" {
		f.Detail += ", leaving aside the queueing solver's error"
	}
	return f
}

func throughputFigure(r *analysis.Result) Figure {
	total := 0.0
	for _, group := range r.Groups {
		total += r.Users[group].Throughput
	}
	return Figure{Label: "Throughput", Value: say.Rate(total), Detail: "from " + served(r.Groups, r.Groups), Topic: OnGroups, Help: "The requests served a second."}
}

func shareFigure(r, perfect *analysis.Result) []Figure {
	if perfect == nil || !solved(r) {
		return nil
	}
	return []Figure{{
		Label: "Of perfect", Value: shareOfPerfect(r, perfect), Detail: "perfect knowledge earns " + say.Rate(perfect.Reward.Expected), Topic: OnArchitectures, Help: ofPerfectHelp,
	}}
}

func failedFigure(r *analysis.Result) Figure {
	f := Figure{
		Label: "Nobody served", Value: say.Percent(r.Failed), Detail: say.Downtime(r.Failed) + " a year", Topic: OnCutSets,
		Help: "The share of the time in which no group is served.",
	}
	if i := r.FailedInterval; i != nil {
		f.Detail += ", " + interval(*i, say.Percent)
	}
	return f
}

// availabilityFigure says whose it is where there are several, since it need not be 1 less "nobody served".
func availabilityFigure(r *analysis.Result) Figure {
	worst := findings.WorstFirst(r)[0]
	f := Figure{Label: "Availability", Value: say.Availability(r.Users[worst].Unavailability), Detail: "for " + worst, Topic: OnGroups, Help: availabilityHelp}
	if len(r.Groups) > 1 {
		f.Label = "Availability for " + worst
		f.Detail = fmt.Sprintf("the %s of %d groups", either(len(r.Groups) == 2, "lower", "lowest"), len(r.Groups))
	}
	return f
}

func downtimeFigure(r, perfect *analysis.Result) Figure {
	worst := findings.WorstFirst(r)[0]
	g := r.Users[worst]
	f := Figure{
		Label: "Downtime a year",
		Value: say.Downtime(g.Unavailability),
		Help:  "The share of requests from " + worst + " that fail, as time in a year.",
		Topic: OnDowntime,
	}
	switch {
	case g.UnavailabilityInterval != nil && g.UnavailabilityInterval.High*analysis.Year >= 1:
		f.Detail = interval(*g.UnavailabilityInterval, say.Downtime)
	case perfect != nil && !sameDowntime(perfect.Users[worst].Unavailability, g.Unavailability):
		f.Detail = say.Downtime(perfect.Users[worst].Unavailability) + " with perfect knowledge"
	}
	return f
}

func basis(r *analysis.Result) string {
	how := map[analysis.Method]string{analysis.Sample: "Sampled", analysis.Enumerate: "Enumerated"}[r.Method]
	text := cmp.Or(how, "Exact") + " over " + say.Counted(r.Parts, "part")
	simulated := r.Solver == analysis.Simulate
	switch {
	case !r.CanGoDown():
		text = "Nothing can fail"
	case r.Parts == 0:
		text = "Only planned work counts, since nothing can fail"
	case !simulated:
		text += " that can fail"
	}
	if simulated {
		text += "; queues simulated"
	}
	return text
}

package table

import (
	"cmp"
	"slices"
	"strconv"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

const noGroups = "There are no figures until the application has a user group: give a task users, or an entry arrivals."

const rareBelow = analysis.RareBelow

// WorstFirst names the groups, from the least available.
func WorstFirst(r *analysis.Result) []string {
	return slices.SortedStableFunc(slices.Values(r.Groups), func(a, b string) int {
		// Single precision lets groups that differ only by roundoff keep the file's order.
		return cmp.Compare(float32(r.Users[b].Unavailability), float32(r.Users[a].Unavailability))
	})
}

func solved(r *analysis.Result) bool { return r.Solver != analysis.NoSolver }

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
	s.Basis, s.Notes = basis(r), r.Notes
	var reward []Figure
	if solved(r) {
		reward = []Figure{rewardFigure(r.Reward)}
	}
	switch {
	case r.Parts == 0 && r.Failed == 0 && solved(r):
		s.Figures = slices.Concat(reward, objectiveFigure(r), []Figure{throughputFigure(r)})
	case r.Rare():
		s.Figures = slices.Concat([]Figure{downtimeFigure(r, perfect), availabilityFigure(r)}, objectiveFigure(r), interruptionFigures(r), reward)
	default:
		s.Figures = slices.Concat(reward, shareFigure(r, perfect), []Figure{failedFigure(r), availabilityFigure(r)}, objectiveFigure(r))
	}
	s.addImpairments(r)
	if r.Cost > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Cost", Value: cost(r.Cost), Help: costHelp})
	}
	s.markDraft(r)
	return s
}

// addImpairments adds the time that is served badly. Slowness comes first where
// it outweighs downtime, so that an overload never hides behind a fine availability.
func (s *Summary) addImpairments(r *analysis.Result) {
	most := func(share func(analysis.GroupResult) float64) (string, float64) {
		name := slices.MaxFunc(r.Groups, func(a, b string) int { return cmp.Compare(float32(share(r.Users[a])), float32(share(r.Users[b]))) })
		return name, share(r.Users[name])
	}
	if name, slow := most(func(g analysis.GroupResult) float64 { return g.Slow }); slow > 0 {
		f := Figure{Label: "Slow a year", Value: say.Downtime(slow), Detail: "for " + name, Help: slowHelp, Topic: OnDowntime}
		if slow > 0.5 {
			f.Label, f.Value, f.Tone = either(r.Users[name].Objective == nil, "Overloaded", "Too slow"), either(slow > 0.999, "always", "mostly"), Bad
			f.Detail = name + ", for " + say.Percent(slow) + " of the time"
		}
		leads := slow > 0.5 || r.Rare() && slow > r.Users[WorstFirst(r)[0]].Unavailability
		s.Figures = slices.Insert(s.Figures, either(leads, 0, len(s.Figures)), f)
	}
	if name, degraded := most(func(g analysis.GroupResult) float64 { return g.Degraded }); degraded > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Degraded a year", Value: say.Downtime(degraded), Detail: "for " + name, Help: degradedHelp, Topic: OnGroups})
	}
}

func objectiveFigure(r *analysis.Result) []Figure {
	groups := withObjectives(r)
	if len(groups) == 0 {
		return nil
	}
	f := Figure{Label: either(len(groups) == 1, "Objective", "Objectives"), Topic: OnObjectives, Help: "Whether what is promised is kept in the long run."}
	f.Value, f.Tone = overallVerdict(r)
	f.Detail = groups[0] + ": " + promise(r.Users[groups[0]].Objective)
	if f.Tone == Caution {
		f.Detail = "within the solver's error: Refine settles it"
	}
	return []Figure{f}
}

const outagesLabel = "Outages a year"

// Foremost keeps the first few figures. Where that would part the outages from the failovers, they share one.
func Foremost(figures []Figure, most int) []Figure {
	kept := slices.Clone(figures[:min(len(figures), most)])
	if most > 0 && most < len(figures) && figures[most].Label == outagesLabel {
		kept[most-1].Detail = "and " + figures[most].Value + " outages"
	}
	return kept
}

// interruptionFigures gives both kinds or neither, since people feel both.
func interruptionFigures(r *analysis.Result) []Figure {
	g := r.Users[WorstFirst(r)[0]]
	if g.Failovers == nil || g.Outages == nil {
		return nil
	}
	return []Figure{
		{Label: "Failovers a year", Value: say.Count(*g.Failovers), Detail: "which cost " + say.Downtime(g.Switching), Help: failoversHelp, Topic: OnDowntime},
		{Label: outagesLabel, Value: say.Count(*g.Outages), Detail: "which cost " + say.Downtime(g.Unserved), Help: outagesHelp, Topic: OnDowntime},
	}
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
		Label: "Of perfect", Value: shareOfPerfect(r, perfect), Detail: "which earns " + say.Rate(perfect.Reward.Expected), Topic: OnArchitectures, Help: ofPerfectHelp,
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

func availabilityFigure(r *analysis.Result) Figure {
	worst := WorstFirst(r)[0]
	return Figure{
		Label: "Availability", Value: say.Availability(r.Users[worst].Unavailability), Topic: OnGroups, Help: availabilityHelp,
		Detail: "of " + worst + either(len(r.Groups) > 1, ", the lowest", ""),
	}
}

func downtimeFigure(r, perfect *analysis.Result) Figure {
	worst := WorstFirst(r)[0]
	g := r.Users[worst]
	f := Figure{Label: "Downtime a year", Value: say.Downtime(g.Unavailability), Topic: OnDowntime, Help: "The time in a year for which " + worst + " is unserved, or loses requests to a failover."}
	if i := g.UnavailabilityInterval; i != nil {
		f.Detail = interval(*i, say.Downtime)
	} else if perfect != nil {
		f.Detail = say.Downtime(perfect.Users[worst].Unavailability) + " with perfect knowledge"
	}
	return f
}

func basis(r *analysis.Result) string {
	how := map[analysis.Method]string{analysis.Sample: "Sampled", analysis.Enumerate: "Enumerated"}[r.Method]
	text := cmp.Or(how, "Exact") + " over " + say.Counted(r.Parts, "part")
	switch {
	case r.Solver == analysis.Simulate:
		return either(r.Parts == 0, "Nothing can fail", text) + "; queues simulated"
	case r.Parts == 0:
		return "Nothing can fail"
	}
	return text + " that can fail"
}

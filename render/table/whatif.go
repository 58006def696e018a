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

// WhatIf tells the story of one state: its figures, and lists of sentences with
// the worst news first. Among them is the [Timeline] of its failover.
func WhatIf(r *analysis.WhatIfResult) (Summary, []Table) {
	s := Summary{Title: "With " + stateOfParts(r.Down), Basis: "Under " + r.Architecture, Figures: whatIfFigures(r)}
	losses := Table{Title: "Requests that fail"}
	for _, o := range slices.Concat(r.Unserved, r.Failing) {
		losses.addSentence(Bad, o.Reason)
	}
	news := Table{Title: "Who knows"}
	for _, n := range slices.SortedStableFunc(slices.Values(r.News), func(a, b analysis.News) int { return len(b.Unaware) - len(a.Unaware) }) {
		news.addSentence(Plain, n.Reason)
	}
	return s, []Table{losses, Timeline(r), choices(r), news, stoppages(r)}
}

// stateOfParts gives "Web.1 down and Db.1 hung".
func stateOfParts(parts []model.Ref) string {
	states := map[findings.Event]string{findings.Crash: " down", findings.Hang: " hung", findings.Stop: " stopped"}
	var phrases []string
	for _, event := range findings.Events() {
		var names []string
		for _, part := range parts {
			if name, its := findings.EventOf(part.Name); its == event {
				names = append(names, name)
			}
		}
		if len(names) > 0 {
			phrases = append(phrases, few(names)+states[event])
		}
	}
	return cmp.Or(say.And(phrases), "nothing down")
}

func whatIfFigures(r *analysis.WhatIfResult) []Figure {
	unserved := each(r.Unserved, func(o analysis.Outage) string { return o.User })
	groups := slices.Concat(r.Users, unserved)
	figures := []Figure{{Label: "Served", Value: served(r.Users, groups)}}
	add := func(label string, names []string, tone Tone) {
		if len(names) > 0 {
			figures = append(figures, Figure{Label: label, Value: few(names), Tone: tone})
		}
	}
	if len(r.Users) > 0 {
		add("Unserved", unserved, Bad)
	}
	add("Requests that fail", each(r.Failing, func(o analysis.Outage) string {
		return say.Percent(1-r.Succeeds[o.User]) + either(len(groups) > 1, " for "+o.User, "")
	}), Bad)
	add("Degraded", r.Degraded, Caution)
	add("Overloaded", overloadedGroups(r), Bad)
	if r.Timeline != nil && len(r.Timeline.Users) > 0 {
		figures = append(figures, Figure{Label: "Failover costs", Value: say.Duration(costliest(r.Timeline).Lost), Tone: Caution})
	}
	if len(r.Performance.Users) > 0 {
		figures = append(figures, Figure{Label: "Reward", Value: say.Rate(r.Reward)})
	}
	return figures
}

// WhatIfInBrief says in one line what becomes of the requests.
func WhatIfInBrief(r *analysis.WhatIfResult) (string, Tone) {
	if len(r.Users) == 0 {
		return "Nobody is served: every request fails.", Bad
	}
	var news []string
	if len(r.Unserved) > 0 {
		news = append(news, "Nothing serves "+few(each(r.Unserved, func(o analysis.Outage) string { return o.User }))+".")
	}
	for _, o := range r.Failing[:min(len(r.Failing), mostNamed)] {
		news = append(news, say.Percent(1-r.Succeeds[o.User])+" of requests from "+o.User+" fail.")
	}
	tone := Bad
	switch {
	case len(news) > 0:
	case r.Timeline != nil:
		news = []string{"Requests fail during the failover, and none after it."}
		tone = Caution
	default:
		news = []string{"No request fails."}
		tone = Good
	}
	if names := overloadedGroups(r); len(names) > 0 {
		news = append(news, "The servers are overloaded for "+few(names)+".")
		tone = Bad
	}
	if len(r.Degraded) > 0 && len(r.Failing) == 0 {
		news = append(news, "Service is degraded for "+few(r.Degraded)+".")
	}
	if len(r.Performance.Users) > 0 {
		news = append(news, "The reward is "+say.Rate(r.Reward)+".")
	}
	return sentences(news...), tone
}

func overloadedGroups(r *analysis.WhatIfResult) (names []string) {
	for _, g := range r.Performance.Users {
		if g.Overloaded {
			names = append(names, g.Name)
		}
	}
	return names
}

func stoppages(r *analysis.WhatIfResult) Table {
	const mostNames = 40
	t := Table{Title: "Also out of action"}
	isAskedFor := func(s analysis.Stoppage) bool {
		return slices.ContainsFunc(r.Down, func(down model.Ref) bool {
			part, _ := findings.EventOf(down.Name)
			return part == s.Part.Name
		})
	}
	stopped := slices.DeleteFunc(slices.Clone(r.Stopped), isAskedFor)
	if len(stopped) > mostInCell {
		names := runs(each(stopped, func(s analysis.Stoppage) string { return s.Part.Name }))
		t.addSentence(Plain, "These stop with their processors or zones: "+say.List(names, mostNames)+".")
		return t
	}
	for _, part := range stopped {
		t.addSentence(Plain, part.Reason)
	}
	return t
}

// choices leaves out what an outage already says, and counts first choices where they are many.
func choices(r *analysis.WhatIfResult) Table {
	t := Table{Title: "Choices"}
	var usual []string
	for _, d := range r.Decisions {
		sentence := cmp.Or(d.Summary, d.Reason)
		switch {
		case slices.Contains(usual, sentence):
		case d.Cause == analysis.FirstChoice:
			usual = append(usual, sentence)
		case !slices.ContainsFunc(r.Unserved, func(o analysis.Outage) bool { return strings.HasSuffix(o.Reason, d.Reason) }):
			t.addSentence(either(d.Target == "", Bad, Caution), sentence)
		}
	}
	if len(usual) > mostInCell {
		usual = []string{fmt.Sprintf("In %d choices the caller keeps its usual servers.", len(usual))}
	}
	for _, sentence := range usual {
		t.addSentence(Good, sentence)
	}
	return t
}

package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/render/say"
)

// WhatIf tells the story of one state: its figures, and lists of sentences with
// the worst news first. Among them is the [Timeline] of its failover.
func WhatIf(r *analysis.WhatIfResult) (Summary, []Table) {
	s := Summary{Title: fmt.Sprintf("With %s down", cmp.Or(few(namesOf(r.Down)), "nothing")), Basis: "Under " + r.Architecture}
	unserved := each(r.Unserved, func(o analysis.Outage) string { return o.User })
	s.Figures = []Figure{{Label: "Served", Value: served(r.Users, slices.Concat(r.Users, unserved))}}
	if len(unserved) > 0 && len(r.Users) > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Unserved", Value: few(unserved), Tone: Bad})
	}
	if len(r.Degraded) > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Degraded", Value: few(r.Degraded), Help: degradedHelp, Tone: Caution})
	}
	var overloads []string
	for _, g := range r.Performance.Users {
		if g.Overloaded {
			overloads = append(overloads, g.Name)
		}
	}
	if len(overloads) > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Overloaded", Value: few(overloads), Tone: Bad})
	}
	if r.Timeline != nil && len(r.Timeline.Users) > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Failover costs", Value: say.Duration(costliest(r.Timeline).Cost), Tone: Caution})
	}
	if len(r.Performance.Users) > 0 {
		s.Figures = append(s.Figures, Figure{Label: "Reward", Value: say.Rate(r.Reward)})
	}
	outages := Table{Title: "Outages"}
	news := Table{Title: "Who knows"}
	stopped := Table{Title: "Stopped"}
	for _, o := range r.Unserved {
		outages.addSentence(Bad, o.Reason)
	}
	for _, n := range slices.SortedStableFunc(slices.Values(r.News), func(a, b analysis.News) int { return len(b.Unaware) - len(a.Unaware) }) {
		news.addSentence(Plain, n.Reason)
	}
	for _, part := range r.Stopped {
		stopped.addSentence(Plain, part.Reason)
	}
	if len(r.Stopped) > mostInCell {
		names := runs(each(r.Stopped, func(s analysis.Stoppage) string { return s.Part.Name }))
		stopped.Rows = []Row{{Item: noItem, Cells: []string{"These stop with their processors or zones: " + say.List(names, 40) + "."}}}
	}
	return s, []Table{outages, Timeline(r.Timeline), choices(r), news, stopped}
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

package table

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

// Timeline follows the failover of a what-if: what happens when, and the requests that fail meanwhile.
// A row's Value is when it starts.
func Timeline(r *analysis.WhatIfResult) Table {
	timeline := r.Timeline
	if timeline == nil {
		return Table{}
	}
	t := Table{Title: TimelineTitle(timeline), Finding: FailoverCost(timeline)}
	for i, e := range timeline.Events {
		t.add(Row{Item: i, Value: e.At}, figure("Time", Moment(e.At)), words("What happens", e.Text))
	}
	for _, group := range alike(timeline.Users, func(u analysis.Interruption) string { return fmt.Sprint(u.Periods, r.Succeeds[u.User]) }) {
		first := timeline.Users[group[0]]
		users := few(each(group, func(i int) string { return timeline.Users[i].User }))
		for _, p := range first.Periods {
			share := either(r.Succeeds[first.User] < 1, "A further ", "") + ShareFailing(p) + either(allFail(p), "", " of")
			t.add(Row{Item: noItem, Tone: Bad, Value: p.From},
				figure("Time", Moment(p.From)+" to "+Moment(p.To)),
				words("What happens", say.Capital(share)+" requests from "+users+" fail"))
		}
	}
	slices.SortStableFunc(t.Rows, func(a, b Row) int { return cmp.Compare(a.Value, b.Value) })
	return t
}

// TimelineTitle says what starts a failover.
func TimelineTitle(timeline *analysis.Timeline) string {
	return "The failover when " + Befalls(timeline.Part)
}

// Moment writes a time since a failure.
func Moment(seconds float64) string { return either(seconds == 0, "0 s", say.Duration(seconds)) }

func allFail(p analysis.Period) bool { return say.Percent(p.Failing) == say.Percent(1) }

// ShareFailing gives "33.3%", or "all".
func ShareFailing(p analysis.Period) string { return either(allFail(p), "all", say.Percent(p.Failing)) }

// FailoverCost says what a failover costs the group that it costs most, with and without an early repair.
func FailoverCost(timeline *analysis.Timeline) string {
	const worthSaying = 0.02 // the share that an early repair must save
	if len(timeline.Users) == 0 {
		return ""
	}
	worst := costliest(timeline)
	text := fmt.Sprintf("For %s, that is as bad as %s of full outage.", worst.User, say.Duration(worst.Lost))
	if worst.Cost < (1-worthSaying)*worst.Lost {
		text += fmt.Sprintf(" Allowing for an early repair it is %s on average, which is what the yearly figures count.", say.Duration(worst.Cost))
	}
	return text
}

// Befalls gives "Web.1 fails", "Web.1 hangs" or "Web.1 is stopped".
func Befalls(part model.Ref) string {
	name, event := findings.EventOf(part.Name)
	return name + [...]string{findings.Crash: " fails", findings.Hang: " hangs", findings.Stop: " is stopped"}[event]
}

func costliest(timeline *analysis.Timeline) analysis.Interruption {
	return slices.MaxFunc(timeline.Users, func(a, b analysis.Interruption) int { return cmp.Compare(a.Lost, b.Lost) })
}

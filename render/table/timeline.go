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

// Timeline follows a failover: what happens when, and the requests that fail meanwhile. A row's Value is when it starts.
func Timeline(timeline *analysis.Timeline) Table {
	if timeline == nil {
		return Table{}
	}
	t := Table{Title: "The failover when " + Befalls(timeline.Part)}
	moment := func(seconds float64) string { return either(seconds == 0, "0 s", say.Duration(seconds)) }
	for i, e := range timeline.Events {
		t.add(Row{Item: i, Value: e.At}, figure("Time", moment(e.At)), words("What happens", e.Text))
	}
	for _, group := range alike(timeline.Users, func(u analysis.Interruption) string { return fmt.Sprint(u.Periods) }) {
		users := few(each(group, func(i int) string { return timeline.Users[i].User }))
		for _, p := range timeline.Users[group[0]].Periods {
			share := either(p.Failing > 0.9995, "All", say.Percent(p.Failing)+" of")
			t.add(Row{Item: noItem, Tone: Bad, Value: p.From}, figure("Time", moment(p.From)+" to "+moment(p.To)), words("What happens", fmt.Sprintf("%s the requests from %s fail", share, users)))
		}
	}
	slices.SortStableFunc(t.Rows, func(a, b Row) int { return cmp.Compare(a.Value, b.Value) })
	if len(timeline.Users) > 0 {
		worst := costliest(timeline)
		t.Finding = fmt.Sprintf("The failover costs %s as much as %s of full outage.", worst.User, say.Duration(worst.Cost))
	}
	return t
}

// Befalls gives "Web.1 fails", "Web.1 hangs" or "Web.1 is stopped".
func Befalls(part model.Ref) string {
	name, event := findings.EventOf(part.Name)
	return name + [...]string{findings.Crash: " fails", findings.Hang: " hangs", findings.Stop: " is stopped"}[event]
}

func costliest(timeline *analysis.Timeline) analysis.Interruption {
	return slices.MaxFunc(timeline.Users, func(a, b analysis.Interruption) int { return cmp.Compare(a.Cost, b.Cost) })
}

package report

import (
	"fmt"

	"mama/render/plot"
	"mama/render/table"
)

func (w *writer) objectives() {
	t := table.Objectives(w.own.Result, w.forecast.result)
	if len(t.Rows) == 0 {
		return
	}
	w.Section("Objectives")
	w.table(t, mostRows)
	switch forecast := w.forecast.result; {
	case w.forecast.err != nil:
		w.Heading("Downtime a window")
		w.outOfReach(w.forecast.err)
	case forecast != nil:
		w.titledTable(table.Forecast(forecast), mostRows)
		for _, group := range first(w.promising(), mostGroups) {
			windows := plot.Forecast(forecast, group)
			if len(forecast.Groups) > 1 {
				w.Heading(windows.Title)
			} else {
				w.KeepTogether()
			}
			w.chart(windows)
		}
	case len(w.promising()) > 0 && w.own.Parts > 0:
		w.Note("How often a window misses its objective can be forecast once every part that fails has an MTTF and an MTTR with units.")
	}
}

func (w *writer) budget() {
	const mostBars, mostLines = 10, 8
	w.Section("Downtime budget")
	groups := w.groupsByBadTime()
	for i, group := range first(groups, mostGroups) {
		t := w.budgetOf(group)
		w.Heading(t.Title)
		w.introduce(t)
		if len(t.Rows) > 0 {
			w.chart(plot.Budget(w.own.Result, group, mostBars))
		}
		if i == 0 || len(t.Rows) == 0 { // the first group's rows explain the causes for all
			w.rows(t, mostLines)
		}
	}
	if len(groups) > mostGroups {
		w.Note(fmt.Sprintf("These are the %d of %d groups that lose most.", mostGroups, len(groups)))
	}
}

func (w *writer) failoverSection() {
	t := table.Timeline(w.failover)
	w.Section("A failover")
	w.Lead(fmt.Sprintf("This is what follows when the %s %s fails with all else up: the kind of failure whose failovers cost most. %s",
		w.failover.Part.Kind, w.failover.Part.Name, t.Finding))
	w.chart(plot.Timeline(w.failover))
}

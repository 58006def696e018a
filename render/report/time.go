package report

import (
	"fmt"

	"mama/analysis/findings"
	"mama/render/plot"
	"mama/render/table"
)

func (w *writer) objectives() {
	t := table.Objectives(w.own, w.forecast.result)
	if len(t.Rows) == 0 {
		return
	}
	w.start(Objectives)
	w.table(t, mostRows)
	switch forecast := w.forecast.result; {
	case w.forecast.err != nil:
		w.Heading("Downtime a window")
		w.outOfReach(w.forecast.err)
	case forecast != nil:
		windows := table.Forecast(forecast)
		windows.Finding = "" // the objectives have it
		w.titledTable(windows, mostRows)
		for _, group := range first(findings.PromisedAvailability(w.own), mostGroups) {
			columns := plot.Forecast(forecast, group)
			if len(forecast.Groups) > 1 {
				w.Heading(columns.Title)
			} else {
				w.KeepTogether()
			}
			w.chart(columns)
		}
	case len(findings.PromisedAvailability(w.own)) > 0 && w.own.Parts > 0:
		w.Note("How often a window misses its objective can be forecast once every part that fails has an MTTF and an MTTR with units.")
	}
}

func (r *Results) budgetOf(group string) table.Table {
	causes := r.causes
	if group != r.mainGroup() {
		causes = findings.Causes(r.model, r.Set, r.own, group)
	}
	return table.Budget(r.own, group, causes)
}

func (w *writer) budget() {
	const mostBars, mostLines = 10, 10
	if len(w.own.Downtime) == 0 {
		return
	}
	w.start(Downtime)
	groups := findings.ByLoss(w.own)
	for _, group := range first(groups, mostGroups) {
		t := w.budgetOf(group)
		if len(groups) > 1 {
			w.Heading("For " + group)
		}
		w.table(t, mostLines)
	}
	if len(groups) > mostGroups {
		w.Note(fmt.Sprintf("These are the %d of %d groups that lose most.", mostGroups, len(groups)))
	}
	if len(w.causes) > 0 && !w.causes[0].Always {
		w.Heading("The same time, part by part" + either(len(groups) > 1, ", for "+groups[0], ""))
		w.chart(plot.Budget(w.own, groups[0], mostBars))
	}
}

func (w *writer) failoverSection() {
	if w.failover == nil {
		return
	}
	w.start(Failover)
	w.Lead(fmt.Sprintf("This is what follows when %s with all else up: the kind of failure whose failovers cost most. %s", table.Befalls(w.failover.Part), table.FailoverCost(w.failover)))
	w.chart(plot.Timeline(w.failover))
}

func (w *writer) questions() {
	const most = 12
	w.start(Questions)
	if w.asked.err != nil {
		w.outOfReach(w.asked.err)
		return
	}
	w.Lead("The import could not tell these from its input, and assumed an answer. The ones whose answer moves the downtime most come first.")
	w.rows(table.Questions(w.asked.result, len(w.asked.result.Questions)), most)
}

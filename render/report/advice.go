package report

import (
	"slices"

	"mama/render/plot"
	"mama/render/table"
)

func (w *writer) advice() {
	r := w.advised.result
	w.start(Advice)
	alone, inTurn := table.Advice(r)
	if r.UntilMet {
		w.table(inTurn, mostRows)
		if len(inTurn.Rows) > 0 {
			w.chart(plot.Steps(r))
		}
		return
	}
	var noted []string
	addTable := func(t table.Table) {
		t.Notes = slices.DeleteFunc(t.Notes, func(note string) bool { return slices.Contains(noted, note) })
		noted = append(noted, t.Notes...)
		w.titledTable(t, mostRows)
	}
	addTable(table.AdviceCauses(r))
	if len(inTurn.Rows) > 1 {
		addTable(inTurn)
		w.chart(plot.Steps(r))
		alone.Lead = "" // as above
	}
	addTable(alone)
}

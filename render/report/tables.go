package report

import (
	"fmt"
	"math"
	"slices"

	"mama/analysis/findings"
	"mama/render/plot"
	"mama/render/say"
	"mama/render/table"
)

func (w *writer) configurations() {
	w.start(Configurations)
	w.table(table.Configurations(w.model, w.own), math.MaxInt) // the request's Top has cut it already
}

func (w *writer) groups() {
	w.start(Groups)
	w.table(table.Groups(w.own, w.perfect), mostRows)
}

func (w *writer) performance() {
	const mostAsSideMatter = 10 // where parts fail, the queues are not the main thing
	if w.likeliest == nil {
		return
	}
	w.start(Performance)
	most := 2 * mostRows
	if w.own.CanGoDown() {
		most = mostAsSideMatter
		w.Lead("These figures are for the most probable configuration.")
	}
	groups, loads := table.Performance(w.likeliest)
	w.table(groups, most)
	w.titledTable(loads, most)
}

func (w *writer) comparison() {
	w.start(Architectures)
	t := table.Architectures(w.compared, "")
	w.introduce(t)
	w.chart(plot.Architectures(w.compared))
	w.KeepTogether()
	w.rows(t, mostRows)
	// With just one architecture, the section on user groups has said the rest.
	if n := len(w.compared.Architectures); n > 2 || !w.managed() {
		w.titledTable(table.GroupsCompared(w.compared), max(mostRows/n, 1)*n)
	}
}

func (w *writer) importance() {
	const most = 16
	w.start(Importance)
	if w.ranked.err != nil {
		w.outOfReach(w.ranked.err)
		return
	}
	w.table(table.Importance(w.model, w.ranked.result), most)
}

func (w *writer) cutSetSection() {
	w.start(CutSets)
	w.Lead(fmt.Sprintf("A cut set is parts which, down while all others are up, leave a group unserved. These have up to %s%s.",
		say.Counted(w.CutSetOrder, "part"), either(len(w.cutSets) < len(w.own.Groups), ", and are for the least available groups", "")))
	for i, found := range w.cutSets {
		w.Heading(findings.WorstFirst(w.own)[i])
		if found.err != nil {
			w.outOfReach(found.err)
		} else {
			w.likeliestCutSets(table.CutSets(w.model, found.result))
		}
	}
}

func (w *writer) likeliestCutSets(t table.Table) {
	const most = 12
	if len(t.Rows) == 0 {
		w.Paragraph(t.Finding + " " + t.Empty)
		return
	}
	w.Lead(t.Finding + either(len(t.Rows) > most, fmt.Sprintf(" These are the %d most probable of %d.", most, len(t.Rows)), ""))
	slices.SortStableFunc(t.Rows, func(a, b table.Row) int { return findings.Descending(a.Value, b.Value) })
	t.Rows = first(t.Rows, most)
	w.chart(plot.CutSets(t))
}

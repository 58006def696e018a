package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mama/render/plot"
	"mama/render/say"
	"mama/render/table"
)

func (w *writer) configurations() {
	w.Section("Configurations")
	w.table(table.Configurations(w.model, w.own.Result), math.MaxInt) // the request's Top has cut it already
}

func (w *writer) groups() {
	w.Section("User groups")
	w.table(table.Groups(w.own.Result, w.perfect.Result), mostRows)
}

func (w *writer) performance() {
	title, most := "Performance", 2*mostRows
	if w.own.Parts > 0 {
		title, most = "Performance of C1", 10 // here the queues are a side matter
	}
	w.Section(title)
	groups, loads := table.Performance(w.likeliest)
	w.table(groups, most)
	w.titledTable(loads, most)
}

func (w *writer) comparison() {
	w.Section("Architectures compared")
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
	w.Section("Importance of parts")
	if w.ranked.err != nil {
		w.outOfReach(w.ranked.err)
		return
	}
	w.table(table.Importance(w.model, w.ranked.result), most)
}

func (w *writer) cutSetSection() {
	w.Section("Cut sets")
	w.Lead(fmt.Sprintf("A cut set is parts which, down while all others are up, leave a group unserved. These have up to %s%s.",
		say.Counted(w.CutSetOrder, "part"), either(len(w.cutSets) < len(w.own.Groups), ", and are for the least available groups", "")))
	for i, found := range w.cutSets {
		w.Heading(w.groupsWorstFirst()[i])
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
	slices.SortStableFunc(t.Rows, func(a, b table.Row) int { return cmp.Compare(float32(b.Value), float32(a.Value)) })
	t.Rows = first(t.Rows, most)
	w.chart(plot.CutSets(t))
}

package answers

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// budget splits one group's downtime by cause, and shows the chosen cause on the diagram.
type budget struct {
	*Surroundings
	view, groupView fyne.CanvasObject
	group           *style.Chooser
	finding         *remark
	table           *style.Table
	result          *analysis.Result // nil while it is stale
	causes          []findings.Cause
	asked           string // the group that was chosen, if any
	highlight       *workspace.Highlight
}

func newBudget(s *Surroundings) *budget {
	b := &budget{Surroundings: s, finding: newRemark(s), table: s.Tips.Table()}
	b.group = s.Tips.Chooser("a group", s.Workspace.Groups, b.ask)
	b.groupView = style.Sized(140, 0, b.group.View())
	b.highlight = &workspace.Highlight{Cleared: func() { b.table.Unchoose(); s.Inspector.HideDetail() }}
	b.table.OnChosen = b.light
	b.view = style.Below(style.Beside(b.groupView, b.finding.view), b.table.View)
	s.Workspace.On(workspace.Opened, func(workspace.Change) { b.asked = "" })
	return b
}

// ask turns to a group or, for "", to whichever loses most.
func (b *budget) ask(group string) {
	b.asked = group
	b.withdraw()
	if b.result != nil {
		b.show(b.result, "")
	}
}

func (b *budget) withdraw() { b.Workspace.Withdraw(b.highlight) }

func (b *budget) setStale() {
	b.result = nil
	b.withdraw()
	b.finding.setStale()
	b.table.SetStale()
}

func (b *budget) show(r *analysis.Result, trouble string) {
	b.result = r
	causes := table.Table{Empty: trouble}
	var losses func(model.Ref) table.Table
	if r != nil {
		group := b.asked
		if !slices.Contains(r.Groups, group) {
			group = findings.ByLoss(r)[0]
		}
		b.group.SetValue(group)
		b.causes = findings.Causes(b.Workspace.Model(), nil, r, group)
		causes = table.BudgetInBrief(r, group, b.causes)
		losses = func(part model.Ref) table.Table { return table.PartLosses(part, group, b.causes) }
	}
	b.Inspector.ShowLosses(losses)
	style.SetShown(r != nil && len(r.Groups) > 1, b.groupView)
	b.finding.show(causes.Finding, remarks(causes))
	b.table.Show(causes)
	b.view.Refresh()
}

func (b *budget) light(item int) {
	if b.result == nil {
		b.table.Unchoose()
		return
	}
	cause := b.causes[item]
	if cause.Always {
		b.table.Unchoose()
		b.WhatIf(nil)
		return
	}
	b.highlight.Caption = fmt.Sprintf("%s: %s a year", table.CauseTitle(cause), say.Downtime(cause.Share))
	b.highlight.Marks = scene.Marks{Focus: true}
	b.highlight.Marks.Add(scene.Cause, cause.Refs()...)
	b.Show(cause.Parts[0].Part)
	b.Workspace.SetHighlight(b.highlight)
	b.Inspector.ShowDetail("A cause of downtime", b.explanation(cause)...)
}

// explanation says what happens in a cause, and lets each of its parts be tried in a what-if.
func (b *budget) explanation(cause findings.Cause) []fyne.CanvasObject {
	const most = 40
	rows := []fyne.CanvasObject{
		style.Body(table.CauseTitle(cause) + ".").Bold().Wrapped(),
		style.Body(table.CauseMeaning(cause)).Wrapped(),
		style.Section("Click a part to see what happens"),
	}
	for _, blame := range cause.Parts[:min(len(cause.Parts), most)] {
		line := style.Beside(style.Inset(3, 0, widget.NewIcon(style.Icon(blame.Part.Kind))), style.Body(blame.Part.Name).Clipped(), style.Note(say.Downtime(blame.Share)))
		rows = append(rows, b.Tips.Link(line, "", func() { b.WhatIf([]string{b.firstCopy(blame.Part) + blame.Event.Suffix()}) }))
	}
	if more := len(cause.Parts) - most; more > 0 {
		rows = append(rows, style.Note(fmt.Sprintf("And %d more.", more)))
	}
	return rows
}

func (b *budget) firstCopy(part model.Ref) string {
	if copies := copiesOf(b.Workspace, part.Kind)[part.Name]; len(copies) > 0 {
		return copies[0]
	}
	return part.Name
}

package answers

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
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
	asked           string           // the group that was chosen, if any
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
	if r != nil {
		group := b.asked
		if !slices.Contains(r.Groups, group) {
			group = table.LosesMost(r)
		}
		b.group.SetValue(group)
		causes = table.Budget(r, group)
	}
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
	cause := b.result.Downtime[item]
	if cause.Part == nil {
		b.table.Unchoose()
		b.WhatIf(nil)
		return
	}
	part := *cause.Part
	b.highlight.Caption = fmt.Sprintf("%s: %s a year (%s)", part.Name, say.Downtime(cause.Share), table.Cause(cause.Cause))
	b.highlight.Marks = scene.Marks{Focus: true}
	b.highlight.Marks.Add(scene.Down, part)
	b.Show(part)
	b.Workspace.SetHighlight(b.highlight)
	try := b.Tips.Button("See what happens when it fails", theme.VisibilityIcon(), "", func() {
		b.WhatIf(append(copiesOf(b.Workspace, part.Kind)[part.Name], part.Name)[:1])
	})
	b.Inspector.ShowDetail("A cause of downtime", style.Body(table.Explain(cause)).Wrapped(), style.Card(try))
}

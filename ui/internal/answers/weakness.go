package answers

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/scene"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// overlay is a page's answer as marks on the diagram, until the model changes.
type overlay struct {
	button    *style.Button
	highlight *workspace.Highlight // nil while there is no answer
}

func newOverlay(s *Surroundings, label string) *overlay {
	o := &overlay{}
	o.button = s.Tips.Button(label, theme.VisibilityIcon(), "", func() {
		s.Show(model.Ref{})
		s.Workspace.SetHighlight(o.highlight)
	})
	s.Workspace.On(workspace.Meaning, func(workspace.Change) {
		s.Workspace.Withdraw(o.highlight)
		o.button.Disable()
	})
	return o
}

func (o *overlay) offer(caption string, marks scene.Marks) {
	o.highlight = &workspace.Highlight{Caption: caption, Marks: marks}
	o.button.Enable()
}

// Rank shows how much each part matters.
type Rank struct {
	*Page
	heat   *overlay
	result *analysis.RankResult
}

func newRank(s *Surroundings) *Rank {
	r := &Rank{heat: newOverlay(s, "Show as a heat map")}
	r.Page = newPage(s, r.rank)
	r.Table.OnChosen = func(item int) {
		r.Table.Unchoose()
		part := r.result.Components[item]
		ref := model.Ref{Kind: part.Kind, Name: cmp.Or(part.Original, part.Name)}
		if s.Workspace.Model().Has(s.Workspace.Architecture, ref) {
			s.Workspace.Select(ref)
		}
	}
	r.arrange(0.55, style.Card(r.heat.button))
	return r
}

func (r *Rank) rank() {
	analyze(r.job, r.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.RankResult, error) {
		options.Top = analysis.All
		return analysis.Rank(ctx, m, options)
	}, func(result *analysis.RankResult, err error) {
		r.result = result
		if err != nil {
			r.fail(err)
			return
		}
		r.heat.offer("The deeper the tint, the more would be gained if the part never failed.", highlight.Heat(result))
		r.showWithBars(table.Importance(r.Workspace.Model(), result))
	})
}

// CutSets shows the smallest ways to leave a group unserved.
type CutSets struct {
	*Page
	group, order *style.Chooser
	flags        *overlay
	result       *analysis.CutSetsResult
}

var orderChoices = []string{"up to 2 parts", "1 part", "up to 3 parts", "up to 4 parts"}

func newCutSets(s *Surroundings) *CutSets {
	c := &CutSets{flags: newOverlay(s, "Flag single points of failure")}
	c.Page = newPage(s, c.find)
	c.group = s.Tips.Chooser("a group", s.Workspace.Groups, func(string) { c.refresh() })
	order, orderView := c.choice(130, orderChoices...)
	c.order = order
	c.Table.OnChosen = func(item int) {
		c.Table.Unchoose()
		s.WhatIf(c.result.CutSets[item].Parts)
	}
	c.arrange(0.55, style.Note("Cut sets of"), style.Sized(150, 0, c.group.View()), orderView, style.Card(c.flags.button))
	return c
}

// Ask chooses the group, unless its name is empty.
func (c *CutSets) Ask(group string) {
	if group != "" {
		c.group.Choose(group)
	}
}

// Order returns the most parts in a set.
func (c *CutSets) Order() int { return []int{2, 1, 3, 4}[slices.Index(orderChoices, c.order.Value())] }

func (c *CutSets) find() {
	keepOrFirst(c.group, c.Workspace.Groups())
	group := c.group.Value()
	order := c.Order()
	analyze(c.job, c.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.CutSetsResult, error) {
		options.Top = analysis.All
		return analysis.CutSets(ctx, m, group, order, options)
	}, func(r *analysis.CutSetsResult, err error) {
		c.result = r
		if err != nil {
			c.fail(err)
			return
		}
		c.flags.offer("Each flagged part alone leaves "+group+" unserved.", highlight.SinglePoints(r))
		style.SetEnabled(len(r.CutSets) > 0 && len(r.CutSets[0].Parts) == 1, c.flags.button)
		sets := table.CutSets(c.Workspace.Model(), r)
		sets.Lead += " Click a set for its story."
		c.showWithBars(sets)
	})
}

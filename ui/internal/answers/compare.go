package answers

import (
	"context"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/style"
)

// Compare sets every architecture beside perfect knowledge.
type Compare struct {
	*Page
	group  *style.Chooser
	result *analysis.CompareResult
}

// wholeSystem stands in the place of a group's name.
const wholeSystem = "the whole system"

// NewCompare makes the page.
func NewCompare(s *Surroundings) *Compare {
	c := &Compare{}
	c.Page = newPage(s, c.compare)
	c.group = s.Tips.Chooser("", func() []string { return append([]string{wholeSystem}, s.Workspace.Groups()...) }, func(string) { c.tabulate() })
	c.group.SetValue(wholeSystem)
	c.Table.OnChosen = func(item int) {
		s.Workspace.ShowArchitecture(c.Table.Rows()[item].Cells[0])
		s.Show(model.Ref{})
	}
	c.arrange(0.5, style.Note("Figures for"), style.Sized(170, 0, c.group.View()))
	return c
}

func (c *Compare) compare() {
	analyze(c.job, c.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.CompareResult, error) {
		options.Architecture = ""
		return analysis.Compare(ctx, m, options)
	}, func(r *analysis.CompareResult, err error) {
		c.result = r
		if err != nil {
			c.fail(err)
		}
		c.tabulate()
	})
}

func (c *Compare) tabulate() {
	r := c.result
	if r == nil {
		return
	}
	groups, group := r.Architectures[0].Groups, c.group.Value()
	if !slices.Contains(groups, group) {
		c.group.SetValue(wholeSystem)
		group = ""
	}
	var chart *plot.Plot
	if len(groups) > 0 {
		chart = plot.Architectures(r)
	}
	c.show(chart, table.Architectures(r, group))
}

// keepOrFirst leaves a chooser's value alone if it is still among the options.
func keepOrFirst(c *style.Chooser, options []string) {
	if !slices.Contains(options, c.Value()) {
		c.SetValue(append(slices.Clip(options), "")[0])
	}
}

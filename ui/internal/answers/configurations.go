package answers

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// configurations lists them, and lights the chosen one.
type configurations struct {
	*Surroundings
	table     *style.Table
	result    *analysis.Result // nil while it is stale
	job       *workspace.Job
	highlight *workspace.Highlight
}

func newConfigurations(s *Surroundings) *configurations {
	c := &configurations{Surroundings: s, job: s.Workspace.Loop.NewJob()}
	c.table = s.Tips.Table()
	c.table.OnChosen = c.choose
	return c
}

func (c *configurations) withdraw() {
	c.job.Stop()
	c.Workspace.Withdraw(c.highlight)
}

func (c *configurations) setStale() {
	c.result = nil
	c.withdraw()
	c.table.SetStale()
}

func (c *configurations) show(r *analysis.Result, trouble string) {
	c.result = r
	if r == nil {
		c.table.Say(trouble)
		return
	}
	c.table.Show(table.Configurations(c.Workspace.Model(), r))
}

func (c *configurations) choose(item int) {
	if c.result == nil {
		c.table.Unchoose()
		return
	}
	chosen, serves := table.ConfigurationAt(c.result, item)
	if !serves {
		c.table.Unchoose()
		c.CutSets("")
		return
	}
	caption := fmt.Sprintf("The routes of C%d", item+1)
	if folded := c.result.Folded; len(folded) > 0 && folded[item].Count > 1 {
		caption = fmt.Sprintf("The routes of one of the %d configurations in C%d: %s", folded[item].Count, item+1, folded[item].Summary)
	}
	analyze(c.job, c.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.Performance, error) {
		options.Solver = chosen.Solver
		return analysis.Perform(ctx, m, chosen, options)
	}, func(p *analysis.Performance, err error) {
		if err != nil {
			c.Workspace.Refuse(err)
			return
		}
		if c.highlight == nil {
			c.highlight = &workspace.Highlight{Cleared: func() { c.table.Unchoose(); c.Inspector.HideDetail() }}
		}
		c.highlight.Caption = caption
		c.highlight.Marks = highlight.Routes(p)
		c.Workspace.SetHighlight(c.highlight)
		c.Inspector.ShowDetail("Configuration", c.performanceRows(p)...)
	})
}

// performanceRows shows a solved configuration in the inspector.
func (c *configurations) performanceRows(p *analysis.Performance) []fyne.CanvasObject {
	const most = 16
	groups, loads := table.Performance(p)
	rows := []fyne.CanvasObject{style.Body("It earns " + say.Rate(p.Reward) + ". " + remarks(loads)).Wrapped()}
	for _, t := range []table.Table{groups, loads} {
		t.Rows = t.Rows[:min(len(t.Rows), most)]
		rows = append(rows, style.Section(t.Title), c.Tips.Grid(t))
	}
	return rows
}

package answers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render"
	"mama/render/say"
	"mama/ui/internal/look"
)

// Compare sets every architecture beside perfect knowledge.
type Compare struct {
	*Page
	group  *look.Chooser
	result *analysis.CompareResult
}

// NewCompare makes the page.
func NewCompare(s *Surroundings) *Compare {
	c := &Compare{}
	c.Page = newPage(s, c.compare, look.Heading{Title: "ARCHITECTURE"}, figures("REWARD", 96), figures("OF PERFECT", 96), figures("FAILED", 90),
		figures("PARTS", 64), figures("AVAILABILITY", 120), figures("DOWNTIME A YEAR", 136), figures("COVERAGE", 96))
	c.group = s.Tips.Chooser("a group", s.Workspace.Groups, func(string) { c.tabulate() })
	c.Table.OnChosen = func(row int) {
		s.Workspace.ShowArchitecture(c.Table.Rows()[row].Cells[0])
		s.Show(model.Ref{})
	}
	c.arrange(0.58, look.Note("Availability, downtime and coverage of"), look.Sized(160, 0, c.group.View()))
	return c
}

func (c *Compare) compare() {
	analyze(c.job, c.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.CompareResult, error) {
		options.Architecture = ""
		return analysis.Compare(ctx, m, options)
	}, func(r *analysis.CompareResult, err error) {
		if c.result = r; err != nil {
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
	keepOrFirst(c.group, r.Architectures[0].Groups)
	var rows []look.Row
	notes := []string{fmt.Sprintf("With nothing down the reward is %s, and even perfect knowledge loses %s of it.", perSecond(r.Ideal), perSecond(r.ApplicationLoss))}
	for _, a := range r.Architectures {
		g := a.Users[c.group.Value()]
		rows = append(rows, look.Row{Cells: []string{
			a.Architecture, perSecond(a.Reward.Expected), say.Optional(a.ShareOfPerfect, say.Percent), say.Percent(a.Failed), fmt.Sprint(a.Management.Total),
			say.Probability(g.Availability), say.Downtime(g.Unavailability), say.Optional(g.Coverage, say.Percent),
		}})
		if a.Architecture == r.Best {
			notes = append(notes, fmt.Sprintf("The best, %s, loses %s more.", r.Best, perSecond(a.ManagementLoss)))
		}
	}
	c.show(render.CompareChart(r), rows, "", strings.Join(notes, " "))
}

// keepOrFirst leaves a chooser's value alone if it is still among the options.
func keepOrFirst(c *look.Chooser, options []string) {
	if !slices.Contains(options, c.Value()) {
		c.SetValue(append(slices.Clip(options), "")[0])
	}
}

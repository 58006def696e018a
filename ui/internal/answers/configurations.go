package answers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mama/analysis"
	"mama/model"
	"mama/render"
	"mama/render/say"
	"mama/ui/internal/look"
	"mama/ui/internal/workspace"
)

// configurations lists them, and lights the chosen one.
type configurations struct {
	*Surroundings
	table     *look.Table
	result    *analysis.Result // nil while it is stale
	job       *workspace.Job
	highlight *workspace.Highlight
}

func newConfigurations(s *Surroundings) *configurations {
	c := &configurations{Surroundings: s, job: s.Workspace.Loop.NewJob()}
	c.table = look.NewTable(
		look.Heading{Title: "PROBABILITY", Width: 104, Shows: look.Figures}, look.Heading{Width: 96, Shows: look.Bars},
		look.Heading{Title: "REWARD", Width: 84, Shows: look.Figures}, look.Heading{Width: 12},
		look.Heading{Title: "SERVED", Width: 150}, look.Heading{Title: "ROUTES"})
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
	if c.result = r; r == nil {
		c.table.SetRows(nil, trouble)
		return
	}
	longest := r.Failed
	if len(r.Configurations) > 0 {
		longest = max(longest, r.Configurations[0].Probability)
	}
	var rows []look.Row
	add := func(p float64, color fyne.ThemeColorName, reward, served, routes string) {
		rows = append(rows, look.Row{Bar: min(p/longest, 1), Color: color, Cells: []string{say.Probability(p), reward, "", served, routes}})
	}
	for _, one := range r.Configurations {
		reward := say.Figure(one.Reward)
		if one.Solver == analysis.Simulate {
			reward = "sim. " + reward
		}
		add(one.Probability, "", reward, served(one, r.Groups), c.routes(one))
	}
	if r.Failed > 0 {
		add(r.Failed, look.Bad, "0", "Nobody", "Failed: click for the causes")
	}
	if r.Unlisted > 0 {
		add(r.Unlisted, look.Muted, "", "The rest", "Less probable configurations, which the reward includes")
	}
	c.table.SetRows(rows, "")
}

func served(c analysis.Configuration, groups []string) string {
	const few = 3
	switch missing := len(groups) - len(c.Users); {
	case len(groups) <= few || missing >= len(c.Users):
		return strings.Join(c.Users, ", ")
	case missing == 0:
		return "Everybody"
	}
	return "All but " + strings.Join(slices.DeleteFunc(slices.Clone(groups), func(g string) bool { return slices.Contains(c.Users, g) }), ", ")
}

// routes names every route when they are few, and otherwise those that are not first choices.
func (c *configurations) routes(one analysis.Configuration) string {
	const few = 3
	var named []string
	for _, route := range one.Routes {
		rank := 0
		if s := c.Workspace.Model().Service(route.Service); s != nil {
			rank = slices.Index(s.Alternatives, route.Target)
		}
		if rank > 0 || len(one.Routes) <= few {
			named = append(named, fmt.Sprintf("%s › %s #%d", route.Task, route.Target, rank+1))
		}
	}
	if len(named) == 0 {
		return "First choices"
	}
	return strings.Join(named, ",   ")
}

func (c *configurations) choose(row int) {
	if c.result == nil || row >= len(c.result.Configurations) {
		c.table.Unchoose()
		if c.result != nil && row == len(c.result.Configurations) && c.result.Failed > 0 {
			c.CutSets("")
		}
		return
	}
	chosen := c.result.Configurations[row]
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
		c.highlight.Caption = fmt.Sprintf("The routes of a configuration with probability %s", say.Probability(chosen.Probability))
		c.highlight.Marks = render.RouteMarks(p)
		c.Workspace.SetHighlight(c.highlight)
		c.Inspector.ShowDetail("Configuration", performanceRows(p)...)
	})
}

// performanceRows shows a solved configuration in the inspector.
func performanceRows(p *analysis.Performance) []fyne.CanvasObject {
	const most = 12
	line := func(name string, figures ...string) fyne.CanvasObject {
		var cells []fyne.CanvasObject
		for _, figure := range figures {
			cells = append(cells, look.Sized(80, 0, look.Body(figure).Clipped().Trailing()))
		}
		return look.Beside(nil, look.Body(name).Clipped(), cells...)
	}
	section := func(title, first, second string, lines []fyne.CanvasObject) fyne.CanvasObject {
		head := look.Section(title, look.Sized(80, 0, look.Small(first).Trailing()), look.Sized(80, 0, look.Small(second).Trailing()))
		return look.Lines(append([]fyne.CanvasObject{look.Inset(0, 2, head)}, lines[:min(len(lines), most)]...)...)
	}
	loads := func(title string, loads []analysis.Load) fyne.CanvasObject {
		var lines []fyne.CanvasObject
		for _, load := range loads[:min(len(loads), most)] {
			lines = append(lines, line(load.Part.Name, say.Figure(load.Utilization), say.Optional(load.Saturation, say.Percent)))
		}
		return section(title, "busy", "utilization", lines)
	}
	var groups []fyne.CanvasObject
	for _, g := range p.Users[:min(len(p.Users), most)] {
		response := "overloaded"
		if g.Response != nil {
			response = say.Duration(*g.Response)
		}
		groups = append(groups, line(g.Name, perSecond(g.Throughput), response))
	}
	summary := "It earns " + perSecond(p.Reward) + "."
	if b := p.Bottleneck; b != nil {
		summary += fmt.Sprintf(" The bottleneck is the %s %s.", b.Part.Kind, b.Part.Name)
	}
	return []fyne.CanvasObject{
		look.Body(strings.Join(append([]string{summary}, p.Notes...), " ")).Wrapped(),
		section("Groups", "throughput", "response", groups), loads("Tasks", p.Tasks), loads("Processors", p.Processors),
	}
}

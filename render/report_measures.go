package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
)

func (r *report) headline() error {
	own, perfect := r.result, r.compared.Architectures[0]
	failed := page.Tile{Label: "Nobody served", Figure: say.Percent(own.Failed), Detail: say.Downtime(own.Failed) + " a year"}
	if own.Failed < 1e-6 {
		failed.Figure = fmt.Sprintf("%.2g", own.Failed)
	}
	worst := r.groupsWorstFirst()[0]
	weakest := page.Tile{Label: "Lowest availability", Figure: say.Percent(own.Users[worst].Availability), Detail: worst}
	reward := page.Tile{Label: "Expected reward", Figure: say.Figure(own.Reward.Expected), Detail: "a second"}
	story := ""
	switch {
	case r.Solver == analysis.NoSolver:
		r.Tiles(failed, weakest)
		story = "No queueing network was solved, so this report has probabilities and no rewards. "
	case r.managed():
		r.Tiles(reward, page.Tile{
			Label: "Of perfect knowledge", Figure: say.Optional(own.ShareOfPerfect, say.Percent), Detail: "which earns " + say.Figure(perfect.Reward.Expected),
		}, failed, weakest)
		story = fmt.Sprintf("With nothing down, the system earns %s a second. Failures in the application cost %s of that, even if every task learns of them. "+
			"Failures and gaps in the management cost a further %s, which leaves %s. ",
			say.Figure(r.compared.Ideal), say.Figure(r.compared.ApplicationLoss), say.Figure(own.ManagementLoss), reward.Figure)
	default:
		r.Tiles(reward, page.Tile{Label: "With nothing down", Figure: say.Figure(r.compared.Ideal), Detail: "a second"}, failed, weakest)
		story = fmt.Sprintf("Failures cost %s a second, even though every task learns of them. ", say.Figure(r.compared.ApplicationLoss))
	}
	if r.managed() {
		story += fmt.Sprintf("Nobody is served %s of the time, against %s under perfect knowledge.", say.Percent(own.Failed), say.Percent(perfect.Failed))
	}
	r.Paragraph(story)
	r.caveats()
	r.findings()
	r.description()
	return nil
}

// caveats adds what a reader must know before trusting the headline.
func (r *report) caveats() {
	reward := r.result.Reward
	bounds := fmt.Sprintf("within %s of this figure, leaving aside the error of the queueing solver.",
		say.Figure(max(reward.High-reward.Expected, reward.Expected-reward.Low)))
	switch reward.Basis {
	case analysis.Bounded:
		r.Note("Not every configuration was solved. The reward is " + bounds)
	case analysis.Sampled:
		r.Note("States were sampled. With 95% confidence the reward is " + bounds)
	}
	r.Note(strings.Join(r.result.Notes, " "))
	if len(r.warnings) > 0 {
		r.Note(fmt.Sprintf("The model has %s: see the last section.", say.Counted(len(r.warnings), "warning")))
	}
}

// throughputHeadline is for a model in which nothing fails.
func (r *report) throughputHeadline() error {
	total := 0.0
	for _, group := range r.result.Groups {
		total += r.result.Users[group].Throughput
	}
	tiles := []page.Tile{
		{Label: "User groups", Figure: fmt.Sprint(len(r.result.Groups)), Detail: listed(r.result.Groups, 2)},
		{Label: "Tasks", Figure: fmt.Sprint(len(r.model.Tasks)), Detail: "on " + say.Counted(len(r.model.Processors), "processor")},
	}
	if r.Solver != analysis.NoSolver {
		tiles = slices.Insert(tiles, 0, page.Tile{Label: "Throughput", Figure: say.Figure(total), Detail: "requests a second, from all groups"})
	}
	r.Tiles(tiles...)
	r.Paragraph("No part of this model has a failure, so it is always in one configuration. " + r.bottleneck())
	r.caveats()
	r.description()
	return nil
}

func (r *report) configurations() error {
	result := *r.result.Result
	r.Section("Configurations")
	if len(result.Configurations) == 0 {
		r.Paragraph("No state of the system serves anybody.")
		return nil
	}
	r.Lead("A configuration is the set of groups that are served, with the alternative that each caller uses. They are numbered from the most probable.")
	t := page.Table{Align: "lllr", Head: []string{"", "Served", "Routes", "Probability", "Reward", "Share of reward"}}
	for i, c := range result.Configurations {
		share := say.None
		if result.Reward.Expected > 0 {
			share = say.Percent(c.Probability * c.Reward / result.Reward.Expected)
		}
		t.Add(fmt.Sprint("C", i+1), servedGroups(&result, c), r.routesOf(c), say.Probability(c.Probability), say.Figure(c.Reward), share)
	}
	if result.Unlisted > 0 {
		t.Add("", "all others", "", say.Probability(result.Unlisted), "", "")
	}
	t.Add("", "nobody", "", say.Probability(result.Failed), "0", "")
	r.Table(r.withRewards(t, "Reward", "Share of reward"))
	const mostBars = 8
	for len(result.Configurations) > mostBars {
		last := len(result.Configurations) - 1
		result.Configurations, result.Unlisted = result.Configurations[:last], result.Unlisted+result.Configurations[last].Probability
	}
	r.chart(ConfigurationsChart(&result))
	return nil
}

// routesOf gives every route of a small model, and of a larger one those that are not first choices.
func (r *report) routesOf(c analysis.Configuration) string {
	const few = 4
	small := len(r.result.Configurations[0].Routes) <= few
	var routes []string
	for _, route := range c.Routes {
		if small || r.model.Service(route.Service).Alternatives[0] != route.Target {
			routes = append(routes, routeName(route))
		}
	}
	return cmp.Or(listed(routes, few-1), either(len(c.Routes) > 0, "first choices", say.None))
}

// withRewards drops the columns of those headings if no network was solved.
func (r *report) withRewards(t page.Table, headings ...string) page.Table {
	if r.Solver == analysis.NoSolver {
		return t.Without(headings...)
	}
	return t
}

func (r *report) groupsWorstFirst() []string {
	return slices.SortedStableFunc(slices.Values(r.result.Groups), func(a, b string) int {
		// Single precision lets groups that differ only by roundoff keep the file's order.
		return cmp.Compare(float32(r.result.Users[b].Unavailability), float32(r.result.Users[a].Unavailability))
	})
}

func (r *report) groups() error {
	r.Section("User groups")
	r.Lead("Coverage is the share that the management saves, of the disturbances that perfect knowledge would survive. Throughput is in requests a second, and counts as 0 while a group is unserved.")
	names := r.result.Groups
	if len(names) > mostRows {
		names = r.groupsWorstFirst()
	}
	t := page.Table{Align: "lr", Head: []string{"Group", "Availability", "If perfect", "Downtime a year", "Coverage", "Throughput"}}
	for _, name := range names {
		g := r.result.Users[name]
		t.Add(name, say.Probability(g.Availability), say.Probability(r.compared.Architectures[0].Users[name].Availability),
			say.Downtime(g.Unavailability), say.Optional(g.Coverage, say.Percent), say.Figure(g.Throughput))
	}
	if !r.managed() {
		t = t.Without("If perfect")
	}
	r.table(r.withRewards(t, "Throughput"), "groups, least available first")
	return nil
}

func (r *report) solveLikeliest() (err error) {
	if len(r.result.Configurations) > 0 {
		r.likeliest, err = analysis.Perform(r.ctx, r.model, r.result.Configurations[0], r.work)
	}
	return err
}

func (r *report) performance() error {
	p := r.likeliest
	if p == nil {
		return nil
	}
	title, most := "Performance", 2*mostRows
	if r.result.Parts > 0 {
		title, most = "Performance of C1", 10 // here the queues are a side matter
	}
	r.Section(title)
	users := page.Table{Align: "lr", Head: []string{"Group", "Requests a second", "Response time"}}
	for _, g := range p.Users {
		users.Add(g.Name, say.Figure(g.Throughput), either(g.Response == nil, "overloaded", say.Optional(g.Response, say.Duration)))
	}
	r.firstRows(users, most, "groups")
	loads := slices.Concat(p.Tasks, p.Processors)
	saturation := func(l analysis.Load) float64 { return *cmp.Or(l.Saturation, new(-1.0)) }
	slices.SortStableFunc(loads, func(a, b analysis.Load) int { return cmp.Compare(saturation(b), saturation(a)) })
	t := page.Table{Align: "llr", Head: []string{"Part", "Kind", "Requests a second", "Busy threads or cores", "Share of capacity"}}
	for _, l := range loads {
		t.Add(l.Part.Name, string(l.Part.Kind), either(l.Part.Kind == model.KindTask, say.Figure(l.Throughput), ""),
			say.Figure(l.Utilization), say.Optional(l.Saturation, say.Percent))
	}
	r.firstRows(t, most, "tasks and processors, busiest first")
	return nil
}

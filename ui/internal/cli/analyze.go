package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

func analyzeCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:     "analyze FILE",
		Aliases: []string{"analyse"},
		Short:   "Find the expected reward, and each configuration's probability",
		Long: `Analyze finds the probability of each configuration (who is served, and by which
servers), solves each as a layered queueing network, and weighs the throughputs
into an expected reward.`,
		Example: `  mama analyze two-tier.mama.yaml
  mama analyze two-tier.mama.yaml --architecture network --set qm=0.01
  mama analyze two-tier.mama.yaml --solver none --top 0 --format json`,
	}).withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations, or 0 for all (default 20)")
	return answer(j, analysis.Analyze, analyzeText, analyzeRows)
}

const noGroups = "The model has no user group, so it has nothing to earn. Give a task users; for a pipeline, run 'mama pipeline'."

func analyzeText(p *page, r *analysis.Result) {
	if len(r.Groups) == 0 {
		p.item("", noGroups)
		return
	}
	p.heading("Architecture %s", r.Architecture)
	var summary [][]string
	if r.Solver != analysis.NoSolver {
		summary = append(summary, []string{"Expected reward", rewardText(r.Reward)})
	}
	failed := fmt.Sprintf("%s  (%s a year)", say.Probability(r.Failed), say.Downtime(r.Failed))
	if r.FailedInterval != nil {
		failed += fmt.Sprintf(", 95%% interval %s to %s", say.Probability(r.FailedInterval.Low), say.Probability(r.FailedInterval.High))
	}
	method := fmt.Sprintf("%s, over %s that can fail", r.Method, say.Counted(r.Parts, "part"))
	if r.Samples > 0 {
		method += ", with " + say.Counted(r.Samples, "sample")
	}
	p.table("l", append(summary, []string{"Nobody served", failed}, []string{"Method", method}))
	groupsText(p, r)
	configurationsText(p, r)
	notes := r.Notes
	if r.Reward.Low != r.Reward.High {
		notes = append(notes, "The reward's bounds cover truncation or sampling, not the error of the queueing solver.")
	}
	p.notes(notes)
}

func rewardText(r analysis.Reward) string {
	text := say.Figure(r.Expected) + " a second"
	switch r.Basis {
	case analysis.Bounded:
		text += fmt.Sprintf("  (bounds %s)", say.Bounds(r.Low, r.High))
	case analysis.Sampled:
		text += fmt.Sprintf("  (95%% interval %s)", say.Bounds(r.Low, r.High))
	}
	return text
}

// solvedOnly drops the given columns, which hold rewards or throughputs, when no network was solved.
func solvedOnly(solved bool, rows [][]string, columns ...int) [][]string {
	for i := 0; i < len(rows) && !solved; i++ {
		for _, column := range slices.Backward(columns) {
			rows[i] = slices.Delete(rows[i], column, column+1)
		}
	}
	return rows
}

func groupsText(p *page, r *analysis.Result) {
	p.heading("User groups")
	rows := [][]string{{"group", "availability", "downtime a year", "coverage", "throughput"}}
	for _, name := range r.Groups {
		rows = append(rows, append([]string{name}, groupCells(r.Users[name])...))
	}
	p.table("lr", solvedOnly(r.Solver != analysis.NoSolver, rows, 4))
}

func groupCells(g analysis.GroupResult) []string {
	return []string{say.Probability(g.Availability), say.Downtime(g.Unavailability), say.Optional(g.Coverage, say.Percent), say.Figure(g.Throughput)}
}

func configurationsText(p *page, r *analysis.Result) {
	p.heading("Configurations")
	if len(r.Configurations) == 0 {
		p.item("  ", "None: nobody is ever served. 'mama whatif' says why.")
		return
	}
	rows := [][]string{{"", "probability", "reward", "served", "routes"}}
	usual := map[analysis.Route]bool{}
	if first := r.Configurations[0].Routes; len(first) > mostInCell {
		rows[0][4] = "routes unlike those of 1"
		for _, route := range first {
			usual[route] = true
		}
	}
	for i, c := range r.Configurations {
		routes := slices.DeleteFunc(slices.Clone(c.Routes), func(route analysis.Route) bool { return usual[route] })
		rows = append(rows, []string{
			strconv.Itoa(i + 1), say.Probability(c.Probability), say.Figure(c.Reward), servedText(c.Users, r.Groups), few(each(routes, routeText)),
		})
	}
	if r.Unlisted > 0 {
		rows = append(rows, []string{"", say.Probability(r.Unlisted), "", "(not listed)"})
	}
	if r.Solver == analysis.NoSolver {
		p.table("rrl", solvedOnly(false, rows, 2))
	} else {
		p.table("rrrl", rows)
	}
}

// servedText names the served groups or, where that is shorter, the others.
func servedText(served, all []string) string {
	if len(all) <= 3 || 2*len(served) <= len(all) {
		return few(served)
	}
	if len(served) == len(all) {
		return "all"
	}
	return "all but " + few(slices.DeleteFunc(slices.Clone(all), func(g string) bool { return slices.Contains(served, g) }))
}

// analyzeRows gives a row to each configuration, and one each to the failed state and the unlisted rest.
func analyzeRows(r *analysis.Result) sheet.Rows {
	solved := r.Solver != analysis.NoSolver
	rows := sheet.Rows{append([]string{"configuration", "probability", "reward", "users", "routes"},
		each(r.Groups, func(g string) string { return "throughput " + g })...)}
	for i, c := range r.Configurations {
		routes := each(c.Routes, func(r analysis.Route) string { return r.Task + ": " + r.Service + " -> " + r.Target })
		rows.Add(append([]string{strconv.Itoa(i + 1), sheet.Number(c.Probability), sheet.If(solved, c.Reward), sheet.List(c.Users), sheet.List(routes)},
			each(r.Groups, func(g string) string { return sheet.If(solved, c.Throughput[g]) })...)...)
	}
	rows.Add("failed", sheet.Number(r.Failed), sheet.If(solved, 0))
	rows.Add("unlisted", sheet.Number(r.Unlisted))
	return rows
}

package cli

import (
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func analyzeCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:     "analyze FILE",
		Aliases: []string{"analyse"},
		Short:   "Find the downtime, the expected reward and where they come from",
		Long: `Analyze finds the probability of each configuration (who is served, and by which
servers), solves each as a layered queueing network, and weighs the throughputs
into an expected reward. It gives each group's downtime a year and its causes, and
says whether each objective is met.`,
		Example: `  mama analyze two-tier.mama.yaml
  mama analyze two-tier.mama.yaml --architecture network --set qm=0.01
  mama analyze two-tier.mama.yaml --solver none --top 0 --format json`,
	}).withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations, or 0 for all (default 20)")
	gate := addObjectiveGate(j)
	return gatedAnswer(j, analysis.Analyze, analyzeText, analyzeRows, func(m *model.Model, r *analysis.Result) (gateFailures, error) {
		return gate.failures(m, r, nil)
	})
}

// mostCauses is how many lines of the downtime budget the text lists.
const mostCauses = 10

func analyzeText(p *page, r *analysis.Result) {
	p.tables(table.Obstacles(r))
	p.summary(table.Headline(r, nil))
	if len(r.Groups) == 0 {
		return
	}
	p.tables(table.Objectives(r, nil))
	if r.Rare() && len(r.Downtime) > 0 && len(r.Obstacles) == 0 {
		group := findings.ByLoss(r)[0]
		p.tables(firstRows(table.Budget(r, group, findings.Causes(p.model, p.set, r, group)), mostCauses))
	}
	p.tables(table.Groups(r, nil), table.Configurations(p.model, r))
}

// analyzeRows gives a row to each configuration, and one each to the failed state and the unlisted rest.
func analyzeRows(r *analysis.Result) csvfile.Rows {
	solved := r.Solver != analysis.NoSolver
	throughputs := each(r.Groups, func(g string) string { return "throughput " + g })
	rows := csvfile.Rows{slices.Concat([]string{"configuration", "probability", "reward", "users", "routes"}, throughputs, []string{"missing"})}
	for i, c := range r.Configurations {
		routes := each(c.Routes, func(r analysis.Route) string { return r.Task + ": " + r.Service + " -> " + r.Target })
		missing := each(c.Missing, func(call analysis.MissingCall) string { return call.Entry + " -> " + call.Target })
		rows.Add(slices.Concat(
			[]string{strconv.Itoa(i + 1), csvfile.Number(c.Probability), csvfile.If(solved, c.Reward), csvfile.List(c.Users), csvfile.List(routes)},
			each(r.Groups, func(g string) string { return csvfile.If(solved, c.Throughput[g]) }),
			[]string{csvfile.List(missing)})...)
	}
	rows.Add("failed", csvfile.Number(r.Failed), csvfile.If(solved, 0))
	rows.Add("unlisted", csvfile.Number(r.Unlisted))
	return rows
}

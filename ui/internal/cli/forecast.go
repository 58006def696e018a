package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func forecastCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "forecast FILE",
		Short: "Find how often each objective is missed, window by window",
		Long: `Forecast lives through a long history of failures and repairs, and cuts it into each
group's windows, of 30 days by default. It gives the downtime a window, and the share
of windows in which the objective is missed. Every part that fails needs an mttf and
an mttr, with units.`,
		Example: `  mama forecast postgres.mama.yaml
  mama forecast postgres.mama.yaml --format json`,
	}).withSolver()
	gate := addObjectiveGate(j)
	return gatedAnswer(j, analysis.Forecast, forecastText, forecastRows, func(m *model.Model, f *analysis.ForecastResult) (gateFailures, error) {
		return gate.failures(m, nil, f)
	})
}

func forecastText(p *page, r *analysis.ForecastResult) { p.tables(table.Forecast(r)) }

// forecastRows gives a row to each group, with times in seconds.
func forecastRows(r *analysis.ForecastResult) csvfile.Rows {
	number := csvfile.Number
	rows := csvfile.Rows{{"group", "window", "windows", "allowed", "met", "met_half_width", "mean", "half_width", "p50", "p90", "p99"}}
	for _, name := range r.Groups {
		g := r.Users[name]
		rows.Add(name, number(g.Window), strconv.Itoa(g.Windows), csvfile.Optional(g.Allowed), csvfile.Optional(g.Met), csvfile.If(g.Met != nil, g.MetHalfWidth),
			number(g.BadTime.Mean), number(g.BadTime.HalfWidth), number(g.BadTime.P50), number(g.BadTime.P90), number(g.BadTime.P99))
	}
	return rows
}

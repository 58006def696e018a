package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func compareCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "compare FILE",
		Short: "Set every architecture beside perfect knowledge",
		Long: `Compare analyzes every architecture, and perfect knowledge. It splits the lost
reward and the downtime into what the application would lose anyway and what its
management loses.`,
		Example: "  mama compare two-tier.mama.yaml\n  mama compare two-tier.mama.yaml --set qm=0.01 --format csv",
	}).overEveryArchitecture().withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations of each in JSON, or 0 for all (default 20)")
	return answer(j, analysis.Compare, compareText, compareRows)
}

func compareText(p *page, r *analysis.CompareResult) {
	p.tables(table.Architectures(r, ""), table.GroupsCompared(r))
}

// compareRows gives a row to each architecture and group.
func compareRows(r *analysis.CompareResult) csvfile.Rows {
	rows := csvfile.Rows{{
		"architecture", "reward", "failed", "application_loss", "management_loss", "management_parts",
		"group", "availability", "unavailability", "coverage", "throughput",
		"switching", "failovers", "outages", "degraded", "slow", "objective_met", "cost", "partial",
	}}
	for _, a := range r.Architectures {
		solved := a.Solver != analysis.NoSolver
		for _, name := range a.Groups {
			g := a.Users[name]
			rows.Add(a.Architecture, csvfile.If(solved, a.Reward.Expected), csvfile.Number(a.Failed),
				csvfile.If(solved, r.ApplicationLoss), csvfile.If(solved, a.ManagementLoss), strconv.Itoa(a.Management.Total),
				name, csvfile.Number(g.Availability), csvfile.Number(g.Unavailability), csvfile.Optional(g.Coverage), csvfile.If(solved, g.Throughput),
				csvfile.Number(g.Switching), csvfile.Optional(g.Failovers), csvfile.Optional(g.Outages), csvfile.Number(g.Degraded), csvfile.If(solved, g.Slow), objectiveMet(g.Objective), csvfile.Number(a.Cost), csvfile.Number(g.Partial))
		}
	}
	return rows
}

// objectiveMet is empty for a group that has none.
func objectiveMet(v *analysis.Verdict) string {
	if v == nil {
		return ""
	}
	return strconv.FormatBool(v.Met)
}

package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

func compareCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "compare FILE",
		Short: "Set every architecture beside perfect knowledge",
		Long: `Compare analyzes every architecture, and perfect knowledge. It splits the lost
reward into what the application would lose anyway and what its management loses.`,
		Example: "  mama compare two-tier.mama.yaml\n  mama compare two-tier.mama.yaml --set qm=0.01 --format csv",
	}).overEveryArchitecture().withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations of each in JSON, or 0 for all (default 20)")
	return answer(j, analysis.Compare, compareText, compareRows)
}

func compareText(p *page, r *analysis.CompareResult) {
	perfect := r.Architectures[0]
	if len(perfect.Groups) == 0 {
		p.item("", noGroups)
		return
	}
	solved := perfect.Solver != analysis.NoSolver
	p.heading("Architectures")
	rows := [][]string{{"", "reward", "of perfect", "management loses", "nobody served", "parts", "connectors", ""}}
	var notes []string
	for _, a := range r.Architectures {
		verdict := ""
		if a.Architecture == r.Best && len(r.Architectures) > 2 {
			verdict = "best"
		}
		rows = append(rows, []string{
			a.Architecture, say.Figure(a.Reward.Expected), say.Optional(a.ShareOfPerfect, say.Percent), say.Figure(a.ManagementLoss),
			say.Probability(a.Failed), strconv.Itoa(a.Management.Total - a.Management.Connectors), strconv.Itoa(a.Management.Connectors), verdict,
		})
		notes = append(notes, each(a.Notes, func(note string) string { return a.Architecture + ": " + note })...)
	}
	p.table("lr", solvedOnly(solved, rows, 1, 2, 3))
	if solved {
		p.paragraph("With nothing down the reward is %s a second. The application's own failures lose %s of that, even with perfect knowledge.",
			say.Figure(r.Ideal), say.Figure(r.ApplicationLoss))
	}
	p.heading("User groups")
	rows = [][]string{{"group", "architecture", "availability", "downtime a year", "coverage", "throughput"}}
	for _, name := range perfect.Groups {
		label := name
		for _, a := range r.Architectures {
			rows = append(rows, append([]string{label, a.Architecture}, groupCells(a.Users[name])...))
			label = ""
		}
	}
	p.table("llr", solvedOnly(solved, rows, 5))
	p.notes(notes)
}

// compareRows gives a row to each architecture and group.
func compareRows(r *analysis.CompareResult) sheet.Rows {
	rows := sheet.Rows{{
		"architecture", "reward", "failed", "application_loss", "management_loss", "management_parts",
		"group", "availability", "unavailability", "coverage", "throughput",
	}}
	for _, a := range r.Architectures {
		solved := a.Solver != analysis.NoSolver
		for _, name := range a.Groups {
			g := a.Users[name]
			rows.Add(a.Architecture, sheet.If(solved, a.Reward.Expected), sheet.Number(a.Failed),
				sheet.If(solved, r.ApplicationLoss), sheet.If(solved, a.ManagementLoss), strconv.Itoa(a.Management.Total),
				name, sheet.Number(g.Availability), sheet.Number(g.Unavailability), sheet.Optional(g.Coverage), sheet.If(solved, g.Throughput))
		}
	}
	return rows
}

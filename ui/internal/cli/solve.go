package cli

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func solveCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one queueing network: an LQNS file, or a model in one state",
		Long: `Solve gives the throughputs, utilizations and response times of one layered
queueing network: an .lqn or .lqnx file, or a model with nothing down but what
--down names.`,
		Example: `  mama solve two-tier.mama.yaml
  mama solve two-tier.mama.yaml --solver simulate --precision 1%`,
	}).withSolver()
	j.cmd.Flags().Var(share{&j.options.Tolerance}, "precision", "simulate until each group's throughput is known this closely (default 0.005)")
	down := j.addDown()
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.SolveResult, error) {
		result, err := analysis.Solve(ctx, m, down(m), opts)
		if err == nil && j.format == formatCSV { // which has no place for them
			for _, note := range result.Notes {
				fmt.Fprintln(j.cmd.ErrOrStderr(), "mama:", printable(note))
			}
		}
		return result, err
	}, solveText, solveRows)
}

// byName makes a row of each item, in the order of their names.
func byName[T any](items map[string]T, row func(name string, item T) []string) [][]string {
	var rows [][]string
	for _, name := range slices.Sorted(maps.Keys(items)) {
		rows = append(rows, row(name, items[name]))
	}
	return rows
}

func solveText(p *page, r *analysis.SolveResult) { p.tables(table.Network(r)...) }

func solveRows(r *analysis.SolveResult) csvfile.Rows {
	number := csvfile.Number
	optional := csvfile.Optional
	return slices.Concat(
		[][]string{{"kind", "name", "throughput", "utilization", "saturation", "service", "response", "half_width", "p50", "p95", "p99", "response_half_width", "overloaded"}},
		byName(r.Users, func(name string, g analysis.GroupLoad) []string {
			p := cmp.Or(g.Percentiles, &analysis.Percentiles{})
			known := g.Percentiles != nil
			return []string{
				"users", name, number(g.Throughput), "", "", "", optional(g.Response), number(g.HalfWidth),
				csvfile.If(known, p.P50), csvfile.If(known, p.P95), csvfile.If(known, p.P99), number(g.ResponseHalfWidth), strconv.FormatBool(g.Overloaded),
			}
		}),
		byName(r.Tasks, func(name string, t analysis.Load) []string {
			return []string{
				"task", name, number(t.Throughput), csvfile.If(!t.Overloaded, t.Utilization), optional(t.Saturation), "", "", number(t.HalfWidth),
				"", "", "", "", strconv.FormatBool(t.Overloaded),
			}
		}),
		byName(r.Entries, func(name string, e analysis.EntryLoad) []string {
			return []string{
				"entry", name, number(e.Throughput), csvfile.If(!e.Overloaded || e.Service != nil, e.Utilization), "", optional(e.Service), optional(e.Response), number(e.HalfWidth),
				"", "", "", number(e.ResponseHalfWidth), strconv.FormatBool(e.Overloaded),
			}
		}),
		byName(r.Processors, func(name string, c analysis.ProcessorLoad) []string {
			return []string{"processor", name, "", number(c.Utilization), optional(c.Saturation), "", "", number(c.HalfWidth)}
		}),
	)
}

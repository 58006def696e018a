package cli

import (
	"cmp"
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func minpathsCommand() *cobra.Command {
	var of, at string
	j := newJob(&cobra.Command{
		Use:   "minpaths FILE --of COMPONENT --at TASK",
		Short: "List the paths by which a task learns about a component",
		Long: `Minpaths lists the paths along which news of a task or a processor reaches a task,
shortest first. The probability is over every path, listed or not. Where
connectors have delays, it gives each path's, and the quickest.`,
		Example: "  mama minpaths two-tier.mama.yaml --of Server1 --at AppA",
	}).withTop("list this many paths, or 0 for all, up to 100,000 (default 1,000)")
	j.cmd.Flags().StringVar(&of, "of", "", "the task or processor, by `NAME`, that the news is about")
	j.cmd.Flags().StringVar(&at, "at", "", "the task, by `NAME`, that must learn it")
	require(j.cmd, "of", "at")
	completeFlag(j.cmd, "of", j.completeName(model.KindTask, model.KindProcessor))
	completeFlag(j.cmd, "at", j.completeName(model.KindTask, model.KindAgent, model.KindManager))
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.MinpathsResult, error) {
		return analysis.Minpaths(ctx, m, of, at, opts)
	}, minpathsText, minpathsRows)
}

func minpathsText(p *page, r *analysis.MinpathsResult) { p.tables(table.Minpaths(p.model, r)) }

func hangDelay(chain analysis.Chain) string {
	if chain.BlindToHangs {
		return model.Never
	}
	return csvfile.Number(*cmp.Or(chain.HangDelay, &chain.Delay))
}

func minpathsRows(r *analysis.MinpathsResult) csvfile.Rows {
	rows := csvfile.Rows{{"path", "probability", "steps", "parts", "delay", "quorums", "hang_delay"}}
	for i, chain := range r.Chains {
		rows.Add(strconv.Itoa(i+1), csvfile.Number(chain.Probability), csvfile.List(namesOf(chain.Steps)), csvfile.List(r.Paths[i]), csvfile.Number(chain.Delay), csvfile.List(chain.Quorums), hangDelay(chain))
	}
	rows.Add("any", csvfile.Number(r.Probability), "", csvfile.List(namesOf(r.Common)))
	return rows
}

package cli

import (
	"context"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func sensitivityCommand() *cobra.Command {
	var guesses []string
	j := newJob(&cobra.Command{
		Use:     "sensitivity FILE",
		Aliases: []string{"tornado"},
		Short:   "Halve and double each guess, and see whether the answer holds",
		Long: `Failure rates are guesses. Sensitivity halves and doubles each failure, mean time,
delay and switch-over in turn. It says how far the downtime or the reward moves,
whether the objectives are still met, and whether the best architecture still
wins. -o draws the tornado chart.`,
		Example: `  mama sensitivity postgres.mama.yaml -o tornado.png
  mama sensitivity two-tier.mama.yaml --guess qm --guess eA-1.demand`,
	}).withMethod().withSolver(analysis.NoSolver)
	j.cmd.Flags().StringArrayVar(&guesses, "guess", nil, "try only the number of this `NAME`, as for sweep --vary; may be repeated")
	completeFlag(j.cmd, "guess", completeVariable(""))
	picture := addPlot(j.cmd)
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.SensitivityResult, error) {
		r, err := analysis.Sensitivity(ctx, m, guesses, opts)
		if err != nil {
			return nil, err
		}
		return r, picture.write(plot.Sensitivity(r, plot.MostGuesses))
	}, func(p *page, r *analysis.SensitivityResult) { p.tables(table.Sensitivity(r)) }, csvfile.Sensitivity)
}

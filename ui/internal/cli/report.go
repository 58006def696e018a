package cli

import (
	"bytes"
	"context"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render"
)

// reportRequest is the flags of the report command.
type reportRequest struct {
	output     string
	dpi        int
	dark       bool
	of, at     []string
	order      int
	varied     axes
	adviceSize int
}

func reportCommand() *cobra.Command {
	r := reportRequest{dpi: 2 * screenDPI, order: 2}
	j := newJob(&cobra.Command{
		Use:   "report FILE -o REPORT",
		Short: "Write a full report as PDF, SVG or PNG",
		Long: `Report analyzes a model and writes the headline, the diagrams, the configurations,
minpaths, the comparison of architectures, the importance of parts, cut sets,
pipelines and the method. PDF has pages; SVG and PNG are one long sheet. A large
model gets excerpts and the first rows of each table.`,
		Example: `  mama report two-tier.mama.yaml -o report.pdf
  mama report two-tier.mama.yaml --of proc3 --at AppB --vary q=0:0.2:21 --advise 3 -o report.png`,
	}).withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations, or all for 0 (default 20)")
	cmd, flags := j.cmd, j.cmd.Flags()
	addOutput(cmd, &r.output, "write the report to this `FILE`: .pdf, .svg or .png", "pdf", "svg", "png")
	addCount(cmd, &r.dpi, "dpi", "the resolution of a PNG, in dots an inch", 1)
	flags.BoolVar(&r.dark, "dark", false, "draw on a dark background")
	flags.StringArrayVar(&r.of, "of", nil, "show the minpaths from this `COMPONENT`; may be repeated, each with an --at")
	flags.StringArrayVar(&r.at, "at", nil, "the `TASK` that those minpaths lead to")
	addCount(cmd, &r.order, "order", "the most parts in a cut set", 1)
	flags.Var(&r.varied, "vary", "add a sweep over a range FROM:TO:POINTS or a list A,B,C; give it once or twice")
	addCount(cmd, &r.adviceSize, "advise", "add advice, of up to this many steps", 1)
	completeFlag(cmd, "of", j.completeName("", model.KindTask, model.KindProcessor))
	completeFlag(cmd, "at", j.completeName("", model.KindTask, model.KindAgent, model.KindManager))
	completeFlag(cmd, "vary", j.completeName("=", model.KindParameter))
	require(cmd, "output")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return r.run(j, args[0]) }
	return cmd
}

func (r *reportRequest) run(j *job, path string) error {
	format, err := render.FormatOf(r.output)
	if err != nil || format == render.DOT {
		return usagef("end the report's name with .pdf, .svg or .png")
	}
	if len(r.of) != len(r.at) {
		return usagef("each --of goes with an --at")
	}
	m, err := j.load(path)
	if err != nil {
		return err
	}
	report, err := compute(j, m, func(ctx context.Context, m *model.Model, opts analysis.Options) ([]byte, error) {
		var file bytes.Buffer
		err := render.Report(ctx, &file, m, format, r.options(opts))
		return file.Bytes(), err
	})
	if err != nil {
		return err
	}
	return model.WriteFile(r.output, report)
}

func (r *reportRequest) options(common analysis.Options) render.ReportOptions {
	opts := render.ReportOptions{Options: common, CutSetOrder: r.order, Sweep: r.varied, Scale: float64(r.dpi) / screenDPI}
	for i, of := range r.of {
		opts.Minpaths = append(opts.Minpaths, render.KnowledgePair{Of: of, At: r.at[i]})
	}
	if r.adviceSize > 0 {
		opts.Advice = &analysis.Brief{Steps: r.adviceSize}
	}
	if r.dark {
		opts.Palette = new(render.Dark())
	}
	return opts
}

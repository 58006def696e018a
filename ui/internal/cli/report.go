package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/export"
	"mama/render/report"
	"mama/render/scene"
	"mama/ui/internal/pagefiles"
)

// reportRequest is the flags of the report command.
type reportRequest struct {
	output      string
	dpi         int
	dark        bool
	summary     bool
	of, at      []string
	order       int
	varied      axes
	sensitivity bool
	adviceSize  int
	untilMet    bool
	without     []string
}

func reportCommand() *cobra.Command {
	r := reportRequest{dpi: 2 * screenDPI, order: 2}
	j := newJob(&cobra.Command{
		Use:   "report FILE -o REPORT",
		Short: "Write a full report, or a summary for a slide, as PNG, PDF or SVG",
		Long: `Report analyzes a model and writes the headline, the diagrams, objectives, the
causes of downtime, configurations, minpaths, the comparison of architectures, the
importance of parts, cut sets, pipelines and the method. A large model gets
excerpts and the first rows of each table.

PDF has A4 pages, and SVG one long page. A PNG has its pages side by side, within
8,000 pixels; what does not fit in report.png goes on in report-part2.png.

--summary gives one picture for a slide: how available the system is, how sure that
is, why, and what to do.`,
		Example: `  mama report two-tier.mama.yaml -o report.pdf
  mama report two-tier.mama.yaml --summary -o slide.png
  mama report two-tier.mama.yaml --of proc3 --at AppB --vary q=0:0.2:21 --advise 3 -o report.png`,
	}).withMethod().withSolver(analysis.NoSolver).withTop("list this many configurations, or all for 0 (default 20)")
	cmd := j.cmd
	flags := j.cmd.Flags()
	addOutput(cmd, &r.output, "write the report to this `FILE`: .pdf, .svg or .png", "pdf", "svg", "png")
	addCount(cmd, &r.dpi, "dpi", "the resolution of a PNG, in dots an inch", 1)
	flags.BoolVar(&r.summary, "summary", false, "write one 16:9 picture for a slide instead")
	flags.StringSliceVar(&r.without, "without", nil, "leave out these `SECTIONS`, with commas between: "+strings.Join(sectionNames(), ", "))
	completeFlag(cmd, "without", cobra.FixedCompletions(sectionNames(), cobra.ShellCompDirectiveNoFileComp))
	flags.BoolVar(&r.dark, "dark", false, "draw on a dark background")
	flags.StringArrayVar(&r.of, "of", nil, "show the minpaths from this `COMPONENT`; may be repeated, each with an --at")
	flags.StringArrayVar(&r.at, "at", nil, "the `TASK` that those minpaths lead to")
	addCount(cmd, &r.order, "order", "the most parts in a cut set", 1)
	flags.Var(&r.varied, "vary", "add a sweep over a range FROM:TO:POINTS or a list A,B,C; may be repeated")
	flags.BoolVar(&r.sensitivity, "sensitivity", false, "add a tornado chart of each guess halved and doubled")
	addCount(cmd, &r.adviceSize, "advise", "add advice, of up to this many steps", 1)
	flags.BoolVar(&r.untilMet, "until-met", false, "add advice: the cheapest chain of changes that meets every objective")
	completeFlag(cmd, "of", j.completeName(model.KindTask, model.KindProcessor))
	completeFlag(cmd, "at", j.completeName(model.KindTask, model.KindAgent, model.KindManager))
	completeFlag(cmd, "vary", completeVariable("="))
	require(cmd, "output")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return r.run(j, args[0]) }
	return cmd
}

func sectionNames() []string {
	return each(report.AllSections(), func(s report.Section) string { return string(s) })
}

func (r *reportRequest) run(j *job, path string) error {
	format, err := export.FormatOf(r.output)
	if err != nil || format == export.DOT {
		return usagef("end the report's name with .pdf, .svg or .png")
	}
	if len(r.of) != len(r.at) {
		return usagef("each --of goes with an --at")
	}
	if r.summary && (len(r.of) > 0 || len(r.varied.list) > 0 || r.sensitivity) {
		return usagef("a summary has no room for minpaths, a sweep or a tornado chart: leave out --summary, or --of, --vary and --sensitivity")
	}
	for _, name := range r.without {
		if r.summary {
			return usagef("a summary has no sections: leave out --summary or --without")
		}
		if !slices.Contains(sectionNames(), name) {
			return usagef("a report has no section %q; --without takes %s", name, strings.Join(sectionNames(), ", "))
		}
	}
	m, err := j.load(path)
	if err != nil {
		return err
	}
	if err := r.varied.checkUnits(m); err != nil {
		return err
	}
	files, err := compute(j, m, func(ctx context.Context, m *model.Model, opts analysis.Options) ([][]byte, error) {
		request := r.options(opts)
		for _, s := range j.settings {
			if _, isParameter := opts.Set[s.name]; !isParameter {
				request.Edits = append(request.Edits, s.name+" = "+s.text)
			}
		}
		return report.Files(ctx, m, format, request)
	})
	if err != nil {
		return err
	}
	remarks, err := pagefiles.Write(r.output, files)
	for _, remark := range remarks {
		fmt.Fprintln(j.cmd.ErrOrStderr(), printable(remark))
	}
	return err
}

func (r *reportRequest) options(common analysis.Options) report.Request {
	opts := report.Request{Options: common, Summary: r.summary, CutSetOrder: r.order, Sweep: r.varied.list, Sensitivity: r.sensitivity, Scale: float64(r.dpi) / screenDPI}
	for _, name := range r.without {
		opts.Without = append(opts.Without, report.Section(name))
	}
	for i, of := range r.of {
		opts.Minpaths = append(opts.Minpaths, report.Pair{Of: of, At: r.at[i]})
	}
	if r.adviceSize > 0 || r.untilMet {
		opts.Advice = &analysis.Brief{Steps: r.adviceSize, UntilMet: r.untilMet}
	}
	if r.dark {
		opts.Palette = new(scene.Dark())
	}
	return opts
}

package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/highlight"
	"mama/render/scene"
)

type graphKind string

const (
	applicationKind graphKind = "application"
	managementKind  graphKind = "management"
	faultKind       graphKind = "fault"
	knowledgeKind   graphKind = "knowledge"
	pipelineKind    graphKind = "pipeline"
)

// graphRequest is the flags of the graph command.
type graphRequest struct {
	kind            graphKind
	output          string
	dpi             int
	dark            bool
	user, of, at    string
	pipeline, stage string
	down            []string
}

const screenDPI = 96

func graphCommand() *cobra.Command {
	r := graphRequest{kind: managementKind, dpi: 2 * screenDPI}
	j := newJob(&cobra.Command{
		Use:   "graph FILE [--kind KIND] -o PICTURE",
		Short: "Draw one diagram as PNG, SVG, PDF or DOT",
		Long: `Graph draws one diagram of a model, as it was arranged in the window or else laid
out automatically. The name of the output sets its format.`,
		Example: `  mama graph two-tier.mama.yaml --kind management -o management.svg
  mama graph two-tier.mama.yaml --kind knowledge --of Server1 --at AppA -o path.png
  mama graph two-tier.mama.yaml --down proc3,ag2 -o outage.pdf`,
	})
	cmd := j.cmd
	flags := j.cmd.Flags()
	addChoice(cmd, &r.kind, "kind", "which diagram to draw", applicationKind, managementKind, faultKind, knowledgeKind, pipelineKind)
	addOutput(cmd, &r.output, "write the picture to this `FILE`: .png, .svg, .pdf or .dot", "png", "svg", "pdf", "dot")
	addCount(cmd, &r.dpi, "dpi", "the resolution of a PNG, in dots an inch", 1)
	flags.BoolVar(&r.dark, "dark", false, "draw on a dark background")
	flags.StringVar(&r.user, "user", "", "narrow the fault graph to this user `GROUP`")
	flags.StringVar(&r.of, "of", "", "light the minpaths from this `COMPONENT`, and narrow the knowledge graph to them")
	flags.StringVar(&r.at, "at", "", "the `TASK` that those minpaths lead to")
	flags.StringArrayVar(&r.down, "down", nil, "show what happens with these `PARTS` down, with commas between")
	flags.StringVar(&r.pipeline, "name", "", "draw the pipeline of this `NAME` (default: the file's first)")
	flags.StringVar(&r.stage, "stage", "", "draw the states of this `STAGE` of the pipeline")
	completeFlag(cmd, "user", completeFrom(cobra.ShellCompDirectiveDefault, groupNames))
	completeFlag(cmd, "down", j.completeName(model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector))
	completeFlag(cmd, "of", j.completeName(model.KindTask, model.KindProcessor))
	completeFlag(cmd, "at", j.completeName(model.KindTask, model.KindAgent, model.KindManager))
	completeFlag(cmd, "name", completeFrom(cobra.ShellCompDirectiveDefault, pipelineNames))
	require(cmd, "output")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return r.run(j, args[0]) }
	return cmd
}

// checkFlags refuses a flag that would have no effect on the kind of diagram.
func (r *graphRequest) checkFlags(cmd *cobra.Command) error {
	for _, flag := range []struct {
		name  string
		kinds []graphKind
	}{
		{"user", []graphKind{faultKind}},
		{"of", []graphKind{managementKind, knowledgeKind}},
		{"down", []graphKind{applicationKind, managementKind, faultKind, knowledgeKind}},
		{"name", []graphKind{pipelineKind}},
		{"stage", []graphKind{pipelineKind}},
	} {
		if cmd.Flags().Changed(flag.name) && !slices.Contains(flag.kinds, r.kind) {
			return usagef("--%s goes with --kind %s", flag.name, strings.Join(choice[graphKind]{words: flag.kinds}.list(), " or "))
		}
	}
	if (r.of == "") != (r.at == "") {
		return usagef("--of and --at go together")
	}
	return nil
}

func (r *graphRequest) run(j *job, path string) error {
	format, err := export.FormatOf(r.output)
	if err != nil {
		return usagef("%v", err)
	}
	if err := r.checkFlags(j.cmd); err != nil {
		return err
	}
	m, err := j.load(path)
	if err != nil {
		return err
	}
	r.down = splitNames(r.down, namesOf(m.Refs(j.architectureOf(m))))
	d, err := compute(j, m, r.draw)
	if err != nil {
		return err
	}
	opts := export.Options{Scale: float64(r.dpi) / screenDPI}
	if r.dark {
		opts.Palette = new(scene.Dark())
	}
	if d.Message != "" && format != export.DOT {
		j.warn(d.Message)
	}
	if opts.Marks, err = compute(j, m, r.highlight); err != nil {
		return err
	}
	d, err = compute(j, m, func(ctx context.Context, _ *model.Model, _ analysis.Options) (*diagram.Diagram, error) {
		return d.OpenFor(ctx, opts.Marks)
	})
	if err != nil {
		return err
	}
	return writePicture(r.output, &d.Picture, format, opts)
}

// highlight gives the marks that --of and --down ask for.
func (r *graphRequest) highlight(ctx context.Context, m *model.Model, opts analysis.Options) (scene.Marks, error) {
	var marks scene.Marks
	if r.of != "" {
		paths, err := analysis.Minpaths(ctx, m, r.of, r.at, opts)
		if err != nil {
			return marks, err
		}
		marks = highlight.Minpath(paths, -1)
	}
	if len(r.down) > 0 {
		opts.Solver = analysis.NoSolver
		state, err := analysis.WhatIf(ctx, m, r.down, opts)
		if err != nil {
			return marks, err
		}
		marks = marks.With(highlight.WhatIf(state))
	}
	return marks, nil
}

func (r *graphRequest) draw(ctx context.Context, m *model.Model, opts analysis.Options) (*diagram.Diagram, error) {
	switch r.kind {
	case applicationKind:
		return diagram.Application(ctx, m)
	case managementKind:
		return diagram.Management(ctx, m, opts.Architecture)
	case faultKind:
		return diagram.FaultGraph(ctx, m, r.user)
	case knowledgeKind:
		return diagram.KnowledgeGraph(ctx, m, opts.Architecture, r.of, r.at)
	}
	result, err := analysis.Pipeline(ctx, m, r.pipeline, opts)
	if err != nil {
		return nil, err
	}
	if r.stage != "" {
		return diagram.StageStates(ctx, m, r.pipeline, r.stage, result)
	}
	return diagram.Pipeline(ctx, m, r.pipeline, result)
}

package cli

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mama/analysis"
	"mama/model"
	"mama/model/importer"
	"mama/model/parallel"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func importCommand() *cobra.Command {
	var (
		form    format
		output  *modelFile
		options importer.Options
	)
	cmd := &cobra.Command{
		Use:   "import PATH... [-o FILE]",
		Short: "Draft a model from Kubernetes manifests, Compose files and traces",
		Long: `Import drafts a model from what a team already has:

  Kubernetes manifests   workloads, replicas, calls, probes and entry points
  Compose files          services, replicas, calls and health checks
  traces                 calls and demands, from Jaeger's, Zipkin's or OTLP's JSON

Each PATH is a file, a folder, or - for standard input. Nothing is contacted, and
no secret reaches the model. A number that the input does not give becomes a
parameter that is marked as a guess. Structure that it does not give becomes a
question with a default answer: see the questions command.

Without -o, the model goes to standard output and the summary to standard error.`,
		Example: `  mama import k8s/ traces.json -o shop.mama.yaml
  mama import compose.yaml --profile search --format json
  helm template ./chart | mama import - -o shop.mama.yaml`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return usagef("name the files or folders to import, or - for standard input")
			}
			if output.path != "" {
				options.Name, _, _ = strings.Cut(filepath.Base(output.path), ".")
			}
			isDraft := func(old []byte) bool { return bytes.Contains(old, []byte("\ndraft:")) }
			if err := output.refuseOther(isDraft); err != nil {
				return err
			}
			m, summary, err := importWithProgress(cmd, paths, options)
			if err != nil {
				return err
			}
			if output.path != "" {
				err = output.write(m.Marshal())
			} else if form == formatText {
				_, err = cmd.OutOrStdout().Write(m.Marshal())
				cmd.SetOut(cmd.ErrOrStderr())
			}
			if err != nil {
				return err
			}
			report, err := reportOn(cmd.Context(), m, summary)
			if err != nil {
				return err
			}
			return show(cmd, form, report, func(p *page, r *importReport) { importText(p, r, output.path) }, importRows)
		},
	}
	addFormat(cmd, &form)
	output = addModelFile(cmd, "write the model to this `FILE`", "yaml")
	cmd.Flags().StringSliceVar(&options.Profiles, "profile", nil, "run the Compose services of the profile of this `NAME` too; may be repeated")
	return cmd
}

func importWithProgress(cmd *cobra.Command, paths []string, options importer.Options) (*model.Model, *importer.Summary, error) {
	options.Stdin = cmd.InOrStdin()
	if file, ok := options.Stdin.(*os.File); ok && term.IsTerminal(int(file.Fd())) && slices.Contains(paths, "-") {
		return nil, nil, usagef("- reads standard input, and nothing is piped into it")
	}
	// A read of a silent pipe cannot be interrupted, but a read of this one can.
	if slices.Contains(paths, "-") {
		input := options.Stdin
		reader, writer := io.Pipe()
		defer reader.Close()
		defer context.AfterFunc(cmd.Context(), func() { reader.Close() })()
		parallel.Go(func() error {
			_, err := io.Copy(writer, input)
			return writer.CloseWithError(err)
		})
		options.Stdin = reader
	}
	if stderr := cmd.ErrOrStderr(); isTerminal(stderr) {
		bar := startProgress(stderr, progressDelay)
		defer bar.stop()
		options.Progress = bar.report
	}
	return importer.Import(cmd.Context(), paths, options)
}

// importReport is an import's summary, with what the analysis says of its draft.
type importReport struct {
	*importer.Summary
	// SinglePoints are the workloads with a copy whose crash, alone and with perfect knowledge, fails some requests.
	SinglePoints []string `json:"single_points"`
	*analysis.QuestionsResult
}

// reportOn fails only if it is cancelled. A draft that the analysis refuses is still worth having, so that is a note.
func reportOn(ctx context.Context, m *model.Model, summary *importer.Summary) (*importReport, error) {
	r := &importReport{Summary: summary, QuestionsResult: &analysis.QuestionsResult{Questions: []analysis.Question{}}}
	tasks, err := analysis.CostlyAlone(ctx, m, analysis.Options{Architecture: model.Perfect, Solver: analysis.NoSolver})
	if err == nil {
		r.SinglePoints = summary.WorkloadsOf(tasks)
	}
	ranked, rankErr := analysis.Questions(ctx, m, analysis.Options{})
	if rankErr == nil {
		r.QuestionsResult = ranked
	}
	if err := cmp.Or(err, rankErr); err != nil {
		r.Notes = append(r.Notes, "The draft could not be analyzed: "+err.Error())
	}
	return r, ctx.Err()
}

func importText(p *page, s *importReport, output string) {
	const mostNames = 20
	for i, section := range s.Sections() {
		p.heading("%s", section.Heading)
		for _, sentence := range section.Sentences {
			p.item("  - ", sentence)
		}
		if i == 0 && len(s.SinglePoints) > 0 {
			p.item("  - ", "One crash of any of these fails requests: "+say.List(s.SinglePoints, mostNames)+".")
		}
	}
	p.heading("Guessed")
	var rows [][]string
	for _, g := range s.Guesses {
		rows = append(rows, []string{g.Name, g.Value, g.Meaning})
	}
	p.grid(make([]table.Column, 3), rows)
	if len(s.Questions) > 0 {
		questionsText(p, s.QuestionsResult, usualQuestions, cmp.Or(output, "FILE"))
	}
	if output != "" {
		p.paragraph("Wrote %s. Correct the guesses at the top of it, or open it with: mama %s", output, output)
	}
}

func importRows(s *importReport) csvfile.Rows {
	rows := csvfile.Rows{{"from", "to", "mean", "measured", "optional", "in_model"}}
	for _, c := range s.Calls {
		rows.Add(c.From, c.To, csvfile.Number(c.Mean), strconv.FormatBool(c.Measured), strconv.FormatBool(c.Optional), strconv.FormatBool(c.InModel))
	}
	return rows
}

package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mama/model"
	"mama/model/importer"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func importCommand() *cobra.Command {
	var (
		form    format
		output  string
		force   bool
		options importer.Options
	)
	cmd := &cobra.Command{
		Use:   "import PATH... [-o FILE]",
		Short: "Draft a model from Kubernetes manifests, Compose files and traces",
		Long: `Import drafts a model from what a team already has:

  Kubernetes manifests   workloads, replicas, calls, probes and ways in
  Compose files          services, replicas, calls and health checks
  traces                 calls and demands, from Jaeger's, Zipkin's or OTLP's JSON

Each PATH is a file, a folder, or - for standard input. Nothing is contacted, and
no secret reaches the model. Whatever the input does not say becomes a parameter
that is marked as a guess.

Without -o, the model goes to standard output and the summary to standard error.`,
		Example: `  mama import k8s/ traces.json -o shop.mama.yaml
  mama import compose.yaml --profile search --format json
  helm template ./chart | mama import - -o shop.mama.yaml`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return usagef("name the files or folders to import, or - for standard input")
			}
			if output != "" {
				options.Name, _, _ = strings.Cut(filepath.Base(output), ".")
			}
			m, summary, err := importWithProgress(cmd, paths, options)
			if err != nil {
				return err
			}
			if output != "" {
				err = writeDraft(output, m.Marshal(), force)
			} else if form == formatText {
				_, err = cmd.OutOrStdout().Write(m.Marshal())
				cmd.SetOut(cmd.ErrOrStderr())
			}
			if err != nil {
				return err
			}
			return show(cmd, form, summary, func(p *page, s *importer.Summary) { importText(p, s, output) }, importRows)
		},
	}
	addFormat(cmd, &form)
	addOutput(cmd, &output, "write the model to this `FILE`", "yaml")
	cmd.Flags().BoolVar(&force, "force", false, "replace a file that holds something else")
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
		go func() {
			_, err := io.Copy(writer, input)
			writer.CloseWithError(err)
		}()
		options.Stdin = reader
	}
	if stderr := cmd.ErrOrStderr(); isTerminal(stderr) {
		bar := startProgress(stderr, progressDelay)
		defer bar.stop()
		options.Progress = bar.report
	}
	return importer.Import(cmd.Context(), paths, options)
}

// writeDraft keeps a second import from wiping out the guesses that were corrected after the first.
func writeDraft(path string, text []byte, force bool) error {
	if info, err := os.Stat(path); err == nil && !force && info.Mode().IsRegular() && info.Size() > 0 {
		if old, _ := os.ReadFile(path); !bytes.Equal(old, text) {
			return fmt.Errorf("%s exists and differs from this draft; choose another name, or add --force", path)
		}
	}
	return model.WriteFile(path, text)
}

func importText(p *page, s *importer.Summary, output string) {
	for _, section := range s.Sections() {
		p.heading("%s", section.Heading)
		for _, sentence := range section.Sentences {
			p.item("  - ", sentence)
		}
	}
	p.heading("Guessed")
	var rows [][]string
	for _, g := range s.Guesses {
		rows = append(rows, []string{g.Name, g.Value, g.Meaning})
	}
	p.grid(make([]table.Column, 3), rows)
	if output != "" {
		p.paragraph("Wrote %s. Correct the guesses at the top of it, or open it with: mama %s", output, output)
	}
}

func importRows(s *importer.Summary) csvfile.Rows {
	rows := csvfile.Rows{{"from", "to", "mean", "measured", "optional", "in_model"}}
	for _, c := range s.Calls {
		rows.Add(c.From, c.To, csvfile.Number(c.Mean), strconv.FormatBool(c.Measured), strconv.FormatBool(c.Optional), strconv.FormatBool(c.InModel))
	}
	return rows
}

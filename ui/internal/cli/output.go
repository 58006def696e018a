package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"mama/model"
	"mama/render/export"
	"mama/ui/internal/csvfile"
)

// format is the form in which a command prints its result.
type format string

const (
	formatText     format = "text"
	formatJSON     format = "json"
	formatCSV      format = "csv"
	formatMarkdown format = "markdown"
)

func addFormat(cmd *cobra.Command, f *format) {
	*f = formatText
	addChoice(cmd, f, "format", "how to print the result", formatText, formatJSON, formatCSV)
}

// show prints a result: as JSON through its tags, or through text or rows.
func show[R any](cmd *cobra.Command, f format, result R, text func(*page, R), rows func(R) csvfile.Rows) error {
	out := cmd.OutOrStdout()
	switch f {
	case formatJSON:
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(result)
	case formatCSV:
		return rows(result).Write(out)
	}
	p := page{bold: isTerminal(out) && colourWanted()}
	text(&p, result)
	p.endWithNotes()
	_, err := io.WriteString(out, strings.TrimRight(p.text.String(), "\n")+"\n")
	return err
}

func writePicture(path string, picture *export.Picture, format export.Format, opts export.Options) error {
	var file bytes.Buffer
	if err := picture.Export(&file, format, opts); err != nil {
		return err
	}
	return model.WriteFile(path, file.Bytes())
}

func printProblems(w io.Writer, problems model.Problems) {
	for _, p := range problems {
		fmt.Fprintln(w, printable(p.Error()))
	}
}

package cli

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/csvfile"
)

// checkResult is a file's problems, as JSON shows them.
type checkResult struct {
	File     string         `json:"file"`
	Errors   int            `json:"errors"`
	Warnings int            `json:"warnings"`
	Problems []checkProblem `json:"problems"`
}

type checkProblem struct {
	Severity string `json:"severity"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Message  string `json:"message"`
}

func checkCommand() *cobra.Command {
	var strict bool
	j := newJob(&cobra.Command{
		Use:   "check FILE",
		Short: "List a model's errors and warnings",
		Long: `Check lists every error and warning in a model, in line order. It fails if there
is an error or, with --strict, a warning.`,
		Example: "  mama check two-tier.mama.yaml",
	}).overEveryArchitecture().withFormat()
	j.cmd.Flags().BoolVar(&strict, "strict", false, "fail on warnings too")
	j.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		problems, err := checkFile(j, args[0])
		if err != nil {
			return err
		}
		printProblems(cmd.ErrOrStderr(), problems)
		result := summarize(args[0], problems)
		if err := show(cmd, j.format, result, checkText, checkRows); err != nil {
			return err
		}
		if result.Errors > 0 || strict && result.Warnings > 0 {
			return model.Problems{} // they have been printed
		}
		return nil
	}
	return j.cmd
}

// checkFile counts text that cannot be parsed among the problems.
func checkFile(j *job, path string) (model.Problems, error) {
	m, err := j.read(path)
	if unreadable, ok := errors.AsType[model.Problems](err); ok {
		return unreadable, nil
	}
	if err != nil {
		return nil, err
	}
	return compute(j, m, analysis.Check)
}

func summarize(file string, problems model.Problems) checkResult {
	result := checkResult{File: file, Problems: []checkProblem{}}
	for _, p := range problems {
		severity := "error"
		tally := &result.Errors
		if p.Warning {
			severity = "warning"
			tally = &result.Warnings
		}
		*tally++
		result.Problems = append(result.Problems, checkProblem{Severity: severity, Line: p.Line, Column: p.Column, Message: p.Message})
	}
	return result
}

func checkText(p *page, r checkResult) {
	if len(r.Problems) == 0 {
		p.paragraph("No problems.")
		return
	}
	p.paragraph("%s, %s.", say.Counted(r.Errors, "error"), say.Counted(r.Warnings, "warning"))
}

func checkRows(r checkResult) csvfile.Rows {
	rows := csvfile.Rows{{"severity", "line", "column", "message"}}
	for _, p := range r.Problems {
		rows.Add(p.Severity, strconv.Itoa(p.Line), strconv.Itoa(p.Column), p.Message)
	}
	return rows
}

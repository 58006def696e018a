package cli

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

// pipelineAnswer is a pipeline's result and, beside a simulated one, the exact one if there is any.
type pipelineAnswer struct {
	*analysis.PipelineResult
	Exact *analysis.PipelineResult `json:"exact,omitempty"`
	// ExactError says why there is none.
	ExactError string `json:"exact_error,omitempty"`
}

func pipelineCommand() *cobra.Command {
	j := newFileJob(&cobra.Command{
		Use:   "pipeline FILE",
		Short: "Find how often a staged control pipeline acts rightly",
		Long: `Find the share of messages that each stage of a pipeline emits or omits, rightly or
wrongly. The exact method solves one Markov chain a stage. The simulation follows
single messages through every copy, and shows how much bursts of input matter.`,
		Example: `  mama pipeline caution.mama.yaml --set restart=0.1
  mama pipeline caution.mama.yaml --method simulate`,
	})
	var name string
	var run analysis.PipelineRun
	method := "exact"
	flags := j.cmd.Flags()
	flags.StringVar(&name, "name", "", "use the pipeline of this `NAME` (default: the file's first)")
	completeFlag(j.cmd, "name", completeFrom(cobra.ShellCompDirectiveDefault, pipelineNames))
	addChoice(j.cmd, &method, "method", "how to solve it", "exact", "simulate")
	addCount(j.cmd, &run.Events, "events", "simulate this many messages and transitions (default 10000000)", 1000)
	flags.BoolVar(&run.SteadyInput, "steady-input", false, "simulate with input_rate and input_correct held at their long-run values")
	flags.Uint64Var(&j.options.Seed, "seed", 0, "start the simulation's random numbers from `N`")
	j.cmd.PreRunE = func(*cobra.Command, []string) error {
		if method == "exact" && run != (analysis.PipelineRun{}) {
			return usagef("--events and --steady-input need --method simulate")
		}
		return nil
	}
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (pipelineAnswer, error) {
		opts.Cache = cmp.Or(opts.Cache, new(analysis.Cache))
		exact, err := analysis.Pipeline(ctx, m, name, opts)
		if method == "exact" {
			return pipelineAnswer{PipelineResult: exact}, err
		}
		// A simulation needs no chain, so it may succeed where the exact method cannot.
		answer := pipelineAnswer{Exact: exact}
		if err != nil {
			answer.ExactError = err.Error()
		}
		answer.PipelineResult, err = analysis.SimulatePipeline(ctx, m, name, run, opts)
		return answer, err
	}, pipelineText, pipelineRows)
}

func pipelineNames(m *model.Model) (names []string) {
	for _, p := range m.Pipelines {
		names = append(names, p.Name)
	}
	return names
}

func pipelineText(p *page, a pipelineAnswer) {
	p.summary(table.PipelineHeadline(a.PipelineResult))
	p.tables(table.Stages(a.PipelineResult))
	if a.Simulation != nil {
		p.tables(table.Simulated(a.PipelineResult, a.Exact))
	}
	if a.ExactError != "" {
		p.paragraph("The exact method has no answer: %s", a.ExactError)
	}
}

func pipelineRows(a pipelineAnswer) csvfile.Rows {
	scopes := []string{"local", "overall"}
	if a.Simulation != nil {
		scopes = append(scopes, "local_margin", "overall_margin")
	}
	rows := csvfile.Rows{{"stage", "copies", "states", "input_rate", "input_correct", "output_rate"}}
	for _, scope := range scopes {
		for _, outcome := range say.Outcomes() {
			rows[0] = append(rows[0], scope+"_"+strings.ReplaceAll(outcome, " ", "_"))
		}
	}
	for _, name := range a.Order {
		s := a.Stages[name]
		row := []string{name, strconv.Itoa(s.Copies), strconv.Itoa(s.States), csvfile.Number(s.InputRate), csvfile.Optional(s.InputCorrect), csvfile.Number(s.OutputRate)}
		outcomes := []analysis.Outcomes{s.Local, s.Overall}
		if s.Sampling != nil {
			outcomes = append(outcomes, s.Sampling.Local, s.Sampling.Overall)
		}
		for _, o := range outcomes {
			for _, share := range o.List() {
				row = append(row, csvfile.Optional(share))
			}
		}
		rows.Add(row...)
	}
	return rows
}

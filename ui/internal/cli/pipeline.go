package cli

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

// pipelineAnswer is a pipeline's result and, beside a simulated one, the exact one if there is any.
type pipelineAnswer struct {
	*analysis.PipelineResult
	Exact *analysis.PipelineResult `json:"exact,omitempty"`
	// ExactError says why there is none.
	ExactError string `json:"exact_error,omitempty"`
}

func pipelineCommand() *cobra.Command {
	j := newJob(&cobra.Command{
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
	flags.Lookup("architecture").Hidden = true // no pipeline depends on it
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
	p.heading("Pipeline %s", a.Name)
	if len(a.Order) == 0 {
		p.paragraph("It has no stages.")
		return
	}
	last := a.Order[len(a.Order)-1]
	if overall := a.Stages[last].Overall; overall.NoWrongAction != nil {
		p.paragraph("From the sources to the end of %s, %s of messages lead to no wrong action, and %s are wrongly omitted.",
			last, say.Percent(*overall.NoWrongAction), say.Percent(*overall.IncorrectOmission))
	}
	p.heading("Stages (rates are for one copy)")
	rows := [][]string{{"stage", "feeds", "copies", "states", "input rate", "input correct", "output rate"}}
	if a.Simulation != nil {
		rows[0][3] = "states seen"
	}
	for _, name := range a.Order {
		s := a.Stages[name]
		rows = append(rows, []string{
			name, cmp.Or(s.Feeds, say.None), strconv.Itoa(s.Copies), strconv.Itoa(s.States),
			say.Figure(s.InputRate), say.Optional(s.InputCorrect, say.Probability), say.Figure(s.OutputRate),
		})
	}
	p.table("llr", rows)
	outcomeTable(p, a, "Each stage alone", func(s analysis.StageResult) analysis.Outcomes { return s.Local })
	outcomeTable(p, a, "Overall, from the sources to each stage", func(s analysis.StageResult) analysis.Outcomes { return s.Overall })
	if a.Simulation != nil {
		simulationText(p, a)
	}
}

func outcomeTable(p *page, a pipelineAnswer, title string, of func(analysis.StageResult) analysis.Outcomes) {
	p.heading("%s", title)
	rows := [][]string{append([]string{"stage"}, say.Outcomes()...)}
	for _, name := range a.Order {
		row := []string{name}
		for _, share := range of(a.Stages[name]).List() {
			row = append(row, say.Optional(share, say.Probability))
		}
		rows = append(rows, row)
	}
	p.table("lr", rows)
}

func simulationText(p *page, a pipelineAnswer) {
	p.heading("Overall shares from %d events, over %s units of time", a.Simulation.Events, say.Figure(a.Simulation.Time))
	rows := [][]string{{"stage", "outcome", "simulated", "95% margin", "exact", ""}}
	apart := false
	for _, name := range a.Order {
		s, exact := a.Stages[name], analysis.Outcomes{}
		if a.Exact != nil {
			exact = a.Exact.Stages[name].Overall
		}
		for i, outcome := range say.Outcomes()[:4] {
			got, margin, want, flag := s.Overall.List()[i], s.Sampling.Overall.List()[i], exact.List()[i], ""
			// Twice the margin, since one in twenty of these lies outside it by chance.
			if got != nil && want != nil && math.Abs(*got-*want) > 2**margin {
				flag, apart = "differs", true
			}
			rows = append(rows, []string{name, outcome, say.Optional(got, say.Probability), say.Optional(margin, say.Figure), say.Optional(want, say.Probability), flag})
		}
	}
	p.table("llrrrl", rows)
	switch {
	case a.Exact == nil:
		p.paragraph("The exact method has no answer: %s", a.ExactError)
	case !apart:
		p.paragraph("The simulation agrees with the exact method, within twice its margins.")
	case a.Simulation.SteadyInput:
		p.paragraph("With steady inputs the two methods should agree, so this run was too short: raise --events.")
	default:
		p.paragraph("Where they differ by more than twice the margin, either bursts of input matter or the run was too short. If they agree under --steady-input, it is the bursts.")
	}
	p.heading("Burstiness of input (1 for a Poisson stream)")
	rows = [][]string{{"stage", "cv2 of gaps", "parts that moved too seldom to trust"}}
	for _, name := range a.Order {
		s := a.Stages[name].Sampling
		rows = append(rows, []string{name, say.Optional(s.InputCV2, say.Figure), cmp.Or(strings.Join(s.RareParts, ", "), say.None)})
	}
	p.table("lrl", rows)
}

func pipelineRows(a pipelineAnswer) sheet.Rows {
	cell := func(x *float64) string {
		if x == nil {
			return ""
		}
		return sheet.Number(*x)
	}
	scopes := []string{"local", "overall"}
	if a.Simulation != nil {
		scopes = append(scopes, "local_margin", "overall_margin")
	}
	rows := sheet.Rows{{"stage", "copies", "states", "input_rate", "input_correct", "output_rate"}}
	for _, scope := range scopes {
		for _, outcome := range say.Outcomes() {
			rows[0] = append(rows[0], scope+"_"+strings.ReplaceAll(outcome, " ", "_"))
		}
	}
	for _, name := range a.Order {
		s := a.Stages[name]
		row := []string{name, strconv.Itoa(s.Copies), strconv.Itoa(s.States), cell(&s.InputRate), cell(s.InputCorrect), cell(&s.OutputRate)}
		outcomes := []analysis.Outcomes{s.Local, s.Overall}
		if s.Sampling != nil {
			outcomes = append(outcomes, s.Sampling.Local, s.Sampling.Overall)
		}
		for _, o := range outcomes {
			for _, share := range o.List() {
				row = append(row, cell(share))
			}
		}
		rows.Add(row...)
	}
	return rows
}

package table

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"mama/analysis"
	"mama/render/say"
)

// PipelineHeadline gives what becomes of the messages, from the sources to the end of the last stage.
func PipelineHeadline(r *analysis.PipelineResult) Summary {
	s := Summary{Title: "Pipeline " + r.Name}
	if len(r.Order) == 0 {
		s.Notes = []string{"There are no figures until the pipeline has a stage."}
		return s
	}
	name := r.Order[len(r.Order)-1]
	last := r.Stages[name]
	share := func(label string, share *float64, detail string) Figure {
		return Figure{Label: label, Value: say.Optional(share, say.Percent), Detail: detail}
	}
	s.Figures = []Figure{
		share("No wrong action", last.Overall.NoWrongAction, "all but incorrect emissions"), share("Correct emission", last.Overall.CorrectEmission, "acted on rightly"),
		share("Correct omission", last.Overall.CorrectOmission, "wrong, and stopped"), share("Incorrect omission", last.Overall.IncorrectOmission, "right, but lost"),
	}
	s.Basis = either(last.Sampling == nil, "Of all messages", "Simulated") + ", up to the end of " + name
	if last.Sampling != nil {
		s.Figures[0].Detail = "simulated, within " + say.Optional(last.Sampling.Overall.NoWrongAction, say.Percent)
	}
	return s
}

// Stages gives a pipeline's rates, and its outcomes stage by stage and overall. An Item is a place in r.Order.
func Stages(r *analysis.PipelineResult) (rates, local, overall Table) {
	rates = Table{Title: "Rates, for one copy of each stage"}
	local = Table{Title: "Each stage alone"}
	overall = Table{Title: "Overall, from the sources to each stage"}
	for i, name := range r.Order {
		s := r.Stages[name]
		states := count("States", s.States).help("The states that the stage can reach.")
		if r.Simulation != nil {
			states = count("States seen", s.States).help("The states that the simulation came to: it misses the rarest.")
		}
		rates.add(Row{Item: i}, words("Stage", name), words("Feeds", cmp.Or(s.Feeds, say.None)).minor(), count("Copies", s.Copies), states,
			figure("Input rate", say.Figure(s.InputRate)), figure("Input correct", say.Optional(s.InputCorrect, say.Probability)), figure("Output rate", say.Figure(s.OutputRate)))
		local.add(Row{Item: i}, outcomeCells(name, s.Local)...)
		overall.add(Row{Item: i}, outcomeCells(name, s.Overall)...)
	}
	return rates, local, overall
}

func outcomeCells(stage string, o analysis.Outcomes) []cell {
	cells := []cell{words("Stage", stage)}
	for i, outcome := range say.Outcomes() {
		cells = append(cells, figure(say.Capital(outcome), say.Optional(o.List()[i], say.Probability)))
	}
	return cells
}

// Simulated sets a simulated pipeline beside the exact one, which may be nil, and says how bursty its inputs were.
func Simulated(r, exact *analysis.PipelineResult) (shares, bursts Table) {
	shares = Table{Title: fmt.Sprintf("Overall shares from %d events, over %s units of time", r.Simulation.Events, say.Figure(r.Simulation.Time))}
	bursts = Table{Title: "Burstiness of input (1 for a Poisson stream)"}
	anyApart := false
	for item, name := range r.Order {
		s := r.Stages[name]
		exactShares := analysis.Outcomes{}
		if exact != nil {
			exactShares = exact.Stages[name].Overall
		}
		for i, outcome := range say.Outcomes()[:4] {
			got := s.Overall.List()[i]
			margin := s.Sampling.Overall.List()[i]
			want := exactShares.List()[i]
			// Twice the margin, since one in twenty of these lies outside it by chance.
			apart := got != nil && want != nil && math.Abs(*got-*want) > 2**margin
			anyApart = anyApart || apart
			shares.add(Row{Item: item, Tone: either(apart, Caution, Plain)}, words("Stage", name), words("Outcome", outcome), figure("Simulated", say.Optional(got, say.Probability)),
				figure("95% margin", say.Optional(margin, say.Figure)), figure("Exact", say.Optional(want, say.Probability)), words("", either(apart, "differs", "")))
		}
		bursts.add(Row{Item: item}, words("Stage", name), figure("Squared variation of gaps", say.Optional(s.Sampling.InputCV2, say.Figure)),
			words("Parts that moved too seldom to trust", cmp.Or(strings.Join(s.Sampling.RareParts, ", "), say.None)))
	}
	switch {
	case exact == nil:
	case !anyApart:
		shares.Finding = "The simulation agrees with the exact method, within twice its margins."
	case r.Simulation.SteadyInput:
		shares.Finding = "With steady inputs the two methods should agree, so this run was too short: simulate more events."
	default:
		shares.Finding = "Where they differ by more than twice the margin, either bursts of input matter or the run was too short. If they agree with steady input, it is the bursts."
	}
	return shares, bursts
}

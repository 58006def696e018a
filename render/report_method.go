package render

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis"
	"mama/render/internal/page"
	"mama/render/say"
)

func (r *report) method() error {
	r.Section("Method and assumptions")
	if r.application {
		r.applicationMethod()
	}
	if len(r.pipelines) > 0 {
		r.Paragraph("Each stage of a pipeline is a continuous-time Markov chain. It is solved alone, from the sources on, " +
			"and hands the next stage a rate of messages and the share of them that is correct.")
		r.Bullets(
			"A stage's input is taken to be a steady Poisson stream. A simulation of the pipeline shows how much bursts would change the figures.",
			"Copies of a stage are identical and independent, and the shares of unlike feeders are weighted by their rates.",
			"Messages are not queued and take no time, and every time in a state is exponential.",
		)
	}
	if len(r.model.Parameters) > 0 {
		r.Heading("Parameters")
		t := page.Table{Align: "l", Head: []string{"Name", "Value"}}
		for _, p := range r.model.Parameters {
			value := p.Value.Text
			if x, set := r.Set[p.Name]; set {
				value = fmt.Sprintf("%s (the file has %s)", strconv.FormatFloat(x, 'g', -1, 64), value)
			}
			t.Add(p.Name, value)
		}
		r.table(t, "parameters")
	}
	if len(r.warnings) > 0 {
		const most = 10
		r.Heading("Warnings about the model")
		for _, w := range r.warnings[:min(len(r.warnings), most)] {
			r.Bullets(w.Message)
		}
		if len(r.warnings) > most {
			r.Note(fmt.Sprintf("These are the first %d of %d.", most, len(r.warnings)))
		}
	}
	return nil
}

func (r *report) applicationMethod() {
	networks := map[analysis.Solver]string{
		analysis.Analytic: "Throughputs come from layered queueing networks, solved analytically: an approximation in all but the smallest.",
		analysis.Simulate: "Throughputs come from layered queueing networks, solved by simulation.",
	}[r.result.Solver]
	queues := "Demands are exponential and numbers of calls geometric, unless the model says otherwise."
	if r.result.Parts == 0 {
		r.Paragraph(networks + " " + queues)
		return
	}
	states := map[analysis.Method]string{
		analysis.Exact:     "The probability of each is exact, from binary decision diagrams.",
		analysis.Enumerate: "The probability of each is exact, from a walk over every state.",
		analysis.Sample:    fmt.Sprintf("The probability of each is estimated from %d sampled states.", r.result.Samples),
	}[r.result.Method]
	r.Paragraph(fmt.Sprintf("The method is that of Das and Woodside (DSN 2002). With %s that can fail, the system moves between configurations. %s %s",
		say.Counted(r.result.Parts, "part"), states, networks))
	assumptions := []string{
		"Parts fail independently, apart from those that share a zone. Every figure is a long-run average.",
		"A task uses an alternative only if it knows that it is up, and that every better one is down. So a dead manager can stop a healthy application.",
		"Detecting a failure and switching take no time.",
	}
	if r.Solver != analysis.NoSolver {
		assumptions = slices.Concat(assumptions, []string{
			"A configuration's reward is the sum of its groups' throughputs, each times its weight. Each lasts long enough for its queues to settle.",
			"Agents and managers put no load on the system. " + queues,
		})
	}
	r.Bullets(assumptions...)
}

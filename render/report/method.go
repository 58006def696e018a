package report

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

func (w *writer) method() {
	w.start(Method)
	if w.hasUsers() {
		w.applicationMethod()
	}
	if len(w.pipelines) > 0 {
		w.Paragraph("Each stage of a pipeline is a continuous-time Markov chain. It is solved alone, from the sources on, " +
			"and hands the next stage a rate of messages and the share of them that is correct.")
		w.Bullets(
			"A stage's input is taken to be a steady Poisson stream. A simulation of the pipeline shows how much bursts would change the figures.",
			"Copies of a stage are identical and independent, and the shares of unlike feeders are weighted by their rates.",
			"Messages are not queued and take no time, and every time in a state is exponential.",
		)
	}
	if len(w.model.Parameters) > 0 {
		t := textTable("Parameters", "Name", "Value")
		for _, p := range w.model.Parameters {
			value := p.Value.Text
			if x, set := w.Set[p.Name]; set {
				value = fmt.Sprintf("%s (the file has %s)", strconv.FormatFloat(x, 'g', -1, 64), value)
			}
			addRow(&t, p.Name, value)
		}
		w.titledTable(t, mostRows)
	}
	if len(w.warnings) > 0 {
		const most = 10
		w.Heading("Warnings about the model")
		for _, warning := range first(w.warnings, most) {
			w.Bullets(warning.Message)
		}
		if len(w.warnings) > most {
			w.Note(fmt.Sprintf("These are the first %d of %d.", most, len(w.warnings)))
		}
	}
}

func (w *writer) applicationMethod() {
	networks := map[analysis.Solver]string{
		analysis.Analytic: "Throughputs come from layered queueing networks, solved analytically: an approximation in all but the smallest.",
		analysis.Simulate: "Throughputs come from layered queueing networks, solved by simulation.",
	}[w.own.Solver]
	queues := "Demands are exponential and numbers of calls geometric, unless the model says otherwise."
	if w.own.Parts == 0 {
		w.Paragraph(networks + " " + queues)
		return
	}
	states := map[analysis.Method]string{
		analysis.Exact:     "The probability of each is exact, from binary decision diagrams.",
		analysis.Enumerate: "The probability of each is exact, from a walk over every state.",
		analysis.Sample:    fmt.Sprintf("The probability of each is estimated from %d sampled states.", w.own.Samples),
	}[w.own.Method]
	w.Paragraph(fmt.Sprintf("The method is that of Das and Woodside (DSN 2002), extended to redundancy and time. With %s that can fail, the system moves between configurations. %s %s",
		say.Counted(w.own.Parts, "part"), states, networks))
	w.Bullets(slices.Concat(
		[]string{"Parts fail independently, apart from those that share a zone. So do the copies of a replicated part. Every figure but a forecast is a long-run average."},
		w.routingAssumptions(), w.timeAssumptions(),
		either(w.Solver == analysis.NoSolver, nil, []string{
			"A configuration's reward is the sum of its groups' throughputs, each times its weight. Each lasts long enough for its queues to settle.",
			"Agents and managers put no load on the system. " + queues,
		}))...)
}

// silenceRules say what each policy has a caller do.
var silenceRules = map[model.Policy]string{
	model.Stop: "Where silence is stop, " + model.Stop.Meaning() + ". So a dead manager can stop a healthy application.",
	model.Stay: "Where silence is stay, " + model.Stay.Meaning() + ". Two things err on the safe side: " +
		"a dead member that nobody reports puts its whole pool out, and a standby is lost with the news that led to it.",
	model.Leave: "Where silence is leave, " + model.Leave.Meaning() + ", as when a lease runs out.",
}

// routingAssumptions gives the rules that this model comes under, and no others.
func (r *Results) routingAssumptions() (rules []string) {
	m, a := r.model, r.model.Architecture(r.Architecture)
	if a == nil {
		rules = append(rules, "Every task knows of every failure at once.")
	}
	for _, policy := range []model.Policy{model.Stop, model.Stay, model.Leave} {
		if a != nil && slices.ContainsFunc(m.Choices(), func(service string) bool { return m.SilenceOf(a, service) == policy }) {
			rules = append(rules, silenceRules[policy])
		}
	}
	if slices.ContainsFunc(m.Services, model.Service.IsPool) || len(m.Choices()) > len(m.Services) {
		rules = append(rules, "A pool shares its calls evenly among the members in use.")
	}
	if slices.ContainsFunc(m.Services, func(s model.Service) bool { return s.Optional }) {
		rules = append(rules, "A group that goes without an optional service is served, but degraded: it earns less by that service's worth.")
	}
	if a != nil && len(a.Quorums) > 0 {
		rules = append(rules, "A member of a quorum passes news on only while enough members run. Members always reach each other, and elect a leader in no time.")
	}
	return rules
}

func (r *Results) timeAssumptions() (rules []string) {
	if !slices.ContainsFunc(r.own.Groups, func(group string) bool { return r.own.Users[group].Switching > 0 }) {
		rules = append(rules, "No time is counted for noticing a failure and switching. That takes delays or switch-over times, and parts whose MTTF and MTTR have units.")
	} else {
		rules = append(rules,
			"Requests fail from a failure until the quickest news reaches their caller and it has switched, or until the repair. Delays and switch-over times are fixed. "+
				"Overlapping failovers are added, and repairs take effect at once. False alarms and retries are not modelled.")
	}
	if r.own.Timed {
		rules = append(rules, "Times up and down are exponential, and an MTTR runs from the failure, so it includes detection. A year is 365 days.")
	}
	if r.forecast.result != nil {
		rules = append(rules, "The forecast simulates one long history of failures and repairs, and cuts it into windows. Where failovers overlap in it, the worst counts.")
	}
	return rules
}

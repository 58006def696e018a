package report

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis"
	"mama/analysis/findings"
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
	if !w.own.CanGoDown() {
		w.Paragraph(networks + " " + queues)
		return
	}
	states := map[analysis.Method]string{
		analysis.Exact:     "The probability of each is exact, from binary decision diagrams.",
		analysis.Enumerate: "The probability of each is exact, from a walk over every state.",
		analysis.Sample:    fmt.Sprintf("The probability of each is estimated from %d sampled states.", w.own.Samples),
	}[w.own.Method]
	w.Paragraph(fmt.Sprintf("The method is Das and Woodside's (DSN 2002), extended to redundancy, time and single requests. With %s that can fail, the system moves between configurations. %s %s",
		say.Counted(w.own.Parts, "part"), states, networks))
	w.Bullets(slices.Concat(
		[]string{"Parts fail independently, unless they share a zone. So do the copies of a replicated part. Every figure but a forecast is a long-run average."},
		w.routingAssumptions(), w.timeAssumptions(),
		either(w.Solver == analysis.NoSolver, nil, []string{
			"A configuration's reward is the sum of its groups' throughputs, each times its weight. Each lasts long enough for its queues to settle.",
			"Agents and managers put no load on the system. " + queues,
		}))...)
}

// silenceRules say what each policy has a caller do.
var silenceRules = map[model.Policy]string{
	model.Stop: "Under the policy stop, " + model.Stop.Meaning() + ". So a dead manager can stop a healthy application.",
	model.Stay: "Under the policy stay, " + model.Stay.Meaning() + ". The long-run figures give callers no memory, " +
		"so they err on the safe side: a standby is lost with the news that led to it.",
	model.Leave: "Under the policy leave, " + model.Leave.Meaning() + ", as when a lease runs out.",
}

// assumption is a sentence that a report has only if the model comes under it.
type assumption struct {
	applies  bool
	sentence string
}

func applying(all ...assumption) (sentences []string) {
	for _, a := range all {
		if a.applies {
			sentences = append(sentences, a.sentence)
		}
	}
	return sentences
}

func (r *Results) routingAssumptions() []string {
	m := r.model
	choices := m.Choices()
	silence := func(policy model.Policy) assumption {
		used := r.managed() && slices.ContainsFunc(choices, func(service string) bool { return m.SilenceOf(r.architecture, service) == policy })
		return assumption{used, silenceRules[policy]}
	}
	return applying(
		assumption{m.Rules == model.PaperRules, "As in the paper, a request needs every call that its entry lists."},
		assumption{m.Rules != model.PaperRules, "Downtime is the share of requests that fail, as time in a year. A request fails only if a call that it makes and waits for does."},
		assumption{!r.managed(), "Every task knows of every failure at once."},
		silence(model.Stop),
		silence(model.Stay),
		silence(model.Leave),
		assumption{
			r.anyService(model.Service.IsPool) || len(choices) > len(m.Services),
			"A pool shares its calls evenly. A dead member that nobody reports goes on getting its share.",
		},
		assumption{
			r.anyService(func(s model.Service) bool { return s.Retries.Given() }),
			"A retry goes to another member, and adds no load. A try that hangs is repeated only where the retries say so.",
		},
		assumption{
			r.anyService(func(s model.Service) bool { return s.Optional }),
			"A group that goes without an optional service is served, but degraded: it earns less by that service's worth.",
		},
		assumption{
			r.managed() && len(r.architecture.Quorums) > 0,
			"A member of a quorum passes news on only while enough members run. Members always reach each other, and elect a leader in no time.",
		},
	)
}

func (r *Results) timeAssumptions() []string {
	counted := r.hasDelays() && r.own.Timed
	switches := slices.ContainsFunc(r.own.Groups, func(group string) bool { return r.own.Users[group].Switching > 0 })
	return applying(
		assumption{
			!r.hasDelays(),
			"Noticing a failure and switching take no time, since the model has no delays and no switch-over times.",
		},
		assumption{
			r.hasDelays() && !counted,
			"The time to notice a failure and to switch is counted only for parts whose MTTF and MTTR have units.",
		},
		assumption{
			switches,
			"Requests fail from a failure until the quickest news reaches their caller and it has switched, or until the repair. Delays and switch-over times are fixed. " +
				"Overlapping failovers are added, and repairs take effect at once. False alarms are not modelled.",
		},
		assumption{
			counted && !switches,
			"The model's delays cost nothing by themselves here: a failure either leaves no server to switch to, and lasts until its repair, or is hidden from callers.",
		},
		assumption{
			r.anyService(func(s model.Service) bool { return s.Patience.Given() }),
			"Callers with patience keep trying for that long, which hides failovers and not outages.",
		},
		assumption{r.has(findings.Hang), "A hang is a second, independent way to fail. Each watch has its own delay for one, or never sees it."},
		assumption{
			r.has(findings.Stop),
			"Planned stops take turns, and go ahead whatever has failed. Every task knows of one at once, and a pool is drained first.",
		},
		assumption{
			r.anyConnector(func(c model.Connector) bool { return c.Withdraws }),
			"Under a watch that withdraws, " + model.Withdrawal + ".",
		},
		assumption{r.own.Timed, "Times up and down are exponential, and an MTTR runs from the failure, so it includes detection. A year is 365 days."},
		assumption{
			r.holds(Objectives) && r.forecast.result != nil,
			"The forecast simulates one long history of failures and repairs, and cuts it into windows. Where failovers overlap in it, the worst counts.",
		},
	)
}

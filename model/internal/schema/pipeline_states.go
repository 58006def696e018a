package schema

import (
	"slices"
	"strings"
)

// The names by which a stage's expressions read its input.
const (
	InputRate    = "input_rate"
	InputCorrect = "input_correct"
)

// StageFigures are what may follow pipeline.stage. in the name of a result.
var StageFigures = [...]string{
	InputRate, InputCorrect, "output_rate",
	"local.correct_emission", "local.incorrect_emission", "local.correct_omission", "local.incorrect_omission", "local.no_wrong_action",
	"overall.correct_emission", "overall.incorrect_emission", "overall.correct_omission", "overall.incorrect_omission", "overall.no_wrong_action",
}

// FindResult reads a name such as control.Manager.overall.incorrect_omission,
// in which the figure is overall.incorrect_omission. The stage is nil for any other name.
func (m *Model) FindResult(name string) (p *Pipeline, s *Stage, figure string) {
	for i := range m.Pipelines {
		p = &m.Pipelines[i]
		rest, found := strings.CutPrefix(name, p.Name+".")
		if !found {
			continue
		}
		for _, figure := range StageFigures {
			if stage, found := strings.CutSuffix(rest, "."+figure); found && Find(p.Stages, stage) != nil {
				return p, Find(p.Stages, stage), figure
			}
		}
	}
	return nil, nil, ""
}

// Repairable reports whether the part is given by mean times, rather than by transitions.
func (p StagePart) Repairable() bool { return p.MTTF.Given() || p.MTTR.Given() }

// States lists the part's states. The first is where it starts: Start or, when
// that is left out, up or the first state that a transition names.
func (p StagePart) States() []string {
	var states []string
	add := func(names ...string) {
		for _, name := range names {
			if name != "" && !slices.Contains(states, name) {
				states = append(states, name)
			}
		}
	}
	add(p.Start)
	if p.Repairable() {
		add("up", "down")
	}
	for _, t := range p.Transitions {
		add(t.From, t.To)
	}
	return states
}

// FindState reads a name such as C1.up, and returns indices into Parts and into
// that part's States. State is -1 when the part has no such state, and both are
// when the name starts with no part's.
func (s *Stage) FindState(name string) (part, state int) {
	part = -1
	for i, p := range s.Parts {
		if rest, found := strings.CutPrefix(name, p.Name+"."); found {
			part = i
			state = slices.Index(p.States(), rest)
			if state >= 0 {
				return part, state
			}
		}
	}
	return part, -1
}

package report

import (
	"cmp"
	"slices"

	"mama/analysis/findings"
	"mama/model"
	"mama/model/questions"
)

// subject is a model under one architecture. It answers what can be known without an analysis.
type subject struct {
	model *model.Model
	// architecture is nil under perfect knowledge, and for a name that the model lacks.
	architecture *model.Architecture
}

func subjectOf(m *model.Model, architecture string) subject {
	return subject{model: m, architecture: m.Architecture(architectureName(m, architecture))}
}

func architectureName(m *model.Model, asked string) string {
	if len(m.Architectures) == 0 {
		return cmp.Or(asked, model.Perfect)
	}
	return cmp.Or(asked, m.Architectures[0].Name)
}

// hasUsers is false for a model of pipelines alone.
func (s subject) hasUsers() bool {
	return slices.ContainsFunc(s.model.Tasks, func(t model.Task) bool {
		return t.Users.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Arrivals.Given() })
	})
}

func (s subject) managed() bool { return s.hasUsers() && s.architecture != nil }

func (s subject) hasArchitectures() bool { return s.hasUsers() && len(s.model.Architectures) > 0 }

func (s subject) hasPipelines() bool { return len(s.model.Pipelines) > 0 }

func (s subject) isDraft() bool { return s.hasUsers() && questions.IsDraft(s.model) }

// fallible is false for a plain queueing network.
func (s subject) fallible() bool {
	return s.hasUsers() && (len(s.model.Architectures) > 0 || s.has(findings.Hang) || s.has(findings.Stop) ||
		slices.ContainsFunc(s.model.Tasks, func(t model.Task) bool { return t.Failure.Given() }) ||
		slices.ContainsFunc(s.model.Processors, func(p model.Processor) bool { return p.Failure.Given() }) ||
		slices.ContainsFunc(s.model.Zones, func(z model.Zone) bool { return z.Failure.Given() }))
}

func (s subject) has(event findings.Event) bool {
	name := cmp.Or(s.architecture, &model.Architecture{Name: model.Perfect}).Name
	return len(findings.PartsThatCan(s.model, name, event)) > 0
}

func (s subject) anyService(has func(model.Service) bool) bool {
	return slices.ContainsFunc(s.model.Services, has)
}

func (s subject) anyConnector(has func(model.Connector) bool) bool {
	return s.architecture != nil && slices.ContainsFunc(s.architecture.Connectors, has)
}

// hasDelays reports whether noticing a failure, or switching, takes any time.
func (s subject) hasDelays() bool {
	delayed := func(c model.Connector) bool { return c.Delay.Given() || c.Hang.Given() }
	return s.fallible() && (s.anyService(func(service model.Service) bool { return service.Switchover.Given() }) || s.anyConnector(delayed))
}

func (s subject) hasObjectives() bool {
	return s.hasUsers() && slices.ContainsFunc(s.model.Tasks, func(t model.Task) bool {
		return t.Objective.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Objective.Given() })
	})
}

func (s subject) replicated() bool {
	return slices.ContainsFunc(s.model.Tasks, func(t model.Task) bool { return t.Replicas.Given() }) ||
		slices.ContainsFunc(s.model.Processors, func(p model.Processor) bool { return p.Replicas.Given() })
}

package wiring

import (
	"slices"

	"mama/model"
)

// Change is one step of advice: a patch to an architecture.
type Change struct {
	// Action says it in plain words, and Subject is the part that it is about.
	Action  string
	Subject model.Ref
	Add     model.Architecture
	// MoveTo, unless empty, is the processor that the subject moves to.
	MoveTo string
	Remove []model.Ref
}

// Applied returns the architecture with the change made. It leaves a as it was.
func (c *Change) Applied(a model.Architecture) model.Architecture {
	goes := func(name string) bool {
		return slices.ContainsFunc(c.Remove, func(r model.Ref) bool { return r.Name == name })
	}
	taskGoes := func(t model.ManagementTask) bool { return goes(t.Name) }
	a.Processors = slices.DeleteFunc(slices.Concat(a.Processors, c.Add.Processors), func(p model.Processor) bool { return goes(p.Name) })
	a.Agents = slices.DeleteFunc(slices.Concat(a.Agents, c.Add.Agents), taskGoes)
	a.Managers = slices.DeleteFunc(slices.Concat(a.Managers, c.Add.Managers), taskGoes)
	a.Connectors = slices.DeleteFunc(slices.Concat(a.Connectors, c.Add.Connectors), func(k model.Connector) bool { return goes(k.Name) })
	if manager := model.Find(a.Managers, c.Subject.Name); c.MoveTo != "" && manager != nil {
		manager.Processor = c.MoveTo
	}
	return a
}

// Added lists the parts that the change adds.
func (c *Change) Added() []model.Ref {
	return append([]model.Ref{}, (&model.Model{Architectures: []model.Architecture{c.Add}}).Refs(c.Add.Name)...)
}

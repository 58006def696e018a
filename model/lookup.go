package model

import (
	"mama/model/internal/references"
	"mama/model/internal/schema"
)

// Find returns the item of that name in one of a model's lists, or nil.
func Find[T any, P schema.Named[T]](list []T, name string) *T { return schema.Find[T, P](list, name) }

// Title is the model's name or, if it has none, its file's name without the folder and the ending.
func (m *Model) Title() string { return m.inner().Title() }

// Architecture returns the architecture of that name, or nil, as for [Perfect].
func (m *Model) Architecture(name string) *Architecture { return m.inner().Architecture(name) }

// Task returns the application task of that name, or nil.
func (m *Model) Task(name string) *Task { return m.inner().Task(name) }

// Entry returns the entry of that name and its task, or two nils.
func (m *Model) Entry(name string) (*Task, *Entry) { return m.inner().Entry(name) }

// Service returns the service of that name, or nil.
func (m *Model) Service(name string) *Service { return m.inner().Service(name) }

// Pipeline returns the pipeline of that name, or nil.
func (m *Model) Pipeline(name string) *Pipeline { return m.inner().Pipeline(name) }

// Processor returns the processor of that name in the application or in one architecture, or nil.
func (m *Model) Processor(architecture, name string) *Processor {
	return m.inner().Processor(architecture, name)
}

// ManagementTask returns the agent or manager of that name in one architecture, or nil.
func (m *Model) ManagementTask(architecture, name string) *ManagementTask {
	return m.inner().ManagementTask(architecture, name)
}

// Quorum returns the quorum of that name in one architecture, or nil.
func (m *Model) Quorum(architecture, name string) *Quorum {
	return m.inner().Quorum(architecture, name)
}

// Has reports whether the ref points at something, under one architecture.
func (m *Model) Has(architecture string, ref Ref) bool { return m.inner().Has(architecture, ref) }

// Refs lists everything with a name of its own in the application and in one architecture.
func (m *Model) Refs(architecture string) []Ref { return m.inner().Refs(architecture) }

// OpenGuesses names the parameters that still have the value that an import guessed for them.
func (m *Model) OpenGuesses() []string { return m.inner().OpenGuesses() }

// Choices lists what a policy on silence can be for.
func (m *Model) Choices() []string { return m.inner().Choices() }

// Reliability returns the failure and the zones of a part, to read or to change. Either may be nil.
func (m *Model) Reliability(architecture string, ref Ref) (*Failure, *[]string) {
	return m.inner().Reliability(architecture, ref)
}

// HostOf returns the processor of a task, agent or manager, and false for anything else.
func (m *Model) HostOf(architecture string, ref Ref) (string, bool) {
	return m.inner().HostOf(architecture, ref)
}

// OwnProcessor returns the processor that was made for a task, agent or manager, or nil.
func (m *Model) OwnProcessor(architecture string, ref Ref) *Processor {
	return references.OwnProcessor(m.inner(), architecture, ref)
}

// Replicas returns the number that says how many copies a thing has: its own, or its processor's.
func (m *Model) Replicas(architecture string, ref Ref) Number {
	return m.inner().Replicas(architecture, ref)
}

// OriginalOf turns a ref into an expanded model, such as the processor node.2, into one into m.
func (m *Model) OriginalOf(architecture string, ref Ref) Ref {
	return m.inner().OriginalOf(architecture, ref)
}

// LooksBackwards reports whether a watch was probably drawn from the watcher to the watched.
func (m *Model) LooksBackwards(architecture string, c Connector) bool {
	return m.inner().LooksBackwards(architecture, c)
}

// FindResult reads the name of a pipeline's result. The stage is nil for any other name.
func (m *Model) FindResult(name string) (p *Pipeline, s *Stage, figure string) {
	return m.inner().FindResult(name)
}

// ProblemAt makes an error about the place that keys lead to in the file, such as "tasks", "Web", "failure".
func (m *Model) ProblemAt(message string, keys ...string) Problem {
	return m.inner().ProblemAt(message, keys...)
}

// SilenceOf returns the policy for one of the [Model.Choices] under an architecture, which may be nil.
func (m *Model) SilenceOf(a *Architecture, service string) Policy {
	return m.inner().SilenceOf(a, service)
}

// UsualSilence is the policy where an architecture gives none: a pool stays, and alternatives stop.
func (m *Model) UsualSilence(service string) Policy { return m.inner().UsualSilence(service) }

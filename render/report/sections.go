package report

import (
	"slices"

	"mama/model"
)

// Section names a part of the full report that can be left out.
type Section string

// The sections, in order. Sweep, Sensitivity and Advice are there only if the [Request] asks for them.
const (
	Application    Section = "application"
	Management     Section = "management"
	Groups         Section = "groups"
	Objectives     Section = "objectives"
	Downtime       Section = "downtime"
	Failover       Section = "failover"
	Configurations Section = "configurations"
	Performance    Section = "performance"
	FaultGraph     Section = "fault-graph"
	KnowledgeGraph Section = "knowledge-graph"
	Minpaths       Section = "minpaths"
	Architectures  Section = "architectures"
	Importance     Section = "importance"
	CutSets        Section = "cutsets"
	Sweep          Section = "sweep"
	Sensitivity    Section = "sensitivity"
	Advice         Section = "advice"
	Questions      Section = "questions"
	Pipelines      Section = "pipelines"
	Method         Section = "method"
)

// section says when one applies to a model, and how it is written.
type section struct {
	Section
	title   string
	applies func(subject) bool
	write   func(*writer)
}

func sections() []section {
	return []section{
		{Application, "Application", subject.hasUsers, (*writer).application},
		{Management, "Management", subject.managed, (*writer).management},
		{Groups, "User groups", subject.fallible, (*writer).groups},
		{Objectives, "Objectives", subject.hasObjectives, (*writer).objectives},
		{Downtime, "Causes of downtime", subject.fallible, (*writer).budget},
		{Failover, "A failover", subject.hasDelays, (*writer).failoverSection},
		{Configurations, "Configurations", subject.fallible, (*writer).configurations},
		{Performance, "Performance", subject.hasUsers, (*writer).performance},
		{FaultGraph, "Fault propagation graph", subject.fallible, (*writer).faultGraph},
		{KnowledgeGraph, "Knowledge propagation graph", subject.managed, (*writer).knowledgeGraph},
		{Minpaths, "Minpaths", subject.managed, (*writer).minpathSection},
		{Architectures, "Architectures compared", subject.hasArchitectures, (*writer).comparison},
		{Importance, "Importance of parts", subject.fallible, (*writer).importance},
		{CutSets, "Cut sets", subject.fallible, (*writer).cutSetSection},
		{Sweep, "Sweep", subject.hasUsers, (*writer).sweepSection},
		{Sensitivity, "How sure is it?", subject.fallible, (*writer).sensitivitySection},
		{Advice, "Advice", subject.hasUsers, (*writer).advice},
		{Questions, "Open questions", subject.isDraft, (*writer).questions},
		{Pipelines, "Pipelines", subject.hasPipelines, (*writer).pipelineSections},
		{Method, "Method and assumptions", func(subject) bool { return true }, (*writer).method},
	}
}

func (s Section) describe() section {
	all := sections()
	return all[slices.IndexFunc(all, func(other section) bool { return other.Section == s })]
}

// Title heads the section.
func (s Section) Title() string { return s.describe().title }

// AllSections lists them in order.
func AllSections() (all []Section) {
	for _, s := range sections() {
		all = append(all, s.Section)
	}
	return all
}

// SectionsOf lists the sections that apply to a model under an architecture, or under its first for "".
func SectionsOf(m *model.Model, architecture string) []Section {
	about := subjectOf(m, architecture)
	return slices.DeleteFunc(AllSections(), func(s Section) bool { return !s.describe().applies(about) })
}

// holds reports whether the report has a section. It depends on the model and the request alone.
func (r *Results) holds(s Section) bool {
	switch {
	case r.Summary || slices.Contains(r.Without, s):
		return false
	case s == Sweep:
		return len(r.Sweep) > 0
	case s == Sensitivity:
		return r.Sensitivity
	case s == Advice:
		return r.Advice != nil
	case s == Minpaths && len(r.Minpaths) > 0:
		return true
	}
	return s.describe().applies(r.subject)
}

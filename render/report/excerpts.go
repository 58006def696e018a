package report

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

const (
	excerptTasks = 6
	tooLarge     = "The whole is too large for a page. This shows "
)

// applicationExcerpt keeps the tasks nearest to the least available group.
func (r *Results) applicationExcerpt() (excerpt *model.Model, note string) {
	m, group := r.model, r.groupsWorstFirst()[0]
	excerpt = new(model.Model)
	queue, seen := []string{group}, map[string]bool{}
	if t := m.Task(group); t != nil && t.Users.Given() {
		queue[0] = t.Entries[0].Name
	}
	for ; len(queue) > 0 && len(excerpt.Tasks) < excerptTasks; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		if s := m.Service(queue[0]); s != nil {
			// Its members come next, so that they stay together.
			excerpt.Services, queue = append(excerpt.Services, *s), slices.Insert(queue, 1, s.Members()...)
			continue
		}
		t, e := m.Entry(queue[0])
		queue = append(queue, t.Dependencies(e)...)
		if excerpt.Task(t.Name) == nil {
			excerpt.Tasks = append(excerpt.Tasks, *t)
		}
		if model.Find(excerpt.Processors, t.Processor) == nil {
			excerpt.Processors = append(excerpt.Processors, *model.Find(m.Processors, t.Processor))
		}
	}
	return excerpt, fmt.Sprintf(tooLarge+"%s that %s reaches%s.",
		say.Counted(len(excerpt.Tasks), "task"), group, either(len(queue) > 0, " first", ""))
}

// pathExcerpt keeps the parts of the listed minpaths, and their ends.
func (r *Results) pathExcerpt(paths *analysis.MinpathsResult) (excerpt *model.Model, note string) {
	kept := map[string]bool{}
	parts := []model.Ref{paths.Of, paths.At}
	for _, chain := range paths.Chains {
		parts = append(parts, chain.Parts...)
		for _, quorum := range chain.Quorums {
			kept[quorum] = true
		}
	}
	for _, part := range parts {
		kept[r.model.OriginalOf(r.Architecture, part).Name] = true
	}
	m := r.model.Clone()
	m.Layout = model.Layout{}
	m.Tasks = slices.DeleteFunc(m.Tasks, func(t model.Task) bool { return !kept[t.Name] })
	for _, t := range m.Tasks {
		kept[t.Processor] = true
	}
	spareProcessor, spareTask := func(p model.Processor) bool { return !kept[p.Name] }, func(t model.ManagementTask) bool { return !kept[t.Name] }
	m.Processors = slices.DeleteFunc(m.Processors, spareProcessor)
	if a := m.Architecture(r.Architecture); a != nil {
		a.Processors = slices.DeleteFunc(a.Processors, spareProcessor)
		a.Agents, a.Managers = slices.DeleteFunc(a.Agents, spareTask), slices.DeleteFunc(a.Managers, spareTask)
		a.Quorums = slices.DeleteFunc(a.Quorums, func(q model.Quorum) bool { return !kept[q.Name] })
		a.Connectors = slices.DeleteFunc(a.Connectors, func(c model.Connector) bool { return !kept[c.Name] })
	}
	return m, fmt.Sprintf(tooLarge+"the parts of the %spaths by which %s learns about %s.",
		either(paths.More, "shortest ", ""), paths.At.Name, paths.Of.Name)
}

// lastStages keeps the end of a pipeline.
func lastStages(p *model.Pipeline, order []string) *model.Model {
	last := model.Pipeline{Name: p.Name}
	for _, name := range order[max(len(order)-3, 0):] {
		last.Stages = append(last.Stages, *model.Find(p.Stages, name))
	}
	return &model.Model{Pipelines: []model.Pipeline{last}}
}

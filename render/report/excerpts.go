package report

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

const (
	excerptTasks = 6
	tooLarge     = "The whole is too large for a page. This shows "
)

// applicationExcerpt keeps the tasks nearest to the least available group.
func (r *Results) applicationExcerpt() (excerpt *model.Model, note string) {
	m := r.model
	group := findings.WorstFirst(r.own)[0]
	excerpt = new(model.Model)
	queue := []string{group}
	seen := map[string]bool{}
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
			excerpt.Services = append(excerpt.Services, *s)
			queue = slices.Insert(queue, 1, s.Members()...)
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
	note = fmt.Sprintf(tooLarge+"the parts of the %spaths by which %s learns about %s.", either(paths.More, "shortest ", ""), paths.At.Name, paths.Of.Name)
	return r.keeping(kept), note
}

// managementAround keeps a part, one of its callers, and the management between them.
func (r *Results) managementAround(part model.Ref) *model.Model {
	kept := map[string]bool{part.Name: true}
	pairs := findings.FirstChoices(r.model)
	if i := slices.IndexFunc(pairs, func(p Pair) bool { return p.Of == part.Name }); i >= 0 {
		kept[pairs[i].At] = true
	}
	if len(pairs) > 0 && !slices.ContainsFunc(r.model.Tasks, func(t model.Task) bool { return kept[t.Name] }) {
		kept[pairs[0].Of] = true
		kept[pairs[0].At] = true
	}
	for _, t := range r.model.Tasks {
		kept[t.Processor] = kept[t.Processor] || kept[t.Name]
	}
	a := r.architecture
	for _, p := range a.Processors {
		kept[p.Name] = true
	}
	for _, t := range slices.Concat(a.Agents, a.Managers) {
		kept[t.Name] = kept[t.Name] || kept[t.Processor]
	}
	for _, q := range a.Quorums {
		kept[q.Name] = true
	}
	for _, c := range a.Connectors {
		kept[c.Name] = kept[c.From] && kept[c.To]
	}
	return r.keeping(kept)
}

// withoutBystanders leaves out the user groups that never fail and have no connector, unless
// somebody has arranged the diagram.
func (r *Results) withoutBystanders() *model.Model {
	if len(r.model.Layout.Architectures) > 0 {
		return r.model
	}
	kept := map[string]bool{}
	for _, ref := range r.architecture.Refs() {
		kept[ref.Name] = true
	}
	for _, c := range r.architecture.Connectors {
		kept[c.From] = true
		kept[c.To] = true
	}
	for _, p := range r.model.Processors {
		kept[p.Name] = kept[p.Name] || p.Failure.Given()
	}
	for _, t := range r.model.Tasks {
		kept[t.Name] = kept[t.Name] || kept[t.Processor] || !t.Users.Given() || t.Failure.Given()
	}
	return r.keeping(kept)
}

// keeping copies the model with only some parts, and the processors that they need.
func (r *Results) keeping(kept map[string]bool) *model.Model {
	m := r.model.Clone()
	m.Layout = model.Layout{}
	m.Tasks = slices.DeleteFunc(m.Tasks, func(t model.Task) bool { return !kept[t.Name] })
	for _, t := range m.Tasks {
		kept[t.Processor] = true
	}
	if a := m.Architecture(r.Architecture); a != nil {
		spareTask := func(t model.ManagementTask) bool { return !kept[t.Name] }
		a.Agents = slices.DeleteFunc(a.Agents, spareTask)
		a.Managers = slices.DeleteFunc(a.Managers, spareTask)
		for _, t := range slices.Concat(a.Agents, a.Managers) {
			kept[t.Processor] = true
		}
		a.Processors = slices.DeleteFunc(a.Processors, func(p model.Processor) bool { return !kept[p.Name] })
		a.Quorums = slices.DeleteFunc(a.Quorums, func(q model.Quorum) bool { return !kept[q.Name] })
		a.Connectors = slices.DeleteFunc(a.Connectors, func(c model.Connector) bool { return !kept[c.Name] })
	}
	m.Processors = slices.DeleteFunc(m.Processors, func(p model.Processor) bool { return !kept[p.Name] })
	return m
}

// lastStages keeps the end of a pipeline.
func lastStages(p *model.Pipeline, order []string) *model.Model {
	last := model.Pipeline{Name: p.Name}
	for _, name := range order[max(len(order)-3, 0):] {
		last.Stages = append(last.Stages, *model.Find(p.Stages, name))
	}
	return &model.Model{Pipelines: []model.Pipeline{last}}
}

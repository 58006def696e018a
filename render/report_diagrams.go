package render

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
)

const (
	excerptTasks = 6
	listedPaths  = 6
	// The most tasks, and connectors in a knowledge graph, that might fit a page.
	mostTasks        = 200
	largestKnowledge = 50
)

func (r *report) applicationSection() error {
	m := r.model
	r.Section("Application")
	r.Lead(fmt.Sprintf("It has %s on %s, with %s%s.", say.Counted(len(m.Tasks), "task"), say.Counted(len(m.Processors), "processor"),
		say.Counted(len(r.result.Groups), "user group"), either(len(m.Services) > 0, " and "+say.Counted(len(m.Services), "service"), "")))
	excerpt, note := r.applicationExcerpt()
	return r.firstThatFits(
		whole(len(m.Tasks), mostTasks, func() (*Diagram, error) { return Application(r.ctx, m) }),
		view{func() (*Diagram, error) { return Application(r.ctx, excerpt) }, note},
	)
}

// applicationExcerpt keeps the tasks nearest to the least available group.
func (r *report) applicationExcerpt() (excerpt *model.Model, note string) {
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
			// Its alternatives come next, so that they stay together.
			excerpt.Services, queue = append(excerpt.Services, *s), slices.Insert(queue, 1, s.Alternatives...)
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
	return excerpt, fmt.Sprintf("The whole is too large for a page. This shows %s that %s reaches%s.",
		say.Counted(len(excerpt.Tasks), "task"), group, either(len(queue) > 0, " first", ""))
}

// pathExcerpt keeps the parts of the listed minpaths, and their ends.
func (r *report) pathExcerpt(paths *analysis.MinpathsResult) (excerpt *model.Model, note string) {
	kept := map[string]bool{paths.Of.Name: true, paths.At.Name: true}
	for _, name := range slices.Concat(paths.Paths...) {
		kept[name] = true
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
		a.Connectors = slices.DeleteFunc(a.Connectors, func(c model.Connector) bool { return !kept[c.Name] })
	}
	return m, fmt.Sprintf("The whole is too large for a page. This shows the parts of the %spaths by which %s learns about %s.",
		either(paths.More, "shortest ", ""), paths.At.Name, paths.Of.Name)
}

// managementViews gives the whole of a picture of the management, and then an excerpt.
func (r *report) managementViews(things, most int, draw func(*model.Model) (*Diagram, error)) []view {
	views := []view{whole(things, most, func() (*Diagram, error) { return draw(r.model) })}
	if i := slices.IndexFunc(r.minpaths, hasPath); i >= 0 {
		excerpt, note := r.pathExcerpt(r.minpaths[i])
		views = append(views, view{func() (*Diagram, error) { return draw(excerpt) }, note})
	}
	return views
}

func (r *report) managementSection() error {
	n := r.result.Management
	r.Section("Management")
	r.Lead(fmt.Sprintf("The architecture %s adds %s, %s, %s and %s. Arrows point the way that news travels.", r.Architecture,
		say.Counted(n.Managers, "manager"), say.Counted(n.Agents, "agent"), say.Counted(n.Processors, "processor"), say.Counted(n.Connectors, "connector")))
	return r.firstThatFits(r.managementViews(len(r.model.Tasks), mostTasks, func(m *model.Model) (*Diagram, error) {
		return Management(r.ctx, m, r.Architecture)
	})...)
}

func (r *report) faultSection() error {
	r.Section("Fault propagation graph")
	r.Lead("An entry works when all that is below it does. A service works through its first alternative that does, if its caller knows enough to choose that one.")
	group := r.groupsWorstFirst()[0]
	excerpt, note := r.applicationExcerpt()
	return r.firstThatFits(
		view{draw: func() (*Diagram, error) { return FaultGraph(r.ctx, r.model, "") }},
		view{func() (*Diagram, error) { return FaultGraph(r.ctx, r.model, group) }, "The whole is too large for a page. This shows what " + group + " depends on."},
		view{func() (*Diagram, error) { return FaultGraph(r.ctx, excerpt, group) }, note},
	)
}

func (r *report) knowledgeSection() error {
	r.Section("Knowledge propagation graph")
	if r.result.Management.Connectors == 0 {
		r.Paragraph("There are no connectors, so no news travels.")
		return nil
	}
	r.Lead("Each component and each connector is an arc. A task knows the state of a component when a path of working arcs leads from the one to the other.")
	return r.firstThatFits(r.managementViews(r.result.Management.Connectors, largestKnowledge, func(m *model.Model) (*Diagram, error) {
		return KnowledgeGraph(r.ctx, m, r.Architecture, "", "")
	})...)
}

func hasPath(paths *analysis.MinpathsResult) bool { return paths.Always == "" && len(paths.Paths) > 0 }

// findMinpaths takes those that were chosen or else the usual ones, as far as the first that has a path.
func (r *report) findMinpaths() error {
	opts := r.work
	opts.Top = listedPaths
	pairs := r.Minpaths
	if len(pairs) == 0 && r.managed() {
		pairs = usualPairs(r.model)
	}
	for _, pair := range pairs {
		paths, err := analysis.Minpaths(r.ctx, r.model, pair.Of, pair.At, opts)
		if err != nil {
			return err
		}
		if r.minpaths = append(r.minpaths, paths); len(r.Minpaths) == 0 && hasPath(paths) {
			break
		}
	}
	return nil
}

// usualPairs finds the first few services' first choices that can fail, each with a task that calls it.
func usualPairs(m *model.Model) (pairs []KnowledgePair) {
	const most = 3
	for _, caller := range m.Tasks {
		for i := range caller.Entries {
			for _, target := range caller.Dependencies(&caller.Entries[i]) {
				pair := KnowledgePair{fallibleFirstChoice(m, m.Service(target)), caller.Name}
				if pair.Of != "" && !slices.Contains(pairs, pair) {
					pairs = append(pairs, pair)
				}
				if len(pairs) == most {
					return pairs
				}
			}
		}
	}
	return pairs
}

// fallibleFirstChoice names a service's first server, or that server's processor, if it can fail.
func fallibleFirstChoice(m *model.Model, s *model.Service) string {
	if s == nil || len(s.Alternatives) == 0 {
		return ""
	}
	server, _ := m.Entry(s.Alternatives[0])
	if server.Failure.Given() || len(server.Zones) > 0 {
		return server.Name
	}
	host := model.Find(m.Processors, server.Processor)
	return either(host.Failure.Given() || len(host.Zones) > 0, host.Name, "")
}

func (r *report) minpathSection() error {
	if len(r.minpaths) > 0 {
		r.Section("Minpaths")
	}
	for _, paths := range r.minpaths {
		r.Heading(fmt.Sprintf("How %s learns about %s", paths.At.Name, paths.Of.Name))
		switch {
		case paths.Always != "":
			r.Paragraph(paths.Always)
		case len(paths.Chains) == 0:
			r.Paragraph("It never does: no chain of connectors leads there.")
		default:
			r.pathTable(paths)
			if err := r.litPath(paths); err != nil {
				return err
			}
		}
	}
	return nil
}

func refNames(refs []model.Ref) (names []string) {
	for _, ref := range refs {
		names = append(names, ref.Name)
	}
	return names
}

func (r *report) pathTable(paths *analysis.MinpathsResult) {
	count := say.Counted(len(paths.Chains), "path")
	if paths.More {
		count = fmt.Sprintf("more paths than the shortest %d, listed here", len(paths.Chains))
	}
	lead := fmt.Sprintf("It knows with probability %s, over %s.", say.Probability(paths.Probability), count)
	if len(paths.Common) > 0 {
		lead += either(len(paths.Chains) > 1, " Every path needs ", " That needs ") + listed(refNames(paths.Common), 16) + "."
	}
	r.Lead(lead)
	t := page.Table{Align: "llr", Head: []string{"", "Path", "Parts", "All up"}}
	for i, chain := range paths.Chains {
		t.Add(fmt.Sprint(i+1), strings.Join(refNames(chain.Steps), " → "), fmt.Sprint(len(chain.Parts)), say.Probability(chain.Probability))
	}
	r.Table(t)
}

// litPath shows the shortest path on the management diagram or, if that would
// need a larger page again, among the parts of the listed paths.
func (r *report) litPath(paths *analysis.MinpathsResult) error {
	m, note := r.model, either(len(paths.Chains) > 1, "The first path is lit.", "")
	if r.result.Management.Connectors > largestKnowledge {
		m, _ = r.pathExcerpt(paths)
		note = "The first path is lit, among the parts of those listed."
	}
	d, err := Management(r.ctx, m, r.Architecture)
	if err == nil && r.figure(d, MinpathMarks(paths, 0)) {
		r.Note(note)
	}
	return err
}

package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
	"mama/render/table"
)

// The most tasks, and connectors in a knowledge graph, that might fit a page.
// Laying out more would take seconds, and to no purpose.
const (
	mostTasks      = 200
	mostConnectors = 50
)

// view is a model to draw, or nil to pass over, and a note that says what it leaves out.
type view struct {
	model *model.Model
	note  string
}

func viewOf(m *model.Model, note string) view { return view{m, note} }

func (r *Results) wholeIf(small bool) view { return view{model: either(small, r.model, nil)} }

// drawn adds a diagram, and reports false if it is too large to read.
func (w *writer) drawn(draw func(*model.Model) (page.Diagram, error), v view) bool {
	if v.model == nil || w.err != nil {
		return false
	}
	var figure page.Diagram
	figure, w.err = draw(v.model)
	if figure == nil {
		return false
	}
	added, inDetail := w.Figure(figure)
	if added {
		w.Note(v.note + either(inDetail, "", " Details are left out, so that names can be read. The window and the graph command show them."))
	}
	return added
}

// firstThatFits adds the first view that can be read, or else says that none can.
func (w *writer) firstThatFits(draw func(*model.Model) (page.Diagram, error), views ...view) {
	if !slices.ContainsFunc(views, func(v view) bool { return w.drawn(draw, v) }) {
		w.Paragraph("The picture is too large for a page. The window and the graph command show it at any size, or in part.")
	}
}

func (w *writer) application() {
	m := w.model
	w.start(Application)
	w.Lead(fmt.Sprintf("It has %s on %s, with %s%s.%s", say.Counted(len(m.Tasks), "task"), say.Counted(len(m.Processors), "processor"),
		say.Counted(len(w.own.Groups), "user group"), either(len(m.Services) > 0, " and "+say.Counted(len(m.Services), "service"), ""),
		either(w.replicated(), " A replicated part is counted once, and drawn as a stack.", "")))
	w.firstThatFits(w.diagrams.Application, w.wholeIf(len(m.Tasks) <= mostTasks), viewOf(w.applicationExcerpt()))
}

// managementExcerpt keeps the parts of the first minpaths that exist.
func (r *Results) managementExcerpt() view {
	if i := slices.IndexFunc(r.minpaths, hasPath); i >= 0 {
		return viewOf(r.pathExcerpt(r.minpaths[i]))
	}
	return view{}
}

func (w *writer) management() {
	a := w.model.Architecture(w.Architecture)
	w.start(Management)
	added := slices.DeleteFunc([]string{
		say.Counted(len(a.Managers), "manager"), say.Counted(len(a.Agents), "agent"), say.Counted(len(a.Processors), "processor"),
		say.Counted(len(a.Quorums), "quorum"), say.Counted(len(a.Connectors), "connector"),
	}, func(counted string) bool { return strings.HasPrefix(counted, "0 ") })
	w.Lead(fmt.Sprintf("The architecture %s adds %s. Arrows point the way that news travels.", w.Architecture, cmp.Or(say.And(added), "nothing")))
	draw := func(m *model.Model) (page.Diagram, error) { return w.diagrams.Management(m, w.Architecture, nil) }
	w.firstThatFits(draw, w.wholeIf(len(w.model.Tasks) <= mostTasks), w.managementExcerpt())
}

func (w *writer) faultGraph() {
	w.start(FaultGraph)
	w.Lead("An entry works when all that is below it does. A service works through its first alternative that does, or through enough of its pool, if its caller knows enough to choose.")
	group := findings.WorstFirst(w.own)[0]
	ofAll := func(m *model.Model) (page.Diagram, error) { return w.diagrams.FaultGraph(m, "") }
	ofGroup := func(m *model.Model) (page.Diagram, error) { return w.diagrams.FaultGraph(m, group) }
	if !w.drawn(ofAll, view{model: w.model}) {
		w.firstThatFits(ofGroup, view{w.model, tooLarge + "what " + group + " depends on."}, viewOf(w.applicationExcerpt()))
	}
}

func (w *writer) knowledgeGraph() {
	w.start(KnowledgeGraph)
	if w.connectors() == 0 {
		w.Paragraph("There are no connectors, so no news travels.")
		return
	}
	w.Lead("Each component and each connector is an arc. A task knows the state of a component when a path of working arcs leads from the one to the other.")
	draw := func(m *model.Model) (page.Diagram, error) { return w.diagrams.KnowledgeGraph(m, w.Architecture) }
	w.firstThatFits(draw, w.wholeIf(w.connectors() <= mostConnectors), w.managementExcerpt())
}

// connectors counts the ones that are drawn: one for all its copies.
func (r *Results) connectors() int { return len(r.model.Architecture(r.Architecture).Connectors) }

func (w *writer) minpathSection() {
	if len(w.minpaths) == 0 {
		return
	}
	w.start(Minpaths)
	for _, paths := range w.minpaths {
		t := table.Minpaths(w.model, paths)
		w.Heading(t.Title)
		w.introduce(t)
		if hasPath(paths) {
			w.litPath(paths)
			w.KeepTogether()
		}
		w.rows(t, listedPaths)
	}
}

// litPath shows the shortest path on the management diagram or, if that would
// need a larger page again, among the parts of the listed paths.
func (w *writer) litPath(paths *analysis.MinpathsResult) {
	draw := func(m *model.Model) (page.Diagram, error) { return w.diagrams.Management(m, w.Architecture, paths) }
	copies := either(w.replicated(), " The numbers on a stack are its copies, and the ones on the path are filled.", "")
	small := w.connectors() <= mostConnectors && len(w.model.Tasks) <= mostConnectors/2
	if !small || !w.drawn(draw, view{w.model, either(len(paths.Chains) > 1, "The first path is lit.", "") + copies}) {
		excerpt, _ := w.pathExcerpt(paths)
		w.drawn(draw, view{excerpt, "The first path is lit, among the parts of the listed paths." + copies})
	}
}

package diagram

import (
	"context"
	"fmt"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/dot"
	"mama/render/legend"
	"mama/render/scene"
)

var (
	needsPen  = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead}
	wantsPen  = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead, Dash: scene.Dashed}
	spreadPen = scene.Pen{Role: scene.Line, Width: 1, Head: scene.OpenHead, Dash: scene.Dotted}
)

// Past this many nodes, the arcs to leaves hide the rest.
const mostSeparateNodes = 45

// FaultGraph draws the fault propagation graph (Das and Woodside, Figure 5): a
// root, an AND node for each entry, an OR or k-of-n node for each service, and tasks,
// processors and zones as leaves. In a large graph each entry holds its own leaves.
// A user group's name narrows it to what that group depends on. A graph too
// large to read has a Message in its place.
func FaultGraph(ctx context.Context, m *model.Model, user string) (*Diagram, error) {
	m = forDrawing(m)
	g := newFaultGraph(m, user, false)
	if len(g.Parts) > mostSeparateNodes || g.hasHub() {
		full := g
		g = newFaultGraph(m, user, true)
		g.Full, g.LeftToRight = &full.Board, g.isWide()
	}
	title := "Fault propagation graph"
	switch {
	case len(g.Links) == 0 && user != "":
		return nil, fmt.Errorf("there is no user group named %q", user)
	case len(g.Links) == 0:
		return messageDiagram(title, nil, "There is no fault graph until the application has a user group with an entry."), nil
	case user != "":
		return drawGraph(ctx, title+" of "+user, &g.Board, g.legend(), "Write it as DOT to explore it with other tools.")
	}
	return drawGraph(ctx, title, &g.Board, g.legend(), "Narrow it to one user group.")
}

type faultGraph struct {
	board.Board
	components
	model   *model.Model
	compact bool // leaves are drawn in the entries that need them
	entries map[string]taskEntry
	nodes   map[model.Ref]int
	// What the legend must explain.
	services []model.Service
	hasZones bool
}

type taskEntry struct {
	task  *model.Task
	entry *model.Entry
}

func newFaultGraph(m *model.Model, user string, compact bool) *faultGraph {
	g := &faultGraph{components: componentsOf(m, model.Perfect), model: m, compact: compact, entries: map[string]taskEntry{}, nodes: map[model.Ref]int{}}
	g.Originals = originalsIn(m, model.Perfect)
	for i, t := range m.Tasks {
		for j, e := range t.Entries {
			g.entries[e.Name] = taskEntry{&m.Tasks[i], &t.Entries[j]}
		}
	}
	box := geom.XYWH(0, 0, 30, 30)
	root := g.addNode(partOf(caption{name: "r", font: scene.Name}.in(model.Ref{}, box, plainBox(geom.Ellipse(box)))))
	for _, t := range m.Tasks {
		for _, e := range t.Entries {
			if t.Users.Given() && (user == "" || user == t.Name) || e.Arrivals.Given() && (user == "" || user == e.Name) {
				g.need(root, g.target(e.Name), board.Link{Also: []model.Ref{refOf(model.KindEntry, e.Name)}})
			}
		}
	}
	return g
}

// hasHub reports whether so many entries need one processor that their arcs to it would cross all the others.
func (g *faultGraph) hasHub() bool {
	arcs := make([]int, len(g.Parts))
	for _, l := range g.Links {
		if to := l.To.Part; g.Parts[to].Ref.Kind == model.KindProcessor {
			arcs[to]++
		}
	}
	return slices.Max(arcs) > manyGuests
}

// isWide reports whether the graph would come nearer to a window's shape with its ranks as columns.
func (g *faultGraph) isWide() bool {
	const aspect, gap = 1.7, 60
	arcs := dot.Graph{Nodes: make([]dot.Node, len(g.Parts))}
	for _, l := range g.Links {
		arcs.Edges = append(arcs.Edges, dot.Edge{From: l.From.Part, To: l.To.Part})
	}
	sums, greatest := map[int]geom.Point{}, map[int]geom.Point{}
	for i, rank := range arcs.Ranks() {
		size := g.Parts[i].Box.Size()
		sums[rank], greatest[rank] = sums[rank].Add(size.Add(geom.Pt(nodeGap, nodeGap))), geom.Span(geom.Point{}, greatest[rank], size).Max
	}
	var rows, columns geom.Point
	for rank, sum := range sums {
		rows = geom.Pt(max(rows.X, sum.X), rows.Y+greatest[rank].Y+gap)
		columns = geom.Pt(columns.X+greatest[rank].X+gap, max(columns.Y, sum.Y))
	}
	return max(columns.X, aspect*columns.Y) < max(rows.X, aspect*rows.Y)
}

func (g *faultGraph) addNode(part board.Part) int {
	g.nodes[part.Ref], g.Parts = len(g.Parts), append(g.Parts, part)
	return len(g.Parts) - 1
}

// need adds an arc, unless it would lead to nothing.
func (g *faultGraph) need(from, to int, l board.Link) {
	if to < 0 {
		return
	}
	l.From, l.To = g.EndAt(from), g.EndAt(to)
	if l.Pen == (scene.Pen{}) {
		l.Pen = needsPen
	}
	g.Links = append(g.Links, l)
}

// target returns the node of an entry or a service, adding it and all below it at first sight. It is -1 for an unknown name.
func (g *faultGraph) target(name string) int {
	for _, kind := range [...]model.Kind{model.KindEntry, model.KindService} {
		if node, seen := g.nodes[refOf(kind, name)]; seen {
			return node
		}
	}
	if e, ok := g.entries[name]; ok {
		return g.addEntry(e)
	}
	if s := g.model.Service(name); s != nil {
		return g.addService(serviceOf(g.model, *s))
	}
	return -1
}

const gateHeight = boxHeight - 2

func (g *faultGraph) addService(s service) int {
	logic := "OR"
	if s.IsPool() {
		logic = s.needs()
	}
	text := caption{name: s.Name, names: g.names, note: particulars(logic, s.optionalNote()), font: scene.Name}
	part := partOf(s.element(text, geom.XYWH(0, 0, text.boxWidth(max(60, text.width()+3*boxPadding)), gateHeight)))
	part.Through = true
	node := g.addNode(part)
	g.services = append(g.services, s.Service)
	for i, member := range s.Members() {
		g.need(node, g.target(member), s.memberLink(i))
	}
	return node
}

func entryOutline(box geom.Rect) scene.Shape { return plainBox(geom.Box(box, 2)) }

func (g *faultGraph) addEntry(e taskEntry) int {
	ref, task := refOf(model.KindEntry, e.entry.Name), g.index[e.task.Name]
	leaves := []int{task}
	if host := g.all[task].host; host >= 0 {
		leaves = append(leaves, host)
	}
	text := caption{name: ref.Name, names: g.names, note: "AND", font: scene.Name, replicas: g.all[task].replicas}
	node := g.addNode(g.gate(ref, text, leaves))
	linkLeaf := func(i int) {
		switch {
		case !g.compact:
			g.need(node, g.leaf(i), board.Link{Also: []model.Ref{ref}, Weight: 2})
		case len(g.all[i].spread) > 0:
			g.leaf(i) // its zones are shown once, apart
		}
	}
	linkLeaf(task)
	for _, target := range e.task.Dependencies(e.entry) {
		g.need(node, g.target(target), g.callLink(ref.Name, target))
	}
	for _, host := range leaves[1:] {
		linkLeaf(host)
	}
	return node
}

func (g *faultGraph) callLink(caller, target string) board.Link {
	l := board.Link{Ref: callRef(caller, target), Tip: caller + " needs " + target}
	if s := g.model.Service(target); s != nil && s.Optional {
		l.Pen, l.Tip = wantsPen, caller+" can do without "+target
	}
	if copies := replicasOf(g.model, model.Perfect, refOf(model.KindEntry, target)).count(); copies > 0 {
		l.Label = kOfN(model.Number{}, copies)
		l.Tip = caller + " needs " + l.Label + " copies of " + target
	}
	return l
}

// gate draws an entry: in a compact graph, with a row of its leaves and their zones.
func (g *faultGraph) gate(ref model.Ref, text caption, leaves []int) board.Part {
	const leafHeight, gap = 20, 8
	var row []scene.Element
	if g.compact {
		for _, i := range leaves {
			row = append(row, g.leafElement(g.all[i], scene.Small, leafHeight))
		}
		for _, i := range leaves {
			for _, zone := range g.all[i].zones {
				row, g.hasZones = append(row, zoneTag(zone, g.names, leafHeight)), true
			}
		}
	}
	width := float64(gap)
	for _, leaf := range row {
		width += leaf.Box.W() + gap
	}
	heading := geom.XYWH(0, 0, text.boxWidth(max(60, width)), gateHeight)
	box := heading
	if g.compact {
		box.Max.Y += leafHeight + gap/2
	}
	e := text.in(ref, heading, entryOutline(box))
	e.Box, e.Brief = box, text.brief(leading, entryOutline)
	part, x := partOf(append(text.replicas.behind(e), e)...), (box.W()-width)/2+gap
	for _, leaf := range row {
		leaf = leaf.Transformed(geom.Shift(geom.Pt(x, gateHeight-2)))
		leaf.Detail, leaf.Brief, leaf.Within, x = scene.Close, nil, ref, leaf.Box.Max.X+gap
		part.Elements = append(part.Elements, leaf)
	}
	return part
}

func leafOutline(kind model.Kind, box geom.Rect) scene.Shape {
	if kind == model.KindProcessor {
		return processorOutline(box)
	}
	return taskOutline(box, 3)
}

func (g *faultGraph) leafElement(c component, font scene.Font, height float64) scene.Element {
	text := caption{name: c.ref.Name, names: g.names, font: font}
	if font == scene.Body {
		text.replicas = c.replicas
	}
	outline := func(box geom.Rect) scene.Shape { return leafOutline(c.ref.Kind, box) }
	box := geom.XYWH(0, 0, geom.RoundUp(1.1*text.width()+height-4, 2), height)
	e := text.in(c.ref, box, outline(box))
	e.Also, e.Tip, e.Brief = zoneRefs(c.zones), c.caption().tip(c.ref), text.brief(supporting, outline)
	if c.ref.Kind == model.KindTask {
		e.Copies = c.replicas.count()
	}
	return e
}

// leaf returns the node of a task or a processor, adding it and its zones at first sight.
func (g *faultGraph) leaf(i int) int {
	const height = 28
	c := g.all[i]
	if node, seen := g.nodes[c.ref]; seen {
		return node
	}
	node := g.addNode(partOf(c.replicas.stack(g.leafElement(c, scene.Body, height))...))
	for k, zone := range slices.Concat(c.zones, c.spread) {
		ref := refOf(model.KindZone, zone)
		if _, seen := g.nodes[ref]; !seen {
			g.addNode(partOf(zoneTag(zone, g.names, height-4)))
		}
		l := board.Link{Also: []model.Ref{c.ref}}
		if k >= len(c.zones) {
			l.Pen = spreadPen
		}
		g.need(node, g.nodes[ref], l)
		g.hasZones = true
	}
	return node
}

func (g *faultGraph) legend() *scene.Scene {
	box := geom.XYWH(0, 1, 22, 12)
	keys := append(legend.Keys{legend.Shape(entryOutline(box), "entry: needs all")}, serviceKeys(g.services, "service: needs one, #1 first", "pool: needs k of n")...)
	keys = append(keys, legend.Shape(leafOutline(model.KindTask, box), "task"), legend.Shape(leafOutline(model.KindProcessor, box), "processor"))
	keys.AddIf(g.hasZones, legend.Shape(zoneOutline(box), "zone"))
	keys.AddIf(g.Originals != nil, stackKey())
	keys.AddIf(slices.ContainsFunc(g.Links, func(l board.Link) bool { return l.Pen == spreadPen }), legend.Pen(spreadPen, "holds some of the copies"))
	return legend.Of(keys)
}

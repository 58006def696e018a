package diagram

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

var (
	needsPen  = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead}
	wantsPen  = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead, Dash: scene.Dashed}
	spreadPen = scene.Pen{Role: scene.Line, Width: 1, Head: scene.OpenHead, Dash: scene.Dotted}
)

const (
	mostSeparateNodes = 45 // past this, the arcs to leaves hide the rest
	mostInTip         = 12 // names
)

// FaultGraph draws the fault propagation graph (Das and Woodside, Figure 5): a
// root, an AND node for each entry, an OR or k-of-n node for each service, and tasks,
// processors and zones as leaves. A large graph runs from left to right, each entry holds
// its own leaves, and like branches are folded into one.
// A user group's name narrows it to what that group depends on.
func FaultGraph(ctx context.Context, m *model.Model, user string) (*Diagram, error) {
	m = forDrawing(m)
	g := newFaultGraph(m, user, nil)
	title := "Fault propagation graph"
	if user != "" {
		title += " of " + user
	}
	switch {
	case len(g.Links) == 0 && user != "":
		return nil, fmt.Errorf("there is no user group named %q", user)
	case len(g.Links) == 0:
		return messageDiagram(title, nil, "There is no fault graph until the application has a user group with an entry."), nil
	case len(g.Parts) > mostSeparateNodes || g.hasHub():
		return g.drawCompact(ctx, title, user, nil)
	}
	return drawGraph(ctx, title, &g.Board, g.legend(), "Write it as DOT to explore it with other tools.")
}

// drawCompact draws the graph afresh as a map.
func (g *faultGraph) drawCompact(ctx context.Context, title, user string, open opened) (*Diagram, error) {
	compact := newFaultGraph(g.model, user, g.likeBranches(open))
	compact.Full = func() *board.Board { return &g.Board }
	compact.Flowing = true
	plan := mapPlan()
	for _, part := range compact.Parts {
		plan.Boxes = append(plan.Boxes, place.Box{Size: part.Box.Size(), Aside: part.Ref.Kind == model.KindProcessor})
	}
	for i := range compact.Links {
		l := &compact.Links[i]
		for _, end := range [...]*board.End{&l.From, &l.To} {
			if compact.Parts[end.Part].Ref.Kind != model.KindEntry {
				*end = roundEnd(*end)
			}
		}
		tie(&plan, &compact.Board, *l)
	}
	if err := plan.Solve(ctx); err != nil {
		return nil, err
	}
	compact.Put(func(part int) geom.Point { return plan.Boxes[part].At })
	d, err := drawBoard(ctx, title, &compact.Board, compact.legend(), nil)
	if err != nil {
		return nil, err
	}
	d.folds = folds{g.foldedEntries(), graphTiers, open, func(ctx context.Context, open opened) (*Diagram, error) {
		return g.drawCompact(ctx, title, user, open)
	}}
	return d, nil
}

type faultGraph struct {
	board.Board
	components
	model   *model.Model
	compact bool // leaves are drawn in the entries that need them
	alike   branches
	needs   needs
	entries map[string]taskEntry
	nodes   map[model.Ref]int
	// What the legend must explain.
	services []model.Service
	hasZones bool
	hasFolds bool
}

type taskEntry struct {
	task  *model.Task
	entry *model.Entry
}

// newFaultGraph is compact if it is given the branches to fold, even none.
func newFaultGraph(m *model.Model, user string, alike branches) *faultGraph {
	g := &faultGraph{components: componentsOf(m, model.Perfect), model: m, compact: alike != nil, alike: alike, needs: needsIn(m), entries: map[string]taskEntry{}, nodes: map[model.Ref]int{}}
	if !g.compact {
		g.needs.aside = nil
	}
	g.Originals = originalsIn(m, model.Perfect)
	for i, t := range m.Tasks {
		for j, e := range t.Entries {
			g.entries[e.Name] = taskEntry{&m.Tasks[i], &t.Entries[j]}
		}
	}
	box := geom.XYWH(0, 0, 30, 30)
	text := caption{name: "r", font: scene.Name}
	outline := func(box geom.Rect) scene.Shape { return plainBox(geom.Ellipse(box)) }
	circle := text.in(model.Ref{}, box, outline(box))
	circle.Brief = text.brief(leading, outline)
	root := g.addNode(partOf(circle))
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

func (g *faultGraph) addNode(part board.Part) int {
	g.nodes[part.Ref] = len(g.Parts)
	g.Parts = append(g.Parts, part)
	return len(g.Parts) - 1
}

// need adds an arc, unless it would lead to nothing.
func (g *faultGraph) need(from, to int, l board.Link) {
	if to < 0 {
		return
	}
	l.From = g.EndAt(from)
	l.To = g.EndAt(to)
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

const gateHeight = boxHeight

func (g *faultGraph) addService(s service) int {
	logic := "OR"
	if s.IsPool() {
		logic = s.needs()
	}
	text := caption{name: s.Name, names: g.names, note: particulars(logic, s.optionalNote(), g.needs.callersNote(s.Name)), font: scene.Name}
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
	ref := refOf(model.KindEntry, e.entry.Name)
	task := g.index[e.task.Name]
	leaves := []int{task}
	if host := g.all[task].host; host >= 0 {
		leaves = append(leaves, host)
	}
	text := caption{name: ref.Name, names: g.names, note: "AND", font: scene.Name, replicas: g.all[task].replicas}
	if copies := text.replicas.toOpen(); g.compact && copies > 0 {
		text.note = particulars(text.note, kOfN(model.Number{}, copies))
	}
	text.note = particulars(text.note, g.needs.callersNote(ref.Name))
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
	for _, target := range g.targetsOf(e) {
		if g.alike.first(target) == target {
			g.need(node, g.target(target), g.callLink(ref.Name, target))
		}
	}
	for _, host := range leaves[1:] {
		linkLeaf(host)
	}
	return node
}

// targetsOf leaves out what an entry never calls.
func (g *faultGraph) targetsOf(e taskEntry) []string {
	return slices.DeleteFunc(slices.Clone(e.task.Dependencies(e.entry)), func(target string) bool {
		return g.needs.byCall[callRef(e.entry.Name, target)].Dependence == model.NeverCalled
	})
}

func (g *faultGraph) callLink(caller, target string) board.Link {
	l := board.Link{Ref: callRef(caller, target), Pen: needsPen, Tip: caller + " needs " + target}
	if copies := replicasOf(g.model, model.Perfect, refOf(model.KindEntry, target)).toOpen(); copies > 0 {
		l.Tip = caller + " needs " + kOfN(model.Number{}, copies) + " copies of " + target
		if !g.compact {
			l.Label = kOfN(model.Number{}, copies)
		}
	}
	switch need := g.needs.byCall[l.Ref]; need.Dependence {
	case model.Optional:
		l.Pen = wantsPen
		l.Tip = caller + " can do without " + target
	case model.Background:
		l.Tip = caller + " calls " + target
	case model.Occasional:
		if len(g.alike[target]) <= 1 {
			l.Label = particulars(say.Percent(need.made), l.Label)
		}
	}
	g.needs.restyle(&l, l.Ref)
	for _, twinCaller := range g.alike.all(caller) {
		for _, twin := range g.alike.all(target) {
			if call := callRef(twinCaller, twin); call != l.Ref && g.needs.byCall[call].Dependence != "" {
				l.Folded = append(l.Folded, call)
			}
		}
	}
	return l
}

// gate draws an entry: in a compact graph, with a row of its leaves and their zones.
func (g *faultGraph) gate(ref model.Ref, text caption, leaves []int) board.Part {
	const leafHeight, gap = 20, 8
	var row []scene.Element
	var folded []model.Ref
	stops := model.Maintenance{}
	if g.compact {
		for _, i := range leaves {
			stops = cmp.Or(stops, g.all[i].stops)
			if leaf := g.all[i]; leaf.ref.Kind == model.KindTask && leaf.ref.Name == ref.Name {
				folded = append(folded, leaf.ref) // the name would only be repeated
			} else {
				row = append(row, g.leafElement(leaf, scene.Small, leafHeight))
			}
		}
		for _, i := range leaves {
			for _, zone := range g.all[i].zones {
				row = append(row, zoneTag(zone, g.names, leafHeight))
				g.hasZones = true
			}
		}
	}
	width := float64(gap)
	for _, leaf := range row {
		width += leaf.Box.W() + gap
	}
	twins := g.alike.all(ref.Name)
	for _, twin := range twins[1:] {
		folded = append(folded, refOf(model.KindEntry, twin), refOf(model.KindTask, g.entries[twin].task.Name))
		g.hasFolds = true
	}
	if len(twins) > 1 {
		text.name = text.shortName() + more(len(twins)-1)
		text.aside = say.List(twins, mostInTip)
	}
	heading := geom.XYWH(0, 0, text.boxWidth(max(60, width)), gateHeight)
	box := heading
	if g.compact {
		box.Max.Y += leafHeight
	}
	e := text.in(ref, heading, entryOutline(box))
	e.Box = box
	e.Brief = text.brief(leading, entryOutline)
	e.Folded = folded
	part := partOf(withStopSign(append(text.replicas.behind(e), e), stops)...)
	x := (box.W()-width)/2 + gap
	for _, leaf := range row {
		leaf = leaf.Transformed(geom.Shift(geom.Pt(x, gateHeight-4)))
		leaf.Detail = scene.Close
		leaf.Brief = nil
		leaf.Within = ref
		x = leaf.Box.Max.X + gap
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
	e.Also = zoneRefs(c.zones)
	e.Tip = c.caption().tip(c.ref)
	e.Brief = text.brief(supporting, outline)
	if c.ref.Kind == model.KindTask {
		e.Copies = c.replicas.toOpen()
	}
	return e
}

// leaf returns the node of a task or a processor, adding it and its zones at first sight.
func (g *faultGraph) leaf(i int) int {
	const height = 30
	c := g.all[i]
	if node, seen := g.nodes[c.ref]; seen {
		return node
	}
	node := g.addNode(partOf(withStopSign(c.replicas.stack(g.leafElement(c, scene.Body, height)), c.stops)...))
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
	keys.AddIf(hasStacks(&g.Board), stackKey())
	keys.AddIf(g.has(hasStops), stopKey())
	keys.AddIf(g.hasFolds, legend.Key{Meaning: "+n: n more branches like it"})
	keys.AddIf(slices.ContainsFunc(g.Links, func(l board.Link) bool { return l.Pen == spreadPen }), legend.Pen(spreadPen, "holds some of the copies"))
	return legend.Of(keys, needKeys(g.Links))
}

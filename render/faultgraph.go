package render

import (
	"context"
	"errors"
	"fmt"

	"mama/model"
	"mama/render/internal/board"
	"mama/render/internal/dot"
	"mama/render/internal/geom"
	"mama/render/internal/scene"
	"mama/render/say"
)

var needsPen = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead}

// FaultGraph draws the fault propagation graph (Das and Woodside, Figure 5): a
// root, an AND node for each entry, an OR node for each service, and tasks and
// processors as leaves. A user group's name narrows it to what that group
// depends on. A graph too large to read has a Message in its place.
func FaultGraph(ctx context.Context, m *model.Model, user string) (*Diagram, error) {
	g := newFaultGraph(m)
	box := geom.XYWH(0, 0, 30, 30)
	root := g.addNode(caption{name: "r", font: scene.Name}.in(model.Ref{}, box, plainBox(geom.Ellipse(box))))
	for _, t := range m.Tasks {
		for _, e := range t.Entries {
			if t.Users.Given() && (user == "" || user == t.Name) || e.Arrivals.Given() && (user == "" || user == e.Name) {
				g.need(root, g.target(e.Name), board.Link{Also: []model.Ref{refOf(model.KindEntry, e.Name)}})
			}
		}
	}
	title := "Fault propagation graph"
	switch {
	case len(g.Links) == 0 && user != "":
		return nil, fmt.Errorf("there is no user group named %q", user)
	case len(g.Links) == 0:
		return messageDiagram(title, nil, "There is no fault graph until the application has a user group with an entry."), nil
	case user != "":
		return drawGraph(ctx, title+" of "+user, &g.Board, faultLegend(), "Write it as DOT to explore it with other tools.")
	}
	return drawGraph(ctx, title, &g.Board, faultLegend(), "Narrow it to one user group.")
}

// drawGraph lays out a derived graph, or else says how to make it smaller.
func drawGraph(ctx context.Context, title string, b *board.Board, legend *Scene, remedy string) (*Diagram, error) {
	const nodeGap, rankGap = 16, 36
	drawing, err := b.DrawCurved(ctx, nodeGap, rankGap)
	if errors.Is(err, dot.ErrTooLarge) {
		return tooLarge(title, b, remedy), nil
	}
	if err != nil {
		return nil, err
	}
	return &Diagram{Scene: &Scene{drawing}, Legend: legend, Title: title, board: b}, nil
}

func tooLarge(title string, b *board.Board, remedy string) *Diagram {
	size := say.Counted(len(b.Parts), "node") + " and " + say.Counted(len(b.Links), "arc")
	return messageDiagram(title, b, "This graph has "+size+", too many to read. "+remedy)
}

// messageDiagram shows words in place of a board, which can still be written as DOT.
func messageDiagram(title string, b *board.Board, message string) *Diagram {
	const width = 420
	var s scene.Scene
	for i, line := range scene.Body.Wrap(message, width) {
		s.Draw(scene.Body.Text(line, geom.Pt(0, float64(i)*scene.Body.Leading()), scene.Center, scene.Muted))
	}
	if b == nil {
		b = &board.Board{}
	}
	return &Diagram{Scene: &Scene{&s}, Legend: legendOf(), Title: title, Message: message, board: b}
}

type faultGraph struct {
	board.Board
	components
	entries  map[string]taskEntry
	services map[string]model.Service
	nodes    map[model.Ref]int
}

type taskEntry struct {
	task  *model.Task
	entry *model.Entry
}

func newFaultGraph(m *model.Model) *faultGraph {
	g := &faultGraph{
		components: componentsOf(m, model.Perfect),
		entries:    map[string]taskEntry{}, services: map[string]model.Service{}, nodes: map[model.Ref]int{},
	}
	for i, t := range m.Tasks {
		for j, e := range t.Entries {
			g.entries[e.Name] = taskEntry{&m.Tasks[i], &t.Entries[j]}
		}
	}
	for _, s := range m.Services {
		g.services[s.Name] = s
	}
	return g
}

func (g *faultGraph) addNode(e scene.Element) int {
	g.nodes[e.Ref], g.Parts = len(g.Parts), append(g.Parts, partOf(e))
	return len(g.Parts) - 1
}

// need adds an arc, unless it would lead to nothing.
func (g *faultGraph) need(from, to int, l board.Link) {
	if to < 0 {
		return
	}
	if l.From, l.To = g.EndAt(from), g.EndAt(to); l.Pen == (scene.Pen{}) {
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
	s, ok := g.services[name]
	if !ok {
		return -1
	}
	node := g.addNode(gate(refOf(model.KindService, name), "OR", serviceOutline))
	for i, entry := range s.Alternatives {
		g.need(node, g.target(entry), alternativeLink(s, i))
	}
	return node
}

func entryOutline(box Rect) scene.Shape { return plainBox(geom.Box(box, 2)) }

func gate(ref model.Ref, logic string, outline func(Rect) scene.Shape) scene.Element {
	text := caption{name: ref.Name, note: logic, font: scene.Name}
	box := geom.XYWH(0, 0, text.boxWidth(60), boxHeight-2)
	return text.in(ref, box, outline(box))
}

func (g *faultGraph) addEntry(e taskEntry) int {
	ref := refOf(model.KindEntry, e.entry.Name)
	node, task := g.addNode(gate(ref, "AND", entryOutline)), g.index[e.task.Name]
	toLeaf := board.Link{Also: []model.Ref{ref}, Weight: 2}
	g.need(node, g.leaf(task), toLeaf)
	for _, target := range e.task.Dependencies(e.entry) {
		g.need(node, g.target(target), board.Link{Ref: callRef(ref.Name, target), Tip: ref.Name + " needs " + target})
	}
	if host := g.all[task].host; host >= 0 {
		g.need(node, g.leaf(host), toLeaf)
	}
	return node
}

func leafOutline(kind model.Kind, box Rect) scene.Shape {
	if kind == model.KindProcessor {
		return processorOutline(box)
	}
	return taskOutline(box, 3)
}

func (g *faultGraph) leaf(i int) int {
	c := g.all[i]
	if node, seen := g.nodes[c.ref]; seen {
		return node
	}
	text := caption{name: c.ref.Name, font: scene.Body}
	box := geom.XYWH(0, 0, geom.RoundUp(1.1*text.width()+2*boxPadding, 2), 28)
	e := text.in(c.ref, box, leafOutline(c.ref.Kind, box))
	e.Also, e.Tip = zoneRefs(c.zones), c.caption().tip(c.ref)
	return g.addNode(e)
}

func faultLegend() *Scene {
	box := geom.XYWH(0, 1, 22, 12)
	return legendOf([]legendKey{
		shapeKey(entryOutline(box), "entry: needs all"), shapeKey(serviceOutline(box), "service: needs one, #1 first"),
		shapeKey(leafOutline(model.KindTask, box), "task"), shapeKey(leafOutline(model.KindProcessor, box), "processor"),
	})
}

package diagram

import (
	"context"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/internal/route"
	"mama/render/scene"
)

var precedencePen = scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead}

// activityGraph is a task's activities, in order, and then its forks and joins.
type activityGraph struct {
	task   *model.Task
	nodes  []scene.Element
	extent geom.Rect
	steps  []activityStep
	inlets map[string]int // the node at which each activity is entered: itself, or its join
}

type activityStep struct {
	from, to int
	label    string
}

func activityOutline(box geom.Rect) scene.Shape { return plainBox(geom.Box(box, 0)) }

func newActivityGraph(t *model.Task, names shortNames) *activityGraph {
	g := &activityGraph{task: t, inlets: map[string]int{}}
	for _, a := range t.Activities {
		note := workNote(a.Think, a.Demand)
		if len(a.Replies) > 0 {
			note = particulars(note, "replies to "+strings.Join(a.Replies, ", "))
		}
		text := caption{name: a.Name, names: names, note: note, font: scene.Body}
		box := geom.XYWH(0, 0, text.boxWidth(60), boxHeight)
		node := text.in(model.Ref{Kind: model.KindActivity, Name: a.Name, Owner: t.Name}, box, activityOutline(box))
		node.Brief = text.brief(supporting, activityOutline)
		g.nodes = append(g.nodes, node)
	}
	for i, a := range t.Activities {
		g.inlets[a.Name] = i
		if a.Join {
			g.inlets[a.Name] = g.junction("&", i)
			g.steps = append(g.steps, activityStep{g.inlets[a.Name], i, ""})
		}
	}
	for i, a := range t.Activities {
		g.addSuccessors(i, a)
	}
	return g
}

// junction adds a fork or a join, which takes the marks of the activity that it belongs to.
func (g *activityGraph) junction(sign string, activity int) int {
	box := geom.XYWH(0, 0, 2*arrange.Grid, 2*arrange.Grid)
	shapes := []scene.Shape{plainBox(geom.Ellipse(box)), scene.Small.Text(sign, box.Center(), scene.Center, scene.Ink)}
	g.nodes = append(g.nodes, scene.Element{Item: scene.Item{Box: box}, Form: scene.Solid, Also: []model.Ref{g.nodes[activity].Ref}, Shapes: shapes})
	return len(g.nodes) - 1
}

func (g *activityGraph) addSuccessors(i int, a model.Activity) {
	lead := func(from int, to, label string) {
		if inlet, known := g.inlets[to]; known {
			g.steps = append(g.steps, activityStep{from, inlet, label})
		}
	}
	last := i
	through := func(sign string, branches int) {
		if branches > 0 {
			junction := g.junction(sign, i)
			g.steps = append(g.steps, activityStep{last, junction, ""})
			last = junction
		}
	}
	through("*", len(a.Loop))
	for _, b := range a.Loop {
		lead(last, b.Activity, given("×", b.Mean, ""))
	}
	lead(last, a.Next, "")
	through("+", len(a.Choose))
	for _, b := range a.Choose {
		lead(last, b.Activity, b.Mean.Text)
	}
	through("&", len(a.Fork))
	for _, name := range a.Fork {
		lead(last, name, "")
	}
}

// layOutActivities places a task's activity graph beneath its entries.
func layOutActivities(ctx context.Context, t *model.Task, names shortNames) (*activityGraph, error) {
	g := newActivityGraph(t, names)
	plan := place.Plan{Gap: 40, RankGap: 40}
	for _, n := range g.nodes {
		plan.Boxes = append(plan.Boxes, place.Box{Size: n.Box.Size()})
	}
	for _, s := range g.steps {
		plan.Ties = append(plan.Ties, place.Tie{From: s.from, To: s.to})
	}
	err := plan.Solve(ctx)
	for i := range g.nodes {
		g.nodes[i] = g.nodes[i].Transformed(geom.Shift(plan.Boxes[i].At.Add(geom.Pt(hostPadding, 2*boxHeight))))
		g.extent = g.extent.Union(g.nodes[i].Box.Grow(hostPadding))
	}
	return g, err
}

// addActivities hangs a panel with the graph from the task's lower side.
func (f *taskFigure) addActivities(g *activityGraph) {
	if len(g.nodes) == 0 {
		return
	}
	f.Box.Max.Y = g.extent.Max.Y
	panel := geom.Span(geom.Pt(-taskLean, boxHeight), f.Box.Max.Sub(geom.Pt(taskLean, 0)))
	f.Elements = append(append(f.Elements, scene.Element{
		Item: scene.Item{Ref: f.Ref, Box: panel, Tip: "activities of " + f.task.Name}, Form: scene.Holding,
		Shapes: []scene.Shape{scene.Filled(geom.Box(panel, 0), scene.Panel).Outlined(scene.Border, lineWidth)},
	}), g.nodes...)
	for i := range f.task.Activities {
		f.activities = append(f.activities, g.nodes[i].Box)
	}
	f.linkActivities(g)
}

func (f *taskFigure) linkActivities(g *activityGraph) {
	precede := func(from geom.Rect, sides route.Sides, to int, label string) {
		l := board.Link{Also: []model.Ref{f.Ref}, From: f.end(from, sides), To: f.end(g.nodes[to].Box, route.Top), Pen: precedencePen, Label: label}
		if g.nodes[to].Ref == (model.Ref{}) {
			l.To.Sides |= route.Left | route.Right
		}
		f.links = append(f.links, l)
	}
	next := make([][]int, len(g.nodes))
	for _, s := range g.steps {
		sides := route.Bottom
		if g.nodes[s.from].Ref == (model.Ref{}) {
			sides |= route.Left | route.Right
		}
		precede(g.nodes[s.from].Box, sides, s.to, s.label)
		next[s.from] = append(next[s.from], s.to)
	}
	f.runBy = make([][]string, len(g.nodes))
	for i, e := range f.task.Entries {
		if start, known := g.inlets[e.Start]; known {
			precede(f.entries[i], route.Bottom, start, "")
			for n := range reachable(next, start) {
				f.runBy[n] = append(f.runBy[n], e.Name)
			}
		}
	}
}

// reachable returns the nodes that can be reached from a start, itself included, with their distances.
func reachable(next [][]int, start int) map[int]int {
	distance := map[int]int{start: 0}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, n := range next[queue[0]] {
			if _, seen := distance[n]; !seen {
				distance[n] = distance[queue[0]] + 1
				queue = append(queue, n)
			}
		}
	}
	return distance
}

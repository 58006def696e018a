package diagram

import (
	"cmp"
	"context"
	"slices"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/route"
	"mama/render/scene"
)

const (
	taskLean      = 5 // how far a task's top is right of its middle, and its bottom left of it
	arrivalHeight = 40
)

// taskFigure is a task of the application diagram, at the origin: a
// parallelogram of its entries and its name, above its activity graph.
type taskFigure struct {
	board.Part
	task       *model.Task
	index      int // among the board's parts
	title      geom.Rect
	entries    []geom.Rect
	activities []geom.Rect
	runBy      [][]string   // for each activity, the entries that reach it
	links      []board.Link // within the task
}

func parallelogram(r geom.Rect, lean float64) geom.Path {
	return geom.Polygon(geom.Pt(r.Min.X+lean, r.Min.Y), geom.Pt(r.Max.X+lean, r.Min.Y), geom.Pt(r.Max.X-lean, r.Max.Y), geom.Pt(r.Min.X-lean, r.Max.Y))
}

func taskOutline(r geom.Rect, lean float64) scene.Shape {
	return scene.Filled(parallelogram(r, lean), scene.Line).Outlined(scene.Line, lineWidth).Tinted(0.84)
}

func taskCaption(t *model.Task, r replicas) caption {
	users := given("", t.Users, " users")
	if t.Users.Text == "1" {
		users = "1 user"
	}
	note := particulars(users, given("think ", t.Think, ""), several(t.Threads, "threads"), failureNote(t.Failure, t.Zones))
	return caption{name: t.Name, note: note, font: scene.Name, replicas: r, aside: particulars(hangNote(t.Hang), stopNote(t.Maintenance))}
}

// workNote gives the demand of each phase in brackets, as layered queueing networks are usually drawn.
func workNote(think model.Number, demands ...model.Number) string {
	demand := byPhase(demands...)
	if demand != "" {
		demand = "[" + demand + "]"
	}
	return particulars(demand, given("think ", think, ""))
}

func entryNote(e model.Entry) string {
	return workNote(e.Think, e.Demand, e.Phase2.Demand, e.Phase3.Demand)
}

func newTaskFigure(ctx context.Context, t *model.Task, text caption, index int) (*taskFigure, error) {
	graph, err := layOutActivities(ctx, t, text.names)
	if err != nil {
		return nil, err
	}
	f := &taskFigure{task: t, index: index}
	f.Ref = refOf(model.KindTask, t.Name)
	cells, x := f.drawEntries(text.names)
	f.title = geom.XYWH(x, 0, text.boxWidth(max(80, graph.extent.Max.X-x)), boxHeight)
	f.Box = geom.Rect{Max: f.title.Max}
	if !text.replicas.isStack() && (several(t.Threads, "") != "" || several(t.Users, "") != "") {
		// A second outline behind the first stands for many threads or users.
		behind := plainBox(parallelogram(f.Box.Add(geom.Pt(3, 3)), taskLean)).Outlined(scene.Line, 1)
		f.Elements = append(f.Elements, scene.Element{Also: []model.Ref{f.Ref}, Shapes: []scene.Shape{behind}})
	}
	body := text.in(f.Ref, f.title, taskOutline(f.Box, taskLean))
	body.Box = f.Box
	body.Also = zoneRefs(t.Zones)
	body.Brief = text.brief(leading, func(box geom.Rect) scene.Shape { return taskOutline(box, taskLean) })
	signed := withStopSign([]scene.Element{body}, t.Maintenance)
	f.Elements = slices.Concat(f.Elements, text.replicas.stack(body), cells, signed[1:])
	if text.replicas.isStack() && text.host != "" { // no line leaves its right side, so none need touch the stack there
		f.KeepOut = append(f.KeepOut, geom.XYWH(f.title.Max.X, 0, taskLean+2*stackStep, boxHeight))
	}
	f.addActivities(graph)
	return f, nil
}

func (f *taskFigure) drawEntries(names shortNames) (cells []scene.Element, width float64) {
	for _, e := range f.task.Entries {
		text := caption{name: e.Name, names: names, note: entryNote(e), font: scene.Body}
		ref := refOf(model.KindEntry, e.Name)
		tip := text.tip(ref)
		if len(f.task.Entries) == 1 && e.Name == f.task.Name { // which is written beside it
			text = caption{name: cmp.Or(text.shortNote(), "entry"), font: scene.Small}
		}
		cell := geom.XYWH(width, 0, text.boxWidth(60), boxHeight)
		width = cell.Max.X
		f.entries = append(f.entries, cell)
		entry := text.in(ref, cell, plainBox(parallelogram(cell, taskLean)))
		entry.Tip = tip
		entry.Within = f.Ref
		entry.Detail = scene.Close
		cells = append(cells, entry)
		if e.Arrivals.Given() {
			cells = append(cells, f.arrival(e, cell))
		}
	}
	return cells, width
}

// arrival draws an open stream into the left of an entry's top.
func (f *taskFigure) arrival(e model.Entry, cell geom.Rect) scene.Element {
	source := geom.Pt(cell.Min.X+2*arrange.Grid, -arrivalHeight+arrange.Grid)
	rate := scene.Small.Text(scene.Small.Clip("λ = "+e.Arrivals.Text, taskWidth), source.Sub(geom.Pt(9, 0)), scene.Right, scene.Muted)
	shapes := append(sendPen.Arrow(geom.Polyline(source, geom.Pt(source.X, 0))), plainBox(geom.Circle(source, 4.5)), rate)
	f.KeepOut = append(f.KeepOut, rate.Bounds(), geom.Span(source, geom.Pt(source.X, 0)).Grow(3))
	return scene.Element{Item: scene.Item{Ref: refOf(model.KindEntry, e.Name), Tip: "open arrivals at " + e.Name + ": " + e.Arrivals.Text + " a second"}, Shapes: shapes}
}

func (f *taskFigure) end(box geom.Rect, sides route.Sides) board.End {
	return board.End{Part: f.index, End: route.End{Box: box, Sides: sides}}
}

// seatFor returns where a processor goes that hosts this task alone: to its right or, to save width, under its name.
func (f *taskFigure) seatFor(processor geom.Rect, narrow bool) geom.Point {
	if narrow && len(f.activities) == 0 {
		return geom.Pt(max(f.title.Min.X, f.title.Center().X-processor.W()/2), boxHeight+2*arrange.Grid)
	}
	return geom.Pt(f.Box.Max.X+3*arrange.Grid, 0)
}

// hostEnd is where the line to the task's processor starts.
func (f *taskFigure) hostEnd() board.End {
	end := f.end(f.title, route.Top|route.Bottom|route.Right)
	end.Sink = taskLean
	return end
}

package pane

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"mama/model"
	"mama/model/edit"
	"mama/render/geom"
	"mama/render/scene"
	"mama/ui/internal/style"
)

// Place adds what a tool makes at a point, and asks for its name.
func (e *Editor) Place(tool Tool, at geom.Point) {
	e.Take(Select)
	e.fitted = false
	e.WhenFresh(func() {
		owner := e.ownerAt(tool.places, at)
		made := e.ws.Edit("Add "+tool.Name, func(m *model.Model) ([]model.Ref, error) {
			ref, err := e.add(m, tool, owner, at)
			return []model.Ref{ref}, err
		})
		if made {
			e.Rename()
		}
	})
}

// placeCallee adds a task at a point, with a call to it, and asks for its name.
func (e *Editor) placeCallee(caller model.Ref, at geom.Point) {
	const shortest = 40 // a drag that ends nearer to its start was a slip
	if from, _ := e.diagram.Find(caller); from.Box.Grow(shortest).Contains(at) {
		return
	}
	made := e.ws.Edit("Add Task", func(m *model.Model) ([]model.Ref, error) {
		task, err := e.add(m, taskTool, "", at)
		if err == nil {
			_, err = edit.Connect(m, edit.Link{From: caller, To: task})
		}
		return []model.Ref{task}, err
	})
	if made {
		e.Rename()
	}
}

// ownerAt names what a new thing at a point would go in, if anything.
func (e *Editor) ownerAt(kind model.Kind, at geom.Point) string {
	box, _ := topmost(e.boxes(), at)
	switch kind {
	case model.KindEntry, model.KindActivity:
		if task, ok := e.diagram.Movable(box.Ref); ok && task.Kind == model.KindTask {
			return task.Name
		}
	case model.KindTask, model.KindAgent, model.KindManager:
		host, _ := topmost(e.processors(), at)
		return host.Ref.Name
	}
	return ""
}

// About how much room a new thing takes, before it is drawn.
var (
	newBoxSize       = geom.Pt(100, 40)
	newProcessorSize = geom.Pt(140, 100)
	newTaskSize      = geom.Pt(newProcessorOffset+100, 40) // with its processor
)

// newProcessorOffset puts a new task's processor beside it, clear of the calls.
const newProcessorOffset = 230

// add makes the thing, and the architecture or pipeline that it needs if the model has none.
// What goes inside another box is left to find its own place there.
func (e *Editor) add(m *model.Model, tool Tool, owner string, at geom.Point) (ref model.Ref, err error) {
	corner := cornerFor(at)
	if tool.places == model.KindStage {
		return addStage(m, e.ws.Pipeline, corner)
	}
	architecture := e.ws.Architecture
	if e.Subject == Application {
		architecture = model.Perfect
	}
	first := len(m.Architectures) == 0 && (tool.places == model.KindAgent || tool.places == model.KindManager)
	if first {
		added, _ := edit.Add(m, architecture, model.KindArchitecture, "")
		architecture = added.Name
	}
	switch {
	case tool.users:
		ref, err = edit.AddUsers(m, architecture, owner)
	case tool.pool:
		ref = edit.AddPool(m)
	case tool.places == model.KindQuorum:
		ref, err = e.addQuorum(m, at)
	default:
		ref, err = edit.Add(m, architecture, tool.places, owner)
	}
	if err == nil && tool.places == model.KindQuorum {
		return ref, nil
	}
	box := ref
	if err == nil && owner == "" {
		host, hosted := m.HostOf(architecture, ref)
		processor := model.Ref{Kind: model.KindProcessor, Name: host}
		size := newBoxSize
		if e.Subject == Management {
			size = newProcessorSize
		}
		if hosted && e.Subject == Management {
			box = processor
		} else if hosted && !e.diagram.IsMap {
			size = newTaskSize
		}
		corner = e.diagram.FreeCorner(corner, size)
		if hosted && e.Subject == Application {
			e.diagram.Move(m, processor, corner.Add(geom.Point{X: newProcessorOffset}))
		}
		e.diagram.Move(m, box, corner)
	}
	if view := model.Find(m.Layout.Architectures, model.Perfect); first && view != nil {
		view.Name = architecture // the drawing so far becomes the new architecture's
	}
	return ref, err
}

// addQuorum makes one at a point or, of the agent or manager that is there, one that finds its own place.
func (e *Editor) addQuorum(m *model.Model, at geom.Point) (model.Ref, error) {
	quorum, err := edit.Add(m, e.ws.Architecture, model.KindQuorum, "")
	if err != nil {
		return quorum, err
	}
	if member, _ := topmost(e.boxes(), at); member.Ref.Kind == model.KindAgent || member.Ref.Kind == model.KindManager {
		_, err = edit.Connect(m, edit.Link{Architecture: e.ws.Architecture, From: member.Ref, To: quorum})
	} else {
		e.diagram.Move(m, quorum, cornerFor(at))
	}
	return quorum, err
}

// cornerFor is where a new box goes to lie under the pointer.
func cornerFor(at geom.Point) geom.Point { return snap(at.Sub(geom.Point{X: 50, Y: 30})) }

func addStage(m *model.Model, pipeline string, corner geom.Point) (model.Ref, error) {
	if pipeline == "" {
		added, _ := edit.Add(m, model.Perfect, model.KindPipeline, "")
		pipeline = added.Name
	}
	ref, err := edit.Add(m, model.Perfect, model.KindStage, pipeline)
	if model.Find(m.Layout.Pipelines, pipeline) == nil {
		m.Layout.Pipelines = append(m.Layout.Pipelines, model.View{Name: pipeline})
	}
	view := model.Find(m.Layout.Pipelines, pipeline)
	view.Places = slices.DeleteFunc(view.Places, func(p model.Place) bool { return p.Name == ref.Name })
	view.Places = append(view.Places, model.Place{Name: ref.Name, At: model.Point{corner.X, corner.Y}})
	return ref, err
}

// Rename lets the person type over the name of the one selected thing.
func (e *Editor) Rename() {
	e.WhenFresh(func() {
		if len(e.ws.Selection) != 1 {
			return
		}
		ref := e.ws.Selection[0]
		item, ok := e.diagram.Find(ref)
		if ok && ref.Kind != model.KindCall && ref.Kind != model.KindAlternative && ref.Kind != model.KindFeed {
			if !e.inView().Overlaps(item.Box) {
				e.reveal(item.Box)
			}
			// Fyne clears the focus once it has delivered a click.
			e.ws.Loop.Post(func() { e.askName(ref, item) })
		}
	})
}

func (e *Editor) askName(ref model.Ref, item scene.Item) {
	field := style.NewField(ref.Name, "")
	done := false
	document := e.ws.Document
	finish := func(keep bool) {
		if done {
			return
		}
		done = true
		field.Leave()
		e.floating.Remove(field)
		canvas.Refresh(e.floating)
		if keep && document == e.ws.Document && e.isReal(ref) {
			if err := e.ws.Rename(ref, field.Text, 0); err != nil {
				e.ws.Refuse(err)
			}
		}
	}
	field.OnLeft = func() { finish(true) }
	field.OnEscape = func() { finish(false) }
	field.OnSubmitted = func(string) { finish(true) }
	const narrowest, widest = 130, 280
	size := fyne.NewSize(narrowest, field.MinSize().Height)
	middle := item.Box.Center()
	if item.Line == nil {
		middle.Y = min(middle.Y, item.Box.Min.Y+20)
		size.Width = min(max(float32((item.Box.W()-20)*e.Zoom()), narrowest), widest) // to cover the old name
	}
	at := e.ToSurface(middle).SubtractXY(size.Width/2, size.Height/2)
	field.Resize(size)
	field.Move(fyne.NewPos(max(0, min(at.X, e.Size().Width-size.Width)), max(0, min(at.Y, e.Size().Height-size.Height))))
	e.floating.Add(field)
	canvas.Refresh(e.floating) // Add paints nothing, and nor can a field that has never been painted
	field.Enter()
}

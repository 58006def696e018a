package pane

import (
	"errors"
	"slices"

	"mama/model"
	"mama/model/edit"
	"mama/render/geom"
	"mama/render/scene"
	"mama/render/screen"
)

// wiring is a line being drawn, or one end of a line being moved.
type wiring struct {
	draw    func(pointer geom.Point) *scene.Scene
	accepts func(target model.Ref) bool
	join    func(target model.Ref)
	// nowhere, unless nil, takes a drop on an empty place.
	nowhere func(at geom.Point)
}

// wire lights the boxes at which a line may end, and follows the pointer to one.
func (e *Editor) wire(w wiring) *gesture {
	boxes := e.boxes()
	var over model.Ref
	return &gesture{
		begin: func() {
			var targets []model.Ref
			for _, box := range boxes {
				if w.accepts(box.Ref) {
					targets = append(targets, box.Ref)
				}
			}
			e.mark(scene.Target, targets...)
		},
		move: func(to geom.Point) {
			if target, _ := topmost(boxes, to); target.Ref != over {
				over = target.Ref
				e.hover(target)
			}
			e.setOverlay(w.draw(to))
		},
		drop: func(at geom.Point) {
			switch target, ok := topmost(boxes, at); {
			case ok:
				w.join(target.Ref)
			case w.nowhere != nil:
				w.nowhere(at)
			default:
				e.ws.Refuse(errors.New("nothing is there: end the line on one of the parts that light up"))
			}
		},
		finish: func() {
			e.hovered = scene.Item{}
			e.setOverlay(nil)
			e.mark(0)
		},
	}
}

// drawing wires from a point, with a function that gives the link to each target.
func (e *Editor) drawing(start geom.Point, linkTo func(model.Ref) edit.Link) wiring {
	return wiring{
		draw:    func(to geom.Point) *scene.Scene { return screen.Wire(start, to) },
		accepts: func(target model.Ref) bool { return edit.CanConnect(e.ws.Model(), linkTo(target)) == nil },
		join:    func(target model.Ref) { e.ws.Connect(linkTo(target)) },
	}
}

// connecting is the gesture of a tool that draws lines.
func (e *Editor) connecting(p press) *gesture {
	from, ok := topmost(e.boxes(), p.at)
	if !ok {
		return &gesture{click: func() { e.Take(Select) }}
	}
	kind := e.tool.connector
	g := e.wire(e.drawing(p.at, func(to model.Ref) edit.Link {
		return edit.Link{Architecture: e.ws.Architecture, Type: kind, From: from.Ref, To: to}
	}))
	g.click = func() { e.ws.Select(from.Ref) }
	return g
}

// fromPort draws whatever line its ends imply. On the application diagram, an empty place gets a new task to call.
func (e *Editor) fromPort(port grip) *gesture {
	w := e.drawing(port.at, func(to model.Ref) edit.Link { return e.usualLink(port.of, to) })
	if e.Subject == Application {
		w.nowhere = func(at geom.Point) { e.placeCallee(port.of, at) }
	}
	g := e.wire(w)
	g.click = func() { e.ws.Select(port.of) }
	return g
}

// usualLink is the line that most often joins two things.
func (e *Editor) usualLink(from, to model.Ref) edit.Link {
	link := edit.Link{Architecture: e.ws.Architecture, From: from, To: to}
	switch {
	case e.Subject != Management:
	case to.Kind == model.KindProcessor && from.Kind != model.KindProcessor: // which can only be watched
		link.Type = model.AliveWatch
		link.From = to
		link.To = from
	case from.Kind == model.KindProcessor || from.Kind == model.KindTask:
		link.Type = model.AliveWatch
	case to.Kind == model.KindTask && !e.callsAnything(to):
		link.Type = model.AliveWatch // it has no use for news, so a watch is meant, and the workspace offers to turn it round
	case to.Kind == model.KindTask || from.Kind == model.KindManager && to.Kind == model.KindAgent:
		link.Type = model.Notify
	default:
		link.Type = model.StatusWatch
	}
	return link
}

func (e *Editor) callsAnything(task model.Ref) bool {
	t := e.ws.Model().Task(task.Name)
	return t != nil && slices.ContainsFunc(t.Entries, func(entry model.Entry) bool { return len(t.Dependencies(&entry)) > 0 })
}

// reattaching moves one end of a line to another box.
func (e *Editor) reattaching(handle grip) *gesture {
	line, _ := e.diagram.Find(handle.of)
	still := line.Line[len(line.Line)-1]
	if handle.kind == headHandle {
		still = line.Line[0]
	}
	kept, _ := topmost(boxesIn(e.diagram.Scene), still)
	was, _ := topmost(boxesIn(e.diagram.Scene), handle.at)
	link := func(target model.Ref) edit.Link {
		l := edit.Link{Architecture: e.ws.Architecture, From: target, To: kept.Ref}
		if handle.kind == headHandle {
			l.From = kept.Ref
			l.To = target
		}
		if a := e.ws.Model().Architecture(l.Architecture); a != nil && handle.of.Kind == model.KindConnector {
			if c := model.Find(a.Connectors, handle.of.Name); c != nil {
				l.Type = c.Type
			}
		}
		return l
	}
	without := e.ws.Model().Clone()
	without.Delete(e.ws.Architecture, handle.of)
	return e.wire(wiring{
		draw: func(pointer geom.Point) *scene.Scene {
			if handle.kind == headHandle {
				return screen.Wire(still, pointer)
			}
			return screen.Wire(pointer, still)
		},
		accepts: func(target model.Ref) bool { return edit.CanConnect(without, link(target)) == nil },
		join: func(target model.Ref) {
			if target != was.Ref {
				l := link(target)
				e.ws.Reattach(handle.of, l.From, l.To)
			}
		},
	})
}

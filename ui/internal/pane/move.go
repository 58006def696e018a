package pane

import (
	"errors"
	"math"
	"slices"

	"mama/model"
	"mama/model/edit"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/scene"
)

func snap(p geom.Point) geom.Point {
	return geom.Point{X: math.Round(p.X/arrange.Grid) * arrange.Grid, Y: math.Round(p.Y/arrange.Grid) * arrange.Grid}
}

func (e *Editor) processors() []scene.Item {
	return slices.DeleteFunc(e.boxes(), func(item scene.Item) bool { return item.Ref.Kind != model.KindProcessor })
}

// otherHosts lists the processors that stay where they are while things move.
func (e *Editor) otherHosts(refs []model.Ref) []scene.Item {
	moving := e.diagram.WithAttached(refs)[len(refs):]
	return slices.DeleteFunc(e.processors(), func(item scene.Item) bool { return slices.Contains(moving, item.Ref) })
}

func (e *Editor) moving(p press) *gesture {
	d := e.diagram
	refs := e.ws.Selection
	grabbed, movable := d.Movable(p.item.Ref)
	if !movable {
		return &gesture{}
	}
	item, _ := d.Find(grabbed)
	offset := func(to geom.Point) geom.Point { return snap(item.Box.Min.Add(to.Sub(p.at))).Sub(item.Box.Min) }
	guests := e.guests(refs)
	hosts := e.otherHosts(refs)
	home, _ := e.ws.Model().HostOf(e.ws.Architecture, grabbed)
	var drag *arrange.Drag
	var over model.Ref
	return &gesture{
		begin: func() { drag = d.Drag(d.WithAttached(refs)) },
		move: func(to geom.Point) {
			host, _ := topmost(hosts, to)
			if len(guests) == 0 || host.Ref.Name == home {
				host = scene.Item{}
			}
			if host.Ref != over {
				over = host.Ref
				e.mark(scene.Target, over)
			}
			if e.scene != drag.Still {
				e.setScene(drag.Still)
			}
			e.setOverlay(drag.Moved(offset(to)))
		},
		drop: func(at geom.Point) { e.WhenFresh(func() { e.drop(refs, guests, offset(at), at) }) },
		finish: func() {
			// After an edit, what was dragged stays on view until the new diagram comes.
			if !e.stale && e.diagram != nil {
				e.setScene(e.diagram.Scene)
			}
			e.mark(0)
		},
	}
}

// guests lists the tasks that a drag could take to another processor: none, if anything else moves too.
func (e *Editor) guests(refs []model.Ref) []model.Ref {
	var tasks []model.Ref
	for _, box := range e.boxesOf(refs) {
		if _, hosted := e.ws.Model().HostOf(e.ws.Architecture, box.Ref); !hosted {
			return nil
		}
		tasks = append(tasks, box.Ref)
	}
	return tasks
}

var errHomeless = errors.New("a task needs a processor: drop it on one, or drag its processor instead")

func (e *Editor) drop(refs, guests []model.Ref, by, at geom.Point) {
	architecture := e.ws.Architecture
	host, onHost := topmost(e.otherHosts(refs), at)
	along := e.diagram.WithAttached(refs)
	e.ws.Edit("Move", func(m *model.Model) ([]model.Ref, error) {
		switch {
		case len(guests) == 0 || !onHost:
			e.shift(m, along, by, model.Ref{})
		case e.Subject == Management: // the application diagram draws a processor apart from its tasks, so there they go back
			e.shift(m, refs, by, host.Ref)
		}
		for _, task := range guests {
			home, _ := m.HostOf(architecture, task)
			if onHost {
				if err := edit.Host(m, architecture, task, host.Ref.Name); err != nil {
					return nil, err
				}
			} else if e.Subject == Management && e.strays(home, at) && !slices.Contains(along, model.Ref{Kind: model.KindProcessor, Name: home}) {
				return nil, errHomeless
			}
		}
		return nil, nil
	})
}

// shift moves things by an offset or, where another box is in the way, as near to it as there is room.
func (e *Editor) shift(m *model.Model, refs []model.Ref, by geom.Point, into model.Ref) {
	if by = e.diagram.Settle(refs, by, into); by != (geom.Point{}) {
		e.diagram.Shift(m, refs, by)
	}
}

// strays reports whether a point is too far from a processor for its box to grow that far.
func (e *Editor) strays(processor string, at geom.Point) bool {
	const farthest = 140
	home, ok := e.diagram.Find(model.Ref{Kind: model.KindProcessor, Name: processor})
	return ok && !home.Box.Grow(farthest).Contains(at)
}

// Nudge moves the selection.
func (e *Editor) Nudge(by geom.Point) {
	refs := e.ws.Selection
	e.WhenFresh(func() {
		if len(e.boxesOf(refs)) > 0 {
			e.ws.Edit("Move", func(m *model.Model) ([]model.Ref, error) {
				e.shift(m, e.diagram.WithAttached(refs), by, model.Ref{})
				return nil, nil
			})
		}
	})
}

// boxesOf lists the boxes that stand for refs, less the tasks inside a processor that is among them.
func (e *Editor) boxesOf(refs []model.Ref) []scene.Item {
	wanted := map[model.Ref]bool{}
	for _, ref := range refs {
		if isInsideTask(ref) {
			ref, _ = e.diagram.Movable(ref)
		}
		wanted[ref] = true
	}
	return slices.DeleteFunc(boxesIn(e.diagram.Scene), func(item scene.Item) bool {
		if !wanted[item.Ref] || item.Ref.Kind == model.KindZone {
			return true
		}
		host, _ := e.ws.Model().HostOf(e.ws.Architecture, item.Ref)
		return e.Subject == Management && wanted[model.Ref{Kind: model.KindProcessor, Name: host}]
	})
}

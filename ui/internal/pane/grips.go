package pane

import (
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
)

// grip is a point to drag: a port, which draws a line from a box, or the handle at one end of the selected line.
type grip struct {
	at   geom.Point
	of   model.Ref
	kind gripKind
}

type gripKind int

const (
	port gripKind = iota
	tailHandle
	headHandle
)

// In Fyne's units, whatever the zoom.
const (
	portDistance = 9
	gripReach    = portDistance
)

// track follows the pointer with the ports of the box under it. They stay while the pointer is on its way to one.
func (e *Editor) track(at geom.Point, item scene.Item) {
	isHolder := item.Ref.Kind == model.KindProcessor && e.Subject == Management
	onAnother := item.Ref != (model.Ref{}) && item.Line == nil && !isHolder
	approaching := e.ported.Ref != (model.Ref{}) && e.ported.Box.Grow((portDistance+gripReach)/e.Zoom()).Contains(at)
	g, onGrip := e.gripAt(at)
	onPort := onGrip && g.kind == port
	if !onPort && (onAnother || !approaching) {
		e.ported = scene.Item{}
		if item.Line == nil {
			e.ported, _ = topmost(e.boxes(), at)
		}
	}
	e.pointedAt = at
	e.showGrips()
}

func (e *Editor) grips() []grip {
	if e.tool != Select || e.stale || e.diagram == nil || e.picking() || e.preview() != nil {
		return nil
	}
	var grips []grip
	if selection := e.ws.Selection; len(selection) == 1 {
		if item, _ := e.diagram.Find(selection[0]); item.Line != nil {
			grips = append(grips, grip{item.Line[0], item.Ref, tailHandle}, grip{item.Line[len(item.Line)-1], item.Ref, headHandle})
		}
	}
	box := e.ported.Box.Grow(portDistance / e.Zoom())
	middle := box.Center()
	// The lower side comes first, since it alone is free on an entry.
	sides := []geom.Point{{X: middle.X, Y: box.Max.Y}, {X: box.Max.X, Y: middle.Y}, {X: box.Min.X, Y: middle.Y}, {X: middle.X, Y: box.Min.Y}}
	if e.diagram.IsMap { // whose calls leave by the right
		sides[0], sides[1] = sides[1], sides[0]
	}
	for _, at := range sides[:e.portCount(e.ported.Ref)] {
		grips = append(grips, grip{at, e.ported.Ref, port})
	}
	return grips
}

func (e *Editor) portCount(ref model.Ref) int {
	switch ref.Kind {
	case model.KindEntry:
		return 1
	case model.KindService, model.KindActivity:
		return 3
	case model.KindStage:
		return 2
	case model.KindTask, model.KindProcessor, model.KindAgent, model.KindManager, model.KindQuorum:
		if e.Subject == Management && e.ws.Architecture != model.Perfect {
			return 4
		}
		if t := e.ws.Model().Task(ref.Name); e.Subject == Application && ref.Kind == model.KindTask && t != nil && len(t.Entries) == 1 {
			return 1 // it stands for its only entry
		}
	}
	return 0
}

func (e *Editor) gripAt(at geom.Point) (grip, bool) {
	for _, g := range e.grips() {
		if g.at.Distance(at) <= gripReach/e.Zoom() {
			return g, true
		}
	}
	return grip{}, false
}

// showGrips draws them, and the one under the pointer larger.
func (e *Editor) showGrips() {
	var points []geom.Point
	if !e.dragged {
		for _, g := range e.grips() {
			points = append(points, g.at)
		}
	}
	hot := -1
	if g, ok := e.gripAt(e.pointedAt); ok {
		hot = slices.Index(points, g.at)
	}
	e.setHandles(points, hot)
}

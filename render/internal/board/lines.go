package board

import (
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/route"
	"mama/render/scene"
)

const (
	cornerRadius = 6
	jointRadius  = 2.6 // of the dot where a branch joins a trunk
	hopRadius    = 4   // of the arch where a line crosses another
)

func (l *layers) addLink(link *Link, r route.Route, branches [][]geom.Point, at label) {
	e := l.board.element(link, r.Points)
	switch {
	case r.Curve.Points != nil:
		e.Shapes = link.Pen.Arrow(r.Curve)
	case r.Trunk == 0:
		e.Shapes = l.board.draw(link, r.Points, r)
	default:
		e.Whole = l.board.draw(link, r.Points, r)
		for _, branch := range branches {
			e.Shapes = append(e.Shapes, l.board.draw(link, branch, r)...)
		}
	}
	l.links = append(l.links, e)
	if at.box != (geom.Rect{}) {
		l.labels = append(l.labels, at.element(link))
	}
}

func (b *Board) element(link *Link, line []geom.Point) scene.Element {
	e := scene.Element{Item: scene.Item{Ref: link.Ref, Line: line, Tip: link.Tip}, Form: scene.Edge, Also: link.Also, Folded: link.Folded, Detail: link.Detail}
	const mostLit = 40 // to light more of a hub's lines would light the whole diagram, and slowly
	for _, end := range [...]End{link.From, link.To} {
		if link.Ref != (model.Ref{}) && (b.degrees[end.Part] <= mostLit || link.Detail == scene.OnlyMarked) {
			e.Ends = append(e.Ends, b.Parts[end.Part].refsAt(end.Box)...)
		}
	}
	return e
}

func (b *Board) countDegrees() {
	b.degrees = make([]int, len(b.Parts))
	for i := range b.Links {
		b.degrees[b.Links[i].From.Part]++
		b.degrees[b.Links[i].To.Part]++
	}
}

// refsAt lists the part, and what in it a link meets, such as an entry.
func (p *Part) refsAt(end geom.Rect) []model.Ref {
	if p.Ref == (model.Ref{}) {
		return nil
	}
	refs := []model.Ref{p.Ref}
	for i := range p.Elements {
		if e := &p.Elements[i]; e.Within == p.Ref && e.Ref != (model.Ref{}) && end.Contains(e.Box.Center()) {
			refs = append(refs, e.Ref)
		}
	}
	return refs
}

// draw draws a stretch of a link's route. Where it stops short of an end it has joined a trunk, and gets a dot.
func (b *Board) draw(link *Link, stretch []geom.Point, r route.Route) []scene.Shape {
	pen := link.Pen
	line := slices.Clone(stretch)
	last := len(line) - 1
	var joints []scene.Shape
	joint := func(at geom.Point) { joints = append(joints, scene.Filled(geom.Circle(at, jointRadius), pen.Role)) }
	if line[0] == r.Points[0] {
		line[0] = geom.Toward(line[0], line[1], -link.From.Sink)
	} else {
		pen.Dot = false
		joint(line[0])
	}
	if line[last] == r.Points[len(r.Points)-1] {
		line[last] = geom.Toward(line[last], line[last-1], -link.To.Sink)
	} else {
		pen.Head = scene.NoHead
		joint(line[last])
	}
	arrow := pen.Arrow(b.uprights.hopOver(geom.Rounded(line, cornerRadius), r.Trunk))
	return slices.Insert(arrow, 1, joints...) // the shaft stays first, and the head last
}

// uprights holds the upright stretches of a board's lines, for level ones to hop over.
type uprights struct {
	index     geom.Index
	stretches []upright
}

type upright struct {
	x     float64
	trunk int
}

func (b *Board) findUprights(branches [][][]geom.Point) (u uprights) {
	for i, r := range b.routes {
		if r.Curve.Points != nil || b.Links[i].Late {
			continue
		}
		for _, line := range branches[i] {
			for j := 1; j < len(line); j++ {
				if span := geom.Span(line[j-1], line[j]); span.W() == 0 && span.H() > 2*hopRadius {
					u.index.Add(geom.XYWH(span.Min.X-0.5, span.Min.Y+hopRadius, 1, span.H()-2*hopRadius), len(u.stretches))
					u.stretches = append(u.stretches, upright{span.Min.X, r.Trunk})
				}
			}
		}
	}
	return u
}

// crossings lists where a level stretch meets the lines that are not on its own trunk, from left to right.
func (u *uprights) crossings(from, to geom.Point, trunk int) []float64 {
	span := geom.Span(from, to)
	if span.H() != 0 || span.W() <= 2*hopRadius {
		return nil
	}
	var xs []float64
	for i := range u.index.Overlapping(geom.XYWH(span.Min.X+hopRadius, span.Min.Y-0.5, span.W()-2*hopRadius, 1)) {
		if other := u.stretches[i]; trunk == 0 || other.trunk != trunk {
			xs = append(xs, other.x)
		}
	}
	slices.Sort(xs)
	return slices.Compact(xs)
}

// hopOver puts an arch in a path wherever it crosses another line, so that a crossing never looks like a join.
func (u *uprights) hopOver(path geom.Path, trunk int) (hopped geom.Path) {
	const archHeight = 4.0 / 3 * hopRadius // of the control points of a half circle
	var at geom.Point
	for verb, points := range path.Steps {
		switch verb {
		case geom.Move:
			hopped.MoveTo(points[0])
		case geom.Cubic:
			hopped.CubicTo(points[0], points[1], points[2])
		default:
			xs := u.crossings(at, points[0], trunk)
			ahead := float64(hopRadius)
			if points[0].X < at.X {
				slices.Reverse(xs)
				ahead = -ahead
			}
			for _, x := range xs {
				hopped.LineTo(geom.Pt(x-ahead, at.Y))
				hopped.CubicTo(geom.Pt(x-ahead, at.Y-archHeight), geom.Pt(x+ahead, at.Y-archHeight), geom.Pt(x+ahead, at.Y))
			}
			hopped.LineTo(points[0])
		}
		at = points[len(points)-1]
	}
	return hopped
}

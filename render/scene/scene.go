// Package scene is a picture as positioned shapes with colour roles. Every
// back end draws the same scene, so the screen and the exports cannot differ.
//
// Lengths are in diagram units: one is a pixel at 100%, and y grows downwards.
package scene

import (
	"slices"

	"mama/model"
	"mama/render/geom"
)

// Item is something in a scene that can be pointed at.
type Item struct {
	Ref model.Ref
	// Box is where it is. For an edge, it is the rectangle that Line spans.
	Box geom.Rect
	// Line is an edge's course from tail to head, and nil for a box.
	Line []geom.Point
	// Tip describes it in a line, with nothing cut short.
	Tip string
	// Hidden says that it has no box or line of its own, but is folded into this one.
	Hidden bool
}

func (item Item) shifted(by geom.Point) Item {
	item.Box = item.Box.Add(by)
	item.Line = geom.Shift(by).Points(item.Line)
	return item
}

// Form says how an element takes marks.
type Form uint8

// The forms of element.
const (
	Plain   Form = iota // decoration or a label: it only fades or changes colour
	Solid               // a box, whose first shape is its outline
	Edge                // a line, whose first shape is its shaft
	Holding             // a box that other items lie in
)

// Element is the shapes that draw one thing.
type Element struct {
	Item
	Form Form
	// Also lists other things whose marks it takes.
	Also []model.Ref
	// Folded lists things that have no element of their own. It takes their marks, and is found in their place.
	Folded []model.Ref
	// Ends lists what an edge joins. It stands out while one of them is selected or pointed at.
	Ends []model.Ref
	// Within is a box that this covers in part. To hide nothing of that box's
	// marks, an outline takes the colour of its outline, and a label's ground the colour of its fill.
	Within model.Ref
	Shapes []Shape
	// Whole replaces Shapes while the element is marked. An edge that joins a
	// trunk draws only its own branch otherwise.
	Whole []Shape
	// Copies is how many it stands for, if it is replicated. Marks on some of them open it.
	Copies int
	// Spread lists zones that hold only some of its copies, and so do not take it down.
	Spread []model.Ref
	// Beneath puts it under the lines of a diagram.
	Beneath bool
	Detail  Detail
	Brief   *Brief

	extent geom.Rect
}

// Transformed returns a moved and scaled copy.
func (e Element) Transformed(t geom.Transform) Element {
	if e.Box != (geom.Rect{}) {
		e.Box = t.Rect(e.Box)
	}
	e.Line = t.Points(e.Line)
	e.Shapes = transformed(e.Shapes, t)
	e.Whole = transformed(e.Whole, t)
	return e
}

func transformed(shapes []Shape, t geom.Transform) []Shape {
	shapes = slices.Clone(shapes)
	for i := range shapes {
		shapes[i] = shapes[i].Transformed(t)
	}
	return shapes
}

// Scene is elements in the order of painting. The zero Scene is empty and ready to use.
type Scene struct {
	Elements []Element
	// Bounds holds all that was added. A page sets it to its own size when it is finished.
	Bounds geom.Rect
	// Originals, unless nil, lets marks name copies.
	Originals Originals

	zoom float64 // of an overview, and otherwise 0
	// under is painted first, moved by an offset.
	under *Scene
	by    geom.Point
}

// Shifted starts a scene with another beneath it, moved by an offset, at no cost whatever its size.
func Shifted(under *Scene, by geom.Point) *Scene {
	return &Scene{Bounds: under.Bounds.Add(by), Originals: under.Originals, under: under, by: by}
}

// Add puts elements on top. One without a Box gets the bounds of its line or its shapes.
func (s *Scene) Add(elements ...Element) {
	for _, e := range elements {
		e.extent = geom.Rect{}
		for i := range e.Shapes {
			e.extent = e.extent.Union(e.Shapes[i].Bounds())
		}
		switch {
		case e.Line != nil:
			e.Box = geom.Span(e.Line...)
		case e.Box == geom.Rect{}:
			e.Box = e.extent
		}
		s.Bounds = s.Bounds.Union(e.extent).Union(e.roomToOpen())
		s.Elements = append(s.Elements, e)
	}
}

// Draw adds shapes that stand for nothing in the model.
func (s *Scene) Draw(shapes ...Shape) { s.Add(Element{Shapes: shapes}) }

// Nest draws another scene with its marks, scaled, and with the top left corner of its bounds at a point.
func (s *Scene) Nest(inner *Scene, at geom.Point, scale float64, marks Marks) {
	t := geom.Transform{Scale: scale, Offset: at.Sub(inner.Bounds.Min.Mul(scale))}
	inner.Walk(inner.Bounds, marks, func(shape *Shape) { s.Draw(shape.Transformed(t)) })
}

// Walk visits, in the order of painting, the shapes that may show in a region. They are only lent.
func (s *Scene) Walk(region geom.Rect, marks Marks, visit func(*Shape)) {
	var lent Shape
	if s.under != nil {
		var points []geom.Point
		s.under.Walk(region.Add(s.by.Mul(-1)), marks, func(shape *Shape) {
			points = points[:0]
			for _, p := range shape.Path.Points {
				points = append(points, p.Add(s.by))
			}
			lent = *shape
			lent.Path.Points = points
			lent.Text.Origin = lent.Text.Origin.Add(s.by)
			visit(&lent)
		})
	}
	marks = marks.OnOriginals(s.Originals)
	magnified := s.magnification()
	region = region.Grow(markReach * magnified)
	alike := s.trunksMarkedAlike(marks)
	visitAll := func(shapes []Shape) {
		for i := range shapes {
			visit(&shapes[i])
		}
	}
	// A marked edge waits for the plain edges after it, which would hide it where they share a trunk.
	// Chips and badges wait for everything.
	var raised, scratch, signs []Shape
	for i := range s.Elements {
		e := &s.Elements[i]
		if e.Form != Edge {
			visitAll(raised)
			raised = raised[:0]
		}
		if !region.Overlaps(e.extent) && (e.Whole == nil || alike || !region.Overlaps(e.Box.Grow(1))) {
			continue
		}
		style := marks.appearanceOf(e)
		if s.hides(e) && !style.has(pressing) {
			continue
		}
		if s.isOpen(e, marks) {
			signs = marks.drawChips(signs, e, magnified)
		}
		if style.mark != 0 {
			signs = style.badges(signs, e, magnified)
		}
		switch {
		case style == appearance{}:
			visitAll(e.Shapes)
		case style == appearance{mark: Dimmed}:
			for _, shape := range e.Shapes {
				lent = shape.Faded(dimming)
				visit(&lent)
			}
		case e.Form == Edge:
			raised = style.draw(raised, e, !alike, magnified)
		default:
			scratch = style.draw(scratch[:0], e, false, magnified)
			visitAll(scratch)
		}
	}
	visitAll(raised)
	visitAll(signs)
}

// hides reports whether an element is drawn only while it has a pressing mark.
func (s *Scene) hides(e *Element) bool {
	return e.Detail == OnlyMarked || s.zoom != 0 && e.Detail == CloseOrMarked
}

// trunksMarkedAlike reports whether all edges on trunks have the same marks, as
// when none or all are selected. None of them need then be drawn whole.
func (s *Scene) trunksMarkedAlike(marks Marks) bool {
	var first *appearance
	for i := range s.Elements {
		if e := &s.Elements[i]; e.Whole != nil {
			style := marks.appearanceOf(e)
			if first == nil {
				first = new(style)
			} else if style != *first {
				return false
			}
		}
	}
	return true
}

// items yields the boxes and edges, from the bottom up.
func (s *Scene) items(yield func(Item) bool) {
	if s.under != nil {
		for item := range s.under.items {
			if !yield(item.shifted(s.by)) {
				return
			}
		}
	}
	for i := range s.Elements {
		e := &s.Elements[i]
		if e.Form == Plain || s.zoom != 0 && e.Detail == CloseOrMarked {
			continue
		}
		for _, ref := range e.Folded {
			item := e.Item
			item.Ref = ref
			item.Hidden = true
			if !yield(item) {
				return
			}
		}
		if e.Ref != (model.Ref{}) && !yield(e.Item) {
			return
		}
	}
}

// At returns what is at a point: the top box or label there, else the nearest
// edge within reach, else the box that holds the point.
func (s *Scene) At(p geom.Point, reach float64) (Item, bool) {
	var edge, holder *Element
	for i := len(s.Elements) - 1; i >= 0; i-- {
		e := &s.Elements[i]
		switch {
		case e.Ref == model.Ref{} || s.hides(e):
		case e.Form == Edge:
			if d := e.distance(p, reach); d <= reach {
				edge = e
				reach = d
			}
		case !e.Box.Contains(p):
		case e.Form != Holding:
			return e.Item, true
		case holder == nil:
			holder = e
		}
	}
	for _, e := range []*Element{edge, holder} {
		if e != nil {
			return e.Item, true
		}
	}
	if s.under != nil {
		if item, found := s.under.At(p.Sub(s.by), reach); found {
			return item.shifted(s.by), true
		}
	}
	return Item{}, false
}

// distance returns how far p is from an edge, or something more than reach.
func (e *Element) distance(p geom.Point, reach float64) float64 {
	nearest := reach + 1
	if e.Box.Grow(reach).Contains(p) {
		for i := 1; i < len(e.Line); i++ {
			nearest = min(nearest, geom.SegmentDistance(p, e.Line[i-1], e.Line[i]))
		}
	}
	return nearest
}

// Items lists the boxes and edges, from the bottom up.
func (s *Scene) Items() []Item { return s.itemsWhere(func(Item) bool { return true }) }

// Within lists the items that lie wholly in a rectangle.
func (s *Scene) Within(r geom.Rect) []Item {
	r = geom.Span(r.Min, r.Max)
	return s.itemsWhere(func(item Item) bool { return r.Holds(item.Box) })
}

func (s *Scene) itemsWhere(wanted func(Item) bool) []Item {
	var items []Item
	for item := range s.items {
		if wanted(item) {
			items = append(items, item)
		}
	}
	return items
}

// Find returns the top item that stands for ref.
func (s *Scene) Find(ref model.Ref) (top Item, found bool) {
	for item := range s.items {
		if item.Ref == ref {
			top = item
			found = true
		}
	}
	return top, found
}

package scene

import (
	"cmp"
	"slices"

	"mama/model"
	"mama/render/geom"
)

// Detail says from how far away an element is drawn.
type Detail uint8

// The levels of detail.
const (
	Always        Detail = iota
	Close                // left out of an overview
	CloseOrMarked        // in an overview only while it is selected, down or at fault
	OnlyMarked           // at any zoom, only then, or while an end of it is selected or pointed at
)

// Brief is what an overview writes on an element, in place of all but its first shape.
type Brief struct {
	Name   string
	Whole  string // the name before it was cut short, if it was
	Suffix string // follows the name where there is room
	// Rank orders the names, from 0. One may cover the boxes of a later rank.
	Rank int
	Bold bool
	// Pointed says that the outline's ends leave less room for the name.
	Pointed bool
	// Indent, unless 0, is how far the box lies along a row of tags. The row stretches from its start to hold their names.
	Indent float64
	// Outline draws the first shape round another box. Without it, the name of a box is a heading in its top left corner.
	Outline func(geom.Rect) Shape
}

func (b *Brief) whole() string { return cmp.Or(b.Whole, b.Name) }

// inset is the extra margin at each end of the name, in units of the screen.
func (b *Brief) inset() float64 {
	if b.Pointed {
		return 3
	}
	return 0
}

// OverviewBelow is the zoom at which a name, in its usual size of 13, can no longer be read.
const OverviewBelow = smallestName / 13

// headsSeenFrom is the least zoom at which arrowheads are painted.
const headsSeenFrom = 0.16

// stacksSeenFrom is the least zoom at which the boxes behind a stack still look like boxes.
const stacksSeenFrom = 0.4

// The sizes of names in an overview. They are in units of the screen, whatever the zoom.
const (
	largestName  = 11.0
	smallestName = 10.0
)

// magnification is how much badges and chips are enlarged, to be seen from far away.
func (s *Scene) magnification() float64 {
	if s.zoom == 0 {
		return 1
	}
	return min(4, max(1, 0.75/s.zoom))
}

// Overview returns the scene as it reads best at a zoom: without its details, and with
// names that stay legible while there is room for them. Close up, it is the scene itself.
func (s *Scene) Overview(zoom float64) *Scene {
	if zoom >= OverviewBelow || !(zoom > 0) {
		return s
	}
	far := &Scene{Elements: make([]Element, 0, len(s.Elements)), Bounds: s.Bounds, Originals: s.Originals, by: s.by, zoom: zoom}
	if s.under != nil {
		far.under = s.under.Overview(zoom)
	}
	var named []int
	indexOf := map[model.Ref]int{}
	for _, e := range s.Elements {
		switch {
		case e.Detail == Close:
			if i, ok := indexOf[e.Within]; ok && e.Form == Solid {
				far.Elements[i].Also = append(slices.Clip(far.Elements[i].Also), e.Ref)
			}
			continue
		case e.Beneath && zoom < stacksSeenFrom:
			continue
		case e.Form == Edge:
			e.Shapes = bolder(e.Shapes, zoom)
			e.Whole = bolder(e.Whole, zoom)
		case e.Brief != nil:
			e.Shapes = e.Shapes[:1:1]
			if e.Brief.Indent > 0 {
				e.stretch(zoom)
			}
			indexOf[e.Ref] = len(far.Elements)
			named = append(named, len(far.Elements))
		}
		far.Elements = append(far.Elements, e)
	}
	far.writeNames(named)
	if zoom >= headsSeenFrom {
		far.uncoverHeads(named)
	}
	return far
}

// uncoverHeads slides each arrowhead back along its line, out from under a box that has grown to hold its name.
func (s *Scene) uncoverHeads(named []int) {
	var boxes geom.Index
	for _, i := range named {
		if e := &s.Elements[i]; e.Form == Solid && e.Detail == Always {
			boxes.Add(e.Box.Grow(-2), i)
		}
	}
	for i := range s.Elements {
		e := &s.Elements[i]
		last := len(e.Shapes) - 1
		if e.Form != Edge || last < 0 || !e.Shapes[last].Rigid {
			continue
		}
		tip := e.Line[len(e.Line)-1]
		for box := range boxes.Overlapping(geom.Around(tip, 1, 1)) {
			at := tip
			for along := geom.Length(e.Line); along > 0 && s.Elements[box].Box.Contains(at); along -= 1 / s.zoom {
				at = geom.Along(e.Line, along)
			}
			e.Shapes = append(e.Shapes[:last:last], e.Shapes[last].Transformed(geom.Shift(at.Sub(tip))))
			break
		}
	}
}

// stretch moves and widens a tag, so that its name fits at the smallest legible size.
func (e *Element) stretch(zoom float64) {
	const most = 4
	scale := smallestName / (Small.Size * zoom)
	if scale > most {
		return
	}
	rise := max(0, (largestName+3)/zoom-Small.Size*1.6) / 2 // it grows upwards, clear of the boxes under it
	e.Box = geom.XYWH(e.Box.Min.X+(scale-1)*e.Brief.Indent, e.Box.Min.Y-rise, scale*e.Box.W(), e.Box.H())
	e.Shapes = nil
	if e.Brief.Outline != nil {
		e.Shapes = []Shape{e.Brief.Outline(e.Box)}
	}
}

// bolder keeps the head of an arrow large enough to tell which way it points.
func bolder(shapes []Shape, zoom float64) []Shape {
	last := len(shapes) - 1
	if last < 0 || !shapes[last].Rigid || zoom < headsSeenFrom {
		return shapes
	}
	scale := min(2, max(1, 0.6/zoom))
	head := shapes[last]
	head.Path = head.Path.Transformed(geom.Transform{Scale: scale, Offset: head.Path.Points[0].Mul(1 - scale)})
	return append(shapes[:last:last], head)
}

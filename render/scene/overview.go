package scene

import (
	"cmp"
	"math"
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

// OverviewBelow is the zoom at which small text can no longer be read.
const OverviewBelow = 0.66

// nameSizes are tried in turn. They are in units of the screen, whatever the zoom.
var nameSizes = [...]float64{11, 10, 9}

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
		case e.Form == Edge:
			e.Shapes, e.Whole = bolder(e.Shapes, zoom), bolder(e.Whole, zoom)
		case e.Brief != nil:
			e.Shapes = e.Shapes[:1:1]
			if e.Brief.Indent > 0 {
				e.stretch(zoom)
			}
			indexOf[e.Ref], named = len(far.Elements), append(named, len(far.Elements))
		}
		far.Elements = append(far.Elements, e)
	}
	far.writeNames(named)
	return far
}

// stretch moves and widens a tag, so that its name fits at the smallest legible size.
func (e *Element) stretch(zoom float64) {
	const most = 4
	scale := nameSizes[len(nameSizes)-1] / (Small.Size * zoom)
	if scale > most {
		return
	}
	rise := max(0, (nameSizes[0]+3)/zoom-Small.Size*1.6) / 2 // it grows upwards, clear of the boxes under it
	e.Box = geom.XYWH(e.Box.Min.X+(scale-1)*e.Brief.Indent, e.Box.Min.Y-rise, scale*e.Box.W(), e.Box.H())
	e.Shapes = nil
	if e.Brief.Outline != nil {
		e.Shapes = []Shape{e.Brief.Outline(e.Box)}
	}
}

// bolder keeps the head of an arrow large enough to tell which way it points.
func bolder(shapes []Shape, zoom float64) []Shape {
	last := len(shapes) - 1
	const unseen = 0.16 // a zoom at which no head is painted
	if last < 0 || !shapes[last].Rigid || zoom < unseen {
		return shapes
	}
	scale, head := min(2, max(1, 0.6/zoom)), shapes[last]
	head.Path = head.Path.Transformed(geom.Transform{Scale: scale, Offset: head.Path.Points[0].Mul(1 - scale)})
	return append(shapes[:last:last], head)
}

// writeNames gives each element the largest name that covers no other name, and no box that matters as much.
func (s *Scene) writeNames(named []int) {
	rank := func(i int) int { return s.Elements[i].Brief.Rank }
	slices.SortStableFunc(named, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	n := &namer{Scene: s, named: named, clipped: map[clipping]map[string]string{}}
	for first := 0; first < len(named); {
		last := first
		for ; last < len(named) && rank(named[last]) == rank(named[first]); last++ {
			if e := &s.Elements[named[last]]; e.Form == Solid && e.Detail == Always {
				n.taken.Add(s.onScreen(e.Box), named[last])
			}
		}
		for _, i := range named[first:last] {
			n.write(i)
			if e := &s.Elements[i]; e.Form != Plain {
				e.Shapes = slices.Clone(e.Shapes)
				e.Shapes[0].Width = max(e.Shapes[0].Width, min(4, 0.85/s.zoom))
			}
		}
		first = last
	}
}

func (s *Scene) onScreen(r geom.Rect) geom.Rect { return geom.Transform{Scale: s.zoom}.Rect(r) }

// namer writes the names of an overview. It measures in units of the screen.
type namer struct {
	*Scene
	named   []int
	taken   geom.Index // by element
	clipped map[clipping]map[string]string
}

type clipping struct {
	font  Font
	width float64
}

// clip cuts a name so that it differs from every other that is cut to about that width.
func (n *namer) clip(name string, font Font, width float64) string {
	const step = 12
	key := clipping{font, math.Floor(width/step) * step}
	if n.clipped[key] == nil {
		var long []string
		for _, i := range n.named {
			if other := n.Elements[i].Brief.whole(); font.Width(other) > key.width {
				long = append(long, other)
			}
		}
		n.clipped[key] = font.ClipApart(long, key.width)
	}
	return cmp.Or(n.clipped[key][name], name)
}

func (n *namer) write(i int) {
	s, taken, e := n.Scene, &n.taken, &n.Elements[i]
	b, box := e.Brief, s.onScreen(e.Box)
	ems := Font{1, b.Bold}.Width(b.Name)
	try := func(size float64, name, suffix string, widest float64) bool {
		font, width := Font{size, b.Bold}, ems*size
		if name != b.Name || suffix != "" {
			width = font.Width(name) + Font{Size: size}.Width(suffix)
		}
		plate := geom.Around(box.Center(), width+6+2*b.inset(), size+3)
		switch {
		case b.Indent > 0: // the tags of a row keep level
		case e.Form == Plain: // a label grows away from the line beneath it
			plate = geom.XYWH(plate.Min.X, box.Max.Y-size-1, width+6, size+1)
		case b.Outline == nil:
			plate = geom.XYWH(box.Min.X+1, box.Min.Y+1, width+6, size+1)
		}
		if plate.W() > widest || e.Detail == Always && taken.Overlaps(plate, i) {
			return false
		}
		if e.Detail == Always {
			taken.Add(plate, i)
		}
		s.putName(e, geom.Transform{Scale: 1 / s.zoom}.Rect(plate), Font{size / s.zoom, b.Bold}, name, suffix)
		return true
	}
	// A name first shrinks to stay near its box, and only then sticks out.
	slightly, far, withSuffix := 8.0, 60/float64(1+b.Rank), nameSizes[:2]
	if e.Form == Plain {
		slightly, withSuffix = 24, nameSizes[:]
	}
	for _, size := range withSuffix {
		if b.Suffix != "" && try(size, b.Name, b.Suffix, box.W()+slightly) {
			return
		}
	}
	for _, size := range nameSizes {
		if try(size, b.Name, "", box.W()+slightly) {
			return
		}
	}
	smallest := Font{nameSizes[len(nameSizes)-1], b.Bold}
	if try(smallest.Size, b.Name, "", box.W()+far) {
		return
	}
	const worthReading = 54
	if box.W() >= worthReading {
		try(smallest.Size, n.clip(b.whole(), smallest, box.W()-6), "", box.W())
	}
}

// putName writes on an element, which grows to hold the plate that the name needs.
func (s *Scene) putName(e *Element, plate geom.Rect, font Font, name, suffix string) {
	ink, start := Muted, geom.Pt(plate.Min.X+(3+e.Brief.inset())/s.zoom, plate.Center().Y)
	if outline := e.Brief.Outline; outline != nil {
		e.Box = e.Box.Union(plate)
		ink, e.Shapes = Ink, []Shape{outline(e.Box)}
	}
	if e.Form == Plain {
		e.Shapes = nil // its ground would hide the line
		if e.Brief.Bold {
			ink = Ink
		}
	}
	e.Shapes = append(e.Shapes, font.Text(name, start, Left, ink))
	if suffix != "" {
		e.Shapes = append(e.Shapes, Font{Size: font.Size}.Text(suffix, start.Add(geom.Pt(font.Width(name), 0)), Left, Muted))
	}
	e.extent = e.extent.Union(plate)
}

package scene

import (
	"cmp"
	"math"
	"slices"

	"mama/render/geom"
)

// lettering is how all the names of one rank are written in an overview, so that they look alike.
type lettering struct {
	size   float64
	suffix bool
	// overhang is how much wider than its box a name may be.
	overhang float64
}

// How far a name may stick out of its box, in units of the screen.
const (
	slightOverhang = 8
	widestOverhang = 60
)

// letterings lists the choices for a rank, from the best. Later ranks keep the size that the first chose.
func letterings(size float64, rank int) []lettering {
	far := widestOverhang / float64(1+rank)
	if size != 0 {
		return []lettering{{size, true, far}, {size, false, far}}
	}
	return []lettering{{largestName, true, slightOverhang}, {smallestName, true, far}, {smallestName, false, far}}
}

// namer writes the names of an overview. It measures in units of the screen.
type namer struct {
	*Scene
	named   []int
	taken   geom.Index // by element
	clipped map[clipping]map[string]string
}

// writeNames writes all in one size. No name covers another, or a box that matters as much.
func (s *Scene) writeNames(named []int) {
	rank := func(i int) int { return s.Elements[i].Brief.Rank }
	slices.SortStableFunc(named, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	n := &namer{Scene: s, named: named, clipped: map[clipping]map[string]string{}}
	size := 0.0
	for rest := named; len(rest) > 0; {
		count := slices.IndexFunc(rest, func(i int) bool { return rank(i) != rank(rest[0]) })
		if count < 0 {
			count = len(rest)
		}
		size = n.writeRank(rest[:count], letterings(size, rank(rest[0]))).size
		rest = rest[count:]
	}
}

func (n *namer) writeRank(peers []int, choices []lettering) lettering {
	for _, i := range peers {
		if e := &n.Elements[i]; e.Form == Solid && e.Detail == Always {
			n.taken.Add(n.onScreen(e.Box), i)
		}
	}
	chosen := choices[len(choices)-1]
	if k := slices.IndexFunc(choices[:len(choices)-1], func(l lettering) bool { return n.allFit(peers, l) }); k >= 0 {
		chosen = choices[k]
	}
	for _, i := range peers {
		n.write(i, chosen)
		if e := &n.Elements[i]; e.Form != Plain {
			const thinnest, thickest = 0.85, 4 // an outline, on the screen and in the scene
			e.Shapes = slices.Clone(e.Shapes)
			e.Shapes[0].Width = max(e.Shapes[0].Width, min(thickest, thinnest/n.zoom))
		}
	}
	return chosen
}

func (n *namer) allFit(peers []int, l lettering) bool {
	var plates geom.Index
	for _, i := range peers {
		e := &n.Elements[i]
		if e.Detail != Always {
			continue
		}
		plate := n.plate(e, e.Brief.Name, l)
		if !n.hasRoom(i, plate, l) || plates.Hits(plate) {
			return false
		}
		plates.Add(plate, i)
	}
	return true
}

func (s *Scene) onScreen(r geom.Rect) geom.Rect { return geom.Transform{Scale: s.zoom}.Rect(r) }

const platePadding = 3 // at each end of a name

// plate is the room that a name takes on an element.
func (n *namer) plate(e *Element, name string, l lettering) geom.Rect {
	b := e.Brief
	box := n.onScreen(e.Box)
	width := Font{l.size, b.Bold}.Width(name) + 2*platePadding
	if l.suffix {
		width += Font{Size: l.size}.Width(b.Suffix)
	}
	switch {
	case b.Indent > 0: // the tags of a row keep level
	case e.Form == Plain: // a label grows away from the line beneath it
		return geom.XYWH(box.Center().X-width/2, box.Max.Y-l.size-1, width, l.size+1)
	case b.Outline == nil: // a heading
		const indent, band = 12, 28 // in units of the scene
		return geom.XYWH(box.Min.X+max(1, indent*n.zoom-platePadding), box.Min.Y+max(1, (band*n.zoom-l.size)/2), width, l.size+1)
	}
	return geom.Around(box.Center(), width+2*b.inset(), l.size+3)
}

func (n *namer) hasRoom(i int, plate geom.Rect, l lettering) bool {
	e := &n.Elements[i]
	return plate.W() <= n.zoom*e.Box.W()+l.overhang && (e.Detail != Always || !n.taken.Overlaps(plate, i))
}

// write puts a name on an element: whole, or else cut to its box, or else not at all.
func (n *namer) write(i int, l lettering) {
	const worthReading = 54 // the narrowest box for a name that is cut
	e := &n.Elements[i]
	name := e.Brief.Name
	plate := n.plate(e, name, l)
	mayCut := e.Form != Plain || e.Brief.Name != e.Brief.whole() // a label is left to its tooltip, unless it is cut already
	if width := n.zoom * e.Box.W(); !n.hasRoom(i, plate, l) && mayCut && width >= worthReading {
		name = n.clip(e.Brief.whole(), Font{l.size, e.Brief.Bold}, width-2*platePadding)
		plate = n.plate(e, name, l)
	}
	if !n.hasRoom(i, plate, l) {
		return
	}
	if e.Detail == Always {
		n.taken.Add(plate, i)
	}
	suffix := ""
	if l.suffix {
		suffix = e.Brief.Suffix
	}
	n.putName(e, geom.Transform{Scale: 1 / n.zoom}.Rect(plate), Font{l.size / n.zoom, e.Brief.Bold}, name, suffix)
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

// putName writes on an element, which grows to hold the plate that the name needs.
func (s *Scene) putName(e *Element, plate geom.Rect, font Font, name, suffix string) {
	ink := Muted
	start := geom.Pt(plate.Min.X+(platePadding+e.Brief.inset())/s.zoom, plate.Center().Y)
	if outline := e.Brief.Outline; outline != nil {
		e.Box = e.Box.Union(plate)
		ink = Ink
		e.Shapes = []Shape{outline(e.Box)}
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

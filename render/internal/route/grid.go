package route

import (
	"image"
	"math"

	"mama/render/geom"
)

// Costs, where one step along the grid is stepCost.
const (
	stepCost     = 10
	bendCost     = 42
	crampedBend  = 110 // a bend so close to a box that an arrowhead would not fit
	crossingCost = 55  // over another wire
	overlapCost  = 170 // a step along another wire
	besideCost   = 2   // a step next to another wire
	huggingCost  = 7   // a step along the side of a box
	borderCost   = 60  // a step along the border of a holder
	trespassCost = 140 // a step inside a holder in which neither end lies
	indoorCost   = 3   // a step inside a holder in which one does
	outdoorCost  = 30  // a step outside the holder in which both do
	trunkCare    = 3   // how many times as much a trunk minds bends and tight places
	offPortCost  = 4   // for each track between a port and its ideal place
)

const (
	clearance = 6 // how close to a box a wire may run
	margin    = 12 * Pitch
	maxNodes  = 2_000_000
)

// A heading is a direction of travel. Its lowest bit is its axis.
type heading uint8

const (
	east heading = iota
	south
	west
	north
)

const (
	level   = 0
	upright = 1
)

func (h heading) axis() int         { return int(h & 1) }
func (h heading) reversed() heading { return h ^ 2 }

// node is one crossing of the grid's tracks. Its arrays are by axis.
type node struct {
	holder int32 // from 1; 0 in the open
	wires  [2]uint16
	toll   [2]uint8
	solid  bool
	near   bool // next to a solid
}

type grid struct {
	area    image.Rectangle // in tracks
	width   int
	nodes   []node
	strides [4]int // by heading
	holders []geom.Rect
}

// newGrid returns nil when the boxes are spread too far for a grid to cover.
func newGrid(field Field) *grid {
	var bounds geom.Rect
	for _, boxes := range [][]geom.Rect{field.Solids, field.Holders, field.Regions} {
		for _, r := range boxes {
			bounds = bounds.Union(r)
		}
	}
	bounds = bounds.Grow(margin)
	if !(bounds.W()*bounds.H() <= maxNodes*Pitch*Pitch) {
		return nil
	}
	g := &grid{area: tracksIn(bounds), holders: field.Holders}
	g.width = g.area.Dx()
	g.nodes = make([]node, g.width*g.area.Dy())
	g.strides = [4]int{1, g.width, -1, -g.width}
	for i, r := range field.Holders {
		g.each(r, func(n *node) { n.holder = int32(i + 1) })
		g.tollSides(r, clearance, borderCost)
		g.tollSides(r, Pitch+clearance, huggingCost/2)
		g.tollSides(r, 2*Pitch+clearance, 1)
	}
	for _, r := range field.Regions {
		g.tollSides(r, clearance-1, borderCost/2)
	}
	for _, r := range field.Solids {
		g.tollSides(r, Pitch+clearance, huggingCost)
		g.each(r.Grow(Pitch+clearance-2), func(n *node) { n.near = true })
		g.each(r.Grow(clearance), func(n *node) { n.solid = true })
	}
	// A solid rim keeps searches on the grid.
	for _, side := range geom.Sides(bounds) {
		g.each(side.Grow(Pitch), func(n *node) { n.solid = true })
	}
	return g
}

func (g *grid) tollSides(r geom.Rect, reach float64, toll uint8) {
	for i, side := range geom.Sides(r) {
		g.each(side.Grow(reach), func(n *node) { n.toll[i&1] = max(n.toll[i&1], toll) })
	}
}

func tracksIn(r geom.Rect) image.Rectangle {
	return image.Rectangle{
		Min: image.Pt(int(math.Ceil(r.Min.X/Pitch)), int(math.Ceil(r.Min.Y/Pitch))),
		Max: image.Pt(int(math.Floor(r.Max.X/Pitch))+1, int(math.Floor(r.Max.Y/Pitch))+1),
	}
}

func (g *grid) each(r geom.Rect, visit func(*node)) {
	tracks := tracksIn(r).Intersect(g.area)
	for y := tracks.Min.Y; y < tracks.Max.Y; y++ {
		row := g.nodes[g.index(image.Pt(tracks.Min.X, y)):][:tracks.Dx()]
		for x := range row {
			visit(&row[x])
		}
	}
}

func (g *grid) index(p image.Point) int { return (p.Y-g.area.Min.Y)*g.width + p.X - g.area.Min.X }

func (g *grid) track(index int) image.Point {
	return image.Pt(index%g.width, index/g.width).Add(g.area.Min)
}

func (g *grid) point(index int) geom.Point {
	p := g.track(index)
	return geom.Pt(float64(p.X)*Pitch, float64(p.Y)*Pitch)
}

// holderOf returns the holder that an end lies in, or can only leave by, or 0.
func (g *grid) holderOf(end End) int32 {
	inside := end.Box.Center()
	if end.Sides == Bottom {
		inside.Y = end.Box.Max.Y + Pitch
	}
	holder := g.holderAt(inside)
	if holder != 0 && g.holders[holder-1] == end.Box { // it is a holder itself, and may lie in another
		return g.holderAt(geom.Pt(inside.X, end.Box.Min.Y-Pitch))
	}
	return holder
}

func (g *grid) holderAt(p geom.Point) int32 {
	track := image.Pt(int(math.Round(p.X/Pitch)), int(math.Round(p.Y/Pitch)))
	if !track.In(g.area) {
		return 0
	}
	return g.nodes[g.index(track)].holder
}

// port is where a wire may leave a box.
type port struct {
	node    int // the first one off the box
	heading heading
	at      geom.Point // on the box's side
	cost    int
}

// ports lists the ways out of an end, best at lane from the middle of a side.
// They face inwards when the other end lies within this one.
func (g *grid) ports(end End, other geom.Rect, lane float64) []port {
	corner := 8.0
	care := 1.0
	if end.Box.H() >= 10*Pitch { // a large box has large round corners, and no middle to speak of
		corner += Pitch
		care = 0.25
	}
	inwards := end.Box != other && end.Box.Holds(other)
	var ports []port
	for i, side := range geom.Sides(end.Box) {
		if end.Sides != 0 && end.Sides&(1<<i) == 0 {
			continue
		}
		out := [...]heading{north, west, south, east}[i]
		if inwards {
			out = out.reversed()
		}
		along := geom.Pt(float64(1-i&1), float64(i&1))
		first := side.Min.X*along.X + side.Min.Y*along.Y
		length := side.W() + side.H()
		ideal := first + length/2 + lane
		for t := math.Ceil((first+corner)/Pitch) * Pitch; t <= first+length-corner; t += Pitch {
			at := geom.Pt(side.Min.X*along.Y, side.Min.Y*along.X).Add(along.Mul(t))
			if p, ok := g.portAt(at, out); ok {
				// The cost steepens until, a third of the way to a corner, it outweighs the steps saved.
				off := math.Abs(t - ideal)
				p.cost = int(care * off / Pitch * offPortCost * (1 + 5*off/max(length, 10*Pitch)))
				ports = append(ports, p)
			}
		}
	}
	return ports
}

func (g *grid) portAt(at geom.Point, out heading) (port, bool) {
	step := [...]geom.Point{east: {X: 1}, south: {Y: 1}, west: {X: -1}, north: {Y: -1}}[out]
	// Of the tracks from just past the clearance onwards, the nearest.
	q := at.Add(step.Mul(clearance + 0.01 + Pitch/2)).Mul(1.0 / Pitch)
	track := image.Pt(int(math.Round(q.X)), int(math.Round(q.Y)))
	if !track.In(g.area) || g.nodes[g.index(track)].solid {
		return port{}, false
	}
	return port{node: g.index(track), heading: out, at: at}, true
}

// nested reports whether two holders are one, or one lies in the other.
func (g *grid) nested(a, b int32) bool {
	return a != 0 && b != 0 && (g.holders[a-1].Holds(g.holders[b-1]) || g.holders[b-1].Holds(g.holders[a-1]))
}

package chart

import (
	"math"
	"slices"

	"mama/render/geom"
	"mama/render/scene"
)

// Lines is a chart of curves over one variable.
type Lines struct {
	twoAxes
	X, Y      Axis
	Series    []Series
	Crossings []Crossing
	Limit     Limit
}

// Series is one curve, whose points go from left to right.
type Series struct {
	Name   string
	Points []geom.Point
	// Targets go with the points.
	Targets []Target
	Style   Style
}

// Crossing is where two series meet, to be ringed, and labelled if there is room.
type Crossing struct {
	Series [2]int
	X      float64
	Label  string
}

// Style numbers the ways to draw a series, from 0. Each has its own colour and symbol.
type Style int

// Reference is the style of a curve that the others are measured against.
const Reference Style = -1

func (s Style) role() scene.Role {
	if s == Reference {
		return scene.Muted
	}
	return scene.Series(int(s))
}

func (s Style) line(points ...geom.Point) scene.Shape {
	if s == Reference {
		return scene.Stroked(geom.Polyline(points...), s.role(), 1.5).Broken(scene.Dashed)
	}
	return scene.Stroked(geom.Polyline(points...), s.role(), 2)
}

// symbols are outlines round the origin. With a circle they are five, so that
// they repeat out of step with the six colours.
var symbols = [][]geom.Point{
	{{X: -3, Y: -3}, {X: 3, Y: -3}, {X: 3, Y: 3}, {X: -3, Y: 3}},
	{{Y: -4.5}, {X: 4.2, Y: 3}, {X: -4.2, Y: 3}},
	{{Y: -4.5}, {X: 4.5}, {Y: 4.5}, {X: -4.5}},
	{{Y: 4.5}, {X: 4.2, Y: -3}, {X: -4.2, Y: -3}},
}

func (s Style) symbol(at geom.Point) []scene.Shape {
	if s == Reference {
		return nil
	}
	path := geom.Circle(at, 3.4)
	if i := int(s) % (len(symbols) + 1); i > 0 {
		path = geom.Polygon(geom.Shift(at).Points(symbols[i-1])...)
	}
	shape := scene.Filled(path, s.role())
	shape.Rigid = true
	return []scene.Shape{shape}
}

func ring(at geom.Point) []scene.Shape {
	return []scene.Shape{scene.Stroked(geom.Circle(at, 6), scene.Ink, 1.5)}
}

func (l Lines) keys() []Key {
	var keys []Key
	for _, s := range l.Series {
		keys = append(keys, Key{s.Name, func(r geom.Rect) []scene.Shape {
			y := r.Center().Y
			return append([]scene.Shape{s.Style.line(geom.Pt(r.Min.X, y), geom.Pt(r.Max.X, y))}, s.Style.symbol(r.Center())...)
		}})
	}
	if len(l.Crossings) > 0 {
		keys = append(keys, Key{"crossing", func(r geom.Rect) []scene.Shape { return ring(r.Center()) }})
	}
	return append(keys, l.Limit.keys()...)
}

// Draw needs at least one point.
func (l Lines) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(geom.Pt(size.X, max(size.Y, 180)))
	var xs, ys, compared []float64
	for _, s := range l.Series {
		for _, p := range s.Points {
			xs = append(xs, p.X)
			ys = append(ys, p.Y)
			if s.Style != Reference || len(l.Series) == 1 {
				compared = append(compared, p.Y)
			}
		}
	}
	// A reference far below the others is no reason for a scale that hides how they differ.
	l.X.Log = crowded(xs)
	l.Y.Log = l.Y.spanning(compared).log
	if !l.Y.Log {
		l.Limit = l.Limit.near(ys)
	}
	c.legend(l.keys())
	y := l.Y.spanning(l.Limit.among(ys))
	if l.Y.Log && slices.Contains(ys, 0) {
		y = l.Y.fromZero(slices.DeleteFunc(l.Limit.among(ys), func(y float64) bool { return y == 0 }))
		y.lowIsZero = true
	}
	plot, place := c.frame(l.X, l.Y, l.X.spanning(xs), y)
	c.limit(l.Limit, plot, place)
	for _, s := range l.Series {
		c.curve(s, place)
	}
	c.crossings(l, place, plot)
	return c.finish()
}

// crowded reports whether most values would sit in the first tenth of a linear axis.
func crowded(xs []float64) bool {
	sorted := slices.Compact(slices.Sorted(slices.Values(xs)))
	return sorted[(len(sorted)-1)/2] <= sorted[len(sorted)-1]/10 && len(sorted) > 2
}

func (c *canvas) curve(s Series, place func(geom.Point) geom.Point) {
	const mostSymbols = 21
	points := make([]geom.Point, len(s.Points))
	for i, p := range s.Points {
		points[i] = place(p)
	}
	if len(points) == 1 {
		c.Draw(s.Style.line(points[0].Add(geom.Pt(-12, 0)), points[0].Add(geom.Pt(12, 0))))
	} else {
		c.Draw(s.Style.line(points...))
	}
	for i, at := range points {
		var symbol []scene.Shape
		if i%(1+(len(points)-1)/mostSymbols) == 0 {
			symbol = s.Style.symbol(at)
		}
		c.point(s.Targets[i], at, symbol)
	}
}

// meeting finds where the drawn lines meet, which on a logarithmic axis is not quite at X.
func (l Lines) meeting(c Crossing, place func(geom.Point) geom.Point) geom.Point {
	a := l.Series[c.Series[0]].Points
	b := l.Series[c.Series[1]].Points
	i := 1
	for i < len(a)-1 && a[i].X < c.X {
		i++
	}
	from := place(a[i-1])
	to := place(a[i])
	before := math.Abs(from.Y - place(b[i-1]).Y)
	after := math.Abs(to.Y - place(b[i]).Y)
	if before == 0 {
		return from
	}
	return from.Add(to.Sub(from).Mul(before / (before + after)))
}

func (c *canvas) crossings(l Lines, place func(geom.Point) geom.Point, plot geom.Rect) {
	var taken []geom.Rect
	for _, crossing := range l.Crossings {
		at := l.meeting(crossing, place)
		c.Draw(ring(at)...)
		taken = append(taken, geom.Around(at, 14, 14))
	}
	for i, crossing := range l.Crossings {
		width := scene.Small.Width(crossing.Label) + gap
		for _, side := range []geom.Point{{X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: 1}} {
			box := geom.Around(taken[i].Center().Add(geom.Pt(side.X*(width/2+4), side.Y*18)), width, 18)
			if plot.Holds(box) && !slices.ContainsFunc(taken, box.Overlaps) {
				taken = append(taken, box)
				c.Draw(scene.Filled(geom.Box(box, 3), scene.Background).Outlined(scene.Border, 1),
					scene.Small.Text(crossing.Label, box.Center(), scene.Center, scene.Ink))
				break
			}
		}
	}
}

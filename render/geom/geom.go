// Package geom is plane geometry in diagram units, with y growing downwards.
package geom

import (
	"math"
	"strconv"
)

// Point is a position or an offset.
type Point struct{ X, Y float64 }

// Pt is shorthand for Point{x, y}.
func Pt(x, y float64) Point { return Point{x, y} }

// Add returns p+q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p-q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Mul returns p scaled by k.
func (p Point) Mul(k float64) Point { return Point{p.X * k, p.Y * k} }

// Distance returns how far p is from q.
func (p Point) Distance(q Point) float64 {
	d := p.Sub(q)
	return math.Sqrt(d.X*d.X + d.Y*d.Y)
}

// Toward returns the point at the given distance from p in the direction of q.
func Toward(p, q Point, distance float64) Point {
	length := p.Distance(q)
	if length == 0 {
		return p
	}
	return p.Add(q.Sub(p).Mul(distance / length))
}

// SegmentDistance returns how far p is from the segment ab.
func SegmentDistance(p, a, b Point) float64 {
	d := b.Sub(a)
	v := p.Sub(a)
	squared := d.X*d.X + d.Y*d.Y
	if squared == 0 {
		return p.Distance(a)
	}
	return p.Distance(a.Add(d.Mul(min(1, max(0, (v.X*d.X+v.Y*d.Y)/squared)))))
}

// Rect is an upright rectangle. The zero Rect is nothing at all.
type Rect struct{ Min, Max Point }

// XYWH makes a rectangle from its top left corner and its size.
func XYWH(x, y, w, h float64) Rect { return Rect{Point{x, y}, Point{x + w, y + h}} }

// Around makes a rectangle from its centre and its size.
func Around(c Point, w, h float64) Rect { return XYWH(c.X-w/2, c.Y-h/2, w, h) }

// Span returns the smallest rectangle that holds the points.
func Span(points ...Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r = r.reaching(p)
	}
	return r
}

func (r Rect) reaching(p Point) Rect {
	return Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
}

// W returns the width.
func (r Rect) W() float64 { return r.Max.X - r.Min.X }

// H returns the height.
func (r Rect) H() float64 { return r.Max.Y - r.Min.Y }

// Size returns the width and the height.
func (r Rect) Size() Point { return r.Max.Sub(r.Min) }

// Center returns the middle.
func (r Rect) Center() Point { return r.Min.Add(r.Max).Mul(0.5) }

// Add returns r moved by an offset.
func (r Rect) Add(by Point) Rect { return Rect{r.Min.Add(by), r.Max.Add(by)} }

// Grow returns r with a margin on every side.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r.Min.Sub(Point{margin, margin}), r.Max.Add(Point{margin, margin})}
}

// Union returns the smallest rectangle that holds both.
func (r Rect) Union(s Rect) Rect {
	switch {
	case r == Rect{}:
		return s
	case s == Rect{}:
		return r
	}
	return r.reaching(s.Min).reaching(s.Max)
}

// Contains reports whether p is in r or on its border.
func (r Rect) Contains(p Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

// Holds reports whether all of s is in r.
func (r Rect) Holds(s Rect) bool { return r.Contains(s.Min) && r.Contains(s.Max) }

// Overlaps reports whether r and s share more than a border.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

// Transform scales about the origin, then moves.
type Transform struct {
	Scale  float64
	Offset Point
}

// Shift is the transform that only moves.
func Shift(by Point) Transform { return Transform{1, by} }

// Point returns where p goes.
func (t Transform) Point(p Point) Point { return p.Mul(t.Scale).Add(t.Offset) }

// Rect returns where r goes.
func (t Transform) Rect(r Rect) Rect { return Rect{t.Point(r.Min), t.Point(r.Max)} }

// Points returns a moved copy of the points.
func (t Transform) Points(points []Point) []Point {
	if points == nil {
		return nil
	}
	moved := make([]Point, len(points))
	for i, p := range points {
		moved[i] = t.Point(p)
	}
	return moved
}

// Sides returns the top, left, bottom and right of r, each with no thickness.
func Sides(r Rect) [4]Rect {
	topRight := Point{r.Max.X, r.Min.Y}
	bottomLeft := Point{r.Min.X, r.Max.Y}
	return [4]Rect{{r.Min, topRight}, {r.Min, bottomLeft}, {bottomLeft, r.Max}, {topRight, r.Max}}
}

// Flip swaps x and y.
func Flip(p Point) Point { return Point{p.Y, p.X} }

// RoundUp returns the least multiple of step that is not below x.
func RoundUp(x, step float64) float64 { return math.Ceil(x/step) * step }

// Decimal writes a length to a hundredth of a unit, with no exponent.
func Decimal(v float64) string { return strconv.FormatFloat(math.Round(v*100)/100+0, 'f', -1, 64) }

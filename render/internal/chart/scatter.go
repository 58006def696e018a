package chart

import (
	"math"
	"slices"

	"mama/render/geom"
	"mama/render/scene"
)

// Scatter is a chart of separate points, in which less is better on both axes.
type Scatter struct {
	twoAxes
	X, Y Axis
	// Dots are painted in order, so the last are on top.
	Dots   []Dot
	Legend []Key
	// Front lists, from the left, the points that no other beats. Steps join them.
	Front []geom.Point
	Limit Limit
	// Callout, unless nil, rings one dot and says what it is.
	Callout *Callout
}

// Dot is one point of a [Scatter].
type Dot struct {
	Target
	At     geom.Point
	Style  Style
	Hollow bool
}

// Callout is some lines about a dot, of which the first is a heading.
type Callout struct {
	Dot   Dot
	Lines []string
}

func (d Dot) shapes(at geom.Point) []scene.Shape {
	shapes := d.Style.symbol(at)
	if d.Hollow {
		shapes[0].Fill = scene.Paint{Role: scene.Background}
		shapes[0] = shapes[0].Outlined(d.Style.role(), 1.25)
	}
	return shapes
}

// Key explains dots like this one.
func (d Dot) Key(label string) Key {
	return Key{label, func(r geom.Rect) []scene.Shape { return d.shapes(geom.Pt(r.Max.X-5, r.Center().Y)) }}
}

func frontLine(points ...geom.Point) scene.Shape {
	return scene.Stroked(geom.Polyline(points...), scene.Good, 2.5).Faded(0.45)
}

// FrontKey explains the steps of a [Scatter].
func FrontKey(label string) Key {
	return Key{label, func(r geom.Rect) []scene.Shape {
		mid := r.Center()
		return []scene.Shape{frontLine(geom.Pt(r.Min.X+1, mid.Y-3), mid.Add(geom.Pt(0, -3)), mid.Add(geom.Pt(0, 3)), geom.Pt(r.Max.X, mid.Y+3))}
	}}
}

// Draw needs at least one dot.
func (s Scatter) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(geom.Pt(size.X, max(size.Y, 180)))
	var xs, ys []float64
	for _, d := range s.Dots {
		xs = append(xs, d.At.X)
		ys = append(ys, d.At.Y)
	}
	c.legend(slices.Concat(s.Legend, s.Limit.keys()))
	y := s.Y.fromZero(slices.DeleteFunc(s.Limit.among(ys), func(y float64) bool { return y == 0 }))
	y.lowIsZero = slices.ContainsFunc(s.Dots, func(d Dot) bool { return d.At.Y == 0 })
	plot, place := c.frame(s.X, s.Y, s.X.spanning(xs).padded(), y)
	c.limit(s.Limit, plot, place)
	var steps, dots []geom.Point
	for i, p := range s.Front {
		if i > 0 {
			steps = append(steps, place(geom.Pt(p.X, s.Front[i-1].Y)))
		}
		steps = append(steps, place(p))
	}
	if len(steps) > 0 {
		steps = append(steps, geom.Pt(plot.Max.X, steps[len(steps)-1].Y))
		c.Draw(frontLine(steps...))
	}
	for _, d := range s.Dots {
		dots = append(dots, place(d.At))
		c.point(d.Target, place(d.At), d.shapes(place(d.At)))
	}
	if s.Callout != nil {
		lines := [][]geom.Point{steps}
		if s.Limit.Label != "" {
			height := place(geom.Pt(0, s.Limit.Value)).Y
			lines = append(lines, []geom.Point{{X: plot.Min.X, Y: height}, {X: plot.Max.X, Y: height}})
		}
		c.callout(*s.Callout, place(s.Callout.Dot.At), plot, func(box geom.Rect) float64 { return hidden(box, dots, lines) })
	}
	return c.finish()
}

// hidden weighs what a box would cover. The lines are level or upright, and count for less than the dots.
func hidden(box geom.Rect, dots []geom.Point, lines [][]geom.Point) (weight float64) {
	box = box.Grow(6)
	for _, dot := range dots {
		if box.Contains(dot) {
			weight++
		}
	}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if box.Overlaps(geom.Span(line[i-1], line[i]).Grow(0.5)) {
				weight += 0.3
			}
		}
	}
	return weight
}

// callout rings a point, and puts its label where it is near and hides little. A small plot gets just the ring.
func (c *canvas) callout(k Callout, at geom.Point, plot geom.Rect, hides func(geom.Rect) float64) {
	const leading, ringRadius, stride, pixelsPerDot = 14.0, 8.0, 8.0, 400
	c.Draw(scene.Stroked(geom.Circle(at, ringRadius), scene.Ink, 1.5))
	fonts := []scene.Font{{Size: scene.Small.Size, Bold: true}, scene.Small}
	lines := slices.Clone(k.Lines)
	width := 0.0
	if most := max(int((plot.H()*0.7-gap)/leading), 2); len(lines) > most {
		lines = append(lines[:most-1], "…")
	}
	for i := range lines {
		lines[i] = fonts[min(i, 1)].Clip(lines[i], 0.6*plot.W())
		width = max(width, fonts[min(i, 1)].Width(lines[i]))
	}
	size := geom.Pt(width+2*gap, leading*float64(len(lines))+gap)
	nearest := func(box geom.Rect) geom.Point {
		return geom.Pt(min(max(at.X, box.Min.X), box.Max.X), min(max(at.Y, box.Min.Y), box.Max.Y))
	}
	best := geom.Rect{}
	least := math.Inf(1)
	for y := plot.Min.Y + 2; y+size.Y <= plot.Max.Y-2; y += stride {
		for x := plot.Min.X + 2; x+size.X <= plot.Max.X; x += stride {
			box := geom.XYWH(x, y, size.X, size.Y)
			if distance := at.Distance(nearest(box)); distance > 2.5*ringRadius && distance < least {
				if cost := distance + pixelsPerDot*hides(box); cost < least {
					best = box
					least = cost
				}
			}
		}
	}
	if best == (geom.Rect{}) {
		return
	}
	c.rule(geom.Toward(at, nearest(best), ringRadius), nearest(best), scene.Ink, 0)
	shapes := []scene.Shape{scene.Filled(geom.Box(best, 4), scene.Background).Outlined(scene.Line, 1)}
	for i, line := range lines {
		shapes = append(shapes, fonts[min(i, 1)].Text(line, best.Min.Add(geom.Pt(gap, gap/2+leading*(float64(i)+0.5))), scene.Left, scene.Ink))
	}
	c.Add(scene.Element{Item: k.Dot.item(best), Form: scene.Solid, Shapes: shapes})
}

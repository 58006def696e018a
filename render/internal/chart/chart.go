// Package chart draws bars, lines and maps as scenes of a given size.
package chart

import (
	"cmp"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
)

const (
	// Padding is the clear space inside a chart's bounds.
	Padding   = 8.0
	gap       = 8.0
	keyHeight = 20.0
	axisRoom  = 40.0 // under a plot, for ticks and a title
	gridFade  = 0.45
)

// Chart can be drawn at any size.
type Chart interface {
	Draw(size geom.Point) *scene.Scene
	// Height is the height that suits a width.
	Height(width float64) float64
}

// twoAxes gives its height to a chart that has a vertical axis too.
type twoAxes struct{}

// Height implements [Chart].
func (twoAxes) Height(width float64) float64 { return min(max(0.52*width, 260), 440) }

// Key is one entry of a legend.
type Key struct {
	Label  string
	Sample func(at geom.Rect) []scene.Shape
}

// Swatch is the key to an area of one paint.
func Swatch(label string, paint scene.Paint) Key {
	return Key{label, func(at geom.Rect) []scene.Shape {
		return []scene.Shape{{Path: geom.Box(geom.Around(at.Center(), at.W(), 10), 2), Fill: paint}}
	}}
}

// Target lets a point be pointed at and marked. The zero Target does not.
type Target struct {
	Ref model.Ref
	Tip string
}

func (t Target) item(box geom.Rect) scene.Item { return scene.Item{Ref: t.Ref, Box: box, Tip: t.Tip} }

// point draws the shapes of a target, within a circle that shows only when it is marked.
func (c *canvas) point(t Target, at geom.Point, shapes []scene.Shape) {
	const radius = 6.5
	if t.Ref == (model.Ref{}) {
		c.Draw(shapes...)
		return
	}
	c.Add(scene.Element{Item: t.item(geom.Around(at, 2*radius, 2*radius)), Form: scene.Solid, Shapes: append([]scene.Shape{{Path: geom.Circle(at, radius)}}, shapes...)})
}

// canvas is a scene, and the part of it that is still free.
type canvas struct {
	scene.Scene
	size geom.Point
	free geom.Rect
}

func newCanvas(size geom.Point) *canvas {
	size = geom.Pt(max(size.X, 240), max(size.Y, 60))
	return &canvas{size: size, free: geom.Rect{Max: size}.Grow(-Padding)}
}

func (c *canvas) finish() *scene.Scene {
	c.Bounds = geom.Rect{Max: c.size}
	return &c.Scene
}

// Notice is a chart with nothing to show, which says why.
type Notice string

// Height implements [Chart].
func (Notice) Height(float64) float64 { return 60 }

// Draw implements [Chart].
func (n Notice) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(size)
	lines := scene.Body.Wrap(string(n), c.free.W())
	for i, line := range lines {
		down := (float64(i) - float64(len(lines)-1)/2) * scene.Body.Leading()
		c.Draw(scene.Body.Text(line, c.free.Center().Add(geom.Pt(0, down)), scene.Center, scene.Muted))
	}
	return c.finish()
}

// legend takes rows from the top of what is free.
func (c *canvas) legend(keys []Key) {
	if len(keys) == 0 {
		return
	}
	const sampleWidth = 20
	at := c.free.Min
	var names []string
	for _, key := range keys {
		names = append(names, key.Label)
	}
	labels := scene.Small.ClipApart(names, c.free.W()-sampleWidth-gap)
	for _, key := range keys {
		label := labels[key.Label]
		width := sampleWidth + 6 + scene.Small.Width(label)
		if at.X > c.free.Min.X && at.X+width > c.free.Max.X {
			at = geom.Pt(c.free.Min.X, at.Y+keyHeight)
		}
		c.Draw(key.Sample(geom.XYWH(at.X, at.Y, sampleWidth, keyHeight))...)
		c.Draw(scene.Small.Text(label, at.Add(geom.Pt(sampleWidth+6, keyHeight/2)), scene.Left, scene.Ink))
		at.X += width + 2*gap
	}
	c.free.Min.Y = at.Y + keyHeight + gap
}

func (c *canvas) rule(from, to geom.Point, role scene.Role, fade float64) {
	c.Draw(scene.Stroked(geom.Polyline(from, to), role, 1).Faded(fade))
}

// under writes a horizontal axis's labels and title below a plot.
func (c *canvas) under(plot geom.Rect, ticks []tick, at func(float64) float64, title string) {
	for _, t := range ticks {
		half := scene.Tiny.Width(t.label) / 2
		x := min(max(at(t.value), half), c.size.X-half)
		c.Draw(scene.Tiny.Text(t.label, geom.Pt(x, plot.Max.Y+12), scene.Center, scene.Muted))
	}
	title = scene.Small.Clip(title, c.free.W())
	x := min(plot.Center().X, c.free.Max.X-scene.Small.Width(title)/2)
	c.Draw(scene.Small.Text(title, geom.Pt(x, plot.Max.Y+31), scene.Center, scene.Muted))
}

// above takes a row for the title of a vertical axis.
func (c *canvas) above(title string) {
	c.Draw(scene.Small.Text(scene.Small.Clip(title, c.free.W()), c.free.Min.Add(geom.Pt(0, 7)), scene.Left, scene.Muted))
	c.free.Min.Y += 26
}

// frame draws two axes, with their ticks and titles, in what is free. It gives
// the plot between them, and where a pair of values lies in it.
func (c *canvas) frame(across, up Axis, x, y scale) (plot geom.Rect, place func(geom.Point) geom.Point) {
	const tickSpacing = 32
	c.above(y.titled(up.Title))
	plot = c.free
	plot.Max.Y = max(plot.Max.Y-axisRoom, plot.Min.Y+tickSpacing)
	y = y.rounded(plot.H() / tickSpacing / 1.3)
	y.from = plot.Max.Y
	y.to = plot.Min.Y
	yTicks := y.ticks(tickSpacing)
	plot.Min.X = plot.Min.X + widestLabel(yTicks) + gap
	plot.Max.X -= gap
	x.from = plot.Min.X
	x.to = plot.Max.X
	for _, t := range yTicks {
		c.rule(geom.Pt(plot.Min.X, y.at(t.value)), geom.Pt(plot.Max.X, y.at(t.value)), scene.Border, gridFade)
		c.Draw(scene.Tiny.Text(t.label, geom.Pt(plot.Min.X-gap, y.at(t.value)), scene.Right, scene.Muted))
	}
	c.rule(geom.Pt(plot.Min.X, plot.Max.Y), plot.Max, scene.Line, 0)
	xTicks := x.acrossTicks()
	for _, t := range xTicks {
		c.rule(geom.Pt(x.at(t.value), plot.Max.Y), geom.Pt(x.at(t.value), plot.Max.Y+4), scene.Line, 0)
	}
	c.under(plot, xTicks, x.at, x.titled(across.Title))
	return plot, func(p geom.Point) geom.Point { return geom.Pt(x.at(p.X), y.at(p.Y)) }
}

// Limit is a value that should not be passed. One with no Label is not drawn.
type Limit struct {
	Label string
	Value float64
	// Role is Ink unless it is given.
	Role scene.Role
}

func (l Limit) line(from, to geom.Point) scene.Shape {
	return scene.Stroked(geom.Polyline(from, to), cmp.Or(l.Role, scene.Ink), 1.25).Broken(scene.Dashed)
}

func (l Limit) keys() []Key {
	if l.Label == "" {
		return nil
	}
	return []Key{{l.Label, func(r geom.Rect) []scene.Shape {
		return []scene.Shape{l.line(geom.Pt(r.Min.X, r.Center().Y), geom.Pt(r.Max.X, r.Center().Y))}
	}}}
}

// among adds the limit to the values that an axis must hold.
func (l Limit) among(values []float64) []float64 {
	if l.Label == "" {
		return values
	}
	return append(values, l.Value)
}

// near gives no limit if this one is so far from the values that showing it would flatten them.
func (l Limit) near(values []float64) Limit {
	low := slices.Min(values)
	high := slices.Max(values)
	if reach := 2 * (high - low); reach > 0 && (l.Value < low-reach || l.Value > high+reach) {
		return Limit{}
	}
	return l
}

func (c *canvas) limit(l Limit, plot geom.Rect, place func(geom.Point) geom.Point) {
	if l.Label != "" {
		y := place(geom.Pt(0, l.Value)).Y
		c.Draw(l.line(geom.Pt(plot.Min.X, y), geom.Pt(plot.Max.X, y)))
	}
}

package chart

import (
	"math"
	"slices"

	"mama/render/geom"
	"mama/render/say"
	"mama/render/scene"
)

// Regions is a map of which of several things wins, over a grid of two variables.
type Regions struct {
	twoAxes
	Across, Up Axis
	X, Y       []float64 // rising; each value gets a cell of the same size
	// Winner gives an index into Series, whose points are not used.
	Winner func(column, row int) int
	Series []Series
	Target func(column, row int) Target
}

func (s Style) area() scene.Paint { return scene.Paint{Role: s.role(), Fade: 0.68} }

// Draw needs at least one cell.
func (r Regions) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(geom.Pt(size.X, max(size.Y, 180)))
	c.legend(r.keys())
	c.above(r.Up.Title)
	plot := c.free
	plot.Max.Y = max(plot.Max.Y-axisRoom, plot.Min.Y+20)
	yTicks := r.Up.cellTicks(r.Y, plot.H()/22)
	plot.Min.X += widestLabel(yTicks) + gap
	cell := geom.Pt(plot.W()/float64(len(r.X)), plot.H()/float64(len(r.Y)))
	x := func(column float64) float64 { return plot.Min.X + (column+0.5)*cell.X }
	y := func(row float64) float64 { return plot.Max.Y - (row+0.5)*cell.Y }

	r.cells(c, plot, cell)
	for _, t := range yTicks {
		c.Draw(scene.Tiny.Text(t.label, geom.Pt(plot.Min.X-gap, y(t.value)), scene.Right, scene.Muted))
	}
	widest := widestLabel(r.Across.cellTicks(r.X, math.Inf(1)))
	c.under(plot, r.Across.cellTicks(r.X, plot.W()/(widest+3*gap)), x, r.Across.Title)
	return c.finish()
}

// cells paints each run of one winner out to the plot's right side, for later
// runs to cover, and each row a little too high: so no seam shows between them.
func (r Regions) cells(c *canvas, plot geom.Rect, cell geom.Point) {
	var signs []scene.Shape
	var targets []scene.Element
	everyX := int(math.Ceil(22 / cell.X))
	everyY := int(math.Ceil(22 / cell.Y))
	for row := range r.Y {
		for column := range r.X {
			winner := r.Winner(column, row)
			corner := geom.Pt(plot.Min.X+float64(column)*cell.X, plot.Max.Y-float64(row)*cell.Y)
			if column == 0 || winner != r.Winner(column-1, row) {
				c.Draw(scene.Shape{Path: geom.Box(geom.Span(corner, geom.Pt(plot.Max.X, max(corner.Y-cell.Y-1, plot.Min.Y))), 0), Fill: r.Series[winner].Style.area()})
			}
			box := geom.Span(corner, corner.Add(geom.Pt(cell.X, -cell.Y)))
			targets = append(targets, scene.Element{Item: r.Target(column, row).item(box), Form: scene.Solid, Shapes: []scene.Shape{{Path: geom.Box(box, 0)}}})
			if column%everyX == everyX/2 && row%everyY == everyY/2 {
				signs = append(signs, r.Series[winner].Style.symbol(corner.Add(geom.Pt(cell.X/2, -cell.Y/2)))...)
			}
		}
	}
	c.Draw(append(signs, scene.Stroked(geom.Box(plot, 0), scene.Border, 1))...)
	c.Add(targets...)
}

// keys lists the series that win somewhere.
func (r Regions) keys() (keys []Key) {
	wins := make([]bool, len(r.Series))
	for row := range r.Y {
		for column := range r.X {
			wins[r.Winner(column, row)] = true
		}
	}
	for i, s := range r.Series {
		if wins[i] {
			keys = append(keys, Key{s.Name, func(at geom.Rect) []scene.Shape {
				return slices.Concat([]scene.Shape{{Path: geom.Box(geom.Around(at.Center(), at.W(), 14), 2), Fill: s.Style.area()}}, s.Style.symbol(at.Center()))
			}})
		}
	}
	return keys
}

// cellTicks labels evenly spaced cells. A tick's value is its cell's index.
func (x Axis) cellTicks(values []float64, most float64) (ticks []tick) {
	write := say.Short
	if x.Seconds {
		write = say.Duration
	}
	for i := 0; i < len(values); i += max(int(math.Ceil(float64(len(values))/max(most, 1))), 1) {
		ticks = append(ticks, tick{float64(i), write(values[i])})
	}
	return ticks
}

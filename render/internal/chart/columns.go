package chart

import (
	"slices"

	"mama/render/geom"
	"mama/render/scene"
)

// Columns is a chart of upright bars, numbered along X, beside a limit.
type Columns struct {
	X, Y    Axis
	Columns []Piece
	Legend  []Key
	Limit   Limit
}

// Height implements [Chart].
func (Columns) Height(float64) float64 { return 280 }

// Draw needs at least one column.
func (k Columns) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(geom.Pt(size.X, max(size.Y, 180)))
	c.legend(slices.Concat(k.Legend, k.Limit.keys()))
	var heights []float64
	for _, column := range k.Columns {
		heights = append(heights, column.Value)
	}
	heights = slices.DeleteFunc(k.Limit.among(heights), func(height float64) bool { return height == 0 })
	y := k.Y.fromZero(heights)
	y.lowIsZero = true
	plot, place := c.frame(k.X, k.Y, scale{high: float64(len(k.Columns))}, y)
	apart := 0.12
	if plot.W() < 6*float64(len(k.Columns)) { // gaps of under a pixel would look uneven
		apart = -0.05
	}
	for i, column := range k.Columns {
		const thinnest = 2 // a column of nothing still shows its colour
		foot := place(geom.Pt(float64(i)+apart, 0))
		top := place(geom.Pt(float64(i+1)-apart, column.Value))
		top.Y = min(top.Y, foot.Y-thinnest)
		c.Draw(scene.Shape{Path: geom.Box(geom.Span(foot, top), 0), Fill: column.Paint})
	}
	c.limit(k.Limit, plot, place)
	return c.finish()
}

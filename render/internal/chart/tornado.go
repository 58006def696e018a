package chart

import (
	"slices"

	"mama/render/geom"
	"mama/render/scene"
)

// Tornado is a chart of how far a figure moves from a base, in two cases for each row.
type Tornado struct {
	Axis Axis
	// Base is drawn as a line, and explained by BaseLabel.
	Base      float64
	BaseLabel string
	// Cases name and paint each row's two ends.
	Cases [2]Case
	Rows  []Swing
	Limit Limit
}

// Case is one of the two sides of a [Tornado].
type Case struct {
	Label string
	Paint scene.Paint
}

// Swing is a row of a [Tornado]. It has no use for a [Row]'s pieces, and its figure is a warning.
type Swing struct {
	Row
	Ends    [2]float64
	Figures [2]string
}

// bars gives the chart's rows and legend, which are laid out as for any bars.
func (t Tornado) bars() Bars {
	b := Bars{Axis: t.Axis, Legend: []Key{
		Swatch(t.Cases[0].Label, t.Cases[0].Paint), Swatch(t.Cases[1].Label, t.Cases[1].Paint),
		{t.BaseLabel, func(r geom.Rect) []scene.Shape { return []scene.Shape{baseLine(r.Max.X-4, r.Min.Y+3, r.Max.Y-3)} }},
	}}
	b.Legend = append(b.Legend, t.Limit.near(t.values()).keys()...)
	for _, row := range t.Rows {
		b.Rows = append(b.Rows, row.Row)
	}
	return b
}

func baseLine(x, top, bottom float64) scene.Shape {
	return scene.Stroked(geom.Polyline(geom.Pt(x, top), geom.Pt(x, bottom)), scene.Ink, 1.25)
}

func (t Tornado) values() []float64 {
	values := []float64{t.Base}
	for _, row := range t.Rows {
		values = append(values, row.Ends[:]...)
	}
	return values
}

// Height is the height at which every row has its usual room.
func (t Tornado) Height(width float64) float64 { return t.bars().Height(width) }

// Draw shows as many rows as fit, from the first, and says how many are left out.
func (t Tornado) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(size)
	rows := c.rowsOf(t.bars())
	limit := t.Limit.near(t.values())
	margin := 0.0
	for _, row := range t.Rows {
		margin = max(margin, scene.Tiny.Width(row.Figures[0])+gap, scene.Tiny.Width(row.Figures[1])+gap)
	}
	figured := rows.plot.W() > 3*margin
	if !figured {
		margin = 0
	}
	x := t.Axis.spanning(limit.among(t.values()))
	x.from = rows.plot.Min.X + margin
	x.to = rows.plot.Max.X - margin
	x = x.stretched(rows.plot.Min.X, rows.plot.Max.X)
	c.gridOf(rows, x, t.Base)
	if limit.Label != "" {
		c.Draw(limit.line(geom.Pt(x.at(limit.Value), rows.plot.Min.Y), geom.Pt(x.at(limit.Value), rows.plot.Max.Y)))
	}
	for i := range rows.shown {
		c.nameRow(rows, i, scene.Caution)
		t.swing(c, t.Rows[i], x, rows.middle(i), barShareOfRow*rows.height, figured)
	}
	c.Draw(baseLine(x.at(t.Base), rows.plot.Min.Y, rows.plot.Max.Y))
	return c.finish()
}

// swing draws two bars from the base, one over the other if they go the same way, and the figure of each side's furthest.
func (t Tornado) swing(c *canvas, row Swing, x scale, y, thickness float64, figured bool) {
	base := x.at(t.Base)
	ends := []float64{x.at(row.Ends[0]), x.at(row.Ends[1])}
	sameSide := (ends[0]-base)*(ends[1]-base) > 0
	for i, end := range ends {
		top := y - thickness/2
		bottom := y + thickness/2
		if sameSide {
			top = y + thickness/2*float64(i-1)
			bottom = y + thickness/2*float64(i)
		}
		if end != base {
			c.Draw(scene.Shape{Path: geom.Box(geom.Span(geom.Pt(base, top), geom.Pt(end, bottom)), 0), Fill: t.Cases[i].Paint})
		}
	}
	figure := func(end, away float64, align scene.Align) {
		if figured && (end-base)*away > 0 {
			text := scene.Tiny.Text(row.Figures[slices.Index(ends, end)], geom.Pt(end+away, y), align, scene.Ink)
			c.Draw(scene.Filled(geom.Box(text.Bounds(), 0), scene.Background), text)
		}
	}
	figure(slices.Min(ends), -gap/2, scene.Right)
	figure(slices.Max(ends), gap/2, scene.Left)
}

package chart

import (
	"fmt"
	"slices"
	"strings"

	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
)

// Bars is a chart of horizontal bars, each in one or more pieces.
type Bars struct {
	Rows   []Row
	Legend []Key
	// Axis should allow a logarithmic scale only for rows of one piece.
	Axis Axis
}

// Row is one bar, with a label before it and a figure after it.
type Row struct {
	Label, Figure string
	// Ref and Tip let the row be pointed at and marked.
	Ref    model.Ref
	Tip    string
	Pieces []Piece
	// Moment draws a pin where the first piece ends, in place of a bar.
	Moment bool
}

// Piece is a length that follows the one before it. A negative one grows leftwards from 0, and one with no paint is a gap.
type Piece struct {
	Value float64
	Paint scene.Paint
	// Text is written on it, if there is room.
	Text string
}

const (
	rowHeight     = 24.0
	tightestRow   = 18.0
	twoLineRow    = 32.0
	tallestRow    = 36.0
	barShareOfRow = 0.62
	labelShare    = 0.42 // the most of the width
)

// Height is the height at which every row has its usual room.
func (b Bars) Height(width float64) float64 {
	c := newCanvas(geom.Pt(width, 0))
	c.legend(b.Legend)
	height := rowHeight
	if slices.ContainsFunc(b.Rows, func(row Row) bool { return len(twoLines(row.Label, labelShare*c.free.W())) > 0 }) {
		height = twoLineRow
	}
	return c.free.Min.Y + float64(len(b.Rows))*height + axisRoom + Padding
}

// Draw shows as many rows as fit, from the first, and says how many are left out.
func (b Bars) Draw(size geom.Point) *scene.Scene {
	c := newCanvas(size)
	rows := c.rowsOf(b)
	x := b.scaleOver(rows.shown, rows.plot)
	c.gridOf(rows, x, 0)
	for i, row := range rows.shown {
		y := rows.middle(i)
		c.nameRow(rows, i, scene.Ink)
		if !row.Moment {
			c.bar(row.Pieces, x, y, barShareOfRow*rows.height)
			continue
		}
		end := geom.Pt(x.at(row.Pieces[0].Value), y)
		role := row.Pieces[0].Paint.Role
		c.Draw(scene.Stroked(geom.Polyline(geom.Pt(x.at(0), y), end), role, 1.5).Faded(0.5), scene.Filled(geom.Circle(end, 4.5), role))
	}
	return c.finish()
}

// rowLayout places the rows that fit: labels, then the plot, then figures.
type rowLayout struct {
	shown   []Row
	clipped []string
	title   string
	plot    geom.Rect
	// height is a row's, and the others are the widths of columns.
	height, labels, figures float64
}

func (l rowLayout) middle(row int) float64 { return l.plot.Min.Y + (float64(row)+0.5)*l.height }

// rowsOf draws the legend and each row's ground.
func (c *canvas) rowsOf(b Bars) rowLayout {
	c.legend(b.Legend)
	room := max(c.free.H()-axisRoom, tightestRow)
	l := rowLayout{shown: b.Rows[:min(len(b.Rows), int(room/tightestRow))], title: b.Axis.Title}
	if len(l.shown) < len(b.Rows) {
		l.title += fmt.Sprintf(" (the first %d of %d)", len(l.shown), len(b.Rows))
	}
	l.height = min(room/float64(len(l.shown)), tallestRow)
	for _, row := range l.shown {
		l.labels = max(l.labels, scene.Small.Width(row.Label))
		l.figures = max(l.figures, scene.Small.Width(row.Figure))
	}
	l.labels = min(l.labels, labelShare*c.free.W())
	l.figures = min(l.figures, 0.28*c.free.W())
	l.plot = geom.XYWH(c.free.Min.X+l.labels+gap, c.free.Min.Y, c.free.W()-l.labels-l.figures-3*gap, l.height*float64(len(l.shown)))
	l.clipped = clipLabels(l.shown, l.labels)
	for i, row := range l.shown {
		band := geom.XYWH(c.free.Min.X, l.plot.Min.Y+float64(i)*l.height, c.free.W(), l.height)
		c.Add(scene.Element{
			Item: scene.Item{Ref: row.Ref, Box: band, Tip: row.Tip}, Form: scene.Solid,
			Shapes: []scene.Shape{scene.Filled(geom.Box(geom.Around(band.Center(), band.W()+gap, l.height-2), 4), scene.Background)},
		})
	}
	return l
}

// gridOf draws the axis, with a firmer line at the value that bars grow from.
func (c *canvas) gridOf(l rowLayout, x scale, origin float64) {
	ticks := x.acrossTicks()
	for _, t := range ticks {
		c.rule(geom.Pt(x.at(t.value), l.plot.Min.Y), geom.Pt(x.at(t.value), l.plot.Max.Y), scene.Border, gridFade)
	}
	c.rule(geom.Pt(x.at(origin), l.plot.Min.Y), geom.Pt(x.at(origin), l.plot.Max.Y), scene.Line, 0)
	c.under(l.plot, ticks, x.at, x.titled(l.title))
}

// nameRow writes a row's label, and its figure in some colour.
func (c *canvas) nameRow(l rowLayout, i int, figure scene.Role) {
	const leading = 13
	row := l.shown[i]
	y := l.middle(i)
	lines := twoLines(row.Label, l.labels)
	if lines == nil || l.height < twoLineRow-1 {
		lines = l.clipped[i : i+1]
	}
	for j, line := range lines {
		c.Draw(scene.Small.Text(line, geom.Pt(c.free.Min.X, y+leading*(float64(j)-float64(len(lines)-1)/2)), scene.Left, scene.Ink))
	}
	c.Draw(scene.Small.Text(scene.Small.Clip(row.Figure, l.figures), geom.Pt(c.free.Max.X, y), scene.Right, figure))
}

// twoLines breaks a label that is too long for one line, or gives nil if it fits or has a word that does not.
func twoLines(label string, width float64) []string {
	tooWide := func(text string) bool { return scene.Small.Width(text) > width }
	if !tooWide(label) || slices.ContainsFunc(strings.Fields(label), tooWide) {
		return nil
	}
	lines := scene.Small.Wrap(label, width)
	if len(lines) < 2 {
		return nil
	}
	return []string{lines[0], scene.Small.Clip(strings.Join(lines[1:], " "), width)}
}

// clipLabels shortens the long words of a label before the label itself, so that
// "a + b" is still seen to be two names, and names that differ stay different.
func clipLabels(rows []Row, width float64) []string {
	const shortestWord = 90
	labels := make([]string, len(rows))
	var words []string
	for i, row := range rows {
		labels[i] = row.Label
		words = append(words, strings.Fields(row.Label)...)
	}
	for room := width; room >= shortestWord; room *= 0.85 {
		var short map[string]string
		for i, row := range rows {
			if scene.Small.Width(labels[i]) <= width {
				continue
			}
			if short == nil {
				short = scene.Small.ClipApart(words, room)
			}
			fields := strings.Fields(row.Label)
			for j, word := range fields {
				fields[j] = short[word]
			}
			labels[i] = strings.Join(fields, " ")
		}
	}
	short := scene.Small.ClipApart(labels, width)
	for i, label := range labels {
		labels[i] = short[label]
	}
	return labels
}

func (b Bars) scaleOver(rows []Row, plot geom.Rect) scale {
	var ends []float64
	for _, row := range rows {
		var left, right float64
		for _, piece := range row.Pieces {
			left += min(piece.Value, 0)
			right += max(piece.Value, 0)
		}
		for _, end := range []float64{left, right} {
			if end != 0 {
				ends = append(ends, end)
			}
		}
	}
	x := b.Axis.fromZero(ends)
	if x.log {
		x = x.rounded(0)
	}
	x.from = plot.Min.X
	x.to = plot.Max.X
	return x
}

func (c *canvas) bar(pieces []Piece, x scale, y, thickness float64) {
	var left, right float64
	for _, piece := range pieces {
		end := &right
		if piece.Value < 0 {
			end = &left
		}
		from := x.at(*end)
		to := x.at(*end + piece.Value)
		*end += piece.Value
		if from != to && piece.Paint.Role != scene.None {
			c.Draw(scene.Shape{Path: geom.Box(geom.Span(geom.Pt(from, y-thickness/2), geom.Pt(to, y+thickness/2)), 0), Fill: piece.Paint})
		}
		if piece.Text != "" && scene.Tiny.Width(piece.Text)+gap < to-from {
			c.Draw(scene.Tiny.Text(piece.Text, geom.Pt((from+to)/2, y), scene.Center, scene.Ink))
		}
	}
}

package page

import (
	"slices"
	"strings"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/table"
)

// Tiles adds headline figures, in rows of even length.
func (d *Document) Tiles(figures ...table.Figure) {
	const narrowest, detailLines = 160, 3
	if len(figures) == 0 {
		return
	}
	most := int(d.Width() / narrowest)
	rows := (len(figures) + most - 1) / most
	shapes, height := tiles(figures, (len(figures)+rows-1)/rows, d.Width(), detailLines)
	d.add(strip{shapes: shapes, height: height + 4, above: space})
}

const (
	tileGutter = 10.0
	tileInset  = 13.0
)

// tiles draws figures from the origin, so many to a row, each as wide as the next.
func tiles(figures []table.Figure, inRow int, width float64, detailLines int) (shapes []scene.Shape, height float64) {
	top := 0.0
	for row := range slices.Chunk(figures, inRow) {
		drawn, rowHeight := tileRow(row, slices.Repeat([]float64{1}, len(row)), geom.XYWH(0, top, width, 0), detailLines)
		shapes = append(shapes, drawn...)
		top += rowHeight + tileGutter
	}
	return shapes, max(top-tileGutter, 0)
}

// fittedTiles draws one row from the origin, in which each figure has a share of the width that suits its text.
func fittedTiles(figures []table.Figure, width float64, detailLines int) (shapes []scene.Shape, height float64) {
	const longValue = 10 // characters: a longer one is words, and is set smaller
	var wants []float64
	for _, f := range figures {
		font := scene.Display
		if len(f.Value) > longValue {
			font = scene.Title
		}
		want := max(font.Width(f.Value), scene.Small.Width(f.Label), scene.Small.Width(f.Detail)/float64(detailLines))
		if lines := strings.Split(f.Detail, "\n"); len(lines) > 1 { // they were broken to be read whole
			for _, line := range lines {
				want = max(want, scene.Small.Width(line))
			}
		}
		wants = append(wants, want)
	}
	return tileRow(figures, wants, geom.XYWH(0, 0, width, 0), detailLines)
}

// tileRow shares a room's width among figures by their weights, and is as high as they need.
func tileRow(figures []table.Figure, weights []float64, room geom.Rect, detailLines int) (shapes []scene.Shape, height float64) {
	const labelY, valueY, detailY, cornerRadius = 18.0, 44.0, 70.0, 8
	forText := room.W() + tileGutter - float64(len(figures))*(tileGutter+2*tileInset)
	var texts []scene.Shape
	var grounds []geom.Rect
	left := room.Min.X
	tallest := 1
	for i, f := range figures {
		width := forText * weights[i] / sum(weights)
		write := func(font scene.Font, text string, y float64, role scene.Role) {
			texts = append(texts, font.Text(font.Clip(text, width), geom.Pt(left+tileInset, room.Min.Y+y), scene.Left, role))
		}
		write(scene.Small, f.Label, labelY, scene.Muted)
		write(fontFor(f.Value, width), f.Value, valueY, toneRole(f.Tone))
		lines := wrapWithin(scene.Small, f.Detail, width, detailLines)
		for j, line := range lines {
			write(scene.Small, line, detailY+float64(j)*scene.Small.Leading(), scene.Muted)
		}
		tallest = max(tallest, len(lines))
		grounds = append(grounds, geom.XYWH(left, room.Min.Y, width+2*tileInset, 0))
		left += width + 2*tileInset + tileGutter
	}
	height = detailY + float64(tallest)*scene.Small.Leading() + 2
	for _, ground := range grounds {
		ground.Max.Y += height
		shapes = append(shapes, scene.Filled(geom.Box(ground, cornerRadius), scene.Panel))
	}
	return append(shapes, texts...), height
}

// fontFor is the largest in which a tile's value fits.
func fontFor(value string, width float64) scene.Font {
	font := scene.Display
	for font.Size > scene.Heading.Size && font.Width(value) > width {
		font.Size--
	}
	return font
}

// wrapWithin wraps text, and leaves out the middle where it would take more lines.
func wrapWithin(font scene.Font, text string, width float64, most int) []string {
	lines := font.Wrap(text, width)
	if len(lines) > most {
		lines = append(lines[:most-2], font.Clip(lines[most-2]+" …", width), lines[len(lines)-1])
	}
	return lines
}

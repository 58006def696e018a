package page

import (
	"slices"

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

// tiles draws figures from the origin, so many to a row.
func tiles(figures []table.Figure, inRow int, width float64, detailLines int) (shapes []scene.Shape, height float64) {
	const gutter, inset, detailTop = 10.0, 14.0, 70.0
	textWidth := func(count int) float64 { return (width+gutter)/float64(count) - gutter - 2*inset }
	font := scene.Display
	for font.Size > scene.Heading.Size && slices.ContainsFunc(figures, func(f table.Figure) bool { return font.Width(f.Value) > textWidth(inRow) }) {
		font.Size -= 3
	}
	top := 0.0
	for row := range slices.Chunk(figures, inRow) {
		room, tallest := textWidth(len(row)), 1
		var texts []scene.Shape
		for i, f := range row {
			write := func(font scene.Font, text string, y float64, role scene.Role) {
				texts = append(texts, font.Text(font.Clip(text, room), geom.Pt(float64(i)*(room+2*inset+gutter)+inset, top+y), scene.Left, role))
			}
			write(scene.Small, f.Label, 18, scene.Muted)
			write(font, f.Value, 44, toneRole(f.Tone))
			lines := wrapWithin(scene.Small, f.Detail, room, detailLines)
			for j, line := range lines {
				write(scene.Small, line, detailTop+float64(j)*scene.Small.Leading(), scene.Muted)
			}
			tallest = max(tallest, len(lines))
		}
		tile := geom.XYWH(0, top, room+2*inset, detailTop+float64(tallest)*scene.Small.Leading()+2)
		for i := range row {
			shapes = append(shapes, scene.Filled(geom.Box(tile.Add(geom.Pt(float64(i)*(tile.W()+gutter), 0)), 8), scene.Panel))
		}
		shapes, top = append(shapes, texts...), tile.Max.Y+gutter
	}
	return shapes, max(top-gutter, 0)
}

// wrapWithin wraps text, and leaves out the middle where it would take more lines.
func wrapWithin(font scene.Font, text string, width float64, most int) []string {
	lines := font.Wrap(text, width)
	if len(lines) > most {
		lines = append(lines[:most-2], font.Clip(lines[most-2]+" …", width), lines[len(lines)-1])
	}
	return lines
}

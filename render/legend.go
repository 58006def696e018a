package render

import (
	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// legendKey is one sample of the notation, drawn in keyBox, and its meaning.
type legendKey struct {
	sample  []scene.Shape
	meaning string
}

var keyBox = Rect{Max: Point{X: 34, Y: 14}}

func penKey(pen scene.Pen, meaning string) legendKey {
	y := keyBox.Center().Y
	return legendKey{pen.Arrow(geom.Polyline(geom.Pt(0, y), geom.Pt(keyBox.Max.X, y))), meaning}
}

func shapeKey(shape scene.Shape, meaning string) legendKey {
	return legendKey{[]scene.Shape{shape}, meaning}
}

// legendOf sets keys out in a strip, a row for each list.
func legendOf(rows ...[]legendKey) *Scene {
	const padding, rowHeight, gap = 10, 20, 16
	var content scene.Scene
	y := 0.0
	for _, row := range rows {
		x := 0.0
		for _, key := range row {
			var sample scene.Scene
			sample.Draw(key.sample...)
			content.Add(sample.Elements[0].Transformed(geom.Shift(geom.Pt(x-sample.Bounds.Min.X, y))))
			x += sample.Bounds.W() + 6
			content.Draw(scene.Small.Text(key.meaning, geom.Pt(x, y+keyBox.Center().Y), scene.Left, scene.Muted))
			x = geom.RoundUp(x+scene.Small.Width(key.meaning)+gap, 1)
		}
		if len(row) > 0 {
			y += rowHeight
		}
	}
	var s scene.Scene
	if len(content.Elements) > 0 {
		frame := geom.XYWH(0, 0, content.Bounds.W()+2*padding, y+padding)
		s.Draw(scene.Filled(geom.Box(frame, boxRadius), scene.Background).Outlined(scene.Border, 1))
		for _, e := range content.Elements {
			s.Add(e.Transformed(geom.Shift(geom.Pt(padding, padding-2))))
		}
	}
	return &Scene{&s}
}

// MarksLegend explains those of the marks that tell of the system, and not of editing. It may be empty.
func MarksLegend(marks Marks) *Scene {
	var used Mark
	for _, mark := range marks.Of {
		used |= mark
	}
	var keys []legendKey
	for _, key := range []struct {
		mark    Mark
		meaning string
	}{
		{Lit, "on the way"}, {Common, "on every path"}, {Down, "down"}, {Knows, "knows"}, {Unserved, "unserved"},
		{SinglePoint, "single point of failure"}, {Error, "error"}, {Warning, "warning"}, {Preview, "proposed"},
	} {
		if used&key.mark != 0 {
			keys = append(keys, legendKey{scene.Sample(key.mark, 0, keyBox.H()), key.meaning})
		}
	}
	if len(marks.Heat) > 0 {
		keys = append(keys, legendKey{scene.Sample(0, 0.05, keyBox.H()), "matters little"}, legendKey{scene.Sample(0, 1, keyBox.H()), "matters most"})
	}
	return legendOf(keys)
}

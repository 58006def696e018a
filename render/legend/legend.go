// Package legend explains the notation and the highlights of a diagram.
package legend

import (
	"slices"

	"mama/render/geom"
	"mama/render/scene"
)

// Key is one sample of the notation, drawn in SampleBox, and its meaning.
type Key struct {
	Sample  []scene.Shape
	Meaning string
}

// SampleBox is the room for a sample.
var SampleBox = geom.Rect{Max: geom.Point{X: 34, Y: 14}}

// Pen explains a kind of line.
func Pen(pen scene.Pen, meaning string) Key {
	y := SampleBox.Center().Y
	return Key{pen.Arrow(geom.Polyline(geom.Pt(0, y), geom.Pt(SampleBox.Max.X, y))), meaning}
}

// Shape explains a kind of box.
func Shape(shape scene.Shape, meaning string) Key {
	return Key{[]scene.Shape{shape}, meaning}
}

// Keys gathers the keys that a diagram needs.
type Keys []Key

// AddIf adds a key if its notation is used.
func (k *Keys) AddIf(used bool, key Key) {
	if used {
		*k = append(*k, key)
	}
}

const (
	frameRadius  = 6
	legendRow    = 20
	widestLegend = 860
)

func (key Key) element() scene.Element {
	var sample scene.Scene
	sample.Draw(key.Sample...)
	e := sample.Elements[0].Transformed(geom.Shift(geom.Pt(-sample.Bounds.Min.X, 0)))
	x := 0.0
	if len(key.Sample) > 0 {
		x = sample.Bounds.W() + 6
	}
	e.Shapes = append(e.Shapes, scene.Small.Text(key.Meaning, geom.Pt(x, SampleBox.Center().Y), scene.Left, scene.Muted))
	e.Box = geom.XYWH(0, 0, x+scene.Small.Width(key.Meaning), SampleBox.H())
	return e
}

// flow sets keys out from the origin in rows of a width, and returns them with the room that they take.
func flow(keys []scene.Element, width float64) (placed []scene.Element, size geom.Point) {
	const gap = 16
	var at geom.Point
	for _, key := range keys {
		if at.X > 0 && at.X+key.Box.W() > width {
			at = geom.Pt(0, at.Y+legendRow)
		}
		placed = append(placed, key.Transformed(geom.Shift(at.Sub(key.Box.Min))))
		size = geom.Pt(max(size.X, at.X+key.Box.W()), at.Y+SampleBox.H())
		at.X = geom.RoundUp(at.X+key.Box.W()+gap, 1)
	}
	return placed, size
}

// Of sets keys out in a frame, which is the scene's first element.
func Of(lists ...[]Key) *scene.Scene {
	padding := geom.Pt(10, 8)
	var keys []scene.Element
	for _, key := range slices.Concat(lists...) {
		keys = append(keys, key.element())
	}
	var s scene.Scene
	if len(keys) > 0 {
		placed, size := flow(keys, widestLegend)
		for size.Y > legendRow { // rows of about one length
			narrower, then := flow(keys, size.X-1)
			if then.Y > size.Y || then.X >= size.X {
				break
			}
			placed = narrower
			size = then
		}
		s.Draw(scene.Filled(geom.Box(geom.Rect{Max: size.Add(padding.Mul(2))}, frameRadius), scene.Background).Outlined(scene.Border, 1))
		for _, e := range placed {
			s.Add(e.Transformed(geom.Shift(padding)))
		}
	}
	return &s
}

// Join sets the keys of legends out afresh, in rows of a width and without a frame. Any legend may be nil.
func Join(width float64, legends ...*scene.Scene) *scene.Scene {
	var keys []scene.Element
	for _, legend := range legends {
		if legend != nil && len(legend.Elements) > 0 {
			keys = append(keys, legend.Elements[1:]...)
		}
	}
	var s scene.Scene
	placed, size := flow(keys, width)
	s.Add(placed...)
	s.Bounds = geom.Rect{Max: size}
	return &s
}

// OfMarks explains the marks that tell of the system, and not of editing. It may be empty.
func OfMarks(marks scene.Marks) *scene.Scene {
	var used scene.Mark
	for _, mark := range marks.Of {
		used |= mark
	}
	var keys []Key
	for _, key := range []struct {
		mark    scene.Mark
		Meaning string
	}{
		{scene.Lit, "serving"}, {scene.News, "carries the news"}, {scene.Common, "on every path"}, {scene.Down, "down"}, {scene.Knows, "knows"}, {scene.Unserved, "unserved"},
		{scene.Cause, "cause"}, {scene.SinglePoint, "single point of failure"}, {scene.Error, "error"}, {scene.Warning, "warning"}, {scene.Preview, "proposed"}, {scene.Differs, "differs"},
	} {
		if used&key.mark != 0 {
			keys = append(keys, Key{scene.Sample(key.mark, 0, SampleBox.H()), key.Meaning})
		}
	}
	if len(marks.Heat) > 0 {
		keys = append(keys, Key{scene.Sample(0, 0.05, SampleBox.H()), "matters little"}, Key{scene.Sample(0, 1, SampleBox.H()), "matters most"})
	}
	return Of(keys)
}

package diagram

import (
	"mama/model"
	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
)

// stopSign is a pause sign, for a part with planned stops.
func stopSign(centre geom.Point) []scene.Shape {
	const radius, apart, halfHeight = 6, 1.7, 2.4
	var bars geom.Path
	for _, x := range [...]float64{-apart, apart} {
		bars.MoveTo(centre.Add(geom.Pt(x, -halfHeight)))
		bars.LineTo(centre.Add(geom.Pt(x, halfHeight)))
	}
	return []scene.Shape{plainBox(geom.Circle(centre, radius)), scene.Stroked(bars, scene.Ink, 1.4)}
}

func stopKey() legend.Key {
	return legend.Key{Sample: stopSign(legend.SampleBox.Center()), Meaning: "planned stops"}
}

func stopNote(m model.Maintenance) string {
	if !m.Given() {
		return ""
	}
	return "stops" + given(" for ", m.Takes, "") + given(" every ", m.Every, "")
}

// withStopSign puts the sign on the top left corner of a part's box, which comes last, if the part has planned stops.
func withStopSign(elements []scene.Element, m model.Maintenance) []scene.Element {
	if !m.Given() {
		return elements
	}
	box := elements[len(elements)-1]
	sign := stopSign(box.Box.Min.Add(geom.Pt(boxRadius, 0)))
	item := scene.Item{Ref: box.Ref, Box: sign[0].Bounds(), Tip: box.Ref.Name + " " + stopNote(m)}
	return append(elements, scene.Element{Item: item, Detail: box.Detail, Shapes: sign})
}

func hangNote(hang model.Failure) string {
	if !hang.Given() {
		return ""
	}
	return "hangs" + given(" ", hang.Probability, "") + given(" every ", hang.MTTF, "") + given(" for ", hang.MTTR, "")
}

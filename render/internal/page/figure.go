package page

import (
	"math"

	"mama/render/geom"
	"mama/render/scene"
)

const (
	// SmallestInDetail keeps a diagram's names at about five points.
	SmallestInDetail = 0.52
	// smallestOverview leaves room for most names, once the details are left out.
	smallestOverview = 0.25
	// A diagram that does not fit the column is drawn at roomyScale if it can
	// be, and never longer than longestSide.
	roomyScale  = 0.7
	longestSide = 1700.0
	// leadRoom is kept above and below a figure for its heading and notes.
	leadRoom = 240.0
)

// Chart adds a scene at its own size, centred on the column.
func (d *Document) Chart(s *scene.Scene) { d.add(picture(s, 1, d.Width())) }

// Diagram draws itself as it reads best when scaled by a zoom. At 1 it has every detail.
type Diagram func(zoom float64) *scene.Scene

// within gives a diagram as it reads best in a room, and the scale, up to a limit, that fits it there.
// Below the scale inDetailFrom, it has names and no details.
func (draw Diagram) within(room geom.Point, limit, inDetailFrom float64) (*scene.Scene, float64) {
	fit := func(s *scene.Scene) float64 { return min(limit, room.X/s.Bounds.W(), room.Y/s.Bounds.H()) }
	s := draw(1)
	if fit(s) < inDetailFrom {
		s = draw(fit(s))
	}
	return s, fit(s)
}

// Figure adds a diagram, shrunk to fit. One that would then be too small gets a larger
// page, or widens the scroll, and past that loses its details. If even its names would be
// too small to read, Figure adds nothing. It reports whether it added it, and whether whole.
func (d *Document) Figure(draw Diagram) (added, inDetail bool) {
	s := draw(1)
	size := s.Bounds.Size()
	tallest := min(d.paper.Y-2*margin-footerRoom-leadRoom, longestSide)
	if scale := min(1, d.Width()/size.X, tallest/size.Y); scale >= SmallestInDetail {
		// It shrinks a little more, rather than leave a gap at the foot of a page.
		d.add(strip{above: space, least: size.Y * max(0.8*scale, SmallestInDetail), fit: func(height float64) strip {
			return picture(s, min(scale, height/size.Y), d.Width())
		}})
		return true, true
	}
	inDetail = longestSide/max(size.X, size.Y) >= SmallestInDetail
	s, scale := draw.within(geom.Pt(longestSide, longestSide), roomyScale, SmallestInDetail)
	if scale < smallestOverview {
		return false, false
	}
	width := max(math.Ceil(scale*s.Bounds.W()), d.Width())
	if d.paper == Scroll {
		wide := picture(s, scale, d.Width())
		wide.overhang = math.Ceil((width - d.Width()) / 2)
		d.add(wide)
		return true, inDetail
	}
	foldOut := picture(s, scale, width)
	foldOut.paper = geom.Pt(width+2*margin, math.Inf(1))
	d.add(foldOut)
	return true, inDetail
}

func picture(s *scene.Scene, scale, width float64) strip {
	size := s.Bounds.Size().Mul(scale)
	move := geom.Transform{Scale: scale, Offset: geom.Pt((width-size.X)/2, 0).Sub(s.Bounds.Min.Mul(scale))}
	drawn := strip{height: size.Y, above: space}
	s.Walk(s.Bounds, scene.Marks{}, func(shape *scene.Shape) { drawn.shapes = append(drawn.shapes, shape.Transformed(move)) })
	return drawn
}

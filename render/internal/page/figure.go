package page

import (
	"math"

	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

const (
	// smallestScale keeps a diagram's names at about five points.
	smallestScale = 0.52
	// A diagram that does not fit the column is drawn at roomyScale if it can
	// be, and never longer than longestSide.
	roomyScale  = 0.7
	longestSide = 1700.0
	// leadRoom is kept above and below a figure for its heading and notes.
	leadRoom = 170.0
)

// Chart adds a scene at its own size, centred on the column.
func (d *Document) Chart(s *scene.Scene) { d.add(picture(s, 1, d.Width())) }

// Figure adds a diagram, shrunk to fit. One that would then be too small gets a
// larger page, or widens the sheet. If even that is too small to read, Figure
// adds nothing and reports false.
func (d *Document) Figure(s *scene.Scene) bool {
	size := s.Bounds.Size()
	tallest := min(d.paper().Y-2*margin-footerRoom-leadRoom, longestSide)
	if scale := min(1, d.Width()/size.X, tallest/size.Y); scale >= smallestScale {
		// It shrinks a little more, rather than leave a gap at the foot of a page.
		d.add(strip{picture: true, above: space, least: size.Y * max(0.8*scale, smallestScale), fit: func(height float64) strip {
			return picture(s, min(scale, height/size.Y), d.Width())
		}})
		return true
	}
	scale := min(roomyScale, longestSide/max(size.X, size.Y))
	if scale < smallestScale {
		return false
	}
	width := max(math.Ceil(scale*size.X), d.Width())
	if !d.paged {
		d.overhang = max(d.overhang, math.Ceil((width-d.Width())/2))
		d.add(picture(s, scale, d.Width()))
		return true
	}
	foldOut := picture(s, scale, width)
	foldOut.paper = geom.Pt(width+2*margin, math.Inf(1))
	d.add(foldOut)
	return true
}

func picture(s *scene.Scene, scale, width float64) strip {
	size := s.Bounds.Size().Mul(scale)
	move := geom.Transform{Scale: scale, Offset: geom.Pt((width-size.X)/2, 0).Sub(s.Bounds.Min.Mul(scale))}
	drawn := strip{picture: true, height: size.Y, above: space}
	s.Walk(s.Bounds, scene.Marks{}, func(shape *scene.Shape) { drawn.shapes = append(drawn.shapes, shape.Transformed(move)) })
	return drawn
}

package page

import (
	"math"

	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

const (
	// smallestScale keeps a diagram's names at about five points on paper.
	smallestScale = 0.52
	// On one long sheet, a diagram spreads past the column rather than go below
	// snugScale, and the sheet grows with it.
	snugScale      = 0.65
	largestOnSheet = 1500.0
	// leadRoom is kept above and below a figure for its heading and notes.
	leadRoom = 170.0
)

// papers are A4 and A3, upright and on their sides.
var papers = []geom.Point{a4, {X: 1123, Y: 794}, {X: 1123, Y: 1587}, {X: 1587, Y: 1123}}

// Chart adds a scene that was drawn to the column's width.
func (d *Document) Chart(s *scene.Scene) {
	d.add(picture(s, 1, d.Width()))
}

// Figure adds a diagram, shrunk to fit, on a larger page if it needs one. It
// adds nothing, and reports false, if the diagram would be too small to read.
func (d *Document) Figure(s *scene.Scene) bool {
	size := s.Bounds.Size()
	if !d.paged {
		scale := min(1, max(d.Width()/size.X, snugScale), largestOnSheet/max(size.X, size.Y))
		if scale < smallestScale {
			return false
		}
		d.add(picture(s, scale, d.Width()))
		d.overhang = max(d.overhang, math.Ceil((scale*size.X-d.Width())/2))
		return true
	}
	for _, paper := range papers {
		width := paper.X - 2*margin
		scale := min(1, width/size.X, (paper.Y-2*margin-footerRoom-leadRoom)/size.Y)
		if scale < smallestScale {
			continue
		}
		// It shrinks a little more, rather than leave a gap at the foot of a page.
		d.add(strip{above: space, paper: paper, least: size.Y * max(0.8*scale, smallestScale), fit: func(height float64) strip {
			return picture(s, min(scale, height/size.Y), width)
		}})
		return true
	}
	return false
}

func picture(s *scene.Scene, scale, width float64) strip {
	size := s.Bounds.Size().Mul(scale)
	move := geom.Transform{Scale: scale, Offset: geom.Pt((width-size.X)/2, 0).Sub(s.Bounds.Min.Mul(scale))}
	drawn := strip{height: size.Y, above: space}
	s.Walk(s.Bounds, scene.Marks{}, func(shape *scene.Shape) { drawn.shapes = append(drawn.shapes, shape.Transformed(move)) })
	return drawn
}

package raster

import (
	"image"
	"math"

	ftraster "github.com/golang/freetype/raster"
	"golang.org/x/image/math/fixed"

	"mama/render/geom"
)

// pixelsOf returns the pixels that a rectangle touches.
func pixelsOf(r geom.Rect) image.Rectangle {
	return image.Rect(int(math.Floor(r.Min.X)), int(math.Floor(r.Min.Y)), int(math.Ceil(r.Max.X)), int(math.Ceil(r.Max.Y)))
}

func (p *painter) fill(path geom.Path) {
	bounds := geom.Span(path.Points...)
	if !bounds.Overlaps(p.clip) {
		return
	}
	p.scan(path, pixelsOf(bounds).Intersect(p.dst.Rect), p)
}

// scan gives the spans of a path within an area to a painter of spans.
func (p *painter) scan(path geom.Path, area image.Rectangle, to ftraster.Painter) {
	p.filler.SetBounds(area.Dx(), area.Dy())
	p.filler.Dx = area.Min.X
	p.filler.Dy = area.Min.Y
	// Far points are drawn in, to stay within the range of fixed-point numbers.
	const far = 1 << 17
	local := func(v float64, origin int) fixed.Int26_6 {
		return fixed.Int26_6(math.Floor(max(-far, min(far, v-float64(origin)))*64 + 0.5))
	}
	fix := func(q geom.Point) fixed.Point26_6 {
		return fixed.Point26_6{X: local(q.X, area.Min.X), Y: local(q.Y, area.Min.Y)}
	}
	p.line = path.Flatten(1, p.line, func(line []geom.Point) {
		p.filler.Start(fix(line[0]))
		for _, q := range line[1:] {
			p.filler.Add1(fix(q))
		}
		p.filler.Add1(fix(line[0]))
	})
	p.filler.Rasterize(to)
}

// Paint takes spans from the rasterizer.
func (p *painter) Paint(spans []ftraster.Span, _ bool) {
	for _, s := range spans {
		p.block(image.Rectangle{image.Pt(s.X0, s.Y), image.Pt(s.X1, s.Y+1)}, (s.Alpha+128)>>8)
	}
}

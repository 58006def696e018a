// Package raster paints scenes into images, at a cost that follows the pixels
// touched and not the size of the scene.
package raster

import (
	"image"
	"image/color"
	"math"

	ftraster "github.com/golang/freetype/raster"

	"mama/render/geom"
	"mama/render/scene"
)

// Below these sizes in pixels, detail is left out because nobody could make it out.
const (
	smallestText   = 4.0
	smallestFigure = 2.5
	smallestCorner = 3.0
	smallestDash   = 3.5
)

var rectangleVerbs = []geom.Verb{geom.Move, geom.Line, geom.Line, geom.Line, geom.Close}

type painter struct {
	dst     *image.RGBA
	clip    geom.Rect
	view    geom.Transform
	palette *scene.Palette
	color   color.RGBA
	filler  *ftraster.Rasterizer
	// Buffers, kept from shape to shape.
	points, line []geom.Point
}

// Clear fills an image with one colour.
func Clear(dst *image.RGBA, c color.RGBA) {
	p := painter{dst: dst, color: c}
	p.block(dst.Rect, opaque)
}

// Paint draws a scene over what the image holds. The view takes diagram units to pixels.
func Paint(dst *image.RGBA, s *scene.Scene, view geom.Transform, palette *scene.Palette, marks scene.Marks) {
	if dst.Rect.Empty() || !(view.Scale > 0) {
		return
	}
	r := dst.Rect
	p := painter{dst: dst, view: view, palette: palette, filler: ftraster.NewRasterizer(0, 0)}
	p.filler.UseNonZeroWinding = true
	p.clip = geom.XYWH(float64(r.Min.X), float64(r.Min.Y), float64(r.Dx()), float64(r.Dy()))
	inverse := geom.Transform{Scale: 1 / view.Scale, Offset: view.Offset.Mul(-1 / view.Scale)}
	s.Walk(inverse.Rect(p.clip), marks, p.shape)
}

func (p *painter) shape(s *scene.Shape) {
	if s.IsText() {
		p.text(s)
		return
	}
	scale := p.view.Scale
	if len(s.Path.Points) == 0 || s.Detail && scene.Small.Size*scale < smallestText || s.Rigid && scene.HeadLength*scale < smallestFigure {
		return
	}
	width := s.Width * scale
	if width > 1 && width < 4 && math.Abs(width-math.Round(width)) < 0.3 {
		width = math.Round(width)
	}
	path := p.onPixels(s, width)
	square := path.IsRoundedBox() && path.Points[1].Distance(path.Points[4]) < smallestCorner
	bounds := geom.Span(path.Points...)
	if square {
		path.Verbs = rectangleVerbs
		path.Points = append(path.Points[:0], bounds.Min, geom.Pt(bounds.Max.X, bounds.Min.Y), bounds.Max, geom.Pt(bounds.Min.X, bounds.Max.Y))
	}
	if s.Fill.Role != scene.None && bounds.Overlaps(p.clip) {
		p.color = scene.Color(p.palette, s.Fill)
		if square {
			p.rectangle(bounds, 1)
		} else {
			p.fill(path)
		}
	}
	if s.Stroke.Role != scene.None {
		p.color = scene.Color(p.palette, s.Stroke)
		dash := scene.Dash{On: s.Dash.On * scale, Off: s.Dash.Off * scale}
		p.line = path.Flatten(1, p.line, func(line []geom.Point) { p.stroke(line, width, dash) })
	}
}

// onPixels returns a shape's path in pixels, moved by up to half a pixel so
// that its level and upright sides are sharp.
func (p *painter) onPixels(s *scene.Shape, width float64) geom.Path {
	p.points = p.points[:0]
	for _, point := range s.Path.Points {
		p.points = append(p.points, p.view.Point(point))
	}
	half := 0.0
	if s.Stroke.Role != scene.None && int(max(1, math.Round(width)))%2 == 1 {
		half = 0.5
	}
	snap := func(v float64) float64 { return math.Floor(v-half+0.501) + half }
	points := p.points
	source := s.Path.Points
	if s.Rigid {
		by := geom.Pt(snap(points[0].X), snap(points[0].Y)).Sub(points[0])
		for i := range points {
			points[i] = points[i].Add(by)
		}
		return geom.Path{Verbs: s.Path.Verbs, Points: points}
	}
	if len(s.Path.Verbs) > 1 && s.Path.Verbs[1] == geom.Line {
		for i, a := range source {
			j := (i + 1) % len(source)
			if a.X == source[j].X {
				points[i].X, points[j].X = snap(points[i].X), snap(points[j].X)
			}
			if a.Y == source[j].Y {
				points[i].Y, points[j].Y = snap(points[i].Y), snap(points[j].Y)
			}
		}
	}
	return geom.Path{Verbs: s.Path.Verbs, Points: points}
}

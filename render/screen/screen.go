// Package screen paints scenes into the images that a window shows, with the
// pictures of gestures that go on top of them.
package screen

import (
	"image"

	"mama/render/geom"
	"mama/render/internal/raster"
	"mama/render/scene"
)

// View says which part of a scene an image shows.
type View struct {
	Origin geom.Point // the point at pixel (0, 0)
	Scale  float64    // pixels to a diagram unit: the zoom times the screen's own scale
}

// ToPixel returns where a point of the scene is in the image.
func (v View) ToPixel(p geom.Point) geom.Point { return p.Sub(v.Origin).Mul(v.Scale) }

// ToScene returns the point of the scene that is at a pixel.
func (v View) ToScene(pixel geom.Point) geom.Point { return pixel.Mul(1 / v.Scale).Add(v.Origin) }

// Paint fills the image with the background, and draws the scene on it.
func Paint(dst *image.RGBA, s *scene.Scene, view View, palette scene.Palette, marks scene.Marks) {
	raster.Clear(dst, palette.Background)
	PaintOver(dst, s, view, palette, marks)
}

// PaintOver draws the scene on top of what the image holds.
func PaintOver(dst *image.RGBA, s *scene.Scene, view View, palette scene.Palette, marks scene.Marks) {
	raster.Paint(dst, s, geom.Transform{Scale: view.Scale, Offset: view.ToPixel(geom.Point{})}, &palette, marks)
}

// RubberBand is the picture of a selection being dragged out, one pixel thick at the given zoom.
func RubberBand(r geom.Rect, zoom float64) *scene.Scene {
	var s scene.Scene
	outline := scene.Stroked(geom.Box(geom.Span(r.Min, r.Max), 0), scene.Accent, 1/zoom)
	s.Draw(outline.Broken(scene.Dash{On: 4 / zoom, Off: 4 / zoom}))
	return &s
}

// Wire is the picture of a connection being dragged out.
func Wire(from, to geom.Point) *scene.Scene {
	var s scene.Scene
	s.Draw(scene.Pen{Role: scene.Accent, Width: 2, Head: scene.SolidHead}.Arrow(geom.Polyline(from, to))...)
	return &s
}

// Handles is the picture of points that can be dragged, at one size whatever the zoom. The one at index hot is filled.
func Handles(points []geom.Point, hot int, zoom float64) *scene.Scene {
	var s scene.Scene
	for i, p := range points {
		dot := scene.Filled(geom.Circle(p, 4/zoom), scene.Background)
		if i == hot {
			dot = scene.Filled(geom.Circle(p, 5.5/zoom), scene.Accent)
		}
		s.Draw(dot.Outlined(scene.Accent, 1.5/zoom))
	}
	return &s
}

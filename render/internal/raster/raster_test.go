package raster

import (
	"image"
	"image/color"
	"math"
	"testing"

	"mama/render/geom"
	"mama/render/scene"
)

// inkOf paints a shape white on black, and returns the area that it covers, in pixels.
func inkOf(shape scene.Shape, view geom.Transform) float64 {
	var s scene.Scene
	s.Draw(shape)
	img := image.NewRGBA(image.Rect(-10, -10, 290, 190))
	Paint(img, &s, view, &scene.Palette{Ink: color.RGBA{255, 255, 255, 255}}, scene.Marks{})
	ink := 0.0
	for i := 0; i < len(img.Pix); i += 4 {
		ink += float64(img.Pix[i]) / 255
	}
	return ink
}

func TestShapesCoverTheirArea(t *testing.T) {
	pt := geom.Pt
	line := func(a, b geom.Point, width float64) scene.Shape {
		return scene.Stroked(geom.Polyline(a, b), scene.Ink, width)
	}
	for name, c := range map[string]struct {
		shape scene.Shape
		scale float64
		want  float64
	}{
		"disc":         {scene.Filled(geom.Circle(pt(50, 45), 40), scene.Ink), 2, math.Pi * 80 * 80},
		"rounded box":  {scene.Filled(geom.Box(geom.XYWH(5, 5, 100, 50), 10), scene.Ink), 1, 5000 - (4-math.Pi)*100},
		"huge box":     {scene.Filled(geom.Box(geom.XYWH(-1e7, -1e7, 2e7, 2e7), 9), scene.Ink), 8, 300 * 200},
		"slanted line": {line(pt(0, 0), pt(160, 120), 6), 1, 200*6 + math.Pi*9},
		"endless line": {line(pt(-1e9, 50.3), pt(1e9, 50.3), 1), 2, 300 * 2},
		"dashes":       {line(pt(0, 20), pt(200, 20), 1).Broken(scene.Dash{On: 4, Off: 6}), 1, 20 * 5},
	} {
		if got := inkOf(c.shape, geom.Transform{Scale: c.scale}); math.Abs(got/c.want-1) > 0.01 {
			t.Errorf("%s covers %.1f pixels, not %.1f", name, got, c.want)
		}
	}
}

func TestTextIsDrawnUnlessTooSmallToRead(t *testing.T) {
	text := scene.Body.Text("H", geom.Pt(1, 7), scene.Left, scene.Ink)
	perSquareUnit := func(scale float64) float64 { return inkOf(text, geom.Transform{Scale: scale}) / scale / scale }
	if cached, filled := perSquareUnit(6), perSquareUnit(12); filled == 0 || math.Abs(cached/filled-1) > 0.05 {
		t.Errorf("a cached glyph covers %g, and a large one %g", cached, filled)
	}
	if ink := perSquareUnit(0.25); ink != 0 {
		t.Errorf("text 3 pixels high covers %g", ink)
	}
}

package screen

import (
	"image"
	"testing"

	"mama/render/geom"
	"mama/render/scene"
)

func TestABoxIsPaintedWhereTheViewSaysItIs(t *testing.T) {
	var s scene.Scene
	box := geom.XYWH(110, 60, 20, 10)
	s.Draw(scene.Filled(geom.Box(box, 0), scene.Bad))
	view := View{Origin: geom.Pt(100, 50), Scale: 2}
	palette := scene.Dark()
	picture := image.NewRGBA(image.Rect(0, 0, 80, 60))
	Paint(picture, &s, view, palette, scene.Marks{})
	for y := range 60 {
		for x := range 80 {
			want := palette.Background
			if box.Contains(view.ToScene(geom.Pt(float64(x)+0.5, float64(y)+0.5))) {
				want = palette.Bad
			}
			if got := picture.RGBAAt(x, y); got != want {
				t.Fatalf("pixel %d, %d is %v, not %v", x, y, got, want)
			}
		}
	}
	if at := view.ToPixel(box.Min); at != geom.Pt(20, 20) {
		t.Errorf("its corner is at pixel %v", at)
	}
}

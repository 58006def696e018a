package pane

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mama/render/geom"
	"mama/render/scene"
	"mama/ui/internal/style"
)

func TestTheViewFitsZoomsAboutAPointAndRevealsABox(t *testing.T) {
	test.NewApp().Settings().SetTheme(style.Theme{})
	s := newSurface(style.NewTips(func(time.Duration, func()) func() { return func() {} }))
	s.setScene(&scene.Scene{Bounds: geom.XYWH(-500, 0, 8000, 1000)})
	s.Resize(fyne.NewSize(800+2*fitMargin, 600))
	if s.Zoom() != 0.1 || !s.inView().Holds(s.scene.Bounds) {
		t.Errorf("fitted, it shows %v at %g", s.inView(), s.Zoom())
	}
	pointer := fyne.NewPos(200, 310)
	under := s.ToScene(pointer)
	s.zoomAbout(pointer, 0.2)
	if drift := s.ToScene(pointer).Distance(under) * s.Zoom(); drift > 1 {
		t.Errorf("zooming moved the point under the pointer by %g pixels", drift)
	}
	box := geom.XYWH(7000, 900, 100, 40)
	s.reveal(box)
	if !s.inView().Holds(box) || s.Zoom() < scene.OverviewBelow {
		t.Errorf("to reveal %v it shows %v at %g", box, s.inView(), s.Zoom())
	}
}

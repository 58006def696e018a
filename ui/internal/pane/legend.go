package pane

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"mama/render"
	"mama/ui/internal/look"
)

// legend is the strip under a diagram that explains its notation and its marks.
type legend struct {
	widget.BaseWidget
	scenes []*render.Scene
	raster *canvas.Raster
}

func newLegend() *legend {
	l := &legend{}
	l.raster = canvas.NewRaster(l.paint)
	l.ExtendBaseWidget(l)
	return l
}

func (l *legend) set(scenes ...*render.Scene) {
	l.scenes = nil
	for _, scene := range scenes {
		if scene != nil && scene.Bounds().W() > 0 {
			l.scenes = append(l.scenes, scene)
		}
	}
	l.raster.Refresh()
}

func (l *legend) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(l.raster) }

// MinSize is the same with or without a legend, so that the drawing never jumps.
func (*legend) MinSize() fyne.Size { return fyne.NewSize(0, 34) }

func (l *legend) paint(width, height int) image.Image {
	const gap = 8
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	paintScene(picture, nil, render.View{}, render.Marks{})
	room, scenes := l.Size(), l.scenes
	needed := func() float64 {
		total := float64(gap)
		for _, scene := range scenes {
			total += scene.Bounds().W() + gap
		}
		return total
	}
	if len(scenes) > 1 && needed() > 1.15*float64(room.Width) {
		scenes = scenes[1:] // the marks are the news
	}
	zoom, x := min(1, float64(room.Width)/needed()), float64(gap)
	for _, scene := range scenes {
		bounds := scene.Bounds()
		corner := render.Point{X: bounds.Min.X - x, Y: bounds.Center().Y - float64(room.Height)/2/zoom}
		scene.PaintOver(picture, render.View{Origin: corner, Scale: zoom * density(width, room.Width)}, look.Palette(), render.Marks{})
		x += bounds.W() + gap
	}
	return picture
}

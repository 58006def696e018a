package pane

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
	"mama/render/screen"
)

// legendStrip is the strip under a diagram that explains its notation and its marks.
type legendStrip struct {
	widget.BaseWidget
	scenes []*scene.Scene
	raster *canvas.Raster
}

func newLegend() *legendStrip {
	l := &legendStrip{}
	l.raster = canvas.NewRaster(l.paint)
	l.ExtendBaseWidget(l)
	return l
}

func (l *legendStrip) set(scenes ...*scene.Scene) {
	l.scenes = scenes
	l.raster.Refresh()
}

func (l *legendStrip) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(l.raster) }

// MinSize holds two rows, with or without a legend, so that the drawing never jumps.
func (*legendStrip) MinSize() fyne.Size { return fyne.NewSize(0, 38) }

func (l *legendStrip) paint(width, height int) image.Image {
	const margin, smallest = 12, 0.75
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	room := l.Size()
	// The keys shrink a little to fit. Where that is not enough, the first rows show.
	zoom := 1.0
	keys := legend.Join(float64(room.Width-2*margin), l.scenes...)
	for zoom > smallest && keys.Bounds.H()*zoom > float64(room.Height) {
		zoom -= 0.0625
		keys = legend.Join(float64(room.Width-2*margin)/zoom, l.scenes...)
	}
	corner := geom.Point{X: -margin, Y: -math.Floor(max(0, float64(room.Height)-keys.Bounds.H()*zoom) / 2)}
	paintScene(picture, keys, screen.View{Origin: corner.Mul(1 / zoom), Scale: zoom * density(width, room.Width)}, scene.Marks{})
	return picture
}

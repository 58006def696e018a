package pane

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/model"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/plot"
	"mama/render/scene"
	"mama/render/screen"
	"mama/ui/internal/style"
)

// Chart shows a chart, drawn afresh for the size that it is given.
type Chart struct {
	View *fyne.Container
	// OnClick, unless nil, is given the bar that was clicked.
	OnClick func(model.Ref)
	surface *Surface
	chart   *plot.Plot
	picture *export.Picture
	size    fyne.Size
}

// NewChart makes an empty chart.
func NewChart(tips *style.Tips) *Chart {
	c := &Chart{surface: newSurface(tips)}
	c.surface.fixed = true
	c.surface.fitted = false
	c.surface.onPress = func(p press) *gesture {
		return &gesture{click: func() {
			if p.onItem && c.OnClick != nil {
				c.OnClick(p.item.Ref)
			}
		}}
	}
	c.View = container.New(c, c.surface)
	return c
}

// Set shows a chart, or nothing for nil.
func (c *Chart) Set(chart *plot.Plot) {
	c.chart = chart
	c.surface.raster.Translucency = 0
	c.draw()
}

// Mark rings some of the chart's items, in place of any others, from the next Set.
func (c *Chart) Mark(refs ...model.Ref) {
	c.surface.marks = scene.Marks{}
	c.surface.marks.Add(scene.Selected, refs...)
}

// SetStale fades the chart until the next Set.
func (c *Chart) SetStale() {
	c.surface.raster.Translucency = 0.6
	c.surface.raster.Refresh()
}

// Picture returns the chart as it is drawn, or nil.
func (c *Chart) Picture() *export.Picture { return c.picture }

func chartMargin(size fyne.Size) geom.Point {
	const low = 260 // in less, the axes need all the height
	if size.Height < low {
		return geom.Point{X: fitMargin, Y: 2}
	}
	return geom.Point{X: fitMargin, Y: fitMargin}
}

// FitsWhole reports whether a pane of some size has room for every row of a chart.
func FitsWhole(chart *plot.Plot, size fyne.Size) bool {
	margin := chartMargin(size)
	return chart.Height(float64(size.Width)-2*margin.X)+2*margin.Y <= float64(size.Height)
}

func (c *Chart) draw() {
	margin := chartMargin(c.size)
	width := float64(c.size.Width) - 2*margin.X
	height := float64(c.size.Height) - 2*margin.Y
	if c.chart == nil || width < 100 || height < 60 {
		c.picture = nil
		c.surface.setScene(nil)
		return
	}
	c.picture = c.chart.Picture(geom.Point{X: width, Y: min(height, 1.3*c.chart.Height(width))})
	c.surface.view = screen.View{Origin: margin.Mul(-1), Scale: 1}
	c.surface.setScene(c.picture.Scene)
}

// Layout implements fyne.Layout.
func (c *Chart) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	if size != c.size {
		c.size = size
		c.surface.Resize(size)
		c.draw()
	}
}

// MinSize implements fyne.Layout.
func (c *Chart) MinSize([]fyne.CanvasObject) fyne.Size { return c.surface.MinSize() }

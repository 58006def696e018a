// Package pane shows diagrams and charts, and turns gestures on them into edits.
package pane

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/screen"
	"mama/ui/internal/style"
)

const (
	leastZoom = 0.005
	mostZoom  = 4
	// largestFit is how far a small graph is enlarged to fill the view. A drawing is not, since it has yet to grow.
	largestFit = 1.4
	zoomStep   = 1.25
	fitMargin  = 16
)

// Surface is a view of a scene that can be panned and zoomed. It paints the
// scene once, and for each step of a gesture only what moves on top of that.
type Surface struct {
	widget.BaseWidget
	pointer

	// OnZoom, unless nil, is called when the zoom changes.
	OnZoom func()

	floating   *fyne.Container // controls that lie over the scene
	scene      *scene.Scene    // nil shows the background
	overview   *scene.Scene    // the scene at this zoom; nil until it is needed
	marks      scene.Marks
	overlay    *scene.Scene
	handles    []geom.Point
	hot        int // the handle under the pointer, or -1
	minimap    *minimap
	view       screen.View // in Fyne's units, not pixels
	fitted     bool        // the view follows the size, until the person moves it
	closestFit float64     // the greatest zoom that fitting gives

	raster      *canvas.Raster
	base, frame *image.RGBA
	baseValid   bool
	palette     scene.Palette
}

func newSurface(tips *style.Tips) *Surface {
	s := &Surface{view: screen.View{Scale: 1}, fitted: true, closestFit: 1, floating: container.NewWithoutLayout()}
	s.tips = tips
	s.hot = -1
	s.minimap = newMinimap(s)
	s.floating.Add(s.minimap)
	s.raster = canvas.NewRaster(s.paint)
	s.raster.ScaleMode = canvas.ImageScalePixels
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer implements fyne.Widget.
func (s *Surface) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(s.raster, s.floating))
}

// MinSize implements fyne.CanvasObject.
func (*Surface) MinSize() fyne.Size { return fyne.NewSize(120, 80) }

// Resize implements fyne.CanvasObject. A scene that was wholly in view stays so, as when a panel opens.
func (s *Surface) Resize(size fyne.Size) {
	if size == s.Size() {
		return
	}
	wasWhole := s.scene != nil && !s.fixed && s.inView().Holds(s.scene.Bounds)
	s.BaseWidget.Resize(size)
	if s.fitted || wasWhole && s.gesture == nil && !s.inView().Holds(s.scene.Bounds) {
		s.Fit()
	}
	s.minimap.follow()
}

// density is the pixels to one of Fyne's units.
func density(pixels int, units float32) float64 {
	return math.Round(100*float64(pixels)/float64(max(units, 1))) / 100
}

func (s *Surface) paint(width, height int) image.Image {
	bounds := image.Rect(0, 0, width, height)
	palette := style.Palette()
	if s.base == nil || s.base.Rect != bounds {
		s.base = image.NewRGBA(bounds)
		s.frame = image.NewRGBA(bounds)
		s.baseValid = false
	}
	view := s.view
	view.Scale *= density(width, s.Size().Width)
	if !s.baseValid || palette != s.palette {
		paintScene(s.base, s.shown(), view, s.marks)
		s.baseValid = true
		s.palette = palette
	}
	if s.overlay == nil && s.handles == nil {
		return s.base
	}
	copy(s.frame.Pix, s.base.Pix)
	if s.overlay != nil {
		screen.PaintOver(s.frame, s.overlay.Overview(s.Zoom()), view, palette, s.marks)
	}
	screen.PaintOver(s.frame, screen.Handles(s.handles, s.hot, s.Zoom()), view, palette, scene.Marks{})
	return s.frame
}

// shown is the scene as the zoom simplifies it, or nil.
func (s *Surface) shown() *scene.Scene {
	if s.overview == nil && s.scene != nil {
		s.overview = s.scene.Overview(s.Zoom())
	}
	return s.overview
}

func paintScene(picture *image.RGBA, drawing *scene.Scene, view screen.View, marks scene.Marks) {
	if drawing == nil {
		draw.Draw(picture, picture.Rect, image.NewUniform(style.Palette().Background), image.Point{}, draw.Src)
	} else {
		screen.Paint(picture, drawing, view, style.Palette(), marks)
	}
}

func (s *Surface) repaint() {
	s.baseValid = false
	s.raster.Refresh()
}

func (s *Surface) setScene(drawing *scene.Scene) {
	s.scene = drawing
	s.overview = nil
	s.overlay = nil
	s.repaint()
	s.minimap.follow()
	call(s.onMoved)
}

func (s *Surface) setMarks(marks scene.Marks) {
	s.marks = marks
	s.repaint()
}

func (s *Surface) setOverlay(overlay *scene.Scene) {
	s.overlay = overlay
	s.raster.Refresh()
}

func (s *Surface) setHandles(points []geom.Point, hot int) {
	if hot != s.hot || !slices.Equal(points, s.handles) {
		s.handles = points
		s.hot = hot
		s.raster.Refresh()
	}
}

func pointOf(p fyne.Position) geom.Point { return geom.Point{X: float64(p.X), Y: float64(p.Y)} }

// ToScene returns the point of the scene at a position on the surface.
func (s *Surface) ToScene(p fyne.Position) geom.Point { return s.view.ToScene(pointOf(p)) }

// ToSurface returns where on the surface a point of the scene is.
func (s *Surface) ToSurface(p geom.Point) fyne.Position {
	p = s.view.ToPixel(p)
	return fyne.NewPos(float32(p.X), float32(p.Y))
}

func (s *Surface) middle() fyne.Position { return fyne.NewPos(s.Size().Width/2, s.Size().Height/2) }

// Zoom is 1 when a unit of the scene is one of the screen.
func (s *Surface) Zoom() float64 { return s.view.Scale }

// aim puts a point of the scene at a position on the surface.
func (s *Surface) aim(at geom.Point, where fyne.Position, zoom float64) {
	zoom = min(max(zoom, leastZoom), mostZoom)
	corner := at.Mul(zoom).Sub(pointOf(where))
	if zoom != s.Zoom() {
		s.overview = nil
	}
	// Whole pixels keep lines sharp.
	s.view = screen.View{Origin: geom.Point{X: math.Round(corner.X), Y: math.Round(corner.Y)}.Mul(1 / zoom), Scale: zoom}
	s.tips.Dismiss()
	s.repaint()
	s.minimap.follow()
	call(s.onMoved)
	call(s.OnZoom)
}

func (s *Surface) zoomAbout(where fyne.Position, zoom float64) {
	s.fitted = false
	s.aim(s.ToScene(where), where, zoom)
}

// ZoomIn enlarges about the middle.
func (s *Surface) ZoomIn() { s.zoomAbout(s.middle(), s.Zoom()*zoomStep) }

// ZoomOut shrinks about the middle.
func (s *Surface) ZoomOut() { s.zoomAbout(s.middle(), s.Zoom()/zoomStep) }

// ActualSize zooms to 100%.
func (s *Surface) ActualSize() { s.zoomAbout(s.middle(), 1) }

func (s *Surface) zoomToHold(box geom.Rect) float64 {
	return min(float64(s.Size().Width-2*fitMargin)/box.W(), float64(s.Size().Height-2*fitMargin)/box.H())
}

// Fit shows the whole scene.
func (s *Surface) Fit() {
	s.fitted = true
	if size := s.Size(); s.scene != nil && size.Width > 2*fitMargin && size.Height > 2*fitMargin {
		s.aim(s.scene.Bounds.Center(), s.middle(), min(s.closestFit, s.zoomToHold(s.scene.Bounds)))
	}
}

// Pan slides the scene.
func (s *Surface) Pan(by fyne.Delta) {
	s.fitted = false
	s.aim(s.view.Origin, fyne.NewPos(by.DX, by.DY), s.Zoom())
}

func (s *Surface) inView() geom.Rect {
	return geom.Rect{Min: s.view.Origin, Max: s.ToScene(fyne.NewPos(s.Size().Width, s.Size().Height))}
}

// include slides the scene as little as brings a box into view, and zooms out only if it cannot fit.
func (s *Surface) include(box geom.Rect) {
	view := s.inView()
	if view.Holds(box) {
		return
	}
	s.fitted = false
	if s.zoomToHold(box) < s.Zoom() {
		s.aim(box.Center(), s.middle(), s.zoomToHold(box))
		return
	}
	box = box.Grow(fitMargin / s.Zoom())
	beyond := func(low, high, from, to float64) float64 { return min(0, low-from) + max(0, high-to) }
	by := geom.Point{X: beyond(box.Min.X, box.Max.X, view.Min.X, view.Max.X), Y: beyond(box.Min.Y, box.Max.Y, view.Min.Y, view.Max.Y)}
	s.aim(view.Min.Add(by), fyne.Position{}, s.Zoom())
}

// reveal brings a box into view at a size that can be read, and leaves the view alone if it is there.
// For one that is nearly there the view slides, since a jump would lose the person's place.
func (s *Surface) reveal(box geom.Rect) {
	const tiny, readable, near = 0.25, 0.8, 120
	if s.Zoom() >= tiny && s.inView().Grow(near/s.Zoom()).Holds(box) {
		s.include(box)
		return
	}
	s.fitted = false
	s.aim(box.Center(), s.middle(), min(max(s.Zoom(), readable), s.zoomToHold(box)))
}

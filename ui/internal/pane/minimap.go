package pane

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/screen"
	"mama/ui/internal/style"
)

// minimap shows the whole scene in a corner while some of it is out of view. Pressing it goes there.
type minimap struct {
	widget.BaseWidget
	surface       *Surface
	raster        *canvas.Raster
	frame, inView *canvas.Rectangle

	scene *scene.Scene
	marks scene.Marks
	view  screen.View // of the scene on the map, in Fyne's units
}

const (
	minimapWidth   = 168
	minimapHeight  = 112
	minimapPadding = 6
	minimapMargin  = 10
)

func newMinimap(s *Surface) *minimap {
	m := &minimap{surface: s, frame: &canvas.Rectangle{StrokeWidth: 1}, inView: &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 2}}
	m.raster = canvas.NewRaster(m.paint)
	m.ExtendBaseWidget(m)
	m.Hide()
	return m
}

func (m *minimap) CreateRenderer() fyne.WidgetRenderer {
	m.recolour()
	return widget.NewSimpleRenderer(&fyne.Container{Objects: []fyne.CanvasObject{m.raster, m.frame, m.inView}})
}

// Refresh follows a change of theme too.
func (m *minimap) Refresh() {
	m.recolour()
	m.BaseWidget.Refresh()
}

func (m *minimap) recolour() {
	m.frame.StrokeColor = style.Palette().Border
	m.inView.StrokeColor = style.Palette().Accent
	m.inView.FillColor = theme.Color(theme.ColorNameHover)
}

func (m *minimap) paint(width, height int) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	view := m.view
	view.Scale *= density(width, m.Size().Width)
	paintScene(picture, m.scene, view, m.marks)
	return picture
}

// follow keeps up with the surface's scene, size and view. The map itself is painted again only for a new scene.
func (m *minimap) follow() {
	s := m.surface
	room := s.Size()
	if s.dragged && s.gesture != nil && s.gesture.move != nil && !m.Visible() {
		return // it would appear under the pointer
	}
	if s.fixed || s.scene == nil || s.inView().Holds(s.scene.Bounds) || room.Width < 3*minimapWidth || room.Height < 2.5*minimapHeight {
		style.SetShown(false, m)
		return
	}
	if s.scene != m.scene {
		bounds := s.scene.Bounds
		scale := min((minimapWidth-2*minimapPadding)/bounds.W(), (minimapHeight-2*minimapPadding)/bounds.H())
		m.scene = s.scene
		m.view = screen.View{Origin: bounds.Grow(minimapPadding / scale).Min, Scale: scale}
		size := fyne.NewSize(float32(int(bounds.W()*scale))+2*minimapPadding, float32(int(bounds.H()*scale))+2*minimapPadding)
		m.Resize(size)
		m.raster.Resize(size)
		m.frame.Resize(size)
		m.raster.Refresh()
	}
	size := m.Size()
	m.Move(fyne.NewPos(room.Width-size.Width-minimapMargin, room.Height-size.Height-minimapMargin))
	onMap := func(p geom.Point) fyne.Position {
		p = m.view.ToPixel(p)
		return fyne.NewPos(min(max(float32(p.X), 0), size.Width), min(max(float32(p.Y), 0), size.Height))
	}
	from := onMap(s.inView().Min)
	to := onMap(s.inView().Max)
	m.inView.Move(from)
	m.inView.Resize(fyne.NewSize(to.X-from.X, to.Y-from.Y))
	style.SetShown(true, m)
}

func (m *minimap) setMarks(marks scene.Marks) {
	m.marks = marks
	m.raster.Refresh()
}

func (m *minimap) goTo(p fyne.Position) {
	s := m.surface
	s.fitted = false
	s.aim(m.view.ToScene(pointOf(p)), s.middle(), s.Zoom())
}

// MouseDown implements desktop.Mouseable, which also keeps the press from the surface beneath.
func (m *minimap) MouseDown(event *desktop.MouseEvent) { m.goTo(event.Position) }

// MouseUp implements desktop.Mouseable.
func (*minimap) MouseUp(*desktop.MouseEvent) {}

// Dragged implements fyne.Draggable.
func (m *minimap) Dragged(event *fyne.DragEvent) { m.goTo(event.Position) }

// DragEnd implements fyne.Draggable.
func (*minimap) DragEnd() {}

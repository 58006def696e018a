package pane

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mama/render/geom"
	"mama/render/scene"
	"mama/ui/internal/style"
)

// press is a button going down on a surface.
type press struct {
	at     geom.Point
	item   scene.Item
	onItem bool
	adding bool // Shift or Ctrl is held
	double bool
}

// gesture is what follows a press. Any of its functions may be nil; without move, a drag pans the view.
type gesture struct {
	begin  func() // the pointer has really moved
	move   func(to geom.Point)
	drop   func(at geom.Point)
	click  func() // it was released where it was pressed
	finish func() // after drop or click, or instead of them when it is cancelled
}

func call(f func()) {
	if f != nil {
		f()
	}
}

// pointer is the state of the mouse on a Surface.
type pointer struct {
	tips    *style.Tips
	onPress func(press) *gesture
	onMenu  func(p press, where fyne.Position)
	onHover func()
	onPoint func(at geom.Point, item scene.Item) // the pointer has moved, with no button down
	onMoved func()                               // what is under the pointer has: the scene or the view has changed
	cursor  desktop.Cursor
	fixed   bool // neither pans nor zooms
	// Grabbing makes the main button pan, as while Space is held.
	Grabbing bool

	gesture         *gesture // nil while no button is down
	dragged         bool
	pressedAt, last fyne.Position
	pressedWhen     time.Time
	hovered         scene.Item
}

const (
	reach          = 5 // how near the pointer must be to a line
	dragStart      = 4
	tallestTipDrop = 80
	doubleClick    = 400 * time.Millisecond
)

func (s *Surface) itemAt(at geom.Point) (scene.Item, bool) {
	if s.scene == nil {
		return scene.Item{}, false
	}
	if item, found := s.shown().CopyAt(at, s.marks); found && s.marks.Open {
		return item, true
	}
	return s.shown().At(at, reach/s.Zoom())
}

func near(a, b fyne.Position) bool { return pointOf(a).Distance(pointOf(b)) < dragStart }

// MouseDown implements desktop.Mouseable. Acting here spares clicks Fyne's wait for a double one.
func (s *Surface) MouseDown(event *desktop.MouseEvent) {
	s.tips.Dismiss()
	style.Unfocus()
	s.Cancel()
	p := press{at: s.ToScene(event.Position), adding: event.Modifier&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0}
	p.item, p.onItem = s.itemAt(p.at)
	if event.Button == desktop.MouseButtonSecondary {
		if s.onMenu != nil {
			s.onMenu(p, event.AbsolutePosition)
		}
		return
	}
	p.double = near(event.Position, s.pressedAt) && time.Since(s.pressedWhen) < doubleClick
	s.pressedAt = event.Position
	s.last = event.Position
	s.pressedWhen = time.Now()
	g := &gesture{}
	if event.Button == desktop.MouseButtonPrimary && !s.Grabbing {
		g = s.onPress(p)
	}
	s.gesture = g
}

// Dragged implements fyne.Draggable.
func (s *Surface) Dragged(event *fyne.DragEvent) {
	g := s.gesture
	if g == nil || !s.dragged && near(event.Position, s.pressedAt) {
		return
	}
	if !s.dragged {
		s.dragged = true
		s.setHandles(nil, -1)
		call(g.begin)
	}
	if g.move != nil {
		s.followEdge(event.Position)
		g.move(s.ToScene(event.Position))
	} else if !s.fixed {
		s.Pan(fyne.NewDelta(event.Position.X-s.last.X, event.Position.Y-s.last.Y))
	}
	s.last = event.Position
	s.pressedWhen = time.Time{}
}

// followEdge scrolls when a drag goes past the edge.
func (s *Surface) followEdge(p fyne.Position) {
	const fastest = 16
	beyond := func(x, size float32) float32 { return min(max(min(max(x, 0), size)-x, -fastest), fastest) }
	if by := fyne.NewDelta(beyond(p.X, s.Size().Width), beyond(p.Y, s.Size().Height)); !by.IsZero() {
		s.Pan(by)
	}
}

// DragEnd implements fyne.Draggable. It comes even when the button is released off the surface.
func (s *Surface) DragEnd() { s.release() }

// MouseUp implements desktop.Mouseable.
func (s *Surface) MouseUp(*desktop.MouseEvent) { s.release() }

func (s *Surface) release() {
	g := s.gesture
	dragged := s.dragged
	s.gesture = nil
	s.dragged = false
	if g == nil {
		return
	}
	if !dragged {
		call(g.click)
	} else if g.drop != nil {
		g.drop(s.ToScene(s.last))
	}
	call(g.finish)
}

// Cancel abandons the gesture in hand, and reports whether there was one.
func (s *Surface) Cancel() bool {
	g := s.gesture
	s.gesture = nil
	s.dragged = false
	if g != nil {
		call(g.finish)
	}
	return g != nil
}

// HeldKeys returns the modifier keys that are down, which Fyne's wheel and key events leave out.
func HeldKeys() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

// Scrolled implements fyne.Scrollable.
func (s *Surface) Scrolled(event *fyne.ScrollEvent) {
	const notch, speed = 25, 2 // a wheel's click, in Fyne's units
	by := event.Scrolled
	switch held := HeldKeys(); {
	case s.fixed:
	case held&fyne.KeyModifierShortcutDefault != 0:
		s.zoomAbout(event.Position, s.Zoom()*math.Pow(zoomStep, min(max(float64(by.DY)/notch, -2), 2)))
	case held&fyne.KeyModifierShift != 0 && by.DX == 0:
		s.Pan(fyne.NewDelta(speed*by.DY, 0))
	default:
		s.Pan(fyne.NewDelta(speed*by.DX, speed*by.DY))
	}
}

// MouseIn implements desktop.Hoverable.
func (s *Surface) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (s *Surface) MouseMoved(event *desktop.MouseEvent) {
	if s.gesture != nil {
		return
	}
	at := s.ToScene(event.Position)
	item, _ := s.itemAt(at)
	if s.onPoint != nil {
		s.onPoint(at, item)
	}
	if s.hot >= 0 {
		item = scene.Item{Ref: s.hovered.Ref, Tip: "Drag to connect"}
	}
	where := event.AbsolutePosition
	if below := s.ToSurface(item.Box.Max).Y - event.Position.Y; s.handles != nil && item.Line == nil && below > 0 && below < tallestTipDrop {
		where.Y += below // clear of the ports
	}
	s.tips.Offer(item.Tip, where)
	s.hover(item)
}

// MouseOut implements desktop.Hoverable.
func (s *Surface) MouseOut() {
	s.tips.Dismiss()
	s.hover(scene.Item{})
	call(s.onMoved)
}

func (s *Surface) hover(item scene.Item) {
	changed := item.Ref != s.hovered.Ref
	s.hovered = item
	if changed {
		call(s.onHover)
	}
}

// Cursor implements desktop.Cursorable.
func (s *Surface) Cursor() desktop.Cursor {
	switch {
	case s.hot >= 0:
		return desktop.CrosshairCursor
	case s.cursor == nil:
		return desktop.DefaultCursor
	}
	return s.cursor
}

package style

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Tips shows tooltips, which Fyne lacks. Its Layer goes on top of the window's
// content, since an overlay would take the pointer from what is under it.
type Tips struct {
	Layer  *fyne.Container
	after  func(time.Duration, func()) (cancel func())
	cancel func()
}

// NewTips makes a layer of tooltips. After calls a function later, on the window's goroutine.
func NewTips(after func(time.Duration, func()) (cancel func())) *Tips {
	return &Tips{Layer: container.NewWithoutLayout(), after: after, cancel: func() {}}
}

// Offer shows the text near a place on the canvas, if the pointer rests.
func (t *Tips) Offer(text string, at fyne.Position) {
	t.Dismiss()
	if text != "" {
		t.cancel = t.after(550*time.Millisecond, func() { t.show(text, at) })
	}
}

func (t *Tips) show(text string, at fyne.Position) {
	const widest = 340
	var width float32
	for line := range strings.Lines(text) {
		width = max(width, fyne.MeasureText(line, theme.TextSize(), fyne.TextStyle{}).Width)
	}
	label := Body(text).Wrapped()
	label.Resize(fyne.NewSize(min(width+3*theme.InnerPadding(), widest), 0))
	size := fyne.NewSize(label.Size().Width, label.MinSize().Height)
	room := t.Layer.Size()
	at = at.Subtract(PositionOf(t.Layer)).AddXY(0, 22)
	if at.Y+size.Height > room.Height {
		at.Y -= size.Height + 30
	}
	card := Card(label)
	card.Resize(size)
	card.Move(fyne.NewPos(max(0, min(at.X, room.Width-size.Width-Gap)), at.Y))
	Replace(t.Layer, card)
}

// Dismiss takes the tooltip away.
func (t *Tips) Dismiss() {
	t.cancel()
	if len(t.Layer.Objects) > 0 {
		Replace(t.Layer)
	}
}

// Button is a button with a tooltip, which takes the focus from a text field when it is clicked.
type Button struct {
	widget.Button
	Tip  string
	tips *Tips
}

// Button makes a flat button. The text or the icon may be left out.
func (t *Tips) Button(text string, icon fyne.Resource, tip string, action func()) *Button {
	b := &Button{}
	b.Init(t, text, icon, tip, action)
	b.ExtendBaseWidget(b)
	return b
}

// Init sets up a Button that another widget embeds.
func (b *Button) Init(tips *Tips, text string, icon fyne.Resource, tip string, action func()) {
	b.Text = text
	b.Icon = icon
	b.Tip = tip
	b.OnTapped = action
	b.tips = tips
	b.Importance = widget.LowImportance
}

// CreateRenderer implements fyne.Widget. It takes the bold out of the label, which is for headings here.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	renderer := b.Button.CreateRenderer()
	for _, object := range renderer.Objects() {
		if label, ok := object.(*widget.RichText); ok {
			label.Segments[0].(*widget.TextSegment).Style.TextStyle.Bold = false
			label.Refresh()
		}
	}
	return renderer
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(event *fyne.PointEvent) {
	b.tips.Dismiss()
	Unfocus()
	b.Button.Tapped(event)
}

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(event *desktop.MouseEvent) {
	b.Button.MouseIn(event)
	b.tips.Offer(b.Tip, event.AbsolutePosition)
}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() {
	b.Button.MouseOut()
	b.tips.Dismiss()
}

// Link is any content that can be clicked, and that shows it under the pointer.
type Link struct {
	widget.BaseWidget
	Tip      string
	OnTapped func()
	tips     *Tips
	content  fyne.CanvasObject
	ground   *Fill
}

// Link makes content clickable.
func (t *Tips) Link(content fyne.CanvasObject, tip string, action func()) *Link {
	l := &Link{Tip: tip, OnTapped: action, tips: t, content: content, ground: NewFill("")}
	l.ground.Radius = 4
	l.ExtendBaseWidget(l)
	return l
}

// CreateRenderer implements fyne.Widget.
func (l *Link) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(l.ground, l.content))
}

// Tapped implements fyne.Tappable.
func (l *Link) Tapped(*fyne.PointEvent) {
	l.tips.Dismiss()
	l.OnTapped()
}

// Cursor implements desktop.Cursorable.
func (*Link) Cursor() desktop.Cursor { return desktop.PointerCursor }

// MouseIn implements desktop.Hoverable.
func (l *Link) MouseIn(event *desktop.MouseEvent) {
	l.ground.Color = theme.ColorNameHover
	l.ground.Refresh()
	l.tips.Offer(l.Tip, event.AbsolutePosition)
}

// MouseMoved implements desktop.Hoverable.
func (*Link) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (l *Link) MouseOut() {
	l.ground.Color = ""
	l.ground.Refresh()
	l.tips.Dismiss()
}

package style

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Gap is the space between a panel's edge and what it holds.
const Gap = 6

// Fill is a rectangle that follows the theme.
type Fill struct {
	widget.BaseWidget
	Color, Edge fyne.ThemeColorName // either may be empty
	Radius      float32
}

// NewFill makes a plain rectangle.
func NewFill(color fyne.ThemeColorName) *Fill {
	f := &Fill{Color: color}
	f.ExtendBaseWidget(f)
	return f
}

// CreateRenderer implements fyne.Widget.
func (f *Fill) CreateRenderer() fyne.WidgetRenderer {
	shape := &canvas.Rectangle{}
	r := &fillRenderer{widget.NewSimpleRenderer(shape), f, shape}
	r.Refresh()
	return r
}

type fillRenderer struct {
	fyne.WidgetRenderer
	fill  *Fill
	shape *canvas.Rectangle
}

func (r *fillRenderer) Refresh() {
	r.shape.FillColor = nil
	r.shape.CornerRadius = r.fill.Radius
	if r.fill.Color != "" {
		r.shape.FillColor = theme.Color(r.fill.Color)
	}
	if r.fill.Edge != "" {
		r.shape.StrokeColor = theme.Color(r.fill.Edge)
		r.shape.StrokeWidth = 1
	}
	r.shape.Refresh()
}

// Card puts content on a rounded, outlined ground.
func Card(content fyne.CanvasObject) *fyne.Container {
	ground := NewFill(theme.ColorNameInputBackground)
	ground.Edge = Border
	ground.Radius = 5
	return container.NewStack(ground, content)
}

// Section heads a part of a panel, with its buttons.
func Section(title string, actions ...fyne.CanvasObject) *fyne.Container {
	caption := Middle(Caption(strings.ToUpper(title)).Clipped())
	return container.New(layout.NewCustomPaddedVBoxLayout(0), Inset(0, 3, widget.NewSeparator()), Beside(nil, caption, actions...))
}

// Inset leaves space round content.
func Inset(horizontal, vertical float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), content)
}

// Lines stacks texts as the lines of one paragraph, without the space that each keeps round itself.
func Lines(texts ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(-10), texts...)
}

// Explained puts a small line of explanation close under a control.
func Explained(control fyne.CanvasObject, meaning string) *fyne.Container {
	text := container.New(layout.NewCustomPaddedLayout(-4, -3, 0, 0), Small(meaning).Wrapped())
	return container.New(layout.NewCustomPaddedVBoxLayout(0), control, text)
}

// Sized gives content a least width and height.
func Sized(width, height float32, content fyne.CanvasObject) *fyne.Container {
	strut := &canvas.Rectangle{}
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, content)
}

// Low stacks things in a row that is lower than Fyne would make it. Text stays in its middle.
func Low(height float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(lowLayout(height), objects...)
}

type lowLayout float32

func (l lowLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, float32(l)) }

func (lowLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, object := range objects {
		height := size.Height
		if _, isRow := object.(*fyne.Container); isRow {
			height = max(height, object.MinSize().Height)
		}
		object.Resize(fyne.NewSize(size.Width, height))
		object.Move(fyne.NewPos(0, (size.Height-height)/2))
	}
}

// Beside gives main the width that the others leave. Left may be nil.
func Beside(left, main fyne.CanvasObject, right ...fyne.CanvasObject) *fyne.Container {
	if len(right) == 0 {
		return container.NewBorder(nil, nil, left, nil, main)
	}
	return container.NewBorder(nil, nil, left, container.NewHBox(right...), main)
}

// InRow puts controls side by side.
func InRow(controls ...fyne.CanvasObject) *fyne.Container { return container.NewHBox(controls...) }

// Below gives main the height that top leaves.
func Below(top, main fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(top, nil, nil, nil, main)
}

// Top keeps content at its own height, at the top of its space.
func Top(content fyne.CanvasObject) *fyne.Container { return container.NewVBox(content) }

// Middle keeps content at its own height, halfway down its space.
func Middle(content fyne.CanvasObject) *fyne.Container {
	return container.NewVBox(layout.NewSpacer(), content, layout.NewSpacer())
}

// Scrolling lets a column of things scroll, clear of the scroll bar.
func Scrolling(content fyne.CanvasObject) *container.Scroll {
	return container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, Gap, Gap, Gap+2), content))
}

// SetShown shows or hides things.
func SetShown(shown bool, objects ...fyne.CanvasObject) {
	for _, object := range objects {
		if shown && !object.Visible() {
			object.Show()
		} else if !shown && object.Visible() {
			object.Hide()
		}
	}
}

// SetEnabled enables or disables a control.
func SetEnabled(enabled bool, control fyne.Disableable) {
	if enabled && control.Disabled() {
		control.Enable()
	} else if !enabled && !control.Disabled() {
		control.Disable()
	}
}

// Replace swaps a container's content.
func Replace(holder *fyne.Container, objects ...fyne.CanvasObject) {
	holder.Objects = objects
	holder.Refresh()
}

// Column is a scrolling column of paragraphs whose content can be swapped.
type Column struct {
	*container.Scroll
	items *fyne.Container
}

// NewColumn makes an empty column.
func NewColumn() *Column {
	items := container.NewVBox()
	return &Column{Scrolling(items), items}
}

// Set swaps the content.
func (c *Column) Set(objects ...fyne.CanvasObject) {
	c.items.Objects = objects
	c.Reflow()
}

// Reflow lays the column out again: a paragraph knows its height only once it has been given its width.
func (c *Column) Reflow() {
	c.Refresh()
	c.items.Layout.Layout(c.items.Objects, c.items.Size())
}

// View returns the column as Fyne knows it.
func (c *Column) View() fyne.CanvasObject { return c.Scroll }

// Canvas returns the one window's canvas. Fyne can tell an object's own canvas only once it has been painted.
func Canvas() fyne.Canvas {
	windows := fyne.CurrentApp().Driver().AllWindows()
	return windows[len(windows)-1].Canvas()
}

// Unfocus takes the focus from whatever has it, unless the window has closed.
func Unfocus() {
	if len(fyne.CurrentApp().Driver().AllWindows()) > 0 {
		Canvas().Unfocus()
	}
}

// PositionOf returns where an object is on its canvas.
func PositionOf(object fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(object)
}

// ShowMenu opens a menu under a control, and no narrower than that.
func ShowMenu(under fyne.CanvasObject, items ...*fyne.MenuItem) {
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), Canvas())
	menu.Resize(menu.MinSize().Max(fyne.NewSize(under.Size().Width, 0)))
	menu.ShowAtRelativePosition(fyne.NewPos(0, under.Size().Height), under)
}

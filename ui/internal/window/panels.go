package window

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2/widget"

	"mama/ui/internal/answers"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/ui/internal/style"
)

// The room that the panels always leave in the middle.
const leastCentreWidth, leastCentreHeight = 420, 160

// panel is one of the three round the diagram.
type panel struct {
	name    string
	view    fyne.CanvasObject
	divider *style.Divider
	button  *style.Button
	// extent is its width or, at the bottom, its height, when there is room.
	extent, least float32
	hidden        bool
	dragged       bool // the extent is the person's choice, and not the usual one
}

// panels lays the middle of the window out, and remembers how the person left it.
type panels struct {
	view                        *fyne.Container
	centre                      fyne.CanvasObject
	outline, inspector, answers *panel
	strip                       fyne.CanvasObject // stands in for the answers while they are hidden, unless every panel is
	fold                        *style.Button     // lies on the answers, beside their first figure
	preferences                 fyne.Preferences
	drawing                     bool // a diagram is in the centre, and not a page of answers
}

func newPanels(preferences fyne.Preferences, tips *style.Tips, centre, outline, inspector, details, strip fyne.CanvasObject) *panels {
	ps := &panels{centre: centre, strip: style.Below(widget.NewSeparator(), strip), preferences: preferences, drawing: true,
		outline:   &panel{name: "palette", view: outline, extent: 156, least: 130},
		inspector: &panel{name: "inspector", view: inspector, extent: 280, least: 250},
		answers:   &panel{name: "answers", view: details, extent: 228, least: 150, hidden: true},
	}
	ps.add(ps.outline, tips, "M4 5H9V19H4Z", func(at fyne.Position) float32 { return at.X })
	ps.add(ps.inspector, tips, "M15 5H20V19H15Z", func(at fyne.Position) float32 { return ps.view.Size().Width - at.X })
	ps.add(ps.answers, tips, "M4 14H20V19H4Z", func(at fyne.Position) float32 { return ps.view.Size().Height - at.Y })
	ps.fold = tips.Button("", theme.MenuDropDownIcon(), "Fold the answers away (Ctrl+J)", func() { ps.setHidden(ps.answers, true) })
	ps.view = container.New(ps, centre, outline, inspector, details, ps.fold, ps.strip, ps.outline.divider, ps.inspector.divider, ps.answers.divider)
	return ps
}

// add gives a panel its divider and its button, whose icon is a window with that shape in it.
func (ps *panels) add(p *panel, tips *style.Tips, shape string, extentAt func(fyne.Position) float32) {
	if extent := ps.preferences.Float(p.name + "Extent"); extent > 0 {
		p.extent = float32(extent)
		p.dragged = true
	}
	p.hidden = ps.preferences.BoolWithFallback(p.name+"Hidden", p.hidden)
	svg := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24">`+
		`<path d="M3 4H21V20H3ZM4.6 5.6V18.4H19.4V5.6Z"/><path d="%s"/></svg>`, shape)
	icon := theme.NewColoredResource(fyne.NewStaticResource("mama-panel-"+p.name+".svg", []byte(svg)), style.Muted)
	p.button = tips.Button("", icon, "Hide or show the "+p.name, func() { ps.setHidden(p, !p.hidden) })
	p.divider = style.NewDivider(p != ps.answers)
	wanted := p.extent
	p.divider.OnDragged = func(at fyne.Position) {
		wanted = extentAt(at.Subtract(style.PositionOf(ps.view)))
		p.extent = max(wanted, p.least)
		p.dragged = true
		ps.arrange()
	}
	p.divider.OnDropped = func() { ps.setHidden(p, wanted < p.least/2) } // dragged shut
}

func (ps *panels) all() []*panel { return []*panel{ps.outline, ps.inspector, ps.answers} }

func (ps *panels) setHidden(p *panel, hidden bool) {
	p.hidden = hidden
	ps.preferences.SetBool(p.name+"Hidden", hidden)
	if p.dragged {
		ps.preferences.SetFloat(p.name+"Extent", float64(p.extent))
	}
	if hidden {
		style.Unfocus()
	}
	ps.arrange()
}

// toggleAll hides every panel or, if all are hidden, shows them.
func (ps *panels) toggleAll() {
	hide := slices.ContainsFunc(ps.all(), func(p *panel) bool { return !p.hidden })
	for _, p := range ps.all() {
		ps.setHidden(p, hide)
	}
}

func (ps *panels) setDrawing(drawing bool) {
	ps.drawing = drawing
	style.SetEnabled(drawing, ps.outline.button)
	style.SetEnabled(drawing, ps.answers.button)
	ps.arrange()
}

func (ps *panels) arrange() { ps.Layout(nil, ps.view.Size()) }

// fit shows or hides a panel, and gives the extent that it takes of some room.
func (ps *panels) fit(p *panel, room float32) float32 {
	shown := !p.hidden && (ps.drawing || p == ps.inspector)
	style.SetShown(shown, p.view, p.divider)
	if !shown {
		return 0
	}
	return max(p.least, min(p.extent, room))
}

// MinSize implements fyne.Layout.
func (*panels) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Layout implements fyne.Layout.
func (ps *panels) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const grip = 2*style.DividerReach + 1
	put := func(object fyne.CanvasObject, x, y, width, height float32) {
		if object.Visible() {
			object.Move(fyne.NewPos(x, y))
			object.Resize(fyne.NewSize(width, height))
		}
	}
	right := ps.fit(ps.inspector, size.Width-leastCentreWidth-ps.outline.least)
	left := ps.fit(ps.outline, size.Width-leastCentreWidth-right)
	roomBelow := size.Height - leastCentreHeight
	if !ps.answers.dragged {
		roomBelow = min(roomBelow, float32(int(size.Height/3)))
	}
	bottom := ps.fit(ps.answers, roomBelow)
	style.SetShown(bottom > 0, ps.fold)
	style.SetShown(ps.drawing && bottom == 0 && left+right > 0, ps.strip)
	if ps.strip.Visible() {
		bottom = answers.StripHeight
	}
	x := size.Width - right
	y := size.Height - bottom
	// In a narrow window the answers run under the inspector, and not beside it.
	answersWidth := x
	inspectorHeight := size.Height
	if bottom > 0 && x < leastAnswersWidth {
		answersWidth = size.Width
		inspectorHeight = y
	}
	put(ps.centre, left, 0, x-left, y)
	put(ps.outline.view, 0, 0, left, y)
	put(ps.inspector.view, x, 0, right, inspectorHeight)
	put(ps.answers.view, 0, y+1, answersWidth, bottom-1)
	const foldSide = 28
	put(ps.fold, answers.HeadlineWidth-foldSide-2, y+4, foldSide, foldSide)
	put(ps.strip, 0, y, answersWidth, bottom)
	put(ps.outline.divider, left-style.DividerReach-1, 0, grip, y)
	put(ps.inspector.divider, x-style.DividerReach, 0, grip, inspectorHeight)
	put(ps.answers.divider, 0, y-style.DividerReach, answersWidth, grip)
}

const leastAnswersWidth = 940

// frame fills the window, keeps it large enough to use, and remembers its size.
type frame struct{ w *Window }

const widthKey, heightKey = "width", "height"

var leastWindow = fyne.NewSize(leastAnswersWidth, 480)

// MinSize implements fyne.Layout.
func (frame) MinSize([]fyne.CanvasObject) fyne.Size { return leastWindow }

// Layout implements fyne.Layout.
func (f frame) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, object := range objects {
		object.Resize(size)
	}
	if whole := f.w.Canvas().Size(); f.w.sized && whole.Width >= leastWindow.Width {
		f.w.app.Preferences().SetFloat(widthKey, float64(whole.Width))
		f.w.app.Preferences().SetFloat(heightKey, float64(whole.Height))
	}
}

func (w *Window) rememberedSize() fyne.Size {
	preferences := w.app.Preferences()
	size := fyne.NewSize(float32(preferences.FloatWithFallback(widthKey, 1270)), float32(preferences.FloatWithFallback(heightKey, 680)))
	return size.Max(leastWindow)
}

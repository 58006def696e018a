package pane

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
	"mama/render/screen"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Editor is a pane whose gestures edit the model.
type Editor struct {
	*Pane
	Subject Subject
	// OnTool is called when the tool changes, and OnMenu for a right click, once that has set the selection.
	OnTool func()
	OnMenu func(where fyne.Position)

	tool      Tool
	ported    scene.Item // the box whose ports show
	pointedAt geom.Point
	pasted    struct {
		text  string
		count float64
	}
}

// NewEditor makes an editor of one diagram.
func NewEditor(ws *workspace.Workspace, tips *style.Tips, subject Subject, builder func() Builder) *Editor {
	e := &Editor{Pane: New(ws, tips, workspace.Edited, builder), Subject: subject, tool: Select}
	e.closestFit = 1
	e.onPress = e.press
	e.onPoint = e.track
	e.onRemark = e.showGrips
	e.onMoved = func() { e.ported = scene.Item{}; e.showGrips() }
	e.onMenu = func(p press, where fyne.Position) {
		if !e.isReal(p.item.Ref) {
			ws.Select()
		} else if !slices.Contains(ws.Selection, p.item.Ref) {
			ws.Select(p.item.Ref)
		}
		if e.OnMenu != nil {
			e.OnMenu(where)
		}
	}
	return e
}

// Tool returns the tool in hand.
func (e *Editor) Tool() Tool { return e.tool }

// Take picks up a tool.
func (e *Editor) Take(tool Tool) {
	e.tool = tool
	e.cursor = nil
	if tool != Select {
		e.cursor = desktop.CrosshairCursor
		e.ws.SetHighlight(nil)
	}
	e.showGrips()
	call(e.OnTool)
}

func (e *Editor) press(p press) *gesture {
	if e.picking() || e.preview() != nil || e.diagram == nil {
		return e.pickOrPan(p)
	}
	e.fitted = false // from here on the drawing must stay under the pointer
	switch g, onGrip := e.gripAt(p.at); {
	case onGrip && g.kind == port:
		return e.fromPort(g)
	case onGrip:
		return e.reattaching(g)
	case e.tool.Places():
		place := func() { e.Place(e.tool, p.at) }
		return &gesture{click: place, move: func(geom.Point) {}, drop: func(geom.Point) { place() }}
	case e.tool.connects:
		return e.connecting(p)
	case !e.isReal(p.item.Ref):
		return e.banding(p)
	case p.adding:
		e.ws.Toggle(p.item.Ref)
		return &gesture{}
	}
	if !slices.Contains(e.ws.Selection, p.item.Ref) {
		e.ws.Select(p.item.Ref)
	}
	g := e.moving(p)
	g.click = func() {
		e.ws.Select(p.item.Ref)
		if p.double {
			e.Rename()
		}
	}
	return g
}

// mark sets the marks of the gesture in hand.
func (e *Editor) mark(mark scene.Mark, refs ...model.Ref) {
	e.passing = scene.Marks{}
	e.passing.Add(mark, refs...)
	e.remark()
}

func (e *Editor) banding(p press) *gesture {
	d := e.diagram
	kept := e.ws.Selection
	if !p.adding {
		kept = nil
	}
	return &gesture{
		move:   func(to geom.Point) { e.setOverlay(screen.RubberBand(geom.Rect{Min: p.at, Max: to}, e.Zoom())) },
		drop:   func(at geom.Point) { e.ws.Select(withItems(kept, d.Within(geom.Rect{Min: p.at, Max: at}))...) },
		click:  func() { e.ws.Select(kept...) },
		finish: func() { e.setOverlay(nil) },
	}
}

// withItems adds items to a selection, less the insides of tasks, and zones, which reach beyond their tags.
func withItems(selection []model.Ref, items []scene.Item) []model.Ref {
	seen := map[model.Ref]bool{{}: true}
	for _, ref := range selection {
		seen[ref] = true
	}
	selection = slices.Clone(selection)
	for _, item := range items {
		if !seen[item.Ref] && !isInsideTask(item.Ref) && item.Ref.Kind != model.KindZone {
			seen[item.Ref] = true
			selection = append(selection, item.Ref)
		}
	}
	return selection
}

func isInsideTask(ref model.Ref) bool {
	return ref.Kind == model.KindEntry || ref.Kind == model.KindActivity
}

// boxes lists the boxes that the zoom shows, from the bottom up.
func (e *Editor) boxes() []scene.Item {
	if e.diagram == nil {
		return nil
	}
	if e.scene == e.diagram.Scene {
		return boxesIn(e.shown())
	}
	return boxesIn(e.diagram.Overview(e.Zoom()))
}

func boxesIn(drawing *scene.Scene) []scene.Item {
	return slices.DeleteFunc(drawing.Items(), func(item scene.Item) bool { return item.Line != nil || item.Hidden || item.Ref == model.Ref{} })
}

// topmost returns the innermost box at a point, even where a line crosses it.
func topmost(boxes []scene.Item, at geom.Point) (scene.Item, bool) {
	for _, item := range slices.Backward(boxes) {
		if item.Box.Contains(at) {
			return item, true
		}
	}
	return scene.Item{}, false
}

package pane

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mama/model"
	"mama/render"
	"mama/ui/internal/look"
	"mama/ui/internal/workspace"
)

// Editor is a pane whose gestures edit the model.
type Editor struct {
	*Pane
	Subject Subject
	// OnTool is called when the tool changes, and OnMenu for a right click, once that has set the selection.
	OnTool func()
	OnMenu func(where fyne.Position)

	tool   Tool
	pasted struct {
		text  string
		count float64
	}
}

// NewEditor makes an editor of one diagram.
func NewEditor(ws *workspace.Workspace, tips *look.Tips, subject Subject, builder func() Builder) *Editor {
	e := &Editor{Pane: New(ws, tips, workspace.Edited, builder), Subject: subject, tool: Select}
	e.onPress = e.press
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
	if e.tool, e.cursor = tool, nil; tool != Select {
		e.cursor = desktop.CrosshairCursor
		e.ws.SetHighlight(nil)
	}
	call(e.OnTool)
}

func (e *Editor) press(p press) *gesture {
	if e.picking() || e.preview() != nil || e.diagram == nil {
		return e.pickOrPan(p)
	}
	e.fitted = false // from here on the drawing must stay under the pointer
	switch {
	case e.tool.Places():
		place := func() { e.Place(e.tool, p.at) }
		return &gesture{click: place, move: func(render.Point) {}, drop: func(render.Point) { place() }}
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
		if e.ws.Select(p.item.Ref); p.double {
			e.Rename()
		}
	}
	return g
}

// mark sets the marks of the gesture in hand.
func (e *Editor) mark(mark render.Mark, refs ...model.Ref) {
	e.passing = render.Marks{}
	e.passing.Add(mark, refs...)
	e.remark()
}

func (e *Editor) banding(p press) *gesture {
	d, kept := e.diagram, e.ws.Selection
	if !p.adding {
		kept = nil
	}
	return &gesture{
		move:   func(to render.Point) { e.setOverlay(render.RubberBand(render.Rect{Min: p.at, Max: to}, e.Zoom())) },
		drop:   func(at render.Point) { e.ws.Select(withItems(kept, d.Within(render.Rect{Min: p.at, Max: at}))...) },
		click:  func() { e.ws.Select(kept...) },
		finish: func() { e.setOverlay(nil) },
	}
}

// withItems adds items to a selection, less those that are the inside of a task.
func withItems(selection []model.Ref, items []render.Item) []model.Ref {
	seen := map[model.Ref]bool{{}: true}
	for _, ref := range selection {
		seen[ref] = true
	}
	selection = slices.Clone(selection)
	for _, item := range items {
		if !seen[item.Ref] && !isInsideTask(item.Ref) {
			seen[item.Ref], selection = true, append(selection, item.Ref)
		}
	}
	return selection
}

func isInsideTask(ref model.Ref) bool {
	return ref.Kind == model.KindEntry || ref.Kind == model.KindActivity
}

func (e *Editor) connecting(p press) *gesture {
	boxes := e.boxes()
	from, ok := topmost(boxes, p.at)
	if !ok {
		return &gesture{click: func() { e.Take(Select) }}
	}
	link := model.Link{Architecture: e.ws.Architecture, Type: e.tool.connector, From: from.Ref}
	return &gesture{
		begin: func() {
			refs := make([]model.Ref, len(boxes))
			for i, box := range boxes {
				refs[i] = box.Ref
			}
			e.mark(render.Target, e.ws.Model().Targets(link, refs)...)
		},
		move: func(to render.Point) { e.setOverlay(render.Wire(p.at, to)) },
		drop: func(at render.Point) {
			target, ok := topmost(boxes, at)
			if !ok {
				e.ws.Refuse(errors.New("nothing is there: end the line on one of the parts that light up"))
				return
			}
			link.To = target.Ref
			e.ws.Edit("Connect", func(m *model.Model) ([]model.Ref, error) { return workspace.One(m.Connect(link)) })
		},
		click:  func() { e.ws.Select(from.Ref) },
		finish: func() { e.setOverlay(nil); e.mark(0) },
	}
}

// boxes lists the items that are not lines, from the bottom up.
func (e *Editor) boxes() []render.Item {
	return slices.DeleteFunc(e.diagram.Items(), func(item render.Item) bool { return item.Line != nil || item.Ref == model.Ref{} })
}

// topmost returns the innermost box at a point, even where a line crosses it.
func topmost(boxes []render.Item, at render.Point) (render.Item, bool) {
	for _, item := range slices.Backward(boxes) {
		if item.Box.Contains(at) {
			return item, true
		}
	}
	return render.Item{}, false
}

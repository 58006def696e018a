package pane

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Builder draws a model, in the background. A nil diagram leaves the pane's Hint on view.
type Builder func(ctx context.Context, m *model.Model) (*diagram.Diagram, error)

// Pane shows one diagram of the workspace, and draws it again when that changes.
// While it is hidden it does no work.
type Pane struct {
	*Surface
	View fyne.CanvasObject
	// Hint is shown while the diagram is empty.
	Hint string
	// Inert marks a picture with nothing in it to select.
	Inert bool
	// OnShown, unless nil, is given each new diagram.
	OnShown func(*diagram.Diagram)

	ws         *workspace.Workspace
	builder    func() Builder
	job        *workspace.Job
	diagram    *diagram.Diagram
	legend     *legendStrip
	message    *style.Text
	passing    scene.Marks // of the gesture in hand
	neighbours bool        // all but the selection and its neighbours is dimmed
	onRemark   func()

	active, stale, refit bool
	waiting              []func()
}

// New makes a pane that is redrawn after the given changes. The builder is asked for each time, for what is then in view.
func New(ws *workspace.Workspace, tips *style.Tips, redrawOn workspace.Change, builder func() Builder) *Pane {
	p := &Pane{Surface: newSurface(tips), ws: ws, builder: builder, job: ws.Loop.NewJob(), legend: newLegend(), stale: true, refit: true}
	p.message = style.Note("").Wrapped().Centred()
	p.View = container.NewBorder(nil, p.legend, nil, nil, container.NewStack(p.Surface, container.NewCenter(style.Sized(420, 70, p.message))))
	p.onPress = p.pickOrPan
	p.onHover = p.remark
	p.closestFit = largestFit
	var previewed *model.Model
	ws.On(redrawOn|workspace.Highlighted|workspace.Selected|workspace.Checked, func(change workspace.Change) {
		if change&(workspace.Opened|workspace.Switched) != 0 {
			p.waiting = nil
			p.Restart()
		} else if change&redrawOn != 0 || p.preview() != previewed || !p.isOpen(change) {
			p.Redraw()
		}
		previewed = p.preview()
		p.remark()
		if change&workspace.Highlighted != 0 {
			var lit scene.Marks
			if ws.Highlight != nil {
				lit = ws.Highlight.Marks
			}
			p.minimap.setMarks(lit)
		}
	})
	return p
}

// isOpen reports whether the diagram still has the right parts out of their bundles, after a change.
func (p *Pane) isOpen(change workspace.Change) bool {
	if change&(workspace.Selected|workspace.Highlighted) == 0 || p.diagram == nil {
		return true
	}
	if !p.active { // working it out can wait
		return !p.diagram.HasFolds()
	}
	return p.diagram.IsOpenFor(p.ws.Marks()) && (!p.stale || !p.diagram.HasFolds())
}

func (p *Pane) preview() *model.Model {
	if p.ws.Highlight == nil {
		return nil
	}
	return p.ws.Highlight.Preview
}

// Diagram returns what is on view, or nil.
func (p *Pane) Diagram() *diagram.Diagram { return p.diagram }

// SetActive says whether the pane is on view.
func (p *Pane) SetActive(active bool) {
	p.active = active
	if !active {
		p.Cancel()
		return
	}
	if p.stale && !p.job.Running() {
		p.Redraw()
	}
	p.remark()
}

// Restart draws something else, and fits it in the view.
func (p *Pane) Restart() {
	const large = 200 // items: a diagram that would stay long enough to mislead
	p.refit = true
	if !p.active || p.diagram == nil || len(p.diagram.Items()) > large {
		p.diagram = nil
		p.setScene(nil)
		p.message.Set("Laying out…")
	}
	p.Redraw()
}

// Redraw draws the diagram again, in the background.
func (p *Pane) Redraw() {
	p.stale = true
	if !p.active {
		p.job.Stop()
		return
	}
	build := p.builder()
	m := p.ws.Model()
	marks := p.ws.Marks()
	if preview := p.preview(); preview != nil {
		m = preview
	}
	workspace.Run(p.job, func(ctx context.Context, _ func(analysis.Progress)) (*diagram.Diagram, error) {
		d, err := build(ctx, m)
		if err != nil || d == nil {
			return d, err
		}
		return d.OpenFor(ctx, marks)
	}, p.show)
}

func (p *Pane) show(d *diagram.Diagram, err error) {
	p.diagram = d
	p.stale = false
	switch {
	case err != nil || d == nil:
		p.diagram = nil
		p.waiting = nil
		p.setScene(nil)
		p.message.Set(style.Trouble(err, p.Hint))
	case len(d.Items()) == 0 && p.Hint != "" && !p.Inert:
		p.setScene(nil)
		p.message.Set(p.Hint)
	default:
		p.setScene(d.Scene)
		p.message.Set("")
	}
	if p.refit {
		p.refit = false
		p.aim(geom.Point{}, fyne.Position{}, 1)
		p.Fit()
	} else if p.fitted {
		p.Fit()
	}
	p.remark()
	for len(p.waiting) > 0 && !p.stale {
		next := p.waiting[0]
		p.waiting = p.waiting[1:]
		next()
	}
	if p.OnShown != nil && p.diagram != nil {
		p.OnShown(p.diagram)
	}
}

// WhenFresh waits until the diagram shows the current model, since edits read positions from it.
func (p *Pane) WhenFresh(do func()) {
	if p.stale {
		p.waiting = append(p.waiting, do)
	} else if p.diagram != nil {
		do()
	}
}

// Pin writes the positions on view into a model, unless the diagram is out of date.
func (p *Pane) Pin(m *model.Model) {
	if !p.stale && p.scene != nil && p.preview() == nil {
		p.diagram.Pin(m)
	}
}

// Reveal brings things into view.
func (p *Pane) Reveal(refs ...model.Ref) { p.bring(refs, p.reveal) }

func (p *Pane) bring(refs []model.Ref, into func(geom.Rect)) {
	p.WhenFresh(func() {
		var all []geom.Rect
		wanted := map[model.Ref]bool{}
		for _, ref := range refs {
			wanted[p.ws.Model().OriginalOf(p.ws.Architecture, ref)] = true
		}
		for _, item := range p.diagram.Items() {
			if wanted[item.Ref] {
				all = append(all, item.Box)
			}
		}
		if len(all) > 0 {
			into(unionOf(all))
		}
	})
}

// SetNeighbours says whether to dim all but the selection and its neighbours.
func (p *Pane) SetNeighbours(only bool) {
	p.neighbours = only
	p.remark()
}

func unionOf(boxes []geom.Rect) geom.Rect {
	all := boxes[0]
	for _, box := range boxes {
		all = all.Union(box)
	}
	return all
}

func (p *Pane) remark() {
	if !p.active {
		return
	}
	marks := p.ws.Marks().With(p.passing)
	if p.neighbours && p.diagram != nil && p.ws.Highlight == nil && len(p.passing.Of) == 0 {
		marks = marks.With(p.diagram.NeighbourMarks(p.ws.Selection))
	}
	if ref := p.hovered.Ref; ref != (model.Ref{}) {
		marks.Add(scene.Hovered, ref)
	}
	marks.Open = p.picking()
	p.setMarks(marks)
	call(p.onRemark)
	if p.diagram == nil {
		p.legend.set()
	} else {
		p.legend.set(legend.OfMarks(marks), p.diagram.Legend)
	}
}

// pickOrPan is the gesture of a diagram that cannot be edited.
func (p *Pane) pickOrPan(at press) *gesture {
	return &gesture{click: func() {
		switch ref := at.item.Ref; {
		case p.Inert:
		case p.picking() && at.onItem:
			p.ws.Highlight.Pick(ref)
		case !p.isReal(ref):
			p.ws.Select()
		case at.adding:
			p.ws.Toggle(ref)
		default:
			p.ws.Select(ref)
		}
	}}
}

func (p *Pane) isReal(ref model.Ref) bool { return p.ws.Model().Has(p.ws.Architecture, ref) }

func (p *Pane) picking() bool { return p.ws.Highlight != nil && p.ws.Highlight.Pick != nil }

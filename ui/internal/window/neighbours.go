package window

import (
	"context"
	"slices"

	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/render/diagram"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// neighbours is the mode that shows only the selection and what it is joined to. It lasts while anything is selected.
// A large application is drawn afresh with just those, and every other diagram dims the rest.
type neighbours struct {
	w      *Window
	button *style.Button
	on     bool
	// centre is what the application diagram is drawn round, or nil while it is whole.
	centre []model.Ref
}

// The numbers of tasks past which neighbours are drawn by themselves, and past which a search shows them unasked.
const (
	mostToDim    = 20
	mostToBrowse = 60
)

func newNeighbours(w *Window) *neighbours {
	n := &neighbours{w: w}
	n.button = w.tips.Button("Neighbours", style.Icon("neighbours"), "Show only the selection and what it is joined to", n.toggle)
	w.ws.On(workspace.Opened|workspace.Selected, func(change workspace.Change) {
		n.set(n.on && change&workspace.Opened == 0)
	})
	return n
}

func (n *neighbours) toggle() { n.set(!n.on) }

func (n *neighbours) set(on bool) {
	ws := n.w.ws
	d := n.w.diagrams
	was := n.on
	n.on = on && len(ws.Selection) > 0
	centre := n.centre
	switch {
	case !n.on || len(ws.Model().Tasks) <= mostToDim:
		centre = nil
	case centre == nil || !slices.ContainsFunc(ws.Selection, func(ref model.Ref) bool { return !isCentre(ref) }):
		centre = slices.Clone(ws.Selection)
	}
	if !slices.Equal(centre, n.centre) {
		n.centre = centre
		d.application.Restart()
		d.banner.refresh()
	}
	if n.on || was {
		for _, p := range d.all() {
			p.SetNeighbours(n.on && (p != d.application.Pane || centre == nil))
		}
	}
	n.showButton()
}

func isCentre(ref model.Ref) bool {
	return ref.Kind == model.KindTask || ref.Kind == model.KindService || ref.Kind == model.KindEntry
}

// showButton offers the mode while there is something to apply it to.
func (n *neighbours) showButton() {
	wanted := len(n.w.ws.Selection) > 0 && n.w.tabs.Current() != pipelinesTab
	importance := widget.LowImportance
	if n.on {
		importance = widget.HighImportance
	}
	if wanted != n.button.Visible() || importance != n.button.Importance {
		n.button.Importance = importance
		style.SetShown(wanted, n.button)
		n.w.diagrams.bar.Refresh()
	}
}

// isExcerpt reports whether the diagram on view has only the neighbours.
func (n *neighbours) isExcerpt() bool { return n.centre != nil && n.w.tabs.Current() == applicationTab }

// follows reports whether the diagram on view will be drawn round a thing that has just been selected.
func (n *neighbours) follows(ref model.Ref) bool {
	return n.isExcerpt() && slices.Contains(n.centre, ref)
}

// showFound shows what a search has selected with its neighbours, if the application is too large to browse.
func (n *neighbours) showFound(ref model.Ref) {
	if isCentre(ref) && len(n.w.ws.Model().Tasks) > mostToBrowse {
		n.set(true)
		n.w.tabs.Select(applicationTab)
	}
}

func (n *neighbours) applicationBuilder() pane.Builder {
	centre := n.centre
	if centre == nil {
		return diagram.Application
	}
	return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
		return diagram.Neighbourhood(ctx, m, centre)
	}
}

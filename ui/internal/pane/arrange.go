package pane

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
	"mama/ui/internal/workspace"
)

// SelectAll selects everything on the diagram.
func (e *Editor) SelectAll() {
	e.WhenFresh(func() { e.ws.Select(withItems(nil, e.diagram.Items())...) })
}

// Alignment gives where each of some boxes' corners should go.
type Alignment struct {
	Name    string
	corners func(boxes []geom.Rect) []geom.Point
}

// lined moves each box along one axis until the point at that share of its size lines up with the same point of all together.
func lined(name string, axis geom.Point, share float64) Alignment {
	return Alignment{name, func(boxes []geom.Rect) []geom.Point {
		all := unionOf(boxes)
		corners := make([]geom.Point, len(boxes))
		for i, box := range boxes {
			corners[i] = box.Min.Add(axis.Mul(along(axis, all.Min.Sub(box.Min)) + share*along(axis, all.Size().Sub(box.Size()))))
		}
		return corners
	}}
}

// spaced leaves equal gaps between the boxes along one axis.
func spaced(name string, axis geom.Point) Alignment {
	return Alignment{name, func(boxes []geom.Rect) []geom.Point {
		order := make([]int, len(boxes))
		all := unionOf(boxes)
		free := along(axis, all.Size())
		for i, box := range boxes {
			order[i] = i
			free -= along(axis, box.Size())
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(along(axis, boxes[a].Min), along(axis, boxes[b].Min)) })
		corners := make([]geom.Point, len(boxes))
		next := along(axis, all.Min)
		for _, i := range order {
			corners[i] = boxes[i].Min.Add(axis.Mul(next - along(axis, boxes[i].Min)))
			next += along(axis, boxes[i].Size()) + free/float64(len(boxes)-1)
		}
		return corners
	}}
}

func along(axis, p geom.Point) float64 { return axis.X*p.X + axis.Y*p.Y }

// Alignments lists the ways to line boxes up.
func Alignments() []Alignment {
	across := geom.Point{X: 1}
	down := geom.Point{Y: 1}
	return []Alignment{
		lined("Left", across, 0), lined("Top", down, 0), lined("Centre", across, 0.5), lined("Middle", down, 0.5),
		lined("Right", across, 1), lined("Bottom", down, 1), spaced("Space across", across), spaced("Space down", down),
	}
}

// Align lines the selected boxes up.
func (e *Editor) Align(how Alignment) {
	e.WhenFresh(func() {
		items := e.boxesOf(e.ws.Selection)
		if len(items) < 2 {
			e.ws.Refuse(errors.New("there is nothing to align: select two boxes or more"))
			return
		}
		boxes := make([]geom.Rect, len(items))
		for i, item := range items {
			boxes[i] = item.Box
		}
		e.ws.Edit("Align", func(m *model.Model) ([]model.Ref, error) {
			for i, corner := range how.corners(boxes) {
				e.moveWithAttached(m, items[i], corner)
			}
			return nil, nil
		})
	})
}

func (e *Editor) moveWithAttached(m *model.Model, item scene.Item, corner geom.Point) {
	for _, ref := range e.diagram.WithAttached([]model.Ref{item.Ref})[1:] {
		if !slices.Contains(e.ws.Selection, ref) {
			processor, _ := e.diagram.Find(ref)
			e.diagram.Move(m, ref, processor.Box.Min.Add(corner.Sub(item.Box.Min)))
		}
	}
	e.diagram.Move(m, item.Ref, corner)
}

// LayOut places everything afresh, in the background.
func (e *Editor) LayOut() {
	e.WhenFresh(func() {
		d := e.diagram
		from := e.ws.Model()
		workspace.Run(e.ws.Loop.NewJob(), func(ctx context.Context, _ func(analysis.Progress)) (*model.Model, error) {
			m := from.Clone()
			return m, d.LayOut(ctx, m)
		}, func(laid *model.Model, err error) {
			if err == nil && e.ws.Model() != from {
				err = errors.New("the model changed while it was being laid out; try again")
			}
			if err != nil {
				e.ws.Refuse(err)
				return
			}
			e.ws.Edit("Lay out", func(m *model.Model) ([]model.Ref, error) {
				m.Layout = laid.Layout
				return nil, nil
			})
			e.WhenFresh(e.Fit)
		})
	})
}

// Package arrange moves the boxes of a diagram: it shows a drag, and keeps positions in the model.
package arrange

import (
	"context"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/route"
	"mama/render/scene"
)

// Grid is the spacing to snap boxes to. Connectors run straightest between boxes that are on it.
const Grid = route.Pitch

// Layout is where the parts of one diagram stand. In the zero Layout nothing can be moved.
type Layout struct {
	board   *board.Board
	drawing *scene.Scene
	store   *Store
}

// New makes the layout of a drawn board. Without a store, nothing can be moved.
func New(b *board.Board, drawing *scene.Scene, store *Store) Layout { return Layout{b, drawing, store} }

// Pin writes the position of every part, as shown, into the model's layout.
// Do so before an edit, and the edit disturbs nothing that was placed automatically.
func (l *Layout) Pin(m *model.Model) {
	if l.store == nil {
		return
	}
	l.store.setAll(m, l.partsWhere(func(p *board.Part) bool { return p.Cell == geom.Rect{} }), geom.Point{})
	if l.store.Note != nil {
		l.store.Note(m)
	}
}

func (l *Layout) partsWhere(wanted func(*board.Part) bool) []board.Part {
	var parts []board.Part
	for i := range l.board.Parts {
		if wanted(&l.board.Parts[i]) {
			parts = append(parts, l.board.Parts[i])
		}
	}
	return parts
}

// LayOut replaces this diagram's positions in the model with automatic ones.
func (l *Layout) LayOut(ctx context.Context, m *model.Model) error {
	if l.store == nil {
		return nil
	}
	fresh, err := l.store.Afresh(ctx, m)
	if err != nil {
		return err
	}
	for _, kind := range [...]model.Kind{model.KindTask, model.KindService} {
		*l.store.Places(m, kind) = nil
	}
	fresh.Pin(m)
	return nil
}

// Move puts the top left corner of a part's box at a point, in a model that was
// pinned. The part may be new, or have a new processor, since the diagram was built.
func (l *Layout) Move(m *model.Model, ref model.Ref, to geom.Point) {
	if l.store == nil {
		return
	}
	if part := l.part(ref); part != nil && ref.Kind == model.KindProcessor {
		to = to.Add(part.Place.Sub(part.Box.Min)) // its tasks may have pushed the corner out
	}
	if l.store.Host != nil {
		if host := l.store.Host(m, ref); host != "" {
			to = to.Sub(PositionsIn(*l.store.Places(m, model.KindProcessor))[host])
		}
	}
	l.store.set(m, ref, to)
}

// Shift pins the model, and moves parts by an offset. A task whose processor moves too goes along just once.
func (l *Layout) Shift(m *model.Model, refs []model.Ref, by geom.Point) {
	if l.store == nil {
		return
	}
	l.Pin(m)
	moving := l.movable(refs)
	l.store.setAll(m, l.partsWhere(func(p *board.Part) bool { return moving[p.Ref] && !moving[p.Host] }), by)
}

// WithAttached appends to refs what should move with them: a processor that hosts
// one of their tasks and nothing else, and a quorum that is all on one of their processors.
func (l *Layout) WithAttached(refs []model.Ref) []model.Ref {
	moving := l.movable(refs)
	if moving == nil {
		return refs
	}
	refs = slices.Clip(refs)
	for _, part := range l.board.Parts {
		for _, ref := range part.Attached {
			if moving[part.Ref] && !moving[ref] {
				moving[ref] = true
				refs = append(refs, ref)
			}
		}
	}
	return refs
}

// Movable returns the part that moves when ref is dragged: ref itself, or the task of an entry or an activity.
func (l *Layout) Movable(ref model.Ref) (model.Ref, bool) {
	for part := range l.movable([]model.Ref{ref}) {
		return part, true
	}
	return model.Ref{}, false
}

func (l *Layout) movable(refs []model.Ref) map[model.Ref]bool {
	if l.store == nil {
		return nil
	}
	wanted := map[model.Ref]bool{}
	parts := map[model.Ref]bool{}
	for _, ref := range refs {
		wanted[ref] = ref != model.Ref{}
	}
	for _, part := range l.board.Parts {
		for i := range part.Elements {
			if wanted[part.Elements[i].Ref] && part.Ref != (model.Ref{}) {
				parts[part.Ref] = true
			}
		}
	}
	return parts
}

func (l *Layout) part(ref model.Ref) *board.Part {
	for i := range l.board.Parts {
		if l.board.Parts[i].Ref == ref {
			return &l.board.Parts[i]
		}
	}
	return nil
}

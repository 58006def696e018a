package arrange

import (
	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/scene"
)

// Drag shows parts on the move at little cost a step: paint Still once, and
// at each step paint [Drag.Moved] over a copy of it.
type Drag struct {
	Still *scene.Scene
	drag  *board.Drag
}

// Drag starts to move what refs stand for.
func (l *Layout) Drag(refs []model.Ref) *Drag {
	if l.store == nil {
		return &Drag{Still: l.drawing}
	}
	drag, still := l.board.Drag(l.movable(refs))
	return &Drag{still, drag}
}

// Moved returns the moving parts at an offset from where they began, with their connectors.
func (d *Drag) Moved(by geom.Point) *scene.Scene {
	if d.drag == nil {
		return &scene.Scene{}
	}
	return d.drag.Moved(by)
}

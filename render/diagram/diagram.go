// Package diagram draws a model: its application, its management, its pipelines, and the
// fault and knowledge graphs that follow from them. Each builder takes any model, however unfinished.
package diagram

import (
	"context"

	"mama/model"
	"mama/render/arrange"
	"mama/render/export"
	"mama/render/internal/board"
	"mama/render/scene"
)

// Diagram is a picture made from a model. It never changes: after an edit, build another.
type Diagram struct {
	export.Picture
	arrange.Layout
	// Message says why there is nothing to see, or what was left out.
	Message string

	// Crowded says that a graph has too much in it to be read whole.
	Crowded bool
	// IsMap says that its calls run from left to right, and not downwards.
	IsMap bool

	board *board.Board
	folds folds
}

func newDiagram(title string, b *board.Board, drawing, keys *scene.Scene, store *arrange.Store) *Diagram {
	return &Diagram{
		Picture: export.Picture{Scene: drawing, Legend: keys, Title: title, Graph: b},
		Layout:  arrange.New(b, drawing, store),
		board:   b,
	}
}

// drawBoard routes a board whose parts are placed.
func drawBoard(ctx context.Context, title string, b *board.Board, keys *scene.Scene, store *arrange.Store) (*Diagram, error) {
	drawing, err := b.Draw(ctx)
	if err != nil {
		return nil, err
	}
	return newDiagram(title, b, drawing, keys, store), nil
}

func layoutOf(d *Diagram, err error) (*arrange.Layout, error) {
	if err != nil {
		return nil, err
	}
	return &d.Layout, nil
}

// NeighbourMarks dims all but some things, the lines that meet them, and what those lead to.
// It dims nothing if none of them is on the diagram.
func (d *Diagram) NeighbourMarks(refs []model.Ref) scene.Marks {
	var marks scene.Marks
	if d.board != nil && len(refs) > 0 {
		marks.Add(scene.Neighbour, d.board.Neighbours(refs)...)
		marks.Focus = len(marks.Of) > 0
	}
	return marks
}

// partOf makes a part of the last box among some elements, which comes after whatever lies behind it.
func partOf(elements ...scene.Element) board.Part {
	part := board.Part{Elements: elements}
	for _, e := range elements {
		if e.Form == scene.Solid {
			part.Ref = e.Ref
			part.Box = e.Box
		}
	}
	return part
}

package diagram

import (
	"context"
	"errors"

	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/dot"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

const nodeGap, rankGap = 16, 36

// drawGraph lays out a derived graph, or else says how to make it smaller.
func drawGraph(ctx context.Context, title string, b *board.Board, keys *scene.Scene, remedy string) (*Diagram, error) {
	gap := float64(rankGap)
	if b.Full != nil && b.LeftToRight && len(b.Parts) > mostSeparateNodes/2 {
		gap *= 2 // tall ranks make steep arcs
	}
	drawing, err := b.DrawCurved(ctx, nodeGap, gap)
	if errors.Is(err, dot.ErrTooLarge) {
		return tooLarge(title, b, remedy), nil
	}
	if err != nil {
		return nil, err
	}
	return newDiagram(title, b, drawing, keys, nil), nil
}

func tooLarge(title string, b *board.Board, remedy string) *Diagram {
	size := say.Counted(len(b.Parts), "node") + " and " + say.Counted(len(b.Links), "arc")
	return messageDiagram(title, b, "This graph has "+size+", too many to read. "+remedy)
}

// messageDiagram shows words in place of a board, which can still be written as DOT.
func messageDiagram(title string, b *board.Board, message string) *Diagram {
	const width = 420
	var s scene.Scene
	for i, line := range scene.Body.Wrap(message, width) {
		s.Draw(scene.Body.Text(line, geom.Pt(0, float64(i)*scene.Body.Leading()), scene.Center, scene.Muted))
	}
	if b == nil {
		b = &board.Board{}
	}
	d := newDiagram(title, b, &s, legend.Of(), nil)
	d.Message = message
	return d
}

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

const (
	nodeGap = 16
	rankGap = 36
	// quickGraph is the most links for which several layouts are tried.
	quickGraph = 90
)

// canvas is the room that a window usually has for a graph.
var canvas = geom.Pt(1000, 640)

// fit is the zoom at which a graph fills the canvas, up to one at which it is large enough.
func fit(c board.Curved) float64 {
	const largeEnough = 1.25
	return min(largeEnough, canvas.X/c.Size.X, canvas.Y/c.Size.Y)
}

// drawGraph lays out a derived graph, or else says how to make it smaller.
func drawGraph(ctx context.Context, title string, b *board.Board, keys *scene.Scene, remedy string) (*Diagram, error) {
	curved, err := b.LayCurved(ctx, board.Ranking{LeftToRight: b.LeftToRight, NodeGap: nodeGap, RankGap: rankGap})
	if errors.Is(err, dot.ErrTooLarge) {
		return tooLarge(title, b, remedy), nil
	}
	if err == nil && len(b.Links) <= quickGraph {
		curved, err = fillCanvas(ctx, b, curved)
	}
	if err != nil {
		return nil, err
	}
	return newDiagram(title, b, b.DrawCurved(curved), keys, nil), nil
}

// fillCanvas turns a graph that is too long to read, if that helps, and spreads it over any room to spare.
func fillCanvas(ctx context.Context, b *board.Board, usual board.Curved) (board.Curved, error) {
	const worthTurning = 1.25 // times the zoom
	best := usual
	if fit(usual) < scene.OverviewBelow {
		turned, err := b.LayCurved(ctx, board.Ranking{LeftToRight: !usual.LeftToRight, Stepped: usual.LeftToRight, NodeGap: nodeGap, RankGap: rankGap})
		if err == nil && !turned.Tangled && fit(turned) > worthTurning*fit(usual) {
			best = turned
		}
	}
	if spread, err := spreadOut(ctx, b, best); err == nil && !spread.Tangled {
		best = spread
	}
	return best, ctx.Err()
}

// spreadOut widens the gaps along the side of the canvas that a graph fills least. A try at double shows how much that gains.
func spreadOut(ctx context.Context, b *board.Board, tight board.Curved) (board.Curved, error) {
	const mostSpread = 4 // times the usual gap
	spare := canvas.Mul(1 / fit(tight)).Sub(tight.Size)
	downwards := spare.Y/canvas.Y > spare.X/canvas.X
	along := func(size geom.Point) float64 {
		if downwards {
			return size.Y
		}
		return size.X
	}
	spread := func(times float64) (board.Curved, error) {
		ranking := tight.Ranking
		if downwards == ranking.LeftToRight {
			ranking.NodeGap *= times
		} else {
			ranking.RankGap *= times
		}
		return b.LayCurved(ctx, ranking)
	}
	doubled, err := spread(2)
	if err != nil {
		return tight, err
	}
	gain := along(doubled.Size) - along(tight.Size)
	if gain <= 0 {
		return tight, nil
	}
	return spread(min(mostSpread, 1+along(spare)/gain))
}

func tooLarge(title string, b *board.Board, remedy string) *Diagram {
	size := say.Counted(len(b.Parts), "node") + " and " + say.Counted(len(b.Links), "arc")
	d := messageDiagram(title, b, "This graph has "+size+", too many to read. "+remedy)
	d.Crowded = true
	return d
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

package board

import (
	"context"

	"mama/render/geom"
	"mama/render/internal/dot"
	"mama/render/scene"
)

// Ranking is one way for Graphviz to set a board out.
type Ranking struct {
	LeftToRight bool
	// Stepped puts the ends of each Level link in one rank, which turns a long chain into a stair.
	Stepped          bool
	NodeGap, RankGap float64
}

// Curved is the places and curves that Graphviz gave a board.
type Curved struct {
	Ranking
	Size geom.Point
	// Tangled says that a link which should be level had to go round other parts.
	Tangled bool
	layout  *dot.Layout
}

// LayCurved has Graphviz place the parts and route the links. It gives [dot.ErrTooLarge] for too many of them.
func (b *Board) LayCurved(ctx context.Context, ranking Ranking) (Curved, error) {
	g := dot.Graph{LeftToRight: ranking.LeftToRight, NodeGap: ranking.NodeGap, RankGap: ranking.RankGap, Curves: true}
	for _, part := range b.Parts {
		g.Nodes = append(g.Nodes, dot.Node{Size: part.Box.Size(), Round: part.Elements[0].Shapes[0].Path.IsEllipse()})
	}
	for i := range b.Links {
		link := &b.Links[i]
		e := dot.Edge{From: link.From.Part, To: link.To.Part, Weight: link.Weight, Level: link.Level && ranking.Stepped}
		if link.Label != "" {
			e.Label = geom.Pt(link.labelWidth(link.text())+4, labelHeight+7)
		}
		g.Edges = append(g.Edges, e)
	}
	layout, err := dot.Lay(ctx, g)
	if err != nil {
		return Curved{}, err
	}
	var bounds geom.Rect
	for _, node := range layout.Nodes {
		bounds = bounds.Union(node)
	}
	tangled := false
	for i, curve := range layout.Edges {
		span := geom.Span(curve.Path.Points...)
		bounds = bounds.Union(span)
		tangled = tangled || g.Edges[i].Level && span.H() > labelHeight
	}
	return Curved{ranking, bounds.Size(), tangled, layout}, nil
}

// DrawCurved moves the parts, which were drawn at the origin, to their places, and returns the whole picture.
func (b *Board) DrawCurved(curved Curved) *scene.Scene {
	layout := curved.layout
	b.curved = true
	b.countDegrees()
	b.Put(func(part int) geom.Point { return layout.Nodes[part].Min })
	l := b.newLayers()
	for _, part := range b.Parts {
		l.addPart(part.Elements)
	}
	for i, curve := range layout.Edges {
		link := &b.Links[i]
		path := curve.Path
		if !link.Pen.Dot {
			path = sunk(path, b.Parts[link.From.Part].Box)
		}
		e := b.element(link, curve.Path.Polyline())
		e.Shapes = link.Pen.Arrow(path)
		l.links = append(l.links, e)
		if link.Label != "" {
			l.labels = append(l.labels, label{text: link.text(), box: geom.Around(curve.Label, link.labelWidth(link.text()), labelHeight)}.element(link))
		}
	}
	return l.scene()
}

// sunk starts a path beneath the box that it leaves, whose corners may be rounder than Graphviz knows.
func sunk(path geom.Path, from geom.Rect) geom.Path {
	const depth = 10
	start := geom.Toward(path.Points[0], path.Points[1], -depth)
	if !from.Contains(start) {
		return path
	}
	return geom.Path{Verbs: append([]geom.Verb{geom.Move, geom.Line}, path.Verbs[1:]...), Points: append([]geom.Point{start}, path.Points...)}
}

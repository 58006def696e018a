package board

import (
	"context"

	"mama/render/geom"
	"mama/render/internal/dot"
	"mama/render/scene"
)

// DrawCurved has Graphviz place the parts, which were drawn at the origin, and
// route the links as curves. It gives [dot.ErrTooLarge] for too many of them.
func (b *Board) DrawCurved(ctx context.Context, nodeGap, rankGap float64) (*scene.Scene, error) {
	g := dot.Graph{LeftToRight: b.LeftToRight, NodeGap: nodeGap, RankGap: rankGap, Curves: true}
	for _, part := range b.Parts {
		g.Nodes = append(g.Nodes, dot.Node{Size: part.Box.Size(), Round: part.Elements[0].Shapes[0].Path.IsEllipse()})
	}
	for i := range b.Links {
		link := &b.Links[i]
		e := dot.Edge{From: link.From.Part, To: link.To.Part, Weight: link.Weight}
		if link.Label != "" {
			e.Label = geom.Pt(link.labelWidth(link.text())+4, labelHeight+7)
		}
		g.Edges = append(g.Edges, e)
	}
	layout, err := dot.Lay(ctx, g)
	if err != nil {
		return nil, err
	}
	b.curved = true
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
		e := link.element(curve.Path.Polyline())
		e.Shapes = link.Pen.Arrow(path)
		l.links = append(l.links, e)
		if link.Label != "" {
			l.labels = append(l.labels, label{text: link.text(), box: geom.Around(curve.Label, link.labelWidth(link.text()), labelHeight)}.element(link))
		}
	}
	return l.scene(), nil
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

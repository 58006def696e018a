package board

import (
	"mama/model"
	"mama/render/geom"
	"mama/render/internal/route"
	"mama/render/scene"
)

// Drag is a drawn board, split into what a drag moves and what it leaves.
type Drag struct {
	board     *Board
	moving    []bool       // by part
	carried   *scene.Scene // what moves without changing
	stretched []int        // the links with one moving end
	lanes     []float64    // by link
}

// Drag starts to move parts, with those that they host, and returns the picture of the rest.
func (b *Board) Drag(refs map[model.Ref]bool) (*Drag, *scene.Scene) {
	plain := *b
	plain.uprights = uprights{} // crossings change with every step
	b = &plain
	d := &Drag{board: b, moving: make([]bool, len(b.Parts)), lanes: route.Lanes(b.wires())}
	still := b.newLayers()
	carried := b.newLayers()
	still.addRegions(b.Regions)
	for i, part := range b.Parts {
		if d.moving[i] = refs[part.Ref] || refs[part.Host]; d.moving[i] {
			carried.addPart(part.Elements)
		} else {
			still.addPart(part.Elements)
		}
	}
	stillTracks := route.Tracks{}
	carriedTracks := route.Tracks{}
	for i := range b.Links {
		link := &b.Links[i]
		r := b.routes[i]
		switch from, to := d.moving[link.From.Part], d.moving[link.To.Part]; {
		case from != to:
			d.stretched = append(d.stretched, i)
		case from:
			carried.addLink(link, r, carriedTracks.Claim(r), b.labels[i])
		default:
			still.addLink(link, r, stillTracks.Claim(r), b.labels[i])
		}
	}
	d.carried = carried.scene()
	return d, still.scene()
}

// Moved returns the picture of what moves, with its links to the rest routed directly.
func (d *Drag) Moved(by geom.Point) *scene.Scene {
	l := layers{board: d.board}
	for _, i := range d.stretched {
		link := &d.board.Links[i]
		wire := route.Wire{From: link.From.End, To: link.To.End}
		if d.moving[link.From.Part] {
			wire.From.Box = wire.From.Box.Add(by)
		} else {
			wire.To.Box = wire.To.Box.Add(by)
		}
		r := route.Route{Points: route.Direct(wire, d.lanes[i])}
		if d.board.Flowing {
			r = route.DirectFlow(wire)
		}
		l.addLink(link, r, nil, label{})
	}
	s := scene.Shifted(d.carried, by)
	s.Add(l.links...)
	return s
}

// Package board turns placed parts and the links between them into a scene:
// it routes the links, finds room for their labels, and redraws what a drag moves.
package board

import (
	"context"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/route"
	"mama/render/scene"
)

// Part is something that moves as one.
type Part struct {
	Ref  model.Ref
	Host model.Ref // the part that carries it along, if any
	Box  geom.Rect
	// Place is its position as the model's layout would hold it.
	Place geom.Point
	// Elements draw it, where it stands. Links go round those that are Solid,
	// and into those that are Holding only to end there.
	Elements []scene.Element
	KeepOut  []geom.Rect // more that links go round
	// Attached is what belongs to this part alone, and is moved with it.
	Attached []model.Ref
	// Through marks a part, such as a service, whose neighbours are each other's.
	Through bool
	// Cell, unless zero, is the frame in which the part has an automatic place, which is not stored.
	Cell geom.Rect
}

// End is where a link meets a part.
type End struct {
	Part int // an index into the board's parts
	route.End
	// Sink carries the line on beneath an outline that does not fill its box.
	Sink float64
}

// Link is a line from one part to another.
type Link struct {
	Ref      model.Ref
	Also     []model.Ref
	Folded   []model.Ref // the links that it is drawn in place of
	From, To End
	Pen      scene.Pen
	Label    string
	Short    string // a label for where that one finds no room
	Strong   bool   // the label is in bold
	// Brief keeps the label in an overview, and Copies lets it open, as for a box.
	Brief  *scene.Brief
	Copies int
	Detail scene.Detail
	Tip    string
	Weight int  // above 1, Graphviz keeps it shorter and straighter
	Level  bool // Graphviz puts its ends in one rank
	Late   bool // it is routed after the others, and changes none of them
}

// Board is a diagram whose parts have their places.
type Board struct {
	Parts       []Part
	Links       []Link
	LeftToRight bool // how Graphviz should run its ranks
	// Flowing draws the links as curves from left to right, and not along a grid.
	Flowing bool
	// Buses lets boxes with like links to the same hubs share one line, and one label each.
	Buses bool
	// Regions lie beneath everything, and lines cross them freely.
	Regions   []Region
	Originals scene.Originals
	// Full, unless nil, builds the graph that this one abridges. DOT is written from it.
	Full func() *Board

	curved   bool
	counted  bool
	routes   []route.Route
	labels   []label
	uprights uprights
	degrees  []int // how many links meet each part
}

// Region is an area round some of the parts.
type Region struct {
	Area scene.Element
	Tags []scene.Element // its headings, which lines go round
}

// CountsLinks reports whether a label of the drawn board stands for several links.
func (b *Board) CountsLinks() bool { return b.counted }

// EndAt is an end on any side of a part.
func (b *Board) EndAt(part int) End { return End{Part: part, End: route.End{Box: b.Parts[part].Box}} }

// Draw routes the links and returns the whole picture.
func (b *Board) Draw(ctx context.Context) (*scene.Scene, error) {
	field := b.field()
	lay := route.Lay
	if b.Flowing {
		lay = route.Flow
	}
	var err error
	if b.routes, err = lay(ctx, field, b.wires()); err != nil {
		return nil, err
	}
	tracks := route.Tracks{}
	branches := make([][][]geom.Point, len(b.routes))
	for i, r := range b.routes {
		branches[i] = tracks.Claim(r)
	}
	b.countDegrees()
	b.uprights = b.findUprights(branches)
	b.labels = b.placeLabels(field, branches)
	l := b.newLayers()
	l.addRegions(b.Regions)
	for i := range b.Parts {
		l.addPart(b.Parts[i].Elements)
	}
	for i := range b.Links {
		l.addLink(&b.Links[i], b.routes[i], branches[i], b.labels[i])
	}
	return l.scene(), ctx.Err()
}

func (b *Board) field() route.Field {
	var field route.Field
	for _, region := range b.Regions {
		field.Regions = append(field.Regions, region.Area.Box)
		for _, tag := range region.Tags {
			field.Solids = append(field.Solids, tag.Box)
		}
	}
	for _, part := range b.Parts {
		field.Solids = append(field.Solids, part.KeepOut...)
		for _, e := range part.Elements {
			switch e.Form {
			case scene.Solid:
				field.Solids = append(field.Solids, e.Box)
			case scene.Holding:
				field.Holders = append(field.Holders, e.Box)
			}
		}
	}
	return field
}

func (b *Board) wires() []route.Wire {
	var pens []scene.Pen
	wires := make([]route.Wire, len(b.Links))
	for i, link := range b.Links {
		if !slices.Contains(pens, link.Pen) {
			pens = append(pens, link.Pen)
		}
		wires[i] = route.Wire{From: link.From.End, To: link.To.End, Kind: slices.Index(pens, link.Pen), Mergeable: b.Buses, Late: link.Late}
	}
	return wires
}

// layers sorts elements into the order of painting.
type layers struct {
	holders, links, boxes, labels []scene.Element
	board                         *Board
}

func (b *Board) newLayers() *layers { return &layers{board: b} }

func (l *layers) addRegions(regions []Region) {
	for _, region := range regions {
		l.holders = append(l.holders, region.Area)
		l.boxes = append(l.boxes, region.Tags...)
	}
}

func (l *layers) addPart(elements []scene.Element) {
	for _, e := range elements {
		if e.Form == scene.Holding || e.Beneath {
			l.holders = append(l.holders, e)
		} else {
			l.boxes = append(l.boxes, e)
		}
	}
}

func (l *layers) scene() *scene.Scene {
	s := &scene.Scene{Originals: l.board.Originals, Elements: make([]scene.Element, 0, len(l.holders)+len(l.links)+len(l.boxes)+len(l.labels))}
	for _, layer := range [][]scene.Element{l.holders, l.links, l.boxes, l.labels} {
		s.Add(layer...)
	}
	return s
}

// Put moves parts that were drawn at the origin, and their links' ends, to their places.
func (b *Board) Put(place func(part int) geom.Point) {
	for i := range b.Parts {
		part := &b.Parts[i]
		shift := geom.Shift(place(i))
		part.Place = shift.Offset
		part.Box = shift.Rect(part.Box)
		for j, e := range part.Elements {
			part.Elements[j] = e.Transformed(shift)
		}
		for j, r := range part.KeepOut {
			part.KeepOut[j] = shift.Rect(r)
		}
	}
	for i := range b.Links {
		for _, end := range [...]*End{&b.Links[i].From, &b.Links[i].To} {
			end.Box = end.Box.Add(b.Parts[end.Part].Place)
		}
	}
}

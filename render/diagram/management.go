package diagram

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/route"
	"mama/render/legend"
	"mama/render/scene"
)

// Management draws an architecture in the MAMA notation: processors holding
// their tasks, and connectors. It draws any model, however unfinished. Under
// [model.Perfect], or a name that the model lacks, it shows the application's
// parts alone; "" is the first architecture.
func Management(ctx context.Context, m *model.Model, architecture string) (*Diagram, error) {
	architecture = architectureOrFirst(m, architecture)
	return management(ctx, m, architecture, arrange.PositionsInView(m.Layout.Architectures, architecture), nil)
}

func architectureOrFirst(m *model.Model, name string) string {
	if name == "" && len(m.Architectures) > 0 {
		return m.Architectures[0].Name
	}
	return cmp.Or(name, model.Perfect)
}

func management(ctx context.Context, source *model.Model, architecture string, stored arrange.Positions, open opened) (*Diagram, error) {
	m := forDrawing(source)
	c := componentsOf(m, architecture)
	c.addBundles(stored, open)
	partOf := c.bundledParts()
	var own []connector
	c.connectors, own = c.bundledConnectors(open)
	f := newFloorPlan(c, stored)
	if err := f.solve(ctx, m); err != nil {
		return nil, err
	}
	silences := silencesOf(m, m.Architecture(architecture))
	b := f.board(own, open, silences)
	b.Regions = f.regions()
	b.Originals = originalsIn(m, architecture)
	if len(partOf) > 0 {
		b.Full = func() *board.Board {
			full := newFloorPlan(componentsOf(m, architecture), nil).board(nil, nil, silences)
			full.Originals = b.Originals
			return full
		}
	}
	d, err := drawBoard(ctx, "Management: "+architecture, b, nil, managementStore(architecture))
	if err != nil {
		return nil, err
	}
	d.Legend = legend.Of(c.managementKeys(b), silences.keys())
	d.folds = folds{partOf, managementTiers, open, func(ctx context.Context, open opened) (*Diagram, error) {
		return management(ctx, source, architecture, stored, open)
	}}
	return d, nil
}

// board has a part for each component, in their order. The open tasks' own connectors come last.
func (f *floorPlan) board(own []connector, open opened, silences silences) *board.Board {
	b := &board.Board{LeftToRight: true, Buses: true}
	for i, x := range f.all {
		part := f.part(i, open[x.ref])
		if tag, tagged := silences.tag(x.ref, part.Box); tagged && len(part.Elements) > 0 {
			part.Elements = append(part.Elements, tag)
			part.KeepOut = append(part.KeepOut, tag.Box)
		}
		b.Parts = append(b.Parts, part)
	}
	join := func(l board.Link, k connector) {
		l.From = f.endAt(b, k.from)
		l.To = f.endAt(b, k.to)
		if f.watchesOwnHost(k) {
			l.From.Sides = route.Bottom
		}
		b.Links = append(b.Links, l)
	}
	for _, k := range f.connectors {
		if k.alike != nil {
			join(bundleLink(k, own), k)
		} else {
			join(f.connectorLink(k), k)
		}
	}
	b.Links = append(b.Links, f.memberLinks(b)...)
	for _, k := range own {
		l := f.connectorLink(k)
		l.Late = true
		join(l, k)
	}
	return b
}

func (c *components) connectorLink(k connector) board.Link {
	name := c.names.of(k.Name)
	return board.Link{
		Ref: k.ref(), Also: zoneRefs(k.Zones), Pen: k.pen(), Tip: k.tip(),
		Label: particulars(name+k.delayNote(), failureNote(k.Failure, nil)),
		Short: cmp.Or(strings.TrimSpace(k.delayNote()), name),
	}
}

func managementStore(architecture string) *arrange.Store {
	return &arrange.Store{
		Places: func(m *model.Model, _ model.Kind) *[]model.Place {
			return arrange.ViewPlaces(&m.Layout.Architectures, architecture)
		},
		Host: func(m *model.Model, ref model.Ref) string {
			if host, _ := m.HostOf(architecture, ref); m.Processor(architecture, host) != nil {
				return host
			}
			return ""
		},
		Room: roomFor,
		Afresh: func(ctx context.Context, m *model.Model) (*arrange.Layout, error) {
			return layoutOf(management(ctx, m, architecture, nil, nil))
		},
	}
}

func (f *floorPlan) endAt(b *board.Board, i int) board.End {
	end := b.EndAt(i)
	host := f.all[i].host
	end.Cramped = host >= 0 && len(f.hosted[host]) > manyGuests
	return end
}

func (f *floorPlan) part(i int, open bool) board.Part {
	c := f.all[i]
	box := f.box(i)
	text := c.caption()
	part := board.Part{Ref: c.ref, Box: box, Place: f.places[i]}
	switch {
	case c.isBundle():
		return f.framePart(c.bundle, box)
	case c.isBundled() && !slices.Contains(c.bundle.shown, i):
		return board.Part{Host: f.all[c.host].ref}
	case c.isBundled():
		text = c.cellCaption()
		part.Cell = f.box(c.bundle.index)
	}
	outline := func(box geom.Rect) scene.Shape { return componentOutline(c.ref.Kind, box) }
	e := text.in(c.ref, box, outline(box))
	e.Also = zoneRefs(c.zones)
	e.Spread = zoneRefs(c.spread)
	e.Brief = text.brief(leading, outline)
	if c.host >= 0 {
		part.Host = f.all[c.host].ref
		if len(f.hosted[c.host]) == 1 && !c.isBundled() {
			part.Attached = append(f.quorumsOn(c.host), part.Host)
		}
	}
	switch c.ref.Kind {
	case model.KindProcessor:
		e.Form = scene.Holding
		e.Shapes = append(e.Shapes[:1], text.draw(box.Min.Add(geom.Pt(boxPadding, hostHeading/2)), scene.Left)...)
		e.Brief = text.brief(background, nil)
		part.Attached = f.quorumsOn(i)
		part.KeepOut = []geom.Rect{geom.XYWH(box.Min.X+boxPadding, box.Min.Y+boxPadding, text.width(), hostHeading-2*boxPadding+4)}
	case model.KindAgent:
		e.Brief = text.brief(supporting, outline)
	case model.KindQuorum:
		e.Brief = text.brief(supporting, outline)
		e.Brief.Suffix = " " + c.needs
		e.Brief.Pointed = true
	}
	part.Elements = c.replicas.stack(e)
	if front := &part.Elements[len(part.Elements)-1]; c.isBundled() && !open && !front.OpensInOneRow() {
		front.Copies = 0 // its copies would cover the cell below
	}
	part.Elements = withStopSign(part.Elements, c.stops)
	return part
}

func (c *components) managementKeys(b *board.Board) []legend.Key {
	box := geom.XYWH(0, 1, 18, 12)
	keys := c.keys(c.connectors)
	for _, kind := range [...]model.Kind{model.KindTask, model.KindAgent, model.KindManager} {
		keys.AddIf(c.has(func(x component) bool { return x.ref.Kind == kind }), legend.Shape(componentOutline(kind, box), string(kind)))
	}
	keys.AddIf(c.has(hasStops), stopKey())
	keys.AddIf(c.has(isQuorum), legend.Shape(quorumOutline(box), "quorum: acts while k of n run"))
	keys.AddIf(len(b.Regions) > 0, legend.Shape(zoneOutline(box), "zone: fails as one"))
	keys.AddIf(b.CountsLinks(), legend.Key{Meaning: "+n: n more connectors share the line"})
	return keys
}

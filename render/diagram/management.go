package diagram

import (
	"cmp"
	"context"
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
	return management(ctx, m, architecture, arrange.PositionsInView(m.Layout.Architectures, architecture))
}

func architectureOrFirst(m *model.Model, name string) string {
	if name == "" && len(m.Architectures) > 0 {
		return m.Architectures[0].Name
	}
	return cmp.Or(name, model.Perfect)
}

func management(ctx context.Context, m *model.Model, architecture string, stored arrange.Positions) (*Diagram, error) {
	m = forDrawing(m)
	c := componentsOf(m, architecture)
	f := newFloorPlan(c, stored)
	if err := f.solve(ctx, m); err != nil {
		return nil, err
	}
	b := &board.Board{LeftToRight: true, Buses: true, Regions: f.regions(), Originals: originalsIn(m, architecture)}
	silences := silencesOf(m, m.Architecture(architecture))
	for i, x := range c.all {
		part := f.part(i)
		if s := silences[x.ref.Name]; s != nil && x.ref.Kind == model.KindTask {
			tag := s.tag(x.ref, part.Box)
			part.Elements, part.KeepOut = append(part.Elements, tag), append(part.KeepOut, tag.Box)
		}
		b.Parts = append(b.Parts, part)
	}
	for _, k := range c.connectors {
		from := f.endAt(b, k.from)
		if c.watchesOwnHost(k) {
			from.Sides = route.Bottom
		}
		b.Links = append(b.Links, board.Link{
			Ref: k.ref(), Also: zoneRefs(k.Zones), From: from, To: f.endAt(b, k.to), Pen: k.pen(), Tip: k.tip(),
			Label: particulars(c.names.of(k.Name)+k.delayNote(), failureNote(k.Failure, nil)), Short: cmp.Or(strings.TrimSpace(k.delayNote()), c.names.of(k.Name)),
		})
	}
	b.Links = append(b.Links, c.memberLinks(b)...)
	d, err := drawBoard(ctx, "Management: "+architecture, b, nil, managementLayout(architecture))
	if err == nil {
		d.Legend = legend.Of(c.managementKeys(b), silenceKeys(silences))
	}
	return d, err
}

func managementLayout(architecture string) *arrange.Store {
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
		Afresh: func(ctx context.Context, m *model.Model) (*arrange.Layout, error) {
			return layoutOf(management(ctx, m, architecture, nil))
		},
	}
}

func (f *floorPlan) endAt(b *board.Board, i int) board.End {
	end, host := b.EndAt(i), f.all[i].host
	end.Cramped = host >= 0 && len(f.hosted[host]) > manyGuests
	return end
}

func (f *floorPlan) part(i int) board.Part {
	c, box := f.all[i], f.box(i)
	text, outline := c.caption(), func(box geom.Rect) scene.Shape { return componentOutline(c.ref.Kind, box) }
	part := board.Part{Ref: c.ref, Box: box, Place: f.places[i]}
	e := text.in(c.ref, box, outline(box))
	e.Also, e.Spread, e.Brief = zoneRefs(c.zones), zoneRefs(c.spread), text.brief(leading, outline)
	if c.host >= 0 {
		part.Host = f.all[c.host].ref
		if len(f.hosted[c.host]) == 1 {
			part.Attached = append(f.quorumsOn(c.host), part.Host)
		}
	}
	switch c.ref.Kind {
	case model.KindProcessor:
		e.Form, e.Shapes = scene.Holding, append(e.Shapes[:1], text.draw(box.Min.Add(geom.Pt(boxPadding, hostHeading/2)), scene.Left)...)
		e.Brief, part.Attached = text.brief(background, nil), f.quorumsOn(i)
		part.KeepOut = []geom.Rect{geom.XYWH(box.Min.X+boxPadding, box.Min.Y+boxPadding, text.width(), hostHeading-2*boxPadding+4)}
	case model.KindAgent:
		e.Brief = text.brief(supporting, outline)
	case model.KindQuorum:
		e.Brief = text.brief(supporting, outline)
		e.Brief.Suffix, e.Brief.Pointed = " "+c.needs, true
	}
	part.Elements = c.replicas.stack(e)
	return part
}

func (c *components) managementKeys(b *board.Board) []legend.Key {
	box := geom.XYWH(0, 1, 18, 12)
	keys := append(c.keys(c.connectors),
		legend.Shape(componentOutline(model.KindTask, box), "task"),
		legend.Shape(componentOutline(model.KindAgent, box), "agent"),
		legend.Shape(componentOutline(model.KindManager, box), "manager"))
	keys.AddIf(c.has(isQuorum), legend.Shape(quorumOutline(box), "quorum: acts while k of n run"))
	keys.AddIf(len(b.Regions) > 0, legend.Shape(zoneOutline(box), "zone: fails as one"))
	keys.AddIf(b.CountsLinks(), legend.Key{Meaning: "+n: n more connectors share the line"})
	return keys
}

package render

import (
	"cmp"
	"context"

	"mama/model"
	"mama/render/internal/board"
	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// Management draws an architecture in the MAMA notation: processors holding
// their tasks, and connectors. It draws any model, however unfinished. Under
// [model.Perfect], or a name that the model lacks, it shows the application's
// parts alone; "" is the first architecture.
func Management(ctx context.Context, m *model.Model, architecture string) (*Diagram, error) {
	architecture = architectureOrFirst(m, architecture)
	return management(ctx, m, architecture, positionsInView(m.Layout.Architectures, architecture))
}

func architectureOrFirst(m *model.Model, name string) string {
	if name == "" && len(m.Architectures) > 0 {
		return m.Architectures[0].Name
	}
	return cmp.Or(name, model.Perfect)
}

func management(ctx context.Context, m *model.Model, architecture string, stored positions) (*Diagram, error) {
	c := componentsOf(m, architecture)
	f := newFloorPlan(c, stored)
	if err := f.solve(ctx, m); err != nil {
		return nil, err
	}
	b := &board.Board{LeftToRight: true, Buses: true}
	for i := range c.all {
		b.Parts = append(b.Parts, f.part(i))
	}
	for _, k := range c.connectors {
		b.Links = append(b.Links, board.Link{
			Ref: k.ref(), Also: zoneRefs(k.Zones), From: b.EndAt(k.from), To: b.EndAt(k.to),
			Pen: connectorPen(k.Type), Label: particulars(k.Name, failureNote(k.Failure, nil)), Tip: k.tip(),
		})
	}
	d, err := drawBoard(ctx, "Management: "+architecture, b, nil, managementLayout(architecture))
	if err == nil {
		d.Legend = managementLegend(b)
	}
	return d, err
}

func managementLayout(architecture string) *storedLayout {
	return &storedLayout{
		places: func(m *model.Model, _ model.Kind) *[]model.Place {
			return viewPlaces(&m.Layout.Architectures, architecture)
		},
		host: func(m *model.Model, ref model.Ref) string {
			c := componentsOf(m, architecture)
			if i, ok := c.index[ref.Name]; ok && c.all[i].host >= 0 {
				return c.all[c.all[i].host].ref.Name
			}
			return ""
		},
		afresh: func(ctx context.Context, m *model.Model) (*Diagram, error) {
			return management(ctx, m, architecture, nil)
		},
	}
}

func (f *floorPlan) part(i int) board.Part {
	c, box := f.all[i], f.box(i)
	text := c.caption()
	part := board.Part{Ref: c.ref, Box: box, Place: f.places[i]}
	e := text.in(c.ref, box, componentOutline(c.ref.Kind, box))
	if c.host >= 0 {
		part.Host = f.all[c.host].ref
	}
	if c.ref.Kind == model.KindProcessor {
		e.Form, e.Shapes = scene.Holding, append(e.Shapes[:1], text.draw(box.Min.Add(geom.Pt(boxPadding, hostHeading/2)), scene.Left)...)
		part.KeepOut = []Rect{geom.XYWH(box.Min.X+boxPadding, box.Min.Y+boxPadding, text.width(), hostHeading-2*boxPadding+4)}
	}
	e.Also = zoneRefs(c.zones)
	part.Elements = []scene.Element{e}
	return part
}

func connectorKeys() []legendKey {
	var keys []legendKey
	for _, t := range []model.ConnectorType{model.AliveWatch, model.StatusWatch, model.Notify} {
		keys = append(keys, penKey(connectorPen(t), string(t)))
	}
	return keys
}

func managementLegend(b *board.Board) *Scene {
	box := geom.XYWH(0, 1, 18, 12)
	keys := append(connectorKeys(),
		shapeKey(componentOutline(model.KindTask, box), "task"),
		shapeKey(componentOutline(model.KindAgent, box), "agent"),
		shapeKey(componentOutline(model.KindManager, box), "manager"))
	if b.CountsLinks() {
		keys = append(keys, legendKey{meaning: "+n: n more connectors share the line"})
	}
	return legendOf(keys)
}

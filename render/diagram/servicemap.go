package diagram

import (
	"cmp"
	"slices"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/scene"
)

// The measures of a task's card on a map.
const (
	cardWidth = 100 // at least
	cardTitle = 28
	cardRow   = 20
	cardInset = 3 // of an entry, within its row
)

func mapPlan() place.Plan {
	return place.Plan{LeftToRight: true, Flowing: true, Gap: 3 * arrange.Grid, RankGap: 7 * arrange.Grid}
}

func cardOutline(box geom.Rect) scene.Shape {
	return plainBox(geom.Box(box, min(boxRadius, box.H()/4)))
}

// roundEnd keeps the lines of a box with round ends near its middle, where they touch it.
func roundEnd(end board.End) board.End {
	const height = 2 * arrange.Grid
	end.Box = geom.Around(end.Box.Center(), end.Box.W(), height)
	return end
}

// newCard draws a task for a map: its name, over a row for each entry. Its other particulars are in its tooltip.
func (a *applicationBoard) newCard(t *model.Task, text caption, index int) *taskFigure {
	text.aside = particulars(text.note, text.aside)
	text.note = ""
	rows := make([]string, len(t.Entries))
	width := text.boxWidth(cardWidth)
	for i, e := range t.Entries {
		rows[i] = a.rowText(t, e)
		width = max(width, geom.RoundUp(scene.Small.Width(rows[i])+2*boxPadding, 2*arrange.Grid))
	}
	f := &taskFigure{task: t, index: index, title: geom.XYWH(0, 0, width, cardTitle+2)}
	f.Ref = refOf(model.KindTask, t.Name)
	f.Box = geom.XYWH(0, 0, width, geom.RoundUp(cardTitle+cardRow*float64(len(rows)), arrange.Grid))
	body := text.in(f.Ref, f.title, cardOutline(f.Box))
	body.Box = f.Box
	body.Also = zoneRefs(t.Zones)
	body.Brief = text.brief(leading, cardOutline)
	stops := t.Maintenance
	if host := a.model.Processor(model.Perfect, t.Processor); host != nil && host.Name != a.usualHost {
		// Nothing else stands for its processor, which may be what is to blame.
		body.Spread = []model.Ref{refOf(model.KindProcessor, host.Name)}
		stops = cmp.Or(stops, host.Maintenance)
	}
	f.Elements = withStopSign(text.replicas.stack(body), stops)
	for i, e := range t.Entries {
		row := geom.XYWH(0, cardTitle+cardRow*float64(i), width, cardRow)
		f.Elements = append(f.Elements, entryRow(e, rows[i], row, f.Ref))
		if len(rows) == 1 {
			row = f.Box
		}
		f.entries = append(f.entries, row)
	}
	return f
}

func (a *applicationBoard) rowText(t *model.Task, e model.Entry) string {
	name := a.names.of(e.Name)
	if len(t.Entries) == 1 && e.Name == t.Name { // which is written over it
		name = ""
	}
	work := particulars(entryNote(e), given("λ = ", e.Arrivals, ""), a.needs.callersNote(e.Name))
	return cmp.Or(strings.TrimSpace(name+" "+scene.Small.Clip(work, widestNote)), "entry")
}

func entryRow(e model.Entry, words string, row geom.Rect, task model.Ref) scene.Element {
	ref := refOf(model.KindEntry, e.Name)
	box := geom.XYWH(row.Min.X+cardInset, row.Min.Y, row.W()-2*cardInset, row.H()-1)
	return scene.Element{
		Item: scene.Item{Ref: ref, Box: box, Tip: caption{name: e.Name, note: entryNote(e)}.tip(ref)},
		Form: scene.Solid, Within: task, Detail: scene.Close,
		Shapes: []scene.Shape{
			scene.Filled(geom.Box(box, boxRadius-2), scene.Panel),
			scene.Small.Text(words, box.Center(), scene.Center, scene.Muted),
		},
	}
}

// usualHostOf names the processor that has most tasks, if it has many.
func usualHostOf(m *model.Model, guests map[string]int) string {
	usual := ""
	most := fewGuests
	for _, p := range m.Processors {
		if guests[p.Name] > most {
			usual = p.Name
			most = guests[p.Name]
		}
	}
	return usual
}

// frameUsualHost draws a map's usual processor round its tasks, unless others stand among them.
func (a *applicationBoard) frameUsualHost() {
	const padding, heading = 20, 40
	p := a.model.Processor(model.Perfect, a.usualHost)
	if p == nil || a.usualHost == "" {
		return
	}
	var frame geom.Rect
	var others geom.Index
	for i, t := range a.model.Tasks {
		if t.Processor == p.Name {
			frame = frame.Union(a.Parts[i].Box.Grow(padding))
		} else {
			others.Add(a.Parts[i].Box, i)
		}
	}
	frame.Min.Y -= heading - padding
	const overhang = 0.025 // of its width: what the last column's names take from far away
	frame.Max.X += max(0, overhang*frame.W()-padding)
	ref := refOf(model.KindProcessor, p.Name)
	if others.Hits(frame) {
		a.blameUsualHostsTasks(ref)
		return
	}
	outline := func(box geom.Rect) scene.Shape { return scene.Filled(geom.Box(box, boxRadius), scene.Panel) }
	text := caption{name: p.Name, names: a.names, font: scene.Body, replicas: replicas{p.Replicas}, aside: particulars(capacityNote(*p), failureNote(p.Failure, p.Zones))}
	box := geom.XYWH(frame.Min.X+padding/2, frame.Min.Y+padding/2, text.width()+boxPadding, padding)
	tag := text.in(ref, box, outline(box))
	tag.Spread = zoneRefs(slices.Concat(p.Zones, p.Spread))
	tag.Brief = text.brief(supporting, outline)
	tag.Brief.Indent = 1
	area := scene.Element{
		Item: scene.Item{Box: frame}, Form: scene.Holding, Also: append(zoneRefs(p.Zones), ref), Spread: zoneRefs(p.Spread),
		Shapes: []scene.Shape{componentOutline(model.KindProcessor, frame)},
	}
	a.Regions = []board.Region{{Area: area, Tags: withStopSign([]scene.Element{tag}, p.Maintenance)}}
}

// blameUsualHostsTasks lets a processor that has no frame show on its tasks, when it is selected or a cause.
func (a *applicationBoard) blameUsualHostsTasks(host model.Ref) {
	for i, t := range a.model.Tasks {
		for j := range a.Parts[i].Elements {
			if e := &a.Parts[i].Elements[j]; t.Processor == host.Name && e.Form == scene.Solid && e.Ref == a.Parts[i].Ref {
				e.Spread = []model.Ref{host}
			}
		}
	}
}

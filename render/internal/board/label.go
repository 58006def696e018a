package board

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/route"
	"mama/render/scene"
)

// label is where a link's label went. One that found no room has no box.
type label struct {
	text   string
	box    geom.Rect
	holder model.Ref // what it lies on, if anything
	ground scene.Paint
}

const (
	labelHeight = 12
	widestLabel = 420
)

func (link *Link) font() scene.Font { return scene.Font{Size: scene.Small.Size, Bold: link.Strong} }

func (link *Link) text() string { return link.font().Clip(link.Label, widestLabel) }

func (link *Link) labelWidth(text string) float64 { return link.font().Width(text) + 5 }

func (l label) element(link *Link) scene.Element {
	ink := scene.Muted
	if link.Strong {
		ink = scene.Ink
	}
	ground := scene.Filled(geom.Box(l.box, 0), scene.Background)
	ground.Fill = cmp.Or(l.ground, ground.Fill)
	ground.Detail = true
	detail := scene.Close
	if link.Brief != nil {
		detail = scene.Always
	}
	return scene.Element{
		Detail: detail, Brief: link.Brief, Copies: link.Copies,
		Item: scene.Item{Ref: link.Ref, Box: l.box, Tip: link.Tip}, Also: link.Also, Folded: link.Folded, Within: l.holder,
		Shapes: []scene.Shape{ground, link.font().Text(l.text, l.box.Center(), scene.Center, ink)},
	}
}

// labeller knows what labels must keep off.
type labeller struct {
	taken   geom.Index // boxes, borders, arrowheads and other labels
	lines   geom.Index // by link
	holders geom.Index // by part
}

func (b *Board) newLabeller(field route.Field) *labeller {
	var l labeller
	for _, r := range field.Solids {
		l.taken.Add(r.Grow(1), 0)
	}
	for _, r := range slices.Concat(field.Holders, field.Regions) {
		for _, side := range geom.Sides(r) {
			l.taken.Add(side.Grow(1), 0)
		}
	}
	for i, part := range b.Parts {
		if slices.ContainsFunc(part.Elements, func(e scene.Element) bool { return e.Form == scene.Holding }) {
			l.holders.Add(part.Box, i)
		} else if slices.ContainsFunc(part.Elements, func(e scene.Element) bool { return e.Beneath }) {
			l.taken.Add(part.Elements[0].Shapes[0].Bounds(), 0) // the back of a stack
			for k := range part.Elements {
				if chips := part.Elements[k].FirstChips(); chips.W() > 0 {
					l.taken.Add(chips, 0)
				}
			}
		}
	}
	return &l
}

// leafOf returns the end of a route that is away from its trunk's hub.
func leafOf(r route.Route) geom.Point {
	if r.Turned {
		return r.Points[len(r.Points)-1]
	}
	return r.Points[0]
}

// placeLabels puts each label on its link's own branch. Of the links that share one, the first is named and the rest are counted.
func (b *Board) placeLabels(field route.Field, branches [][][]geom.Point) []label {
	l := b.newLabeller(field)
	sharers := map[geom.Point]int{}
	for i, r := range b.routes {
		if b.Links[i].Detail == scene.OnlyMarked {
			continue
		}
		for _, line := range branches[i] {
			for j := 1; j < len(line); j++ {
				l.lines.Add(geom.Span(line[j-1], line[j]).Grow(1.5), i)
			}
			if tip := line[len(line)-1]; b.Links[i].Pen.Head != scene.NoHead && tip == r.Points[len(r.Points)-1] {
				length := scene.HeadLength - 1
				if b.Links[i].Pen.Blind {
					length *= 2.5 // with the ring before it
				}
				l.taken.Add(geom.Span(tip, geom.Toward(tip, line[len(line)-2], length)).Grow(4), 0)
			}
		}
		if b.Links[i].Pen.Dot {
			l.taken.Add(geom.Span(r.Points[0], geom.Toward(r.Points[0], r.Points[1], 4)).Grow(3), 0)
		}
		if r.Trunk != 0 {
			sharers[leafOf(r)]++
		}
	}
	labels := make([]label, len(b.Links))
	for i, r := range b.routes {
		link := &b.Links[i]
		leaf := leafOf(r)
		own := slices.IndexFunc(branches[i], func(line []geom.Point) bool { return slices.Contains(line, leaf) })
		if link.Label == "" || own < 0 || link.Detail == scene.OnlyMarked {
			continue
		}
		more := ""
		if others := sharers[leaf] - 1; r.Trunk != 0 && others > 0 {
			b.counted = true
			more = " +" + strconv.Itoa(others)
		}
		r.Points = branches[i][own]
		for _, text := range [...]string{link.text(), link.font().Clip(link.Short, widestLabel)} {
			if text != "" && labels[i].box == (geom.Rect{}) {
				labels[i] = label{text: text + more, box: l.place(i, r, link.labelWidth(text+more))}
			}
		}
		for _, region := range b.Regions {
			if region.Area.Box.Contains(labels[i].box.Center()) {
				labels[i].ground = region.Area.Shapes[0].Fill
			}
		}
		for part := range l.holders.Overlapping(labels[i].box) {
			labels[i].holder = b.Parts[part].Ref
			labels[i].ground = scene.Paint{Role: scene.Panel}
		}
	}
	return labels
}

// place finds room on a link's own line, clear of all others. Without any, the label is left to the tooltip.
func (l *labeller) place(link int, r route.Route, width float64) geom.Rect {
	spots := spotsOn(r, width)
	if r.Curve.Points != nil {
		spots = spotsOnCurve(r.Points, width)
	}
	// A label as short as c17 may, at need, touch the lines next to its own: its middle still shows whose it is.
	const shortLabel = 2.6 * route.Pitch
	for _, mayTouch := range [...]bool{false, width <= shortLabel && r.Curve.Points == nil} {
		for _, s := range spots {
			if box := geom.Around(s.at, width, labelHeight); !l.taken.Hits(box) && (mayTouch || !l.lines.Overlaps(box, link)) {
				l.taken.Add(box.Grow(1), 0)
				return box
			}
		}
	}
	return geom.Rect{}
}

// spot is a point on a line.
type spot struct {
	at      geom.Point
	penalty float64
}

// spotsOnCurve lists places near the head, where the curves that left one box together have parted.
func spotsOnCurve(line []geom.Point, width float64) []spot {
	const step, count = 8, 20
	var spots []spot
	for d := geom.Length(line) - scene.HeadLength - width/2 - step/2; d > width/2 && len(spots) < count; d -= step {
		spots = append(spots, spot{at: geom.Along(line, d)})
	}
	return spots
}

// spotsOn lists places clear of corners, best first: near the middle or, on a
// trunk, near the end that is the link's own.
func spotsOn(r route.Route, width float64) []spot {
	const step, reach = 5, 300
	line := r.Points
	total := geom.Length(line)
	ideal := total/2 - scene.HeadLength/2
	if r.Trunk != 0 {
		ideal = min(ideal, 30)
		if r.Turned {
			ideal = total - ideal - scene.HeadLength
		}
	}
	var spots []spot
	travelled := 0.0
	for i := 1; i < len(line); i++ {
		a := line[i-1]
		b := line[i]
		length := a.Distance(b)
		room := width/2 + 3
		if a.X == b.X {
			room = labelHeight/2 + 3
		}
		for d := max(min(room, length/2), ideal-reach-travelled); d <= min(max(length-room, length/2), ideal+reach-travelled); d += step {
			spots = append(spots, spot{geom.Toward(a, b, d), math.Abs(travelled+d-ideal) + 20*max(0, 2*room-length)})
		}
		travelled += length
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.penalty, b.penalty) })
	return spots
}

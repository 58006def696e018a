package route

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mama/render/geom"
)

const (
	// straightEnd is the level stretch that holds an arrowhead.
	straightEnd = 10
	// leastSwing is the least width of a curve from one level to another.
	leastSwing = 16
	// slightestSwing is too little to curve for: a wire with a side to itself starts that much off the middle instead.
	slightestSwing = 5
	// laneGap is kept between level runs, and between a run and a box.
	laneGap = 8.0
	// portGap is kept between the wires on one side of a box, while there is room.
	portGap = 9
	// farthestLane bounds the search for a free lane, upwards and downwards.
	farthestLane = 2000
)

// Flow routes wires as curves from the right side of one box to the left side of another. Each
// swings from level to level in the open, and passes other boxes in a lane of its own, so no two merge.
// A wire that cannot run rightwards is left to [Lay].
func Flow(ctx context.Context, field Field, wires []Wire) ([]Route, error) {
	f := &flowField{solids: field.Solids}
	for i, r := range field.Solids {
		f.boxes.Add(geom.XYWH(r.Min.X+1, r.Min.Y-laneGap/2, r.W()-2, r.H()+laneGap), i)
	}
	leaving := map[geom.Rect]int{}
	arriving := map[geom.Rect]int{}
	for _, w := range wires {
		if !w.Late {
			leaving[w.From.Box]++
			arriving[w.To.Box]++
		}
	}
	// A first try shows which way each wire sets off. In that order they leave their boxes without crossing.
	courses := make([][]geom.Point, len(wires))
	for range 2 {
		tails, heads := flowPorts(wires, courses)
		f.lanes = geom.Index{}
		for _, i := range shortestFirst(wires) {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if leaving[wires[i].From.Box] == 1 && math.Abs(tails[i].Y-heads[i].Y) <= slightestSwing {
				tails[i].Y = heads[i].Y
			}
			f.fansOut = leaving[wires[i].From.Box] >= arriving[wires[i].To.Box]
			courses[i] = f.lay(tails[i], heads[i])
		}
	}
	routes := make([]Route, len(wires))
	var blocked []int
	for i, course := range courses {
		if course == nil {
			blocked = append(blocked, i)
		} else {
			routes[i] = curveThrough(course)
		}
	}
	squared := make([]Wire, len(blocked))
	for k, i := range blocked {
		squared[k] = wires[i]
		if wires[i].Late { // it shows only now and then, and may take the shortest way
			squared[k].From.Sides = 0
			squared[k].To.Sides = 0
		}
		squared[k].Late = true // which keeps it out of any trunk
	}
	detours, err := Lay(ctx, field, squared)
	for k, detour := range detours {
		routes[blocked[k]] = detour
	}
	return routes, err
}

// DirectFlow is the curve of [Flow] that takes no notice of other boxes.
func DirectFlow(w Wire) Route {
	from := geom.Pt(w.From.Box.Max.X, w.From.Box.Center().Y)
	to := geom.Pt(w.To.Box.Min.X, w.To.Box.Center().Y)
	if to.X-from.X < straightEnd+leastSwing {
		return Route{Points: Direct(w, 0)}
	}
	return curveThrough([]geom.Point{from, geom.Pt(to.X-straightEnd, to.Y), to})
}

// shortestFirst orders the wires, with the late ones last.
func shortestFirst(wires []Wire) []int {
	order := make([]int, len(wires))
	lengths := make([]float64, len(wires))
	for i, w := range wires {
		order[i] = i
		lengths[i] = w.To.Box.Min.X - w.From.Box.Max.X
		if w.Late {
			lengths[i] = math.Inf(1)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lengths[a], lengths[b]) })
	return order
}

// flowPorts spreads the wires along each side, in the order of where their courses lead or, without any, of their other ends.
func flowPorts(wires []Wire, courses [][]geom.Point) (tails, heads []geom.Point) {
	from := make([]flowEnd, len(wires))
	to := make([]flowEnd, len(wires))
	for i, w := range wires {
		from[i] = flowEnd{box: w.From.Box, x: w.From.Box.Max.X, bearing: w.To.Box.Center().Y, late: w.Late}
		to[i] = flowEnd{box: w.To.Box, x: w.To.Box.Min.X, bearing: w.From.Box.Center().Y, late: w.Late}
		if course := courses[i]; course != nil {
			from[i].bearing = course[1].Y
			to[i].bearing = course[len(course)-3].Y // before the level stretch for the head
		}
	}
	return spreadPorts(from), spreadPorts(to)
}

// flowEnd is where a wire meets one side of a box, and the level that it makes for from there.
type flowEnd struct {
	box        geom.Rect
	x, bearing float64
	late       bool
}

func spreadPorts(ends []flowEnd) []geom.Point {
	ports := make([]geom.Point, len(ends))
	sharing := map[geom.Rect][]int{}
	for i, end := range ends {
		ports[i] = geom.Pt(end.x, end.box.Center().Y)
		if !end.late {
			sharing[end.box] = append(sharing[end.box], i)
		}
	}
	for box, group := range sharing {
		slices.SortStableFunc(group, func(a, b int) int { return cmp.Compare(ends[a].bearing, ends[b].bearing) })
		gap := min(portGap, (box.H()-laneGap)/float64(len(group)))
		for k, i := range group {
			ports[i].Y += gap * (float64(k) - float64(len(group)-1)/2)
		}
	}
	return ports
}

// flowField is what curves must keep off.
type flowField struct {
	solids []geom.Rect
	boxes  geom.Index // the solids, with a margin above and below
	lanes  geom.Index // the level runs of the wires laid so far
	// fansOut says that more wires leave the tail of the one in hand than reach its head.
	fansOut bool
}

// lay returns the points between which a wire swings, or nil.
func (f *flowField) lay(from, to geom.Point) []geom.Point {
	neck := geom.Pt(to.X-straightEnd, to.Y)
	between, found := f.join(from, neck)
	if !found {
		return nil
	}
	course := slices.Concat([]geom.Point{from}, between, []geom.Point{neck, to})
	for i := 1; i < len(course); i++ {
		if course[i-1].Y == course[i].Y {
			f.lanes.Add(lane(course[i-1].X, course[i].X, course[i].Y), 0)
		}
	}
	return course
}

func lane(left, right, y float64) geom.Rect {
	const half = laneGap/2 - 0.1
	return geom.Span(geom.Pt(left, y-half), geom.Pt(right, y+half))
}

// join returns the points to pass on the way from one to another. Each step narrows what is left to cross.
func (f *flowField) join(from, to geom.Point) ([]geom.Point, bool) {
	if to.X-from.X < leastSwing && from.Y != to.Y || to.X < from.X {
		return nil, false
	}
	box, blocked := f.firstInWay(from, to)
	switch {
	case !blocked:
		return nil, true
	case box.Min.X < from.X+leastSwing: // it stands beside the start: go level until past it
		past := geom.Pt(box.Max.X, from.Y)
		if past.X <= from.X || f.boxes.Hits(lane(from.X, past.X, from.Y)) {
			return nil, false
		}
		rest, found := f.join(past, to)
		return append([]geom.Point{past}, rest...), found
	case box.Max.X > to.X-leastSwing: // it stands beside the end: be level before it
		before := geom.Pt(box.Min.X-straightEnd, to.Y)
		if before.X >= to.X || f.boxes.Hits(lane(before.X, to.X, to.Y)) {
			return nil, false
		}
		first, found := f.join(from, before)
		return append(first, before), found
	}
	y, found := f.freeLane(box, from.Y, to.Y)
	if !found {
		return nil, false
	}
	enter := geom.Pt(box.Min.X, y)
	leave := geom.Pt(box.Max.X, y)
	first, found := f.join(from, enter)
	if !found {
		return nil, false
	}
	rest, found := f.join(leave, to)
	return slices.Concat(first, []geom.Point{enter, leave}, rest), found
}

// freeLane finds a level at which to pass a box and all above and below it. It is the one with the least detour,
// and near the level of the wire's quieter end, so that wires fan out early and gather late.
func (f *flowField) freeLane(box geom.Rect, from, to float64) (best float64, found bool) {
	const (
		margin   = 2   // beyond the one that every box has
		straying = 0.3 // what a unit away from the quieter end costs, beside a unit of detour
		swerving = 25  // what it costs to leave the levels of both ends
	)
	quiet := from
	if f.fansOut {
		quiet = to
	}
	least := math.Inf(1)
	consider := func(y, extra float64) {
		cost := math.Abs(y-from) + math.Abs(to-y) + straying*math.Abs(y-quiet) + extra
		run := lane(box.Min.X, box.Max.X, y)
		if cost < least && !f.boxes.Hits(run.Grow(margin)) && !f.lanes.Hits(run) {
			best = y
			least = cost
		}
	}
	consider(from, 0)
	consider(to, 0)
	const stride = laneGap / 2
	for away := stride; away < farthestLane && math.Abs(to-from)+straying*away+swerving < least; away += stride {
		consider(quiet-away, swerving)
		consider(quiet+away, swerving)
	}
	return best, !math.IsInf(least, 1)
}

func (f *flowField) firstInWay(from, to geom.Point) (geom.Rect, bool) {
	line := swing(from, to)
	for i := 1; i < len(line); i++ {
		for solid := range f.boxes.Overlapping(geom.Span(line[i-1], line[i]).Grow(0.1)) {
			return f.solids[solid], true
		}
	}
	return geom.Rect{}, false
}

// swing samples the curve that leaves one point level and reaches another level.
func swing(from, to geom.Point) []geom.Point {
	const pieces = 16
	line := make([]geom.Point, pieces+1)
	for i := range line {
		t := float64(i) / pieces
		across := t * (1.5 + t*(t-1.5))
		down := t * t * (3 - 2*t)
		line[i] = geom.Pt(from.X+across*(to.X-from.X), from.Y+down*(to.Y-from.Y))
	}
	return line
}

func curveThrough(course []geom.Point) Route {
	r := Route{Points: []geom.Point{course[0]}}
	r.Curve.MoveTo(course[0])
	for i := 1; i < len(course); i++ {
		from := course[i-1]
		to := course[i]
		if from.Y == to.Y {
			r.Curve.LineTo(to)
			r.Points = append(r.Points, to)
			continue
		}
		middle := (from.X + to.X) / 2
		r.Curve.CubicTo(geom.Pt(middle, from.Y), geom.Pt(middle, to.Y), to)
		r.Points = append(r.Points, swing(from, to)[1:]...)
	}
	return r
}

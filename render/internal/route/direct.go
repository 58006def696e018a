package route

import "mama/render/geom"

// Lanes gives each wire an offset from the middle of its boxes' sides that
// keeps it apart from others between the same two boxes, whichever way they run.
func Lanes(wires []Wire) []float64 {
	type pair [2]geom.Rect
	total := map[pair]int{}
	keys := make([]pair, len(wires))
	lanes := make([]float64, len(wires))
	for i, w := range wires {
		keys[i] = pair{w.From.Box, w.To.Box}
		if back := (pair{w.To.Box, w.From.Box}); total[back] > 0 {
			keys[i] = back
		}
		lanes[i] = float64(total[keys[i]])
		total[keys[i]]++
	}
	for i, key := range keys {
		spacing := 2.0 * Pitch
		if total[key] == 2 && min(key[0].W(), key[1].W()) >= 10*Pitch && key[0].Min.X < key[1].Max.X && key[1].Min.X < key[0].Max.X {
			spacing *= 2 // room for two labels side by side
		}
		lanes[i] = (lanes[i] - float64(total[key]-1)/2) * spacing
	}
	return lanes
}

// Direct is a course of at most two bends that takes no notice of other boxes.
func Direct(w Wire, lane float64) []geom.Point {
	a := w.From.Box
	b := w.To.Box
	if a == b {
		x := a.Center().X + lane
		y := a.Min.Y
		return []geom.Point{{X: x - Pitch, Y: y}, {X: x - Pitch, Y: y - 2*Pitch}, {X: x + Pitch, Y: y - 2*Pitch}, {X: x + Pitch, Y: y}}
	}
	gapX := max(b.Min.X-a.Max.X, a.Min.X-b.Max.X)
	gapY := max(b.Min.Y-a.Max.Y, a.Min.Y-b.Max.Y)
	if sides := w.From.Sides; gapY >= gapX || sides != 0 && sides&(Left|Right) == 0 {
		return downwards(a, b, lane)
	}
	line := downwards(geom.Span(geom.Flip(a.Min), geom.Flip(a.Max)), geom.Span(geom.Flip(b.Min), geom.Flip(b.Max)), lane)
	for i := range line {
		line[i] = geom.Flip(line[i])
	}
	return line
}

// downwards joins the level sides that face each other.
func downwards(a, b geom.Rect, lane float64) []geom.Point {
	along := func(r geom.Rect) float64 { return r.Center().X + max(-r.W()/3, min(r.W()/3, lane)) }
	from := geom.Pt(along(a), a.Max.Y)
	to := geom.Pt(along(b), b.Min.Y)
	if b.Center().Y < a.Center().Y {
		from.Y = a.Min.Y
		to.Y = b.Max.Y
	}
	if d := to.X - from.X; -Pitch < d && d < Pitch {
		return []geom.Point{from, {X: from.X, Y: to.Y}}
	}
	if (to.X > from.X) == (to.Y > from.Y) {
		lane = -lane
	}
	middle := (from.Y+to.Y)/2 + lane/2
	return []geom.Point{from, {X: from.X, Y: middle}, {X: to.X, Y: middle}, to}
}

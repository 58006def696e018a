package place

import (
	"cmp"
	"slices"

	"mama/render/geom"
	"mama/render/internal/route"
)

// MakeRoom parts boxes that touch or overlap, as when one has grown since it was
// placed. It returns how far each moves: to the right of the box in its way, or
// below it, whichever it was nearer to being. Those that move push others in turn.
func MakeRoom(boxes []geom.Rect, gap float64) []geom.Point {
	const closest = route.Pitch - 1
	order := make([]int, len(boxes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(boxes[a].Min.X+boxes[a].Min.Y, boxes[b].Min.X+boxes[b].Min.Y) })
	var taken geom.Index
	moves := make([]geom.Point, len(boxes))
	for _, i := range order {
		for blocked := true; blocked; {
			blocked = false
			for other := range taken.Overlapping(boxes[i].Add(moves[i]).Grow(closest)) {
				apart, past := boxes[i].Min.Sub(boxes[other].Min), boxes[other].Max.Add(moves[other]).Sub(boxes[i].Min)
				if apart.X*boxes[other].H() >= apart.Y*boxes[other].W() {
					moves[i].X = geom.RoundUp(past.X+gap, route.Pitch)
				} else {
					moves[i].Y = geom.RoundUp(past.Y+gap, route.Pitch)
				}
				blocked = true
				break
			}
		}
		taken.Add(boxes[i].Add(moves[i]), i)
	}
	return moves
}

// makeRoom parts the fixed boxes.
func (p Plan) makeRoom() {
	const gap = 3 * route.Pitch
	var fixed []*Box
	var rects []geom.Rect
	for i := range p.Boxes {
		if b := &p.Boxes[i]; b.Fixed {
			fixed, rects = append(fixed, b), append(rects, b.rect())
		}
	}
	for i, by := range MakeRoom(rects, gap) {
		fixed[i].At = fixed[i].At.Add(by)
	}
}

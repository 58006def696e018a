package place

import (
	"cmp"
	"slices"

	"mama/render/geom"
	"mama/render/internal/route"
)

// MakeRoom parts boxes that touch or overlap, as when one has grown since it was placed, and returns how far
// each moves. Of two, the one further right or down goes to the nearest free place. No other box moves.
func MakeRoom(boxes []geom.Rect, gap float64) []geom.Point {
	order := make([]int, len(boxes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(boxes[a].Min.X+boxes[a].Min.Y, boxes[b].Min.X+boxes[b].Min.Y) })
	var taken geom.Index
	var displaced []int
	for _, i := range order {
		if taken.Hits(boxes[i].Grow(Closest)) {
			displaced = append(displaced, i)
		} else {
			taken.Add(boxes[i], i)
		}
	}
	moves := make([]geom.Point, len(boxes))
	for _, i := range displaced {
		moves[i] = Nearest(geom.Point{}, func(by geom.Point) bool { return !taken.Hits(boxes[i].Add(by).Grow(gap - 1)) })
		taken.Add(boxes[i].Add(moves[i]), i)
	}
	return moves
}

// Closest is how near two boxes may come before one of them must move.
const Closest = route.Pitch - 1

// makeRoom parts the fixed boxes.
func (p Plan) makeRoom() {
	const gap = 3 * route.Pitch
	var fixed []*Box
	var rects []geom.Rect
	for i := range p.Boxes {
		if b := &p.Boxes[i]; b.Fixed {
			fixed = append(fixed, b)
			rects = append(rects, b.rect())
		}
	}
	for i, by := range MakeRoom(rects, gap) {
		fixed[i].At = fixed[i].At.Add(by)
	}
}

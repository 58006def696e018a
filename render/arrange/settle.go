package arrange

import (
	"cmp"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/place"
)

// landing is a box that a drop would put somewhere, before it is moved.
type landing struct {
	box  geom.Rect
	host model.Ref // the processor that it lands in, if any
}

// Settle returns the offset, at or near the one asked for, at which parts can be dropped so that no other box
// has to move. Tasks land in the processor into, if that is given, and otherwise in their own.
// A task that is dropped within its bundle stays where it was.
func (l *Layout) Settle(refs []model.Ref, by geom.Point, into model.Ref) geom.Point {
	moving := l.movable(refs)
	var landings []landing
	for i := range l.board.Parts {
		part := &l.board.Parts[i]
		if !moving[part.Ref] || moving[part.Host] {
			continue
		}
		if part.Cell.Contains(part.Box.Center().Add(by)) && part.Cell != (geom.Rect{}) {
			return geom.Point{}
		}
		landed := landing{box: part.Box}
		if part.Host != (model.Ref{}) {
			landed.host = cmp.Or(into, part.Host)
		}
		landings = append(landings, landed)
	}
	if len(landings) == 0 {
		return by
	}
	return l.nearestFree(landings, moving, by)
}

// FreeCorner returns the point, at or near a wish, where a new box of some size is in the way of no other.
func (l *Layout) FreeCorner(wish, size geom.Point) geom.Point {
	if l.store == nil {
		return wish
	}
	return l.nearestFree([]landing{{box: geom.Rect{Max: size}}}, nil, wish)
}

func (l *Layout) nearestFree(landings []landing, moving map[model.Ref]bool, wish geom.Point) geom.Point {
	var still geom.Index
	hosts := map[model.Ref]geom.Rect{}
	for i := range l.board.Parts {
		part := &l.board.Parts[i]
		hosts[part.Ref] = part.Box
		if !moving[part.Ref] && !moving[part.Host] {
			still.Add(part.Box, i)
		}
	}
	// hits reports whether a box comes too near any part that lies in a host, or in none, but one.
	hits := func(box geom.Rect, host, except model.Ref) bool {
		for i := range still.Overlapping(box) {
			if part := &l.board.Parts[i]; part.Host == host && (part.Ref != except || except == model.Ref{}) {
				return true
			}
		}
		return false
	}
	isFree := func(by geom.Point, gap float64) bool {
		return !slices.ContainsFunc(landings, func(landed landing) bool {
			box := landed.box.Add(by)
			if hits(box.Grow(gap), landed.host, model.Ref{}) {
				return true
			}
			return landed.host != (model.Ref{}) && hits(hosts[landed.host].Union(l.store.Room(box)).Grow(place.Closest), model.Ref{}, landed.host)
		})
	}
	if isFree(wish, place.Closest) {
		return wish
	}
	// A full processor that is hemmed in has no free place. It must then grow, and a neighbour give way.
	const gap, farthestInHost = 3*Grid - 1, 40 * Grid
	hosted := slices.ContainsFunc(landings, func(landed landing) bool { return landed.host != model.Ref{} })
	found := place.Nearest(wish, func(by geom.Point) bool { return isFree(by, gap) || hosted && by.Distance(wish) > farthestInHost })
	if !isFree(found, gap) {
		return wish
	}
	return found
}

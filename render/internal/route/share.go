package route

import (
	"cmp"
	"slices"

	"mama/render/geom"
)

// Tracks remembers which stretches of each trunk have been drawn, so that none
// is drawn twice. Make one with Tracks{}.
type Tracks map[trackKey][]stretch

type trackKey struct {
	trunk, axis int
	position    float64
}

type stretch struct{ low, high float64 }

// Claim returns the parts of a route that no route claimed before, from tail to head.
func (t Tracks) Claim(r Route) [][]geom.Point {
	if r.Trunk == 0 {
		return [][]geom.Point{r.Points}
	}
	var branches [][]geom.Point
	for i := 1; i < len(r.Points); i++ {
		for _, piece := range t.claimSegment(r.Trunk, r.Points[i-1], r.Points[i]) {
			if n := len(branches) - 1; n >= 0 && branches[n][len(branches[n])-1] == piece[0] {
				branches[n] = append(branches[n], piece[1])
			} else {
				branches = append(branches, piece[:])
			}
		}
	}
	return branches
}

func (t Tracks) claimSegment(trunk int, a, b geom.Point) [][2]geom.Point {
	key := trackKey{trunk, level, a.Y}
	from := a.X
	to := b.X
	at := func(v float64) geom.Point { return geom.Pt(v, a.Y) }
	if a.X == b.X {
		key = trackKey{trunk, upright, a.X}
		from = a.Y
		to = b.Y
		at = func(v float64) geom.Point { return geom.Pt(a.X, v) }
	}
	low := min(from, to)
	high := max(from, to)
	var pieces [][2]geom.Point
	var others []stretch
	merged := stretch{low, high}
	for _, s := range t[key] {
		if s.high < merged.low || s.low > high {
			others = append(others, s)
			continue
		}
		if s.low > low {
			pieces = append(pieces, [2]geom.Point{at(low), at(s.low)})
		}
		low = max(low, s.high)
		merged = stretch{min(merged.low, s.low), max(merged.high, s.high)}
	}
	if low < high {
		pieces = append(pieces, [2]geom.Point{at(low), at(high)})
	}
	t[key] = append(others, merged)
	slices.SortFunc(t[key], func(a, b stretch) int { return cmp.Compare(a.low, b.low) })
	if from > to {
		slices.Reverse(pieces)
		for i := range pieces {
			slices.Reverse(pieces[i][:])
		}
	}
	return pieces
}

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
	// A branch that meets the trunk at a corner goes a little way round it, to show which way it turns.
	for i, branch := range branches {
		if k := slices.Index(r.Points, branch[len(branch)-1]); k >= 0 && k+1 < len(r.Points) {
			branch = append(branch, stepToward(r.Points[k], r.Points[k+1]))
		}
		if k := slices.Index(r.Points, branch[0]); k > 0 {
			branch = slices.Insert(branch, 0, stepToward(r.Points[k], r.Points[k-1]))
		}
		branches[i] = branch
	}
	return branches
}

func stepToward(from, to geom.Point) geom.Point {
	return geom.Toward(from, to, min(Pitch, 0.9*from.Distance(to)))
}

func (t Tracks) claimSegment(trunk int, a, b geom.Point) [][2]geom.Point {
	key, from, to := trackKey{trunk, level, a.Y}, a.X, b.X
	at := func(v float64) geom.Point { return geom.Pt(v, a.Y) }
	if a.X == b.X {
		key, from, to = trackKey{trunk, upright, a.X}, a.Y, b.Y
		at = func(v float64) geom.Point { return geom.Pt(a.X, v) }
	}
	low, high := min(from, to), max(from, to)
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
		low, merged = max(low, s.high), stretch{min(merged.low, s.low), max(merged.high, s.high)}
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

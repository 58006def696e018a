// Package place finds positions for boxes: all of them, in ranks by Graphviz,
// or only the new ones, in the space that the others leave.
package place

import (
	"context"
	"math"
	"slices"

	"mama/render/geom"
	"mama/render/internal/route"
)

// Box is something to be placed.
type Box struct {
	Size  geom.Point
	At    geom.Point // its top left corner
	Fixed bool       // At is given
	Stage int        // boxes of a later stage come in later ranks, whatever their ties
	// Band, from 1, keeps boxes together in a strip that crosses the ranks.
	Band int
	// Aside puts it, with all that is tied to it, under the right end of the rest.
	Aside bool
}

func (b Box) rect() geom.Rect { return geom.Rect{Min: b.At, Max: b.At.Add(b.Size)} }

// Tie asks for one box to come in a later rank than another, and close to it.
type Tie struct {
	From, To int
	// FromShift and ToShift say how far from the middle of each box, across the ranks, its line would meet it.
	FromShift, ToShift float64
	Loose              bool // close, in any rank
	// Offset, unless zero, is where To goes from the corner of From, rightwards and downwards. Such a box has no other tie.
	Offset geom.Point
}

func (t Tie) attaches() bool { return t.Offset != geom.Point{} }

// Plan is boxes, ties, and the spacing of a fresh layout.
type Plan struct {
	Boxes       []Box
	Ties        []Tie
	LeftToRight bool // ranks are rows otherwise
	// Flowing keeps each rank in one column, and widens the gaps between them for curves.
	Flowing      bool
	Gap, RankGap float64
}

// Solve sets At on every box that is not Fixed, and moves fixed ones only out of each other's way.
func (p Plan) Solve(ctx context.Context) error {
	if slices.ContainsFunc(p.Boxes, func(b Box) bool { return b.Fixed }) {
		p.makeRoom()
		return p.fillIn(ctx)
	}
	return p.arrange(ctx)
}

func snap(v float64) float64 { return math.Round(v/route.Pitch) * route.Pitch }

// onGrid returns the nearest point of the grid.
func onGrid(p geom.Point) geom.Point { return geom.Pt(snap(p.X), snap(p.Y)) }

// fillIn puts each loose box near those that it is tied to or, with none, below all the rest.
func (p Plan) fillIn(ctx context.Context) error {
	var taken geom.Index
	var fixed geom.Rect
	placed := make([]bool, len(p.Boxes))
	neighbours := make([][]int, len(p.Boxes))
	for i, b := range p.Boxes {
		placed[i] = b.Fixed
		if b.Fixed {
			taken.Add(b.rect(), i)
			fixed = fixed.Union(b.rect())
		}
	}
	seats := map[int]Tie{}
	for _, t := range p.Ties {
		if t.attaches() {
			seats[t.To] = t
		}
		neighbours[t.From] = append(neighbours[t.From], t.To)
		neighbours[t.To] = append(neighbours[t.To], t.From)
	}
	for i := range p.Boxes {
		b := &p.Boxes[i]
		if b.Fixed {
			continue
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		wish := geom.Pt(fixed.Min.X, fixed.Max.Y+p.Gap)
		var near geom.Rect
		for _, n := range neighbours[i] {
			if placed[n] {
				near = near.Union(p.Boxes[n].rect())
			}
		}
		if near != (geom.Rect{}) {
			wish = near.Center().Sub(b.Size.Mul(0.5))
		}
		gap := p.Gap
		isFree := func(at geom.Point) bool { return !taken.Hits(Box{Size: b.Size, At: at}.rect().Grow(gap - 1)) }
		if seat, seated := seats[i]; seated && placed[seat.From] {
			gap = 2 * route.Pitch
			if at := onGrid(p.Boxes[seat.From].At.Add(seat.Offset)); isFree(at) {
				wish = at
			}
		}
		b.At = Nearest(wish, isFree)
		placed[i] = true
		taken.Add(b.rect(), i)
	}
	return nil
}

// Nearest returns a point of the grid that suits, looking in ever wider and
// coarser rings round a wish. Far enough away, every point must suit.
func Nearest(wish geom.Point, suits func(geom.Point) bool) geom.Point {
	const directions = 32
	for radius := 0.0; ; radius += max(route.Pitch, radius/16) {
		// Right, down, left and up come first, as they keep boxes in line.
		for _, turn := range [...]int{0, 4, 2, 6, 1, 3, 5, 7} {
			for ; turn < directions; turn += directions / 4 {
				sin, cos := math.Sincos(2 * math.Pi * float64(turn) / directions)
				if at := onGrid(wish.Add(geom.Pt(cos, sin).Mul(radius))); suits(at) {
					return at
				}
			}
		}
	}
}

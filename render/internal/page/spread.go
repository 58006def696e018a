package page

import (
	"mama/render/geom"
	"mama/render/scene"
)

// SmallestSpread is the side of a square that holds any one figure, with its heading.
const SmallestSpread = 2000.0

// Spreads cuts a [Scroll] into numbered pages of even length, and sets them side
// by side in as few pictures as it can. No picture has a side above longest,
// which must be at least [SmallestSpread].
func (d *Document) Spreads(longest float64) []*scene.Scene {
	leaves := d.evenPages(longest)
	var pictures []*scene.Scene
	index := 0
	for _, row := range inRows(leaves, longest) {
		picture := new(scene.Scene)
		height := 0.0
		for _, p := range row {
			height = max(height, p.used())
		}
		left := 0.0
		for _, p := range row {
			if left > 0 {
				picture.Draw(scene.Stroked(geom.Polyline(geom.Pt(left, margin), geom.Pt(left, height-margin)), scene.Border, 1))
			}
			p.paper.Y = height
			d.draw(picture, p, left, index, len(leaves))
			left += p.width()
			index++
		}
		pictures = append(pictures, picture)
	}
	return pictures
}

// OneSpread is like [Document.Spreads], but lets the one picture grow until it holds everything.
func (d *Document) OneSpread(longest float64) *scene.Scene {
	for len(inRows(d.evenPages(longest), longest)) > 1 {
		longest *= 1.05
	}
	return d.Spreads(longest)[0]
}

// evenPages makes the pages as short as they can be without needing one more, or one more picture.
func (d *Document) evenPages(longest float64) []*leaf {
	const step, shortest = 40, 1200
	best := d.paginate(geom.Pt(d.paper.X, longest-1))
	pages := len(best)
	pictures := len(inRows(best, longest))
	for height := longest - step; pages > 1 && height >= shortest; height -= step {
		leaves := d.paginate(geom.Pt(d.paper.X, height))
		if len(leaves) > pages || len(inRows(leaves, longest)) > pictures {
			break
		}
		best = leaves
	}
	return best
}

func inRows(leaves []*leaf, longest float64) (rows [][]*leaf) {
	width := longest
	for _, p := range leaves {
		if width+p.width() > longest {
			rows = append(rows, nil)
			width = 0
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], p)
		width += p.width()
	}
	return rows
}

package place

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"mama/render/geom"
)

func (c *cluster) hasBands() bool {
	return slices.ContainsFunc(c.boxes, func(b Box) bool { return b.Band > 0 })
}

// setInBands gives each band a strip, which its boxes fill in the order of their ranks. The strips
// are as many boxes thick as brings the whole nearest to a window's shape. Ranks that come before
// or after all bands stay as they are; other boxes without a band make a last one.
func (c *cluster) setInBands(rows [][]int, p Plan) [][]int {
	banded := func(row []int) bool { return slices.ContainsFunc(row, func(i int) bool { return c.boxes[i].Band > 0 }) }
	first := slices.IndexFunc(rows, banded)
	last := len(rows) - 1
	for !banded(rows[last]) {
		last--
	}
	byBand := map[int][]int{}
	for _, i := range slices.Concat(rows[first : last+1]...) {
		band := cmp.Or(c.boxes[i].Band, math.MaxInt)
		byBand[band] = append(byBand[band], i)
	}
	var bands [][]int
	for _, band := range slices.Sorted(maps.Keys(byBand)) {
		bands = append(bands, byBand[band])
	}
	fill := func(thickness int) (all [][]int, extent float64) {
		strips, width := c.fillStrips(bands, thickness, p.Gap)
		all = slices.Concat(c.centre(rows[:first], width, p.Gap), strips, c.centre(rows[last+1:], width, p.Gap))
		size := geom.Pt(width, 0)
		for _, row := range all {
			size.Y += c.height(row) + p.RankGap
		}
		size = p.turn(size)
		return all, max(size.X, aspect*size.Y, fitsAnyway)
	}
	best := 1
	least := math.Inf(1)
	for thickness := 1; thickness*thickness <= len(c.boxes); thickness++ {
		if _, extent := fill(thickness); extent < least {
			best = thickness
			least = extent
		}
	}
	all, _ := fill(best)
	return all
}

func (c *cluster) fillStrips(bands [][]int, thickness int, gap float64) (rows [][]int, width float64) {
	for _, band := range bands {
		widest := 0.0
		for _, i := range band {
			widest = max(widest, c.boxes[i].Size.X)
		}
		for k, i := range band {
			if k/thickness == len(rows) {
				rows = append(rows, nil)
			}
			rows[k/thickness] = append(rows[k/thickness], i)
			c.boxes[i].At.X = width + float64(k%thickness)*(widest+gap) + snap((widest-c.boxes[i].Size.X)/2)
		}
		width += float64(min(thickness, len(band))) * (widest + gap)
	}
	return rows, width
}

// centre sets rows in the middle of a width, and folds those that are far longer.
func (c *cluster) centre(rows [][]int, width, gap float64) (folded [][]int) {
	for _, row := range rows {
		pieces := int(math.Ceil(c.length(row, gap) / max(1.5*width, fitsAnyway/aspect)))
		for short := range slices.Chunk(row, (len(row)+pieces-1)/pieces) {
			x := (width - c.length(short, gap)) / 2
			for _, i := range short {
				c.boxes[i].At.X = x
				x += c.boxes[i].Size.X + gap
			}
			folded = append(folded, short)
		}
	}
	return folded
}

package place

import (
	"math"
	"slices"

	"mama/render/geom"
)

// stagger splits the rows that make a cluster far wider than a window. Neighbours
// go to different pieces, so that they stay near what they are tied to.
func (c *cluster) stagger(rows [][]int, p Plan) [][]int {
	longest := 0.0
	for _, row := range rows {
		longest = max(longest, c.length(row, p.Gap))
	}
	const legible = 2600 // a width at which an overview still has room for every name
	if longest <= legible {
		return rows
	}
	best := rows
	least := math.Inf(1)
	// A split rank reads less well, so narrowing must gain enough.
	const narrowing, handicapStep = 0.9, 1.03
	handicap := 1.0
	for limit := longest; limit > fitsAnyway; limit *= narrowing {
		var split [][]int
		var size geom.Point
		for _, row := range rows {
			pieces := min(len(row), int(math.Ceil(c.length(row, p.Gap)/limit)))
			for piece := range pieces {
				var short []int
				for i := piece; i < len(row); i += pieces {
					short = append(short, row[i])
				}
				split = append(split, short)
				size = geom.Pt(max(size.X, c.length(short, p.Gap)), size.Y+c.height(short)+p.RankGap)
			}
		}
		if extent := handicap * max(size.X, aspect*size.Y); extent < least {
			best = split
			least = extent
		}
		handicap *= handicapStep
	}
	return best
}

// wrap folds columns that are far too tall for a window into several, and then
// sets all boxes in even lines, which leaves straight aisles for the links.
func (c *cluster) wrap(rows [][]int, p Plan) (folded [][]int, wrapped bool) {
	area := 0.0
	longest := 0.0
	var widths []float64
	for _, row := range rows {
		for _, i := range row {
			size := c.boxes[i].Size
			area += (size.X + p.Gap) * (size.Y + p.RankGap)
			widths = append(widths, size.X)
		}
		longest = max(longest, c.length(row, p.Gap))
	}
	const (
		leastLimit = 900 // a height that any window shows legibly
		tolerated  = 1.6 // times the limit, before a column is folded
	)
	limit := max(leastLimit, math.Sqrt(area/aspect))
	if longest <= tolerated*limit {
		return rows, false
	}
	slices.Sort(widths)
	column := widths[len(widths)*9/10] + p.Gap
	most := max(1, int(limit/column))
	for _, row := range rows {
		pieces := (len(row) + most - 1) / most
		// Neighbours in a row stay together, by going down a column before starting the next.
		for piece := range pieces {
			var short []int
			for i := piece; i < len(row); i += pieces {
				short = append(short, row[i])
			}
			x := float64((most-(len(row)+pieces-1)/pieces)/2) * column
			for _, i := range short {
				c.boxes[i].At.X = x
				x += max(column, c.boxes[i].Size.X+p.Gap)
			}
			folded = append(folded, short)
		}
	}
	return folded, true
}

// slack is how far rows may slide, in lengths of the longest.
const slack = 1.15

// straighten slides boxes along their rows, in order, to line up the points
// where ties meet them: passes of the median heuristic (Gansner and others,
// "A technique for drawing directed graphs", 1993, section 4.1).
func (c *cluster) straighten(rows [][]int, gap, leastWidth float64) {
	type pull struct {
		other  int
		offset float64 // from the other's x to this one's, when they line up
	}
	pulls := make([][]pull, len(c.boxes))
	rowOf := make([]int, len(c.boxes))
	for r, row := range rows {
		for _, i := range row {
			rowOf[i] = r
		}
	}
	for _, t := range c.ties {
		offset := c.boxes[t.From].Size.X/2 + t.FromShift - c.boxes[t.To].Size.X/2 - t.ToShift
		if rowOf[t.From] != rowOf[t.To] {
			pulls[t.To] = append(pulls[t.To], pull{t.From, offset})
			pulls[t.From] = append(pulls[t.From], pull{t.To, -offset})
		}
	}
	// Left alone, rows drift sideways into a long diagonal.
	width := leastWidth
	for _, row := range rows {
		width = max(width, slack*c.length(row, gap))
	}
	const passes = 24
	for pass := range passes {
		for r := range rows {
			if pass%2 == 1 {
				r = len(rows) - 1 - r
			}
			wishes := make([]float64, len(rows[r]))
			for k, i := range rows[r] {
				xs := make([]float64, len(pulls[i]))
				for n, p := range pulls[i] {
					xs[n] = c.boxes[p.other].At.X + p.offset
				}
				wishes[k] = median(xs, c.boxes[i].At.X)
			}
			c.settle(rows[r], wishes, gap, width)
		}
	}
}

func (c *cluster) length(row []int, gap float64) float64 {
	length := 0.0
	for _, i := range row {
		length += c.boxes[i].Size.X + gap
	}
	return length
}

func (c *cluster) height(row []int) float64 {
	height := 0.0
	for _, i := range row {
		height = max(height, c.boxes[i].Size.Y)
	}
	return height
}

func median(xs []float64, fallback float64) float64 {
	if len(xs) == 0 {
		return fallback
	}
	slices.Sort(xs)
	return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
}

// settle gives a row the x's closest to its wishes, in least squares, that keep
// its order and gaps within a width: isotonic regression by pooling adjacent violators.
func (c *cluster) settle(row []int, wishes []float64, gap, width float64) {
	type pool struct{ sum, count float64 }
	var pools []pool
	offsets := make([]float64, len(row))
	offset := 0.0
	for k, i := range row {
		offsets[k] = offset
		offset = offset + c.boxes[i].Size.X + gap
		last := pool{wishes[k] - offsets[k], 1}
		for n := len(pools) - 1; n >= 0 && pools[n].sum/pools[n].count > last.sum/last.count; n-- {
			last = pool{last.sum + pools[n].sum, last.count + pools[n].count}
			pools = pools[:n]
		}
		pools = append(pools, last)
	}
	k := 0
	for _, p := range pools {
		for range int(p.count) {
			c.boxes[row[k]].At.X = snap(max(0, min(width-offset, p.sum/p.count))) + offsets[k]
			k++
		}
	}
}

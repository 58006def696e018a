package place

import "math"

const (
	// flowAspect is the shape that a flowing layout aims for. It is less wide than a window, since height is what its lines need.
	flowAspect = 1.65
	// aisleStep is what an aisle gains from one line to four, from four to nine, and so on.
	aisleStep = 20
	// mostAir is how far boxes in a column part, in usual gaps, where there is height to spare.
	mostAir = 2.4
)

// flow sets columns out so that the whole has about a window's shape, with most room where most lines pass.
func (c *cluster) flow(rows [][]int, p Plan) {
	rows, secondHalves := halveLongest(rows)
	boxes := 0.0
	longest := 0.0
	most := 0
	for _, row := range rows {
		boxes += c.height(row)
		longest = max(longest, c.length(row, p.Gap))
		most = max(most, len(row))
	}
	aisles := c.aisles(rows, p.RankGap)
	open := 0.0
	for _, aisle := range aisles {
		open += aisle
	}
	stretch := max(1, (flowAspect*slack*longest-boxes)/max(open, 1))
	height := (boxes + stretch*open) / flowAspect
	gap := snap(min(mostAir*p.Gap, p.Gap+max(0, 0.9*height-longest)/float64(most)))
	c.straighten(rows, gap, 0.9*height)
	for _, r := range secondHalves {
		c.faceGaps(rows[r], rows[r-1], gap)
	}
	y := 0.0
	for r, row := range rows {
		for _, i := range row {
			c.boxes[i].At.Y = y + snap((c.height(row)-c.boxes[i].Size.Y)/2)
		}
		y += c.height(row) + snap(stretch*aisles[r])
	}
}

// aisles gives the width after each column. It grows with the root of the number of lines that cross it, and is usual for four.
func (c *cluster) aisles(rows [][]int, usual float64) []float64 {
	rowOf := make([]int, len(c.boxes))
	for r, row := range rows {
		for _, i := range row {
			rowOf[i] = r
		}
	}
	lines := make([]float64, len(rows))
	for _, t := range c.ties {
		for r := min(rowOf[t.From], rowOf[t.To]); r < max(rowOf[t.From], rowOf[t.To]); r++ {
			lines[r]++
		}
	}
	aisles := make([]float64, len(rows))
	for r := range len(rows) - 1 {
		aisles[r] = usual + aisleStep*(math.Sqrt(max(1, lines[r]))-2)
	}
	return aisles
}

// halveLongest splits each column that has too many boxes for their names to be read in a window. Lines to the second half pass between the first.
func halveLongest(rows [][]int) (split [][]int, secondHalves []int) {
	const mostNames = 28
	for _, row := range rows {
		if len(row) <= mostNames || len(row) > 3*mostNames { // beyond help
			split = append(split, row)
			continue
		}
		var halves [2][]int
		for k, i := range row {
			halves[k%2] = append(halves[k%2], i)
		}
		split = append(split, halves[:]...)
		secondHalves = append(secondHalves, len(split)-1)
	}
	return split, secondHalves
}

// faceGaps sets each box of a column's second half behind a gap of the first. Level with a box, it would seem to be called by it.
func (c *cluster) faceGaps(second, first []int, gap float64) {
	wishes := make([]float64, len(second))
	for k, i := range second {
		before := c.boxes[first[k]]
		wishes[k] = before.At.X + before.Size.X + gap/2 - c.boxes[i].Size.X/2
	}
	c.settle(second, wishes, gap, math.Inf(1))
}

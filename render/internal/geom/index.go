package geom

import (
	"image"
	"math"
)

// Index finds which of many rectangles overlap another. The zero Index is empty.
type Index struct {
	cells map[image.Point][]indexed
	large []indexed
}

type indexed struct {
	Rect
	owner int
}

func cellsOf(r Rect) image.Rectangle {
	const side = 100
	cell := func(v float64) int { return int(math.Floor(v / side)) }
	return image.Rect(cell(r.Min.X), cell(r.Min.Y), cell(r.Max.X)+1, cell(r.Max.Y)+1)
}

const mostCells = 1024 // that one rectangle is filed under

// Add files a rectangle under its owner's number.
func (x *Index) Add(r Rect, owner int) {
	cells := cellsOf(r)
	if cells.Dx()*cells.Dy() > mostCells {
		x.large = append(x.large, indexed{r, owner})
		return
	}
	if x.cells == nil {
		x.cells = map[image.Point][]indexed{}
	}
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		for c := image.Pt(cells.Min.X, y); c.X < cells.Max.X; c.X++ {
			x.cells[c] = append(x.cells[c], indexed{r, owner})
		}
	}
}

// Overlaps reports whether r overlaps any rectangle but those of one owner.
func (x *Index) Overlaps(r Rect, except int) bool {
	hits := func(list []indexed) bool {
		for i := range list {
			if list[i].owner != except && list[i].Overlaps(r) {
				return true
			}
		}
		return false
	}
	cells := cellsOf(r)
	if cells.Dx()*cells.Dy() > mostCells {
		for _, list := range x.cells {
			if hits(list) {
				return true
			}
		}
		return hits(x.large)
	}
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		for c := image.Pt(cells.Min.X, y); c.X < cells.Max.X; c.X++ {
			if hits(x.cells[c]) {
				return true
			}
		}
	}
	return hits(x.large)
}

// Hits reports whether r overlaps any rectangle at all.
func (x *Index) Hits(r Rect) bool { return x.Overlaps(r, math.MinInt) }

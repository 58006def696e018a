package geom

import (
	"image"
	"iter"
	"math"
)

// Index finds which of many rectangles overlap another. The zero Index is empty.
type Index struct {
	cells map[image.Point][]indexed
	large []indexed // too large to file under cells
	all   []indexed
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
	x.all = append(x.all, indexed{r, owner})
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

// Overlapping yields the owners of the rectangles that overlap r, some perhaps more than once.
func (x *Index) Overlapping(r Rect) iter.Seq[int] {
	return func(yield func(int) bool) {
		visit := func(list []indexed) bool {
			for i := range list {
				if list[i].Overlaps(r) && !yield(list[i].owner) {
					return false
				}
			}
			return true
		}
		cells := cellsOf(r)
		if cells.Dx()*cells.Dy() > mostCells {
			visit(x.all)
			return
		}
		for y := cells.Min.Y; y < cells.Max.Y; y++ {
			for c := image.Pt(cells.Min.X, y); c.X < cells.Max.X; c.X++ {
				if !visit(x.cells[c]) {
					return
				}
			}
		}
		visit(x.large)
	}
}

// Overlaps reports whether r overlaps any rectangle but one owner's.
func (x *Index) Overlaps(r Rect, except int) bool {
	for owner := range x.Overlapping(r) {
		if owner != except {
			return true
		}
	}
	return false
}

// Hits reports whether r overlaps any rectangle at all.
func (x *Index) Hits(r Rect) bool { return x.Overlaps(r, math.MinInt) }

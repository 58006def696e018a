package scene

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"mama/model"
	"mama/render/geom"
)

// Copy is one copy of a replicated thing.
type Copy struct {
	Of     model.Ref
	Number int // from 1; 0 for a thing whose copies are not shown one by one, such as a connector
	Count  int // of all the copies
}

// Originals tells what a ref of a result is a copy of. It gives any other ref as its own original.
type Originals func(model.Ref) Copy

// Ref names the copy as results do.
func (c Copy) Ref() model.Ref {
	c.Of.Name += "." + strconv.Itoa(c.Number)
	return c.Of
}

// OnOriginals returns the marks with each copy's given to its original too.
func (m Marks) OnOriginals(originals Originals) Marks {
	if originals == nil {
		return m
	}
	folded := Marks{
		Of: make(map[model.Ref]Mark, len(m.Of)), Heat: make(map[model.Ref]float64, len(m.Heat)),
		Focus: m.Focus, Open: m.Open, copies: map[model.Ref]map[int]Mark{},
	}
	down := map[model.Ref]int{}
	for ref, mark := range m.Of {
		c := originals(ref)
		if c.Number > 0 {
			if folded.copies[c.Of] == nil {
				folded.copies[c.Of] = map[int]Mark{}
			}
			folded.copies[c.Of][c.Number] |= mark
			if mark&Down != 0 {
				down[c.Of]++
				if down[c.Of] < c.Count {
					mark = mark&^Down | partlyDown
				}
			}
		}
		folded.Of[c.Of] |= mark
	}
	for ref, heat := range m.Heat {
		original := originals(ref).Of
		folded.Heat[original] = max(folded.Heat[original], heat)
	}
	return folded
}

func (m Marks) copiesDiffer(ref model.Ref, count int) bool {
	marked := m.copies[ref]
	for _, mark := range marked {
		if len(marked) < count || mark != marked[1] {
			return true
		}
	}
	return false
}

const (
	chipSide  = 16
	chipPitch = chipSide + 2
	chipRows  = 3
	mostChips = 12
)

func (e *Element) firstCopies() []int {
	numbers := make([]int, min(e.Copies, mostChips))
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

// copiesToShow numbers all the copies of a small stack. Of a large one, it takes the first that are marked
// otherwise than most, and then one like most.
func (m Marks) copiesToShow(e *Element) []int {
	if e.Copies <= mostChips {
		return e.firstCopies()
	}
	marked := m.copies[e.Ref]
	counts := map[Mark]int{0: e.Copies - len(marked)}
	for _, mark := range marked {
		counts[mark]++
	}
	usual := slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b Mark) int { return counts[a] - counts[b] })
	var odd, ordinary []int
	for number := 1; number <= e.Copies; number++ {
		switch {
		case marked[number] != usual && len(odd) < mostChips-1:
			odd = append(odd, number)
		case marked[number] == usual && ordinary == nil:
			ordinary = []int{number}
		}
	}
	return append(odd, ordinary...)
}

// chips yields the number and the box of each copy of an open stack. They hang from its edge, so that opening it moves nothing.
func (e *Element) chips(numbers []int, magnified float64, yield func(number int, box geom.Rect)) {
	count := len(numbers)
	pitch := chipPitch * magnified
	columns := min(count, max(3, int(e.Box.W()/pitch), (count+chipRows-1)/chipRows))
	width, height := float64(columns)*pitch, float64((count+columns-1)/columns)*pitch
	corner := geom.Pt(math.Round(e.Box.Center().X-width/2), e.Box.Max.Y-3)
	switch e.Form {
	case Holding: // above it, or they would pass for the copies of what it holds; and clear of its badges
		corner = geom.Pt(math.Round(e.Box.Max.X-width-2*badgeRadius*magnified), e.Box.Min.Y+6-height)
	case Plain: // across the line that the label is on
		corner.Y += 10
	}
	for i := range count {
		at := corner.Add(geom.Pt(float64(i%columns), float64(i/columns)).Mul(pitch))
		yield(numbers[i], geom.XYWH(at.X+1, at.Y, chipSide*magnified, chipSide*magnified))
	}
}

// roomToOpen is what a stack needs beyond the usual margin, when it opens into several rows in an overview.
func (e *Element) roomToOpen() (room geom.Rect) {
	const oneRow, halfZoom = 5, 1.5
	if e.Copies > oneRow && e.Form == Solid {
		e.chips(e.firstCopies(), halfZoom, func(_ int, box geom.Rect) { room = room.Union(box) })
	}
	return room
}

// FirstChips is where a stack's first row of copies shows when it opens, and is empty for anything else.
func (e *Element) FirstChips() (row geom.Rect) {
	if e.Copies > 0 {
		e.chips(e.firstCopies(), 1, func(number int, box geom.Rect) {
			if number == 1 || box.Min.Y == row.Min.Y {
				row = row.Union(box)
			}
		})
	}
	return row
}

// isOpen reports whether a stack shows its copies. An overview has no room for those that are all alike.
func (s *Scene) isOpen(e *Element, m Marks) bool {
	if e.Copies == 0 {
		return false
	}
	return m.Open && s.zoom == 0 || m.copiesDiffer(e.Ref, e.Copies)
}

func (m Marks) drawChips(to []Shape, e *Element, magnified float64) []Shape {
	marked := m.copies[e.Ref]
	wholly := m.Of[e.Ref] & Down
	e.chips(m.copiesToShow(e), magnified, func(number int, box geom.Rect) { to = append(to, chip(number, marked[number]|wholly, box)...) })
	return to
}

// chip draws one copy of an open stack. One that is down is round as well as red, and one that is in use is filled.
func chip(number int, mark Mark, box geom.Rect) []Shape {
	ground := Filled(geom.Box(box, box.H()/5), Surface).Outlined(Line, box.H()/chipSide)
	ink := Muted
	role := appearance{mark: mark}.role()
	if role == None && mark&Knows != 0 { // a copy has no room for the badge
		role = Management
	}
	switch {
	case role == Bad:
		ground = Filled(geom.Ellipse(box.Grow(box.H()/16)), Bad)
		ink = Background
	case role != None:
		ground = Filled(ground.Path, role)
		ink = Background
	}
	digits := strconv.Itoa(number)
	font := Font{Size: box.H() * min(0.66, 1.6/float64(len(digits))), Bold: ink == Background}
	return []Shape{ground, font.Text(digits, box.Center(), Center, ink)}
}

// CopyAt returns the copy at a point, in one of the stacks that the marks open.
func (s *Scene) CopyAt(p geom.Point, marks Marks) (item Item, found bool) {
	marks = marks.OnOriginals(s.Originals)
	for i := range s.Elements {
		e := &s.Elements[i]
		if !s.isOpen(e, marks) || s.hides(e) {
			continue
		}
		e.chips(marks.copiesToShow(e), s.magnification(), func(number int, box geom.Rect) {
			if box.Grow(1).Contains(p) {
				ref := Copy{Of: e.Ref, Number: number}.Ref()
				item = Item{Ref: ref, Box: box, Tip: string(ref.Kind) + " " + ref.Name}
				found = true
			}
		})
	}
	return item, found
}

// OpensInOneRow reports whether all the copies of a stack show side by side under it.
func (e *Element) OpensInOneRow() bool { return float64(e.Copies)*chipPitch <= e.Box.W() }

package page

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"mama/render/geom"
	"mama/render/scene"
)

// leaf is a page that is being filled. One of infinite height ends where its content does.
type leaf struct {
	paper  geom.Point
	y      float64
	placed []placement
	// overhang is how far its widest figure spreads past each side of the column.
	overhang float64
}

type placement struct {
	strip
	top float64
}

func (p *leaf) room() float64 { return p.paper.Y - margin - footerRoom - p.y }

func (p *leaf) width() float64 { return p.paper.X + 2*p.overhang }

// used is the height of a page that ends with its content.
func (p *leaf) used() float64 { return math.Ceil(p.y + margin + footerRoom) }

func (p *leaf) place(s strip) {
	if p.y > margin {
		p.y += s.above
	}
	p.placed = append(p.placed, placement{s, math.Round(p.y)})
	p.y += s.height
	p.overhang = max(p.overhang, s.overhang)
}

// Pages lays the document out on its own paper. A [Scroll] is one page, however long.
func (d *Document) Pages() []*scene.Scene {
	leaves := d.paginate(d.paper)
	d.contents(leaves)
	pages := make([]*scene.Scene, len(leaves))
	for i, p := range leaves {
		if math.IsInf(p.paper.Y, 1) {
			p.paper.Y = p.used()
		}
		pages[i] = new(scene.Scene)
		d.draw(pages[i], p, 0, i, len(leaves))
	}
	return pages
}

// run is strips that share a page.
type run struct {
	strips []strip
	paper  geom.Point
	// least is the height that they need.
	least float64
}

func (d *Document) paginate(paper geom.Point) (leaves []*leaf) {
	var p *leaf
	for rest := d.strips; len(rest) > 0; {
		next := d.nextRun(rest, paper)
		rest = rest[len(next.strips):]
		if p == nil || next.paper != p.paper || next.paper != paper || next.least > p.room() {
			p = &leaf{paper: next.paper, y: margin}
			leaves = append(leaves, p)
			if heading := next.strips[0].heading; heading != nil {
				p.place(*heading)
			}
		}
		spare := max(p.room()-next.least, 0)
		for _, s := range next.strips {
			if s.fit != nil {
				s = s.fit(s.least + spare)
				spare = 0
			}
			p.place(s)
		}
	}
	return leaves
}

// nextRun takes the strips that should share a page, as far as a page can hold
// them. Where pages are long, a section of modest length is kept whole too.
func (d *Document) nextRun(strips []strip, paper geom.Point) run {
	const headingRoom = 48 // for a table's headings, if the run starts among its rows
	r := run{paper: paper}
	wholeSection := d.paper == Scroll && strips[0].section != "" && sectionHeight(strips) < 0.45*paper.Y
	for i, s := range strips {
		if s.paper != (geom.Point{}) {
			r.paper = s.paper
		}
		if i > 0 && r.least+s.leastHeight() > r.paper.Y-2*margin-footerRoom-headingRoom {
			break
		}
		r.strips = strips[:i+1]
		r.least += s.leastHeight()
		if !s.keepWithNext && (!wholeSection || i+1 < len(strips) && strips[i+1].section != "") {
			break
		}
	}
	return r
}

func sectionHeight(strips []strip) (height float64) {
	for i, s := range strips {
		if i > 0 && s.section != "" {
			break
		}
		height += s.leastHeight()
	}
	return height
}

// contents lists the sections on a long document's first page, if no section starts there and it has room.
func (d *Document) contents(leaves []*leaf) {
	const fewestPages = 5
	if len(leaves) < fewestPages || slices.ContainsFunc(leaves[0].placed, func(p placement) bool { return p.section != "" }) {
		return
	}
	list := New(d.paper, "")
	list.Heading("Contents")
	for i, p := range leaves {
		for _, s := range p.placed {
			if s.section == "" {
				continue
			}
			y := scene.Body.Leading() / 2
			list.add(strip{above: 4, height: 2 * y, shapes: []scene.Shape{
				scene.Body.Text(strconv.Itoa(i+1), geom.Pt(16, y), scene.Right, scene.Muted),
				scene.Body.Text(scene.Body.Clip(s.section, d.Width()-28), geom.Pt(28, y), scene.Left, scene.Ink),
			}})
		}
	}
	if sectionHeight(list.strips) <= leaves[0].room() {
		for _, s := range list.strips {
			leaves[0].place(s)
		}
	}
}

// draw adds the index-th of count pages to a scene, which then ends at that page's far corner.
func (d *Document) draw(to *scene.Scene, p *leaf, left float64, index, count int) {
	from := left + p.overhang + margin
	until := left + p.overhang + p.paper.X - margin
	for _, s := range p.placed {
		shift := geom.Shift(geom.Pt(from, s.top))
		if s.sectionRule {
			to.Draw(rule(0, until-from, scene.Border).Transformed(shift))
		}
		for _, shape := range s.shapes {
			to.Draw(shape.Transformed(shift))
		}
	}
	y := p.paper.Y - margin + footerRoom
	to.Draw(scene.Tiny.Text(scene.Tiny.Clip(d.footer, until-from-80), geom.Pt(from, y), scene.Left, scene.Muted))
	if count > 1 || d.paper == A4 {
		to.Draw(scene.Tiny.Text(fmt.Sprintf("%d of %d", index+1, count), geom.Pt(until, y), scene.Right, scene.Muted))
	}
	to.Bounds = geom.XYWH(0, 0, left+p.width(), p.paper.Y)
}

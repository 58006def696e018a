package page

import (
	"fmt"
	"math"
	"strconv"

	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// sheet is a page that is being filled. One of infinite height ends where its content does.
type sheet struct {
	scene.Scene
	paper    geom.Point
	y        float64
	sections []string // that start on it
}

func (p *sheet) room() float64 { return p.paper.Y - margin - footerRoom - p.y }

func (p *sheet) place(s strip) {
	if p.y > margin {
		p.y += s.above
	}
	if s.section != "" {
		p.sections, s.shapes = append(p.sections, s.section), []scene.Shape{rule(0, p.paper.X-2*margin, scene.Border)}
	}
	for _, shape := range s.shapes {
		p.Draw(shape.Transformed(geom.Shift(geom.Pt(margin, math.Round(p.y)))))
	}
	p.y += s.height
}

// Pages lays the document out.
func (d *Document) Pages() []*scene.Scene {
	var sheets []*sheet
	var p *sheet
	for rest := d.strips; len(rest) > 0; {
		run, paper, least := d.nextRun(rest)
		rest = rest[len(run):]
		if p == nil || paper != p.paper || paper != d.paper() || least > p.room() {
			p = &sheet{paper: paper, y: margin}
			if sheets = append(sheets, p); run[0].heading != nil {
				p.place(*run[0].heading)
			}
		}
		spare := max(p.room()-least, 0)
		for _, s := range run {
			if s.fit != nil {
				s = s.fit(s.least + spare)
			}
			p.place(s)
		}
	}
	d.contents(sheets)
	pages := make([]*scene.Scene, len(sheets))
	for i, p := range sheets {
		pages[i] = d.finish(p, fmt.Sprintf("%d of %d", i+1, len(sheets)))
	}
	return pages
}

// nextRun takes the strips that must share a page, and finds that page's size
// and the least height that they need. It gives up on keeping text together
// that would fill half a page.
func (d *Document) nextRun(strips []strip) (run []strip, paper geom.Point, least float64) {
	paper = d.paper()
	text := 0.0
	for i, s := range strips {
		if s.paper != (geom.Point{}) {
			paper = s.paper
		}
		if least += s.above + s.height + s.least; !s.picture {
			text += s.above + s.height
		}
		if !s.keepWithNext || text > paper.Y/2 {
			return strips[:i+1], paper, least
		}
	}
	return strips, paper, least
}

// contents lists the sections on a long document's first page, if no section starts there and it has room.
func (d *Document) contents(sheets []*sheet) {
	const fewestPages = 5
	list := New(d.paged, "")
	list.Heading("Contents")
	for i, p := range sheets {
		for _, title := range p.sections {
			y := scene.Body.Leading() / 2
			list.add(strip{above: 4, height: 2 * y, shapes: []scene.Shape{
				scene.Body.Text(strconv.Itoa(i+1), geom.Pt(16, y), scene.Right, scene.Muted),
				scene.Body.Text(scene.Body.Clip(title, d.Width()-28), geom.Pt(28, y), scene.Left, scene.Ink),
			}})
		}
	}
	height := 0.0
	for _, s := range list.strips {
		height += s.above + s.height
	}
	if len(sheets) >= fewestPages && len(sheets[0].sections) == 0 && height <= sheets[0].room() {
		for _, s := range list.strips {
			sheets[0].place(s)
		}
	}
}

func (d *Document) finish(p *sheet, number string) *scene.Scene {
	if math.IsInf(p.paper.Y, 1) {
		p.paper.Y = math.Ceil(p.y + margin + 2*footerRoom)
	}
	y, right := p.paper.Y-margin+footerRoom, p.paper.X-margin
	p.Draw(scene.Tiny.Text(scene.Tiny.Clip(d.footer, right-margin-80), geom.Pt(margin, y), scene.Left, scene.Muted))
	if d.paged {
		p.Draw(scene.Tiny.Text(number, geom.Pt(right, y), scene.Right, scene.Muted))
	}
	p.Bounds = geom.XYWH(-d.overhang, 0, p.paper.X+2*d.overhang, p.paper.Y)
	return &p.Scene
}

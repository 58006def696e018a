package page

import (
	"strings"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/table"
)

// A slide is read from further away than a page, so its type is larger.
var (
	slideText  = scene.Font{Size: 14}
	slideLabel = scene.Font{Size: 14, Bold: true}
	slideSmall = scene.Font{Size: 12}
)

// column stacks a slide's blocks from the top of its room, which shrinks as they come.
type column struct {
	out  *scene.Scene
	room geom.Rect
	// air widens the gaps between blocks.
	air float64
}

func (c *column) advance(height float64) { c.room.Min.Y += height }

// line writes one, and moves past it.
func (c *column) line(font scene.Font, text string, role scene.Role) {
	c.out.Draw(font.Text(font.Clip(text, c.room.W()), c.room.Min.Add(geom.Pt(0, font.Leading()/2)), scene.Left, role))
	c.advance(font.Leading())
}

func (c *column) heading(text string) {
	c.line(scene.Heading, text, scene.Accent)
	c.advance(2)
}

func (c *column) place(shapes []scene.Shape, height float64) {
	for _, shape := range shapes {
		c.out.Draw(shape.Transformed(geom.Shift(c.room.Min)))
	}
	c.advance(height + blockGap + c.air)
}

func (c *column) figures(figures []table.Figure, detailLines int) {
	if len(figures) > 0 {
		c.place(fittedTiles(figures, c.room.W(), detailLines))
	}
}

// passage writes the first paragraph, and as many more as fit whole.
func (c *column) passage(p Passage) {
	if len(p.Paragraphs) == 0 {
		return
	}
	c.heading(p.Heading)
	for i, paragraph := range p.Paragraphs {
		most := int(c.room.H() / slideText.Leading())
		if i > 0 && len(slideText.Wrap(paragraph, c.room.W())) > most {
			break
		}
		for _, line := range wrapWithin(slideText, paragraph, c.room.W(), max(most, 2)) {
			c.line(slideText, line, scene.Ink)
		}
		if i == 0 {
			c.smallPrint(p.SmallPrint)
		}
		c.advance(space / 2)
	}
	c.advance(blockGap + c.air - space/2)
}

// smallPrint writes as many whole sentences as fit.
func (c *column) smallPrint(text string) {
	const mostLines = 3
	most := min(int(c.room.H()/slideSmall.Leading()), mostLines)
	sentences := strings.SplitAfter(text, ". ")
	for len(sentences) > 0 && len(slideSmall.Wrap(strings.Join(sentences, ""), c.room.W())) > most {
		sentences = sentences[:len(sentences)-1]
	}
	for _, line := range slideSmall.Wrap(strings.Join(sentences, ""), c.room.W()) {
		c.line(slideSmall, line, scene.Muted)
	}
}

const (
	barThickness = 5.0
	barsApart    = 7.0
)

func (b Bar) height() float64 {
	height := slideText.Leading() + barThickness + barsApart
	if b.Detail != "" {
		height += slideSmall.Leading()
	}
	return height
}

func (r Ranking) height() float64 {
	height := scene.Heading.Leading() - barsApart
	for _, b := range r.Bars {
		height += b.height()
	}
	return height
}

// ranking draws as many bars as fit in a height.
func (c *column) ranking(within func(most int) Ranking, height float64) {
	const mostBars, fewestBars = 6, 2
	if within == nil {
		return
	}
	most := mostBars
	for most > fewestBars && within(most).height() > height {
		most--
	}
	r := within(most)
	if len(r.Bars) == 0 {
		return
	}
	c.heading(r.Heading)
	for _, b := range r.Bars {
		c.bar(b)
	}
	c.advance(blockGap + c.air - barsApart)
}

func (c *column) bar(b Bar) {
	font := slideText
	paint := scene.Paint{Role: scene.Line, Fade: 0.35}
	if b.Lit {
		font = slideLabel
		paint = scene.Paint{Role: causeRole}
	}
	middle := c.room.Min.Y + slideText.Leading()/2
	c.out.Draw(
		font.Text(font.Clip(b.Label, c.room.W()-font.Width(b.Figure)-space), geom.Pt(c.room.Min.X, middle), scene.Left, scene.Ink),
		font.Text(b.Figure, geom.Pt(c.room.Max.X, middle), scene.Right, scene.Ink))
	c.advance(slideText.Leading())
	if b.Detail != "" {
		c.line(slideSmall, b.Detail, scene.Muted)
	}
	track := geom.XYWH(c.room.Min.X, c.room.Min.Y+1, c.room.W(), barThickness)
	length := geom.XYWH(track.Min.X, track.Min.Y, max(b.Share*track.W(), barThickness), barThickness)
	c.out.Draw(scene.Filled(geom.Box(track, barThickness/2), scene.Panel), scene.Shape{Path: geom.Box(length, barThickness/2), Fill: paint})
	c.advance(barThickness + barsApart)
}

// causeRole is the colour in which a diagram lights a cause.
const causeRole = scene.Caution

// cards draws each figure as its value and label on one line, over its detail.
func (c *column) cards(cards Cards) {
	const gutter, inset, detailLines = 8.0, 9.0, 3
	if len(cards.Figures) == 0 {
		return
	}
	c.heading(cards.Heading)
	width := (c.room.W()+gutter)/float64(len(cards.Figures)) - gutter
	for i, f := range cards.Figures {
		card := geom.XYWH(c.room.Min.X+float64(i)*(width+gutter), c.room.Min.Y, width, c.room.H())
		c.out.Draw(scene.Filled(geom.Box(card, 6), scene.Panel))
		text := column{out: c.out, room: card.Grow(-inset)}
		text.advance(-3)
		c.out.Draw(slideSmall.Text(f.Label, geom.Pt(text.room.Max.X, text.room.Min.Y+scene.Heading.Leading()/2), scene.Right, scene.Muted))
		text.line(scene.Heading, f.Value, toneRole(f.Tone))
		for _, line := range wrapWithin(scene.Small, f.Detail, text.room.W(), detailLines) {
			text.line(scene.Small, line, scene.Muted)
		}
	}
}

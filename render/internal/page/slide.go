package page

import (
	"mama/render/geom"
	"mama/render/scene"
	"mama/render/table"
)

// Slide is one 16:9 picture that says how things stand, how sure that is, why, and what to do.
// Any of its blocks may be empty.
type Slide struct {
	Title, Subtitle, Footer string
	// Badge is a word of warning beside the title.
	Badge   string
	Figures []table.Figure
	// Certainty qualifies the figures.
	Certainty Passage
	// Causes, unless nil, gives them in no more than so many bars.
	Causes func(most int) Ranking
	Points Passage
	// Diagram may be nil, and Caption then says why.
	Diagram Diagram
	Caption string
	Cards   Cards
}

// Passage is a few paragraphs under a heading, of which a slide takes the first and as many more as fit.
type Passage struct {
	Heading    string
	Paragraphs []string
	// SmallPrint qualifies the first paragraph, and follows it.
	SmallPrint string
}

// Ranking is a few bars under a heading, from the longest.
type Ranking struct {
	Heading string
	Bars    []Bar
}

// Bar is one line of a [Ranking].
type Bar struct {
	Label, Detail, Figure string
	// Share is its length, out of 1.
	Share float64
	// Lit says that the diagram shows it.
	Lit bool
}

// DetailFits reports whether a [Bar] has room for a detail.
func DetailFits(detail string) bool { return slideSmall.Width(detail) <= textColumn }

// Cards are small figures in one row across the foot of a slide.
type Cards struct {
	Heading string
	Figures []table.Figure
}

const (
	slideMargin  = 40.0
	largestScale = 1.25 // of a diagram
	blockGap     = 16.0
	columnsApart = 36.0
	textColumn   = 476.0 // beside a tall diagram
	cardsRoom    = 112.0
	// A flat diagram has figuresRoom above it, and textRoom below.
	figuresRoom = 110.0
	textRoom    = 168.0
)

var (
	slideSize = geom.Pt(1280, 720)
	// slideBody is what the title and the footer leave.
	slideBody = geom.Rect{Min: geom.Pt(slideMargin, 92), Max: geom.Pt(slideSize.X-slideMargin, 688)}
)

// plan gives each block its room.
type plan struct {
	flat          bool
	body, diagram geom.Rect
}

// planFor puts a diagram beside the text or, if that draws it much larger, across the middle.
func (s Slide) planFor(diagram Diagram) plan {
	const muchLarger = 1.2
	body := slideBody
	if len(s.Cards.Figures) > 0 {
		body.Max.Y -= cardsRoom
	}
	tall := plan{body: body, diagram: geom.Rect{Min: body.Min.Add(geom.Pt(textColumn+columnsApart, 0)), Max: body.Max}}
	flat := plan{flat: true, body: body, diagram: geom.Rect{Min: body.Min.Add(geom.Pt(0, figuresRoom)), Max: body.Max.Sub(geom.Pt(0, textRoom+space))}}
	if diagram == nil {
		return tall
	}
	size := diagram(1).Bounds.Size()
	fit := func(p plan) float64 { return min(1, p.picture().X/size.X, p.picture().Y/size.Y) }
	if fit(flat) > muchLarger*fit(tall) {
		return flat
	}
	return tall
}

// picture is the room for a diagram, under its caption.
func (p plan) picture() geom.Point {
	return p.diagram.Grow(-frameInset).Size().Sub(geom.Pt(0, captionRoom))
}

const (
	frameInset  = 12.0
	captionRoom = 22.0
)

// Fit is the scale at which the slide would draw a diagram, or 0 if it could not be read.
func (s Slide) Fit(diagram Diagram) float64 {
	if _, scale := diagram.within(s.planFor(diagram).picture(), largestScale, scene.OverviewBelow); scale >= smallestOverview {
		return scale
	}
	return 0
}

// Draw makes the picture.
func (s Slide) Draw() *scene.Scene {
	out := new(scene.Scene)
	s.drawTitle(out)
	p := s.planFor(s.Diagram)
	s.drawDiagram(out, p)
	if p.flat {
		s.drawAround(out, p)
	} else {
		s.drawBeside(out, p)
	}
	cards := column{out: out, room: geom.Rect{Min: geom.Pt(p.body.Min.X, p.body.Max.Y+space/2), Max: slideBody.Max}}
	cards.cards(s.Cards)
	out.Draw(scene.Tiny.Text(scene.Tiny.Clip(s.Footer, slideBody.W()), geom.Pt(slideMargin, slideSize.Y-16), scene.Left, scene.Muted))
	out.Bounds = geom.Rect{Max: slideSize}
	return out
}

func (s Slide) drawTitle(out *scene.Scene) {
	const titleY, subtitleY, badgeInset = 40, 69, 10
	badgeWidth := scene.Name.Width(s.Badge) + 2*badgeInset
	room := slideBody.W() - badgeWidth - space
	font := scene.Display
	if font.Width(s.Title) > room {
		font = scene.Title
	}
	title := font.Clip(s.Title, room)
	out.Draw(font.Text(title, geom.Pt(slideMargin, titleY), scene.Left, scene.Ink))
	out.Draw(scene.Body.Text(scene.Body.Clip(s.Subtitle, slideBody.W()), geom.Pt(slideMargin, subtitleY), scene.Left, scene.Muted))
	if s.Badge != "" {
		badge := geom.Around(geom.Pt(slideMargin+font.Width(title)+space+badgeWidth/2, titleY), badgeWidth, 24)
		out.Draw(scene.Stroked(geom.Box(badge, badge.H()/2), scene.Caution, 1.5), scene.Name.Text(s.Badge, badge.Center(), scene.Center, scene.Caution))
	}
}

func (s Slide) drawDiagram(out *scene.Scene, p plan) {
	const cornerRadius = 8
	out.Draw(scene.Stroked(geom.Box(p.diagram, cornerRadius), scene.Border, 1).Faded(0.3))
	inside := column{out: out, room: p.diagram.Grow(-frameInset)}
	inside.advance(-3)
	inside.line(slideSmall, s.Caption, scene.Muted)
	if s.Diagram != nil {
		diagram, scale := s.Diagram.within(p.picture(), largestScale, scene.OverviewBelow)
		out.Nest(diagram, inside.room.Center().Sub(diagram.Bounds.Size().Mul(scale/2)), scale, scene.Marks{})
	}
}

// drawBeside sets every block in one column. A first try finds the spare height, which goes between them.
func (s Slide) drawBeside(out *scene.Scene, p plan) {
	const leastForPoints, detailLines, gaps, widestAir = 100, 3, 3, 22
	fill := func(out *scene.Scene, air float64) (spare float64) {
		c := column{out: out, room: geom.XYWH(p.body.Min.X, p.body.Min.Y, textColumn, p.body.H()), air: air}
		c.figures(s.Figures, detailLines)
		c.passage(s.Certainty)
		c.ranking(s.Causes, c.room.H()-leastForPoints)
		c.passage(s.Points)
		return c.room.H() + blockGap
	}
	spare := fill(new(scene.Scene), 0)
	fill(out, min(max(spare-1, 0)/gaps, widestAir))
}

// drawAround sets the figures above a flat diagram, and the causes and the points below it.
func (s Slide) drawAround(out *scene.Scene, p plan) {
	const detailLines = 2
	width := (p.body.W() - columnsApart) / 2
	left := p.body.Min.X
	right := left + width + columnsApart
	block := func(x, y, height float64) *column { return &column{out: out, room: geom.XYWH(x, y, width, height)} }
	block(left, p.body.Min.Y, figuresRoom).figures(s.Figures, detailLines)
	block(right, p.body.Min.Y, figuresRoom).passage(s.Certainty)
	block(left, p.diagram.Max.Y+space, textRoom).ranking(s.Causes, textRoom)
	if s.Causes == nil {
		right = left
	}
	block(right, p.diagram.Max.Y+space, textRoom).passage(s.Points)
}

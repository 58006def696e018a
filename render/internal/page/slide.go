package page

import (
	"mama/render/geom"
	"mama/render/internal/chart"
	"mama/render/scene"
	"mama/render/table"
)

// Slide is one 16:9 picture: a diagram and, beside or below it, figures, a chart and a few sentences.
type Slide struct {
	Title, Subtitle, Footer string
	// Diagram may be nil, and Caption then says why.
	Diagram Diagram
	Caption string
	Figures []table.Figure
	// Chart may be nil, and Points empty. Each comes under its heading.
	ChartHeading  string
	Chart         chart.Chart
	PointsHeading string
	Points        []string
}

const (
	slideMargin  = 36.0
	largestScale = 1.3 // of a diagram
	chartScale   = 1.1
	headingRoom  = 28.0
	blockGap     = 14.0
)

var (
	slideSize = geom.Pt(1280, 720)
	// A diagram goes at the left or, if it is flat, across the top.
	tallRoom = geom.XYWH(slideMargin, 104, 700, 556)
	flatRoom = geom.XYWH(slideMargin, 100, slideSize.X-2*slideMargin, 336)
)

func roomFor(diagram Diagram) geom.Rect {
	size := diagram(1).Bounds.Size()
	fit := func(room geom.Rect) float64 { return min(1, room.W()/size.X, room.H()/size.Y) }
	if fit(flatRoom) > 1.15*fit(tallRoom) {
		return flatRoom
	}
	return tallRoom
}

// Fit is the scale at which a slide draws a diagram, or 0 if it could not be read.
func Fit(diagram Diagram) float64 {
	if _, scale := diagram.within(roomFor(diagram).Size(), largestScale); scale >= smallestOverview {
		return scale
	}
	return 0
}

// Draw makes the picture.
func (s Slide) Draw() *scene.Scene {
	out, width := new(scene.Scene), slideSize.X-2*slideMargin
	line := func(font scene.Font, text string, y float64, role scene.Role) {
		out.Draw(font.Text(font.Clip(text, width), geom.Pt(slideMargin, y), scene.Left, role))
	}
	titleFont := scene.Display
	if titleFont.Width(s.Title) > width {
		titleFont = scene.Title
	}
	line(titleFont, s.Title, 44, scene.Ink)
	line(scene.Body, s.Subtitle, 76, scene.Muted)
	line(scene.Tiny, s.Footer, slideSize.Y-16, scene.Muted)
	if s.drawDiagram(out) == flatRoom {
		const top, height = 472, 218
		s.drawFigures(out, geom.XYWH(slideMargin, top, 410, height))
		s.drawChart(out, geom.XYWH(476, top, 480, height))
		s.drawPoints(out, geom.XYWH(986, top, 258, height))
	} else {
		const pointsRoom = 110
		side := geom.XYWH(764, 104, 480, 586)
		side.Min.Y = s.drawFigures(out, side)
		side.Min.Y = s.drawChart(out, geom.Rect{Min: side.Min, Max: side.Max.Sub(geom.Pt(0, pointsRoom))})
		s.drawPoints(out, side)
	}
	out.Bounds = geom.Rect{Max: slideSize}
	return out
}

// drawDiagram gives the room that it took.
func (s Slide) drawDiagram(out *scene.Scene) geom.Rect {
	room, captionAt := tallRoom, tallRoom.Center()
	if s.Diagram != nil {
		room = roomFor(s.Diagram)
		diagram, scale := s.Diagram.within(room.Size(), largestScale)
		size := diagram.Bounds.Size().Mul(scale)
		out.Nest(diagram, room.Center().Sub(size.Mul(0.5)), scale, scene.Marks{})
		captionAt = room.Center().Add(geom.Pt(0, size.Y/2+space))
	}
	out.Draw(scene.Small.Text(scene.Small.Clip(s.Caption, room.W()), captionAt, scene.Center, scene.Muted))
	return room
}

// drawFigures, like drawChart, fills the top of a room, and gives the height from which the rest is free.
func (s Slide) drawFigures(out *scene.Scene, room geom.Rect) float64 {
	const most, detailLines = 4, 2
	figures, inRow := table.Foremost(s.Figures, most), 2
	if len(figures) == 3 && room.W() > 450 {
		inRow = 3
	}
	shapes, height := tiles(figures, inRow, room.W(), detailLines)
	for _, shape := range shapes {
		out.Draw(shape.Transformed(geom.Shift(room.Min)))
	}
	return room.Min.Y + height + blockGap
}

func drawHeading(out *scene.Scene, text string, room *geom.Rect) {
	out.Draw(scene.Heading.Text(scene.Heading.Clip(text, room.W()), room.Min.Add(geom.Pt(0, 10)), scene.Left, scene.Ink))
	room.Min.Y += headingRoom
}

func (s Slide) drawChart(out *scene.Scene, room geom.Rect) float64 {
	if s.Chart == nil {
		return room.Min.Y
	}
	drawHeading(out, s.ChartHeading, &room)
	outer := room.Grow(chart.Padding * chartScale)
	size := outer.Size().Mul(1 / chartScale)
	size.Y = min(size.Y, 1.1*s.Chart.Height(size.X))
	out.Nest(s.Chart.Draw(size), outer.Min, chartScale, scene.Marks{})
	return outer.Min.Y + size.Y*chartScale
}

// drawPoints writes the first, and as many more as fit whole.
func (s Slide) drawPoints(out *scene.Scene, room geom.Rect) {
	font := scene.Font{Size: 14}
	for i, point := range s.Points {
		if i == 0 {
			drawHeading(out, s.PointsHeading, &room)
		}
		most := int(room.H() / font.Leading())
		if i > 0 && len(font.Wrap(point, room.W())) > most {
			return
		}
		for _, line := range wrapWithin(font, point, room.W(), most) {
			out.Draw(font.Text(line, room.Min.Add(geom.Pt(0, font.Leading()/2)), scene.Left, scene.Ink))
			room.Min.Y += font.Leading()
		}
		room.Min.Y += space / 2
		font = scene.Body
	}
}

package geom

import (
	"math"
	"slices"
)

// Verb is one step of a [Path].
type Verb uint8

// The steps of a path. Move and Line take one point, Cubic three, Close none.
const (
	Move Verb = iota
	Line
	Cubic
	Close
)

// Path is an outline of lines and cubic Bézier curves.
type Path struct {
	Verbs  []Verb
	Points []Point
}

// MoveTo starts a new contour.
func (p *Path) MoveTo(to Point) { p.add(Move, to) }

// LineTo adds a straight line.
func (p *Path) LineTo(to Point) { p.add(Line, to) }

// CubicTo adds a curve with the control points a and b.
func (p *Path) CubicTo(a, b, to Point) { p.add(Cubic, a, b, to) }

// Close joins the contour's end to its start.
func (p *Path) Close() { p.add(Close) }

func (p *Path) add(verb Verb, points ...Point) {
	p.Verbs = append(p.Verbs, verb)
	p.Points = append(p.Points, points...)
}

// kappa puts a cubic's control points so that it is within 0.03% of a quarter circle.
const kappa = 0.5523

// TurnTo adds a quarter ellipse that cuts the given corner.
func (p *Path) TurnTo(corner, to Point) {
	from := p.Points[len(p.Points)-1]
	p.CubicTo(from.Add(corner.Sub(from).Mul(kappa)), to.Add(corner.Sub(to).Mul(kappa)), to)
}

// Steps yields each verb with its points.
func (p Path) Steps(yield func(Verb, []Point) bool) {
	rest := p.Points
	for _, verb := range p.Verbs {
		n := [...]int{Move: 1, Line: 1, Cubic: 3, Close: 0}[verb]
		if !yield(verb, rest[:n]) {
			return
		}
		rest = rest[n:]
	}
}

// Transformed returns a moved copy.
func (p Path) Transformed(t Transform) Path { return Path{p.Verbs, t.Points(p.Points)} }

// Flatten calls contour with each contour as a polyline, in which a curve shorter
// than step is one piece. A closed one ends with its first point. The
// polylines share the buffer, which is returned for use again.
func (p Path) Flatten(step float64, buffer []Point, contour func([]Point)) []Point {
	line := buffer[:0]
	for verb, points := range p.Steps {
		switch verb {
		case Move:
			if len(line) > 1 {
				contour(line)
			}
			line = append(line[:0], points[0])
		case Line:
			line = append(line, points[0])
		case Cubic:
			line = appendCubic(line, points, step)
		case Close:
			line = append(line, line[0])
		}
	}
	if len(line) > 1 {
		contour(line)
	}
	return line
}

// Polyline returns the last contour as straight pieces.
func (p Path) Polyline() []Point { return p.Flatten(1, nil, func([]Point) {}) }

// appendCubic uses a number of pieces that grows with the root of the curve's
// length, which keeps the error about constant.
func appendCubic(line, c []Point, step float64) []Point {
	from := line[len(line)-1]
	length := from.Distance(c[0]) + c[0].Distance(c[1]) + c[1].Distance(c[2])
	n := min(64, int(math.Sqrt(length/step)*1.2))
	for i := 1; i < n; i++ {
		t := float64(i) / float64(n)
		u := 1 - t
		line = append(line, from.Mul(u*u*u).Add(c[0].Mul(3*u*u*t)).Add(c[1].Mul(3*u*t*t)).Add(c[2].Mul(t*t*t)))
	}
	return append(line, c[2])
}

// Polyline joins the points with straight lines.
func Polyline(points ...Point) Path {
	p := Path{make([]Verb, len(points), len(points)+1), append([]Point(nil), points...)}
	for i := 1; i < len(points); i++ {
		p.Verbs[i] = Line
	}
	return p
}

// Polygon is a closed [Polyline].
func Polygon(points ...Point) Path {
	p := Polyline(points...)
	if len(points) > 0 {
		p.Close()
	}
	return p
}

// Rounded is a [Polyline] whose corners have at most the given radius.
func Rounded(points []Point, radius float64) Path {
	if len(points) < 3 {
		return Polyline(points...)
	}
	p := Path{make([]Verb, 0, 2*len(points)), make([]Point, 0, 4*len(points))}
	p.MoveTo(points[0])
	for i := 1; i < len(points)-1; i++ {
		before := points[i-1]
		corner := points[i]
		after := points[i+1]
		r := min(radius, corner.Distance(before)/2, corner.Distance(after)/2)
		p.LineTo(Toward(corner, before, r))
		p.TurnTo(corner, Toward(corner, after, r))
	}
	p.LineTo(points[len(points)-1])
	return p
}

// Box is a rectangle whose corners have the given radius.
func Box(r Rect, radius float64) Path {
	corners := [...]Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
	radius = min(radius, r.W()/2, r.H()/2)
	if radius <= 0 {
		return Polygon(corners[:]...)
	}
	p := Path{make([]Verb, 0, 10), make([]Point, 0, 17)}
	p.MoveTo(Toward(corners[0], corners[1], radius))
	for i := 1; i <= 4; i++ {
		corner := corners[i%4]
		p.LineTo(Toward(corner, corners[i-1], radius))
		p.TurnTo(corner, Toward(corner, corners[(i+1)%4], radius))
	}
	p.Close()
	return p
}

// Ellipse fills the rectangle.
func Ellipse(r Rect) Path {
	c := r.Center()
	var p Path
	p.MoveTo(Point{c.X, r.Min.Y})
	p.TurnTo(Point{r.Max.X, r.Min.Y}, Point{r.Max.X, c.Y})
	p.TurnTo(r.Max, Point{c.X, r.Max.Y})
	p.TurnTo(Point{r.Min.X, r.Max.Y}, Point{r.Min.X, c.Y})
	p.TurnTo(r.Min, Point{c.X, r.Min.Y})
	p.Close()
	return p
}

// Circle has the centre c.
func Circle(c Point, radius float64) Path { return Ellipse(Around(c, 2*radius, 2*radius)) }

// Length returns the length of a polyline.
func Length(line []Point) float64 {
	total := 0.0
	for i := 1; i < len(line); i++ {
		total += line[i].Distance(line[i-1])
	}
	return total
}

// Along returns the point that lies a distance along a polyline.
func Along(line []Point, distance float64) Point {
	for i := 1; i < len(line); i++ {
		length := line[i].Distance(line[i-1])
		if distance <= length {
			return Toward(line[i-1], line[i], distance)
		}
		distance -= length
	}
	return line[len(line)-1]
}

// IsEllipse reports whether the path is curved all the way round.
func (p Path) IsEllipse() bool {
	return slices.Equal(p.Verbs, []Verb{Move, Cubic, Cubic, Cubic, Cubic, Close})
}

// IsRoundedBox reports whether the path has the steps of a [Box] with round corners.
func (p Path) IsRoundedBox() bool {
	return slices.Equal(p.Verbs, []Verb{Move, Line, Cubic, Line, Cubic, Line, Cubic, Line, Cubic, Close})
}

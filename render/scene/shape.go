package scene

import (
	"slices"

	"mama/render/geom"
)

// Shape is a filled or stroked path or, when Text.Line is set, text in the Fill paint.
type Shape struct {
	Path   geom.Path
	Text   Text
	Fill   Paint
	Stroke Paint
	Width  float64
	Dash   Dash
	// Rigid keeps a small figure's form on a screen: it is moved as a whole to
	// put its first point on a pixel, where other shapes have each side moved.
	Rigid bool
	// Detail is the ground of a small text, and is left out when that is too small to read.
	Detail bool
}

// Dash is the lengths of a line's dashes and gaps, before their round ends are added. The zero Dash is solid.
type Dash struct{ On, Off float64 }

// The kinds of broken line.
var (
	Dashed = Dash{6, 4}
	Dotted = Dash{1, 3}
)

// Filled makes a shape with no outline.
func Filled(path geom.Path, role Role) Shape { return Shape{Path: path, Fill: Paint{Role: role}} }

// Stroked makes a line.
func Stroked(path geom.Path, role Role, width float64) Shape {
	return Shape{Path: path}.Outlined(role, width)
}

// Outlined returns the shape with a line round it.
func (s Shape) Outlined(role Role, width float64) Shape {
	s.Stroke = Paint{Role: role}
	s.Width = width
	return s
}

// Broken returns the shape with a dashed line.
func (s Shape) Broken(dash Dash) Shape {
	s.Dash = dash
	return s
}

// Tinted returns the shape with its fill alone faded towards the background, by a share from 0 to 1.
func (s Shape) Tinted(fade float64) Shape {
	s.Fill.Fade = 1 - (1-s.Fill.Fade)*(1-fade)
	return s
}

// Faded returns the whole shape faded towards the background.
func (s Shape) Faded(fade float64) Shape {
	s.Stroke.Fade = 1 - (1-s.Stroke.Fade)*(1-fade)
	return s.Tinted(fade)
}

// IsText reports whether the shape is text and not a path.
func (s *Shape) IsText() bool { return s.Text.Line != nil }

// Bounds returns a rectangle that holds the shape.
func (s *Shape) Bounds() geom.Rect {
	if s.IsText() {
		return s.Text.Bounds()
	}
	return geom.Span(s.Path.Points...).Grow(s.Width / 2)
}

// Transformed returns a moved and scaled copy.
func (s Shape) Transformed(t geom.Transform) Shape {
	s.Path = s.Path.Transformed(t)
	s.Text.Origin = t.Point(s.Text.Origin)
	s.Text.Size *= t.Scale
	s.Width *= t.Scale
	s.Dash = Dash{s.Dash.On * t.Scale, s.Dash.Off * t.Scale}
	return s
}

// Head is the form of an arrow's tip.
type Head uint8

// The arrowheads.
const (
	NoHead Head = iota
	SolidHead
	OpenHead   // two strokes
	HollowHead // an outlined triangle
)

// HeadLength is how much of a line its arrowhead covers.
const HeadLength = 8.0

const dotRadius = 2.4

// Pen is how an arrow is drawn.
type Pen struct {
	Role  Role
	Width float64
	Dash  Dash
	Head  Head
	Dot   bool // at the tail
	Blind bool // a struck ring before the head
}

// Arrow draws a path, and then the pen's head at its end.
func (p Pen) Arrow(path geom.Path) []Shape {
	shaft := Stroked(path, p.Role, p.Width).Broken(p.Dash)
	var dot []Shape
	if p.Dot && len(path.Points) >= 2 {
		dot = []Shape{Filled(geom.Circle(geom.Toward(path.Points[0], path.Points[1], dotRadius+1), dotRadius), p.Role).Outlined(p.Role, p.Width)}
	}
	if p.Head == NoHead || len(path.Points) < 2 {
		return append([]Shape{shaft}, dot...)
	}
	end := path.Points[len(path.Points)-1]
	behind := path.Points[len(path.Points)-2]
	if path.Verbs[len(path.Verbs)-1] == geom.Cubic {
		line := path.Polyline()
		behind = geom.Along(line, geom.Length(line)-HeadLength)
	}
	// The tip stops short so that its own stroke does not cut into the box.
	tip := geom.Toward(end, behind, p.Width)
	shaft.Path.Points = slices.Clone(path.Points)
	shaft.Path.Points[len(path.Points)-1] = geom.Toward(end, behind, 2*p.Width)
	back := geom.Toward(end, behind, HeadLength+p.Width).Sub(tip)
	side := geom.Pt(-back.Y, back.X).Mul(0.42)
	left := tip.Add(back).Add(side)
	right := tip.Add(back).Sub(side)
	head := Stroked(geom.Polygon(tip, left, right), p.Role, p.Width)
	head.Rigid = true
	switch p.Head {
	case SolidHead:
		head.Fill.Role = p.Role
	case HollowHead:
		head.Fill.Role = Background
	default:
		head.Path = geom.Polyline(tip, left)
		head.Path.MoveTo(tip)
		head.Path.LineTo(right)
	}
	return slices.Concat([]Shape{shaft}, dot, p.blindSign(path), []Shape{head})
}

// blindSign is a ring with a slash through it.
func (p Pen) blindSign(path geom.Path) []Shape {
	if !p.Blind {
		return nil
	}
	const radius, beforeEnd = 3.6, HeadLength + 9
	line := path.Polyline()
	at := geom.Along(line, geom.Length(line)-beforeEnd)
	slash := geom.Pt(radius+0.6, -radius-0.6)
	return []Shape{
		Filled(geom.Circle(at, radius), Background).Outlined(p.Role, p.Width),
		Stroked(geom.Polyline(at.Sub(slash), at.Add(slash)), p.Role, p.Width),
	}
}

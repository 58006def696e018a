package scene

import (
	"cmp"
	"maps"
	"slices"

	"mama/model"
	"mama/render/geom"
)

// Mark is a set of highlights.
type Mark uint32

// The highlights. Each differs from the others in line or sign as well as in colour.
const (
	Selected    Mark = 1 << iota
	Hovered          // under the pointer
	Target           // a legal end for the gesture in hand
	Lit              // carries requests, on the chosen route
	News             // carries news, on the chosen minpath
	Common           // on every minpath
	Down             // failed
	Knows            // has learned of a failure
	Unserved         // a user group that gets no service
	Dimmed           // beside the point
	Error            // the subject of an error
	Warning          // the subject of a warning
	SinglePoint      // a single point of failure
	Preview          // proposed, and not yet in the model
	Cause            // to blame for some downtime
	Differs          // is not as in the model that it is compared with
	Neighbour        // drawn as usual while Focus dims the rest
	partlyDown       // some of its copies are
	incident         // an edge that meets what is selected or pointed at
)

// pressing are the marks that bring a detail into an overview.
const pressing = Selected | Target | Down | partlyDown | Error | SinglePoint | Cause | Differs | incident

// Marks says how to highlight things when a scene is painted. The zero value marks nothing.
type Marks struct {
	Of map[model.Ref]Mark
	// Heat tints things, from 0 (not at all) to 1.
	Heat map[model.Ref]float64
	// Focus dims whatever has neither a mark nor heat.
	Focus bool
	// Open shows the copies of every replicated part, and not only where their marks differ, except in an overview.
	Open bool

	copies map[model.Ref]map[int]Mark // by original and number, once on originals
}

// Add gives things a mark, on top of those that they have.
func (m *Marks) Add(mark Mark, refs ...model.Ref) {
	if m.Of == nil {
		m.Of = map[model.Ref]Mark{}
	}
	for _, ref := range refs {
		m.Of[ref] |= mark
	}
}

// With returns both sets of marks together, and changes neither.
func (m Marks) With(other Marks) Marks {
	both := Marks{Of: maps.Clone(m.Of), Heat: map[model.Ref]float64{}, Focus: m.Focus || other.Focus, Open: m.Open || other.Open}
	for ref, mark := range other.Of {
		both.Add(mark, ref)
	}
	maps.Copy(both.Heat, m.Heat)
	maps.Copy(both.Heat, other.Heat)
	return both
}

const (
	markReach   = 12   // how far halos and badges stick out
	dimming     = 0.68 // how far what is dimmed fades
	badgeRadius = 7.5
)

// appearance is the marks of one element.
type appearance struct {
	mark Mark
	heat float64
	// What it takes from the box that it is within.
	rim, ground Paint
}

func (m Marks) appearanceOf(e *Element) appearance {
	if e.Ref == (model.Ref{}) && e.Also == nil && e.Folded == nil && e.Ends == nil {
		return appearance{}
	}
	style := appearance{mark: m.Of[e.Ref], heat: m.Heat[e.Ref]}
	for _, ref := range e.Also {
		if ref.Kind == model.KindZone { // a zone's importance and its problems are not its members'
			style.mark |= m.Of[ref] & (Selected | Hovered | Down | Cause)
			continue
		}
		style.mark |= m.Of[ref]
		style.heat = max(style.heat, m.Heat[ref])
	}
	for _, ref := range e.Folded {
		style.mark |= m.Of[ref]
		style.heat = max(style.heat, m.Heat[ref])
	}
	for _, zone := range e.Spread {
		style.mark |= m.Of[zone] & (Selected | Hovered | Cause)
	}
	if m.Focus && style.heat == 0 && style.mark&^Hovered == 0 {
		style.mark |= Dimmed
	}
	if !style.has(Dimmed) && slices.ContainsFunc(e.Ends, func(end model.Ref) bool { return m.Of[end]&(Selected|Hovered) != 0 }) {
		style.mark |= incident
	}
	if e.Whole == nil { // an edge on a trunk must still be drawn whole
		style.mark &^= Neighbour
	}
	if e.Within != (model.Ref{}) {
		outer := appearance{mark: m.Of[e.Within], heat: m.Heat[e.Within]}
		if e.Form == Plain {
			style.ground = outer.fill(Holding)
		} else if outer.mark&^Neighbour != 0 {
			style.rim.Role = outer.role()
		}
	}
	return style
}

func (a appearance) has(mark Mark) bool { return a.mark&mark != 0 }

// role is the colour of the most pressing mark.
func (a appearance) role() Role {
	switch {
	case a.has(Down | Unserved | Error):
		return Bad
	case a.has(Common):
		return Caution
	case a.has(News):
		return Management
	case a.has(Lit):
		return Good
	case a.has(Selected | Target | Preview | Differs | incident):
		return Accent
	case a.has(Warning|SinglePoint|Cause) || a.heat > 0:
		return Caution
	}
	return None
}

// draw appends an element's shapes, or its Whole ones if it has them, as the marks make them.
func (a appearance) draw(to []Shape, e *Element, whole bool, magnified float64) []Shape {
	shapes := e.Shapes
	if whole && e.Whole != nil {
		shapes = e.Whole
	}
	if len(shapes) == 0 {
		return to
	}
	if e.Form != Plain {
		to = a.halo(to, &shapes[0], magnified)
	}
	to = append(to, shapes...)
	a.restyle(to[len(to)-len(shapes):], e.Form, magnified)
	return to
}

func (a appearance) restyle(shapes []Shape, form Form, magnified float64) {
	switch form {
	case Plain:
		if !shapes[0].IsText() {
			shapes[0].Fill = cmp.Or(a.ground, shapes[0].Fill)
		}
	case Edge:
		a.restyleEdge(shapes, magnified)
	default:
		a.restyleBox(&shapes[0], form, magnified)
	}
	for i := range shapes {
		if s := &shapes[i]; s.IsText() && (a.heat > 0 || form == Plain && a.role() != None) {
			s.Fill = Paint{Role: Ink}
		}
	}
	if a.has(Dimmed) {
		for i := range shapes {
			if i > 0 || a.ground == (Paint{}) {
				shapes[i] = shapes[i].Faded(dimming)
			}
		}
	}
}

func (a appearance) restyleEdge(shapes []Shape, magnified float64) {
	role := a.role()
	if role == None {
		return
	}
	for i := range shapes {
		s := &shapes[i]
		if s.Fill.Role == s.Stroke.Role {
			s.Fill.Role = role
		}
		s.Stroke = Paint{Role: role}
		s.Width = max(s.Width, (2+2*min(a.heat, 1))*magnified)
		s.Dash.Off *= 1.3
	}
}

// fill is the tint that the marks give a box, if any.
func (a appearance) fill(form Form) Paint {
	strength := 1.0
	if form == Holding {
		strength = 0.5
	}
	switch {
	case a.has(Down):
		return Paint{Bad, 1 - 0.16*strength}
	case a.heat > 0:
		return Paint{Caution, 0.94 - 0.36*min(a.heat, 1)}
	case a.has(Cause):
		return Paint{Caution, 1 - 0.24*strength}
	case a.has(Common):
		return Paint{Caution, 1 - 0.16*strength}
	case a.has(News):
		return Paint{Management, 1 - 0.2*strength}
	case a.has(Target | Differs):
		return Paint{Accent, 1 - 0.12*strength}
	case a.has(Lit) && a.rim.Role != None: // its outline is no different from its neighbours'
		return Paint{Good, 0.86}
	}
	return Paint{}
}

func (a appearance) restyleBox(outline *Shape, form Form, magnified float64) {
	outline.Fill = cmp.Or(a.fill(form), outline.Fill)
	if role := cmp.Or(a.role(), a.rim.Role); role != None && (outline.Stroke.Role != None || a.rim.Role == None || a.mark != 0) {
		outline.Stroke = Paint{Role: role}
		if a.mark != 0 || a.rim.Role != None {
			outline.Width = 2 * magnified
		}
	}
	if a.has(Preview | Target) {
		outline.Dash = Dash{5, 5}
	}
}

// halo is the glow beneath an outline or a shaft.
func (a appearance) halo(to []Shape, under *Shape, magnified float64) []Shape {
	var paint Paint
	switch {
	case a.has(Selected):
		paint = Paint{Accent, 0.7}
	case a.has(Hovered):
		paint = Paint{Accent, 0.82}
	case a.has(Cause):
		paint = Paint{Caution, 0.7}
	case a.has(Common):
		paint = Paint{Caution, 0.7}
	case a.has(News):
		paint = Paint{Management, 0.8}
	default:
		return to
	}
	return append(to, Shape{Path: under.Path, Stroke: paint, Width: 7 * magnified})
}

var badged = [...]Mark{Down, Unserved, Error, Warning, SinglePoint, Knows}

// badges are the signs that tell marks apart without their colours.
func (a appearance) badges(shapes []Shape, e *Element, magnified float64) []Shape {
	if e.Form == Plain || e.Ref == (model.Ref{}) || len(e.Shapes) == 0 || !slices.ContainsFunc(badged[:], a.has) {
		return shapes
	}
	at := geom.Pt(e.Box.Max.X-4, e.Box.Min.Y+1)
	if len(e.Line) > 0 {
		at = geom.Along(e.Line, min(16, geom.Length(e.Line)/12)) // short of the label
	}
	for _, mark := range badged {
		if a.has(mark) {
			shapes = append(shapes, transformed(badge(mark), geom.Transform{Scale: magnified, Offset: at})...)
			at.X -= (2*badgeRadius + 2) * magnified
		}
	}
	return shapes
}

// badge draws a mark's sign round the origin.
func badge(mark Mark) []Shape {
	const r = badgeRadius
	pt := geom.Pt
	stroke := func(points ...geom.Point) Shape { return Stroked(geom.Polyline(points...), Background, 1.6) }
	ground := geom.Circle(pt(0, 0), r)
	role := Bad
	var sign []Shape
	switch mark {
	case Down:
		sign = []Shape{stroke(pt(-2.7, -2.7), pt(2.7, 2.7)), stroke(pt(-2.7, 2.7), pt(2.7, -2.7))}
	case Unserved:
		sign = []Shape{stroke(pt(-3.5, 0), pt(3.5, 0))}
	case Knows:
		role = Management
		sign = []Shape{stroke(pt(-3.2, 0.3), pt(-1, 2.6), pt(3.2, -2.4))}
	case SinglePoint:
		ground = geom.Polygon(pt(0, -r-2), pt(r+2, 0), pt(0, r+2), pt(-r-2, 0))
		role = Caution
		sign = []Shape{stroke(pt(-1.8, -2), pt(0.4, -3.4), pt(0.4, 3.4))}
	case Warning:
		ground = geom.Polygon(pt(0, -r-2), pt(r+2, r-1), pt(-r-2, r-1))
		role = Caution
		fallthrough
	default:
		sign = []Shape{stroke(pt(0, -3.4), pt(0, 0.6)), Filled(geom.Circle(pt(0, 3.5), 1), Background)}
	}
	return append([]Shape{Filled(ground, role).Outlined(Background, 1)}, sign...)
}

// Sample shows a mark or a heat in a legend: its badge, or else a small marked box.
func Sample(mark Mark, heat, height float64) []Shape {
	if slices.Contains(badged[:], mark) {
		return transformed(badge(mark), geom.Shift(geom.Pt(0, height/2)))
	}
	if mark == News { // whose box would pass for a manager's
		line := Stroked(geom.Polyline(geom.Pt(0, height/2), geom.Pt(1.6*height, height/2)), Line, 1)
		return appearance{mark: mark}.draw(nil, &Element{Form: Edge, Shapes: []Shape{line}}, false, 1)
	}
	box := geom.XYWH(0, 1, 1.3*height, height-2)
	return appearance{mark: mark, heat: heat}.draw(nil, &Element{Form: Solid, Shapes: []Shape{Filled(geom.Box(box, 3), Surface)}}, false, 1)
}

// Marked returns an element's outline or shaft as its marks make it.
func Marked(e *Element, marks Marks) Shape {
	first := []Shape{e.Shapes[0]}
	marks.appearanceOf(e).restyle(first, e.Form, 1)
	return first[0]
}

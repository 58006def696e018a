package diagram

import (
	"cmp"
	"slices"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/scene"
)

const (
	boxHeight  = 40
	boxRadius  = 6
	boxPadding = 12
	lineWidth  = 1.2
	widestName = 320
	widestNote = 210
	separator  = " · " // between particulars
)

// caption is the writing in a box: a name, its type, and a line of particulars.
type caption struct {
	name, suffix, note string
	font               scene.Font
	names              shortNames
	replicas           replicas
	aside              string // particulars for the tooltip alone
	host               string // " on node", where no line says so
}

// How much a name matters in an overview.
const (
	leading = iota
	supporting
	background
)

// brief is what is left of the caption in an overview.
func (c caption) brief(rank int, outline func(geom.Rect) scene.Shape) *scene.Brief {
	return &scene.Brief{Name: c.shortName(), Whole: c.name, Suffix: c.replicas.sign(), Rank: rank, Bold: c.font.Bold && rank == leading, Outline: outline}
}

// shortNames holds the labels of the names that are too wide, cut so that no two are alike.
type shortNames map[string]string

func shorten(names []string, width float64) shortNames {
	return scene.Name.ClipApart(slices.DeleteFunc(names, func(name string) bool { return scene.Name.Width(name) <= width }), width)
}

// shortNamesIn covers the application and one architecture, so that a part has one label on all their diagrams.
func shortNamesIn(m *model.Model, architecture string) shortNames {
	var names []string
	for _, ref := range m.Refs(architecture) {
		names = append(names, ref.Name)
	}
	for i := range m.Tasks {
		for j := range m.Tasks[i].Activities {
			names = append(names, m.Tasks[i].Activities[j].Name)
		}
	}
	return shorten(names, widestName)
}

func (n shortNames) of(name string) string { return cmp.Or(n[name], name) }

func (c caption) shortName() string { return c.font.Clip(c.names.of(c.name), widestName) }

// shortNote leaves out whole particulars, from the last, before it cuts one.
func (c caption) shortNote() string {
	kept := c.note
	more := ""
	for scene.Tiny.Width(kept+more) > widestNote && strings.Contains(kept, separator) {
		kept = kept[:strings.LastIndex(kept, separator)]
		more = " …"
	}
	return scene.Tiny.Clip(kept+more, widestNote)
}

func (c caption) nameWidth() float64 {
	return c.font.Width(c.shortName()) + scene.Body.Width(c.suffix) + scene.Name.Width(c.replicas.sign()) + scene.Small.Width(c.host)
}

func (c caption) width() float64 { return max(c.nameWidth(), scene.Tiny.Width(c.shortNote())) }

// boxWidth keeps both the sides and the middle of a box on the grid.
func (c caption) boxWidth(least float64) float64 {
	return geom.RoundUp(max(least, c.width()+2*boxPadding), 2*arrange.Grid)
}

// draw centres the caption on the height of a point.
func (c caption) draw(at geom.Point, align scene.Align) []scene.Shape {
	start := geom.Pt(at.X-c.nameWidth()*float64(align)/2, at.Y)
	if c.note != "" {
		start.Y -= 6.5
	}
	shapes := []scene.Shape{c.font.Text(c.shortName(), start, scene.Left, scene.Ink)}
	start.X += c.font.Width(c.shortName())
	follow := func(text string, font scene.Font, role scene.Role) {
		if text != "" {
			shapes = append(shapes, font.Text(text, start, scene.Left, role))
			start.X += font.Width(text)
		}
	}
	follow(c.suffix, scene.Body, scene.Muted)
	follow(c.replicas.sign(), scene.Name, scene.Ink)
	follow(c.host, scene.Small, scene.Muted)
	if c.note != "" {
		shapes = append(shapes, scene.Tiny.Text(c.shortNote(), at.Add(geom.Pt(0, 8.5)), align, scene.Muted))
	}
	return shapes
}

// in makes a box with the caption in its middle.
func (c caption) in(ref model.Ref, box geom.Rect, outline scene.Shape) scene.Element {
	return scene.Element{
		Item: scene.Item{Ref: ref, Box: box, Tip: c.tip(ref)}, Form: scene.Solid,
		Shapes: append([]scene.Shape{outline}, c.draw(box.Center(), scene.Center)...),
	}
}

func (c caption) tip(ref model.Ref) string {
	return particulars(string(ref.Kind)+" "+c.name, given("replicas: ", c.replicas.Number, ""), c.note, c.aside)
}

// plainBox is the usual style of an outline.
func plainBox(outline geom.Path) scene.Shape {
	return scene.Filled(outline, scene.Surface).Outlined(scene.Line, lineWidth)
}

// particulars joins those that are not empty.
func particulars(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), separator)
}

// given puts a number, as it was typed, between two texts, or is empty without one.
func given(before string, n model.Number, after string) string {
	if !n.Given() {
		return ""
	}
	return before + n.Text + after
}

// several counts things of which there is usually one.
func several(n model.Number, things string) string {
	switch strings.ToLower(n.Text) {
	case "", "1":
		return ""
	case "inf", ".inf":
		return "∞ " + things
	}
	return n.Text + " " + things
}

func failureNote(f model.Failure, zones []string) string {
	return particulars(given("fails ", f.Probability, ""), given("MTTF ", f.MTTF, ""), given("MTTR ", f.MTTR, ""), strings.Join(zones, ", "))
}

func refOf(kind model.Kind, name string) model.Ref { return model.Ref{Kind: kind, Name: name} }

func zoneRefs(zones []string) []model.Ref {
	var refs []model.Ref
	for _, zone := range zones {
		refs = append(refs, refOf(model.KindZone, zone))
	}
	return refs
}

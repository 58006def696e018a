package board

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"mama/model"
	"mama/render/internal/typeset"
	"mama/render/scene"
)

var (
	dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	entity     = regexp.MustCompile(`&(#?\w+;)`) // which Graphviz would decode
)

// quote writes lines as one DOT string that Graphviz shows as typed.
func quote(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = entity.ReplaceAllString(dotEscaper.Replace(typeset.Printable(line)), "&amp;$1")
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

// listing writes a board in Graphviz's language.
type listing struct {
	strings.Builder
	palette *scene.Palette
	marks   scene.Marks
}

// WriteDOT writes the boxes and links, without their positions. A part and all that it holds make a cluster.
func (b *Board) WriteDOT(out io.Writer, title string, palette *scene.Palette, marks scene.Marks) error {
	if b.Full != nil {
		return b.Full().WriteDOT(out, title, palette, marks)
	}
	l := listing{palette: palette, marks: marks.OnOriginals(b.Originals)}
	fmt.Fprintf(&l, "digraph %s {\n", quote(title))
	if b.LeftToRight {
		l.WriteString("  rankdir=LR;\n")
	}
	font := `fontname="Helvetica", fontcolor=` + l.color(scene.Paint{Role: scene.Ink})
	fmt.Fprintf(&l, "  graph [bgcolor=%s, color=%s];\n", l.color(scene.Paint{Role: scene.Background}), l.color(scene.Paint{Role: scene.Border}))
	fmt.Fprintf(&l, "  node [%s, fontsize=11];\n  edge [%s, fontsize=9];\n", font, font)
	var order []model.Ref
	groups := map[model.Ref][]string{}
	for i, part := range b.Parts {
		group := part.Ref
		if part.Host != (model.Ref{}) {
			group = part.Host
		}
		if groups[group] == nil {
			order = append(order, group)
		}
		for j := range part.Elements {
			if e := &part.Elements[j]; isNode(e) {
				groups[group] = append(groups[group], fmt.Sprintf("n%d_%d [%s];\n", i, j, l.node(e)))
			}
		}
	}
	for i, group := range order {
		if nodes := groups[group]; len(nodes) > 1 && group != (model.Ref{}) && !b.curved {
			fmt.Fprintf(&l, "  subgraph cluster_%d {\n    %s  }\n", i, strings.Join(nodes, "    "))
		} else if len(nodes) > 0 {
			l.WriteString("  " + strings.Join(nodes, "  "))
		}
	}
	for i := range b.Links {
		link := &b.Links[i]
		fmt.Fprintf(&l, "  %s -> %s [%s];\n", b.nodeAt(link.From), b.nodeAt(link.To), l.edge(link))
	}
	_, err := io.WriteString(out, l.String()+"}\n")
	return err
}

// isNode leaves out decoration, and panels with nothing written on them.
func isNode(e *scene.Element) bool {
	return e.Form == scene.Solid || e.Form == scene.Holding && len(e.Shapes) > 1
}

// nodeAt names the topmost of a part's nodes at an end.
func (b *Board) nodeAt(end End) string {
	elements := b.Parts[end.Part].Elements
	found := 0
	for j := range elements {
		if isNode(&elements[j]) && elements[j].Box.Contains(end.Box.Center()) {
			found = j
		}
	}
	return fmt.Sprintf("n%d_%d", end.Part, found)
}

func (l *listing) color(paint scene.Paint) string {
	if paint.Role == scene.None {
		paint.Role = scene.Line
	}
	return `"` + scene.Hex(l.palette, paint) + `"`
}

func (l *listing) node(e *scene.Element) string {
	var lines []string
	baseline := 0.0
	for _, s := range e.Shapes {
		switch {
		case !s.IsText():
		case len(lines) > 0 && s.Text.Origin.Y == baseline:
			lines[len(lines)-1] += s.Text.Line.Text
		default:
			lines = append(lines, s.Text.Line.Text)
			baseline = s.Text.Origin.Y
		}
	}
	outline := scene.Marked(e, l.marks)
	shape := "shape=box, style=filled"
	switch {
	case outline.Path.IsEllipse():
		shape = "shape=ellipse, style=filled"
	case len(outline.Path.Points) > 4:
		shape = `shape=box, style="rounded,filled"`
	}
	return fmt.Sprintf("label=%s, tooltip=%s, %s, fillcolor=%s, color=%s, penwidth=%g",
		quote(lines...), quote(e.Tip), shape, l.color(outline.Fill), l.color(outline.Stroke), max(1, outline.Width))
}

func (l *listing) edge(link *Link) string {
	pen := link.Pen
	shaft := scene.Marked(&scene.Element{
		Item: scene.Item{Ref: link.Ref}, Also: link.Also, Form: scene.Edge,
		Shapes: []scene.Shape{{Stroke: scene.Paint{Role: pen.Role}, Width: pen.Width}},
	}, l.marks)
	style := "dashed"
	switch pen.Dash {
	case scene.Dash{}:
		style = "solid"
	case scene.Dotted:
		style = "dotted"
	}
	head := [...]string{scene.NoHead: "none", scene.SolidHead: "normal", scene.OpenHead: "vee", scene.HollowHead: "empty"}[pen.Head]
	return fmt.Sprintf("label=%s, style=%s, arrowhead=%s, color=%s, penwidth=%g", quote(link.Label), style, head, l.color(shaft.Stroke), shaft.Width)
}

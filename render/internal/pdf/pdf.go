// Package pdf writes scenes as the pages of a PDF 1.7 file (ISO 32000-1), with
// text that can be searched and copied, and its fonts embedded.
//
// The PDF libraries for Go take characters and TrueType fonts. Scenes hold
// shaped glyphs from any system font, so this package writes the file itself.
package pdf

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf16"

	"mama/render/geom"
	"mama/render/internal/typeset"
	"mama/render/scene"
)

const (
	pointsPerUnit = 72.0 / 96
	longestSide   = 14400 // in points: what viewers accept
)

// The objects whose numbers are fixed.
const (
	catalog = iota + 1
	pageTree
	resources
	information
)

type document struct {
	objects []string // object n is at n-1
	palette *scene.Palette
	fonts   [2]typeset.Subset // regular and bold
	content bytes.Buffer      // of the page in hand
}

// Write writes a page for each scene, the size of its bounds.
func Write(out io.Writer, title string, pages []*scene.Scene, palette *scene.Palette, marks scene.Marks) error {
	d := document{objects: make([]string, information), palette: palette}
	var kids, fonts []string
	for _, page := range pages {
		kids = append(kids, d.page(page, marks))
	}
	for i := range d.fonts {
		if len(d.fonts[i].Glyphs) > 0 {
			fonts = append(fonts, fmt.Sprintf("/F%d %s", i, d.font(&d.fonts[i], i == 1)))
		}
	}
	d.objects[catalog-1] = fmt.Sprintf("<</Type/Catalog/Pages %d 0 R>>", pageTree)
	d.objects[pageTree-1] = fmt.Sprintf("<</Type/Pages/Count %d/Kids[%s]>>", len(kids), strings.Join(kids, " "))
	d.objects[resources-1] = "<</Font<<" + strings.Join(fonts, "") + ">>>>"
	d.objects[information-1] = "<</Producer(mama)/Title<FEFF" + hexUTF16(title) + ">>>"
	_, err := out.Write(d.bytes())
	return err
}

func (d *document) bytes() []byte {
	file := bytes.NewBufferString("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
	index := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(d.objects)+1)
	for i, object := range d.objects {
		index = fmt.Appendf(index, "%010d 00000 n \n", file.Len())
		fmt.Fprintf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	fmt.Fprintf(file, "%strailer\n<</Size %d/Root %d 0 R/Info %d 0 R>>\nstartxref\n%d\n%%%%EOF\n", index, len(d.objects)+1, catalog, information, file.Len())
	return file.Bytes()
}

// add returns the reference to a new object.
func (d *document) add(object string) string {
	d.objects = append(d.objects, object)
	return fmt.Sprintf("%d 0 R", len(d.objects))
}

func (d *document) stream(entries string, data []byte) string {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(data) // writing to memory cannot fail
	_ = z.Close()
	return d.add(fmt.Sprintf("<</Filter/FlateDecode/Length %d%s>>\nstream\n%s\nendstream", packed.Len(), entries, packed.Bytes()))
}

func hexUTF16(text string) string {
	var hex []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		hex = fmt.Appendf(hex, "%04X", unit)
	}
	return string(hex)
}

func (d *document) page(s *scene.Scene, marks scene.Marks) string {
	b := s.Bounds
	k := min(pointsPerUnit, longestSide/max(b.W(), b.H()))
	d.content.Reset()
	fmt.Fprintf(&d.content, "%f 0 0 %f %f %f cm 1 J 1 j\n", k, -k, -k*b.Min.X, k*b.Max.Y)
	d.shape(&scene.Shape{Path: geom.Box(b.Grow(1), 0), Fill: scene.Paint{Role: scene.Background}})
	s.Walk(b, marks, d.shape)
	return d.add(fmt.Sprintf("<</Type/Page/Parent %d 0 R/Resources %d 0 R/MediaBox[0 0 %.2f %.2f]/Contents %s>>",
		pageTree, resources, k*b.W(), k*b.H(), d.stream("", d.content.Bytes())))
}

func (d *document) color(paint scene.Paint, operator string) {
	c := scene.Color(d.palette, paint)
	fmt.Fprintf(&d.content, "%.3f %.3f %.3f %s ", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255, operator)
}

func (d *document) shape(s *scene.Shape) {
	n := geom.Decimal
	paint := 0
	if s.Fill.Role != scene.None {
		d.color(s.Fill, "rg")
		paint |= 1
	}
	if s.IsText() {
		d.text(s.Text)
		return
	}
	if s.Stroke.Role != scene.None {
		d.color(s.Stroke, "RG")
		dash := ""
		if s.Dash.On >= 0.01 {
			dash = n(s.Dash.On) + " " + n(s.Dash.Off)
		}
		fmt.Fprintf(&d.content, "%s w [%s] 0 d ", n(s.Width), dash)
		paint |= 2
	}
	for verb, points := range s.Path.Steps {
		for _, p := range points {
			d.content.WriteString(n(p.X) + " " + n(p.Y) + " ")
		}
		d.content.WriteString([...]string{"m ", "l ", "c ", "h "}[verb])
	}
	if len(s.Path.Verbs) > 0 {
		d.content.WriteString([...]string{"n\n", "f\n", "S\n", "B\n"}[paint])
	}
}

// text starts afresh at each glyph that is not where the one before leaves the pen.
func (d *document) text(t scene.Text) {
	if len(t.Line.Glyphs) == 0 {
		return
	}
	n := geom.Decimal
	font := 0
	if t.Line.Bold {
		font = 1
	}
	fmt.Fprintf(&d.content, "BT /F%d %s Tf ", font, n(t.Size))
	pen := geom.Pt(math.Inf(-1), 0)
	for i, g := range t.Line.Glyphs {
		if pen.Distance(g.At) > 0.001 {
			if i > 0 {
				d.content.WriteString("> Tj ")
			}
			at := t.Origin.Add(g.At.Mul(t.Size))
			fmt.Fprintf(&d.content, "1 0 0 -1 %s %s Tm <", n(at.X), n(at.Y))
		}
		fmt.Fprintf(&d.content, "%04X", d.fonts[font].Add(g))
		pen = g.At.Add(geom.Pt(g.Advance, 0))
	}
	d.content.WriteString("> Tj ET\n")
}

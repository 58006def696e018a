// Package svg writes a scene as SVG, with its text as text and its fonts embedded.
package svg

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"mama/render/geom"
	"mama/render/internal/typeset"
	"mama/render/scene"
)

const family = "MamaSans"

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

type writer struct {
	body          bytes.Buffer
	palette       *scene.Palette
	regular, bold typeset.Subset
}

// Write writes the part of a scene that lies in its bounds.
func Write(out io.Writer, title string, s *scene.Scene, palette *scene.Palette, marks scene.Marks) error {
	w := writer{palette: palette}
	w.shape(&scene.Shape{Path: geom.Box(s.Bounds, 0), Fill: scene.Paint{Role: scene.Background}})
	s.Walk(s.Bounds, marks, w.shape)
	n := geom.Decimal
	b := s.Bounds
	_, err := fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%[3]s" height="%[4]s" viewBox="%[1]s %[2]s %[3]s %[4]s" xml:space="preserve" stroke-linecap="round" stroke-linejoin="round" font-family="%[5]s, 'Liberation Sans', Arial, Helvetica, sans-serif">
<title>%[6]s</title>
<style>
text { font-kerning: none; white-space: pre; }
%[7]s%[8]s</style>
%[9]s</svg>
`, n(b.Min.X), n(b.Min.Y), n(b.W()), n(b.H()), family, escaper.Replace(typeset.Printable(title)),
		fontFace(&w.regular, "normal"), fontFace(&w.bold, "bold"), w.body.Bytes())
	return err
}

func fontFace(s *typeset.Subset, weight string) string {
	if len(s.Glyphs) == 0 {
		return ""
	}
	data := base64.StdEncoding.EncodeToString(s.TrueType(family, weight == "bold"))
	return fmt.Sprintf("@font-face { font-family: %s; font-weight: %s; src: url(data:font/ttf;base64,%s); }\n", family, weight, data)
}

func (w *writer) shape(s *scene.Shape) {
	n := geom.Decimal
	if s.Fill.Role == scene.None && s.Stroke.Role == scene.None { // an outline that shows only when it is marked
		return
	}
	if s.IsText() {
		w.text(s)
		return
	}
	w.body.WriteString(`<path d="`)
	for verb, points := range s.Path.Steps {
		w.body.WriteByte("MLCZ"[verb])
		for _, p := range points {
			w.body.WriteString(n(p.X) + "," + n(p.Y) + " ")
		}
	}
	fill := "none"
	if s.Fill.Role != scene.None {
		fill = scene.Hex(w.palette, s.Fill)
	}
	fmt.Fprintf(&w.body, `" fill="%s"`, fill)
	if s.Stroke.Role != scene.None {
		fmt.Fprintf(&w.body, ` stroke="%s" stroke-width="%s"`, scene.Hex(w.palette, s.Stroke), n(s.Width))
		if s.Dash != (scene.Dash{}) {
			fmt.Fprintf(&w.body, ` stroke-dasharray="%s %s"`, n(s.Dash.On), n(s.Dash.Off))
		}
	}
	w.body.WriteString("/>\n")
}

// text leaves scripts whose letters join to the viewer's fonts, which can shape them.
func (w *writer) text(s *scene.Shape) {
	n := geom.Decimal
	t := s.Text
	subset := &w.regular
	style := ""
	if t.Line.Bold {
		subset = &w.bold
		style = ` font-weight="bold"`
	}
	if t.Line.RightToLeft {
		style += ` direction="rtl" text-anchor="end"` // its end is at the left
	}
	// The viewer joins and mirrors letters itself, so the font needs their plain forms.
	plain := strings.Map(func(r rune) rune {
		if typeset.StandsAlone(r) {
			return r
		}
		return -1
	}, t.Line.Text)
	for _, g := range typeset.Set(plain, t.Line.Bold).Glyphs {
		if !g.Missing {
			subset.Add(g)
		}
	}
	fmt.Fprintf(&w.body, `<text x="%s" y="%s" font-size="%s"%s fill="%s">%s</text>`+"\n",
		n(t.Origin.X), n(t.Origin.Y), n(t.Size), style, scene.Hex(w.palette, s.Fill), escaper.Replace(t.Line.Text))
}

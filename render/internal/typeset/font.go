package typeset

import (
	"bytes"
	"io"
	"log"
	"os"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"

	"mama/render/geom"
	"mama/render/internal/usercache"
)

// Glyph is one letterform. Its measures are in ems, with y growing downwards
// from the baseline. Equal glyphs are the same pointer.
type Glyph struct {
	Outline geom.Path
	Advance float64
	Missing bool // it is the empty box of a character that no font has
}

// family is one weight of the built-in font, with the system's fonts behind it.
type family struct {
	builtIn *font.Face
	weight  font.Weight
	glyphs  map[glyphKey]*Glyph
	lines   map[string]*Line
}

type glyphKey struct {
	face *font.Face
	id   font.GID
}

var (
	regular = sync.OnceValue(func() *family { return newFamily(liberationsansregular.TTF, font.WeightNormal) })
	bold    = sync.OnceValue(func() *family { return newFamily(liberationsansbold.TTF, font.WeightBold) })
)

func newFamily(ttf []byte, weight font.Weight) *family {
	face, err := font.ParseTTF(bytes.NewReader(ttf))
	if err != nil {
		panic("the built-in font is damaged: " + err.Error())
	}
	return &family{builtIn: face, weight: weight, glyphs: map[glyphKey]*Glyph{}, lines: map[string]*Line{}}
}

// systemFonts is nil on a machine whose fonts cannot be listed.
var systemFonts = sync.OnceValue(func() *fontscan.FontMap {
	fonts := fontscan.NewFontMap(log.New(io.Discard, "", 0))
	index := usercache.Folder("fonts")
	if index == "" { // the library gives no fonts unless it can write their index
		index, _ = os.MkdirTemp("", "mama-fonts-")
		defer os.RemoveAll(index)
	}
	if fonts.UseSystemFonts(index) != nil {
		return nil
	}
	return fonts
})

// ResolveFace picks the font for a character. With none, the built-in font draws its empty box.
func (f *family) ResolveFace(r rune) *font.Face {
	if _, ok := f.builtIn.NominalGlyph(r); ok || systemFonts() == nil {
		return f.builtIn
	}
	systemFonts().SetQuery(fontscan.Query{
		Families: []string{"Noto Sans", "Noto Sans CJK SC", fontscan.SansSerif},
		Aspect:   font.Aspect{Weight: f.weight},
	})
	if face := systemFonts().ResolveFace(r); face != nil {
		if id, ok := face.NominalGlyph(r); ok && len(outlineOf(face, id).Segments) > 0 {
			return face
		}
	}
	return f.builtIn
}

func outlineOf(face *font.Face, id font.GID) font.GlyphOutline {
	switch data := face.GlyphData(id).(type) {
	case font.GlyphOutline:
		return data
	case font.GlyphSVG:
		return data.Outline
	}
	return font.GlyphOutline{}
}

func (f *family) glyph(face *font.Face, id font.GID) *Glyph {
	key := glyphKey{face, id}
	if f.glyphs[key] == nil {
		em := float64(face.Upem())
		f.glyphs[key] = &Glyph{pathOf(outlineOf(face, id), em), float64(face.HorizontalAdvance(id)) / em, id == 0}
	}
	return f.glyphs[key]
}

func pathOf(outline font.GlyphOutline, em float64) geom.Path {
	var path geom.Path
	for _, segment := range outline.Segments {
		var p [3]geom.Point
		for i, arg := range segment.Args {
			p[i] = geom.Pt(float64(arg.X)/em, -float64(arg.Y)/em)
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			path.MoveTo(p[0])
		case opentype.SegmentOpLineTo:
			path.LineTo(p[0])
		case opentype.SegmentOpQuadTo:
			from := path.Points[len(path.Points)-1]
			pull := p[0].Mul(2.0 / 3)
			path.CubicTo(from.Mul(1.0/3).Add(pull), p[1].Mul(1.0/3).Add(pull), p[1])
		case opentype.SegmentOpCubeTo:
			path.CubicTo(p[0], p[1], p[2])
		}
	}
	return path
}

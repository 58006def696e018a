package typeset

import (
	"math"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"codeberg.org/go-fonts/liberation/liberationsansregular"

	"mama/render/geom"
)

func measure(t *testing.T, ttf []byte, r rune) (fixed.Rectangle26_6, fixed.Int26_6) {
	t.Helper()
	f, err := sfnt.Parse(ttf)
	if err != nil {
		t.Fatal(err)
	}
	id, err := f.GlyphIndex(nil, r)
	if err != nil || id == 0 {
		t.Fatalf("no glyph for %c: %v", r, err)
	}
	bounds, advance, err := f.GlyphBounds(nil, id, fixed.I(UnitsPerEm/16), font.HintingNone)
	if err != nil {
		t.Fatal(err)
	}
	return bounds, advance
}

// Another library's reading of the subset must agree with its reading of the font itself.
func TestSubsetKeepsItsGlyphs(t *testing.T) {
	const text = "Süd Ωж&8"
	var s Subset
	for _, g := range Set(text, false).Glyphs {
		s.Add(g)
	}
	for _, r := range text {
		bounds, advance := measure(t, s.TrueType("Test", false), r)
		if want, wantAdvance := measure(t, liberationsansregular.TTF, r); bounds != want || advance != wantAdvance {
			t.Errorf("%c is %v, %v wide; want %v, %v", r, bounds, advance, want, wantAdvance)
		}
	}
}

func TestCubicOutlinesBecomeCloseQuadratics(t *testing.T) {
	circle := geom.Circle(geom.Point{}, 0.5)
	circle.Verbs = circle.Verbs[:len(circle.Verbs)-1] // glyphs close by themselves
	c := contoursOf(circle)
	for i := 1; i+1 < len(c.points); i += 2 {
		middle := c.points[i-1].Add(c.points[i+1]).Mul(0.25).Add(c.points[i].Mul(0.5))
		if off := math.Abs(middle.Distance(geom.Point{}) - 0.5); off > 1.5/UnitsPerEm {
			t.Errorf("piece %d is %g em off the circle", i/2, off)
		}
	}
	if len(c.points) < 9 {
		t.Errorf("only %d points", len(c.points))
	}
}

func TestRightToLeftTextIsSetInVisualOrder(t *testing.T) {
	got := ""
	for _, g := range Set("a\u05d0\u05d1", false).Glyphs {
		got += g.Text
	}
	if want := "a\u05d1\u05d0"; got != want {
		t.Errorf("got %+q, want %+q", got, want)
	}
}

func TestTheWholeFontSumsAsOpenTypeRequires(t *testing.T) {
	var s Subset
	for _, g := range Set("Süd", false).Glyphs {
		s.Add(g)
	}
	var sum uint32
	for i, b := range s.TrueType("Test", false) {
		sum += uint32(b) << (24 - 8*(i%4))
	}
	if sum != 0xB1B0AFBA {
		t.Errorf("the sum is %#x", sum)
	}
}

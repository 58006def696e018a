// Package typeset turns text into positioned glyphs, in Liberation Sans or,
// for scripts that it lacks, in the system's fonts. It is safe for concurrent use.
package typeset

import (
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"

	"mama/render/geom"
)

// Line is one line of text, one em high. It is shared, and must not be changed.
type Line struct {
	Text   string
	Bold   bool
	Glyphs []Placed // from left to right
	Width  float64
	// RightToLeft is the direction of the line as a whole.
	RightToLeft bool
}

// Placed is a glyph in a line.
type Placed struct {
	*Glyph
	At   geom.Point // from the start of the baseline
	Text string     // the characters that it stands for; empty after a cluster's first glyph
}

const maxCachedLines = 50_000

// fontsInUse guards the families' caches and the faces, which are not safe for concurrent use.
var fontsInUse sync.Mutex

// Set lays text out on one line. Control characters become spaces.
func Set(text string, isBold bool) *Line {
	f := regular
	if isBold {
		f = bold
	}
	fontsInUse.Lock()
	defer fontsInUse.Unlock()
	return f().line(text, isBold)
}

func (f *family) line(text string, isBold bool) *Line {
	if line, ok := f.lines[text]; ok {
		return line
	}
	if len(f.lines) >= maxCachedLines {
		clear(f.lines)
	}
	line := &Line{Text: Printable(text), Bold: isBold}
	if !f.setPlainly(line) {
		f.shape(line)
	}
	f.lines[text] = line
	return line
}

// Printable puts spaces in place of the characters that no format can hold.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0x2028 || r == 0x2029 || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}

// StandsAlone reports whether a character looks the same whatever its neighbours.
func StandsAlone(r rune) bool {
	return r < 0x300 || !unicode.In(r, unicode.Mark, unicode.Cf) && unicode.In(r,
		unicode.Common, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul)
}

// setPlainly puts one glyph after another, which is far quicker than shaping,
// and reports false for text that needs more.
func (f *family) setPlainly(line *Line) bool {
	glyphs := make([]Placed, 0, len(line.Text))
	x := 0.0
	for _, r := range line.Text {
		if !StandsAlone(r) {
			return false
		}
		face := f.ResolveFace(r)
		id, _ := face.NominalGlyph(r)
		glyph := f.glyph(face, id)
		glyphs = append(glyphs, Placed{glyph, geom.Pt(x, 0), string(r)})
		x += glyph.Advance
	}
	line.Glyphs = glyphs
	line.Width = x
	return true
}

// shape handles joining scripts, combining marks and right-to-left runs.
func (f *family) shape(line *Line) {
	const em = 1000
	inEms := func(v fixed.Int26_6) float64 { return float64(v) / 64 / em }
	text := []rune(line.Text)
	line.RightToLeft = runsRightToLeft(line.Text)
	var shaper shaping.HarfbuzzShaper
	for _, run := range f.visualRuns(text, levelsOf(text, line.RightToLeft)) {
		run.Size = fixed.I(em)
		cluster := -1
		for _, g := range shaper.Shape(run).Glyphs {
			placed := Placed{Glyph: f.glyph(run.Face, g.GlyphID), At: geom.Pt(line.Width+inEms(g.XOffset), -inEms(g.YOffset))}
			if g.ClusterIndex != cluster {
				cluster = g.ClusterIndex
				placed.Text = string(text[cluster:min(len(text), cluster+g.RuneCount)])
			}
			line.Glyphs = append(line.Glyphs, placed)
			line.Width += inEms(g.XAdvance)
		}
	}
}

// visualRuns splits text into runs of one level, script and font, from left to right.
func (f *family) visualRuns(text []rune, levels []level) []shaping.Input {
	var segmenter shaping.Segmenter
	var runs []shaping.Input
	for start, end := 0, 0; start < len(text); start = end {
		for end < len(text) && levels[end] == levels[start] {
			end++
		}
		for _, run := range segmenter.Split(shaping.Input{Text: text, RunStart: start, RunEnd: end}, f) {
			run.Direction = [2]di.Direction{di.DirectionLTR, di.DirectionRTL}[levels[start]%2]
			runs = append(runs, run)
		}
	}
	reorder(runs, func(run shaping.Input) level { return levels[run.RunStart] })
	return runs
}

package typeset

import (
	"encoding/binary"
	"maps"
	"math"
	"math/bits"
	"slices"
	"unicode/utf16"

	"mama/render/geom"
)

// The measures of a subset, in its own units.
const (
	UnitsPerEm = 2048
	Ascent     = 1854
	Descent    = -434
	CapHeight  = 1409
)

// Subset collects the glyphs that a document uses, from whatever fonts, and
// makes one small TrueType font of them. The zero Subset is empty.
//
// It rebuilds the font from outlines because system fonts may be in formats
// (CFF, collections, variable) that no Go library can cut down.
type Subset struct {
	// Glyphs has ids from 1. Each keeps the text that it was added with.
	Glyphs []Placed
	ids    map[subsetKey]int
}

type subsetKey struct {
	glyph *Glyph
	text  string
}

// Add returns a glyph's id in the subset.
func (s *Subset) Add(g Placed) int {
	key := subsetKey{g.Glyph, g.Text}
	if s.ids[key] == 0 {
		if s.ids == nil {
			s.ids = map[subsetKey]int{}
		}
		s.Glyphs = append(s.Glyphs, g)
		s.ids[key] = len(s.Glyphs)
	}
	return s.ids[key]
}

const version = 0x10000 // 1.0, of the file and of its tables

// table is big-endian data in the making.
type table []byte

func (t table) words(values ...int) table {
	for _, v := range values {
		t = binary.BigEndian.AppendUint16(t, uint16(v))
	}
	return t
}

func (t table) longs(values ...int) table {
	for _, v := range values {
		t = binary.BigEndian.AppendUint32(t, uint32(v))
	}
	return t
}

func (t table) padded() table { return append(t, make([]byte, -len(t)&3)...) }

func units(ems float64) int { return int(math.Round(ems * UnitsPerEm)) }

// TrueType writes the font, with the tables that the OpenType specification requires.
func (s *Subset) TrueType(name string, isBold bool) []byte {
	glyf := table{}
	loca := table{}.longs(0, 0)
	hmtx := table{}.words(UnitsPerEm/2, 0)
	mostPoints := 0
	mostContours := 0
	widest := UnitsPerEm
	for _, g := range s.Glyphs {
		c := contoursOf(g.Outline)
		mostPoints = max(mostPoints, len(c.points))
		mostContours = max(mostContours, len(c.ends))
		widest = max(widest, units(g.Advance))
		glyf = append(glyf, c.encode()...).padded()
		loca = loca.longs(len(glyf))
		hmtx = hmtx.words(units(g.Advance), units(geom.Span(c.points...).Min.X))
	}
	count := len(s.Glyphs) + 1
	weight := 400
	style := 0
	selection := 0x40
	if isBold {
		weight = 700
		style = 1
		selection = 0x20
	}
	const magic = 0x5F0F3CF5
	tables := map[string]table{
		"head": table{}.longs(version, version, 0, magic).words(3, UnitsPerEm).longs(0, 0, 0, 0).words(-UnitsPerEm, -UnitsPerEm, 2*widest, 2*UnitsPerEm, style, 8, 2, 1, 0),
		"hhea": table{}.longs(version).words(Ascent, Descent, 0, widest, 0, 0, widest, 1, 0, 0, 0, 0, 0, 0, 0, count),
		"maxp": table{}.longs(version).words(count, mostPoints, mostContours, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0),
		"OS/2": table{}.words(2, UnitsPerEm/2, weight, 5, 0).words(make([]int, 11+5+8+2)...).
			words(selection, 0x20, 0xFFFF, Ascent, Descent, 0, Ascent, -Descent).longs(1, 0).words(UnitsPerEm/2, CapHeight, 0, 0x20, 0),
		"post": table{}.longs(0x30000, 0, 0, 0, 0, 0, 0, 0),
		"name": nameTable(name), "cmap": s.characterMap(), "glyf": glyf.longs(0), "loca": loca, "hmtx": hmtx,
	}
	return assemble(tables)
}

// assemble puts the directory of tables before them.
func assemble(tables map[string]table) []byte {
	const entrySize = 16
	n := len(tables)
	doublings := bits.Len(uint(n)) - 1
	directory := table{}.longs(version).words(n, entrySize<<doublings, doublings, entrySize*(n-1<<doublings))
	body := table{}
	start := len(directory) + entrySize*n
	headAt := 0
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		if tag == "head" {
			headAt = start + len(body)
		}
		data := tables[tag].padded()
		directory = append(directory, tag...).longs(int(data.checksum()), start+len(body), len(tables[tag]))
		body = append(body, data...)
	}
	// The head's checkSumAdjustment brings the whole font's checksum to a fixed value.
	const adjustmentAt, wholeChecksum = 8, 0xB1B0AFBA
	font := slices.Concat(directory, body)
	binary.BigEndian.PutUint32(font[headAt+adjustmentAt:], wholeChecksum-font.checksum())
	return font
}

func (t table) checksum() (sum uint32) {
	for long := range slices.Chunk(t, 4) {
		sum += binary.BigEndian.Uint32(long)
	}
	return sum
}

func nameTable(name string) table {
	ids := []int{1, 2, 4, 6} // family, style, full name, PostScript name
	records := table{}.words(0, len(ids), 6+12*len(ids))
	texts := table{}
	for _, id := range ids {
		text := name
		if id == 2 {
			text = "Regular"
		}
		start := len(texts)
		for _, unit := range utf16.Encode([]rune(text)) {
			texts = texts.words(int(unit))
		}
		records = records.words(3, 1, 0x409, id, len(texts)-start, start)
	}
	return append(records, texts...)
}

// characterMap is a cmap of format 12, for the glyphs that stand for one character whatever its neighbours.
func (s *Subset) characterMap() table {
	ids := map[rune]int{}
	for i, g := range s.Glyphs {
		if runes := []rune(g.Text); len(runes) == 1 && StandsAlone(runes[0]) {
			ids[runes[0]] = i + 1
		}
	}
	t := table{}.words(0, 1, 3, 10).longs(12).words(12, 0).longs(16+12*len(ids), 0, len(ids))
	for _, r := range slices.Sorted(maps.Keys(ids)) {
		t = t.longs(int(r), int(r), ids[r])
	}
	return t
}

// contours is an outline in quadratic curves, with y growing upwards.
type contours struct {
	points  []geom.Point
	onCurve []byte
	ends    []int
}

func contoursOf(outline geom.Path) contours {
	var c contours
	var from geom.Point
	for verb, points := range outline.Steps {
		if verb == geom.Move {
			c.ends = append(c.ends, 0)
		}
		if verb == geom.Cubic {
			c.addCubic(from, points[0], points[1], points[2])
		} else {
			c.add(points[0], 1)
		}
		from = points[len(points)-1]
		c.ends[len(c.ends)-1] = len(c.points) - 1
	}
	return c
}

func (c *contours) add(p geom.Point, onCurve byte) {
	c.points = append(c.points, geom.Pt(p.X, -p.Y))
	c.onCurve = append(c.onCurve, onCurve)
}

// addCubic halves a curve until a quadratic is within a font unit of each piece.
// The gap is at most |p3 - 3p2 + 3p1 - p0| * sqrt(3)/36.
func (c *contours) addCubic(p0, p1, p2, p3 geom.Point) {
	if p3.Sub(p0).Distance(p2.Sub(p1).Mul(3))*math.Sqrt(3)/36 < 1.0/UnitsPerEm {
		c.add(p1.Add(p2).Mul(0.75).Sub(p0.Add(p3).Mul(0.25)), 0)
		c.add(p3, 1)
		return
	}
	half := func(a, b geom.Point) geom.Point { return a.Add(b).Mul(0.5) }
	a := half(p0, p1)
	b := half(p1, p2)
	d := half(p2, p3)
	middle := half(half(a, b), half(b, d))
	c.addCubic(p0, a, half(a, b), middle)
	c.addCubic(middle, half(b, d), d, p3)
}

func (c contours) encode() table {
	if len(c.points) == 0 {
		return nil
	}
	box := geom.Span(c.points...)
	t := table{}.words(len(c.ends), units(box.Min.X), units(box.Min.Y), units(box.Max.X), units(box.Max.Y)).words(c.ends...).words(0)
	var xs, ys table
	var last geom.Point
	for _, p := range c.points {
		xs = xs.words(units(p.X) - units(last.X))
		ys = ys.words(units(p.Y) - units(last.Y))
		last = p
	}
	return slices.Concat(t, c.onCurve, xs, ys)
}

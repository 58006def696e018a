// Package page flows headings, text, tables and figures down a document: onto
// A4 pages, or onto one long scroll, which can be cut and set side by side.
package page

import (
	"math"
	"strings"

	"mama/render/geom"
	"mama/render/scene"
)

// Lengths are in 96ths of an inch.
const (
	margin     = 56.0
	footerRoom = 16.0
	// space separates blocks; a heading has more above it, and less below.
	space = 14.0
)

// The papers.
var (
	A4 = geom.Pt(794, 1123)
	// Scroll is for a screen: it is as long as what is on it.
	Scroll = geom.Pt(1040, math.Inf(1))
)

// Document gathers blocks, and then lays them out.
type Document struct {
	paper  geom.Point
	footer string
	strips []strip
}

// strip is a slice of a block that no page break may cut. It is drawn from the origin.
type strip struct {
	shapes        []scene.Shape
	height, above float64
	keepWithNext  bool
	section       string     // is set on the first line of that section's title
	sectionRule   bool       // stands for a line across the page, however wide that is
	heading       *strip     // to repeat if this strip starts a page
	paper         geom.Point // the larger page that it needs, if any
	overhang      float64    // how far it spreads past each side of the column
	// fit, for a figure, draws it in no more than a height, which is at least least.
	fit   func(height float64) strip
	least float64
}

func (s strip) leastHeight() float64 { return s.above + s.height + s.least }

// New starts a document on [A4] or [Scroll]. The footer is on each page, beside its number.
func New(paper geom.Point, footer string) *Document { return &Document{paper: paper, footer: footer} }

// Width is the width of the column.
func (d *Document) Width() float64 { return d.paper.X - 2*margin }

func (d *Document) add(s strip) { d.strips = append(d.strips, s) }

// lines adds wrapped text, keeping its first two lines together, and its last two.
func (d *Document) lines(font scene.Font, role scene.Role, text string, indent, above float64, keep bool) {
	const longestLine = 820 // past which the eye loses its place
	wrapped := font.Wrap(strings.TrimSpace(text), min(d.Width(), longestLine)-indent)
	for i, line := range wrapped {
		d.add(strip{
			shapes: []scene.Shape{font.Text(line, geom.Pt(indent, font.Leading()/2), scene.Left, role)},
			height: font.Leading(), above: above,
			keepWithNext: keep || i < len(wrapped)-1 && (i == 0 || i == len(wrapped)-2),
		})
		above = 0
	}
}

// Title adds the document's name, with a lesser line under it.
func (d *Document) Title(title, subtitle string) {
	d.lines(scene.Display, scene.Ink, title, 0, 0, true)
	d.lines(scene.Body, scene.Muted, subtitle, 0, 0, true)
}

// Section starts a section.
func (d *Document) Section(title string) {
	first := len(d.strips)
	d.lines(scene.Title, scene.Ink, title, 0, 2.4*space, true)
	d.strips[first].section = title
	d.add(strip{sectionRule: true, height: 1, above: 4, keepWithNext: true})
}

// Heading starts a part of a section.
func (d *Document) Heading(title string) {
	d.lines(scene.Heading, scene.Ink, title, 0, 1.5*space, true)
}

// Paragraph adds text.
func (d *Document) Paragraph(text string) { d.lines(scene.Body, scene.Ink, text, 0, 0.7*space, false) }

// Lead adds text that stays on the page of whatever follows it.
func (d *Document) Lead(text string) { d.lines(scene.Body, scene.Ink, text, 0, 0.7*space, true) }

// Note adds small print, which stays on the page of what it follows. It may be empty.
func (d *Document) Note(text string) {
	if text == "" {
		return
	}
	d.KeepTogether()
	d.lines(scene.Small, scene.Muted, text, 0, space/2, false)
}

// KeepTogether keeps what comes next on the page of what came last, if one page can hold both.
func (d *Document) KeepTogether() { d.strips[len(d.strips)-1].keepWithNext = true }

// Bullets adds a list.
func (d *Document) Bullets(items ...string) {
	const indent = 16
	for _, item := range items {
		first := len(d.strips)
		d.lines(scene.Body, scene.Ink, item, indent, space/2, false)
		if first < len(d.strips) {
			s := &d.strips[first]
			s.shapes = append(s.shapes, scene.Filled(geom.Circle(geom.Pt(5, s.height/2+1), 2), scene.Muted))
		}
	}
}

func rule(y, width float64, role scene.Role) scene.Shape {
	return scene.Stroked(geom.Polyline(geom.Pt(0, y), geom.Pt(width, y)), role, 1)
}

// Package export writes pictures as PNG, SVG, PDF or DOT.
package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"mama/render/geom"
	"mama/render/internal/pdf"
	"mama/render/internal/raster"
	"mama/render/internal/svg"
	"mama/render/legend"
	"mama/render/scene"
)

// Format is a kind of picture file, named by its extension.
type Format string

// The formats. DOT is Graphviz's language, and holds a diagram's boxes and lines without their positions.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
	DOT Format = "dot"
)

// FormatOf tells a file's format from its name.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case PNG, SVG, PDF, DOT:
		return format, nil
	}
	return "", fmt.Errorf("cannot tell the format of %q: end its name with .png, .svg, .pdf or .dot", path)
}

// Options says how to export a picture. The zero value suits paper.
type Options struct {
	Palette *scene.Palette // light when nil
	Marks   scene.Marks
	// Scale is a PNG's pixels to a diagram unit: 1 is 96 dots an inch, and 0
	// means 2. It is lowered to keep an image within 160 million pixels.
	Scale float64
}

// DefaultScale is a PNG's pixels to a diagram unit, unless Options say otherwise.
const DefaultScale = 2

// CheckScale refuses what cannot be a PNG's scale.
func CheckScale(scale float64) error {
	if !(scale >= 0) {
		return fmt.Errorf("the scale of a PNG must be above 0, not %g", scale)
	}
	return nil
}

func (o Options) palette() *scene.Palette {
	light := scene.Light()
	return cmp.Or(o.Palette, &light)
}

// Picture is a diagram or a chart, as it goes into a file.
type Picture struct {
	*scene.Scene
	// Legend explains the notation that the picture uses. It may be empty or nil.
	Legend *scene.Scene
	Title  string
	Graph  Graph // nil unless the picture is of boxes and lines
}

// Graph is boxes and lines, without their positions.
type Graph interface {
	WriteDOT(w io.Writer, title string, palette *scene.Palette, marks scene.Marks) error
}

// Export writes the picture, with its legend and highlights. The same picture always gives the same bytes.
func (p *Picture) Export(w io.Writer, format Format, opts Options) error {
	if format == DOT {
		if p.Graph == nil {
			return errors.New("only a diagram of boxes and lines can be written as DOT: use .png, .svg or .pdf")
		}
		return p.Graph.WriteDOT(w, p.Title, opts.palette(), opts.Marks)
	}
	const margin = 24
	page := p.withLegend(opts.Marks)
	page.Bounds = geom.XYWH(0, 0, math.Ceil(page.Bounds.Max.X), math.Ceil(page.Bounds.Max.Y)).Grow(margin)
	opts.Marks = scene.Marks{}
	return Pages(w, format, p.Title, []*scene.Scene{page}, opts)
}

// withLegend draws the marked diagram from the origin, above its legend and a key to the marks.
func (p *Picture) withLegend(marks scene.Marks) *scene.Scene {
	const gap = 16
	var s scene.Scene
	// Moving by whole units keeps lines that were on pixels there.
	corner := p.Bounds.Min
	s.Nest(p.Scene, corner.Sub(geom.Pt(math.Floor(corner.X), math.Floor(corner.Y))), 1, marks)
	for _, keys := range []*scene.Scene{p.Legend, legend.OfMarks(marks)} {
		if keys != nil {
			s.Nest(keys, geom.Pt(0, math.Ceil(s.Bounds.Max.Y)+gap), 1, scene.Marks{})
		}
	}
	return &s
}

// Pages writes scenes at the size of their bounds. Only PDF takes more than one.
func Pages(w io.Writer, format Format, title string, pages []*scene.Scene, opts Options) error {
	switch format {
	case PDF:
		return pdf.Write(w, title, pages, opts.palette(), opts.Marks)
	case SVG:
		return svg.Write(w, title, pages[0], opts.palette(), opts.Marks)
	case PNG:
		if err := CheckScale(opts.Scale); err != nil {
			return err
		}
		return raster.WritePNG(w, pages[0], cmp.Or(opts.Scale, DefaultScale), opts.palette(), opts.Marks)
	}
	return fmt.Errorf("cannot write this as %q: use png, svg or pdf", format)
}

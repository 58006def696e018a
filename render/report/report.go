package report

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/model/parallel"
	"mama/render/export"
	"mama/render/internal/page"
	"mama/render/scene"
)

// Request says what a report holds. The zero value gives the usual one.
type Request struct {
	// Options choose the architecture and the methods. Top is the number of
	// configurations to list, and Progress covers the whole report.
	analysis.Options
	// Edits say how the model differs from its file, as in "Web.mttr = 2h". They stand under the title.
	Edits []string
	// Without lists the sections to leave out.
	Without []Section
	// Minpaths are the ones to list and light. With none, the report takes one
	// that a first choice of server depends on.
	Minpaths []Pair
	// CutSetOrder is the most parts in a cut set: 2 for 0.
	CutSetOrder int
	// Sweep and Advice, if given, each add a section.
	Sweep  []analysis.Axis
	Advice *analysis.Brief
	// Sensitivity adds one on how far the answer rests on the model's guesses.
	Sensitivity bool
	// Scale and Palette are as in [export.Options].
	Scale   float64
	Palette *scene.Palette
	// Summary asks for one 16:9 picture instead: the main figures, how sure they are, the top causes
	// with a diagram, and the best advice. It leaves out Without, Minpaths, CutSetOrder, Sweep and Sensitivity.
	Summary bool
}

// Pair is a component, and a task that must learn whether it is up.
type Pair = findings.Pair

// Write analyzes a model and writes all that was found, in one file: as pages in PDF, as one
// long page in SVG, or in PNG as pages side by side. Of a large model it gives excerpts,
// and says so. No side of a PNG passes 8,000 pixels: its scale is lowered if need be.
func Write(ctx context.Context, w io.Writer, m *model.Model, format export.Format, opts Request) error {
	pages, err := Pages(ctx, m, format, opts, false)
	if err != nil {
		return err
	}
	return opts.write(stoppable{ctx, w}, m, format, pages)
}

// Files is like [Write], but gives a PNG that is too long for one picture
// as several, at its full scale. [FileName] names them.
func Files(ctx context.Context, m *model.Model, format export.Format, opts Request) ([][]byte, error) {
	results, err := gatherFor(ctx, m, format, opts)
	if err != nil {
		return nil, err
	}
	return results.Files(ctx, format)
}

// Files writes what was gathered, as the function [Files] does.
func (r *Results) Files(ctx context.Context, format export.Format) ([][]byte, error) {
	pages, err := r.Pages(ctx, format, true)
	if err != nil {
		return nil, err
	}
	inFile := len(pages)
	if format == export.PNG {
		inFile = 1
	}
	byFile := slices.Collect(slices.Chunk(pages, inFile))
	files := make([][]byte, len(byFile))
	err = parallel.Each(ctx, len(files), func(_, i int) error {
		var file bytes.Buffer
		err := r.write(stoppable{ctx, &file}, r.model, format, byFile[i])
		files[i] = file.Bytes()
		return err
	})
	if err != nil {
		return nil, err
	}
	return files, nil
}

// FileName names the i-th of a report's files, from 0: report.png, report-part2.png and so on.
func FileName(first string, i int) string {
	if i == 0 {
		return first
	}
	ending := filepath.Ext(first)
	return fmt.Sprintf("%s-part%d%s", strings.TrimSuffix(first, ending), i+1, ending)
}

// longestReportSide is the most pixels on a side that every common viewer opens.
const longestReportSide = 8000

func (o Request) write(w io.Writer, m *model.Model, format export.Format, pages []*scene.Scene) error {
	scale := min(cmp.Or(o.Scale, export.DefaultScale), longestReportSide/max(pages[0].Bounds.W(), pages[0].Bounds.H()))
	return export.Pages(w, format, m.Title(), pages, export.Options{Scale: scale, Palette: o.Palette})
}

// Pages analyzes a model, and lays its report out for a format, as one file or as several.
func Pages(ctx context.Context, m *model.Model, format export.Format, opts Request, severalFiles bool) ([]*scene.Scene, error) {
	results, err := gatherFor(ctx, m, format, opts)
	if err != nil {
		return nil, err
	}
	return results.Pages(ctx, format, severalFiles)
}

// gatherFor refuses a format or a scale before it does any work.
func gatherFor(ctx context.Context, m *model.Model, format export.Format, opts Request) (*Results, error) {
	if format != export.PNG && format != export.SVG && format != export.PDF {
		return nil, fmt.Errorf("a report cannot be written as %q: use png, svg or pdf", format)
	}
	if err := export.CheckScale(opts.Scale); err != nil && format == export.PNG {
		return nil, err
	}
	return Gather(ctx, m, opts, nil)
}

// Pages lays out what was gathered, as the function [Pages] does.
func (r *Results) Pages(ctx context.Context, format export.Format, severalFiles bool) ([]*scene.Scene, error) {
	if r.Summary {
		slide, err := r.summarize(ctx)
		return []*scene.Scene{slide}, err
	}
	paper := page.Scroll
	if format == export.PDF {
		paper = page.A4
	}
	document := page.New(paper, r.model.Title())
	if err := r.writeSections(ctx, document); err != nil {
		return nil, err
	}
	longest := max(longestReportSide/max(cmp.Or(r.Scale, export.DefaultScale), 1), page.SmallestSpread)
	switch {
	case format != export.PNG:
		return document.Pages(), nil
	case severalFiles:
		return document.Spreads(longest), nil
	}
	return []*scene.Scene{document.OneSpread(longest)}, nil
}

// stoppable fails once its context is cancelled, which stops an encoder.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

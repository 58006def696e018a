// Package render is the front for programs that want a model's picture or its report.
// The packages beneath it each have one job:
//
//   - diagram builds every kind of diagram, and plot every chart
//   - highlight turns results into marks, and legend explains them
//   - arrange moves a diagram's boxes, and screen paints it for a window
//   - export writes a picture to a file, and report a whole report
//   - say words numbers, and table lays results out in rows
//   - scene and geom are what all of these draw with
package render

import (
	"context"
	"io"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/report"
	"mama/render/scene"
)

type (
	// Marks says how to highlight things, by [model.Ref]. The zero value marks nothing.
	Marks = scene.Marks
	// ExportOptions says how to export a picture. The zero value suits paper.
	ExportOptions = export.Options
	// ReportOptions say what a report holds. The zero value gives the usual one.
	ReportOptions = report.Request
)

// Lit marks what is on the chosen path or route.
const Lit = scene.Lit

// The formats of a picture or a report.
const (
	PNG = export.PNG
	SVG = export.SVG
	PDF = export.PDF
)

// Management draws an architecture, or the first for "": processors holding their tasks, and connectors.
func Management(ctx context.Context, m *model.Model, architecture string) (*diagram.Diagram, error) {
	return diagram.Management(ctx, m, architecture)
}

// Report analyzes a model and writes all that was found, in one file.
func Report(ctx context.Context, w io.Writer, m *model.Model, format export.Format, opts ReportOptions) error {
	return report.Write(ctx, w, m, format, opts)
}

// ReportFiles is like [Report], but gives a PNG that is too long for one picture as several.
func ReportFiles(ctx context.Context, m *model.Model, format export.Format, opts ReportOptions) ([][]byte, error) {
	return report.Files(ctx, m, format, opts)
}

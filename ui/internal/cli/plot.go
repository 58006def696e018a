package cli

import (
	"github.com/spf13/cobra"

	"mama/render/export"
	"mama/render/geom"
	"mama/render/plot"
)

// plotFile is the flag -o of a command that also draws its result.
type plotFile struct {
	path   string
	format export.Format
}

// addPlot adds the flag, and refuses a name that is no picture's before any work is done.
func addPlot(cmd *cobra.Command) *plotFile {
	p := new(plotFile)
	addOutput(cmd, &p.path, "also plot the result in this `FILE`: .png, .svg or .pdf", "png", "svg", "pdf")
	cmd.PreRunE = func(*cobra.Command, []string) (err error) {
		p.format, err = export.FormatOf(p.path)
		if p.path != "" && (err != nil || p.format == export.DOT) {
			return usagef("-o writes a plot, so end its name with .png, .svg or .pdf; for a table, use --format csv")
		}
		return nil
	}
	return p
}

// write draws a chart, if the flag was given.
func (p *plotFile) write(chart *plot.Plot) error {
	if p.path == "" {
		return nil
	}
	const width, usualHeight = 800, 480
	height := chart.Height(width)
	if height > usualHeight*0.8 {
		height = max(height, usualHeight)
	}
	return writePicture(p.path, chart.Picture(geom.Point{X: width, Y: height}), p.format, export.Options{})
}

// Package plot chooses the chart that shows each kind of result. Package chart draws them.
package plot

import (
	"strconv"

	"mama/model"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/internal/chart"
	"mama/render/legend"
	"mama/render/scene"
)

// Plot is a chart with its title.
type Plot struct {
	Title string
	chart.Chart
}

// Picture draws the chart at a size. A chart of bars shows as many as fit, from the first.
func (p *Plot) Picture(size geom.Point) *export.Picture {
	return &export.Picture{Scene: p.Draw(size), Title: p.Title, Legend: legend.Of()}
}

// Row stands for the bar of a result's i-th item.
func Row(i int) model.Ref { return model.Ref{Kind: "row", Name: strconv.Itoa(i)} }

// RowOf is the reverse of [Row].
func RowOf(ref model.Ref) (i int, isRow bool) {
	i, err := strconv.Atoi(ref.Name)
	return i, err == nil && ref == Row(i)
}

// What the colours of bars mean.
var (
	keptPaint        = scene.Paint{Role: scene.Accent}
	earlierPaint     = scene.Paint{Role: scene.Accent, Fade: 0.6}
	goodPaint        = scene.Paint{Role: scene.Good}
	failedPaint      = scene.Paint{Role: scene.Bad}
	weakPaint        = scene.Paint{Role: scene.Caution, Fade: 0.2}
	slowPaint        = scene.Paint{Role: scene.Caution, Fade: 0.35}
	managementPaint  = scene.Paint{Role: scene.Management, Fade: 0.5}
	halvedPaint      = scene.Paint{Role: scene.Series(0)}
	doubledPaint     = scene.Paint{Role: scene.Series(1)}
	applicationPaint = scene.Paint{Role: scene.Border}
)

func barChart(title string, bars chart.Bars, ifEmpty string) *Plot {
	if len(bars.Rows) == 0 {
		return &Plot{title, chart.Notice(ifEmpty)}
	}
	return &Plot{title, bars}
}

func plainBar(ref model.Ref, label, figure string, value float64, paint scene.Paint) chart.Row {
	return chart.Row{Ref: ref, Label: label, Figure: figure, Tip: label + ": " + figure, Pieces: []chart.Piece{{Value: value, Paint: paint}}}
}

package plot

import (
	"fmt"
	"strings"

	"mama/analysis"
	"mama/render/internal/chart"
	"mama/render/table"
)

// MostGuesses is how many bars a tornado chart has when it stands alone.
const MostGuesses = 30

// Sensitivity is a tornado chart of the guesses that move the measure or overturn a verdict, up to most of them.
func Sensitivity(r *analysis.SensitivityResult, most int) *Plot {
	t := table.Sensitivity(r)
	tornado := chart.Tornado{
		Axis: measured(r.Measure, table.SensitivityLoss(r)), Limit: allowed(r.Measure, r.Allowed),
		Base: table.Plotted(r.Measure, r.Base.Score), BaseLabel: "as written: " + table.Measured(r.Measure, r.Base.Score),
		Cases: [2]chart.Case{{Label: "guess halved", Paint: halvedPaint}, {Label: "guess doubled", Paint: doubledPaint}},
	}
	tornado.Axis.Title += " under " + r.Architecture
	for _, row := range t.Rows {
		g := r.Guesses[row.Item]
		upsets := table.Upsets(r, g)
		if r.Swing(g) == 0 && len(upsets) == 0 || len(tornado.Rows) == most {
			continue
		}
		swing := chart.Swing{Row: chart.Row{Ref: Row(row.Item), Label: row.Label, Figure: table.NewWinners(r, g)}}
		for i, trial := range []analysis.Trial{g.Halved, g.Doubled} {
			swing.Ends[i] = table.Plotted(r.Measure, trial.Score)
			swing.Figures[i] = table.Measured(r.Measure, trial.Score)
		}
		swing.Tip = strings.Join(append([]string{fmt.Sprintf("%s: %s if halved, %s if doubled", row.Label, swing.Figures[0], swing.Figures[1])}, upsets...), "; ")
		tornado.Rows = append(tornado.Rows, swing)
	}
	switch {
	case len(t.Rows) == 0:
		return &Plot{t.Title, chart.Notice(t.Empty)}
	case len(tornado.Rows) == 0:
		return &Plot{t.Title, chart.Notice(t.Finding)}
	}
	return &Plot{t.Title, tornado}
}

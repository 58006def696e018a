package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/chart"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
)

// causes are in the order in which a bar stacks them.
var causes = []struct {
	analysis.Cause
	paint scene.Paint
}{
	{analysis.Detection, scene.Paint{Role: scene.Accent}},
	{analysis.SwitchOver, scene.Paint{Role: scene.Accent, Fade: 0.6}},
	{analysis.NoServerLeft, failedPaint},
	{analysis.OccasionalCall, scene.Paint{Role: scene.Bad, Fade: 0.55}},
	{analysis.StaleMember, scene.Paint{Role: scene.Management, Fade: 0.6}},
	{analysis.NoNews, scene.Paint{Role: scene.Management, Fade: 0.2}},
	{analysis.TooSlow, slowPaint},
	{analysis.Planned, scene.Paint{Role: scene.Line, Fade: 0.4}},
	{analysis.FailureDuringStop, scene.Paint{Role: scene.Ink, Fade: 0.2}},
}

// partLoss is the share of time that one part's failures cost, by cause.
type partLoss struct {
	part    model.Ref
	total   float64
	byCause map[analysis.Cause]float64
}

// lossesByPart adds up a group's downtime budget, largest first.
func lossesByPart(r *analysis.Result, group string) (losses []partLoss) {
	for _, d := range r.Downtime {
		if d.User != group || d.Share <= 0 {
			continue
		}
		part := *cmp.Or(d.Part, new(model.Ref))
		i := slices.IndexFunc(losses, func(l partLoss) bool { return l.part == part })
		if i < 0 {
			i = len(losses)
			losses = append(losses, partLoss{part: part, byCause: map[analysis.Cause]float64{}})
		}
		losses[i].total += d.Share
		losses[i].byCause[d.Cause] += d.Share
	}
	slices.SortStableFunc(losses, func(a, b partLoss) int { return cmp.Compare(float32(b.total), float32(a.total)) })
	return losses
}

// Budget has a bar for each part whose failures cost a group time, stacked by cause.
// Past most bars, the last holds all the other parts.
func Budget(r *analysis.Result, group string, most int) *Plot {
	losses := lossesByPart(r, group)
	bars := chart.Bars{Axis: chart.Axis{Title: table.LossOf(r.Users[group]).Noun() + " a year", Seconds: true}}
	for _, c := range causes {
		if slices.ContainsFunc(losses, func(l partLoss) bool { return l.byCause[c.Cause] > 0 }) {
			bars.Legend = append(bars.Legend, chart.Swatch(table.Cause(c.Cause), c.paint))
		}
	}
	for i, loss := range losses {
		if i == most-1 && len(losses) > most {
			bars.Rows = append(bars.Rows, lossBar(say.Counted(len(losses)-i, "other part"), together(losses[i:])))
			break
		}
		label := "with nothing down"
		if loss.part != (model.Ref{}) {
			label = table.PartLabel(loss.part)
		}
		bars.Rows = append(bars.Rows, lossBar(label, loss))
	}
	t := table.Budget(r, group, nil)
	return barChart(t.Title, bars, t.Empty)
}

func together(losses []partLoss) partLoss {
	all := partLoss{byCause: map[analysis.Cause]float64{}}
	for _, loss := range losses {
		all.total += loss.total
		for cause, share := range loss.byCause {
			all.byCause[cause] += share
		}
	}
	return all
}

func lossBar(label string, loss partLoss) chart.Row {
	row := chart.Row{Ref: loss.part, Label: label, Figure: say.Downtime(loss.total)}
	var shares []string
	for _, c := range causes {
		if share := loss.byCause[c.Cause]; share > 0 {
			row.Pieces = append(row.Pieces, chart.Piece{Value: share * analysis.Year, Paint: c.paint})
			shares = append(shares, table.Cause(c.Cause)+" "+say.Downtime(share))
		}
	}
	row.Tip = label + ", a year: " + strings.Join(shares, ", ")
	return row
}

// Timeline pins each event of a failover to its time, above the requests that fail meanwhile.
func Timeline(t *analysis.Timeline) *Plot {
	if t == nil {
		return &Plot{"Failover", chart.Notice("This failure costs no served group any time.")}
	}
	bars := chart.Bars{Axis: chart.Axis{Title: "time since the failure", Seconds: true}}
	for i, e := range t.Events {
		row := plainBar(e.Part, e.Text, table.Moment(e.At), e.At, keptPaint)
		if i == 0 {
			row.Pieces[0].Paint = failedPaint
		}
		row.Moment = true
		bars.Rows = append(bars.Rows, row)
	}
	for _, u := range t.Users {
		var row chart.Row
		end := 0.0
		var shares []string
		for _, p := range u.Periods {
			share := table.ShareFailing(p)
			shares = append(shares, share)
			row.Pieces = append(row.Pieces, chart.Piece{Value: p.From - end},
				chart.Piece{Value: p.To - p.From, Paint: scene.Paint{Role: scene.Bad, Fade: 0.88 - 0.45*p.Failing}, Text: share + " fail"})
			end = p.To
		}
		row.Label = fmt.Sprintf("Requests from %s that fail: %s", u.User, strings.Join(shares, ", then "))
		row.Figure = table.Moment(end)
		bars.Rows = append(bars.Rows, row)
	}
	return barChart(table.TimelineTitle(t), bars, "")
}

// Forecast shows a hundred typical windows, from the best to the worst, against what the objective allows.
func Forecast(r *analysis.ForecastResult, group string) *Plot {
	const shown = 100
	title := "Downtime a window, for " + group
	g := r.Users[group]
	if len(g.Quantiles) == 0 {
		return &Plot{title, chart.Notice("There is no forecast for " + group + ".")}
	}
	columns := chart.Columns{
		X: chart.Axis{Title: fmt.Sprintf("%d typical windows, from the best to the worst", shown)},
		Y: chart.Axis{Title: "downtime in a window of " + say.Duration(g.Window), Seconds: true, Log: true},
	}
	if g.Allowed != nil {
		columns.Legend = []chart.Key{chart.Swatch("met", keptPaint), chart.Swatch("missed", failedPaint)}
		columns.Limit = chart.Limit{Label: "the objective allows " + say.Duration(*g.Allowed), Value: *g.Allowed}
	}
	for i := range shown {
		column := chart.Piece{Value: g.Quantiles[(2*i+1)*len(g.Quantiles)/(2*shown)], Paint: keptPaint}
		if g.Allowed != nil && column.Value > *g.Allowed {
			column.Paint = failedPaint
		}
		columns.Columns = append(columns.Columns, column)
	}
	return &Plot{title, columns}
}

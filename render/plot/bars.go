package plot

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/internal/chart"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
)

// tableBars has a bar for each row, which stands for its Item.
func tableBars(t table.Table) chart.Bars {
	paints := map[table.Tone]scene.Paint{
		table.Plain: keptPaint, table.Good: goodPaint, table.Caution: weakPaint, table.Bad: failedPaint, table.Muted: applicationPaint,
	}
	bars := chart.Bars{Axis: chart.Axis{Title: t.Axis.Title, Seconds: t.Axis.Seconds}}
	for _, row := range t.Rows {
		bar := plainBar(model.Ref{}, row.Label, row.Figure, row.Value, paints[row.Tone])
		if row.Item >= 0 {
			bar.Ref = Row(row.Item)
		}
		bars.Rows = append(bars.Rows, bar)
	}
	return bars
}

// Table draws the rows of any table that has an axis.
func Table(t table.Table) *Plot { return barChart(t.Title, tableBars(t), t.Empty) }

// Configurations shows the probability of each, after the probability of serving nobody.
func Configurations(r *analysis.Result) *Plot {
	t := table.Configurations(nil, r)
	bars := tableBars(t)
	bars.Axis.Log = true
	if last := len(bars.Rows) - 1; last >= 0 && r.Failed > 0 { // so that it is never among the bars that do not fit
		bars.Rows[last].Ref = model.Ref{}
		bars.Rows = slices.Concat(bars.Rows[last:], bars.Rows[:last])
	}
	return barChart(t.Title, bars, t.Empty)
}

// Importance shows what each part costs. Copies are folded unless m is nil.
func Importance(m *model.Model, r *analysis.RankResult) *Plot {
	t := table.Importance(m, r)
	bars := tableBars(t)
	for i, row := range t.Rows {
		part := r.Components[row.Item]
		bars.Rows[i].Ref = model.Ref{Kind: part.Kind, Name: part.Name}
	}
	return barChart("Importance of parts", bars, t.Empty)
}

// CutSets draws a table of them, in which single points of failure stand out.
func CutSets(t table.Table) *Plot {
	bars := tableBars(t)
	bars.Axis.Log = true
	singles := false
	larger := false
	for i, row := range t.Rows {
		if row.Tone == table.Plain {
			larger = true
			bars.Rows[i].Pieces[0].Paint = earlierPaint
		} else {
			singles = true
		}
	}
	if singles {
		bars.Legend = append(bars.Legend, chart.Swatch("single point of failure", weakPaint))
	}
	if singles && larger {
		bars.Legend = append(bars.Legend, chart.Swatch("several parts together", earlierPaint))
	}
	return barChart(t.Title, bars, t.Finding+" "+t.Empty)
}

// Architectures shows the downtime under each where failures are rare, and otherwise the reward.
func Architectures(r *analysis.CompareResult) *Plot {
	var bars chart.Bars
	switch perfect := r.Architectures[0].Result; {
	case perfect.Rare():
		bars = downtimeCompared(r)
	case perfect.Solver != analysis.NoSolver:
		bars = rewardCompared(r)
	default:
		bars.Axis = chart.Axis{Title: "probability that nobody is served", Log: true}
		for i, a := range r.Architectures {
			bars.Rows = append(bars.Rows, plainBar(Row(i), a.Architecture, say.Probability(a.Failed), a.Failed, failedPaint))
		}
	}
	return &Plot{"Architectures", bars}
}

// downtimeCompared counts slow time too, so that an overload cannot pass for the best architecture.
func downtimeCompared(r *analysis.CompareResult) chart.Bars {
	perfect := r.Architectures[0]
	bars := chart.Bars{Axis: chart.Axis{Title: "downtime a year", Seconds: true}, Legend: []chart.Key{
		chart.Swatch("even with perfect knowledge", applicationPaint), chart.Swatch("added by the management", managementPaint),
	}}
	anySlow := false
	for i, a := range r.Architectures {
		group := findings.ByLoss(a.Result)[0]
		g := a.Users[group]
		all := g.Unavailability
		slow := g.BadShare() - all
		anyway := min(perfect.Users[group].Unavailability, all)
		row := chart.Row{
			Ref: Row(i), Label: a.Architecture, Figure: say.Downtime(g.BadShare()),
			Pieces: []chart.Piece{{Value: anyway * analysis.Year, Paint: applicationPaint}, {Value: (all - anyway) * analysis.Year, Paint: managementPaint}},
			Tip:    fmt.Sprintf("Under %s, downtime for %s is %s a year, of which the management adds %s", a.Architecture, group, say.Downtime(all), say.Downtime(all-anyway)),
		}
		if table.LossOf(g) == table.DownOrSlow {
			anySlow = true
			row.Pieces = append(row.Pieces, chart.Piece{Value: slow * analysis.Year, Paint: slowPaint})
			row.Tip += ". Slow time adds " + say.Downtime(slow)
		}
		bars.Rows = append(bars.Rows, row)
	}
	if anySlow {
		bars.Axis.Title = table.DownOrSlow.Noun() + " a year"
		bars.Legend = []chart.Key{
			chart.Swatch("down even with perfect knowledge", applicationPaint), chart.Swatch("downtime added by the management", managementPaint), chart.Swatch("too slow", slowPaint),
		}
	}
	if len(perfect.Groups) > 1 {
		bars.Axis.Title += ", of the group that loses most"
	}
	return bars
}

func rewardCompared(r *analysis.CompareResult) chart.Bars {
	bars := chart.Bars{Axis: chart.Axis{Title: "reward a second"}, Legend: []chart.Key{
		chart.Swatch("kept", keptPaint), chart.Swatch("lost by the management", managementPaint), chart.Swatch("lost by the application", applicationPaint),
	}}
	// Losses of a few percent would be slivers beside what is kept.
	lossesOnly := !slices.ContainsFunc(r.Architectures, func(a analysis.Compared) bool { return a.Reward.Expected < 0.9*r.Ideal })
	if lossesOnly {
		bars.Axis.Title = "reward lost a second, out of " + say.Figure(r.Ideal)
		bars.Legend = bars.Legend[1:]
	}
	for i, a := range r.Architectures {
		kept := chart.Piece{Value: a.Reward.Expected, Paint: keptPaint}
		management := chart.Piece{Value: a.ManagementLoss, Paint: managementPaint}
		application := chart.Piece{Value: r.ApplicationLoss, Paint: applicationPaint}
		row := chart.Row{
			Ref: Row(i), Label: a.Architecture, Figure: say.Rate(kept.Value) + " kept", Pieces: []chart.Piece{kept, management, application},
			Tip: fmt.Sprintf("%s keeps %s; its management loses %s, and the application %s",
				a.Architecture, say.Rate(kept.Value), say.Rate(management.Value), say.Rate(application.Value)),
		}
		if lossesOnly {
			row.Figure = say.Rate(management.Value+application.Value) + " lost"
			row.Pieces = []chart.Piece{application, management}
		}
		bars.Rows = append(bars.Rows, row)
	}
	return bars
}

package plot

import (
	"fmt"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/chart"
	"mama/render/say"
	"mama/render/table"
)

// Suggestions shows what each would gain alone.
func Suggestions(r *analysis.AdviseResult) *Plot {
	alone, _ := table.Advice(r)
	return Table(alone)
}

// Causes shows the largest causes of downtime. A bar stands for the suggestion that would shrink it.
func Causes(r *analysis.AdviseResult) *Plot { return Table(table.AdviceCauses(r)) }

// Steps shows how each saves some downtime, or wins back some of the reward that the management loses.
func Steps(r *analysis.AdviseResult) *Plot {
	_, inTurn := table.Advice(r)
	if r.Measure == analysis.ByBadTime {
		return barChart(inTurn.Title, badTimeByStep(r), inTurn.Empty)
	}
	return barChart(inTurn.Title, rewardByStep(r), inTurn.Empty)
}

func badTimeByStep(r *analysis.AdviseResult) chart.Bars {
	bars := chart.Bars{Axis: chart.Axis{Title: table.LossAmong(r.Start.Users).Noun() + " a year", Seconds: true}, Legend: []chart.Key{
		chart.Swatch("left", weakPaint), chart.Swatch("saved by this step", keptPaint),
	}}
	before := r.Start.BadShare
	bars.Rows = []chart.Row{plainBar(model.Ref{}, "As it is", say.Downtime(before), before*analysis.Year, weakPaint)}
	for i, s := range r.Steps {
		bars.Rows = append(bars.Rows, chart.Row{
			Ref: Row(i), Label: fmt.Sprintf("Step %d", i+1), Figure: say.Downtime(s.BadShare) + " left", Tip: s.Description,
			Pieces: []chart.Piece{{Value: s.BadShare * analysis.Year, Paint: weakPaint}, {Value: max(before-s.BadShare, 0) * analysis.Year, Paint: keptPaint}},
		})
		before = s.BadShare
	}
	return bars
}

func rewardByStep(r *analysis.AdviseResult) chart.Bars {
	bars := chart.Bars{Axis: chart.Axis{Title: "reward a second above the present " + say.Figure(r.Before)}, Legend: []chart.Key{
		chart.Swatch("gained by earlier steps", earlierPaint), chart.Swatch("gained by this step", keptPaint), chart.Swatch("still lost by the management", managementPaint),
	}}
	for i, s := range r.Steps {
		bars.Rows = append(bars.Rows, chart.Row{
			Ref: Row(i), Label: fmt.Sprintf("Step %d", i+1), Figure: say.Rate(s.Reward), Tip: s.Description,
			Pieces: []chart.Piece{
				{Value: s.Reward - s.Gain - r.Before, Paint: earlierPaint}, {Value: s.Gain, Paint: keptPaint}, {Value: max(r.Perfect-s.Reward, 0), Paint: managementPaint},
			},
		})
	}
	return bars
}

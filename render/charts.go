package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/chart"
	"mama/render/internal/scene"
	"mama/render/say"
)

// Chart is a result that can be drawn at any size.
type Chart struct {
	Title  string
	draw   func(size Point) *scene.Scene
	height func(width float64) float64
}

// Draw makes the picture. A chart of bars shows as many as fit, from the first.
func (c *Chart) Draw(size Point) *Diagram {
	return &Diagram{Scene: &Scene{c.draw(size)}, Title: c.Title, Legend: legendOf()}
}

// Height returns the height that suits a width, with room for every bar.
func (c *Chart) Height(width float64) float64 { return c.height(width) }

const kindRow model.Kind = "row"

// Row stands for the bar of a result's i-th item, from 0, in marks and items.
func Row(i int) model.Ref { return model.Ref{Kind: kindRow, Name: strconv.Itoa(i)} }

// What the colours of bars mean.
var (
	keptPaint        = scene.Paint{Role: scene.Accent}
	earlierPaint     = scene.Paint{Role: scene.Accent, Fade: 0.6}
	failedPaint      = scene.Paint{Role: scene.Bad}
	weakPaint        = scene.Paint{Role: scene.Caution, Fade: 0.2}
	managementPaint  = scene.Paint{Role: scene.Management, Fade: 0.5}
	applicationPaint = scene.Paint{Role: scene.Border}
)

func barChart(title string, bars chart.Bars, ifEmpty string) *Chart {
	if len(bars.Rows) == 0 {
		return noticeChart(title, ifEmpty)
	}
	return &Chart{title, bars.Draw, bars.Height}
}

func noticeChart(title, text string) *Chart {
	return &Chart{title, func(size Point) *scene.Scene { return chart.Notice(text, size) }, func(float64) float64 { return 60 }}
}

func plainBar(ref model.Ref, label, figure string, value float64, paint scene.Paint) chart.Row {
	return chart.Row{Ref: ref, Label: label, Figure: figure, Tip: label + ": " + figure, Pieces: []chart.Piece{{Value: value, Paint: paint}}}
}

// ConfigurationsChart shows the probability of serving nobody, and of each
// listed configuration, whose bar is a [Row].
func ConfigurationsChart(r *analysis.Result) *Chart {
	bars := chart.Bars{Axis: "probability", Log: true}
	bars.Rows = append(bars.Rows, plainBar(model.Ref{}, "nobody served", say.Probability(r.Failed), r.Failed, failedPaint))
	for i, c := range r.Configurations {
		label := fmt.Sprintf("C%d  %s", i+1, servedGroups(r, c))
		if routes := changedRoutes(r.Configurations[0], c); len(routes) > 0 {
			label += "; " + listed(routes, 2)
		}
		bars.Rows = append(bars.Rows, plainBar(Row(i), label, say.Probability(c.Probability), c.Probability, keptPaint))
	}
	if r.Unlisted > 0 {
		bars.Rows = append(bars.Rows, plainBar(model.Ref{}, "all others", say.Probability(r.Unlisted), r.Unlisted, applicationPaint))
	}
	return barChart("Configurations", bars, "")
}

// servedGroups names those that a configuration serves, or those that it does not if they are fewer.
func servedGroups(r *analysis.Result, c analysis.Configuration) string {
	unserved := slices.DeleteFunc(slices.Clone(r.Groups), func(group string) bool { return slices.Contains(c.Users, group) })
	switch {
	case len(c.Users) <= max(2, len(unserved)):
		return listed(c.Users, 4)
	case len(unserved) == 0:
		return fmt.Sprintf("all %d groups", len(c.Users))
	}
	return "all but " + listed(unserved, 4)
}

// changedRoutes describes the routes of c that base does not take.
func changedRoutes(base, c analysis.Configuration) (routes []string) {
	for _, route := range c.Routes {
		if !slices.Contains(base.Routes, route) {
			routes = append(routes, routeName(route))
		}
	}
	return routes
}

func routeName(r analysis.Route) string { return r.Task + " → " + r.Target }

// listed joins the first few names, and counts the rest.
func listed(names []string, most int) string {
	if len(names) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// CompareChart splits the reward with nothing down into what each architecture
// keeps, what its management loses and what the application loses. Each bar is a [Row].
func CompareChart(r *analysis.CompareResult) *Chart {
	if r.Architectures[0].Solver == analysis.NoSolver {
		bars := chart.Bars{Axis: "probability that nobody is served", Log: true}
		for i, a := range r.Architectures {
			bars.Rows = append(bars.Rows, plainBar(Row(i), a.Architecture, say.Probability(a.Failed), a.Failed, failedPaint))
		}
		return barChart("Architectures", bars, "")
	}
	bars := chart.Bars{Axis: "reward a second", Legend: []chart.Key{
		chart.Swatch("kept", keptPaint), chart.Swatch("lost by the management", managementPaint), chart.Swatch("lost by the application", applicationPaint),
	}}
	// Losses of a few percent would be slivers beside what is kept.
	lossesOnly := !slices.ContainsFunc(r.Architectures, func(a analysis.Compared) bool { return a.Reward.Expected < 0.9*r.Ideal })
	if lossesOnly {
		bars.Axis, bars.Legend = fmt.Sprintf("reward lost a second, out of %s", say.Figure(r.Ideal)), bars.Legend[1:]
	}
	for i, a := range r.Architectures {
		kept := chart.Piece{Value: a.Reward.Expected, Paint: keptPaint}
		management, application := chart.Piece{Value: a.ManagementLoss, Paint: managementPaint}, chart.Piece{Value: r.ApplicationLoss, Paint: applicationPaint}
		row := chart.Row{
			Ref: Row(i), Label: a.Architecture, Figure: say.Figure(kept.Value) + " kept", Pieces: []chart.Piece{kept, management, application},
			Tip: fmt.Sprintf("%s keeps %s a second; its management loses %s, and the application %s",
				a.Architecture, say.Figure(kept.Value), say.Figure(management.Value), say.Figure(application.Value)),
		}
		if lossesOnly {
			row.Figure, row.Pieces = say.Figure(management.Value+application.Value)+" lost", []chart.Piece{application, management}
		}
		bars.Rows = append(bars.Rows, row)
	}
	return barChart("Architectures", bars, "")
}

// RankChart shows each part's reward gain or, where no reward was solved for,
// its Birnbaum importance. A bar stands for its part.
func RankChart(r *analysis.RankResult) *Chart {
	bars := chart.Bars{Axis: "reward gained a second if the part never failed"}
	measure := func(part analysis.Importance) float64 { return part.RewardGain }
	if r.Reward == (analysis.Reward{}) {
		bars.Axis, measure = "Birnbaum importance", func(part analysis.Importance) float64 { return part.Birnbaum }
	}
	for _, part := range r.Components {
		label := fmt.Sprintf("%s (%s)", part.Name, part.Kind)
		bars.Rows = append(bars.Rows, plainBar(model.Ref{Kind: part.Kind, Name: part.Name}, label, say.Figure(measure(part)), measure(part), keptPaint))
	}
	return barChart("Importance of parts", bars, "No part has a failure, so there is nothing to rank.")
}

// CutSetsChart shows the probability of each cut set, whose bar is a [Row].
func CutSetsChart(r *analysis.CutSetsResult) *Chart {
	bars := chart.Bars{Axis: "probability that all its parts are down", Log: true}
	singles, larger := false, false
	for i, set := range r.CutSets {
		label, paint := strings.Join(set.Parts, " + "), earlierPaint
		if len(set.Parts) == 0 {
			label = "nothing down"
		}
		if len(set.Parts) > 1 {
			larger = true
		} else {
			singles, paint = true, weakPaint
		}
		bars.Rows = append(bars.Rows, plainBar(Row(i), label, say.Probability(set.Probability), set.Probability, paint))
	}
	if singles {
		bars.Legend = append(bars.Legend, chart.Swatch("single point of failure", weakPaint))
	}
	if singles && larger {
		bars.Legend = append(bars.Legend, chart.Swatch("several parts together", earlierPaint))
	}
	return barChart("Cut sets of "+r.User, bars, fmt.Sprintf("No set of up to %s leaves %s unserved.", say.Counted(r.Order, "part"), r.User))
}

const noAdvice = "No change was found that raises the reward."

// SuggestionsChart shows what each suggestion would gain alone. Each bar is a [Row].
func SuggestionsChart(r *analysis.AdviseResult) *Chart {
	bars := chart.Bars{Axis: "reward gained a second"}
	for i, s := range r.Suggestions {
		bars.Rows = append(bars.Rows, plainBar(Row(i), s.Description, "+"+say.Figure(s.Gain), s.Gain, keptPaint))
	}
	return barChart("Suggested changes", bars, noAdvice)
}

// StepsChart shows how each step of the advice wins back some of what the
// management loses. Each bar is a [Row].
func StepsChart(r *analysis.AdviseResult) *Chart {
	bars := chart.Bars{Axis: "reward a second above the present " + say.Figure(r.Before), Legend: []chart.Key{
		chart.Swatch("gained by earlier steps", earlierPaint), chart.Swatch("gained by this step", keptPaint), chart.Swatch("still lost by the management", managementPaint),
	}}
	for i, s := range r.Steps {
		bars.Rows = append(bars.Rows, chart.Row{
			Ref: Row(i), Label: fmt.Sprintf("Step %d", i+1), Figure: say.Figure(s.Reward), Tip: s.Description,
			Pieces: []chart.Piece{
				{Value: s.Reward - s.Gain - r.Before, Paint: earlierPaint}, {Value: s.Gain, Paint: keptPaint}, {Value: max(r.Perfect-s.Reward, 0), Paint: managementPaint},
			},
		})
	}
	return barChart("Advised steps", bars, noAdvice)
}

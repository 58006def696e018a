package plot

import (
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/geom"
	"mama/render/internal/chart"
	"mama/render/table"
)

// Cost sets each design's downtime against its cost, joins the designs on the front, and
// names the cheapest that meets every objective.
func Cost(r *analysis.SweepResult) *Plot {
	s := chart.Scatter{X: chart.Axis{Title: "cost, in the model's unit"}, Y: measured(analysis.ByBadTime, table.SweepLoss(r)), Limit: allowed(analysis.ByBadTime, r.Allowed)}
	s.Y.LogBeyond = 10 // the best designs are what matters, and must not crowd the foot of the plot
	styles := map[string]chart.Style{}
	for _, name := range r.Architectures {
		if name != model.Perfect {
			styles[name] = chart.Style(len(styles))
		}
		if name != model.Perfect && len(r.Architectures) > 2 {
			s.Legend = append(s.Legend, chart.Dot{Style: styles[name]}.Key(name))
		}
	}
	dot := func(i int) chart.Dot {
		p := r.Points[i]
		return chart.Dot{Target: target(r, i), At: geom.Pt(p.Cost, table.Plotted(analysis.ByBadTime, p.Score())), Style: styles[p.Architecture], Hollow: !p.Meets}
	}
	onTop := slices.Clone(r.Front)
	if cheapest, found := r.CheapestDesign(); found && findings.HasObjectives(r) {
		s.Callout = &chart.Callout{Dot: dot(cheapest), Lines: table.CheapestLines(r, r.Points[cheapest])}
		onTop = append(slices.DeleteFunc(onTop, func(i int) bool { return i == cheapest }), cheapest)
	}
	for i, p := range r.Points {
		if r.IsDesign(p) && !slices.Contains(onTop, i) {
			s.Dots = append(s.Dots, dot(i))
		}
	}
	for _, i := range onTop {
		s.Dots = append(s.Dots, dot(i))
	}
	for _, i := range r.Front {
		s.Front = append(s.Front, dot(i).At)
	}
	missing := "hollow: misses an objective"
	if len(s.Legend) == 0 && s.Callout != nil {
		s.Legend = []chart.Key{chart.Dot{}.Key("meets every objective")}
		missing = "misses one"
	}
	if slices.ContainsFunc(s.Dots, func(d chart.Dot) bool { return d.Hollow }) {
		s.Legend = append(s.Legend, chart.Dot{Hollow: true}.Key(missing))
	}
	s.Legend = append(s.Legend, chart.FrontKey("the front"))
	return &Plot{"Cost against " + table.SweepLoss(r).Noun(), s}
}

package plot_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/internal/rendertest"
	"mama/render/plot"
	"mama/render/scene"
	"mama/render/table"
)

func sweepOf(axes []analysis.Axis, reward func(architecture int, x, y float64) float64) *analysis.SweepResult {
	r := &analysis.SweepResult{Axes: axes, Architectures: []string{model.Perfect, "one", "two"}}
	second := []float64{0}
	if len(axes) == 2 {
		second = axes[1].Values
	}
	for _, x := range axes[0].Values {
		for _, y := range second {
			for i, name := range r.Architectures {
				r.Points = append(r.Points, analysis.SweepPoint{Architecture: name, Reward: analysis.Reward{Expected: reward(i, x, y), Basis: analysis.Complete}})
			}
			winner := analysis.Winner{Architecture: "one", Tied: reward(1, x, y) == reward(2, x, y)}
			if reward(2, x, y) > reward(1, x, y) {
				winner.Architecture = "two"
			}
			r.Winners = append(r.Winners, winner)
		}
	}
	return r
}

// sampleCharts are of made-up results, so that their pictures do not follow the solvers.
func sampleCharts(name string) map[string]*plot.Plot {
	result := func(architecture string, reward float64) *analysis.Result {
		return &analysis.Result{Architecture: architecture, Reward: analysis.Reward{Expected: reward}, Failed: 0.3, Unlisted: 0.05, Groups: []string{name, "B"},
			Configurations: []analysis.Configuration{
				{Probability: 0.5, Users: []string{name, "B"}},
				{Probability: 0.15, Users: []string{"B"}, Routes: []analysis.Route{{Task: "App", Target: "standby"}}},
			}}
	}
	steps := []analysis.Suggestion{{Description: "Replicate " + name, Reward: 0.8, Gain: 0.2}, {Description: "Add a notify", Reward: 0.85, Gain: 0.05}}
	advice := &analysis.AdviseResult{Before: 0.6, Perfect: 0.9, Steps: steps, Suggestions: steps}
	x := analysis.Axis{Parameter: name, Values: []float64{0, 1, 2, 3}}
	y := analysis.Axis{Parameter: "y", Values: []float64{0, 0.5, 1}}
	reward := func(architecture int, x, y float64) float64 {
		return [...]float64{9 - x, 8 - 2*x, 6.5 - x + y}[architecture]
	}
	lines := sweepOf([]analysis.Axis{x}, reward)
	lines.Crossings = []analysis.Crossing{{At: 1.5, Below: "one", Above: "two"}}
	const minute = 60.0 / analysis.Year
	db := rendertest.Named(model.KindTask, name)
	node := rendertest.Named(model.KindProcessor, "node")
	budget := &analysis.Result{Downtime: []analysis.Downtime{
		{User: "B", Cause: analysis.NoServerLeft, Part: &node, Share: 8 * minute}, {User: "B", Cause: analysis.Detection, Part: &db, Share: 6 * minute},
		{User: "B", Cause: analysis.SwitchOver, Part: &db, Share: 4 * minute}, {User: "other", Cause: analysis.NoNews, Part: &db, Share: 3 * minute},
		{User: "B", Cause: analysis.TooSlow, Share: minute},
	}}
	failover := &analysis.Timeline{
		Part: db, Events: []analysis.Event{{Part: db, Text: name + " fails"}, {At: 25, Text: "kubelet notices"}, {At: 27, Text: "proxy hears"}},
		Users: []analysis.Interruption{{User: "B", Periods: []analysis.Period{{To: 27, Failing: 1}, {From: 27, To: 40, Failing: 0.5}}}},
	}
	windows := analysis.GroupForecast{Window: 30 * 86400, Allowed: new(52.0)}
	for i := range 1001 { // a third have no bad time, and the worst quarter have too much
		windows.Quantiles = append(windows.Quantiles, float64(min(i/333, 1))*52*math.Pow(1.015, float64(i-750)))
	}
	return map[string]*plot.Plot{
		"cost":           plot.Cost(pricedSweep(name)),
		"tornado":        plot.Sensitivity(doubts(name), plot.MostGuesses),
		"configurations": plot.Configurations(result("a", 1)),
		"compare": plot.Architectures(&analysis.CompareResult{Ideal: 1.2, ApplicationLoss: 0.3, Architectures: []analysis.Compared{
			{Result: result(model.Perfect, 0.9)}, {Result: result(name, 0.6), ManagementLoss: 0.3},
		}}),
		"rank": plot.Importance(nil, &analysis.RankResult{Reward: analysis.Reward{Expected: 1}, Components: []analysis.Importance{
			{Name: name, Kind: model.KindManager, RewardGain: 0.08}, {Name: "db", Kind: model.KindTask, RewardGain: 0.02}, {Name: "c1", Kind: model.KindConnector, RewardGain: -0.01},
		}}),
		"cutsets": cutSetsChart(&analysis.CutSetsResult{CutSets: []analysis.CutSet{
			{Parts: []string{name}, Probability: 1e-3}, {Parts: []string{"a", "b"}, Probability: 1e-12}, {Parts: []string{"a", "c"}},
		}}),
		"budget":      plot.Budget(budget, "B", 12),
		"timeline":    plot.Timeline(failover),
		"forecast":    plot.Forecast(&analysis.ForecastResult{Users: map[string]analysis.GroupForecast{name: windows}}, name),
		"suggestions": plot.Suggestions(advice),
		"steps":       plot.Steps(advice),
		"sweep":       plot.Sweep(lines),
		"winners":     plot.Sweep(sweepOf([]analysis.Axis{x, y}, reward)),
	}
}

func TestChartsMatchTheirGoldenPictures(t *testing.T) {
	for name, c := range sampleCharts(rendertest.OddName) {
		d := c.Picture(geom.Point{X: 560, Y: c.Height(560)})
		rendertest.CheckGolden(t, "chart-"+name, rendertest.Exported(t, d, export.SVG, export.Options{}))
	}
}

func TestChartsStayLegibleAtAnySize(t *testing.T) {
	charts := sampleCharts("a name that goes on for so long that no chart could possibly find room for all of it, however wide")
	flat := func(values ...float64) *plot.Plot {
		return plot.Sweep(sweepOf([]analysis.Axis{{Values: values}}, func(int, float64, float64) float64 { return 1e6 }))
	}
	charts["one point"], charts["decades"], charts["close values"] = flat(0), flat(1e-9, 1e-6, 1e-3, 1), flat(1, 1+1e-9)
	for _, p := range []float64{0.5, 1e-323} {
		charts[fmt.Sprint("underflow beside ", p)] = cutSetsChart(&analysis.CutSetsResult{CutSets: []analysis.CutSet{{Probability: p}, {Probability: 5e-324}}})
	}
	charts["nothing"] = plot.Importance(nil, new(analysis.RankResult))
	charts["zeros"] = plot.Importance(nil, &analysis.RankResult{Components: make([]analysis.Importance, 300)})
	for name, c := range charts {
		for _, size := range []geom.Point{{X: 320, Y: 240}, {X: 700, Y: 190}, {X: 1400, Y: 900}} {
			d := c.Picture(size)
			if d.Bounds.Size() != size {
				t.Errorf("%s is %v, and not %v", name, d.Bounds.Size(), size)
			}
			rendertest.CheckLegible(t, fmt.Sprint(name, " at ", size), d.Scene)
		}
	}
}

func TestBarsAreInProportionAndCanBePointedAt(t *testing.T) {
	charts := sampleCharts("m1")
	d := charts["rank"].Picture(geom.Point{X: 600, Y: 200})
	var bars []geom.Rect
	for _, shape := range rendertest.ShapesOf(d.Scene) {
		if shape.Fill.Role == scene.Accent {
			bars = append(bars, shape.Bounds())
		}
	}
	if len(bars) != 3 || math.Abs(bars[0].W()-4*bars[1].W())+math.Abs(bars[1].W()-2*bars[2].W())+math.Abs(bars[2].Max.X-bars[0].Min.X) > 1e-9 {
		t.Fatalf("gains of 0.08, 0.02 and -0.01 are drawn as %v", bars)
	}
	if item, _ := d.At(bars[1].Center(), 0); item.Ref != rendertest.Named(model.KindTask, "db") {
		t.Errorf("the second bar stands for %v", item.Ref)
	}
	d = charts["configurations"].Picture(geom.Point{X: 600, Y: 200})
	item, _ := d.At(rendertest.BoxOf(t, d.Scene, plot.Row(1)).Center(), 0)
	if item.Ref != plot.Row(1) || item.Tip != "C2  B; App → standby: 0.1500" {
		t.Errorf("the second configuration is %+v", item)
	}
}

func TestTheBudgetAddsUpEachPartsCauses(t *testing.T) {
	d := sampleCharts("db")["budget"].Picture(geom.Point{X: 600, Y: 200})
	var tips []string
	for _, item := range d.Items() {
		tips = append(tips, item.Ref.Name+"|"+item.Tip)
	}
	want := []string{"db|db (task), a year: time to notice 6 min, switch-over 4 min", "node|node (processor), a year: no server left 8 min"}
	if words := rendertest.WordsOf(d.Scene); !slices.Equal(tips, want) || !slices.Contains(words, "2 min") || slices.Contains(words, "no news") {
		t.Errorf("the bars are %q, among %q", tips, words)
	}
}

func TestTheForecastColoursTheWindowsThatMiss(t *testing.T) {
	missed := -1 // the legend has one too
	for _, shape := range rendertest.ShapesOf(sampleCharts("B")["forecast"].Picture(geom.Point{X: 600, Y: 300}).Scene) {
		if shape.Fill.Role == scene.Bad {
			missed++
		}
	}
	if missed != 25 {
		t.Errorf("%d windows in 100 miss", missed)
	}
}

func TestLongNamesInACutSetStayApart(t *testing.T) {
	const long = "org.example.platform.billing.database.%s.connection.pool.implementation"
	set := analysis.CutSet{Parts: []string{fmt.Sprintf(long, "east"), fmt.Sprintf(long, "west")}, Probability: 0.1}
	words := rendertest.WordsOf(cutSetsChart(&analysis.CutSetsResult{CutSets: []analysis.CutSet{set}}).Picture(geom.Point{X: 700, Y: 200}).Scene)
	if !slices.ContainsFunc(words, regexp.MustCompile(`east.* \+ .*west`).MatchString) {
		t.Errorf("got %q", words)
	}
}

func TestAChartSaysWhatItLeavesOut(t *testing.T) {
	d := plot.Importance(nil, &analysis.RankResult{Components: slices.Repeat([]analysis.Importance{{Birnbaum: 0.5}}, 300)}).Picture(geom.Point{X: 600, Y: 236})
	if words := rendertest.WordsOf(d.Scene); !slices.Contains(words, "Birnbaum importance (the first 10 of 300)") {
		t.Errorf("got %q", words)
	}
}

func TestAnOverloadShowsInTheComparison(t *testing.T) {
	const hour = 3600.0 / analysis.Year
	under := func(name string, down, slow float64) analysis.Compared {
		return analysis.Compared{Result: &analysis.Result{
			Architecture: name, Parts: 2, Timed: true, Groups: []string{"U"}, Users: map[string]analysis.GroupResult{"U": {Unavailability: down, Slow: slow}},
		}}
	}
	c := plot.Architectures(&analysis.CompareResult{Architectures: []analysis.Compared{under(model.Perfect, 3*hour, 0), under("thin", 4*hour, 20*hour)}})
	words := rendertest.WordsOn(c.Picture(geom.Point{X: 700, Y: c.Height(700)}).Scene)
	if !strings.Contains(words, "|24 h|") || !strings.Contains(words, "too slow") {
		t.Error(words)
	}
}

func cutSetsChart(r *analysis.CutSetsResult) *plot.Plot { return plot.CutSets(table.CutSets(nil, r)) }

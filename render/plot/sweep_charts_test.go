package plot_test

import (
	"math"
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
)

const minuteAYear = 60.0 / analysis.Year

// pricedSweep has 1 to 4 copies at 100 each, under two architectures. The objective allows 60 minutes a year.
func pricedSweep(name string) *analysis.SweepResult {
	r := &analysis.SweepResult{
		Axes: []analysis.Axis{{Parameter: name, Values: []float64{1, 2, 3, 4}, Whole: true}}, Architectures: []string{model.Perfect, "plain", "dear"},
		Measure: analysis.ByBadTime, Allowed: new(60 * minuteAYear), Front: []int{1, 4, 5, 8},
	}
	for copies, minutes := range [][]float64{{6000, 6000, 6000}, {4, 200, 40}, {0.1, 210, 10}, {0, 220, 12}} {
		for a, bad := range minutes {
			r.Points = append(r.Points, analysis.SweepPoint{
				Parameters: map[string]float64{name: float64(copies + 1)}, Architecture: r.Architectures[a],
				Cost: float64(100*(copies+1) + []int{0, 10, 50}[a]), BadShare: bad * minuteAYear, Meets: bad <= 60,
				Users: map[string]analysis.GroupResult{"U": {Unavailability: bad * minuteAYear, Objective: &analysis.Verdict{Met: bad <= 60}}},
			})
		}
	}
	return r
}

// doubts has 20 minutes of downtime a year.
func doubts(name string) *analysis.SensitivityResult {
	trial := func(minutes float64, best string) analysis.Trial {
		return analysis.Trial{Score: analysis.Score{BadShare: minutes * minuteAYear, Meets: minutes <= 45}, Best: best}
	}
	return &analysis.SensitivityResult{
		Architecture: "a", Measure: analysis.ByBadTime, Base: trial(20, "a"), Objectives: true, Allowed: new(45 * minuteAYear),
		Guesses: []analysis.Guess{
			{Names: []string{name}, Value: 7200, Seconds: true, Halved: trial(10, "a"), Doubled: trial(50, "b")},
			{Names: []string{"both ways worse"}, Value: 0.1, Halved: trial(25, "a"), Doubled: trial(30, "a")},
			{Names: []string{"no matter"}, Value: 1, Halved: trial(20, "a"), Doubled: trial(20, "a")},
		},
	}
}

func drawn(c *plot.Plot) *export.Picture { return c.Picture(geom.Point{X: 700, Y: 400}) }

func TestTheCostChartPlacesEachDesignAndNamesTheCheapest(t *testing.T) {
	r := pricedSweep("copies")
	d := drawn(plot.Cost(r))
	at := map[int]geom.Point{}
	for _, item := range d.Items() {
		place, _ := plot.RowOf(item.Ref)
		if _, seen := at[place]; !seen {
			at[place] = item.Box.Center()
		}
		if r.Points[place].Architecture == model.Perfect {
			t.Errorf("perfect knowledge is offered as a design: %s", item.Tip)
		}
	}
	// They cost 150, 250 and 350, and lose 6,000, 40 and 10 minutes.
	across := (at[8].X - at[5].X) / (at[5].X - at[2].X)
	up := (at[8].Y - at[5].Y) / (at[5].Y - at[2].Y)
	if len(at) != 8 || math.Abs(across-1) > 1e-9 || math.Abs(up-math.Log(4)/math.Log(150)) > 1e-9 {
		t.Errorf("the designs are at %v", at)
	}
	if item, _ := d.At(at[5], 0); item.Tip != "copies = 2, under dear: 40 min of downtime a year, cost 250, objectives: met" {
		t.Errorf("the cheapest is %q", item.Tip)
	}
	rendertest.CheckSays(t, strings.Join(rendertest.WordsOf(d.Scene), " "), "Cheapest to meet every objective: cost 250 copies = 2 under dear", "the objective allows 60 min", "1 h")
}

func TestASweepsAxesHaveUnits(t *testing.T) {
	r := pricedSweep("copies")
	words := rendertest.WordsOf(drawn(plot.Sweep(r)).Scene)
	if !slices.Contains(words, "copies (a count)") || slices.Contains(words, "1.5") || !slices.Contains(words, "10 min") || !slices.Contains(words, "0") {
		t.Errorf("over a count: %q", words)
	}
	r.Axes[0] = analysis.Axis{Parameter: "repair", Values: []float64{3600, 7200, 10800, 14400}, Seconds: true}
	if words := rendertest.WordsOf(drawn(plot.Sweep(r)).Scene); !slices.Contains(words, "3 h") {
		t.Errorf("over a time: %q", words)
	}
}

func TestTheTornadosBarsGrowFromTheBase(t *testing.T) {
	d := drawn(plot.Sensitivity(doubts("repair"), plot.MostGuesses))
	var bars []geom.Rect
	for _, shape := range rendertest.ShapesOf(d.Scene) {
		if role := shape.Fill.Role; role == scene.Series(0) || role == scene.Series(1) {
			bars = append(bars, shape.Bounds())
		}
	}
	bars = bars[2:] // after the legend's
	base := bars[0].Max.X
	minute := bars[0].W() / 10
	for i, minutes := range []float64{30, 5, 10} {
		if bar := bars[i+1]; math.Abs(bar.Min.X-base)+math.Abs(bar.W()-minutes*minute) > 1e-6 {
			t.Errorf("%g minutes more are drawn as %v", minutes, bar)
		}
	}
	if len(bars) != 4 || bars[2].Grow(-0.01).Overlaps(bars[3]) {
		t.Errorf("the bars are %v", bars)
	}
	rendertest.CheckSays(t, strings.Join(rendertest.WordsOf(d.Scene), " "), "repair (2 h) b wins if doubled 10 min 50 min", "as written: 20 min")
}

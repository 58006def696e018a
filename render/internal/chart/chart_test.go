package chart

import (
	"math"
	"slices"
	"testing"

	"mama/render/geom"
	"mama/render/scene"
)

var filled = scene.Paint{Role: scene.Accent}

// drawnBars gives the boxes of a chart's pieces, and its texts.
func drawnBars(b Bars) (pieces []geom.Rect, texts []string) {
	drawn := b.Draw(geom.Pt(600, b.Height(600)))
	drawn.Walk(drawn.Bounds, scene.Marks{}, func(shape *scene.Shape) {
		switch {
		case shape.IsText():
			texts = append(texts, shape.Text.Line.Text)
		case shape.Fill == filled:
			pieces = append(pieces, shape.Bounds())
		}
	})
	return pieces, texts
}

func barsOf(axis Axis, rows ...[]float64) Bars {
	b := Bars{Axis: axis}
	for _, values := range rows {
		var row Row
		for _, value := range values {
			row.Pieces = append(row.Pieces, Piece{Value: value, Paint: filled})
		}
		b.Rows = append(b.Rows, row)
	}
	return b
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

func TestPiecesAreInProportionAndFollowEachOther(t *testing.T) {
	pieces, _ := drawnBars(barsOf(Axis{}, []float64{3, 1}, []float64{-2}))
	if len(pieces) != 3 {
		t.Fatalf("the pieces are %v", pieces)
	}
	unit := pieces[1].W()
	if !near(pieces[0].W(), 3*unit) || !near(pieces[2].W(), 2*unit) {
		t.Errorf("the pieces are out of proportion: %v", pieces)
	}
	if !near(pieces[1].Min.X, pieces[0].Max.X) || !near(pieces[2].Max.X, pieces[0].Min.X) {
		t.Errorf("the second must follow the first, and the negative one end at 0: %v", pieces)
	}
}

func TestALogarithmicAxisSpacesEqualRatiosEqually(t *testing.T) {
	pieces, _ := drawnBars(barsOf(Axis{Log: true}, []float64{1}, []float64{1e-3}, []float64{1e-6}))
	if len(pieces) != 3 || !near(pieces[0].Max.X-pieces[1].Max.X, pieces[1].Max.X-pieces[2].Max.X) {
		t.Errorf("the bars are %v", pieces)
	}
}

func TestAnAxisOfTimeHasRoundTicksInOneUnit(t *testing.T) {
	const minute = 60
	_, texts := drawnBars(barsOf(Axis{Seconds: true}, []float64{47 * minute}))
	if !slices.Contains(texts, "20 min") || !slices.Contains(texts, "40 min") {
		t.Errorf("the ticks are %q", texts)
	}
}

func TestAStretchedScaleLeavesEveryValueInPlace(t *testing.T) {
	for _, log := range []bool{false, true} {
		narrow := scale{low: 1, high: 100, from: 50, to: 150, log: log}
		wide := narrow.stretched(40, 200)
		if !near(wide.at(10), narrow.at(10)) || !near(wide.at(100), 150) {
			t.Errorf("%+v became %+v", narrow, wide)
		}
	}
}

package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mama/render/geom"
)

// Boxes in columns, with wires between any two: each starts and ends on the right sides, and crosses no box.
func TestFlowingWiresKeepOffEveryBox(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for range 20 {
		var field Field
		for i := range 24 {
			field.Solids = append(field.Solids, geom.XYWH(float64(i/6*260+10*random.IntN(4)), float64(i%6*110+10*random.IntN(3)), float64(100+20*random.IntN(3)), 50))
		}
		var wires []Wire
		for range 25 {
			from := random.IntN(24)
			to := random.IntN(24)
			if from != to {
				wires = append(wires, Wire{From: End{Box: field.Solids[from], Sides: Right}, To: End{Box: field.Solids[to], Sides: Left}})
			}
		}
		routes, err := Flow(t.Context(), field, wires)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range routes {
			w := wires[i]
			if r.Points[0].X != w.From.Box.Max.X || r.Points[len(r.Points)-1].X != w.To.Box.Min.X {
				t.Fatalf("%v runs %v", w, r.Points)
			}
			if isForward := w.To.Box.Min.X > w.From.Box.Max.X+60; isForward && r.Curve.Points == nil {
				t.Errorf("%v is no curve", w)
			}
			for along := 0.0; along < geom.Length(r.Points); along += 5 {
				at := geom.Along(r.Points, along)
				if slices.ContainsFunc(field.Solids, func(box geom.Rect) bool { return box.Grow(-1).Contains(at) }) {
					t.Fatalf("%v is inside a box at %v", w, at)
				}
			}
		}
	}
}

func TestFlowingWiresPassABoxInLanesOfTheirOwn(t *testing.T) {
	from := geom.XYWH(0, 0, 100, 50)
	wall := geom.XYWH(200, -20, 100, 90)
	to := geom.XYWH(400, 0, 100, 50)
	wires := slices.Repeat([]Wire{{From: End{Box: from}, To: End{Box: to}}}, 5)
	routes, err := Flow(t.Context(), Field{Solids: []geom.Rect{from, wall, to}}, wires)
	if err != nil {
		t.Fatal(err)
	}
	var lanes []float64
	for _, r := range routes {
		y := r.Points[slices.IndexFunc(r.Points, func(p geom.Point) bool { return p.X >= wall.Min.X })].Y
		if slices.ContainsFunc(lanes, func(other float64) bool { return math.Abs(other-y) < laneGap-1 }) {
			t.Errorf("a wire passes at %g, beside %v", y, lanes)
		}
		lanes = append(lanes, y)
	}
}

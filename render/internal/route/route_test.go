package route

import (
	"math/rand/v2"
	"slices"
	"testing"

	"mama/render/geom"
)

// step is one stretch of a track, between two crossings of the grid.
type step struct{ middle geom.Point }

func stepsOf(line []geom.Point) (steps []step) {
	for i := 1; i < len(line); i++ {
		for d := Pitch / 2.0; d < line[i].Distance(line[i-1]); d += Pitch {
			p := geom.Toward(line[i-1], line[i], d)
			steps = append(steps, step{geom.Pt(float64(int(p.X+0.5)), float64(int(p.Y+0.5)))})
		}
	}
	return steps
}

func scatter(random *rand.Rand, n int) (boxes []geom.Rect) {
	for len(boxes) < n {
		box := geom.XYWH(float64(random.IntN(90)*Pitch), float64(random.IntN(60)*Pitch), 100, 40)
		if !slices.ContainsFunc(boxes, box.Grow(50).Overlaps) {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

func TestWiresKeepOffBoxesAndEachOther(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		boxes := scatter(random, 12)
		var wires []Wire
		for i := range boxes {
			other := End{Box: boxes[(i+1+i%2)%len(boxes)]}
			wires = append(wires, Wire{From: End{Box: boxes[i]}, To: other}, Wire{From: other, To: End{Box: boxes[i]}})
		}
		routes, err := Lay(t.Context(), Field{Solids: boxes}, wires)
		if err != nil {
			t.Fatal(err)
		}
		users := map[step]int{}
		for i, r := range routes {
			if !wires[i].From.Box.Contains(r.Points[0]) || !wires[i].To.Box.Contains(r.Points[len(r.Points)-1]) {
				t.Errorf("seed %d: wire %d misses its ends", seed, i)
			}
			for _, s := range stepsOf(r.Points) {
				users[s]++
				if users[s] > 1 || slices.ContainsFunc(boxes, func(b geom.Rect) bool { return b.Contains(s.middle) }) {
					t.Errorf("seed %d: wire %d is in the way at %v", seed, i, s.middle)
				}
			}
		}
	}
}

// A shared trunk says that each of its leaves is joined to each of its hubs, which must be so.
func TestTrunksClaimNoWireThatIsNotThere(t *testing.T) {
	boxes := scatter(rand.New(rand.NewPCG(7, 1)), 18)
	hubs := boxes[:2]
	leaves := boxes[2:]
	var wires []Wire
	for i, leaf := range leaves {
		for _, hub := range hubs[:min(2, i+1)] { // the first leaf has only one
			wires = append(wires, Wire{From: End{Box: leaf}, To: End{Box: hub}, Mergeable: true})
		}
	}
	routes, err := Lay(t.Context(), Field{Solids: boxes}, wires)
	if err != nil {
		t.Fatal(err)
	}
	tracks := Tracks{}
	wanted := map[step]bool{}
	drawn := map[step]int{}
	for i, r := range routes {
		if shares := r.Trunk == routes[1].Trunk; shares != (i > 0) || r.Trunk == 0 {
			t.Errorf("wire %d is on trunk %d", i, r.Trunk)
		}
		for _, s := range stepsOf(r.Points) {
			wanted[s] = true
		}
		for _, branch := range tracks.Claim(r) {
			for _, s := range stepsOf(branch) {
				drawn[s]++
			}
		}
	}
	twice := 0
	for s := range wanted {
		twice += drawn[s] - 1
		if drawn[s] == 0 {
			t.Errorf("the trunk has a gap at %v", s.middle)
		}
	}
	if twice > len(wires) {
		t.Errorf("%d steps are drawn twice, more than one at each junction", twice)
	}
}

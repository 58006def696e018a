package dot

import (
	"errors"
	"sync"
	"testing"

	"mama/render/geom"
)

func chain(n int) Graph {
	g := Graph{NodeGap: 10, RankGap: 30, Curves: true}
	for i := range n {
		g.Nodes = append(g.Nodes, Node{Size: geom.Pt(60, 20)})
		if i > 0 {
			g.Edges = append(g.Edges, Edge{From: i - 1, To: i, Label: geom.Pt(40, 14)})
		}
	}
	return g
}

func TestLabelledChainsRunDownwardsFromAnyGoroutine(t *testing.T) {
	var group sync.WaitGroup
	for n := 2; n < 10; n++ {
		group.Go(func() {
			layout, err := Lay(t.Context(), chain(n))
			if err != nil || len(layout.Edges) != n-1 {
				t.Errorf("%v, %v", layout, err)
				return
			}
			for i, curve := range layout.Edges {
				from := layout.Nodes[i]
				to := layout.Nodes[i+1]
				points := curve.Path.Points
				if !from.Grow(1).Contains(points[0]) || !to.Grow(1).Contains(points[len(points)-1]) || curve.Label.Y < from.Max.Y || curve.Label.Y > to.Min.Y {
					t.Errorf("from %v to %v runs %v", from, to, curve)
				}
			}
		})
	}
	group.Wait()
}

func TestAHugeGraphIsRefused(t *testing.T) {
	if _, err := Lay(t.Context(), chain(maxEffort)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

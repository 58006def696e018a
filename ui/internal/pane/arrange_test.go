package pane

import (
	"slices"
	"testing"

	"mama/render/geom"
)

func TestAlignmentsLineUpAndSpaceBoxes(t *testing.T) {
	boxes := []geom.Rect{geom.XYWH(300, 0, 100, 40), geom.XYWH(0, 50, 60, 20), geom.XYWH(70, 160, 140, 40)}
	want := map[string][]geom.Point{
		"Left":         {{X: 0, Y: 0}, {X: 0, Y: 50}, {X: 0, Y: 160}},
		"Centre":       {{X: 150, Y: 0}, {X: 170, Y: 50}, {X: 130, Y: 160}},
		"Right":        {{X: 300, Y: 0}, {X: 340, Y: 50}, {X: 260, Y: 160}},
		"Top":          {{X: 300, Y: 0}, {X: 0, Y: 0}, {X: 70, Y: 0}},
		"Middle":       {{X: 300, Y: 80}, {X: 0, Y: 90}, {X: 70, Y: 80}},
		"Bottom":       {{X: 300, Y: 160}, {X: 0, Y: 180}, {X: 70, Y: 160}},
		"Space across": {{X: 300, Y: 0}, {X: 0, Y: 50}, {X: 110, Y: 160}},
		"Space down":   {{X: 300, Y: 0}, {X: 0, Y: 90}, {X: 70, Y: 160}},
	}
	for _, how := range Alignments() {
		if got := how.corners(boxes); !slices.Equal(got, want[how.Name]) {
			t.Errorf("%s gives %v, not %v", how.Name, got, want[how.Name])
		}
	}
}

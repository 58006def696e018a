package place

import (
	"math/rand/v2"
	"slices"
	"testing"

	"mama/render/geom"
)

func TestAGrownBoxMovesOnlyWhatItCovers(t *testing.T) {
	boxes := []geom.Rect{geom.XYWH(0, 0, 300, 40), geom.XYWH(150, 0, 100, 40), geom.XYWH(310, 0, 100, 40), geom.XYWH(0, 100, 100, 40)}
	if got, want := MakeRoom(boxes, 30), []geom.Point{{}, {Y: 70}, {}, {}}; !slices.Equal(got, want) {
		t.Errorf("they move by %v, not %v", got, want)
	}
}

func TestAnyPileOfBoxesIsParted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 50 {
		boxes := make([]geom.Rect, 30)
		for i := range boxes {
			boxes[i] = geom.XYWH(400*random.Float64(), 300*random.Float64(), 20+200*random.Float64(), 20+90*random.Float64())
		}
		for i, by := range MakeRoom(boxes, 30) {
			boxes[i] = boxes[i].Add(by)
			if slices.ContainsFunc(boxes[:i], boxes[i].Overlaps) {
				t.Fatalf("box %d still overlaps: %v", i, boxes[:i+1])
			}
		}
	}
}

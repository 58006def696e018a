package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnIndexFindsWhatASearchOfAllFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 0))
	anyRect := func() Rect {
		side := math.Pow(10, 4*random.Float64()) // some are too large for the cells
		return XYWH(4000*random.Float64()-2000, 4000*random.Float64()-2000, side*random.Float64(), side*random.Float64())
	}
	var index Index
	all := make([]Rect, 200)
	for i := range all {
		all[i] = anyRect()
		index.Add(all[i], i)
	}
	for range 200 {
		query := anyRect()
		var want []int
		for i, r := range all {
			if r.Overlaps(query) {
				want = append(want, i)
			}
		}
		if got := slices.Compact(slices.Sorted(index.Overlapping(query))); !slices.Equal(got, want) {
			t.Fatalf("%v overlaps %v, not %v", query, want, got)
		}
	}
}

func TestCurvesHaveTheLengthsOfCircles(t *testing.T) {
	for name, c := range map[string]struct {
		path Path
		want float64
	}{
		"a circle":         {Circle(Pt(3, 4), 100), 2 * math.Pi * 100},
		"a rounded corner": {Rounded([]Point{{0, 0}, {100, 0}, {100, 100}}, 40), 120 + math.Pi*20},
	} {
		got := Length(c.path.Polyline())
		if math.Abs(got/c.want-1) > 0.002 {
			t.Errorf("%s is %g long, not %g", name, got, c.want)
		}
	}
}

func TestDistancesAlongAndFromALine(t *testing.T) {
	line := []Point{{0, 0}, {30, 40}, {30, 100}}
	if at := Along(line, 60); at != Pt(30, 50) {
		t.Errorf("60 along is %v", at)
	}
	if beside, beyond := SegmentDistance(Pt(35, 70), line[1], line[2]), SegmentDistance(Pt(33, 104), line[1], line[2]); beside != 5 || beyond != 5 {
		t.Errorf("the distances are %g and %g, not 5", beside, beyond)
	}
}

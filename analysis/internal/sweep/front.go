package sweep

import (
	"cmp"
	"slices"
)

// Design is one point of a sweep.
type Design struct {
	Outcome
	Point int
	Cost  float64
	Meets bool
}

// Front gives, from the cheapest, the points of the designs that have less bad time than
// any that costs no more. The best of equals stands for them all.
func Front(designs []Design) []int {
	front := []int{}
	var last Outcome
	for _, d := range slices.SortedStableFunc(slices.Values(designs), func(a, b Design) int {
		return cmp.Compare(cmp.Or(Lead(a.Cost, b.Cost), ByBadTime.Compare(b.Outcome, a.Outcome)), 0)
	}) {
		if len(front) == 0 || ByBadTime.Lead(d.Outcome, last) > 0 {
			front = append(front, d.Point)
			last = d.Outcome
		}
	}
	return front
}

// Cheapest gives the point of the cheapest design that meets its objectives. Among
// equals it is the one with most reward, and then that with least bad time.
func Cheapest(designs []Design) (point int, found bool) {
	designs = slices.DeleteFunc(slices.Clone(designs), func(d Design) bool { return !d.Meets })
	if len(designs) == 0 {
		return 0, false
	}
	return slices.MinFunc(designs, func(a, b Design) int {
		return cmp.Compare(cmp.Or(Lead(a.Cost, b.Cost), Lead(b.Reward, a.Reward), ByBadTime.Compare(b.Outcome, a.Outcome)), 0)
	}).Point, true
}

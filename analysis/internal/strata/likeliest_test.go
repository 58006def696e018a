package strata

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLikeliestGoesThroughEveryStateInOrder(t *testing.T) {
	failure := []float64{0.01, 0, 0.3, 1, 0.1, 0.2}
	chance := func(down []int) float64 {
		p := 1.0
		for part, q := range failure {
			p *= map[bool]float64{true: q, false: 1 - q}[slices.Contains(down, part)]
		}
		return p
	}
	l := NewLikeliest(failure)
	seen := map[string]bool{}
	last := 1.0
	sum := 0.0
	for !l.Done() {
		down, p := l.Next()
		seen[fmt.Sprint(down)] = true
		sum += p
		if p > last || math.Abs(p-chance(down)) > 1e-15 || math.Abs(sum+l.Rest()-1) > 1e-15 {
			t.Fatalf("%v has the probability %v, after %v, and leaves %v", down, p, last, l.Rest())
		}
		last = p
		if len(seen) != 3 {
			continue
		}
		const draws = 20_000
		counts := map[string]float64{}
		states := l.Draw(rand.New(rand.NewPCG(1, 1)), draws)
		for _, s := range states {
			counts[fmt.Sprint(s)]++
		}
		for _, s := range states[:50] {
			if got, want := counts[fmt.Sprint(s)]/draws, chance(s)/l.Rest(); seen[fmt.Sprint(s)] || math.Abs(got-want) > 0.015 {
				t.Errorf("%v was drawn with the share %v, want %v", s, got, want)
			}
		}
	}
	if len(seen) != 16 {
		t.Errorf("%d states, want 16", len(seen))
	}
}

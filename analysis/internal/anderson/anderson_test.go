package anderson_test

import (
	"math"
	"testing"

	"mama/analysis/internal/anderson"
)

// On a linear map in n dimensions, mixing is exact after n+1 steps. Plain
// iteration of x = rate x + 1 would take thousands.
func TestLinearMapIsSolvedInAFewSteps(t *testing.T) {
	rates := []float64{0.999, 0.5, -0.9}
	x := make([]float64, 3)
	step := make([]float64, 3)
	mixer := anderson.New(3, 3)
	for range 6 {
		for i, rate := range rates {
			step[i] = rate*x[i] + 1 - x[i]
		}
		for i, jump := range mixer.Jump(step) {
			x[i] += step[i] + jump
		}
	}
	for i, rate := range rates {
		if want := 1 / (1 - rate); !(math.Abs(x[i]/want-1) < 1e-4) {
			t.Errorf("x[%d] = %g, want %g", i, x[i], want)
		}
	}
}

func TestStepsThatDoNotChangeGiveNoJump(t *testing.T) {
	mixer := anderson.New(1, 2)
	for range 4 {
		if jump := mixer.Jump([]float64{1})[0]; jump != 0 {
			t.Fatalf("jumped by %g", jump)
		}
	}
}

package sweep

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"mama/model/parallel"
)

func TestRunDoesEachJobOnceAndItsProgressOnlyGrows(t *testing.T) {
	var shares []float64
	runs := make([]int, 64)
	err := Run(t.Context(), len(runs), func(share float64) { shares = append(shares, share) }, func(job int, progress func(float64)) error {
		runs[job]++
		progress(0.5)
		progress(0.25)
		return nil
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("%v, after %v, with progress %v", err, runs, shares)
	}
}

func TestRunGivesTheFirstError(t *testing.T) {
	for range 100 {
		err := Run(t.Context(), 50, func(float64) {}, func(job int, _ func(float64)) error {
			if job < 7 {
				return nil
			}
			return fmt.Errorf("job %d", job)
		})
		if err == nil || err.Error() != "job 7" {
			t.Fatal(err)
		}
	}
}

func TestAJobsPanicIsAnError(t *testing.T) {
	err := Run(t.Context(), 5, func(float64) {}, func(int, func(float64)) error { panic("fault") })
	if !errors.As(err, new(*parallel.Panic)) {
		t.Errorf("it gave %v", err)
	}
}

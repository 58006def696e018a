package mva_test

import (
	"fmt"
	"testing"

	"mama/analysis/internal/analytic/mva"
	"mama/analysis/internal/lqn/lqntest"
)

// A stream split evenly among like M/G/1 queues is a Poisson stream at each, whether they
// are processors or tasks. So Pollaczek and Khinchine's formula holds for any number.
func TestLikeCopiesAreSeparateQueues(t *testing.T) {
	const rho, cv2 = 0.7, 3
	for _, copies := range []int{1, 2, 1000} {
		for _, server := range []string{"processor: p, threads: inf", "processor: far"} {
			n := lqntest.Network(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {}}
tasks: {T: {%s, entries: {e: {arrivals: %g, demand: 1, cv2: %d}}}}`, server, rho*float64(copies), cv2))
			n.Tasks[0].Twins = copies - 1
			n.Processors[0].Twins = copies - 1
			a, err := mva.Analyze(t.Context(), n)
			if err != nil {
				t.Fatal(err)
			}
			lqntest.Near(t, fmt.Sprint(copies, " of ", server), a.Solution.Groups[0].Response, 1+rho*(1+cv2)/2/(1-rho), 1e-5)
		}
	}
}

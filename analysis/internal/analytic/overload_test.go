package analytic_test

import (
	"fmt"
	"testing"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/simulate"
)

func TestThinkingUsersAreOverloadedUnderHalfTheirThroughput(t *testing.T) {
	for _, c := range []struct {
		users int
		think float64
	}{{2, 9}, {18, 9}, {22, 9}, {1900, 999}, {2100, 999}, {50, 0}} {
		builder := lqntest.Builder(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {}}
tasks:
  U: {processor: far, users: %d, think: %g, entries: {u: {calls: {a: 1}, deterministic: true}}}
  A: {processor: p, threads: inf, entries: {a: {demand: 1}}}`, c.users, c.think))
		n := builder.BuildAll()
		want := c.think > 0 && lqntest.Repairman(c.users, 1, c.think) < float64(c.users)/(c.think+1)/2
		simulated, err := simulate.Solve(t.Context(), n, simulate.Options{Precision: 0.01})
		if err != nil {
			t.Fatal(err)
		}
		if got := solve(t, n, analytic.Normal).Groups[0].Overloaded; got != want || simulated.Groups[0].Overloaded != want {
			t.Errorf("%v: overloaded is %t, and %t by simulation, want %t", c, got, simulated.Groups[0].Overloaded, want)
		}
		if got := builder.CanOverload(); got != (c.think > 0 && c.users > 2) {
			t.Errorf("%v: CanOverload is %t", c, got)
		}
	}
}

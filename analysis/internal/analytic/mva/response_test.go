package mva_test

import (
	"fmt"
	"math"
	"testing"

	"mama/analysis/internal/analytic/mva"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/simulate"
)

// Takács's queue with feedback: a job that makes a geometric number of visits, N on
// average and at least one, takes (N s + ρ (r - s)) / (1 - ρ).
func TestReturningRequests(t *testing.T) {
	for _, cv2 := range []float64{0, 1, 5} {
		for _, calls := range []float64{0.5, 3, 20} {
			for _, rho := range []float64{0.3, 0.9} {
				s := solve(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {}}
tasks:
  T: {processor: far, threads: inf, entries: {e: {arrivals: %g, calls: {a: %g}}}}
  A: {processor: p, threads: inf, entries: {a: {demand: 1, cv2: %g}}}`, rho/calls, calls, cv2))
				want := calls / (1 + calls) * (1 + calls + rho*(cv2-1)/2) / (1 - rho)
				lqntest.Near(t, fmt.Sprint(cv2, calls, rho), s.Groups[0].Response, want, 0.01)
			}
		}
	}
}

// In light traffic, an arrival that finds c constant services waits for the least of c
// uniform residuals, which is 1 / (c + 1) of one.
func TestFirstOfSeveralDepartures(t *testing.T) {
	const cores, load = 4.0, 0.2
	s := solve(t, fmt.Sprintf(`processors: {p: {cores: %g}}
tasks: {T: {processor: p, threads: inf, entries: {e: {arrivals: %g, demand: 1, cv2: 0}}}}`, cores, load))
	full := math.Exp(-load) * math.Pow(load, cores) / math.Gamma(cores+1) / (1 - load/cores)
	lqntest.Near(t, "wait", (s.Groups[0].Response-1)/full, 1/(cores+1), 0.1)
}

// Threads that only wait for one core change nothing, however many they are.
func TestPoolAboveOneCore(t *testing.T) {
	const users, think = 100, 115
	for _, threads := range []int{1, 2, 4, 16, 64} {
		s := solve(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {}}
tasks:
  U: {processor: far, users: %d, think: %d, entries: {u: {calls: {a: 1}, deterministic: true}}}
  A: {processor: p, threads: %d, entries: {a: {demand: 1}}}`, users, think, threads))
		lqntest.Near(t, fmt.Sprint(threads, " threads"), s.Groups[0].Response, users/lqntest.Repairman(users, 1, think)-think, 0.07)
	}
}

func TestResponsesAgainstSimulation(t *testing.T) {
	for name, tasks := range map[string]string{
		"a user who never rests hides no others": `
  Busy: {processor: far, users: 1, entries: {busy: {calls: {a: 1}, deterministic: true}}}
  Idle: {processor: far, users: 6, think: 15, entries: {idle: {calls: {a: 1}, deterministic: true}}}
  A: {processor: far, threads: 2, entries: {a: {demand: 1}}}`,
		"long services bunch the requests behind them": `
  U: {processor: p, users: 200, think: 300, entries: {u: {demand: 0.02, calls: {a: 1}, deterministic: true}}}
  V: {processor: p, users: 200, think: 1600, entries: {v: {demand: 4}}}
  A: {processor: q, threads: inf, entries: {a: {demand: 1}}}`,
	} {
		t.Run(name, func(t *testing.T) {
			text := "processors: {far: {scheduling: inf}, p: {}, q: {}}\ntasks:" + tasks
			want, err := simulate.Solve(t.Context(), lqntest.Network(t, text), simulate.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for g, got := range solve(t, text).Groups {
				lqntest.Near(t, "response", got.Response, want.Groups[g].Response, 0.07)
			}
		})
	}
}

// Each of these is over 12% off without one correction. The responses are simulated, to 3%.
func TestShortVisitsAmongLong(t *testing.T) {
	for name, c := range map[string]struct {
		seed      uint64
		responses []float64
	}{
		"they keep a pool from filling":        {1901, []float64{0.5894, 0.6312}},
		"they wait for what a pool holds back": {61322, []float64{0.06883, 0.09838}},
		"they outwait a bunch":                 {1630, []float64{0.7437, 0.05537}},
	} {
		a, err := mva.Analyze(t.Context(), lqntest.Web(c.seed))
		if err != nil {
			t.Fatal(err)
		}
		for g, want := range c.responses {
			lqntest.Near(t, name, a.Solution.Groups[g].Response, want, 0.1)
		}
	}
}

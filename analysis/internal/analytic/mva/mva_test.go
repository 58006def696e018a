package mva_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"mama/analysis/internal/analytic/mva"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
)

func solve(t *testing.T, text string) *lqn.Solution {
	t.Helper()
	a, err := mva.Analyze(t.Context(), lqntest.Network(t, text))
	if err != nil {
		t.Fatal(err)
	}
	s := a.Solution
	if !s.Converged {
		t.Errorf("not converged after %d iterations", s.Iterations)
	}
	return s
}

func TestNothingQueues(t *testing.T) {
	const processors = "processors: {far: {scheduling: inf}, one: {}, fast: {speed: 4}}\ntasks:\n"
	for name, c := range map[string]struct {
		tasks string
		want  float64
	}{
		"infinite servers": {`
  U: {processor: far, users: 20, think: 3, entries: {u: {demand: 0.5, calls: {a: 2}}}}
  A: {processor: far, threads: inf, entries: {a: {demand: 0.25, think: 1}}}`, 20 / 6.0},
		"one user on shared servers": {`
  U: {processor: one, users: 1, entries: {u: {demand: 1, calls: {a: 2, b: 0.5}}}}
  A: {processor: one, entries: {a: {demand: 1, calls: {b: 1}}}}
  B: {processor: fast, entries: {b: {demand: 8}}}`, 1 / 8.0},
		"forwarding": {`
  U: {processor: far, users: 1, entries: {u: {calls: {a: 1}}}}
  A: {processor: one, entries: {a: {demand: 1, forwards: {b: 0.5}}}}
  B: {processor: one, entries: {b: {demand: 2}}}`, 1 / 2.0},
		"a second phase and a send": {`
  U: {processor: far, users: 2, entries: {u: {demand: 1, calls: {a: 1}, sends: {a: 3}}}}
  A: {processor: far, threads: inf, entries: {a: {demand: 1, phase2: {demand: 9}}}}`, 1},
		"a choice and a loop": {`
  U:
    processor: one
    users: 1
    entries: {u: {start: first}}
    activities:
      first: {demand: 1, choose: {left: 0.25, right: 0.75}}
      left: {demand: 4, next: last}
      right: {loop: {body: 2}, next: last}
      body: {demand: 2}
      last: {demand: 1}`, 1 / 6.0},
		"the longer of two exponentials": {`
  U:
    processor: far
    users: 1
    entries: {u: {start: first}}
    activities:
      first: {fork: [left, right]}
      left: {demand: 1, next: last}
      right: {demand: 2, next: last}
      last: {join: true}`, 1 / (3 - 2/3.0)},
	} {
		t.Run(name, func(t *testing.T) {
			lqntest.Near(t, "throughput", solve(t, processors+c.tasks).Groups[0].Throughput, c.want, 1e-12)
		})
	}
}

// erlangWait is the mean wait in an M/M/c queue whose service takes 1.
func erlangWait(servers int, load float64) float64 {
	blocking := 1.0
	for k := range servers {
		blocking = load * blocking / (float64(k+1) + load*blocking)
	}
	c := float64(servers)
	return blocking / (1 - load/c*(1-blocking)) / (c - load)
}

func TestOpenQueues(t *testing.T) {
	const text = "processors: {p: {%s}}\ntasks: {T: {processor: p, threads: %s, entries: {e: {arrivals: %g, demand: 1, cv2: %g}}}}"
	for _, c := range []struct {
		processor, threads string
		rate, cv2, wait    float64
	}{
		{"", "inf", 0.5, 1, 1},
		{"", "inf", 0.999, 1, 999},
		{"", "1", 0.8, 0, 2}, // Pollaczek and Khinchine: ρ (1 + cv2) / 2(1 - ρ)
		{"", "inf", 0.8, 5, 12},
		{"scheduling: ps", "inf", 0.8, 5, 4},
		{"cores: 4", "inf", 3, 1, erlangWait(4, 3)},
		{"scheduling: inf", "10", 9.5, 1, erlangWait(10, 9.5)},
		{"scheduling: inf", "5000", 4950, 1, erlangWait(5000, 4950)},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			g := solve(t, fmt.Sprintf(text, c.processor, c.threads, c.rate, c.cv2)).Groups[0]
			lqntest.Near(t, "throughput", g.Throughput, c.rate, 1e-12)
			lqntest.Near(t, "wait", g.Response-1, c.wait, 2e-3)
		})
	}
}

// The responses are Cobham's for two Poisson streams of load 0.3 each.
func TestOpenPriorities(t *testing.T) {
	for order, want := range map[string][2]float64{
		"preemptive": {1 / 0.7, 1 / (0.7 * 0.4)},
		"priority":   {1 + 0.6/0.7, 1 + 0.6/(0.7*0.4)},
	} {
		s := solve(t, `processors: {p: {scheduling: `+order+`}}
tasks:
  High: {processor: p, threads: inf, priority: 2, entries: {high: {arrivals: 0.3, demand: 1}}}
  Low: {processor: p, threads: inf, entries: {low: {arrivals: 0.3, demand: 1}}}`)
		for g, response := range want {
			lqntest.Near(t, order, s.Groups[g].Response, response, 1e-4)
		}
	}
}

func TestUsersOfOneStation(t *testing.T) {
	for _, users := range []int{2, 5, 30, 1000, 1_000_000} {
		for _, threads := range []int{1, 4, 50} {
			for _, load := range []float64{0.3, 1, 3} {
				think := float64(users) / float64(threads) / load
				s := solve(t, fmt.Sprintf(`processors: {far: {scheduling: inf}}
tasks:
  U: {processor: far, users: %d, think: %g, entries: {u: {calls: {a: 1}, deterministic: true}}}
  A: {processor: far, threads: %d, entries: {a: {demand: 1}}}`, users, think, threads))
				lqntest.Near(t, fmt.Sprint(users, threads, load), s.Groups[0].Throughput, lqntest.Repairman(users, threads, think), 0.02)
			}
		}
	}
}

func TestOverload(t *testing.T) {
	const processors = "processors: {far: {scheduling: inf}, p: {}}\ntasks:\n"
	for name, c := range map[string]struct {
		tasks string
		want  []float64
	}{
		"of a task":      {"  T: {processor: far, threads: 3, entries: {e: {arrivals: 5, demand: 1}}}", []float64{3}},
		"of a processor": {"  T: {processor: p, threads: inf, entries: {e: {arrivals: 2, demand: 1}}}", []float64{1}},
		"by a hair":      {"  T: {processor: p, entries: {e: {arrivals: 1.001, demand: 1}}}", []float64{1}},
		"by far":         {"  T: {processor: p, threads: 8, entries: {e: {arrivals: 1e6, demand: 1}}}", []float64{1}},
		"shared in proportion": {
			"  T: {processor: p, entries: {e: {arrivals: 3, demand: 1}, f: {arrivals: 1, demand: 1}}}", []float64{0.75, 0.25}},
		"further in": {`
  T: {processor: far, threads: inf, entries: {e: {arrivals: 2, calls: {a: 2}}}}
  A: {processor: p, threads: 2, entries: {a: {demand: 1}}}`, []float64{0.5}},
		"twice along a forwarding chain": {`
  T: {processor: far, threads: 2, entries: {e: {arrivals: 10, demand: 1, forwards: {a: 1}}}}
  A: {processor: p, entries: {a: {demand: 1}}}`, []float64{1}},
		"by sends, which do not slow the sender": {`
  U: {processor: far, users: 4, think: 1, entries: {u: {sends: {a: 1}}}}
  A: {processor: p, entries: {a: {demand: 1}}}`, []float64{4}},
		"by second phases": {`
  U: {processor: far, users: 4, think: 1, entries: {u: {calls: {a: 1}}}}
  A: {processor: p, threads: inf, entries: {a: {phase2: {demand: 1}}}}`, []float64{4}},
	} {
		t.Run(name, func(t *testing.T) {
			s := solve(t, processors+c.tasks)
			for g, want := range c.want {
				lqntest.Near(t, "throughput", s.Groups[g].Throughput, want, 1e-4)
				if !s.Groups[g].Overloaded {
					t.Errorf("group %d is not reported as overloaded", g)
				}
			}
		})
	}
}

// However deep the stack of calls, one thread at the top lets nothing queue below.
func TestDeepLadder(t *testing.T) {
	const layers = 40
	var text strings.Builder
	text.WriteString("processors: {p: {}}\ntasks:\n  U: {processor: p, users: 9, entries: {u: {calls: {top: 1}}}}\n")
	text.WriteString("  Top: {processor: p, entries: {top: {calls: {a0: 1}}}}\n")
	for i := range layers {
		for _, side := range "ab" {
			calls := fmt.Sprintf("{a%d: 0.5, b%[1]d: 0.5}", i+1)
			if i == layers-1 {
				calls = "{}"
			}
			fmt.Fprintf(&text, "  T%c%d: {processor: p, entries: {%[1]c%[2]d: {demand: 1, calls: %s}}}\n", side, i, calls)
		}
	}
	lqntest.Near(t, "throughput", solve(t, text.String()).Groups[0].Throughput, 1.0/layers, 1e-6)
}

// Ten users fill ten threads, and a trickle beside them hardly waits. The trickle's
// group comes last, which once put the task outside the users' pool.
func TestThreadsJustFilled(t *testing.T) {
	s := solve(t, `processors: {far: {scheduling: inf}}
tasks:
  U: {processor: far, users: 10, entries: {u: {calls: {a: 1}}}}
  A: {processor: far, threads: 10, entries: {a: {calls: {b: 3}}, trickle: {arrivals: 0.001, demand: 1}}}
  B: {processor: far, entries: {b: {demand: 1}}}`)
	lqntest.Near(t, "busy threads", s.Tasks[1].Utilization, 10, 0.02)
	lqntest.Near(t, "throughput", s.Groups[0].Throughput, 1/3.0, 0.02)
}

func TestStarvedUsersLeaveTheRestWithinCapacity(t *testing.T) {
	s := solve(t, `processors: {p: {scheduling: preemptive}}
tasks:
  High: {processor: p, priority: 1, users: 5, entries: {high: {demand: 2}}}
  Low: {processor: p, users: 2, entries: {low: {demand: 1}}}`)
	lqntest.Near(t, "throughput", s.Groups[0].Throughput, 0.5, 1e-4)
	if low := s.Groups[1].Throughput; low > 1e-4 {
		t.Errorf("the starved users get %g", low)
	}
}

func TestUnitOfTimeDoesNotMatter(t *testing.T) {
	throughput := func(unit float64) float64 {
		return unit * solve(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {cores: 2}}
tasks:
  U: {processor: far, users: 9, think: %g, entries: {u: {calls: {a: 1}}}}
  A: {processor: p, threads: 4, entries: {a: {demand: %g, calls: {b: 2}}}}
  B: {processor: p, entries: {b: {demand: %[2]g}}}`, 10*unit, unit)).Groups[0].Throughput
	}
	for _, unit := range []float64{1e-12, 1e12} {
		lqntest.Near(t, fmt.Sprint(unit), throughput(unit), throughput(1), 1e-5)
	}
}

func TestRequestsThatTakeNoTime(t *testing.T) {
	n := lqntest.Network(t, "processors: {p: {}}\ntasks: {Idle: {processor: p, users: 1, entries: {u: {}}}}")
	if _, err := mva.Analyze(t.Context(), n); err == nil || !strings.Contains(err.Error(), "Idle") {
		t.Errorf("got %v, want an error that names the group", err)
	}
	if bound := mva.UpperBounds(n)[0]; !math.IsInf(bound, 1) {
		t.Errorf("bound %g, want none", bound)
	}
}

func TestUpperBounds(t *testing.T) {
	n := lqntest.Network(t, `processors: {far: {scheduling: inf}, p: {cores: 2}}
tasks:
  Few: {processor: far, users: 1, think: 7, entries: {few: {calls: {a: 1}}}}
  ByThreads: {processor: far, users: 99, entries: {many: {calls: {a: 1}}}}
  ByCores: {processor: far, users: 99, entries: {direct: {calls: {b: 4}, sends: {a: 9}}}}
  A: {processor: far, entries: {a: {demand: 1, calls: {b: 2}}}}
  B: {processor: p, threads: inf, entries: {b: {demand: 1}, stream: {arrivals: 0.1, demand: 1}}}`)
	bounds := mva.UpperBounds(n)
	for g, want := range []float64{1 / 10.0, 1 / 3.0, 2 / 4.0, 0.1} {
		lqntest.Near(t, n.Groups[g].Name, bounds[g], want, 1e-12)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := mva.Analyze(ctx, lqntest.Random(lqntest.Plain, 0, 100)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// N users of M like stations make N / (N + M - 1) rounds a second, however they are grouped.
func TestGroupingUsersChangesNothing(t *testing.T) {
	const users, want = 20, 20.0 / 22
	for _, groups := range []int{1, 2, 4, 20} {
		text := "processors: {far: {scheduling: inf}, a: {}, b: {}, c: {}}\ntasks:"
		for _, name := range []string{"a", "b", "c"} {
			text += fmt.Sprintf("\n  on %s: {processor: %[1]s, threads: inf, entries: {%[1]s: {demand: 1}}}", name)
		}
		for g := range groups {
			text += fmt.Sprintf("\n  U%d: {processor: far, users: %d, entries: {u%[1]d: {calls: {a: 1, b: 1, c: 1}}}}", g, users/groups)
		}
		if got := float64(groups) * solve(t, text).Groups[0].Throughput; math.Abs(got/want-1) > 0.01 {
			t.Errorf("%d groups make %.4f rounds a second, want %.4f", groups, got, want)
		}
	}
}

package analytic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
)

func solve(t testing.TB, n *lqn.Network, effort analytic.Effort) *lqn.Solution {
	t.Helper()
	s, err := analytic.Solve(t.Context(), n, analytic.Options{Effort: effort})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// cell is the paper's configuration C5, with a number after each name.
func cell(i int) string {
	return strings.ReplaceAll(`
  UserA#: {processor: far, users: 50, entries: {userA#: {calls: {a#: 1}}}}
  UserB#: {processor: far, users: 100, entries: {userB#: {calls: {b#: 1}}}}
  AppA#: {processor: far, entries: {a#: {demand: 1, calls: {serveA#: 1}}}}
  AppB#: {processor: far, entries: {b#: {demand: 0.5, calls: {serveB#: 1}}}}
  Server#: {processor: far, entries: {serveA#: {demand: 1}, serveB#: {demand: 0.5}}}`, "#", fmt.Sprint(i))
}

const far = "processors: {far: {scheduling: inf}}\ntasks:"

func TestPaperC5IsExactInEveryCell(t *testing.T) {
	for _, text := range []string{cell(1), cell(1) + cell(2) + cell(3)} {
		n := lqntest.Network(t, far+text)
		s := solve(t, n, analytic.Quick)
		for g, result := range s.Groups {
			lqntest.Near(t, n.Groups[g].Name, result.Throughput, []float64{15.0 / 34, 24.0 / 34}[g%2], 1e-9)
		}
		lqntest.Near(t, "busy cores", s.Processors[0].Utilization, float64(len(n.Groups)/2)*54/34, 1e-9)
		if s.Method != lqn.MarkovChain || !s.Converged {
			t.Errorf("method %q, converged %v", s.Method, s.Converged)
		}
		checkLaws(t, n, s)
	}
}

// checkLaws holds a solution to Little's law, the forced flow law and the bottleneck bounds.
func checkLaws(t *testing.T, n *lqn.Network, s *lqn.Solution) {
	t.Helper()
	slack := 1e-4
	if s.Method == lqn.ReducedChain {
		slack = 0.011
	}
	for g, bound := range analytic.UpperBounds(n) {
		group := n.Groups[g]
		result := s.Groups[g]
		if !(result.Throughput >= 0 && result.Throughput <= bound*(1+1e-5)) {
			t.Errorf("%s has throughput %g, against a bound of %g", group.Name, result.Throughput, bound)
		}
		task := n.Tasks[n.Entries[group.Entry].Task]
		if !group.Open && !(result.Overloaded && math.IsInf(result.Response, 1)) {
			lqntest.Near(t, "users of "+group.Name, result.Throughput*(task.Think+result.Response), float64(task.Threads), 1e-6)
		}
	}
	for i, task := range n.Tasks {
		if busy := s.Tasks[i].Utilization; task.Threads != lqn.Unlimited && !(busy <= float64(task.Threads)*(1+1e-4)) {
			t.Errorf("%s has %g of %d threads busy", task.Name, busy, task.Threads)
		}
	}
	demanded := make([]float64, len(n.Processors))
	for i, e := range n.Entries {
		for _, phase := range e.Phases {
			demanded[n.Tasks[e.Task].Processor] += s.Entries[i].Throughput * phase.Demand
		}
	}
	for i, p := range n.Processors {
		busy := s.Processors[i].Utilization
		if !(busy <= float64(p.Cores)*(1+1e-4)) {
			t.Errorf("%s has %g of %d cores busy", p.Name, busy, p.Cores)
		}
		if len(n.Activities) == 0 && !s.Endless() {
			lqntest.Near(t, "work on "+p.Name, busy, demanded[i], slack)
		}
	}
}

func TestLawsOnRandomNetworks(t *testing.T) {
	const each = 60
	unconverged := 0
	for _, kind := range lqntest.Kinds {
		for seed := range uint64(each) {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				effort := analytic.Quick
				if seed%7 == 0 {
					effort = analytic.Normal
				}
				n := lqntest.Random(kind, seed, 100)
				if seed%2 == 1 {
					n = roughen(n, rand.New(rand.NewPCG(seed, 0)))
				}
				if s := solve(t, n, effort); s.Converged {
					checkLaws(t, n, s)
				} else {
					t.Log("not converged")
					unconverged++
				}
			})
		}
	}
	if unconverged > 1 {
		t.Errorf("%d of %d networks did not converge", unconverged, each*len(lqntest.Kinds))
	}
}

// roughen gives a network what tidy ones lack: work that takes no time or very
// long, branches that reply early, and tasks that serve by priority.
func roughen(n *lqn.Network, random *rand.Rand) *lqn.Network {
	scale := func(w *lqn.Work) { w.Demand *= []float64{0, 0, 1e-4, 1, 1, 1, 1, 100}[random.IntN(8)] }
	for i := range n.Entries {
		e := &n.Entries[i]
		task := &n.Tasks[e.Task]
		if task.Reference {
			continue
		}
		e.Priority = random.IntN(2)
		task.ByPriority = random.IntN(4) == 0
		for p := range e.Phases {
			scale(&e.Phases[p])
		}
		if e.Start != lqn.None && len(n.Activities[e.Start].Fork) > 0 && random.IntN(2) == 0 {
			n.Activities[n.Activities[e.Start].Fork[0]].Replies = []int{i}
		}
	}
	for a := range n.Activities {
		scale(&n.Activities[a].Work)
	}
	return n
}

func TestReducedChainComesClose(t *testing.T) {
	n := lqntest.Network(t, far+`
  U: {processor: far, users: 12, think: 9, entries: {u: {demand: 0.05, calls: {a: 1}}}}
  V: {processor: far, users: 12, think: 9, entries: {v: {demand: 0.05, calls: {a: 1}}}}
  A: {processor: far, threads: 2, entries: {a: {demand: 1}}}`)
	s := solve(t, n, analytic.Normal)
	if s.Method != lqn.ReducedChain {
		t.Fatalf("solved by %s", s.Method)
	}
	// The two groups are one of 24 users, and the network has product form.
	lqntest.Near(t, "throughput", 2*s.Groups[0].Throughput, lqntest.Repairman(24, 2, 9.05), 1e-9)
	checkLaws(t, n, s)
}

func TestDeadlockIsAnError(t *testing.T) {
	const text = far + `
  U: {processor: far, users: %d, entries: {u: {calls: {gate: 1}}}}
  Gate: {processor: far, threads: 2, entries: {gate: {demand: 1, calls: {outer: 1}}}}
  Loop: {processor: far, threads: %d, entries: {outer: {calls: {helper: 1}}, inner: {demand: 1}}}
  Helper: {processor: far, threads: inf, entries: {helper: {calls: {inner: 1}}}}`
	for _, c := range [][2]int{{1, 1}, {2, 2}, {5, 1}} {
		_, err := analytic.Solve(t.Context(), lqntest.Network(t, fmt.Sprintf(text, c[0], c[1])), analytic.Options{})
		if err == nil || !strings.Contains(err.Error(), "thread of Loop") {
			t.Errorf("%d users, %d threads: got %v, want a deadlock of Loop", c[0], c[1], err)
		}
	}
	s := solve(t, lqntest.Network(t, fmt.Sprintf(text, 1, 2)), analytic.Normal)
	lqntest.Near(t, "with a thread to spare", s.Groups[0].Throughput, 0.5, 1e-9)
}

func TestNoLoad(t *testing.T) {
	for _, n := range []*lqn.Network{{}, lqntest.Network(t, far+"\n  T: {processor: far, entries: {e: {arrivals: 0, demand: 1}}}")} {
		s := solve(t, n, analytic.Normal)
		for _, g := range s.Groups {
			if g.Throughput != 0 || math.IsNaN(g.Response) {
				t.Errorf("got %+v", g)
			}
		}
		if !s.Converged || s.Endless() {
			t.Errorf("got %+v", s)
		}
	}
}

func TestRepeatable(t *testing.T) {
	for _, kind := range lqntest.Kinds {
		n := lqntest.Random(kind, 1, 2)
		if diff := cmp.Diff(solve(t, n, analytic.Normal), solve(t, n, analytic.Normal), cmp.Exporter(func(reflect.Type) bool { return true })); diff != "" {
			t.Error(diff)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := analytic.Solve(ctx, lqntest.Network(t, far+cell(1)), analytic.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestManyGroupsAtOneServer(t *testing.T) {
	// The server is nearly idle, so each group's three users hardly wait.
	s := solve(t, lqntest.Builder(t, replicas(300)).BuildAll(), analytic.Quick)
	if got, want := s.Groups[299].Throughput, 3/5.001; math.Abs(got/want-1) > 1e-5 {
		t.Errorf("throughput %v, want %v", got, want)
	}
	_, err := analytic.Solve(t.Context(), lqntest.Builder(t, replicas(4500)).BuildAll(), analytic.Options{})
	if err == nil || !strings.Contains(err.Error(), "4500 flows") {
		t.Errorf("a network past the limit gave %v", err)
	}
}

func TestAGroupsSecondPhaseCountsInItsResponse(t *testing.T) {
	n := lqntest.Network(t, `processors: {far: {scheduling: inf}}
tasks: {U: {processor: far, users: 2, think: 5, entries: {u: {demand: 1, phase2: {demand: 2}}}}}`)
	if got := solve(t, n, analytic.Quick).Entries[0].Response; math.Abs(got-3) > 1e-9 {
		t.Errorf("response %v, want 3", got)
	}
}

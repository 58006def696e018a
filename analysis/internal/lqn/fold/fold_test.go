package fold_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/fold"
	"mama/analysis/internal/lqn/lqntest"
)

func solve(t *testing.T, n *lqn.Network) *lqn.Solution {
	t.Helper()
	s, err := analytic.Solve(t.Context(), n, analytic.Options{Effort: analytic.Quick})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// difference is by how many percent the worst group's response time is off.
func difference(got, want *lqn.Solution) (worst float64) {
	for g := range want.Groups {
		if got.Groups[g].Response != want.Groups[g].Response {
			worst = max(worst, 100*math.Abs(got.Groups[g].Response/want.Groups[g].Response-1))
		}
	}
	return worst
}

// checkDifferences has limits a quarter above the present figures. The largest differences
// are at nearly full thread pools, where either solution is further than that from a simulation.
func checkDifferences(t *testing.T, differences []float64, mean, worst float64) {
	t.Helper()
	t.Logf("%d cases differ by %.2f%% on average, and %.2f%% at worst", len(differences), stat.Mean(differences, nil), slices.Max(differences))
	if !(stat.Mean(differences, nil) <= mean && slices.Max(differences) <= worst) {
		t.Errorf("that is more than %g%% and %g%%", mean, worst)
	}
}

// someLost picks up to two copies, and leaves each pool at least one.
func someLost(r *rand.Rand, c lqntest.Cluster) (out []int) {
	for _, i := range r.Perm(len(c.Pools))[:r.IntN(3)] {
		out = append(out, c.Pools[i][r.IntN(len(c.Pools[i]))])
	}
	slices.Sort(out)
	return out
}

func TestClustersAgreeWithTheirWrittenOutNetworks(t *testing.T) {
	for _, even := range []bool{true, false} {
		var differences []float64
		for seed := range uint64(60) {
			c := lqntest.NewCluster(1000+seed, 10, even)
			out := someLost(rand.New(rand.NewPCG(seed, 0)), c)
			hubs := c.WithHubs(out)
			written := c.WrittenOut(out)
			got := solve(t, hubs)
			want := solve(t, written)
			differences = append(differences, difference(got, want))
			for p, processor := range written.Processors {
				same := slices.IndexFunc(hubs.Processors, func(other lqn.Processor) bool { return other.Name == processor.Name })
				lqntest.Near(t, fmt.Sprint(seed, " ", processor.Name), got.Processors[same].Utilization, want.Processors[p].Utilization, 0.05)
			}
		}
		checkDifferences(t, differences, 1.25, 18)
	}
}

func TestEveryFeatureFolds(t *testing.T) {
	for _, kind := range lqntest.Kinds {
		t.Run(string(kind), func(t *testing.T) {
			var differences []float64
			for seed := range uint64(20) {
				c := lqntest.Replicated(kind, seed)
				differences = append(differences, difference(solve(t, c.WithHubs(nil)), solve(t, c.WrittenOut(nil))))
			}
			checkDifferences(t, differences, 2.7, 17)
		})
	}
}

const farm = `processors: {far: {scheduling: inf}, node: {replicas: %d}}
tasks:
  Door: {processor: far, threads: inf, entries: {door: {arrivals: %g, calls: {work: 1}, deterministic: true}}}
  Idle: {processor: far, users: 1, think: 1, entries: {idle: {demand: 1}}}
  Work: {processor: node, replicas: %d, threads: inf, entries: {work: {demand: 1}}}`

// Each node is an M/M/1 queue, and half of them have two copies.
func TestUnevenNodesAreToldApart(t *testing.T) {
	const nodes, copies, each = 200, 300, 0.45
	c := lqntest.Cluster{Model: lqntest.Model(t, fmt.Sprintf(farm, nodes, copies*each, copies))}
	n := c.WithHubs(nil)
	s := solve(t, n)
	lqntest.Near(t, "response", s.Groups[0].Response, (2/(1-2*each)+1/(1-each))/3, 1e-3)
	folding := fold.New(n)
	folding.Refine(s)
	if tasks := len(folding.Network.Tasks); tasks > 5 {
		t.Errorf("%d tasks are left, want Door, Idle, the hubs' and two of Work", tasks)
	}
}

func TestLossesWithOneSignatureHaveOneSolution(t *testing.T) {
	var differences []float64
	for seed := range uint64(12) {
		c := lqntest.NewCluster(seed, 60, seed%2 == 0)
		whole := c.WithHubs(nil)
		solutions := map[string]*lqn.Solution{"": solve(t, whole)}
		screen := fold.NewScreen(whole, solutions[""])
		r := rand.New(rand.NewPCG(seed, 0))
		for range 25 {
			out := someLost(r, c)
			signature := screen.Signature(out, nil)
			s := solve(t, c.WithHubs(out))
			if solutions[signature] == nil {
				solutions[signature] = s
			} else if len(out) > 0 {
				differences = append(differences, difference(solutions[signature], s))
			}
		}
	}
	if len(differences) < 80 {
		t.Errorf("only %d losses shared a solution", len(differences))
	}
	// The worst is no fault of the screen: the written-out solution jumps as much between like losses.
	checkDifferences(t, differences, 0.1, 7.5)
}

func TestScreenPassesOnlyHarmlessLosses(t *testing.T) {
	for _, c := range []struct {
		each     float64
		lost     int
		harmless bool
	}{{1e-5, 1, true}, {1e-5, 50, true}, {1e-5, 100, false}, {0.5, 1, false}, {0.001, 1, true}, {0.001, 90, false}} {
		n := lqntest.Cluster{Model: lqntest.Model(t, fmt.Sprintf(farm, 100, 100*c.each, 100))}.WithHubs(nil)
		var out []int
		for _, e := range n.Entries[1].Members()[:c.lost] {
			out = append(out, n.Entries[e.Entry].ID)
		}
		if got := fold.NewScreen(n, solve(t, n)).Signature(out, nil) == ""; got != c.harmless {
			t.Errorf("%+v: harmless is %t", c, got)
		}
	}
}

package markov_test

import (
	"fmt"
	"math"
	"testing"

	"mama/analysis/internal/analytic/markov"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/simulate"
)

const processors = "processors: {far: {scheduling: inf}, one: {}, shared: {scheduling: ps}, urgent: {scheduling: preemptive}}\ntasks:"

func solve(t *testing.T, n *lqn.Network, opts markov.Options) *lqn.Solution {
	t.Helper()
	s, err := markov.Solve(t.Context(), n, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestThroughput(t *testing.T) {
	const fork = `
  U:
    processor: %s
    users: 1
    entries: {u: {start: first}}
    activities:
      first: {fork: [a, b, c]}
      a: {demand: 1, next: ab}
      b: {demand: 1, next: ab}
      c: {demand: 1, next: last}
      ab: {join: true, next: last}
      last: {join: true, demand: 1}`
	for name, c := range map[string]struct {
		tasks string
		want  float64
	}{
		"users of three threads": {`
  U: {processor: far, users: 9, think: 4, entries: {u: {calls: {a: 1}}}}
  A: {processor: far, threads: 3, entries: {a: {demand: 1}}}`, lqntest.Repairman(9, 3, 4)},
		"sharing ignores variance": {`
  U: {processor: far, users: 4, think: 3, entries: {u: {calls: {a: 1}}}}
  A: {processor: shared, threads: inf, entries: {a: {demand: 1, cv2: 7}}}`, lqntest.Repairman(4, 1, 3)},
		// The user returns after an exponential time of 1, before the second phase ends half the time.
		"overtaking": {`
  U: {processor: far, users: 1, think: 1, entries: {u: {calls: {a: 1}, deterministic: true}}}
  A: {processor: one, entries: {a: {demand: 1, phase2: {demand: 1}}}}`, 1 / 2.5},
		"forwarding frees the thread": {`
  U: {processor: far, users: 5, entries: {u: {calls: {a: 1}}}}
  A: {processor: far, entries: {a: {demand: 1, forwards: {b: 1}}}}
  B: {processor: far, threads: inf, entries: {b: {think: 3}}}`, lqntest.Repairman(5, 1, 3)},
		"the longest of three":    {fmt.Sprintf(fork, "far"), 1 / (1 + 1 + 1/2.0 + 1/3.0)},
		"branches on a lone core": {fmt.Sprintf(fork, "one"), 1 / 4.0},
		"the urgent do not notice the rest": {`
  U: {processor: urgent, priority: 1, users: 3, think: 5, entries: {u: {demand: 1}}}
  V: {processor: urgent, users: 2, entries: {v: {demand: 2, cv2: 0.5}}}`, lqntest.Repairman(3, 1, 5)},
	} {
		for _, unordered := range []bool{false, true} {
			t.Run(fmt.Sprint(name, unordered), func(t *testing.T) {
				s := solve(t, lqntest.Network(t, processors+c.tasks), markov.Options{States: 2000, Unordered: unordered})
				if s == nil {
					t.Fatal("not solved")
				}
				lqntest.Near(t, "throughput", s.Groups[0].Throughput, c.want, 1e-9)
			})
		}
	}
}

// The mean response of an M/G/1 queue is 1 + ρ (1 + cv2) / 2(1 - ρ).
func TestOpenQueue(t *testing.T) {
	for _, cv2 := range []float64{0.125, 0.3, 0.9, 1, 4} {
		n := lqntest.Network(t, fmt.Sprintf(processors+"\n  T: {processor: one, entries: {e: {arrivals: 0.5, demand: 1, cv2: %g}}}", cv2))
		s := solve(t, n, markov.Options{States: 5000, Loss: 1e-9})
		lqntest.Near(t, fmt.Sprint("response at cv2 ", cv2), s.Groups[0].Response, 1+(1+cv2)/2, 1e-6)
	}
}

// The second phases of an unlimited task are a queue of their own, which the user joins.
func TestUnboundedSecondPhases(t *testing.T) {
	n := lqntest.Network(t, processors+`
  U: {processor: far, users: 1, think: 2, entries: {u: {calls: {a: 1}, deterministic: true}}}
  A: {processor: one, threads: inf, entries: {a: {phase2: {demand: 1}}}}`)
	s := solve(t, n, markov.Options{States: 500, Loss: 1e-9})
	lqntest.Near(t, "busy threads", s.Tasks[1].Utilization, 1, 1e-6)
}

func TestTooLarge(t *testing.T) {
	n := lqntest.Network(t, processors+"\n  U: {processor: one, users: 500, think: 1, entries: {u: {demand: 1}}}")
	if s := solve(t, n, markov.Options{States: 400}); s != nil {
		t.Error("501 states fit within 400")
	}
}

func TestEndlessInstant(t *testing.T) {
	n := lqntest.Network(t, processors+`
  U: {processor: one, users: 2, think: 1, entries: {u: {calls: {a: 1e6}, deterministic: true}}}
  A: {processor: one, entries: {a: {calls: {b: 1e6}, deterministic: true}}}
  B: {processor: one, entries: {b: {}}}`)
	if s := solve(t, n, markov.Options{States: 400}); s != nil {
		t.Error("made a million million calls")
	}
}

func TestAgreesWithSimulation(t *testing.T) {
	for _, kind := range lqntest.Kinds {
		if kind == lqntest.Open || kind == lqntest.Variance {
			continue // their chains are too large, or only match two moments
		}
		for seed, compared := uint64(0), 0; compared < 3; seed++ {
			n := lqntest.Random(kind, seed, 2)
			s := solve(t, n, markov.Options{States: 600})
			if s == nil {
				continue
			}
			compared++
			want, err := simulate.Solve(t.Context(), n, simulate.Options{Precision: 0.01, Budget: 2e6})
			if err != nil {
				t.Fatal(err)
			}
			for g, group := range want.Groups {
				if got := s.Groups[g].Throughput; !(math.Abs(got-group.Throughput) <= 2*group.HalfWidth) {
					t.Errorf("%s %d: throughput %g, simulated %g ± %g", kind, seed, got, group.Throughput, group.HalfWidth)
				}
			}
			for e, entry := range want.Entries {
				lqntest.Near(t, fmt.Sprint(kind, seed, " service of ", n.Entries[e].Name), s.Entries[e].Service, entry.Service, 0.1)
			}
		}
	}
}

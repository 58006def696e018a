package analytic_test

import (
	"fmt"
	"math"
	"testing"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
)

var efforts = []analytic.Effort{analytic.Quick, analytic.Normal, analytic.Thorough}

// Users who think for long send some jobs and then make one call, all of mean 1.
func TestCallerWaitsBehindItsOwnSends(t *testing.T) {
	const text = `processors: {far: {scheduling: inf}, p: {%s}}
tasks:
  U:
    processor: far
    users: 2
    think: 1e5
    entries: {u: {start: post}}
    activities:
      post: {sends: {a: %g, b: %[2]g}, deterministic: true, next: ask}
      ask: {calls: {query: 1}, deterministic: true}
  S: {processor: p, threads: %s, entries: {a: {demand: 1}, b: {demand: 1}, query: {demand: 1}}}`
	for _, sends := range []float64{2, 6} {
		for _, c := range []struct {
			processor, threads string
			want               float64
		}{
			{"", "inf", sends + 1},
			{"", "1", sends + 1},
			{"cores: 2", "inf", (sends-1)/2 + 1},
			{"scheduling: inf", "2", (sends-1)/2 + 1},
			{"scheduling: ps", "inf", sends/2 + 1}, // each send ends first half the time
		} {
			n := lqntest.Network(t, fmt.Sprintf(text, c.processor, sends/2, c.threads))
			for _, effort := range efforts {
				lqntest.Near(t, fmt.Sprint(sends, c, effort), solve(t, n, effort).Groups[0].Response, c.want, 0.05)
			}
		}
	}
}

// Each of two servers gets 1 s a round, so by product form two users make 6/11 rounds a
// second, however many calls that takes.
func TestRatesFarApart(t *testing.T) {
	for _, often := range []float64{1, 1e3, 1e6, 1e9} {
		for _, seldom := range []float64{1, 1e-3, 1e-6, 1e-9} {
			s := solve(t, lqntest.Network(t, fmt.Sprintf(`processors: {far: {scheduling: inf}, p: {}, q: {}}
tasks:
  U: {processor: far, users: 2, think: 1, entries: {u: {calls: {often: %g, seldom: %g}}}}
  Fast: {processor: p, entries: {often: {demand: %g}}}
  Slow: {processor: q, entries: {seldom: {demand: %g}}}`, often, seldom, 1/often, 1/seldom)), analytic.Quick)
			if s.Method != lqn.MarkovChain {
				t.Errorf("%g and %g calls: solved by %s", often, seldom, s.Method)
			}
			lqntest.Near(t, fmt.Sprint(often, seldom), s.Groups[0].Throughput, 6.0/11, 1e-6)
		}
	}
}

func TestTimesBehindAnOverloadHaveNoEnd(t *testing.T) {
	const text = `processors: {far: {scheduling: inf}, p: {%s}}
tasks:
  Gate: {processor: far, threads: inf, entries: {order: {arrivals: %g, calls: {plan: 1, aside: 1}}}}
  Mid: {processor: far, threads: inf, entries: {plan: {calls: {step: 1}}, aside: {demand: 3}}}
  Work: {processor: p, threads: %s, entries: {step: {demand: 4}}}`
	for _, c := range []struct {
		processor, threads string
		rate               float64
	}{{"scheduling: ps", "inf", 1}, {"", "inf", 0.26}, {"cores: 2", "5", 1000}, {"scheduling: inf", "2", 1}} {
		n := lqntest.Network(t, fmt.Sprintf(text, c.processor, c.rate, c.threads))
		s := solve(t, n, analytic.Normal)
		if g := s.Groups[0]; !g.Overloaded || !math.IsInf(g.Response, 1) || !math.IsInf(g.Percentile(95).Time, 1) {
			t.Errorf("%v: got %+v", c, g)
		}
		for i, e := range s.Entries {
			if name := n.Entries[i].Name; name == "aside" {
				lqntest.Near(t, "a time that waits for nothing", e.Response, 3, 1e-9)
			} else if !math.IsInf(e.Response, 1) {
				t.Errorf("%v: %s answers in %g s", c, name, e.Response)
			}
		}
		if busy := s.Tasks[0].Utilization; !math.IsInf(busy, 1) {
			t.Errorf("%v: %g threads are busy", c, busy)
		}
	}
}

// A chain cannot hold a demand that never varies, and must not call its answer exact.
func TestInexactChainAllowsForItsError(t *testing.T) {
	n := lqntest.Network(t, "processors: {p: {}}\ntasks: {T: {processor: p, entries: {e: {arrivals: 0.5, demand: 1, cv2: 0}}}}")
	s := solve(t, n, analytic.Normal)
	if s.Method != lqn.MarkovChain {
		t.Fatalf("solved by %s", s.Method)
	}
	lqntest.Near(t, "Pollaczek and Khinchine's response", s.Groups[0].Response, 1.5, s.Groups[0].ResponseError)
}

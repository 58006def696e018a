package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"mama/analysis/internal/lqn"
	"mama/model"
)

func network(t testing.TB, text string) *lqn.Network {
	t.Helper()
	m, err := model.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	resolved, problems := m.Resolve(nil, nil)
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	return lqn.NewBuilder(resolved).BuildAll()
}

// on puts tasks on the infinite processor `any`, and on `cpu` as it is described.
func on(t testing.TB, cpu, tasks string) *lqn.Network {
	t.Helper()
	return network(t, fmt.Sprintf("mama: 1\nprocessors: {any: {scheduling: inf}, cpu: {%s}}\ntasks: {%s}", cpu, tasks)).WithPercentiles(50, 95, 99)
}

func solve(t *testing.T, n *lqn.Network, opts Options) *lqn.Solution {
	t.Helper()
	s, err := Solve(t.Context(), n, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s is %.5g, want %.5g", what, got, want)
	}
}

// stream is an open stream whose requests go straight to the processor.
func stream(name string, priority int, entry string) string {
	return fmt.Sprintf("T%s: {processor: cpu, threads: inf, priority: %d, entries: {%[1]s: {%[3]s}}},", name, priority, entry)
}

func TestOpenQueuesMatchTheirFormulas(t *testing.T) {
	two := stream("high", 2, "arrivals: 0.3, demand: 1") + stream("low", 1, "arrivals: 0.3, demand: 1")
	for name, c := range map[string]struct {
		cpu, tasks string
		responses  []float64
		busy       float64
	}{
		// Pollaczek and Khinchine: 1 + rho (1 + cv2) / (2 (1 - rho)).
		"M/M/1":  {"", stream("e", 0, "arrivals: 0.5, demand: 1"), []float64{2}, 0.5},
		"M/D/1":  {"", stream("e", 0, "arrivals: 0.5, demand: 1, cv2: 0"), []float64{1.5}, 0.5},
		"M/G/1":  {"", stream("e", 0, "arrivals: 0.5, demand: 1, cv2: 0.4"), []float64{1.7}, 0.5},
		"M/H2/1": {"", stream("e", 0, "arrivals: 0.4, demand: 1, cv2: 2"), []float64{2}, 0.4},
		// Erlang's C: 1 / (1 - rho^2).
		"M/M/2": {"cores: 2", stream("e", 0, "arrivals: 1, demand: 1"), []float64{4.0 / 3}, 1},
		// Processor sharing does not feel the distribution.
		"M/D/1/PS": {"scheduling: ps", stream("e", 0, "arrivals: 0.5, demand: 1, cv2: 0"), []float64{2}, 0.5},
		"M/D/2/PS": {"scheduling: ps, cores: 2", stream("e", 0, "arrivals: 1, demand: 1, cv2: 0"), []float64{4.0 / 3}, 1},
		// Cobham's formulas.
		"priority":   {"scheduling: priority", two, []float64{1 + 0.6/0.7, 1 + 0.6/0.7/0.4}, 0.6},
		"preemptive": {"scheduling: preemptive", two, []float64{1 / 0.7, 1 / 0.7 / 0.4}, 0.6},
		"entry priority": {"", `T: {processor: cpu, scheduling: priority, entries: {
			high: {arrivals: 0.3, demand: 1, priority: 2}, low: {arrivals: 0.3, demand: 1}}}`, []float64{1 + 0.6/0.7, 1 + 0.6/0.7/0.4}, 0.6},
		// The wait is M/G/1's for both phases together: 0.25 * 6 / (2 * 0.5).
		"second phase": {"", "T: {processor: cpu, entries: {e: {arrivals: 0.25, demand: 1, phase2: {demand: 1}}}}", []float64{2.5}, 0.5},
		// Jackson: 2 in the first queue, and half of 4/3 in the second.
		"forwarding": {"", `T: {processor: cpu, entries: {e: {arrivals: 0.5, demand: 1, forwards: {f: 0.5}}}},
			F: {processor: any, entries: {f: {demand: 1}}}`, []float64{2 + 2.0/3}, 0.5},
	} {
		t.Run(name, func(t *testing.T) {
			s := solve(t, on(t, c.cpu, c.tasks), Options{})
			for g, want := range c.responses {
				near(t, "the response", s.Groups[g].Response, want, 0.03)
			}
			near(t, "the utilization", s.Processors[0].Utilization, c.busy, 0.02)
			if !s.Converged || s.Endless() {
				t.Errorf("converged %v, overloaded %v", s.Converged, s.Endless())
			}
		})
	}
}

// alone is one user who calls a server with these activities, the first of them a.
func alone(activities string) string {
	return `U: {processor: any, users: 1, entries: {u: {deterministic: true, calls: {e: 1}}}},
			S: {processor: any, threads: inf, entries: {e: {start: a}}, activities: {` + activities + "}}"
}

func TestCycleTimes(t *testing.T) {
	for name, c := range map[string]struct {
		tasks string
		cycle float64
	}{
		"geometric calls": {`U: {processor: any, users: 1, think: 1, entries: {u: {demand: 1, think: 2, calls: {e: 2.5}}}},
			S: {processor: cpu, entries: {e: {demand: 2}}}`, 9},
		"sends do not wait": {`U: {processor: any, users: 1, entries: {u: {demand: 4, sends: {e: 1}}}},
			S: {processor: cpu, entries: {e: {demand: 2}}}`, 4},
		"choice": {alone("a: {choose: {b: 0.25, c: 0.75}}, b: {demand: 4}, c: {demand: 2}"), 2.5},
		"loop":   {alone("a: {loop: {b: 2, c: 0.5}, next: d}, b: {demand: 1}, c: {demand: 2}, d: {demand: 1}"), 4},
		// The mean of the larger of two exponentials is a + b - ab/(a + b).
		"join":         {alone("a: {fork: [b, c]}, b: {demand: 1, next: j}, c: {demand: 2, next: j}, j: {join: true, demand: 1}"), 10.0 / 3},
		"implied join": {alone("a: {fork: [b, c]}, b: {demand: 1}, c: {demand: 2}"), 7.0 / 3},
		"early reply":  {alone("a: {fork: [b, c]}, b: {demand: 1, replies: [e]}, c: {demand: 9}"), 1},
		"empty branch": {alone("a: {fork: [b, j]}, b: {demand: 1, next: j}, j: {join: true, demand: 1}"), 2},
		"branch that may not come": {alone(`a: {fork: [b, c]}, b: {demand: 1, cv2: 0, next: j}, c: {choose: {d: 0.5, x: 0.5}},
			d: {demand: 3, cv2: 0, next: j}, x: {demand: 9}, j: {join: true, replies: [e]}`), 2},
		"nested joins": {alone(`a: {fork: [b, c]}, b: {fork: [d, f]}, d: {demand: 1, cv2: 0, next: i}, f: {demand: 2, cv2: 0, next: i},
			i: {join: true, demand: 1, cv2: 0, next: j}, c: {demand: 2.5, cv2: 0, next: j}, j: {join: true, demand: 1, cv2: 0}`), 4},
		"fork in a loop": {alone("a: {loop: {f: 2}}, f: {fork: [b, c]}, b: {demand: 1, next: j}, c: {demand: 1, next: j}, j: {join: true}"), 3},
	} {
		t.Run(name, func(t *testing.T) {
			s := solve(t, on(t, "", c.tasks), Options{Precision: 0.01})
			near(t, "the cycle", 1/s.Groups[0].Throughput, c.cycle, 0.02)
		})
	}
}

func TestBranchesShareAProcessorInAnyOrder(t *testing.T) {
	s := solve(t, on(t, "", `T: {processor: cpu, entries: {e: {arrivals: 1e-4, start: a}},
			activities: {a: {fork: [b, c]}, b: {demand: 1, replies: [e]}, c: {demand: 2}}}`), Options{Precision: 0.01})
	near(t, "the response", s.Groups[0].Response, 2, 0.02)
}

const repairShop = `U: {processor: any, users: 10, think: 10, entries: {u: {deterministic: true, calls: {e: 1}}}},
			S: {processor: cpu, entries: {e: {demand: 1}}}`

// repairShopThroughput is 1 less Erlang's B for ten users who think ten times as long as they are served.
func repairShopThroughput() float64 {
	idle := 1.0
	for n := 1.0; n <= 10; n++ {
		idle = 10 * idle / (n + 10*idle)
	}
	return 1 - idle
}

func TestMeasuresOfAClosedQueue(t *testing.T) {
	s := solve(t, on(t, "", repairShop), Options{})
	x := repairShopThroughput()
	near(t, "the throughput", s.Tasks[1].Throughput, x, 0.01)
	near(t, "the server's utilization", s.Tasks[1].Utilization, x, 0.01)
	near(t, "the service time", s.Entries[1].Service, 1, 0.01)
	near(t, "the response", s.Entries[1].Response, 10/x-10, 0.03)
	near(t, "the users who wait", s.Tasks[0].Utilization, 10-10*x, 0.03)
}

func TestWarmUpOutlastsALongTransient(t *testing.T) {
	s := solve(t, on(t, "", "U: {processor: any, users: 1000, entries: {u: {demand: 20, cv2: 0.2}}}"), Options{Precision: 0.02})
	near(t, "the throughput", s.Groups[0].Throughput, 50, 0.02)
	s = solve(t, on(t, "", "T: {processor: any, threads: inf, entries: {e: {arrivals: 5, demand: 100}}}"), Options{Precision: 0.02})
	near(t, "the requests in hand", s.Tasks[0].Utilization, 500, 0.02)
	if s.Endless() {
		t.Error("an infinite server was overloaded")
	}
}

func TestAnswerDependsOnTheSeedAlone(t *testing.T) {
	n := on(t, "", repairShop)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solve(t, n, Options{Seed: 7, Precision: 0.02})
	runtime.GOMAXPROCS(5)
	if five := solve(t, n, Options{Seed: 7, Precision: 0.02}); !reflect.DeepEqual(one, five) {
		t.Errorf("one core gives %v, five give %v", one, five)
	}
	if other := solve(t, n, Options{Seed: 8, Precision: 0.02}); reflect.DeepEqual(one, other) {
		t.Error("the seed changes nothing")
	}
}

func TestOverloadIsReported(t *testing.T) {
	for _, arrivals := range []float64{1.1, 3, 50} {
		s := solve(t, on(t, "", stream("e", 0, fmt.Sprint("demand: 1, arrivals: ", arrivals))), Options{Precision: 0.02})
		if g := s.Groups[0]; !g.Overloaded || !math.IsInf(g.Response, 1) {
			t.Errorf("%v arrivals give %+v", arrivals, g)
		}
		near(t, "the throughput", s.Groups[0].Throughput, 1, 0.04)
	}
	s := solve(t, on(t, "", `U: {processor: any, users: 1, entries: {u: {demand: 1, sends: {e: 2}}}},
			S: {processor: cpu, entries: {e: {demand: 1}}}`), Options{Precision: 0.02})
	near(t, "the sender's throughput", s.Groups[0].Throughput, 1, 0.04)
	if !s.Endless() {
		t.Error("two sends a second did not overload a server of one")
	}
	if s := solve(t, on(t, "", stream("e", 0, "demand: 1, arrivals: 0.95")), Options{Precision: 0.02}); s.Endless() {
		t.Error("a busy but stable queue was overloaded")
	}
}

func TestTimesBehindAnOverloadHaveNoEnd(t *testing.T) {
	n := on(t, "scheduling: preemptive", `Gate: {processor: any, threads: inf, entries: {order: {arrivals: 1, calls: {step: 1, aside: 1}}}},
			Work: {processor: cpu, threads: inf, entries: {step: {demand: 4}}},
			Aside: {processor: any, threads: inf, entries: {aside: {demand: 2}}},`+stream("urgent", 1, "arrivals: 0.5, demand: 1"))
	s := solve(t, n, Options{Precision: 0.03})
	for e, entry := range n.Entries {
		got := s.Entries[e]
		if entry.Name == "aside" || entry.Name == "urgent" {
			near(t, entry.Name, got.Response, 2, 0.12)
		} else if !math.IsInf(got.Response, 1) || !math.IsInf(got.Service, 1) || !math.IsInf(got.Utilization, 1) {
			t.Errorf("%s: %+v", entry.Name, got)
		}
	}
	if !s.Groups[0].Overloaded || s.Groups[1].Overloaded {
		t.Errorf("got %+v", s.Groups)
	}
}

func TestCrowdAtTheStartIsNoOverload(t *testing.T) {
	s := solve(t, on(t, "", "U: {processor: cpu, users: 3000, entries: {u: {demand: 1}}},"+stream("e", 0, "arrivals: 0.5, demand: 1")), Options{Precision: 0.05})
	if s.Endless() {
		t.Fatal("overloaded")
	}
	near(t, "the response", s.Groups[1].Response, 6000, 0.02)
}

func TestStarvationEndsWithTheBudget(t *testing.T) {
	s := solve(t, on(t, "scheduling: preemptive", `High: {processor: cpu, users: 2, priority: 1, entries: {h: {demand: 1}}},
			Low: {processor: cpu, users: 1, entries: {l: {demand: 1}}}`), Options{Budget: 1e6})
	if s.Converged || s.Groups[1].Throughput != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestNetworksWithoutASteadyState(t *testing.T) {
	for want, tasks := range map[string]string{
		"deadlock: every thread of A ": `Idle: {processor: any, users: 1, entries: {i: {demand: 1}}},
			U: {processor: any, users: 2, entries: {u: {calls: {a1: 1}}}},
			A: {processor: any, threads: 2, entries: {a1: {demand: 1, calls: {b: 1}}, a2: {demand: 1}}},
			B: {processor: any, threads: inf, entries: {b: {calls: {a2: 1}}}}`,
		"no time passes": "U: {processor: any, users: 1, entries: {u: {}}}",
		"too many":       "U: {processor: cpu, users: 1e6, entries: {u: {demand: 1}}}",
	} {
		m := experiment{n: on(t, "", tasks)}
		var err error
		if want == "too many" { // one replication shows it, in a fraction of the memory
			err = m.extend(t.Context(), newMachine(m.n, newTimeScales(m.n), 0, 0), 1e7)
		} else {
			_, err = Solve(t.Context(), m.n, Options{Budget: 1e6})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancelStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Solve(ctx, on(t, "", repairShop), Options{Precision: 1e-9, Budget: 1e18, Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

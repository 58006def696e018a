package simulate

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"mama/analysis/internal/lqn"
)

var (
	seeds     = flag.Int("seeds", 0, "runs of each network in TestIntervalsCoverTheTruth, in place of its few")
	firstSeed = flag.Uint64("first-seed", 0, "of those runs")
)

// known is a network whose first group's figures have closed forms.
type known struct {
	name, cpu, tasks     string
	runs                 int
	throughput, response float64                 // a throughput of 0 is not estimated
	within               func(t float64) float64 // the share of requests answered by t, or nil
}

// finiteSource has users who think and then queue for one exponential server of mean 1.
// An arriving user finds k others there as often as the rest, left alone, would be there.
func finiteSource(users int, think float64, runs int) known {
	found := make([]float64, users)
	total := 0.0
	for k := range found {
		factorial, _ := math.Lgamma(float64(users - k))
		idle := float64(users - 1 - k)
		likeliest := min(think, float64(users-1))
		scale, _ := math.Lgamma(likeliest + 1)
		found[k] = math.Exp((idle-likeliest)*math.Log(think) - factorial + scale)
		total += found[k]
	}
	response := 0.0
	for k, weight := range found {
		response += float64(k+1) * weight / total
	}
	return known{
		name: fmt.Sprintf("%d users think %g", users, think), runs: runs, throughput: float64(users) / (think + response), response: response,
		tasks: fmt.Sprintf("U: {processor: cpu, users: %d, think: %g, entries: {u: {demand: 1}}}", users, think),
		within: func(t float64) (share float64) {
			for k, weight := range found {
				if weight > 1e-12*total {
					share += weight / total * distuv.Gamma{Alpha: float64(k + 1), Beta: 1}.CDF(t)
				}
			}
			return share
		},
	}
}

// slowCall has users who never queue, take 1 s, and now and then call something slow.
func slowCall(users int, calls, slow float64, runs int) known {
	return known{
		name: fmt.Sprintf("%d users, %g calls of %g", users, calls, slow), runs: runs,
		throughput: float64(users) / (1 + calls*slow), response: 1 + calls*slow,
		tasks: fmt.Sprintf(`U: {processor: any, users: %d, entries: {u: {demand: 1, calls: {e: %g}}}},
			S: {processor: any, threads: inf, entries: {e: {demand: %g}}}`, users, calls, slow),
	}
}

func knownNetworks() []known {
	exponential := func(mean float64) func(float64) float64 { return distuv.Exponential{Rate: 1 / mean}.CDF }
	return []known{
		finiteSource(1, 5, 12), finiteSource(10, 10, 12), finiteSource(200, 250, 4), finiteSource(2000, 1500, 3), finiteSource(20_000, 10_000, 1),
		slowCall(1, 0.001, 1000, 4), slowCall(30, 0.0005, 100, 4), slowCall(1000, 0.05, 20, 3), slowCall(20_000, 0.2, 2, 1),
		{name: "M/M/1", runs: 12, tasks: stream("e", 0, "arrivals: 0.7, demand: 1"), response: 1 / 0.3, within: exponential(1 / 0.3)},
		{name: "M/M/inf", runs: 4, cpu: "scheduling: inf", tasks: stream("e", 0, "arrivals: 50, demand: 40"), response: 40, within: exponential(40)},
		// Pollaczek and Khinchine: a rare, long job causes a third of the wait.
		{name: "behind a rare job", runs: 2, response: 1 + (0.3+1e-4*40*40)/(1-0.304),
			tasks: stream("e", 0, "arrivals: 0.3, demand: 1") + stream("rare", 0, "arrivals: 1e-4, demand: 40")},
		{name: "in step", runs: 4, throughput: 500 / 10.1, response: 10,
			tasks: "U: {processor: any, users: 500, think: 0.1, entries: {u: {demand: 10, cv2: 0}}}"},
	}
}

// hits counts the intervals that hold the true value.
type hits struct{ held, all int }

func (h *hits) add(held bool) {
	h.all++
	if held {
		h.held++
	}
}

func (h hits) String() string { return fmt.Sprintf("%d/%d", h.held, h.all) }

// tooFew reports whether 95% intervals would miss so often less than once in 1,000 tries.
func (h hits) tooFew() bool {
	return h.all > 0 && distuv.Binomial{N: float64(h.all), P: 0.95}.CDF(float64(h.held)) < 0.001
}

func (k known) judge(g lqn.GroupResult, figures map[string]*hits) {
	const rounding = 1e-9
	if k.throughput > 0 {
		figures["throughput"].add(math.Abs(g.Throughput-k.throughput) <= g.HalfWidth)
	}
	figures["response"].add(math.Abs(g.Response-k.response) <= (g.ResponseError+rounding)*g.Response)
	for _, p := range []float64{50, 95, 99} {
		if k.within != nil {
			found := g.Percentile(p)
			figures[fmt.Sprint("p", p)].add(k.within(found.Low) <= p/100 && p/100 <= k.within(found.High))
		}
	}
}

func newFigures() map[string]*hits {
	return map[string]*hits{"throughput": {}, "response": {}, "p50": {}, "p95": {}, "p99": {}}
}

// TestIntervalsCoverTheTruth is also the source of the table in docs/simulation.md.
func TestIntervalsCoverTheTruth(t *testing.T) {
	overall := newFigures()
	check := func(name string, figures map[string]*hits) {
		t.Log(name, figures)
		for figure, h := range figures {
			if h.tooFew() {
				t.Errorf("%s: only %v intervals of the %s hold the true value", name, h, figure)
			}
		}
	}
	for i, k := range knownNetworks() {
		n := on(t, k.cpu, k.tasks)
		figures := newFigures()
		if *seeds > 0 {
			k.runs = *seeds
		}
		for run := range k.runs {
			const precision = 0.1
			s := solve(t, n, Options{Seed: *firstSeed + uint64(1000*i+run), Precision: precision})
			g := s.Groups[0]
			if !s.Converged || g.HalfWidth > precision*g.Throughput || g.ResponseError > responseSlack*precision {
				t.Errorf("%s stopped at %+v", k.name, g)
			}
			k.judge(g, figures)
			k.judge(g, overall)
		}
		check(k.name, figures)
	}
	check("all", overall)
}

// Intervals could also cover by being wide. Here theory gives the width: n
// independent exponential times have a mean within 1.96 / sqrt(n) of theirs.
func TestIntervalsAreNoWiderThanTheyMustBe(t *testing.T) {
	x := newExperiment(on(t, "", "U: {processor: any, users: 1, entries: {u: {demand: 1}}}"), Options{})
	x.replications = make([]replication, maxReplications)
	x.rounds = 9
	if err := x.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	e := x.estimate(t.Context())
	s, err := e.conclude()
	if err != nil {
		t.Fatal(err)
	}
	g := s.Groups[0]
	mean := 1.96 / math.Sqrt(e.w.total(groupServed(0)))
	near(t, "the mean's error", g.ResponseError, mean, 0.4)
	// A percentile's error is sqrt(p (1 - p)) / density times as much.
	near(t, "the 95th percentile's error", g.Percentile(95).High-g.Percentile(95).Time, mean*math.Sqrt(0.95/0.05), 0.4)
}

func TestShortBudgetWidensTheIntervals(t *testing.T) {
	for _, k := range []known{slowCall(5000, 0.001, 1000, 1), slowCall(1, 1e-8, 1e8, 1)} {
		s := solve(t, on(t, "", k.tasks), Options{Budget: 1e6})
		figures := newFigures()
		k.judge(s.Groups[0], figures)
		if s.Converged || figures["throughput"].held == 0 || figures["response"].held == 0 {
			t.Errorf("%s: converged %v at %+v", k.name, s.Converged, s.Groups[0])
		}
	}
}

func TestRareStreamIsUnseenAndHoldsNobodyUp(t *testing.T) {
	n := on(t, "", "T: {processor: cpu, entries: {e: {arrivals: 1e-7, demand: 1e-3}, f: {arrivals: 100, demand: 1e-3}}}")
	s := solve(t, n, Options{Precision: 0.01})
	if rare := s.Groups[0]; !rare.Unseen || rare.Throughput != 1e-7 || s.Converged {
		t.Errorf("converged %v at %+v", s.Converged, rare)
	}
	near(t, "the other's response", s.Groups[1].Response, 1/900.0, 0.02)
	if s.Groups[1].ResponseError < 0.002 {
		t.Errorf("it ran on, to %v", s.Groups[1].ResponseError)
	}
}

func TestPercentilesOfTimesThatDoNotVary(t *testing.T) {
	g := solve(t, on(t, "", `U: {processor: any, users: 1, think: 1, entries: {u: {start: a}},
			activities: {a: {choose: {none: 0.6, quick: 0.37, slow: 0.03}}, none: {}, quick: {demand: 0.3, cv2: 0}, slow: {demand: 7, cv2: 0}}}`),
		Options{Precision: 0.02}).Groups[0]
	for p, want := range map[float64]float64{50: 0, 95: 0.3, 99: 7} {
		got := g.Percentile(p)
		if got.High > 1.01*got.Time || want < got.Low-1e-9 || want > got.High+1e-9 {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}

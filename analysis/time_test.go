package analysis

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

const standbyPair = `
parameters: {mttf: 1000s, limit: 1s}
processors: {far: {scheduling: inf, cost: 2}}
tasks:
  U: {processor: far, users: 1, think: 1, objective: {availability: 99%, window: 1h, response: limit}, entries: {u: {calls: {s: 1}}}}
  A: {processor: far, failure: {mttf: mttf, mttr: 100s}, cost: 5, entries: {a: {}}}
  B: {processor: far, entries: {b: {demand: 0.5}}}
services: {s: {alternatives: [a, b], switchover: 5s}}
architectures:
  m:
    managers: {M: {processor: far}}
    connectors: {watch: {type: alive-watch, from: A, to: M, delay: 20s}, tell: {type: notify, from: M, to: U, delay: 2s}}`

func TestOneFailoverInClosedForm(t *testing.T) {
	const rate, down = 1.0 / 1100, 100.0 / 1100
	cost := func(seconds float64) float64 { return rate * 100 * (1 - math.Exp(-seconds/100)) }
	r := analyze(t, parsed(t, standbyPair), Options{Set: map[string]float64{"limit": 0.4}})
	u := r.Users["U"]
	checkClose(t, "switching", u.Switching, cost(27), 1e-12)
	checkClose(t, "failovers", *u.Failovers, rate*Year, 1e-12)
	checkClose(t, "slow", u.Slow, down, 1e-12)
	checkClose(t, "reward", r.Reward.Expected, 1-down+(down-cost(27))/1.5, 1e-12)
	part := &model.Ref{Kind: model.KindTask, Name: "A"}
	want := []Downtime{{"U", TooSlow, part, false, down}, {"U", Detection, part, false, cost(22)}, {"U", SwitchOver, part, false, cost(27) - cost(22)}}
	if diff := cmp.Diff(want, r.Downtime, sameFigures); diff != "" || u.Objective.Met || r.Cost != 7 || !r.Timed {
		t.Errorf("objective %+v, cost %v, budget:\n%s", u.Objective, r.Cost, diff)
	}
	if rare := analyze(t, parsed(t, standbyPair), Options{Set: map[string]float64{"mttf": 1e4}}); !rare.Users["U"].Objective.Met {
		t.Errorf("%+v misses its objective", rare.Users["U"])
	}
}

func TestTimelineFollowsTheNews(t *testing.T) {
	timeline := must(WhatIf(t.Context(), parsed(t, standbyPair), []string{"A"}, Options{}))(t).Timeline
	var got []string
	for _, e := range timeline.Events {
		got = append(got, fmt.Sprint(e.At, " ", e.Text))
	}
	want := []string{"0 A fails", "20 M notices that A is down", "22 U hears that A is down", "27 U calls b instead"}
	if diff := cmp.Diff(want, got) + cmp.Diff([]Period{{0, 27, 1}}, timeline.Users[0].Periods); diff != "" {
		t.Error(diff)
	}
}

func TestCheckWarnsOfNewsSlowerThanRepair(t *testing.T) {
	for delay, want := range map[string]bool{"20s": false, "99s": true} {
		problems := must(Check(t.Context(), parsed(t, strings.Replace(standbyPair, "20s", delay, 1)), Options{}))(t)
		if got := strings.Contains(fmt.Sprint(problems), "longer than its mttr"); got != want {
			t.Errorf("with a delay of %s: %v", delay, problems)
		}
	}
}

func TestBudgetAddsUpToTheBadTime(t *testing.T) {
	for seed := range uint64(60) {
		r := analyze(t, []func(uint64) *model.Model{modeltest.Fleet, modeltest.Lossy, modeltest.Planned}[seed%3](seed), Options{Method: []Method{Exact, Enumerate}[seed%2]})
		sums := map[string]float64{}
		for _, line := range r.Downtime {
			sums[line.User] += line.Share
		}
		for name, g := range r.Users {
			checkClose(t, fmt.Sprint("seed ", seed, ": the budget of ", name), sums[name], g.BadShare(), 1e-7)
		}
	}
}

func TestRewardGainFeelsDelays(t *testing.T) {
	for seed := range uint64(12) {
		m := modeltest.Fleet(seed)
		cache := new(Cache)
		whole := analyze(t, m, Options{Cache: cache})
		for _, c := range must(Rank(t.Context(), m, Options{Cache: cache}))(t).Components {
			reliable := withFailure(t, m, c.Name, 0, cache)
			saved := 0.0
			for name, g := range whole.Users {
				saved += (g.Unavailability - reliable.Users[name].Unavailability) / float64(len(whole.Users))
			}
			if gain := reliable.Reward.Expected - whole.Reward.Expected; math.Abs(c.RewardGain-gain)+math.Abs(c.TimeSaved-saved) > 1e-11 {
				t.Errorf("seed %d: %+v, want a gain of %v and %v saved", seed, c, gain, saved)
			}
		}
	}
}

func TestSampledClusterAgreesWithItsDiagrams(t *testing.T) {
	m := modeltest.Cluster(12, 3, 1)
	cache := new(Cache)
	exact := analyze(t, m, Options{Cache: cache})
	sampled := analyze(t, m, Options{Cache: cache, Method: Sample})
	within := sampled.FailedInterval
	if exact.Method != Exact || exact.Failed > 1e-6 || within.Low > exact.Failed || within.High < exact.Failed || within.High-within.Low > 0.01*exact.Failed {
		t.Errorf("failed is %v by %s, and sampled within %v", exact.Failed, exact.Method, within)
	}
	checkClose(t, "outages", *sampled.Users["Visitors"].Outages, *exact.Users["Visitors"].Outages, 0.02)
	checkClose(t, "reward", sampled.Reward.Expected, exact.Reward.Expected, 1e-5)
}

// The two differ a little by design: the analysis adds failovers that overlap.
func TestForecastMeanEqualsTheAnalysis(t *testing.T) {
	for seed := range uint64(8) {
		m := modeltest.Lossy(seed)
		cache := new(Cache)
		r := analyze(t, m, Options{Cache: cache})
		f := must(Forecast(t.Context(), m, Options{Seed: seed, Cache: cache}))(t)
		for name, g := range f.Users {
			want := r.Users[name].BadShare() * g.Window
			if overlap := 0.02 * r.Users[name].Switching * g.Window; math.Abs(g.BadTime.Mean-want) > 2*g.BadTime.HalfWidth+overlap+1e-6*want || g.BadTime.HalfWidth > 0.2*want {
				t.Errorf("seed %d: %s has a mean bad time of %+v, want %v", seed, name, g.BadTime, want)
			}
		}
	}
}

const lonePart = `
processors: {p: {failure: {mttf: 60d, mttr: 1h}}}
tasks: {U: {processor: p, users: 1, think: 1, objective: {availability: 100%}, entries: {u: {}}}}`

func TestForecastOfALonePart(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	f := must(Forecast(t.Context(), parsed(t, lonePart), Options{}))(t)
	if got, want := *f.Users["U"].Met, 1440.0/1441*math.Exp(-0.5); math.Abs(got-want) > 0.005 || f.Users["U"].BadTime.P50 != 0 {
		t.Errorf("%v of the windows have no failure, want %v", got, want)
	}
	runtime.GOMAXPROCS(3)
	if diff := cmp.Diff(f, must(Forecast(t.Context(), parsed(t, lonePart), Options{}))(t)); diff != "" {
		t.Errorf("the forecast differs on more cores:\n%s", diff)
	}
	if _, err := Forecast(t.Context(), parsed(t, voters), Options{}); err == nil || !strings.Contains(err.Error(), "db, ops and Tips are not timed") {
		t.Errorf("with untimed parts, the error is %v", err)
	}
}

func TestForecastOfShortWindowsSeesARareFailure(t *testing.T) {
	// Ten thousand such windows last a week, and mostly hold no failure.
	m := parsed(t, strings.NewReplacer("100%", "100%, window: 1min", "1h", "1min").Replace(lonePart))
	got := must(Forecast(t.Context(), m, Options{}))(t).Users["U"].BadTime
	if want := 60.0 / (60*24*60 + 1); math.Abs(got.Mean-want) > 2*got.HalfWidth || got.HalfWidth > want/2 {
		t.Errorf("the mean bad time is %+v, want %v", got, want)
	}
}

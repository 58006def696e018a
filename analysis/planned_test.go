package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"mama/analysis/internal/modeltest"
)

const rollingPair = `
parameters: {copies: 2, switch: 20s, wait: 0s}
processors: {p: {scheduling: inf}}
tasks:
  Users: {processor: p, users: 10, think: 1s, objective: {availability: 99.99%}, entries: {u: {calls: {s: 1}}}}
  Web: {processor: p, threads: inf, replicas: copies, failure: {mttf: 999h, mttr: 1h}, maintenance: {every: 30d, takes: 3min}, entries: {page: {}}}
services: {s: {pool: [page], switchover: switch, patience: wait}}`

const stopShare = 180.0 / (30 * 86400)

func linesOf(r *Result) map[Cause]float64 {
	lines := map[Cause]float64{}
	for _, line := range r.Downtime {
		if line.Planned {
			lines[line.Cause] += line.Share
		}
	}
	return lines
}

func TestADrainedPoolLosesOnlyWhatFailsMeanwhile(t *testing.T) {
	const q = 0.001
	r := analyze(t, parsed(t, rollingPair), Options{Set: map[string]float64{"switch": 0}})
	checkClose(t, "unavailability", r.Users["Users"].Unavailability, q*q+2*stopShare*(q-q*q), 1e-12)
	checkClose(t, "failures during a stop", linesOf(r)[FailureDuringStop], 2*stopShare*(q-q*q), 1e-9)
	if planned := linesOf(r)[Planned]; planned != 0 {
		t.Errorf("the drain itself costs %v", planned)
	}
}

func TestAPlannedSwitchCostsItsSwitchOver(t *testing.T) {
	standby := strings.NewReplacer("pool:", "alternatives:", "failure: {mttf: 999h, mttr: 1h}, ", "").Replace(rollingPair)
	for _, c := range []struct{ switchover, wait, lost float64 }{{20, 0, 20}, {20, 15, 5}, {3600, 15, 165}, {20, 30, 0}} {
		r := analyze(t, parsed(t, standby), Options{Set: map[string]float64{"switch": c.switchover, "wait": c.wait}})
		checkClose(t, fmt.Sprint(c), r.Users["Users"].Unavailability, c.lost/(30*86400), 1e-12)
		checkClose(t, fmt.Sprint(c, " in the budget"), linesOf(r)[Planned], c.lost/(30*86400), 1e-12)
	}
}

func TestAPatchThatFitsTheBudgetAlwaysMeetsIt(t *testing.T) {
	m := parsed(t, strings.Replace(rollingPair, "failure: {mttf: 999h, mttr: 1h}, ", "", 1))
	opts := Options{Set: map[string]float64{"copies": 1}}
	checkClose(t, "outages", *analyze(t, m, opts).Users["Users"].Outages, 365.0/30, 1e-12)
	if f := must(Forecast(t.Context(), m, opts))(t).Users["Users"]; *f.Met != 1 || math.Abs(f.BadTime.P99-180) > 1e-3 {
		t.Errorf("%+v", f.BadTime)
	}
}

func TestAStopThatOverloadsTheRestIsSlow(t *testing.T) {
	r := analyze(t, parsed(t, `
processors: {edge: {scheduling: inf}, node: {replicas: 3, maintenance: {every: 7d, takes: 1h}}}
tasks:
  Gate: {processor: edge, threads: inf, entries: {in: {arrivals: 250, calls: {page: 1}}}}
  Web: {processor: node, entries: {page: {demand: 10ms}}}`), Options{})
	checkClose(t, "slow", r.Users["in"].Slow, 3.0/168, 1e-12)
	checkClose(t, "its line", linesOf(r)[TooSlow], 3.0/168, 1e-12)
}

// The two differ a little by design: the analysis adds failovers that overlap.
func TestForecastKeepsToTheAnalysisWithStops(t *testing.T) {
	for seed := range uint64(6) {
		m := modeltest.Planned(seed)
		cache := new(Cache)
		r := analyze(t, m, Options{Cache: cache})
		for name, g := range must(Forecast(t.Context(), m, Options{Seed: seed, Cache: cache}))(t).Users {
			want := r.Users[name].BadShare() * g.Window
			if overlap := 0.02 * r.Users[name].Switching * g.Window; math.Abs(g.BadTime.Mean-want) > 2*g.BadTime.HalfWidth+overlap+1e-4*want {
				t.Errorf("seed %d: %s has a mean bad time of %+v, want %v", seed, name, g.BadTime, want)
			}
		}
	}
}

func TestPlannedWorkAloneIsJudgedByDowntime(t *testing.T) {
	m := parsed(t, `
processors: {p: {scheduling: inf}}
tasks:
  Users: {processor: p, users: 10, think: 1s, entries: {visit: {calls: {sql: 1}}}}
  DB: {processor: p, threads: inf, maintenance: {every: 30d, takes: 3min}, entries: {sql: {demand: 1ms}}}
`)
	if r := must(Sensitivity(t.Context(), m, nil, Options{}))(t); r.Measure != ByBadTime {
		t.Errorf("the measure is %s", r.Measure)
	}
}

package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func oracleFigures(g GroupResult) modeltest.Figures {
	return modeltest.Figures{
		Unserved: g.Unserved, Degraded: g.Degraded, Partial: g.Partial, Switching: g.Switching,
		Failovers: *g.Failovers / Year, Outages: *g.Outages / Year,
	}
}

func TestRequestsFollowTheDefinitions(t *testing.T) {
	for name, c := range map[string]struct {
		generate func(uint64) *model.Model
		seeds    uint64
	}{"lossy": {modeltest.Lossy, 20}, "planned": {modeltest.Planned, 6}} {
		switching := 0
		partial := 0
		for seed := range c.seeds {
			m := c.generate(seed)
			architecture := []string{"managed", "managed", "managed", model.Perfect}[seed%4]
			got := analyze(t, m, unsolved(architecture)).Users["U0"]
			want := modeltest.NewOracle(must(prepare(t.Context(), m, Options{}))(t).Source, architecture).Enumerate("u0")
			if diff := cmp.Diff(want, oracleFigures(got), sameFigures); diff != "" {
				t.Fatalf("%s seed %d (-oracle +engine):\n%s", name, seed, diff)
			}
			switching += int(math.Ceil(got.Switching))
			partial += int(math.Ceil(got.Partial))
		}
		if 4*switching < int(c.seeds) || 4*partial < int(c.seeds) {
			t.Errorf("of the %s models, only %d lost time to failovers, and %d a settled share", name, switching, partial)
		}
	}
}

func TestRetriesPatienceAndSeeingHangsNeverAddDowntime(t *testing.T) {
	for name, improve := range map[string]func(*model.Model){
		"a retry": func(m *model.Model) {
			for i := range m.Services {
				if s := &m.Services[i]; s.IsPool() {
					s.Retries.Times = model.NumberOf(s.Retries.Times.Value + 1)
				}
			}
		},
		"more patience": func(m *model.Model) {
			for i := range m.Services {
				m.Services[i].Patience.Text += " + 7s"
			}
		},
		"a watch that sees hangs": func(m *model.Model) {
			for i := range m.Architectures[0].Connectors {
				if c := &m.Architectures[0].Connectors[i]; c.BlindToHangs() && !c.Withdraws { // one that withdraws acts on an agent's hang by taking good tasks out
					c.Hang = model.Number{Text: "0s"}
				}
			}
		},
	} {
		helped := 0
		for seed := range uint64(60) {
			m := modeltest.Lossy(seed)
			before := analyze(t, m, unsolved(""))
			improve(m)
			for group, after := range analyze(t, m, unsolved("")).Users {
				if was := before.Users[group].Unavailability; after.Unavailability > was*(1+1e-9) {
					t.Errorf("seed %d: %s takes %s from %v to %v", seed, name, group, was, after.Unavailability)
				} else if after.Unavailability < was*0.99 {
					helped++
				}
			}
		}
		if helped == 0 {
			t.Errorf("%s never helped", name)
		}
	}
}

const proxied = `
parameters: {again: 0}
processors: {p: {scheduling: inf}}
tasks:
  Users: {processor: p, users: 10, think: 1s, entries: {visit: {calls: {forward: 1, pay: 1%}, sends: {log: 1}}}}
  HAProxy: {processor: p, threads: inf, entries: {forward: {calls: {site: 1}}}}
  Web: {processor: p, threads: inf, replicas: 3, failure: {mttf: 999h, mttr: 1h}, hang: {mttf: 1999h, mttr: 1h}, entries: {page: {}}}
  Pay: {processor: p, threads: inf, failure: {mttf: 499h, mttr: 1h}, entries: {pay: {demand: 3s}, log: {}}}
services: {site: {pool: [page], retries: again}}
architectures:
  blind: {}
  checked: {connectors: {check: {type: alive-watch, from: Web, to: HAProxy, delay: 6s, hang: 12s}}}
  ports: {connectors: {check: {type: alive-watch, from: Web, to: HAProxy, delay: 6s, hang: never}}}`

func TestWhatIfCountsTheRequestsThatFail(t *testing.T) {
	for _, c := range []struct {
		architecture, down    string
		again, succeeds, lost float64
		says                  string
	}{
		{"blind", "Web.1", 0, 2.0 / 3, 0, "A third of the requests from Users fail, since nobody tells HAProxy that Web.1 is down"},
		{"blind", "Web.1", 2, 1, 0, ""},
		{"blind", "Web.1:hang", 2, 2.0 / 3, 0, "A try that hangs is lost"},
		{"ports", "Web.1:hang", 0, 2.0 / 3, 0, "its watch cannot see a hang"},
		{"checked", "Web.1", 0, 1, 2, ""},
		{"checked", "Web.1", 2, 1, 0, ""},
		{"checked", "Web.1:hang", 2, 1, 4, ""},
		{"checked", "Web.1 Web.2", 0, 1, 3, ""},
		{"checked", "Pay", 0, 0.99, 0, "1% of the requests to visit call pay, which does not work"},
	} {
		opts := Options{Architecture: c.architecture, Set: map[string]float64{"again": c.again}}
		r := must(WhatIf(t.Context(), parsed(t, proxied), strings.Fields(c.down), opts))(t)
		checkClose(t, fmt.Sprint(c, ": succeeds"), r.Succeeds["Users"], c.succeeds, 1e-12)
		checkClose(t, fmt.Sprint(c, ": lost"), r.Lost["Users"], c.lost, 1e-12)
		checkClose(t, fmt.Sprint(c, ": reward"), r.Reward, c.succeeds*10/1.03, 1e-9)
		if !strings.Contains(fmt.Sprint(r.Failing), c.says) {
			t.Errorf("%+v: %v", c, r.Failing)
		}
	}
}

func TestTheBudgetNamesRareCallsAndStaleMembers(t *testing.T) {
	r := analyze(t, parsed(t, proxied), Options{})
	got := map[string]float64{}
	for _, line := range r.Downtime {
		got[fmt.Sprint(line.Cause, " ", line.Part.Name)] = line.Share
	}
	for line, want := range map[string]float64{"occasional-call Pay": 0.01 / 500, "stale-member Web": 1.0 / 1000, "stale-member Web:hang": 1.0 / 2000} {
		checkClose(t, line, got[line], want, 0.1)
	}
	missing := slices.IndexFunc(r.Configurations, func(c Configuration) bool { return len(c.Missing) > 0 })
	if diff := cmp.Diff([]MissingCall{{"visit", "pay"}, {"visit", "log"}}, r.Configurations[missing].Missing); diff != "" {
		t.Error(diff)
	}
}

func TestThePapersRulesRequireEveryCall(t *testing.T) {
	r := analyze(t, parsed(t, "rules: paper"+proxied), unsolved(model.Perfect)).Users["Users"]
	checkClose(t, "unserved", r.Unserved, 1.0/500, 1e-5)
	if r.Partial != 0 {
		t.Errorf("a share of %v fails", r.Partial)
	}
}

const sentinels = `
processors: {p: {scheduling: inf}}
tasks:
  Users: {processor: p, users: 1, think: 1s, entries: {u: {calls: {cache: 1}}}}
  Redis: {processor: p, replicas: 2, failure: 0.01, entries: {get: {}}}
services: {cache: [get]}
architectures:
  a:
    silence: stay
    managers: {Sentinel: {processor: p, failure: 0.01}}
    connectors: {w: {type: alive-watch, from: Redis, to: Sentinel}, n: {type: notify, from: Sentinel, to: Users}}`

func TestAFinishedFailoverStands(t *testing.T) {
	for _, c := range []struct {
		down     string
		together bool
		succeeds float64
	}{{"Redis.1 Sentinel", false, 1}, {"Sentinel Redis.1", false, 0}, {"Redis.1 Sentinel", true, 0}} {
		if r := must(WhatIf(t.Context(), parsed(t, sentinels), strings.Fields(c.down), Options{Together: c.together}))(t); r.Succeeds["Users"] != c.succeeds {
			t.Errorf("%+v: %v", c, r.Decisions)
		}
	}
}

func TestCheckAsksOnlyForNewsThatChangesSomething(t *testing.T) {
	onDatabase := strings.Replace(proxied, "entries: {page: {}}", "entries: {page: {calls: {log: 1}}}", 1)
	for _, c := range []struct{ text, architecture, says string }{
		{onDatabase, "checked", ""},
		{onDatabase, "blind", "add an alive-watch from Web to HAProxy, or give the pool of site retries"},
		{strings.Replace(onDatabase, "retries: again", "retries: {times: 2, hangs: true}", 1), "blind", ""},
		{"rules: paper" + onDatabase, "checked", "or set silence: stay for site"},
	} {
		problems := must(Check(t.Context(), parsed(t, c.text), Options{Architecture: c.architecture}))(t)
		if got := fmt.Sprint(problems); !strings.Contains(got, c.says) || c.says == "" && len(problems) > 0 {
			t.Errorf("under %s: %v, want %q", c.architecture, got, c.says)
		}
	}
}

func TestAGroupThatIsNeverServedIsExplained(t *testing.T) {
	r := analyze(t, parsed(t, "rules: paper"+proxied), Options{})
	want := []string{"add an alive-watch from Web to HAProxy", "set silence: stay for site"}
	if len(r.Obstacles) != 1 || !slices.Equal(r.Obstacles[0].Remedies, want) || !strings.Contains(r.Obstacles[0].Reason, "cannot confirm") {
		t.Errorf("%+v", r.Obstacles)
	}
}

func TestCheckWarnsOfAMemberThatLimpsOn(t *testing.T) {
	const regions = `
parameters: {reads: 0.6}
processors: {p: {scheduling: inf}}
tasks:
  U: {processor: p, users: 1, think: 1, entries: {u: {calls: {site: 1}}}}
  East: {processor: p, entries: {east: {calls: {read: reads}}}}
  West: {processor: p, entries: {west: {}}}
  DB: {processor: p, failure: 0.01, entries: {read: {}}}
services: {site: [east, west]}`
	for reads, want := range map[float64]bool{0.4: false, 0.6: true, 0.95: false} {
		problems := must(Check(t.Context(), parsed(t, regions), Options{Set: map[string]float64{"reads": reads}}))(t)
		if got := strings.Contains(fmt.Sprint(problems), "east fails 60% of its requests"); got != want || !want && len(problems) > 0 {
			t.Errorf("with %v of the requests: %v", reads, problems)
		}
	}
}

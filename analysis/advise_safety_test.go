package analysis

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/rules"
	"mama/model"
)

func allAdvice(t *testing.T, m *model.Model, brief Brief, architecture string) *AdviseResult {
	return must(Advise(t.Context(), m, brief, Options{Architecture: architecture, Top: All}))(t)
}

func TestAdviceKeepsQuorumsOddAndInCharge(t *testing.T) {
	for _, name := range []string{"postgres", "redis"} {
		m := exampleModel(t, name)
		for _, a := range m.Architectures {
			was := must(prepare(t.Context(), m, under(a.Name)))(t)
			for _, s := range allAdvice(t, m, Brief{ApplicationWatchers: true}, a.Name).Suggestions {
				changed := m.Clone()
				if err := s.Apply(changed, a.Name); err != nil {
					t.Fatal(err)
				}
				sys := must(prepare(t.Context(), changed, under(a.Name)))(t)
				voters := sys.Quorums[0].Members
				hosts := map[int]bool{}
				for _, voter := range voters {
					hosts[sys.Parts[voter].Host] = true
				}
				if n := len(voters); n != len(was.Quorums[0].Members) && n%2 == 0 || len(hosts) < n || n != len(sys.Model.Architecture(a.Name).Managers) {
					t.Errorf("%s, %s: %d voters on %d processors", a.Name, s.Description, n, len(hosts))
				}
				choice := sys.Choices[0]
				for _, component := range sys.Components(int(choice.Members[0])) {
					if rules.NewState(sys, voters).Know(component, choice.Task) {
						t.Errorf("%s, %s: news of %s gets round the quorum", a.Name, s.Description, sys.Parts[component].Name)
					}
				}
				if slices.ContainsFunc(s.Added, func(part model.Ref) bool { return part.Kind == model.KindAgent }) {
					t.Errorf("%s: %s", a.Name, s.Description)
				}
			}
		}
	}
}

// Cheap crowds out Dear, so a manager that fails with Cheap's gateway, or more often, earns more.
const crowded = `
processors:
  users: {scheduling: inf}
  shared: {failure: 0.1}
  shaky: {failure: 0.5}
tasks:
  Cheap: {processor: users, users: 20, weight: 0.01, entries: {c: {calls: {s: 1}}}}
  Dear: {processor: users, users: 1, weight: 10, entries: {d: {calls: {e: 1}}}}
  S: {processor: shared, failure: 0.1, entries: {e: {demand: 1}}}
services: {s: [e]}
architectures:
  a:
    processors: {ops: {failure: 0.01}}
    managers: {m: {processor: ops}}
    connectors:
      c1: {type: alive-watch, from: S, to: m}
      c2: {type: alive-watch, from: shared, to: m}
      c3: {type: notify, from: m, to: Cheap}
`

func TestAdviceNeverGainsByLeavingAGroupUnserved(t *testing.T) {
	m := parsed(t, crowded)
	starved := parsed(t, strings.Replace(crowded, "processor: ops}", "processor: shaky}", 1))
	before := analyze(t, m, Options{})
	if bait := analyze(t, starved, Options{}); bait.Reward.Expected < 2*before.Reward.Expected {
		t.Fatalf("starving Cheap earns only %v, against %v", bait.Reward.Expected, before.Reward.Expected)
	}
	r := allAdvice(t, m, Brief{}, "")
	for _, s := range r.Suggestions {
		if s.Users["Cheap"].Unavailability > before.Users["Cheap"].Unavailability {
			t.Errorf("%s leaves Cheap unserved for %v", s.Description, s.Users["Cheap"].Unavailability)
		}
	}
	if len(r.Steps) == 0 || r.Steps[0].Saved <= 0 {
		t.Errorf("no better management was found: %+v", r.Steps)
	}
}

// Either server alone is overloaded: 150 requests a second take 1.5 cores.
const tight = `
processors:
  edge: {scheduling: inf}
  node: {replicas: 2, failure: {mttf: 100d, mttr: 1h}, cost: 100}
tasks:
  Door: {processor: edge, threads: inf, entries: {door: {arrivals: 150, objective: {availability: 99.99%}, calls: {page: 1}}}}
  Web: {processor: node, threads: inf, entries: {page: {demand: 10ms}}}
architectures:
  a:
    silence: stay
    managers: {m: {processor: edge}}
    connectors:
      probe: {type: alive-watch, from: node, to: m, delay: 10s}
      tell: {type: notify, from: m, to: Door}
`

func TestCoresOrCopiesCureASlowFailover(t *testing.T) {
	m := parsed(t, tight)
	r := allAdvice(t, m, Brief{}, "")
	costs := map[string]float64{}
	for _, s := range r.Suggestions {
		if s.Meets {
			costs[s.Description] = s.ExtraCost
		}
	}
	if costs["Give each copy of node 2 cores in place of 1"] != 200 || costs["Raise node and Web from 2 copies to 3"] != 100 {
		t.Errorf("these meet the objective: %v", costs)
	}
	wantClaimsHold(t, m, r, nil)
	for _, s := range allAdvice(t, m, Brief{ManagementOnly: true}, "").Suggestions {
		if s.Application || s.Meets {
			t.Errorf("the management alone was to change: %s", s.Description)
		}
	}
}

func TestUntilMetTakesTheCheapestChain(t *testing.T) {
	// Three nodes lose 3 * 3.65 * 10 s / 3 = 36.5 s a year to failovers, and 16 s to two being down.
	// Retries hide the failovers, and a fourth node the rest.
	for objective, want := range map[string]struct {
		cost  float64
		steps int
	}{"99%": {200, 0}, "99.99%": {300, 1}, "99.99987%": {300, 2}, "99.99995%": {400, 2}} {
		m := parsed(t, strings.Replace(tight, "99.99%", objective, 1))
		r := must(Advise(t.Context(), m, Brief{UntilMet: true}, Options{}))(t)
		if !r.End.Meets || r.End.Cost != want.cost || len(r.Steps) != want.steps || len(r.Obstacles) > 0 {
			t.Errorf("%s: %d steps cost %v and leave %v s", objective, len(r.Steps), r.End.Cost, r.End.BadShare*Year)
		}
		wantClaimsHold(t, m, r, nil)
	}
}

func TestUntilMetSaysWhatStandsInTheWay(t *testing.T) {
	m := exampleModel(t, "regions")
	r := must(Advise(t.Context(), m, Brief{UntilMet: true}, Options{}))(t)
	if r.End.Meets || r.Obstacles[0].Cause != TooSlow || r.Obstacles[0].Part.Name != "east" || r.End.Cost != r.Start.Cost {
		t.Errorf("for %v more, these are left: %+v", r.End.Cost-r.Start.Cost, r.Obstacles)
	}
	if _, err := Advise(t.Context(), paperModel(t), Brief{UntilMet: true}, Options{}); err == nil || !strings.Contains(err.Error(), "no objective") {
		t.Errorf("with no objective, got %v", err)
	}
}

func TestAdviceHoldsUnderParametersSetFromOutside(t *testing.T) {
	m := parsed(t, "parameters: {n: 5}\n"+strings.Replace(tight, "replicas: 2", "replicas: n", 1))
	set := map[string]float64{"n": 2}
	r := must(Advise(t.Context(), m, Brief{Steps: 2}, Options{Set: set}))(t)
	if !r.End.Meets {
		t.Errorf("the steps are %+v", r.Steps)
	}
	wantClaimsHold(t, m, r, set)
}

func TestAModelWithoutManagementGetsAdviceOnItsApplication(t *testing.T) {
	application, _, _ := strings.Cut(tight, "architectures:")
	m := parsed(t, application)
	r := must(Advise(t.Context(), m, Brief{UntilMet: true}, Options{}))(t)
	if !r.End.Meets || r.End.Cost != 300 {
		t.Errorf("the steps are %+v", r.Steps)
	}
	wantClaimsHold(t, m, r, nil)
}

func TestCoresThatHelpOnlyTogetherAreAddedTogether(t *testing.T) {
	m := parsed(t, `
processors: {front: {}, back: {}, idle: {}}
tasks:
  Web: {processor: front, threads: inf, entries: {page: {arrivals: 150, demand: 10ms, objective: {response: 1s}, calls: {query: 1, log: 1}}}}
  Store: {processor: back, threads: inf, entries: {query: {demand: 10ms}}}
  Log: {processor: idle, entries: {log: {demand: 0.1ms}}}
`)
	r := must(Advise(t.Context(), m, Brief{UntilMet: true}, Options{}))(t)
	if r.Start.Meets || !r.End.Meets || len(r.Steps) != 1 || r.Steps[0].Description != "Double the cores of front and back" {
		t.Errorf("the steps are %+v", r.Steps)
	}
}

// Nobody watches the lone Tips, and a second copy that died unnoticed would put the whole pool out.
func TestASecondCopyComesWithItsWatch(t *testing.T) {
	m := exampleModel(t, "regions")
	r := allAdvice(t, m, Brief{}, "")
	i := slices.IndexFunc(r.Suggestions, func(s Suggestion) bool { return strings.HasPrefix(s.Description, "Add a second copy of Tips") })
	if i < 0 {
		t.Fatalf("Tips is left alone: %+v", r.Suggestions)
	}
	if s := r.Suggestions[i]; len(s.Added) == 0 || s.LessDegraded < 0.9*r.Start.Users["Visitors"].Degraded || s.Gain <= 0 {
		t.Errorf("%s takes %v off %v", s.Description, s.LessDegraded, r.Start.Users["Visitors"].Degraded)
	}
	wantClaimsHold(t, m, r, nil)
}

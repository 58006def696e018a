package analysis

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"mama/model"
)

const minutesInYear = Year / 60

func adviceOn(t *testing.T, name string) *AdviseResult {
	t.Helper()
	m := must(model.Load("testdata/advice/" + name + ".mama.yaml"))(t)
	r := allAdvice(t, m, Brief{}, "")
	wantClaimsHold(t, m, r, nil)
	return r
}

func cautions(s Suggestion) string { return strings.Join(s.Cautions, " ") }

func TestALoneDependencyIsNamedFirstAndGetsAStandby(t *testing.T) {
	r := adviceOn(t, "lone-dependency")
	cause := r.Causes[0]
	// Sink is down for 1 h in every 90 d and 1 h.
	checkClose(t, "the share of Sink", cause.Share, 1.0/(90*24+1), 1e-3*cause.Share)
	if cause.Part.Name != "Sink" || cause.User != "Readers" || cause.Fraction < 0.95 || cause.Remedies[0].Suggestion != 1 {
		t.Errorf("the largest cause is %+v", cause)
	}
	// Each failure still costs the 45 s of the slowest heartbeat, and the 30 s of the switch-over.
	left := (cause.Share - cause.Remedies[0].Saved) * 90 * 24 * 3600
	if best := r.Suggestions[0]; !strings.HasPrefix(best.Description, "Add a standby for Sink") || left < 70 || left > 80 {
		t.Errorf("%s leaves %v s of each failure", best.Description, left)
	}
}

func TestWhatNoDesignCuresGetsACondition(t *testing.T) {
	r := adviceOn(t, "releases")
	// 2.6 bad releases a year take 10 min each, and 12 patches take 1 min. A request
	// escapes a patch if it makes no write, and all its four reads hit the cache.
	for i, want := range []struct {
		part    string
		minutes float64
	}{{"badDeploy", 26}, {"patch", 12 * (1 - 0.8*0.9*0.9*0.9*0.9)}} {
		cause := r.Causes[i]
		if cause.Part.Name != want.part || !cause.Remedies[0].Condition || cause.Remedies[0].Estimated {
			t.Fatalf("cause %d is %+v", i, cause)
		}
		checkClose(t, want.part, cause.Share*minutesInYear, want.minutes, 0.05)
		checkClose(t, cause.Remedies[0].Description, cause.Remedies[0].Saved*minutesInYear, want.minutes/2, 0.05)
	}
	if slices.ContainsFunc(r.Suggestions, func(s Suggestion) bool { return s.ExtraCost > 0 }) {
		t.Errorf("a server is bought to save seconds: %+v", r.Suggestions)
	}
	if remedies := r.Causes[0].Remedies; len(remedies) != 2 || !strings.Contains(remedies[1].Description, "a rolling restart of Web") {
		t.Errorf("the remedies for a release are %+v", remedies)
	}
}

func TestThePersonOnCallIsNotWishedAway(t *testing.T) {
	r := adviceOn(t, "on-call")
	promotes := false
	for _, s := range r.Suggestions {
		if strings.Contains(s.Description, "DNS to OnCall") {
			t.Errorf("%s saves %v min", s.Description, s.Saved*minutesInYear)
		}
		if strings.Contains(s.Description, "from DNS to") {
			promotes = true
			if !strings.Contains(cautions(s), "split brain") {
				t.Errorf("%s comes with %q", s.Description, s.Cautions)
			}
		}
		if strings.HasPrefix(s.Description, "Halve the delay") && !strings.Contains(cautions(s), "false alarms") {
			t.Errorf("%s comes with %q", s.Description, s.Cautions)
		}
	}
	if !promotes {
		t.Errorf("nothing uses the quicker check: %+v", r.Suggestions)
	}
}

func TestAnIdleAgentThatCostsNothingStays(t *testing.T) {
	r := adviceOn(t, "kubelet")
	if slices.ContainsFunc(r.Suggestions, func(s Suggestion) bool { return len(s.Removed) > 0 }) || !strings.HasPrefix(r.Suggestions[0].Description, "Retry") {
		t.Errorf("the suggestions are %+v", r.Suggestions)
	}
}

func TestAFixedCauseIsNamedAndLeftAlone(t *testing.T) {
	m := must(model.Load("testdata/advice/lone-dependency.mama.yaml"))(t)
	m.Task("Sink").Fixed = true
	r := allAdvice(t, m, Brief{}, "")
	if cause := r.Causes[0]; cause.Part.Name != "Sink" || !cause.Fixed || len(cause.Remedies) > 0 {
		t.Errorf("the largest cause is %+v", cause)
	}
}

func TestAKnownStartGivesTheSameAdvice(t *testing.T) {
	m := must(model.Load("testdata/advice/on-call.mama.yaml"))(t)
	afresh := allAdvice(t, m, Brief{}, "")
	known := allAdvice(t, m, Brief{Known: analyze(t, m, Options{})}, "")
	if known.Perfect != 0 || !reflect.DeepEqual(known.Suggestions, afresh.Suggestions) || !reflect.DeepEqual(known.Causes, afresh.Causes) {
		t.Errorf("got %+v, want %+v", known, afresh)
	}
}

func TestTheUsualCuresComeFirst(t *testing.T) {
	const users = "processors: {p: {scheduling: inf}, disk: {}}\ntasks:\n  Users: {processor: p, users: 1000, think: 1s, entries: {visit: {calls: {s: 1}}}}\n"
	for want, rest := range map[string]string{
		"Add a second copy of Web, for a rolling restart": `
  Web: {processor: p, threads: inf, state: none, maintenance: {every: 30d, takes: 3min}, entries: {s: {demand: 1ms}}}`,
		"Add a standby for Cache with a switch-over of 30 s": `
  Cache: {processor: p, threads: inf, failure: {mttf: 90d, mttr: 1h}, entries: {get: {demand: 1ms}}}
  Store: {processor: disk, threads: inf, entries: {sql: {demand: 20ms}}}
services: {s: [get, sql]}`,
		"Add an alive-watch from Web to Users": `
  Web: {processor: p, threads: inf, replicas: 3, hang: {mttf: 90d, mttr: 1h}, entries: {s: {demand: 1ms}}}
architectures: {blind: {}}`,
		"Have Users notice a hang of Web within 30 s": `
  Web: {processor: p, threads: inf, replicas: 3, hang: {mttf: 90d, mttr: 1h}, entries: {s: {demand: 1ms}}}
architectures: {a: {connectors: {port: {type: alive-watch, from: Web, to: Users, hang: never}}}}`,
	} {
		m := parsed(t, users+rest)
		r := must(Advise(t.Context(), m, Brief{}, Options{}))(t)
		if len(r.Suggestions) == 0 || r.Suggestions[0].Description != want || r.Suggestions[0].Saved < 0.9*r.Start.BadShare {
			t.Fatalf("want %q, got %+v", want, r.Suggestions)
		}
		wantClaimsHold(t, m, r, nil)
	}
}

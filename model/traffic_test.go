package model

import (
	"math"
	"strings"
	"testing"
)

const trafficModel = `mama: 1
processors: {p: {}}
tasks:
  Users: {processor: p, users: 1, entries: {go: {calls: {page: 1}, phase2: {calls: {flow: 1}}}}}
  Web:
    processor: p
    entries:
      page: {calls: {a: 3, b: 2%, c: 0}, sends: {d: 1}, phase2: {calls: {e: 1, b: 1}}, forwards: {f: 0.5}}
      flow: {start: pick}
    activities:
      pick: {choose: {left: 0.7, middle: 0.2, right: 0.1}}
      left: {calls: {a: 2, b: 0.5}, next: split}
      middle: {calls: {a: 1}, next: split}
      right: {calls: {a: 1, c: 4}, next: split}
      split: {fork: [answer, aside]}
      answer: {replies: [flow], next: tidy}
      aside: {calls: {d: 1}}
      tidy: {calls: {e: 1}}
  Back: {processor: p, entries: {a: {}, b: {}, c: {}, d: {}, e: {}, f: {}}}
`

func TestTrafficSaysWhichCallsARequestNeeds(t *testing.T) {
	m, problems := parse(t, trafficModel).Resolve(nil, nil)
	must(t, problems.Err())
	for _, c := range []struct {
		entry, target string
		dependence    Dependence
		awaited, made float64
	}{
		{"go", "flow", Required, 1, 1},
		{"page", "a", Required, 3, 1},
		{"page", "b", Occasional, 0.02, 0.02},
		{"page", "c", NeverCalled, 0, 0},
		{"page", "d", Background, 0, 0},
		{"page", "e", Background, 0, 0},
		{"page", "f", Occasional, 0.5, 0.5},
		{"flow", "a", Required, 1.7, 1},
		{"flow", "b", Occasional, 0.35, 0.35},
		{"flow", "c", Occasional, 0.4, 0.1},
		{"flow", "d", Background, 0, 0},
		{"flow", "e", Background, 0, 0},
	} {
		task, entry := m.Entry(c.entry)
		var got Traffic
		for _, traffic := range task.Traffic(entry) {
			if traffic.Target == c.target {
				got = traffic
			}
		}
		if got.Dependence("", false) != c.dependence || math.Abs(got.Awaited-c.awaited)+math.Abs(got.Made-c.made) > 1e-12 {
			t.Errorf("%+v is %s, want %+v", got, got.Dependence("", false), c)
		}
		if got.Dependence(PaperRules, false) != Required {
			t.Errorf("the paper's rules do not require %+v", got)
		}
	}
}

func TestRetriesHangsAndMaintenanceAreChecked(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"mama: 1", "mama: 1\nrules: papers", "unknown rules"},
		{"mama: 1", "mama: 1\nservices: {s: {alternatives: [a], retries: 1}}", "patience"},
		{"mama: 1", "mama: 1\nservices: {s: {pool: [a], retries: {hangs: true}}}", "needs a count"},
		{"Back: {", "Back: {hang: {mttf: 1d}, ", "hang needs both"},
		{"Back: {", "Back: {maintenance: {every: 1d}, ", "needs both every and takes"},
		{"Back: {", "Back: {replicas: 3, maintenance: {every: 1h, takes: 20min}, ", "does not fit"},
		{"{p: {}}", "{p: {hang: 0.1}, 'p:hang': {}}", "names the hang of p"},
	} {
		_, problems := parse(t, changed(t, trafficModel, c.old, c.new)).Resolve(nil, nil)
		if err := problems.Err(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestRequestKeysAreRead(t *testing.T) {
	m, problems := parse(t, fixture(t, "requests.mama.yaml")).Resolve(nil, nil)
	must(t, problems.Err())
	if m.Service("spare").Retries.Times.Value != 1 || m.Service("site").Retries != (Retries{Number{"2", 2}, true}) || !m.Task("Web").Hang.Timed() {
		t.Errorf("the services are read as %+v", m.Services)
	}
	if port := m.Architectures[0].Connectors[1]; !port.BlindToHangs() || !math.IsInf(port.Hang.Value, 1) {
		t.Errorf("the blind watch is read as %+v", port)
	}
}

package validate_test

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"mama/model/internal/sample"
)

func TestMeanTimesGiveTheShareOfTimeDown(t *testing.T) {
	for failure, want := range map[string]float64{
		"{mttf: 240, mttr: 4}": 4.0 / 244, "{mttf: 10d, mttr: 240 min}": 4.0 / 244, "{mttf: 1y, mttr: 1d}": 1.0 / 366,
	} {
		m := sample.Resolved(t, sample.Changed(t, sample.Shop, "{mttf: 240, mttr: 4}", failure))
		if got := m.Processors[3].Failure.Probability.Value; math.Abs(got/want-1) > 1e-14 {
			t.Errorf("%s gives %g, want %g", failure, got, want)
		}
	}
}

func TestProblemsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, now, want string }{
		{"mama: 1", "mama: 99", `:1:7: .*format 99.*newer`},
		{"failure: 0.001", "failiure: 0.001", `:22:5: unknown key "failiure"; did you mean "failure"`},
		{"failure: 0.001", "failure: 10", `:22:14: .*between 0 and 1`},
		{"failure: 0.001", "failure: 0,001", `:22:14: .*decimal comma`},
		{"{failure: 0.1}", "{failure: 0,1}", `:8:18: .*decimal comma`},
		{"{store: 2}", "{store: 2,5}", `:24:44: .*decimal comma`},
		{"{failure: 0.1}", "{failure:0.1}", `:8:9: .*space after the colon`},
		{"failure: 0.001", "failure: 5ms", `:22:14: .*no unit`},
		{"failure: 0.001", "failure: qq", `:22:14: .*unknown parameter "qq"; did you mean "q"`},
		{"failure: 0.001", "failure:", `:22:5: warning: failure has no value`},
		{"mama: 1", "```yaml\nmama: 1", `:1:1: .*Markdown fence`},
		{"    processor: web", "\tprocessor: web", `:21:1: .*tab`},
		{"think: 2", "think: -1", `:16:12: .*negative`},
		{"think: 2", "think: 2m", `:16:12: .*write 2min`},
		{"users: 20", "users: 2.5", `:15:12: .*whole`},
		{"users: 20", "users: 1e12", `:15:12: .*limit`},
		{"mttf: 240", "mttf: 10d", `:10:5: only one of mttf and mttr has a unit`},
		{"mttf: 240, ", "", `:10:5: .*both mttf and mttr`},
		{"q: 0.02", "q: r\n  r: 2 * q", `^[^\n]*:5:6: .*cycle: q → r → q$`},
		{"[write1, write2]", "[write1, wirte2]", `:28:19: .*"wirte2"; did you mean "write2"`},
		{"[write1, write2]", "[write1, Standby]", `:28:19: Standby is a task`},
		{"{demand: 3}", "{demand: 3, calls: {order: 1}}", `:26:.*cycle: order → store → write2 → order`},
		{"{demand: 3}", "{demand: 3, calls: {buy: 1}}", `nobody may call`},
		{"c2:", "c1:", `:35:7: "c1" is repeated from line 34`},
		{"m1: {", "Web: {", `:32:7: "Web" already names a task`},
		{"to: Web}", "to: db1}", `:36:7: .*can only be watched`},
		{"from: db1", "from: web", `:34:7: warning: m1 watches web, the processor that it runs on`},
		{"central:", "perfect:", `:30:3: .*built-in`},
		{"  db1:", "  spare: {}\n  db1:", `:8:3: warning: no task runs on spare`},
		{"{order: 1}}", "{order: 1}", `:18:1: a \{ near here is not closed`},
		{"services:", "---\nservices:", `:27:1: a second document`},
		{"name: Café", "name: &a [*a]", `inside its own anchor`},
		{sample.Shop, "# nothing\n", `empty`},
	} {
		if got := sample.EveryProblem(sample.Changed(t, sample.Shop, c.old, c.now)); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("with %q: got %q, want a match of %q", c.now, got, c.want)
		}
	}
	if got := sample.EveryProblem(sample.Shop); got != "" {
		t.Errorf("the clean model has problems: %s", got)
	}
}

func TestEveryErrorComesAtOnceInLineOrder(t *testing.T) {
	got := sample.EveryProblem(sample.Changed(t, sample.Shop, "to: Web}", "to: Web, colour: red}", "think: 2", "think: -1", "processor: db1", "processor: db9"))
	if !regexp.MustCompile(`(?s):16:.*:25:.*:36:`).MatchString(got) {
		t.Error(got)
	}
}

func TestSetOverridesAParameter(t *testing.T) {
	m, problems := sample.Parse(t, sample.Shop).Resolve(map[string]float64{"q": 0.5}, nil)
	if problems != nil || m.Processors[1].Failure.Probability.Value != 0.5 {
		t.Errorf("web fails with %v; problems: %v", m.Processors[1].Failure, problems)
	}
	if _, problems = m.Resolve(map[string]float64{"qq": 0.5}, nil); !strings.Contains(problems.Error(), `did you mean "q"`) {
		t.Errorf("setting an unknown parameter gave %q", problems)
	}
}

func TestRedundancyProblemsNameTheirPlaceAndRemedy(t *testing.T) {
	timed := sample.Changed(t, sample.Fleet(t), "{failure: 1%}", "{failure: {mttf: 1y, mttr: 1h}}", "{failure: 2%}", "{}")
	if got := sample.EveryProblem(timed); got != "" {
		t.Fatal(got)
	}
	for _, c := range []struct{ old, now, want string }{
		{"nodes: 3", "nodes: 0", ":6:20: replicas is nodes: that comes to 0, but it must be 1 or more"},
		{"nodes: 3", "nodes: 2.5", "whole number"},
		{"nodes: 3", "nodes: 1e6", "limit of 10000 copies"},
		{"master, replicas: 2", "master, replicas: 600", ":33:7: written out, the replicas come to more than"},
		{"offset: 2", "offset: -1", "cannot be negative"},
		{"master: {}", "master: {spread: [east]}", ":27:27: master has no copies to spread"},
		{"spread: [east, west]", "spread: [east, wset]", `unknown zone "wset"; did you mean "west"`},
		{"master, replicas: 2", "master, offset: 2", "neither control nor master is replicated"},
		{"master, replicas: 2", "master, replicas: 2, offset: 1", "warning: offset has no effect"},
		{"users: 10", "users: 10\n    replicas: 2", "cannot be replicated; raise its users"},
		{"processor: clients", "processor: node", "cannot be on node, which is replicated"},
		{"{start: draw}", "{start: draw, arrivals: 1}", "let them arrive at a task that calls it"},
		{"  clients:", "  node.2: {}\n  clients:", `:7:3: a copy of node would be named "node.2"`},
		{"master: {}", "master: {}, Web.1: {}", `a copy of Web would be named "Web.1"`},
		{"  tips:", "  query.1: [suggest]\n  tips:", `a copy of query would be named "query.1"`},
		{"tell:", "gossip.1:", `would be named "gossip.1.2"`},
		{"need: majority", "need: 4", ":23:33: tips needs 4 members and has only 3"},
		{"need: majority", "need: most", `unknown parameter "most"`},
		{"switchover: 10s", "need: 1", "need is for a pool"},
		{"switchover: 10s", "pool: [suggest]", "both alternatives and a pool"},
		{"switchover: 10s", "worth: 1%", "add optional: true, or remove worth"},
		{"worth: 10%", "worth: 10", "between 0 and 1"},
		{"[query]", "[query, tips]", ":22:36: tips is optional, so it cannot be a member"},
		{"{alternatives: [query], switchover: 10s}", "[query, query]", ":22:21: query is listed twice"},
		{"[query]", "[query, database]", "these services form a cycle: database → database"},
		{"[query]", "[page]", "these calls form a cycle"},
		{"pool: [suggest]", "pool: []", "the pool tips has no members"},
		{"page: stay", "paeg: stay", `unknown service "paeg"; did you mean "page"`},
		{"page: stay", "buy: stay", "no choice to make"},
		{"page: stay", "query: stay", "warning: nothing calls query directly"},
		{"page: stay", "page: wait", `:26:21: unknown policy "wait"`},
		{"{page: stay, database: leave}", "wait", `unknown policy "wait"`},
		{"{page: stay, database: leave}", "[stay]", "silence must be stop, stay or leave"},
		{"[control]", "[control], need: 3", "raft needs 3 members and has only 2"},
		{"[control]", "[control, control]", "listed twice"},
		{"[control]", "[Web]", "Web is a task; the members of a quorum are agents and managers"},
		{"[control]", "[contrl]", `did you mean "control"`},
		{"[control]", "[]", "the quorum raft has no members"},
		{"to: kubelet", "to: control", "Web is on node and control is on master"},
		{"kubelet: {processor: node}", "kubelet: {processor: node, replicas: 1, offset: 1}", "no copy of Web shares a copy of node with kubelet"},
		{"from: Web", "from: node", "warning: kubelet watches node, the processor that it runs on"},
		{"from: Web, to: kubelet", "from: kubelet, to: Web", "warning: probe has Web watch kubelet"},
		{"delay: 5s", "delay: -5s", "cannot be negative"},
		{"west: {}", "west: {failure: {mttf: 9, mttr: 1}}", "warning: the model has delays, but does not say how often these fail, so their failovers cost nothing: west;"},
		{"offset: 2", "objective: {availability: 99%}", "Web is neither"},
		{"response: 300ms, ", "", "warning: a percentile has no effect"},
		{"percentile: 99", "percentile: 0.99", "percentile is 0.99: a percentile is 1 or more"},
		{"percentile: 99", "percentile: 99%", "takes no % sign"},
		{"percentile: 99", "percentile: 100", "below 100"},
		{"window: 30d", "window: 0", "more than 0"},
		{"cost: 5", "cost: -5", "cannot be negative"},
	} {
		if got := sample.EveryProblem(sample.Changed(t, timed, c.old, c.now)); !strings.Contains(got, c.want) {
			t.Errorf("with %q, the problems are\n%s\nwant %q", c.now, got, c.want)
		}
	}
}

func TestAPercentageIsExactlyItsDecimal(t *testing.T) {
	if got := sample.Resolved(t, sample.Changed(t, sample.Fleet(t), "99.9%", "99.998%")).Tasks[0].Objective.Availability.Value; got != 0.99998 {
		t.Errorf("99.998%% is %v", got)
	}
}

func TestTheManualsModelsHaveNoProblems(t *testing.T) {
	blocks := strings.Split(sample.Fixture(t, "../../docs/format.md"), "```yaml\n")[1:]
	if len(blocks) < 2 {
		t.Fatalf("the page has %d models", len(blocks))
	}
	for _, block := range blocks {
		text, _, _ := strings.Cut(block, "```")
		if got := sample.EveryProblem(text); got != "" {
			t.Error(got)
		}
	}
}

func TestRetriesHangsAndMaintenanceAreChecked(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"mama: 1", "mama: 1\nrules: papers", "unknown rules"},
		{"Back: {", "Back: {state: stateless, ", "unknown state"},
		{"mama: 1", "mama: 1\nservices: {s: {alternatives: [a], retries: 1}}", "patience"},
		{"mama: 1", "mama: 1\nservices: {s: {pool: [a], retries: {hangs: true}}}", "needs a count"},
		{"Back: {", "Back: {hang: {mttf: 1d}, ", "hang needs both"},
		{"Back: {", "Back: {maintenance: {every: 1d}, ", "needs both every and takes"},
		{"Back: {", "Back: {replicas: 3, maintenance: {every: 1h, takes: 20min}, ", "does not fit"},
		{"{p: {}}", "{p: {hang: 0.1}, 'p:hang': {}}", "names the hang of p"},
	} {
		_, problems := sample.Parse(t, sample.Changed(t, sample.Traffic, c.old, c.new)).Resolve(nil, nil)
		if err := problems.Err(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}

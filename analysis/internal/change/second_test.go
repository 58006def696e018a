package change

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/rules"
	"mama/model"
)

// shop has a site and its database on one host, as a Compose file gives them.
const shop = `
processors:
  clients: {scheduling: inf}
  host: {failure: {mttf: 1y, mttr: 1h}}
tasks:
  Users: {processor: clients, users: 1, entries: {visit: {calls: {page: 1}}}}
  Site: {processor: host, state: none, failure: {mttf: 30d, mttr: 1min}, entries: {page: {calls: {query: 1, tracing: 1}}}}
  Books: {processor: host, state: kept, failure: {mttf: 30d, mttr: 5min}, entries: {query: {demand: 1ms}}}
  Traces: {processor: host, state: none, entries: {trace: {demand: 1ms}}}
services:
  tracing: {pool: [trace], optional: true}
architectures:
  a:
    managers: {daemon: {processor: host, fixed: true}}
    connectors:
      exit: {type: alive-watch, from: Site, to: daemon, delay: 1s}
`

func shopWith(t *testing.T, replacements ...string) (*model.Model, *Proposer) {
	t.Helper()
	return proposerFor(t, strings.NewReplacer(replacements...).Replace(shop))
}

// wired gives the only change whose action starts so, with its connectors.
func wired(t *testing.T, m *model.Model, p *Proposer, start string) Change {
	t.Helper()
	all := p.SecondCopies()
	found := slices.DeleteFunc(slices.Clone(all), func(c Change) bool { return !strings.HasPrefix(c.Action, start) })
	if len(found) != 1 {
		t.Fatalf("%q is not once among %q", start, actions(all, ""))
	}
	changed := made(t, m, found, found[0].Action)
	return p.Wired(found[0], changed, systemOf(t, changed))
}

func TestASecondHostGetsAPeerAndAStandby(t *testing.T) {
	m, p := shopWith(t)
	c := wired(t, m, p, "Add a second host")
	if want := "Add a second host like host, to run a second copy of Site, and a standby for Books with a switch-over of 30 s, watched from a third machine"; c.Action != want {
		t.Errorf("the action is %q", c.Action)
	}
	m = made(t, m, []Change{c}, c.Action)
	wantText(t, m, "calls: {query-failover: 1,", "alternatives: [query]", "switchover: 30s", "query-failover: stay")
	sys := systemOf(t, m)
	for part, want := range map[string]int{"host": 2, "Site": 2, "Books": 2, "daemon": 2, "Traces": 1} {
		if got := len(sys.Copies(part)); got != want {
			t.Errorf("%s has %d copies", part, got)
		}
	}
	if NewProposer(m, sys, p.limits).lacksMinpath() {
		t.Errorf("a caller is not told, after %+v", c.Add.Connectors)
	}
	for _, host := range sys.Copies("host") {
		if !rules.NewState(sys, []int{host}).Served(0) {
			t.Errorf("the loss of %s stops the shop", sys.Parts[host].Name)
		}
	}
	for _, k := range c.Add.Connectors {
		if k.From == "host" && k.Delay.Text != "30s" {
			t.Errorf("a dead host is noticed in %q", k.Delay.Text)
		}
	}
	if !slices.Contains(c.Cautions, promotion) || !slices.Contains(c.Cautions, anyCopyServes) || slices.Contains(c.Cautions, stateUnsaid) {
		t.Errorf("the cautions are %q", c.Cautions)
	}
}

func TestATaskIsCopiedPlainlyOnlyIfItIsKnownToKeepNoState(t *testing.T) {
	const standby, peer = "Add a standby for Books with a switch-over of 30 s", "Add a second copy of Books"
	for _, c := range []struct{ name, state, services, want string }{
		{name: "kept", state: "state: kept, ", want: standby},
		{name: "none", state: "state: none, ", want: peer},
		{name: "not said", want: standby},
		{name: "not said, but pooled", services: "  s: {pool: [query]}\n", want: peer},
		{name: "kept, though pooled", state: "state: kept, ", services: "  s: {pool: [query]}\n", want: standby},
	} {
		_, p := shopWith(t, "host: {", "host: {replicas: 3, ", "state: kept, ", "replicas: 1, "+c.state, "architectures:", c.services+"architectures:")
		if got := actions(slices.Concat(p.SecondCopies(), p.Copies(true)), "Books"); !slices.Equal(got, []string{c.want}) {
			t.Errorf("%s: %q", c.name, got)
		}
	}
}

func TestAPoolCallsAPrimaryThroughItsFront(t *testing.T) {
	m, p := shopWith(t, "calls: {query: 1", "calls: {cache: 1", "architectures:", "  cache: {pool: [query], optional: true}\narchitectures:",
		"host: {failure: {mttf: 1y, mttr: 1h}}", "host: {}")
	wantText(t, made(t, m, p.SecondCopies(), "Add a standby for Books with a switch-over of 30 s"), "pool: [query-failover]")
}

func TestANewStandbySwitchesNoSoonerThanTheOthers(t *testing.T) {
	_, p := shopWith(t, "architectures:", "  other: {alternatives: [trace], switchover: 10min}\narchitectures:")
	if got := actions(p.SecondCopies(), "Books with a switch-over of 10 min"); len(got) != 1 {
		t.Errorf("the changes are %q", actions(p.SecondCopies(), ""))
	}
}

func TestAStopGetsARollingRestart(t *testing.T) {
	_, p := shopWith(t, "state: none, failure", "state: none, maintenance: {every: 7d, takes: 1min}, failure")
	if got := actions(p.SecondCopies(), "copy of Site, for a rolling restart"); len(got) != 1 {
		t.Errorf("the changes are %q", actions(p.SecondCopies(), ""))
	}
}

func TestRetriesGoOnAServiceOrOnANewOne(t *testing.T) {
	m, p := shopWith(t, "host: {", "host: {replicas: 2, ", "  a:\n", "  a:\n    silence: {page: leave}\n")
	wantText(t, made(t, m, p.Retries(), "Retry a failed call to page on another copy, once"), "calls: {page-pool: 1}", "retries: 1", "page-pool: leave")
	m, p = design(t, "alternatives: [e]", "pool: [e]", "replicas: 2", "replicas: 5")
	wantText(t, made(t, m, p.Retries(), "Retry a failed call to s on another copy, up to twice"), "retries: 2")
	if _, p = design(t); len(p.Retries()) > 0 {
		t.Errorf("alternatives got %q", actions(p.Retries(), ""))
	}
}

func TestABlindWatchLearnsToSeeHangs(t *testing.T) {
	m, p := shopWith(t, "delay: 1s", "delay: 1s, hang: never", "state: none, failure", "state: none, hang: {mttf: 90d, mttr: 1h}, failure")
	m = made(t, m, p.HangWatches(), "Have daemon notice a hang of Site within 30 s, and restart it")
	wantText(t, m, "hang: 30s", "hang: {mttf: 90d, mttr: 1.5min}")
	if more := actions(NewProposer(m, systemOf(t, m), p.limits).Halvings(), ""); len(more) > 0 {
		t.Errorf("a new timeout, or one of a second, is halved: %q", more)
	}
}

func TestConditionsHalveWhatATroubleCosts(t *testing.T) {
	m, p := shopWith(t, "processors:", "zones: {release: {failure: {mttf: 30d, mttr: 10min}}}\nprocessors:",
		"state: none, failure", "replicas: 2, zones: [release], hang: 0.001, failure")
	release := Trouble{Part: model.Ref{Kind: model.KindZone, Name: "release"}}
	rolling := func(alike ...Trouble) Change { return p.Rolling(alike...)[0] }
	for _, c := range []struct {
		suppose      func(...Trouble) Change
		trouble      Trouble
		action, text string
	}{
		{p.Shorter, release, "Halving the time to finish or roll back release from 10 min to 5 min", "mttr: 5min"},
		{rolling, release, "If release is planned work, a rolling restart of Site", "maintenance: {every: 30d, takes: 10min}"},
		{p.Rarer, Trouble{Part: taskRef("Books")}, "Doubling the time between failures of Books from 30 d to 60 d", "mttf: 60d"},
		{p.Shorter, Trouble{Part: taskRef("Site"), Mode: Hang}, "Halving the probability of a hang of Site from 0.001 to 0.0005", "hang: 0.0005"},
	} {
		wantText(t, made(t, m, []Change{c.suppose(c.trouble)}, c.action), c.text)
	}
}

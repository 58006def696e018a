package change

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/system"
	"mama/model"
)

const store = `
parameters: {members: 1, wait: 10s, pause: 4s}
zones: {east: {failure: 0.01}, west: {failure: 0.01}, north: {failure: 0.01}, uplink: {failure: 0.01}}
processors:
  clients: {scheduling: inf}
  db: {replicas: 2, spread: [east, west], failure: 0.01}
  app1: {failure: 0.01, zones: [north]}
  app2: {failure: 0.01}
tasks:
  U: {processor: clients, users: 1, entries: {u: {calls: {s: 1, a1: 1, a2: 1}}}}
  A1: {processor: app1, entries: {a1: {demand: 1}}}
  A2: {processor: app2, entries: {a2: {demand: 1}}}
  S: {processor: db, failure: 0.01, entries: {e: {demand: 1}}}
services: {s: {alternatives: [e], switchover: pause}}
architectures:
  a:
    processors: {ops: {replicas: members, zones: [east], failure: 0.01, cost: 1}}
    managers: {m: {processor: ops, failure: 0.01}}
    quorums: {q: {members: [m]}}
    connectors:
      w1: {type: alive-watch, from: S, to: m, delay: wait}
      w2: {type: alive-watch, from: db, to: m, delay: wait}
      n: {type: notify, from: m, to: U, delay: pause + 1s, zones: [uplink]}
`

// design gives the model with some texts replaced, and a proposer for it.
func design(t *testing.T, replacements ...string) (*model.Model, *Proposer) {
	t.Helper()
	return proposerFor(t, strings.NewReplacer(replacements...).Replace(store))
}

func proposerFor(t *testing.T, text string) (*model.Model, *Proposer) {
	t.Helper()
	m, err := model.Parse("store.mama.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	sys := systemOf(t, m)
	return m, NewProposer(m, sys, Limits{First: sys.Source, Standbys: true})
}

func systemOf(t *testing.T, m *model.Model) *system.System {
	t.Helper()
	resolved, problems := m.Resolve(nil, nil)
	if problems.Err() != nil {
		t.Fatal(problems)
	}
	sys, err := system.New(resolved, "a")
	if err != nil {
		t.Fatal(err)
	}
	return sys
}

func actions(changes []Change, about string) (list []string) {
	for _, c := range changes {
		if strings.Contains(c.Action, about) {
			list = append(list, c.Action)
		}
	}
	return list
}

// made gives a copy of the model with the change of that description.
func made(t *testing.T, m *model.Model, changes []Change, action string) *model.Model {
	t.Helper()
	i := slices.IndexFunc(changes, func(c Change) bool { return c.Action == action })
	if i < 0 {
		t.Fatalf("%q is not among %q", action, actions(changes, ""))
	}
	m = m.Clone()
	if err := changes[i].Apply(m, "a"); err != nil {
		t.Fatal(err)
	}
	if before := string(m.Marshal()); changes[i].Kind != Rezone && (changes[i].Apply(m, "a") == nil || string(m.Marshal()) != before) {
		t.Errorf("%q was made twice", action)
	}
	return m
}

func wantText(t *testing.T, m *model.Model, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text := string(m.Marshal()); !strings.Contains(text, part) {
			t.Errorf("%q is not in\n%s", part, text)
		}
	}
}

func TestAQuorumGoesFromOddToOdd(t *testing.T) {
	for members, want := range map[string][]string{
		"1": {"Raise ops and m from 1 copy to 3"},
		"2": {"Raise ops and m from 2 copies to 3", "Cut ops and m from 2 copies to 1"},
		"3": {"Raise ops and m from 3 copies to 5", "Cut ops and m from 3 copies to 1"},
	} {
		_, p := design(t, "members: 1", "members: "+members, "zones: [east], ", "")
		if got := slices.Compact(slices.Sorted(slices.Values(actions(p.Copies(false), "ops")))); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("from %s: %q", members, got)
		}
	}
}

func TestANeedInFiguresStaysAMajority(t *testing.T) {
	m, p := design(t, "members: 1", "members: 3", "members: [m]", "members: [m], need: 2")
	if q := systemOf(t, made(t, m, p.Copies(false), "Raise ops and m from 3 copies to 5")).Quorums[0]; q.Need != 3 || len(q.Members) != 5 {
		t.Errorf("%d of %d are needed", q.Need, len(q.Members))
	}
}

func TestMoreCopiesInAPoolWithAFixedNeedComeWithACaution(t *testing.T) {
	for pool, want := range map[string]bool{"pool: [e], need: 2": true, "pool: [e], need: majority": false, "pool: [e]": false} {
		_, p := design(t, "alternatives: [e]", pool)
		changes := p.Copies(false)
		raise := changes[slices.IndexFunc(changes, func(c Change) bool { return c.Action == "Raise db and S from 2 copies to 3" })]
		if slices.Contains(raise.Cautions, fixedNeed) != want {
			t.Errorf("%s: %q", pool, raise.Cautions)
		}
	}
}

func TestNewCopiesComeSpreadOverPlaces(t *testing.T) {
	m, p := design(t)
	wantText(t, made(t, m, p.Copies(false), "Raise ops and m from 1 copy to 3, spread over east, west and north"), "members: 3", "replicas: members", "spread: [east, west, north]")
	m, p = design(t, "members: 1", "members: 5")
	wantText(t, made(t, m, p.Rezonings(), "Spread the 5 copies of ops over east, west and north"), "spread: [east, west, north]")
}

func TestWrittenOutReplicasJoinTheQuorumOnProcessorsOfTheirOwn(t *testing.T) {
	m, p := design(t, "replicas: members, ", "")
	replicas := slices.Collect(p.Replicas(p.Managers()[0]))
	for _, action := range []string{"Replicate the manager m as m2, on db, to vote in q", "Replicate the manager m as m2 and m3, on app1 and app2, to vote in q"} {
		sys := systemOf(t, made(t, m, replicas, action))
		hosts := map[int]bool{}
		for _, member := range sys.Quorums[0].Members {
			hosts[sys.Parts[member].Host] = len(sys.Parts[member].In) > 0
		}
		if len(hosts) != 3 || sys.Quorums[0].Need != 2 {
			t.Errorf("%s: %+v", action, sys.Quorums[0])
		}
	}
	if outside := actions(replicas, "clients"); len(outside) > 0 {
		t.Errorf("the users' processor was offered: %q", outside)
	}
}

func TestReplicasNeverShareAProcessor(t *testing.T) {
	m, p := design(t, "replicas: members, ", "", "    quorums: {q: {members: [m]}}\n", "")
	m = made(t, m, slices.Collect(p.Replicas(p.Managers()[0])), "Replicate the manager m as m2, on app1")
	p = NewProposer(m, systemOf(t, m), p.limits)
	changes := slices.AppendSeq(slices.Collect(p.Replicas(p.Managers()[0])), p.Moves(p.Managers()[0]))
	if len(actions(changes, "app1")) > 0 || len(actions(changes, "app2")) != 2 {
		t.Errorf("the changes are %q", actions(changes, ""))
	}
}

func TestAMovedManagerKeepsItsNumber(t *testing.T) {
	m, p := design(t)
	sys := systemOf(t, made(t, m, slices.Collect(p.Moves(p.Managers()[0])), "Move the manager m from ops to db.2"))
	if copies := sys.Copies("m"); len(copies) != 1 || sys.Parts[sys.Parts[copies[0]].Host].Name != "db.2" || len(sys.Copies("ops")) > 0 {
		t.Errorf("m has %d copies, and ops %d", len(copies), len(sys.Copies("ops")))
	}
}

func TestHalvingSetsAParameterOnlyIfNothingElseUsesIt(t *testing.T) {
	m, p := design(t)
	wantText(t, made(t, m, p.Halvings(), "Halve the delay of w1 and w2, from 10 s to 5 s"), "wait: 5s", "delay: wait")
	wantText(t, made(t, m, p.Halvings(), "Halve the switch-over of s, from 4 s to 2 s"), "pause: 4s", "switchover: 2s")
	m = made(t, m, p.Halvings(), "Halve the delay of n, from 5 s to 2.5 s")
	m = made(t, m, NewProposer(m, systemOf(t, m), p.limits).Halvings(), "Halve the delay of n, from 2.5 s to 1.25 s")
	wantText(t, m, "(pause + 1s) / 4")
	if more := actions(NewProposer(m, systemOf(t, m), p.limits).Halvings(), "of n,"); len(more) > 0 {
		t.Errorf("a quarter is the floor, but: %q", more)
	}
}

func TestAMissingPathIsMendedWhole(t *testing.T) {
	m, p := design(t, "from: db, to: m", "from: app1, to: m", "from: m, to: U", "from: m, to: A1")
	if idle := actions(p.Removals(), ""); len(idle) > 0 {
		t.Errorf("with the path missing: %q", idle)
	}
	m = made(t, m, slices.Collect(p.Connections(slices.Values([][]int{nil}))), "Add a notify from m to U, and an alive-watch from db to m")
	if added := m.Architectures[0].Connectors[3:]; added[0].Delay.Text != "pause + 1s" || added[1].Delay.Text != "wait" {
		t.Errorf("the new connectors are %+v", added)
	}
}

func TestTimesThatShareAParameterAreHalvedTogether(t *testing.T) {
	m, p := design(t, "from: S, to: m, delay: wait", "from: S, to: m, delay: 1s, hang: wait")
	wantText(t, made(t, m, p.Halvings(), "Halve the timeout for a hang of w1 and the delay of w2, from 10 s to 5 s"), "wait: 5s")
}

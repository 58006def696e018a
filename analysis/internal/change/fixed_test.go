package change

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"mama/model"
)

// paged has a person who promotes the standby, and a health check that sees the same failures sooner.
const paged = `
processors:
  clients: {scheduling: inf}
  db: {replicas: 2, cost: 1, failure: {mttf: 180d, mttr: 1h}}
tasks:
  East: {processor: clients, users: 1, entries: {east: {calls: {s: 1}}}}
  West: {processor: clients, users: 1, entries: {west: {calls: {s: 1}}}}
  Store: {processor: db, entries: {sql: {demand: 1ms}}}
services: {s: {alternatives: [sql], switchover: 1min}}
architectures:
  a:
    processors: {laptop: {}, cloud: {}}
    managers: {OnCall: {processor: laptop}, Check: {processor: cloud}}
    connectors:
      page: {type: alive-watch, from: db, to: OnCall, delay: 20min}
      ping: {type: alive-watch, from: db, to: Check, delay: 1min}
      tellEast: {type: notify, from: OnCall, to: East}
      tellWest: {type: notify, from: OnCall, to: West}
`

func everything(p *Proposer) []Change {
	all := slices.Concat(p.SecondCopies(), p.Copies(true), p.Retries(), p.HangWatches(), p.Halvings(), p.Cores(), p.Rezonings(), p.Removals(), p.Dismissals())
	all = slices.AppendSeq(all, p.Connections(slices.Values([][]int{nil})))
	for _, manager := range p.Managers() {
		all = slices.AppendSeq(all, p.Moves(manager))
		all = slices.AppendSeq(all, p.Replicas(manager))
	}
	return all
}

func find(t *testing.T, changes []Change, action string) Change {
	t.Helper()
	i := slices.IndexFunc(changes, func(c Change) bool { return c.Action == action })
	if i < 0 {
		t.Fatalf("%q is not among %q", action, actions(changes, ""))
	}
	return changes[i]
}

const wayRound = "Add notifies from Check to East and West"

func TestANewConnectorIsAsSlowAsTheSlowestToItsTask(t *testing.T) {
	_, p := proposerFor(t, paged)
	if delay := find(t, everything(p), "Add a notify from Check to OnCall").Add.Connectors[0].Delay; delay.Text != "20min" {
		t.Errorf("the person hears in %q", delay.Text)
	}
}

func TestANewWayToChooseAPrimaryTellsEveryCallerAndWarns(t *testing.T) {
	for state, want := range map[string]bool{"": true, "state: kept, ": true, "state: none, ": false} {
		_, p := proposerFor(t, strings.Replace(paged, "Store: {", "Store: {"+state, 1))
		all := everything(p)
		for _, action := range []string{"Add a notify from Check to OnCall", "Raise laptop and OnCall from 1 copy to 2", "Replicate the manager OnCall as OnCall2, on db.2"} {
			if got := slices.Contains(find(t, all, action).Cautions, splitBrain); got != want {
				t.Errorf("with %q, %q warns: %v", state, action, got)
			}
		}
		if alone := actions(all, "a notify from Check to East"); (len(alone) == 0) != want {
			t.Errorf("with %q, one caller alone is told by %q", state, alone)
		}
	}
}

func TestAWatchForAQuorumIsNoNewWayToChoose(t *testing.T) {
	_, p := design(t, "      w1: {type: alive-watch, from: S, to: m, delay: wait}\n", "")
	if c := find(t, everything(p), "Add an alive-watch from S to m"); len(c.Cautions) > 0 {
		t.Errorf("the cautions are %q", c.Cautions)
	}
}

func TestNothingTouchesWhatIsFixedOrGoesRoundIt(t *testing.T) {
	_, free := proposerFor(t, paged)
	find(t, everything(free), wayRound)
	for name, goesRound := range map[string]bool{"OnCall": true, "laptop": true, "page": true, "tellEast": true, "s": true, "db": false, "Store": false} {
		_, p := proposerFor(t, regexp.MustCompile(`\b`+name+`: \{`).ReplaceAllString(paged, "${0}fixed: true, "))
		all := everything(p)
		if goesRound == (len(actions(all, wayRound)) > 0) {
			t.Errorf("with %s fixed, the ways round are %q", name, actions(all, wayRound))
		}
		for _, c := range all {
			if slices.ContainsFunc(c.touched(), func(ref model.Ref) bool { return ref.Name == name }) || strings.HasPrefix(c.Action, "Raise") && strings.Contains(c.Action, " "+name+" ") {
				t.Errorf("with %s fixed: %s", name, c.Action)
			}
		}
	}
}

func TestAFixedZoneIsNeitherLeftNorEntered(t *testing.T) {
	_, p := design(t, "east: {failure", "east: {fixed: true, failure", "members: 1", "members: 3")
	if got := actions(everything(p), "of ops over"); len(got) > 0 {
		t.Errorf("ops leaves east by %q", got)
	}
}

func TestOnlyWhatHasACostIsRemovedOrCut(t *testing.T) {
	_, p := proposerFor(t, strings.Replace(paged, "cost: 1, ", "", 1))
	if got := slices.Concat(actions(everything(p), "Remove"), actions(everything(p), "Cut")); len(got) > 0 {
		t.Errorf("with no costs: %q", got)
	}
	_, p = proposerFor(t, strings.Replace(paged, "cloud: {}", "cloud: {cost: 5}", 1))
	if got := actions(everything(p), "Remove"); !slices.Equal(got, []string{"Remove the manager Check, which earns nothing"}) {
		t.Errorf("with a cost: %q", got)
	}
}

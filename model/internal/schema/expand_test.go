package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/model"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
)

const fleetWrittenOut = `mama: 1
parameters: {nodes: 3}
zones: {east: {failure: 1%}, west: {failure: 2%}}
processors:
  clients: {scheduling: inf}
  node.1: {zones: [east], failure: {mttf: 90d, mttr: 2h}, cost: 5}
  node.2: {zones: [west], failure: {mttf: 90d, mttr: 2h}, cost: 5}
  node.3: {zones: [east], failure: {mttf: 90d, mttr: 2h}, cost: 5}
tasks:
  Buyers:
    processor: clients
    users: 10
    objective: {availability: 99.9%, window: 30d, response: 300ms, percentile: 99}
    entries: {buy: {calls: {page: 1}}}
  Web.1: {processor: node.3, entries: {page.1: {start: draw}}, activities: {draw: {calls: {database: 1, tips: 1}, replies: [page.1]}}}
  Web.2: {processor: node.1, entries: {page.2: {start: draw}}, activities: {draw: {calls: {database: 1, tips: 1}, replies: [page.2]}}}
  Store.1: {processor: node.1, entries: {query.1: {demand: 4ms}}}
  Tips.1: {processor: node.1, entries: {suggest.1: {demand: 9ms}}}
  Tips.2: {processor: node.2, entries: {suggest.2: {demand: 9ms}}}
  Tips.3: {processor: node.3, entries: {suggest.3: {demand: 9ms}}}
services:
  database: {alternatives: [query.1], switchover: 10s}
  tips: {pool: [suggest.1, suggest.2, suggest.3], need: 2, optional: true, worth: 10%}
  page: {pool: [page.1, page.2], need: 1}
architectures:
  cluster:
    silence: {page: stay, database: leave}
    processors: {master: {}}
    agents: {kubelet.1: {processor: node.1}, kubelet.2: {processor: node.2}, kubelet.3: {processor: node.3}}
    managers: {control.1: {processor: master}, control.2: {processor: master}}
    quorums: {raft: {members: [control.1, control.2], need: 2}}
    connectors:
      probe.1.3: {type: alive-watch, from: Web.1, to: kubelet.3, local: true}
      probe.2.1: {type: alive-watch, from: Web.2, to: kubelet.1, local: true}
      gossip.1.2: {type: notify, from: control.1, to: control.2}
      gossip.2.1: {type: notify, from: control.2, to: control.1}
      tell.1: {type: notify, from: control.1, to: Buyers, delay: 5s}
      tell.2: {type: notify, from: control.2, to: Buyers, delay: 5s}
`

func TestExpandWritesEveryCopyOut(t *testing.T) {
	m := sample.Resolved(t, sample.Fleet(t))
	got := m.Expand()
	if diff := sample.Difference(sample.Resolved(t, fleetWrittenOut), got,
		cmpopts.IgnoreFields(model.Processor{}, "Original"), cmpopts.IgnoreFields(model.Task{}, "Original"), cmpopts.IgnoreFields(model.Entry{}, "Original"),
		cmpopts.IgnoreFields(model.Service{}, "Original"), cmpopts.IgnoreFields(model.ManagementTask{}, "Original"), cmpopts.IgnoreFields(model.Connector{}, "Original")); diff != "" {
		t.Error(diff)
	}
	if diff := sample.Difference(got, got.Expand()) + sample.Difference(sample.Resolved(t, sample.Fleet(t)), m); diff != "" {
		t.Errorf("expanding changed a model: %s", diff)
	}
	a := got.Architecture("cluster")
	for original, named := range map[string]string{
		"": got.Processors[0].Original, "node": got.Processors[1].Original, "Web": got.Tasks[1].Original, "query": got.Tasks[3].Entries[0].Original,
		"page": got.Services[2].Original, "kubelet": a.Agents[2].Original, "probe": a.Connectors[0].Original,
	} {
		if named != original {
			t.Errorf("a copy of %q names %q as its original", original, named)
		}
	}
	if got.SilenceOf(a, "page") != model.Stay || got.SilenceOf(a, "tips") != model.Stay || !got.Processors[1].Failure.Timed() || got.Zones[0].Failure.Timed() {
		t.Errorf("silence is %+v, and the failures are %+v and %+v", a.Silence, got.Processors[1].Failure, got.Zones[0].Failure)
	}
}

func TestALocalConnectorIsTheFullOneLessThePairsApart(t *testing.T) {
	for code := range 3 * 5 * 5 * 4 {
		nodes := 1 + code%3
		webs := 1 + code/3%5
		agents := 1 + code/15%5
		offset := code / 75
		text := sample.Changed(t, sample.Fleet(t), "nodes: 3", fmt.Sprint("nodes: ", nodes), "replicas: 2\n", fmt.Sprintf("replicas: %d\n", webs),
			"kubelet: {", fmt.Sprintf("kubelet: {replicas: %d, offset: %d, ", agents, offset))
		full := sample.Resolved(t, sample.Changed(t, text, ", local: true", "")).Expand()
		var want []string
		for _, c := range full.Architectures[0].Connectors {
			if c.Original != "probe" || full.Task(c.From).Processor == full.ManagementTask("cluster", c.To).Processor {
				want = append(want, c.Name)
			}
		}
		local, problems := sample.Parse(t, text).Resolve(nil, nil)
		if paired := strings.HasPrefix(want[0], "probe"); paired != (problems.Err() == nil) {
			t.Fatalf("with the pairs %v, the problems are %v", want, problems)
		}
		if got := schema.NamesOf(local.Expand().Architectures[0].Connectors); !slices.Equal(got, want) {
			t.Fatalf("the connectors are %v, want %v, in\n%s", got, want, text)
		}
	}
}

func TestACopyLeadsToItsOriginal(t *testing.T) {
	m := sample.Resolved(t, sample.Fleet(t))
	for ref, want := range map[model.Ref]model.Ref{
		{model.KindProcessor, "node.2", ""}:           {model.KindProcessor, "node", ""},
		{model.KindProcessor, "nobody.2", ""}:         {model.KindProcessor, "nobody.2", ""},
		{model.KindConnector, "probe.1.3", ""}:        {model.KindConnector, "probe", ""},
		{model.KindCall, "tips", "page.2"}:            {model.KindCall, "tips", "page"},
		{model.KindAlternative, "suggest.3", "tips"}:  {model.KindAlternative, "suggest", "tips"},
		{model.KindAlternative, "page.1", "page"}:     {model.KindEntry, "page", ""},
		{model.KindService, "page", ""}:               {model.KindEntry, "page", ""},
		{model.KindActivity, "draw", "Web.1"}:         {model.KindActivity, "draw", "Web"},
		{model.KindQuorumMember, "control.2", "raft"}: {model.KindQuorumMember, "control", "raft"},
	} {
		if got := m.OriginalOf("cluster", ref); got != want {
			t.Errorf("the original of %v is %v, want %v", ref, got, want)
		}
	}
	want := m.ProblemAt("", "tasks", "Web", "entries", "page")
	for _, at := range []schema.Path{{"tasks", "Web.2", "entries", "page.2"}, {"services", "page"}} {
		if got := m.Expand().ProblemAt("", at...); got.Line != want.Line || got.Subject != want.Subject {
			t.Errorf("a problem at %v is %+v, want %+v", at, got, want)
		}
	}
}

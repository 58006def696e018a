package analysis

import (
	"slices"
	"strings"
	"testing"
)

const silentAgent = `
parameters: {pods: 1}
processors: {edge: {scheduling: inf}, node: {replicas: 3}}
tasks:
  Users: {processor: edge, users: 1, think: 1s, entries: {visit: {calls: {page: 1}}}}
  Web: {processor: node, replicas: pods, entries: {page: {}}}
architectures:
  cluster:
    agents: {kubelet: {processor: node, failure: {mttf: 99h, mttr: 1h}}}
    managers: {control: {processor: edge, failure: {mttf: 9h, mttr: 1h}}}
    connectors:
      probe: {type: alive-watch, from: Web, to: kubelet, local: true}
      heartbeat: {type: alive-watch, from: kubelet, to: control, delay: 50s, withdraws: true}
`

func TestASilentAgentsTasksAreOutOfServiceWhileItsWatcherActs(t *testing.T) {
	for pods, want := range map[float64]float64{1: 0.01 * 0.9, 2: 0.01 * 0.01 * 0.9} {
		g := analyze(t, parsed(t, silentAgent), Options{Set: map[string]float64{"pods": pods}}).Users["Users"]
		checkClose(t, "unavailability", g.Unavailability, want, 1e-12)
	}
}

func TestWhatIfTellsOfAWithdrawal(t *testing.T) {
	r := must(WhatIf(t.Context(), parsed(t, silentAgent), []string{"kubelet.2"}, Options{Set: map[string]float64{"pods": 3}}))(t)
	const want = "Web.2 is taken out of service once control has missed kubelet.2 for 50 s. It serves until then."
	if len(r.Stopped) != 1 || r.Stopped[0].Reason != want || r.Decisions[0].InUse != 2 || r.Succeeds["Users"] != 1 || r.Lost["Users"] != 0 {
		t.Errorf("what-if gives %+v", r)
	}
}

func TestASilentAgentIsACutSetOfALargeSystem(t *testing.T) {
	text := strings.NewReplacer("replicas: 3", "replicas: 400", "pods: 1", "pods: 400", "{page: {}}}",
		"{page: {calls: {read: 1}}}}\n  DB: {processor: node, replicas: 1, entries: {read: {}}}").Replace(silentAgent) +
		"      ping: {type: alive-watch, from: DB, to: kubelet, local: true}\n"
	r := must(CutSets(t.Context(), parsed(t, text), "", 1, Options{}))(t)
	if len(r.CutSets) != 1 || !slices.Equal(r.CutSets[0].Parts, []string{"kubelet.1"}) {
		t.Errorf("the cut sets are %v", r.CutSets)
	}
}

func TestOnlyAWatchOnAnAgentWithdraws(t *testing.T) {
	m := parsed(t, strings.Replace(silentAgent, "local: true", "local: true, withdraws: true", 1))
	if _, err := Analyze(t.Context(), m, Options{}); err == nil || !strings.Contains(err.Error(), "probe withdraws the tasks of a silent agent") {
		t.Errorf("the error is %v", err)
	}
}

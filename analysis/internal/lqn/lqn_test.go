package lqn_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
)

const standby = `processors: {far: {scheduling: inf}, p1: {}, p2: {}, p3: {speed: 2}, p4: {cores: 2}}
tasks:
  Users: {processor: far, users: 5, think: 1, entries: {use: {calls: {store: 2, unused: 0}}}}
  First: {processor: p1, entries: {first: {demand: 1}}}
  Twin: {processor: p2, entries: {twin: {demand: 1}}}
  Fast: {processor: p3, entries: {fast: {demand: 2}, unused: {demand: 1}}}
  Wide: {processor: p4, entries: {wide: {demand: 1, arrivals: 0.5}}}
services: {store: [first, twin, fast, wide]}`

func choosing(alternative int) lqn.Route { return func(int, int) []int { return []int{alternative} } }

func entryNames(n *lqn.Network) string {
	var names []string
	for _, e := range n.Entries {
		names = append(names, e.Name)
	}
	return strings.Join(names, " ")
}

func TestBuildHoldsWhatTheGroupsReach(t *testing.T) {
	b := lqntest.Builder(t, standby)
	want := []lqn.Group{{Name: "Users", ID: 0, Entry: 0}, {Name: "wide", ID: 1, Entry: 2, Open: true, Arrivals: 0.5}}
	n := b.Build([]int{0, 1}, choosing(2), nil)
	if diff := cmp.Diff(want, n.Groups); diff != "" {
		t.Error(diff)
	}
	if got := entryNames(n); got != "use fast wide" {
		t.Errorf("entries %q", got)
	}
	if demand := n.Entries[1].Phases[0].Demand; demand != 1 {
		t.Errorf("a demand of 2 at speed 2 takes %g", demand)
	}
}

func TestKeyIgnoresNamesAlone(t *testing.T) {
	b := lqntest.Builder(t, standby)
	first := b.Build([]int{0}, lqn.FirstChoices, nil).Key()
	for alternative, same := range []bool{true, true, true, false} {
		if got := b.Build([]int{0}, choosing(alternative), nil).Key() == first; got != same {
			t.Errorf("alternative %d has the same key: %v", alternative, got)
		}
	}
	for _, change := range []string{"cv2: 2", "think: 1", "priority: 1", "deterministic: true", "phase2: {demand: 1}"} {
		text := strings.Replace(standby, "first: {demand: 1", "first: {demand: 1, "+change, 1)
		if lqntest.Builder(t, text).Build([]int{0}, lqn.FirstChoices, nil).Key() == first {
			t.Errorf("%s leaves the key as it was", change)
		}
	}
}

func TestSplit(t *testing.T) {
	n := lqntest.Network(t, `processors: {far: {scheduling: inf}, p: {}}
tasks:
  A: {processor: far, users: 1, entries: {a: {calls: {free: 1, left: 1}}}}
  B: {processor: far, users: 1, entries: {b: {calls: {free: 1}}}}
  C: {processor: far, users: 1, entries: {c: {sends: {right: 1}}}}
  Free: {processor: far, threads: inf, entries: {free: {demand: 1}}}
  Left: {processor: p, threads: inf, entries: {left: {demand: 1}}}
  Right: {processor: p, threads: inf, entries: {right: {demand: 1}}}`)
	var got []string
	for _, part := range n.Split() {
		got = append(got, entryNames(part))
	}
	if diff := cmp.Diff([]string{"a free left c right", "b free"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestBottleneckIsTheDeepestSaturated(t *testing.T) {
	n := lqntest.Network(t, `processors: {far: {scheduling: inf}, p: {cores: 2}}
tasks:
  U: {processor: far, users: 9, entries: {u: {calls: {a: 1}}}}
  A: {processor: far, threads: 4, entries: {a: {calls: {b: 1}}}}
  B: {processor: p, threads: 2, entries: {b: {demand: 1}}}`)
	for want, busy := range map[string][3]float64{"A": {4, 1, 1}, "B": {4, 1.9, 1}, "p": {4, 1.9, 1.9}, "": {}} {
		s := lqn.NewSolution(n, lqn.MeanValue)
		s.Tasks[1].Utilization = busy[0]
		s.Tasks[2].Utilization = busy[1]
		s.Processors[1].Utilization = busy[2]
		if got := s.Bottleneck(n).Name; got != want {
			t.Errorf("with %v busy, got %q, want %q", busy, got, want)
		}
	}
}

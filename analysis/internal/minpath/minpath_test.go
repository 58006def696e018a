package minpath

import (
	"slices"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

// News of A goes through m1, m2, or both in either order, and then through the agent.
const twoManagers = `mama: 1
processors: {p: {}}
tasks:
  U: {processor: p, users: 1, entries: {u: {calls: {a: 1}}}}
  A: {processor: p, failure: 0.1, hang: 0.1, entries: {a: {}}}
architectures:
  m:
    agents: {agent: {processor: p}}
    managers: {m1: {processor: p}, m2: {processor: p}}
    connectors:
      w1: {type: alive-watch, from: A, to: m1, delay: 1, hang: 20}
      w2: {type: alive-watch, from: A, to: m2, delay: 2, hang: never}
      across: {type: notify, from: m1, to: m2, delay: 4}
      back: {type: notify, from: m2, to: m1, delay: 8}
      n1: {type: notify, from: m1, to: agent}
      n2: {type: notify, from: m2, to: agent}
      last: {type: notify, from: agent, to: U, delay: 3}`

func TestPathsComeShortestFirst(t *testing.T) {
	m, err := model.Parse("two", []byte(twoManagers))
	if err != nil {
		t.Fatal(err)
	}
	sys := modeltest.Index(t, m, "")
	finder := Between(sys, sys.Part("A"), sys.Part("U"))
	var lengths []int
	for path := range finder.All() {
		lengths = append(lengths, len(path))
	}
	if !slices.Equal(lengths, []int{3, 3, 4, 4}) || !finder.HasSeveral() {
		t.Errorf("the paths have %v connectors", lengths)
	}
	want := []int{sys.Part("p"), sys.Part("agent"), sys.Part("last"), sys.Part("U")}
	if common := finder.Common(); !slices.Equal(common, want) {
		t.Errorf("the parts on every path are %v, want %v", common, want)
	}
	if slowest, bound := 20.0+4+3, LongestDelay(sys); bound < slowest || bound > 20+4+8+3 {
		t.Errorf("the bound is %v, and the slowest path takes %v", bound, slowest)
	}
}

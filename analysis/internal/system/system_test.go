package system_test

import (
	"math"
	"slices"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/system"
	"mama/model"
)

func paper(t *testing.T) *system.System {
	t.Helper()
	m, err := model.Load("../../../assets/examples/two-tier.mama.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return modeltest.Index(t, m, "centralized")
}

func TestCeilingsAreTheAsymptoticBounds(t *testing.T) {
	if got := paper(t).Ceilings(); !slices.Equal(got, []float64{0.5, 1}) {
		t.Errorf("the paper's ceilings are %v, want the rates of one thread held for 2 s and for 1 s", got)
	}
	m, err := model.Parse("test", []byte(`
mama: 1
processors: {p: {scheduling: inf, speed: 2}}
tasks:
  U: {processor: p, users: 6, think: 1, entries: {u: {calls: {s: 2}}}}
  S:
    processor: p
    threads: inf
    entries: {s: {start: a}}
    activities:
      a: {demand: 1, choose: {b: 0.25, c: 0.75}}
      b: {demand: 4, replies: [s], next: d}
      c: {replies: [s]}
      d: {demand: 100}`))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := modeltest.Index(t, m, "").Ceilings()[0], 6/(1+2*(1+0.25*4)/2); math.Abs(got-want) > 1e-12 {
		t.Errorf("the ceiling is %v, want %v", got, want)
	}
}

func TestIslandsAreWhatQueuesApart(t *testing.T) {
	m := modeltest.Cells(3, 0.1).Redundant(1)
	m.Processors[0].Scheduling = model.FCFS // shared, but nobody computes on it
	m.Task("Server3_2").Processor = "back1_2"
	got := modeltest.Index(t, m, "").Islands()
	if want := [][]int{{0, 1, 4, 5}, {2, 3}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("islands %v, want %v", got, want)
	}
}

func TestStructureFollowsAllButNamesAndNumbers(t *testing.T) {
	structure := func(change func(*model.Model)) system.Structure {
		m := modeltest.Cells(1, 0.1).Redundant(2)
		change(m)
		return modeltest.Index(t, m, "").Structure()
	}
	was := structure(func(*model.Model) {})
	if structure(func(m *model.Model) {
		m.Parameters[0].Value, m.Tasks[0].Threads = model.NumberOf(0.2), model.NumberOf(9)
	}) != was {
		t.Error("numbers changed the structure")
	}
	for name, change := range map[string]func(*model.Model){
		"a host":           func(m *model.Model) { m.Tasks[0].Processor = m.Tasks[1].Processor },
		"a failure":        func(m *model.Model) { m.Tasks[0].Failure = model.Failure{} },
		"an order":         func(m *model.Model) { slices.Reverse(m.Services[0].Alternatives) },
		"a connector type": func(m *model.Model) { m.Architectures[0].Connectors[0].Type = model.StatusWatch },
	} {
		if structure(change) == was {
			t.Errorf("%s left the structure as it was", name)
		}
	}
}

package system_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/system"
	"mama/model"
)

func index(t *testing.T, m *model.Model, architecture string) *system.System {
	t.Helper()
	resolved, problems := m.Resolve(nil, nil)
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	sys, err := system.New(resolved, architecture)
	if err != nil {
		t.Fatal(err)
	}
	return sys
}

func paper(t *testing.T) *system.System {
	t.Helper()
	m, err := model.Load("../../../assets/examples/two-tier.mama.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return index(t, m, "centralized")
}

// hasMinpath tries every simple path, as the definition of know has it.
func hasMinpath(sys *system.System, state system.State, path []int, t int) bool {
	c, at := path[0], path[len(path)-1]
	if at == t {
		host := sys.Parts[c].Host
		return host == system.None || state.Up(host)
	}
	return slices.ContainsFunc(sys.Parts[at].Out, func(k int) bool {
		connector, barred := sys.Parts[k], model.AliveWatch
		if at == c {
			barred = model.Notify
		}
		next := connector.To
		return connector.Type != barred && state.Up(k) && state.Runs(next) && sys.Parts[next].Host != c &&
			!slices.Contains(path, next) && hasMinpath(sys, state, append(path, next), t)
	})
}

func TestKnowIsHavingAMinpath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(150) {
		sys := index(t, modeltest.Random(seed), "")
		down := slices.DeleteFunc(slices.Clone(sys.Fallible), func(int) bool { return random.IntN(6) > 0 })
		state := sys.State(down)
		for c, component := range sys.Parts {
			for _, e := range sys.Entries {
				if component.Kind != model.KindTask && component.Kind != model.KindProcessor || sys.AlwaysKnows(c, e.Task) {
					continue
				}
				if want := hasMinpath(sys, state, []int{c}, e.Task); state.Know(c, e.Task) != want {
					t.Fatalf("seed %d: know(%s, %s) should be %v", seed, component.Name, sys.Parts[e.Task].Name, want)
				}
			}
		}
	}
}

func TestThePapersPartlyCoveredFailure(t *testing.T) {
	sys := paper(t)
	config := sys.State([]int{sys.Part("proc3"), sys.Part("ag2")}).Configuration()
	if len(config.Groups) != 1 || !config.Serves(sys.Group("UserA")) || len(config.Routes) != 1 || config.Routes[0].Position != 1 {
		t.Errorf("got %+v, want UserA alone, on its second server", config)
	}
}

func TestCeilingsAreTheAsymptoticBounds(t *testing.T) {
	if got := paper(t).Ceilings(); !slices.Equal(got, []float64{0.5, 1}) {
		t.Errorf("the paper's ceilings are %v, want those of one thread held for 2 s and for 1 s", got)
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
	if got, want := index(t, m, "").Ceilings()[0], 6/(1+2*(1+0.25*4)/2); math.Abs(got-want) > 1e-12 {
		t.Errorf("the ceiling is %v, want %v", got, want)
	}
}

func TestIslandsAreWhatQueuesApart(t *testing.T) {
	m := modeltest.Cells(3, 0.1).Redundant(1)
	m.Processors[0].Scheduling = model.FCFS // shared, but nobody computes on it
	m.Task("Server3_2").Processor = "back1_2"
	got := index(t, m, "").Islands()
	if want := [][]int{{0, 1, 4, 5}, {2, 3}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("islands %v, want %v", got, want)
	}
}

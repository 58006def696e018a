package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"mama/model"
)

func parse(t *testing.T, stages string) (*Solver, *model.Pipeline) {
	t.Helper()
	m, err := model.Parse("test.mama.yaml", []byte("mama: 1\npipelines: {p: {stages: {"+stages+"}}}"))
	if err != nil {
		t.Fatal(err)
	}
	return NewSolver(m, new(Cache)), &m.Pipelines[0]
}

func noNames(name string) (float64, error) { return 0, fmt.Errorf("unknown name %s", name) }

func checkFlows(t *testing.T, what string, got, want Flows, tolerance float64) {
	t.Helper()
	for outcome := range want {
		if !(math.Abs(got[outcome]-want[outcome]) <= tolerance*want[outcome]) {
			t.Errorf("%s: got %v, want %v", what, got, want)
			return
		}
	}
}

// Three monitors, each down a fifth of the time, feed a manager that catches half of what is wrong.
const monitored = `
  Manager: {modes: [{catch: 0.5}]},
  Monitor: {feeds: Manager, copies: 3, input: {rate: 10, correct: 0.9}, parts: {board: {mttf: 4, mttr: 1}},
    modes: [{when: board.down, omit: 1, catch: 1}, {spurious: 1}]}`

var (
	monitorFlows = Flows{CorrectEmission: 0.8 * 9, IncorrectEmission: 0.8 * (1 + 1), CorrectOmission: 0.2 * 1, IncorrectOmission: 0.2 * 9}
	overallFlows = Flows{CorrectEmission: 3 * 7.2, IncorrectEmission: 3 * 0.8, CorrectOmission: 3 * (0.8 + 0.2), IncorrectOmission: 3 * 1.8}
)

func TestStagesAreSolvedFromTheSourcesOn(t *testing.T) {
	s, p := parse(t, monitored)
	var solutions []*Solution
	for _, def := range s.Order(p) {
		solution, err := s.Solve(t.Context(), p, def, noNames)
		if err != nil {
			t.Fatal(err)
		}
		solutions = append(solutions, solution)
	}
	checkFlows(t, "a monitor", solutions[0].Local, monitorFlows, 1e-12)
	checkFlows(t, "the whole", solutions[1].Overall, overallFlows, 1e-12)
}

func TestSimulationFindsTheSameFlows(t *testing.T) {
	s, p := parse(t, monitored)
	run, err := s.Simulate(t.Context(), p, noNames, Settings{Events: 1_000_000, Progress: func(float64) {}})
	if err != nil {
		t.Fatal(err)
	}
	checkFlows(t, "a monitor", run.Estimates[0].Local, monitorFlows, 0.03)
	checkFlows(t, "the whole", run.Estimates[1].Overall, overallFlows, 0.03)
}

func TestOnlyPartsThatReadEachOtherShareAChain(t *testing.T) {
	s, p := parse(t, `S: {input: {rate: 1}, parts: {a: {mttf: 1, mttr: 1}, b: {mttf: 1, mttr: 1}, c: {mttf: 1, mttr: 1 + a.down}}}`)
	compiled, err := s.compile(p, &p.Stages[0], noNames)
	if err != nil {
		t.Fatal(err)
	}
	var parts [][]int
	for _, g := range compiled.groups() {
		parts = append(parts, g.parts)
	}
	if got := fmt.Sprint(parts); got != "[[0 2] [1]]" {
		t.Errorf("the groups are %s", got)
	}
}

func TestSumTreePicksInProportion(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for size := 1; size <= 9; size++ {
		tree := newSumTree(size)
		weights := make([]int, size)
		for range 3 * size {
			i := r.IntN(size)
			weights[i] = r.IntN(4)
			tree.set(i, float64(weights[i]))
		}
		for unit := range int(tree.total()) {
			weights[tree.pick((float64(unit)+0.5)/tree.total())]--
		}
		if fmt.Sprint(weights) != fmt.Sprint(make([]int, size)) {
			t.Errorf("evenly spaced draws leave %v", weights)
		}
	}
}

package render_test

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
)

func caution(tb testing.TB) *model.Model {
	example, _ := assets.FindExample("caution")
	return modelFrom(tb, string(example.Text))
}

func stageRef(name string) model.Ref {
	return model.Ref{Kind: model.KindStage, Name: name, Owner: "control"}
}

func TestAResultMovesNoStage(t *testing.T) {
	m, must := caution(t), built(t)
	result, err := analysis.Pipeline(t.Context(), m, "", analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bare, solved := must(diagram.Pipeline(t.Context(), m, "", nil)), must(diagram.Pipeline(t.Context(), m, "", result))
	for _, name := range result.Order {
		if a, b := boxOf(t, bare.Scene, stageRef(name)), boxOf(t, solved.Scene, stageRef(name)); a != b {
			t.Errorf("%s moves from %v to %v", name, a, b)
		}
	}
	checkBoxesApart(t, solved)
	checkLinesGoRound(t, solved)
}

func TestASimulatedStageCountsTheStatesSeen(t *testing.T) {
	m := caution(t)
	result, err := analysis.SimulatePipeline(t.Context(), m, "", analysis.PipelineRun{Events: 2000}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if words := wordsOn(built(t)(diagram.Pipeline(t.Context(), m, "", result)).Scene); strings.Count(words, " seen") != 3 {
		t.Error(words)
	}
}

func TestStagesKeepTheirPlaces(t *testing.T) {
	m, must := caution(t), built(t)
	before, by := must(diagram.Pipeline(t.Context(), m, "control", nil)), geom.Point{X: 20, Y: 300}
	before.Shift(m, []model.Ref{stageRef("RMU")}, by)
	after := must(diagram.Pipeline(t.Context(), modelFrom(t, string(m.Marshal())), "control", nil))
	for name, moved := range map[string]geom.Point{"ITMU": {}, "RMU": by, "GMU": {}} {
		if got, want := boxOf(t, after.Scene, stageRef(name)), boxOf(t, before.Scene, stageRef(name)).Add(moved); got != want {
			t.Errorf("%s is at %v, want %v", name, got, want)
		}
	}
}

func TestUnfinishedPipelinesDraw(t *testing.T) {
	m, must := modelFrom(t, `mama: 1
pipelines:
  control:
    stages:
      A: {feeds: B, parts: {half: {mttf: 5}, empty: {}, odd: {transitions: [{from: x}, {from: x, to: x}, {from: x, to: y, when: "?"}]}}}
      B: {feeds: A, modes: [{}, {}, {}, {}, {}, {}, {}]}
      C: {feeds: C}
      D: {feeds: nowhere}
  none: {}`), built(t)
	d := must(diagram.Pipeline(t.Context(), m, "control", nil))
	if boxes, items := len(boxesOf(d.Scene)), len(d.Items()); boxes != 4 || items != 6 {
		t.Errorf("%d stages among %d items, want 4 and the two feeds of the cycle", boxes, items)
	}
	checkLegible(t, "the pipeline", d.Scene)
	states := must(diagram.StageStates(t.Context(), m, "control", "A", nil))
	checkLegible(t, "the states", states.Scene)
	for _, want := range []string{"MTTF 5", "MTTR ?", "when ?", "0 states, 0 transitions"} {
		if !slices.Contains(wordsOf(states.Scene), want) {
			t.Errorf("the states lack %q", want)
		}
	}
	if d := must(diagram.StageStates(t.Context(), m, "control", "D", nil)); d.Message == "" {
		t.Error("a stage with no parts has no message")
	}
	if d := must(diagram.Pipeline(t.Context(), m, "none", nil)); len(d.Items()) > 0 {
		t.Errorf("an empty pipeline has %v", d.Items())
	}
}

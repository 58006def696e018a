package diagram_test

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
	"mama/render/internal/rendertest"
)

func stageRef(name string) model.Ref {
	return model.Ref{Kind: model.KindStage, Name: name, Owner: "control"}
}

func TestAResultMovesNoStage(t *testing.T) {
	m := rendertest.Caution(t)
	must := rendertest.Built(t)
	result, err := analysis.Pipeline(t.Context(), m, "", analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bare := must(diagram.Pipeline(t.Context(), m, "", nil))
	solved := must(diagram.Pipeline(t.Context(), m, "", result))
	for _, name := range result.Order {
		if a, b := rendertest.BoxOf(t, bare.Scene, stageRef(name)), rendertest.BoxOf(t, solved.Scene, stageRef(name)); a != b {
			t.Errorf("%s moves from %v to %v", name, a, b)
		}
	}
	rendertest.CheckBoxesApart(t, solved)
	checkLinesGoRound(t, solved)
}

func TestASimulatedStageCountsTheStatesSeen(t *testing.T) {
	m := rendertest.Caution(t)
	result, err := analysis.SimulatePipeline(t.Context(), m, "", analysis.PipelineRun{Events: 2000}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if words := rendertest.WordsOn(rendertest.Built(t)(diagram.Pipeline(t.Context(), m, "", result)).Scene); strings.Count(words, " seen") != 3 {
		t.Error(words)
	}
}

func TestStagesKeepTheirPlaces(t *testing.T) {
	m := rendertest.Caution(t)
	must := rendertest.Built(t)
	before := must(diagram.Pipeline(t.Context(), m, "control", nil))
	by := geom.Point{X: 20, Y: 300}
	before.Shift(m, []model.Ref{stageRef("RMU")}, by)
	after := must(diagram.Pipeline(t.Context(), rendertest.ModelFrom(t, string(m.Marshal())), "control", nil))
	for name, moved := range map[string]geom.Point{"ITMU": {}, "RMU": by, "GMU": {}} {
		if got, want := rendertest.BoxOf(t, after.Scene, stageRef(name)), rendertest.BoxOf(t, before.Scene, stageRef(name)).Add(moved); got != want {
			t.Errorf("%s is at %v, want %v", name, got, want)
		}
	}
}

func TestUnfinishedPipelinesDraw(t *testing.T) {
	m := rendertest.ModelFrom(t, `mama: 1
pipelines:
  control:
    stages:
      A: {feeds: B, parts: {half: {mttf: 5}, empty: {}, odd: {transitions: [{from: x}, {from: x, to: x}, {from: x, to: y, when: "?"}]}}}
      B: {feeds: A, modes: [{}, {}, {}, {}, {}, {}, {}]}
      C: {feeds: C}
      D: {feeds: nowhere}
  none: {}`)
	must := rendertest.Built(t)
	d := must(diagram.Pipeline(t.Context(), m, "control", nil))
	if boxes, items := len(rendertest.BoxesOf(d.Scene)), len(d.Items()); boxes != 4 || items != 6 {
		t.Errorf("%d stages among %d items, want 4 and the two feeds of the cycle", boxes, items)
	}
	rendertest.CheckLegible(t, "the pipeline", d.Scene)
	states := must(diagram.StageStates(t.Context(), m, "control", "A", nil))
	rendertest.CheckLegible(t, "the states", states.Scene)
	for _, want := range []string{"MTTF 5", "MTTR ?", "when ?", "0 states, 0 transitions"} {
		if !slices.Contains(rendertest.WordsOf(states.Scene), want) {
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

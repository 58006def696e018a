package render_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/highlight"
	"mama/render/scene"
)

func namesDrawn(d *diagram.Diagram, kinds ...model.Kind) []string {
	var names []string
	for _, item := range d.Items() {
		if slices.Contains(kinds, item.Ref.Kind) {
			names = append(names, item.Ref.Name)
		}
	}
	slices.Sort(names)
	return names
}

func TestFaultGraphOfOneGroupIsHalfOfFigure5(t *testing.T) {
	d := built(t)(diagram.FaultGraph(t.Context(), twoTier(t), "UserA"))
	want := strings.Fields("AppA Server1 Server2 UserA eA eA-1 eA-2 proc1 proc3 proc4 procA serviceA userA")
	if diff := cmp.Diff(want, namesDrawn(d, model.KindEntry, model.KindService, model.KindTask, model.KindProcessor)); diff != "" {
		t.Error(diff)
	}
	if _, err := diagram.FaultGraph(t.Context(), twoTier(t), "AppA"); err == nil {
		t.Error("AppA passed for a user group")
	}
}

func TestNarrowedKnowledgeGraphHoldsTheMinpathsAndNoMore(t *testing.T) {
	m := twoTier(t)
	for _, a := range m.Architectures {
		for _, of := range []string{"Server1", "proc4", "AppB", "proc2"} {
			paths, err := analysis.Minpaths(t.Context(), m, of, "AppA", analysis.Options{Architecture: a.Name})
			if err != nil {
				t.Fatal(err)
			}
			var want []string
			for ref := range highlight.Minpath(paths, -1).Of {
				if ref.Kind == model.KindConnector {
					want = append(want, ref.Name)
				}
			}
			slices.Sort(want)
			d := built(t)(diagram.KnowledgeGraph(t.Context(), m, a.Name, of, "AppA"))
			if diff := cmp.Diff(want, namesDrawn(d, model.KindConnector)); diff != "" {
				t.Errorf("%s:\n%s", d.Title, diff)
			}
		}
	}
}

func TestHugeGraphAsksToBeNarrowed(t *testing.T) {
	m := replicatedShop(t, 40)
	whole := built(t)(diagram.KnowledgeGraph(t.Context(), m, "", "", ""))
	if len(whole.Items()) > 0 || !strings.Contains(whole.Message, "Narrow it") {
		t.Errorf("%d items, and the message %q", len(whole.Items()), whole.Message)
	}
	connectors := len(m.Architectures[0].Connectors)
	if arcs := strings.Count(string(exported(t, whole, export.DOT, export.Options{})), "->"); arcs != connectors+3*80+3 {
		t.Errorf("its DOT has %d arcs", arcs)
	}
	// A watch, a report to each manager, a notification from each, and the last step.
	narrow := built(t)(diagram.KnowledgeGraph(t.Context(), m, "", "Svc1a", "Svc0a"))
	if got := namesDrawn(narrow, model.KindConnector); len(got) != 1+3+3+1 || !strings.Contains(narrow.Message, "up to 4 connectors") {
		t.Errorf("narrowed to %v, with the message %q", got, narrow.Message)
	}
}

func TestOutageMarksTellThePapersStory(t *testing.T) {
	marks := paperOutage(t)
	for ref, want := range map[model.Ref]scene.Mark{
		named(model.KindTask, "Server1"):                               scene.Down,
		named(model.KindTask, "AppA"):                                  scene.Knows | scene.Lit,
		named(model.KindTask, "AppB"):                                  0,
		named(model.KindTask, "UserB"):                                 scene.Unserved,
		{Kind: model.KindAlternative, Owner: "serviceA", Name: "eA-2"}: scene.Lit,
		{Kind: model.KindAlternative, Owner: "serviceA", Name: "eA-1"}: 0,
	} {
		if marks.Of[ref] != want {
			t.Errorf("%v has the marks %b, not %b", ref, marks.Of[ref], want)
		}
	}
}

func TestMarksOfRankingsCutSetsAndProblems(t *testing.T) {
	a, b, c := named(model.KindTask, "a"), named(model.KindAgent, "b"), named(model.KindConnector, "c")
	ranking := &analysis.RankResult{Components: []analysis.Importance{
		{Name: "a", Kind: a.Kind, RewardGain: 4, Birnbaum: 0.1}, {Name: "b", Kind: b.Kind, RewardGain: 1, Birnbaum: 0.2}, {Name: "c", Kind: c.Kind, RewardGain: -1},
	}}
	if diff := cmp.Diff(map[model.Ref]float64{a: 1, b: 0.25}, highlight.Heat(ranking).Heat); diff != "" {
		t.Error(diff)
	}
	single := highlight.SinglePoints(&analysis.CutSetsResult{CutSets: []analysis.CutSet{{Parts: []string{"b"}}, {Parts: []string{"a", "c"}}}})
	if single.Of[b] != scene.SinglePoint || single.Of[a] != 0 {
		t.Errorf("single points: %v", single.Of)
	}
	problems := model.Problems{{Subject: a}, {Subject: b, Warning: true, Architecture: "here"}, {Subject: c, Architecture: "elsewhere"}}
	if diff := cmp.Diff(map[model.Ref]scene.Mark{a: scene.Error, b: scene.Warning}, highlight.Problems(problems, "here").Of); diff != "" {
		t.Error(diff)
	}
}

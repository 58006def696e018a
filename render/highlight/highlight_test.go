package highlight_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

func TestOutageMarksTellThePapersStory(t *testing.T) {
	marks := rendertest.PaperOutage(t)
	for ref, want := range map[model.Ref]scene.Mark{
		rendertest.Named(model.KindTask, "Server1"):                    scene.Down,
		rendertest.Named(model.KindTask, "AppA"):                       scene.Knows | scene.Lit,
		rendertest.Named(model.KindTask, "AppB"):                       0,
		rendertest.Named(model.KindTask, "UserB"):                      scene.Unserved,
		{Kind: model.KindAlternative, Owner: "serviceA", Name: "eA-2"}: scene.Lit,
		{Kind: model.KindAlternative, Owner: "serviceA", Name: "eA-1"}: 0,
	} {
		if marks.Of[ref] != want {
			t.Errorf("%v has the marks %b, not %b", ref, marks.Of[ref], want)
		}
	}
}

func TestMarksOfRankingsCutSetsAndProblems(t *testing.T) {
	a := rendertest.Named(model.KindTask, "a")
	b := rendertest.Named(model.KindAgent, "b")
	c := rendertest.Named(model.KindConnector, "c")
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

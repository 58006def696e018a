package legend_test

import (
	"fmt"
	"slices"
	"testing"

	"mama/model"
	"mama/render/internal/rendertest"
	"mama/render/legend"
	"mama/render/scene"
)

func TestKeysWrapToAWidthAndStayApart(t *testing.T) {
	var keys legend.Keys
	for i := range 12 {
		keys.AddIf(i%4 != 0, legend.Pen(scene.Pen{Role: scene.Line, Width: 1}, fmt.Sprint("meaning ", i)))
	}
	joined := legend.Join(300, legend.Of(keys), nil, legend.Of())
	if words := rendertest.WordsOf(joined); len(words) != 9 || joined.Bounds.W() > 300 {
		t.Errorf("%q take %v", words, joined.Bounds)
	}
	joined.Bounds = joined.Bounds.Grow(1)
	rendertest.CheckLegible(t, "the legend", joined)
}

func TestOnlyMarksThatTellOfTheSystemAreExplained(t *testing.T) {
	var marks scene.Marks
	marks.Add(scene.Selected|scene.Hovered|scene.Down|scene.News, model.Ref{Name: "a"})
	if got, want := rendertest.WordsOf(legend.OfMarks(marks)), []string{"carries the news", "down"}; !slices.Equal(got, want) {
		t.Errorf("it explains %q", got)
	}
}

func TestServingNewsAndWeakPointsEachHaveTheirOwnColour(t *testing.T) {
	meanings := map[scene.Role]scene.Mark{}
	for _, mark := range []scene.Mark{scene.Lit, scene.News, scene.Common, scene.Selected} {
		sample := scene.Sample(mark, 0, 14)
		role := sample[len(sample)-1].Stroke.Role
		if other, taken := meanings[role]; taken {
			t.Errorf("marks %b and %b have one colour", mark, other)
		}
		meanings[role] = mark
	}
}

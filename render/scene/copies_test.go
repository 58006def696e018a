package scene

import (
	"slices"
	"testing"

	"mama/model"
)

func TestALargeStackShowsOnlyTheCopiesThatDiffer(t *testing.T) {
	node := model.Ref{Kind: model.KindProcessor, Name: "node"}
	allButOne := map[int]Mark{700: Down}
	for number := 1; number < 700; number++ {
		allButOne[number] = Lit
	}
	for _, c := range []struct {
		copies int
		marked map[int]Mark
		want   []int
	}{
		{3, map[int]Mark{2: Down}, []int{1, 2, 3}},
		{700, nil, []int{1}},
		{700, map[int]Mark{1: News, 345: Down}, []int{1, 345, 2}},
		{700, allButOne, []int{700, 1}},
	} {
		marks := Marks{copies: map[model.Ref]map[int]Mark{node: c.marked}}
		if got := marks.copiesToShow(&Element{Item: Item{Ref: node}, Copies: c.copies}); !slices.Equal(got, c.want) {
			t.Errorf("of %d copies it shows %v, not %v", c.copies, got, c.want)
		}
	}
}

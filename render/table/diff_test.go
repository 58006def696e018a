package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
)

func TestADiffOfManyGroupsListsOnlyWhatMoved(t *testing.T) {
	cells := func(firstFailure float64, offset int) *model.Model {
		text := "mama: 1\nprocessors: {outside: {scheduling: inf}, node: {replicas: 4, scheduling: inf}}\ntasks:\n"
		failure := firstFailure
		for i := range 20 {
			text += fmt.Sprintf("  U%d: {processor: outside, users: 1, think: 1s, entries: {u%[1]d: {calls: {s%[1]d: 1}}}}\n", i)
			text += fmt.Sprintf("  S%d: {processor: node, replicas: 1, offset: %d, failure: %g, entries: {s%[1]d: {}}}\n", i, offset, failure)
			failure = 0.001
		}
		m, err := model.Parse("", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	r, err := analysis.Diff(t.Context(), cells(0.001, 0), cells(0.002, 1), analysis.Options{Solver: analysis.NoSolver})
	if err != nil {
		t.Fatal(err)
	}
	groups := DiffGroups(r)
	if len(groups.Rows) != 1 || !slices.Equal(groups.Rows[0].Cells, []string{"U0", "8.76 h", "17.5 h", "worse, +100.0%"}) || groups.Lead != "Nothing changes for 19 other groups." {
		t.Errorf("%v: %s", groups.Rows, groups.Lead)
	}
	if changes := DiffChanges(r).Rows; len(changes) != 2 || !strings.HasPrefix(changes[1].Cells[0], "Moves S0, ") {
		t.Errorf("%v", changes)
	}
}

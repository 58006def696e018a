package model

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSavingChangesOnlyTheLinesThatChanged(t *testing.T) {
	everything := fixture(t, "format-1.mama.yaml")
	for name, c := range map[string]struct {
		text   string
		edit   func(m *Model)
		change []string
	}{
		"nothing": {everything, func(*Model) {}, nil},
		"a move": {everything, func(m *Model) { m.Layout.Architectures[0].Places[0].At = Point{310, -8} },
			[]string{"ops: [300, 0]", "ops: [310, -8]"}},
		"a value before a comment": {everything, func(m *Model) { m.Parameters[0].Value.Text = "2%" },
			[]string{"q: 0.01 ", "q: 2% "}},
		"a key on one line": {shop, func(m *Model) { m.Processors[1].Cores.Text = "4" },
			[]string{"web: {failure: q}", "web: {cores: 4, failure: q}"}},
		"a key in a block": {shop, func(m *Model) { m.Task("Web").Threads.Text = "inf" },
			[]string{"    failure: 0.001", "    threads: inf\n    failure: 0.001"}},
		"a rename": {shop, func(m *Model) { must(t, m.Rename("central", Ref{Kind: KindTask, Name: "Web"}, "no")) },
			[]string{"Web:  #", "no:  #", "to: Web", "to: no"}},
		"a parameter's name": {everything, func(m *Model) { must(t, m.Rename("", Ref{Kind: KindParameter, Name: "repair"}, "fix")) },
			[]string{"repair: 4h", "fix: 4h", "mttr: repair", "mttr: fix"}},
		"a deletion": {shop, func(m *Model) { m.Delete("central", Ref{Kind: KindConnector, Name: "c2"}) },
			[]string{"      c2: {type: status-watch, from: db2, to: m1}\n", ""}},
		"a new section": {shop, func(m *Model) { m.Layout.Services = []Place{{"store", Point{1, 2}}} },
			[]string{"to: Web}\n", "to: Web}\n\nlayout:\n  services:\n    store: [1, 2]\n"}},
		"an order": {shop, func(m *Model) { m.Services[0].Alternatives = []string{"write2", "write1"} },
			[]string{"[write1, write2]", "[write2, write1]"}},
		"an item of a list": {everything, func(m *Model) { m.Pipelines[0].Stages[0].Modes[1].Corrupt.Text = "0.3" },
			[]string{"corrupt: 0.2", "corrupt: 0.3"}},
		"beside a mistyped key": {changed(t, shop, "{failure: 0.1}", "{Failure: 0.1, corez: 2}"), func(m *Model) { m.Processors[2].Failure.Probability.Text = "q" },
			[]string{"Failure: 0.1", "Failure: q"}},
		"over a merge key": {changed(t, shop, "web: {", "web: &w {", "{failure: 0.1}", "{<<: *w}"), func(m *Model) { m.Processors[2].Cores.Text = "2" },
			[]string{"{<<: *w}", "{cores: 2, <<: *w}"}},
		"Windows line ends": {strings.ReplaceAll(shop, "\n", "\r\n"), func(m *Model) { m.Name = "Bar" }, []string{"Café", "Bar"}},
	} {
		t.Run(name, func(t *testing.T) {
			m := parse(t, c.text).Clone()
			c.edit(m)
			if diff := cmp.Diff(changed(t, c.text, c.change...), string(m.Marshal())); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestChangingAnAnchorLeavesItsAliasesAsTheyWere(t *testing.T) {
	m := parse(t, changed(t, shop, "web: {", "web: &w {", "{failure: 0.1}", "*w")).Clone()
	m.Processors[1].Failure.Probability.Text = "0.5"
	text := string(m.Marshal())
	for _, want := range []string{"web: {failure: 0.5}", "db1: {failure: q}", "# the front end", "# often"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

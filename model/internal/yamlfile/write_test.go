package yamlfile_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/model"
	"mama/model/internal/sample"
)

func TestSavingChangesOnlyTheLinesThatChanged(t *testing.T) {
	everything := sample.Fixture(t, "format-1.mama.yaml")
	for name, c := range map[string]struct {
		text   string
		edit   func(m *model.Model)
		change []string
	}{
		"nothing": {everything, func(*model.Model) {}, nil},
		"a move": {everything, func(m *model.Model) { m.Layout.Architectures[0].Places[0].At = model.Point{310, -8} },
			[]string{"ops: [300, 0]", "ops: [310, -8]"}},
		"a value before a comment": {everything, func(m *model.Model) { m.Parameters[0].Value.Text = "2%" },
			[]string{"q: 0.01 ", "q: 2% "}},
		"a key on one line": {sample.Shop, func(m *model.Model) { m.Processors[1].Cores.Text = "4" },
			[]string{"web: {failure: q}", "web: {cores: 4, failure: q}"}},
		"a key in a block": {sample.Shop, func(m *model.Model) { m.Task("Web").Threads.Text = "inf" },
			[]string{"    failure: 0.001", "    threads: inf\n    failure: 0.001"}},
		"a rename": {sample.Shop, func(m *model.Model) {
			sample.Must(t, m.Rename("central", model.Ref{Kind: model.KindTask, Name: "Web"}, "no"))
		},
			[]string{"Web:  #", "no:  #", "to: Web", "to: no"}},
		"a parameter's name": {everything, func(m *model.Model) {
			sample.Must(t, m.Rename("", model.Ref{Kind: model.KindParameter, Name: "repair"}, "fix"))
		},
			[]string{"repair: 4h", "fix: 4h", "mttr: repair", "mttr: fix"}},
		"a deletion": {sample.Shop, func(m *model.Model) { m.Delete("central", model.Ref{Kind: model.KindConnector, Name: "c2"}) },
			[]string{"      c2: {type: status-watch, from: db2, to: m1}\n", ""}},
		"a new section": {sample.Shop, func(m *model.Model) { m.Layout.Services = []model.Place{{Name: "store", At: model.Point{1, 2}}} },
			[]string{"to: Web}\n", "to: Web}\n\nlayout:\n  services:\n    store: [1, 2]\n"}},
		"an order": {sample.Shop, func(m *model.Model) { m.Services[0].Alternatives = []string{"write2", "write1"} },
			[]string{"[write1, write2]", "[write2, write1]"}},
		"an item of a list": {everything, func(m *model.Model) { m.Pipelines[0].Stages[0].Modes[1].Corrupt.Text = "0.3" },
			[]string{"corrupt: 0.2", "corrupt: 0.3"}},
		"beside a mistyped key": {sample.Changed(t, sample.Shop, "{failure: 0.1}", "{Failure: 0.1, corez: 2}"), func(m *model.Model) { m.Processors[2].Failure.Probability.Text = "q" },
			[]string{"Failure: 0.1", "Failure: q"}},
		"over a merge key": {sample.Changed(t, sample.Shop, "web: {", "web: &w {", "{failure: 0.1}", "{<<: *w}"), func(m *model.Model) { m.Processors[2].Cores.Text = "2" },
			[]string{"{<<: *w}", "{cores: 2, <<: *w}"}},
		"Windows line ends": {strings.ReplaceAll(sample.Shop, "\n", "\r\n"), func(m *model.Model) { m.Name = "Bar" }, []string{"Café", "Bar"}},
	} {
		t.Run(name, func(t *testing.T) {
			m := sample.Parse(t, c.text).Clone()
			c.edit(m)
			if diff := cmp.Diff(sample.Changed(t, c.text, c.change...), string(m.Marshal())); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestChangingAnAnchorLeavesItsAliasesAsTheyWere(t *testing.T) {
	m := sample.Parse(t, sample.Changed(t, sample.Shop, "web: {", "web: &w {", "{failure: 0.1}", "*w")).Clone()
	m.Processors[1].Failure.Probability.Text = "0.5"
	text := string(m.Marshal())
	for _, want := range []string{"web: {failure: 0.5}", "db1: {failure: q}", "# the front end", "# often"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

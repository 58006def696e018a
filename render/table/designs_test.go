package table

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
)

// spares loses 0.1^n of the time with n copies, which cost 100 each. Its users allow 0.5%.
const spares = `
parameters: {q: 0.1}
processors: {desk: {scheduling: inf}, host: {scheduling: inf, replicas: 2, cost: 100}}
tasks:
  U: {processor: desk, users: 1, objective: {availability: 99.5%}, entries: {u: {calls: {e: 1}}}}
  S: {processor: host, failure: q, entries: {e: {demand: 1s}}}
`

func sparesModel(t *testing.T, replacements ...string) *model.Model {
	t.Helper()
	m, err := model.Parse("spares.mama.yaml", []byte(strings.NewReplacer(replacements...).Replace(spares)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func sweptSpares(t *testing.T, m *model.Model, copies ...float64) *analysis.SweepResult {
	t.Helper()
	r, err := analysis.Sweep(t.Context(), m, []analysis.Axis{{Parameter: "host.replicas", Values: copies}}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTheFrontNamesTheCheapestDesign(t *testing.T) {
	front := Front(sweptSpares(t, sparesModel(t), 1, 2, 3, 4))
	if want := []string{"3", "300", "8.76 h", "0.9990 /s", "met, cheapest"}; len(front.Rows) != 4 || !slices.Equal(front.Rows[2].Cells, want) {
		t.Errorf("the rows are %+v", front.Rows)
	}
	for want, r := range map[string]*analysis.SweepResult{
		"2 of 4 designs meet every objective with perfect knowledge. The cheapest has host.replicas = 3: it costs 300, and has 8.76 h of downtime a year.": sweptSpares(t, sparesModel(t), 1, 2, 3, 4),
		"No design meets every objective with perfect knowledge. The best has 3.65 d of downtime a year, with host.replicas = 2.":                          sweptSpares(t, sparesModel(t), 1, 2),
		"1 of 2 designs meets every objective with perfect knowledge.":                                                                                     sweptSpares(t, sparesModel(t, ", cost: 100", ""), 2, 3),
		"": sweptSpares(t, sparesModel(t, "objective: {availability: 99.5%}, ", ""), 2, 3),
	} {
		if got := DesignFinding(r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheFrontLeavesOutGainsThatCannotBeSeen(t *testing.T) {
	r := sweptSpares(t, sparesModel(t, "desk: {", "desk: {failure: 0.001, "), 6, 7, 8, 9)
	if front := Front(r); len(r.Front) != 4 || len(front.Rows) != 2 || !strings.Contains(front.Notes[0], "2 designs") {
		t.Errorf("of %v it lists %+v", r.Front, front)
	}
}

func TestSensitivitySaysWhatWouldOverturnTheVerdict(t *testing.T) {
	r, err := analysis.Sensitivity(t.Context(), sparesModel(t), nil, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := Sensitivity(r)
	if want := []string{"q", "0.1", "21.9 h", "14.6 d", "halved: objectives met"}; !slices.Equal(got.Rows[0].Cells, want) || !strings.HasSuffix(got.Finding, "would be met if q is halved.") {
		t.Errorf("got %+v", got)
	}
}

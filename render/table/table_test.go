package table

import (
	"math"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
)

// text gives all that a table says, with bars between its cells.
func text(t Table) string {
	lines := []string{t.Title, t.Finding, strings.Join(each(t.Columns, func(c Column) string { return c.Heading }), " | ")}
	for _, row := range t.Rows {
		lines = append(lines, strings.Join(row.Cells, " | "))
	}
	return strings.Join(append(lines, t.Notes...), "\n")
}

func wantSaid(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in:\n%s", part, got)
		}
	}
}

func figures(s Summary) string {
	return strings.Join(each(s.Figures, func(f Figure) string { return f.Label + " " + f.Value }), "; ")
}

// minutes gives so many a year as a share of time.
func minutes(n float64) float64 { return n * 60 / analysis.Year }

// resultOf names its groups A, B and so on.
func resultOf(architecture string, reward float64, groups ...analysis.GroupResult) *analysis.Result {
	r := &analysis.Result{
		Architecture: architecture, Parts: 3, Solver: analysis.Analytic, Users: map[string]analysis.GroupResult{},
		Reward: analysis.Reward{Expected: reward, Low: reward, High: reward},
	}
	for i, g := range groups {
		name := string(rune('A' + i))
		r.Groups = append(r.Groups, name)
		r.Users[name] = g
	}
	return r
}

func TestTheHeadlineLeadsWithWhatPeopleFeel(t *testing.T) {
	timed := resultOf("x", 50, analysis.GroupResult{Unavailability: minutes(9.6), Failovers: new(16.2), Outages: new(0.5)})
	timed.Timed = true
	for want, r := range map[string]*analysis.Result{
		"Expected reward 0.6300 /s; ":                                                                 resultOf("x", 0.63, analysis.GroupResult{Unavailability: 0.49}),
		"Downtime a year 8.76 h; Availability for B 99.90%; ":                                         resultOf("x", 50, analysis.GroupResult{Unavailability: 1e-5}, analysis.GroupResult{Unavailability: 1e-3}),
		"Overloaded always; Downtime a year < 1 s; ":                                                  resultOf("x", 50, analysis.GroupResult{Unavailability: 1e-10, Slow: 1 - 1e-10}),
		"Slow time a year 100 min; Downtime a year 10 min; ":                                          resultOf("x", 50, analysis.GroupResult{Unavailability: minutes(10), Slow: minutes(100)}),
		"Downtime a year 9.6 min; Availability 99.9982%; Failovers a year 16.2; Outages a year 0.5; ": timed,
	} {
		if got := figures(Headline(r, nil)); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want it to start with %q", got, want)
		}
	}
}

func TestStarvingAGroupIsNotPraised(t *testing.T) {
	for _, down := range []float64{0.002, 0.2} { // rare failures, and common ones
		perfect := resultOf(model.Perfect, 150, analysis.GroupResult{Unavailability: down})
		starving := resultOf("starving", 151.2, analysis.GroupResult{Unavailability: 4 * down})
		fair := resultOf("fair", 149, analysis.GroupResult{Unavailability: 2 * down})
		c := &analysis.CompareResult{Best: "fair", Measure: analysis.ByBadTime, Architectures: []analysis.Compared{{Result: perfect}, {Result: starving, ManagementLoss: -1.2}, {Result: fair, ManagementLoss: 1}}}
		got := text(Architectures(c, "")) + Losses(c, "starving") + figures(Headline(starving, perfect))
		if strings.Contains(got, "100.8%") || strings.Contains(got, "-1.2") {
			t.Errorf("it is praised:\n%s", got)
		}
		wantSaid(t, got, "fair has the least downtime: "+either(down < analysis.RareBelow, "35 h", "146 d")+" a year")
	}
}

func blamed(kind model.Kind, share float64, names ...string) (parts []findings.Blame) {
	for _, name := range names {
		parts = append(parts, findings.Blame{Part: model.Ref{Kind: kind, Name: name}, Share: share})
	}
	return parts
}

func TestABudgetGivesLikeCausesOneLine(t *testing.T) {
	r := resultOf("x", 1, analysis.GroupResult{Unavailability: minutes(100), Slow: minutes(5)})
	budget := Budget(r, "A", []findings.Cause{
		{Likeness: findings.Likeness{Reason: findings.OneCopy}, Share: minutes(60), Parts: blamed(model.KindTask, minutes(20), "ad", "cart", "pay")},
		{Likeness: findings.Likeness{Reason: findings.PlannedWork}, Share: minutes(25), Parts: blamed(model.KindTask, minutes(25), "Db")},
		{Likeness: findings.Likeness{Reason: findings.Noticing, Event: findings.Hang}, Share: minutes(15), Parts: blamed(model.KindTask, minutes(15), "Web")},
		{Likeness: findings.Likeness{Reason: findings.Slow}, Share: minutes(5), Parts: blamed(model.KindZone, minutes(5), "east")},
	})
	wantSaid(t, text(budget),
		"Downtime for A is 100 min a year: 25 min planned, and 75 min unplanned. Slow time adds 5 min.",
		"60 min | 57.1% | 3 services have one copy | ad, cart, pay: 20 min each",
		"Planned stops of Db interrupt the service", "Hangs of Web take time to notice", "Responses are too slow when east fails")
	if last := budget.Rows[3]; last.Item != 3 || math.Abs(last.Bar-5.0/60) > 1e-12 {
		t.Errorf("the last row is %+v", last)
	}
}

func TestTheHeadlineLeavesOutWhatIsZero(t *testing.T) {
	r := resultOf("x", 50, analysis.GroupResult{Unavailability: minutes(60), Unserved: minutes(60), Failovers: new(0.0), Outages: new(12.0), Slow: minutes(1e-6)})
	r.Timed = true
	s := Headline(r, resultOf(model.Perfect, 50, r.Users["A"]))
	if got := figures(s); got != "Downtime a year 60 min; Availability 99.989%; Outages a year 12; Expected reward 50.00 /s" || s.Figures[0].Detail+s.Figures[2].Detail != "" {
		t.Errorf("got %+v", s.Figures)
	}
}

func TestAnObjectiveThatIsMetOnAverageSaysHowOftenItIsMissed(t *testing.T) {
	r := resultOf("x", 1, analysis.GroupResult{Unavailability: 1e-4, Objective: &analysis.Verdict{Availability: 0.9995, Window: 30 * 86400, Met: true}})
	for met, want := range map[float64]string{0.8: "but missed 1 month in 5", 0.9973: "missed 1 month in 370", 1: "missed < 1 month in 1000"} {
		s := Headline(r, nil)
		s.AddForecast(&analysis.ForecastResult{Groups: []string{"A"}, Users: map[string]analysis.GroupForecast{"A": {Window: 30 * 86400, Met: &met, Allowed: new(1296.0)}}})
		if f := s.Figures[2]; f.Value != "met on average" || f.Detail != want+"\n(99.95% over 30 d)" || (f.Tone == Good) != (met > 0.99) {
			t.Errorf("met in %g of windows: %+v", met, f)
		}
	}
}

func TestObjectivesComeWorstFirst(t *testing.T) {
	with := func(met, uncertain bool) analysis.GroupResult {
		return analysis.GroupResult{Unavailability: 1e-4, Objective: &analysis.Verdict{Availability: 0.9995, Window: 30 * 86400, Met: met, Uncertain: uncertain}}
	}
	r := resultOf("x", 1, with(true, false), with(true, true), with(false, false), analysis.GroupResult{})
	forecast := &analysis.ForecastResult{Groups: []string{"A"}, Users: map[string]analysis.GroupForecast{"A": {Window: 30 * 86400, Met: new(0.75)}}}
	wantSaid(t, text(Objectives(r, forecast)), "The objective for C (99.95% over 30 d) is missed.", "C | missed | - | 4.32 min | 21.6 min | 99.95% over 30 d\nB | too close to call",
		"A | met | 25.0%", "B is within the solver's error: Refine")
	wantSaid(t, figures(Headline(r, nil)), "Objectives 1 of 3 missed")
	wantSaid(t, text(Forecast(forecast)), "Downtime for A is over the limit in 25.0% of windows: 3 months in 10.")
}

func TestRunsOfCopiesAreWrittenAsOne(t *testing.T) {
	got := runs(strings.Fields("Web.2 db Web.1 Web.3 Web.5 v1.02 v1.03 Web .1"))
	if want := strings.Fields("Web Web.1–3 Web.5 db v1.02 v1.03 .1"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyCopiesAreFolded(t *testing.T) {
	m := &model.Model{Processors: []model.Processor{{Name: "node", Replicas: model.Number{Text: "3"}}, {Name: "db.1"}, {Name: "db.2"}}}
	r := &analysis.CutSetsResult{User: "A", Order: 2}
	for _, set := range []string{"db.1", "db.2", "node.1 node.2", "node.1 node.3", "node.2 node.3"} {
		r.CutSets = append(r.CutSets, analysis.CutSet{Parts: strings.Fields(set), Probability: 0.01})
	}
	wantSaid(t, text(CutSets(m, r)), "| db.1\n", "| db.2\n", "2 | 0.03000 | 10.9 d | 2 copies of node (3 sets, such as node.1 + node.2)")
	if rows := CutSets(nil, r).Rows; len(rows) != len(r.CutSets) {
		t.Errorf("with no model there are %d rows", len(rows))
	}
}

func TestAMissingResponseSaysWhy(t *testing.T) {
	tables := Network(&analysis.SolveResult{
		Users: map[string]analysis.GroupLoad{
			"flood": {Overloaded: true}, "rare": {},
			"usual": {Response: new(0.2), ResponseHalfWidth: 0.004, Percentiles: &analysis.Percentiles{P50: 0.1, P95: 0.5, P99: 1}},
		},
		Tasks: map[string]analysis.Load{"T": {Utilization: 4e7, Overloaded: true}},
	})
	wantSaid(t, text(tables[0])+text(tables[1]), "flood | 0 | overloaded | -", "rare | 0 | not seen", "200 ms ± 2.0% | 100 ms | 500 ms | 1 s", "T | 0 | overloaded")
}

func TestManyConfigurationsWithTheSameFiguresAreOneRow(t *testing.T) {
	r := resultOf("x", 1, analysis.GroupResult{})
	served := analysis.Configuration{Users: []string{"A"}, Reward: 1}
	r.Configurations = []analysis.Configuration{served}
	r.Folded = slices.Repeat([]analysis.FoldedConfiguration{{Summary: "a copy down", Probability: 0.0625, Example: served}}, 9)
	r.Folded[0].Probability = 0.5
	got := Configurations(new(model.Model), r)
	if wantSaid(t, text(got), "C2–9 | 0.06250", "a copy down, and each of 7 with the same figures"); len(got.Rows) != 2 || got.Rows[1].Item != 1 {
		t.Errorf("the rows are %+v", got.Rows)
	}
}

func TestRoundoffIsNoImportanceAndAHangNoSecondSinglePoint(t *testing.T) {
	ranked := &analysis.RankResult{Components: []analysis.Importance{{Name: "db", Birnbaum: 1}, {Name: "cache", Birnbaum: -7e-21}}}
	if got := text(Importance(nil, ranked)); !strings.Contains(got, "These make no difference: cache.") || strings.Contains(got, "negative") {
		t.Errorf("got:\n%s", got)
	}
	sets := &analysis.CutSetsResult{User: "A", Order: 1, CutSets: []analysis.CutSet{{Parts: []string{"db:hang"}}, {Parts: []string{"db"}}}}
	wantSaid(t, CutSets(nil, sets).Finding, "There is 1 single point of failure for A: db.")
}

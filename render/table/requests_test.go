package table

import (
	"strings"
	"testing"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
)

// pool has three servers that each crash 36.5 times a year, which HAProxy notices in 12 s, and hang
// 7.3 times, which takes it 30 s. Repairs are slow, so each time a third of the requests fail meanwhile.
const pool = `mama: 1
processors: {pc: {scheduling: inf}, node: {replicas: 3}, db: {replicas: 2, failure: {mttf: 100000d, mttr: 1h}}}
tasks:
  Users: {processor: pc, users: 1, think: 1s, entries: {visit: {calls: {route: 1}}}}
  HAProxy: {processor: pc, entries: {route: {calls: {site: 1}}}}
  Web: {processor: node, failure: {mttf: 10d, mttr: 20min}, hang: {mttf: 50d, mttr: 20min}, entries: {page: {demand: 1ms, calls: {database: 1}}}}
  Db: {processor: db, maintenance: {every: 73d, takes: 3min}, entries: {query: {}}}
services:
  site: {pool: [page]}
  database: {alternatives: [query], switchover: 8s}
architectures:
  checks:
    connectors:
      probe: {type: alive-watch, from: Web, to: HAProxy, delay: 12s, hang: 30s}
      ping: {type: alive-watch, from: db, to: Web}
`

func poolModel(t *testing.T, replacements ...string) *model.Model {
	t.Helper()
	m, err := model.Parse("", []byte(strings.NewReplacer(replacements...).Replace(pool)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func analyzed(t *testing.T, m *model.Model) (*analysis.Result, []findings.Cause) {
	t.Helper()
	r, err := analysis.Analyze(t.Context(), m, analysis.Options{Solver: analysis.NoSolver})
	if err != nil {
		t.Fatal(err)
	}
	return r, findings.Causes(m, nil, r, "Users")
}

func TestRetriesTakeCrashesOffTheBudgetAndLeaveHangs(t *testing.T) {
	r, causes := analyzed(t, poolModel(t))
	// 36.5 x 12 s is 7.3 min, and 7.3 x 30 s is 3.65 min, less 0.5% and 1.2% for early repairs. Five switch-overs take 40 s.
	wantSaid(t, text(Budget(r, "Users", causes)), "7.2", "Crashes of Web take time to notice", "3.6 min", "Hangs of Web take time to notice", "40 s planned, and")
	r, causes = analyzed(t, poolModel(t, "pool: [page]", "pool: [page], retries: 2"))
	if got := text(Budget(r, "Users", causes)); strings.Contains(got, "Crashes") || !strings.Contains(got, "3.6 min: hangs of Web") {
		t.Errorf("with retries:\n%s", got)
	}
	wantSaid(t, CauseMeaning(causes[0]), "Plain retries do not help")
}

func TestAWhatIfGivesTheShareThatFailsAndWhy(t *testing.T) {
	r, err := analysis.WhatIf(t.Context(), poolModel(t, "hang: 30s", "hang: never"), []string{"Web.1:hang", "Db.1:stop"}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	headline, story := WhatIf(r)
	wantSaid(t, headline.Title+figures(headline)+strings.Join(each(story, text), "\n"),
		"With Web.1 hung and Db.1 stopped", "Requests that fail 33.3%", "its watch cannot see a hang", "0 s to 8 s | A further 66.7% of requests from Users fail")
}

func TestAFailoverThatARepairCutsShortGivesBothCosts(t *testing.T) {
	timeline := &analysis.Timeline{Users: []analysis.Interruption{{User: "A", Lost: 2700, Cost: 1900}}}
	wantSaid(t, FailoverCost(timeline), "45 min of full outage. Allowing for an early repair it is 31.7 min")
}

func TestMinpathsGiveADelayForAHangOnlyWhereItDiffers(t *testing.T) {
	for watch, want := range map[string]string{"hang: 30s": "| 12 s | 30 s |", "hang: never": "No path brings news of a hang.", "hang: 12s": "Delay | The news travels"} {
		m := poolModel(t, "hang: 30s", watch)
		r, err := analysis.Minpaths(t.Context(), m, "Web.1", "HAProxy", analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		wantSaid(t, text(Minpaths(m, r)), want)
	}
}

func TestAGroupThatIsUnservedWithNothingDownLeadsWithTheReason(t *testing.T) {
	r, causes := analyzed(t, poolModel(t, "      ping: {type: alive-watch, from: db, to: Web}\n", ""))
	wantSaid(t, text(Obstacles(r)), "Db.1 (query.1) could serve database, but Web.1 cannot confirm that db.1 is up", "add an alive-watch from db to Web", "set silence: stay for database")
	if got := figures(Headline(r, nil)); !strings.HasPrefix(got, "Unserved Users") || strings.Contains(got, "365 d") || len(Budget(r, "Users", causes).Rows) > 0 {
		t.Errorf("the headline is %q", got)
	}
}

package advice

import (
	"math"
	"slices"
	"testing"

	"mama/analysis/internal/change"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
)

func designOf(t *testing.T, text string) *Design {
	t.Helper()
	m, err := model.Parse("test.mama.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return &Design{Model: m, System: modeltest.Index(t, m, "a")}
}

const web = `
processors: {clients: {scheduling: inf}, node: {replicas: 2}}
tasks:
  Users: {processor: clients, users: 1, entries: {visit: {calls: {a: 1, b: 1, c: 1, d: 1}}}}
  A: {processor: node, failure: &crash {mttf: 100d, mttr: 1h}, hang: {mttf: 50d, mttr: 1h}, entries: {a: {}}}
  B: {processor: node, failure: *crash, entries: {b: {}}}
  C: {processor: node, failure: *crash, entries: {c: {}}}
  D: {processor: node, replicas: 1, state: none, maintenance: {every: 10d, takes: 1min}, entries: {d: {}}}
architectures:
  a:
    connectors:
      watchA: {type: alive-watch, from: A, to: Users, delay: 10s, hang: never}
      watchB: {type: alive-watch, from: B, to: Users}
      watchC: {type: alive-watch, from: C, to: Users}
`

func line(part string, mode change.Mode, cause performability.Cause, share float64) Line {
	return Line{Trouble: change.Trouble{Part: model.Ref{Kind: model.KindTask, Name: part}, Mode: mode}, Cause: cause, Share: share}
}

func TestTheScreenCountsFailoversHangsAndStops(t *testing.T) {
	const day, hour = 86400.0, 3600.0
	failing, err := (&screen{Search: &Search{}}).failingIn(t.Context(), designOf(t, web).System)
	if err != nil {
		t.Fatal(err)
	}
	// Either of two copies takes half the requests with it.
	failovers := 10 / (100 * day)
	hangs := hour / (50*day + hour)
	stops := 60 / (10 * day)
	if want := failovers + hangs + stops; math.Abs(failing[0]-want) > failovers/10 {
		t.Errorf("%v of requests fail, and not %v", failing[0], want)
	}
}

func TestLikeTroublesAreOneCause(t *testing.T) {
	base := designOf(t, web)
	base.Groups = []sweep.Group{{Bad: 100}}
	base.Budget = []Line{
		line("A", change.Hang, performability.StaleMember, 34),
		line("B", change.Crash, performability.Detection, 21),
		line("A", change.Crash, performability.Detection, 20),
		line("C", change.Crash, performability.Detection, 20),
		line("D", change.Stop, performability.Planned, 4),
		line("A", change.Crash, performability.NoServerLeft, 1),
	}
	s := &step{bench: (&Search{Measure: sweep.ByBadTime}).newBench(base)}
	causes := s.largeCauses()
	if len(causes) != 2 || causes[0].Share != 62 || len(causes[0].Troubles) != 3 || causes[0].Trouble.Part.Name != "B" || causes[1].Trouble.Mode != change.Hang {
		t.Errorf("the causes are %+v", causes)
	}
}

func TestTheBudgetPicksTheCureForEachSymptom(t *testing.T) {
	base := designOf(t, web)
	s := &step{bench: (&Search{Limits: change.Limits{First: base.System.Source}}).newBench(base)}
	for want, l := range map[change.Kind]Line{
		change.SeeHangs:   line("A", change.Hang, performability.StaleMember, 1),
		change.Retry:      line("A", change.Crash, performability.Detection, 1),
		change.SecondCopy: line("D", change.Stop, performability.Planned, 1),
		change.MoreCopies: line("B", change.Crash, performability.NoServerLeft, 1),
	} {
		lines := []Line{l}
		if best := byPromise(s.cures(lines), lines, 0)[0]; best.Kind != want {
			t.Errorf("for %s of %s: %s", l.Cause, l.Trouble.Part.Name, best.Action)
		}
	}
}

func TestALargeSystemGetsOnlyAFewAnalyses(t *testing.T) {
	m := modeltest.Cluster(70, 3, 1)
	base := &Design{Model: m, System: modeltest.Index(t, m, m.Architectures[0].Name)}
	if !IsLarge(base.System) {
		t.Fatalf("it has only %d parts", len(base.System.Parts))
	}
	base.Figures = figuresOf(1, times{unavailable: 100})
	base.Budget = []Line{line("Svc1", change.Crash, performability.Detection, base.Groups[0].Bad)}
	analyses := 0
	search := &Search{
		Resolve:  func(m *model.Model) (*model.Model, model.Problems) { return m.Resolve(nil, nil) },
		Progress: func(int, float64) {},
		Measure:  sweep.ByBadTime,
		Limits:   change.Limits{First: base.System.Source},
		Analyze: func(*system.System, func(float64)) (Figures, error) {
			analyses++
			return base.Figures, nil
		},
	}
	found, err := search.Greedy(t.Context(), base, 1, 5, func([]*Trial) {})
	if err != nil {
		t.Fatal(err)
	}
	isEstimate := func(r Remedy) bool { return r.Estimated && r.Change.Kind == change.Condition }
	if analyses != analysesOfLarge || len(found.Alone) > 0 || !slices.ContainsFunc(found.Causes[0].Remedies, isEstimate) {
		t.Errorf("%d analyses that gain nothing gave %+v", analyses, found)
	}
}

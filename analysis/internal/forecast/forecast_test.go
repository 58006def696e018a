package forecast

import (
	"math"
	"math/rand/v2"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
	"mama/model"
)

func indexed(t *testing.T, text string) *system.System {
	t.Helper()
	m, err := model.Parse("test", []byte("mama: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return modeltest.Index(t, m, "")
}

func TestCopiesStopInTurnOnceARound(t *testing.T) {
	sys := indexed(t, `
processors: {p: {}}
tasks:
  U: {processor: p, users: 1, entries: {u: {calls: {a: 1}}}}
  A: {processor: p, replicas: 3, maintenance: {every: 100s, takes: 10s}, entries: {a: {}}}`)
	for seed := range uint64(20) {
		r := &rotasOf(sys, rand.New(rand.NewPCG(seed, 0)))[0]
		stopped := map[int]float64{}
		for now := 0.0; now < 500; r.advance() {
			until := min(r.next(), 500)
			if r.underWay {
				stopped[r.stop()] += until - now
			}
			now = until
		}
		for _, stop := range sys.Stops {
			if math.Abs(stopped[stop]-50) > 1e-9 {
				t.Fatalf("seed %d: %s takes %v s of five rounds", seed, sys.Parts[stop].Name, stopped[stop])
			}
		}
	}
}

// A large system's sum of episodes is held to the history, on a system small enough for both.
func TestEpisodesComeToWhatAHistoryDoes(t *testing.T) {
	sys := indexed(t, `
processors: {p: {scheduling: inf}}
tasks:
  U: {processor: p, users: 1, objective: {availability: 99.98%}, entries: {u: {calls: {s: 1, db: 1}}}}
  Web: {processor: p, replicas: 10, failure: {mttf: 2d, mttr: 2min}, entries: {page: {}}}
  DB: {processor: p, failure: {mttf: 100d, mttr: 10min}, maintenance: {every: 10d, takes: 30s}, entries: {db: {}}}
services: {s: {pool: [page], switchover: 20s}}`)
	s, err := survey.Take(t.Context(), sys, survey.Options{Whole: true})
	if err != nil {
		t.Fatal(err)
	}
	surveyed := &Surveyed{
		Survey:   s,
		BadShare: func(x *survey.Sight, g int) float64 { return x.Groups[g].Lost() },
		Means:    []float64{s.Unserved(0).Value + s.Switching(0).Value},
	}
	var groups []Group
	for _, opts := range []Options{{}, {Surveyed: surveyed}} {
		opts.Progress = func(float64) {}
		found, err := Run(t.Context(), sys, opts)
		if err != nil {
			t.Fatal(err)
		}
		groups = append(groups, found[0])
	}
	history, episodes := groups[0], groups[1]
	if math.Abs(history.Met-episodes.Met) > 0.01 || history.Met < 0.5 || history.Met > 0.95 {
		t.Errorf("the history meets %v of its windows, and the episodes %v", history.Met, episodes.Met)
	}
	for _, share := range []float64{0.1, 0.5, 0.9} {
		if a, b := history.Quantile(share), episodes.Quantile(share); math.Abs(a/b-1) > 0.05 {
			t.Errorf("at %v, the history loses %v s, and the episodes %v s", share, a, b)
		}
	}
}

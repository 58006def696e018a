package analysis_test

import (
	"math"
	"testing"

	"mama/analysis"
	"mama/model"
)

func TestSpreadHalvesAndDoublesEveryFailure(t *testing.T) {
	m, err := model.Parse("", []byte(`mama: 1
parameters: {q: 0.6}
processors: {pc: {scheduling: inf}, host: {failure: {mttf: 99h, mttr: 1h}}}
tasks:
  U: {processor: pc, users: 1, entries: {u: {calls: {mttf: 1}}}}
  S: {processor: host, failure: q, entries: {mttf: {demand: 1s}}}
`))
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Spread(t.Context(), m, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := r.Rarer.Users["U"].Availability, 0.7*198/199; math.Abs(got-want) > 1e-12 {
		t.Errorf("with rarer failures the availability is %g, want %g", got, want)
	}
	if got := r.Commoner.Failed; got != 1 { // twice 0.6 stops at 1
		t.Errorf("with commoner failures nobody is served with probability %g", got)
	}
}

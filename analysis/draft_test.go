package analysis

import (
	"math"
	"testing"

	"mama/model"
)

const draftOfTwoServers = `mama: 1
parameters: {up: 99h, repair: 1h}
processors: {clients: {scheduling: inf}, host: {}}
tasks:
  Users: {processor: clients, users: 1, think: 1, entries: {visit: {calls: {web: 1}}}}
  web: {processor: host, failure: {mttf: up, mttr: repair}, entries: {web: {calls: {tips: 1, store: 1}}}}
  tips: {processor: host, failure: {mttf: 999h, mttr: 1h}, entries: {tips: {}}}
  store: {processor: host, failure: {mttf: 49h, mttr: 1h}, entries: {store: {}}}
draft:
  guesses: {up: 99h, repair: 1h}
  questions:
    - {ask: need, about: tips, from: web}
    - {ask: need, about: store, from: web}
`

func TestADraftsRangeAndQuestionsMatchTheirClosedForms(t *testing.T) {
	m, err := model.Parse("draft.mama.yaml", []byte(draftOfTwoServers))
	if err != nil {
		t.Fatal(err)
	}
	r, err := Analyze(t.Context(), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	ranked, err := Questions(t.Context(), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Draft.Guesses != 2 || r.Draft.Questions != 2 || ranked.Questions[0].About != "store" {
		t.Errorf("got %+v and %+v", r.Draft, ranked.Questions)
	}
	for name, c := range map[string]struct{ got, want float64 }{
		"the low end, without store": {r.Draft.Unavailability["Users"].Low, 1 - 198/198.5*0.999},
		"the high end":               {r.Draft.Unavailability["Users"].High, 1 - 49.5/51.5*0.999*0.98},
		"as assumed":                 {*ranked.Unavailability, 1 - 0.99*0.999*0.98},
		"without store":              {ranked.Questions[0].Tried.Unavailability, 1 - 0.99*0.999},
	} {
		if math.Abs(c.got-c.want) > 1e-12 {
			t.Errorf("%s is %g, want %g", name, c.got, c.want)
		}
	}
	m.Draft = model.Draft{}
	if r, err := Analyze(t.Context(), m, Options{}); err != nil || r.Draft != nil {
		t.Errorf("a settled model gives %v and %v", r.Draft, err)
	}
}

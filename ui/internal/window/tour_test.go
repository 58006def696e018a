package window

import "testing"

func TestTheTourDrawsAManagedModel(t *testing.T) {
	p := newPerson(t)
	p.tap("Take the tour")
	for range 5 {
		p.tap("Do it for me")
	}
	down := 1.0 / (30*24 + 1)
	p.expect("P(failed) of two copies", p.panel.Result.Failed, down*down)
	p.tap("Do it for me")
	p.sees("7 of 10")
	// Callers stay with a pool, so a dead manager costs only requests to a copy that fails meanwhile.
	p.expect("P(failed) under one manager", p.panel.Result.Failed, down*down)
	if len(p.ws.Problems) > 0 {
		t.Errorf("the problems are %v", p.ws.Problems)
	}
	p.menu("Undo")
	p.sees("6 of 10")
	p.menu("Redo")
	for _, next := range []string{"Ask what if", "Show somebody"} {
		p.tap("Do it for me")
		p.sees(next)
	}
	p.sees("Half of the requests")
	p.menu("Export report…")
	p.tap("Cancel")
	p.sees("10 of 10")
	p.tap("Finish")
	if p.tour.view.Visible() || len(p.model().Tasks) != 2 {
		t.Errorf("ending the tour left it on view, or took the model:\n%s", p.ws.Document.Bytes())
	}
}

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
	// The manager fails as the server does, and only a few other parts can stop the service.
	if failed := p.panel.Result.Failed; failed < down || failed > 4*down || len(p.ws.Problems) > 0 {
		t.Errorf("under one manager P(failed) is %g, and the problems are %v", p.panel.Result.Failed, p.ws.Problems)
	}
	p.menu("Undo")
	p.sees("6 of 10")
	p.menu("Redo")
	for _, next := range []string{"Ask what if", "Show somebody"} {
		p.tap("Do it for me")
		p.sees(next)
	}
	p.menu("Export report…")
	p.tap("Cancel")
	p.sees("10 of 10")
	p.tap("Finish")
	if p.tour.view.Visible() || len(p.model().Tasks) != 2 {
		t.Errorf("ending the tour left it on view, or took the model:\n%s", p.ws.Document.Bytes())
	}
}

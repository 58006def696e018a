package window

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"mama/model"
	"mama/render/plot"
	"mama/render/scene"
	"mama/ui/internal/style"
)

func withPostgres(t *testing.T) *person {
	p := newPerson(t)
	p.Start("", "postgres")
	p.settle()
	return p
}

// clickDesign clicks the sweep's point whose tooltip starts with the text.
func (p *person) clickDesign(text string) {
	p.Helper()
	chart := p.improve.Sweep.Chart
	items := chart.Picture().Items()
	i := slices.IndexFunc(items, func(item scene.Item) bool { return strings.HasPrefix(item.Tip, text) })
	if i < 0 {
		p.Fatalf("no design is %q", text)
	}
	chart.OnClick(items[i].Ref)
}

func TestClickingADesignAppliesItAndUndoTakesItBack(t *testing.T) {
	p := withPostgres(t)
	before := p.ws.Document.Bytes()
	p.menu("Sweep")
	p.sees("The cheapest has db.replicas = 2, under three-etcd: it costs 760")
	p.improve.Sweep.Vary("lease.delay")
	p.settle()
	p.clickDesign("db.replicas = 3, lease.delay = 50 s, under one-etcd")
	p.sees("Applied db.replicas = 3") // and so it did not sweep again
	p.settle()
	m := p.model()
	got := []string{p.ws.Architecture, m.Processor("", "db").Replicas.Text}
	for _, a := range m.Architectures {
		got = append(got, model.Find(a.Connectors, "lease").Delay.Text)
	}
	if want := []string{"one-etcd", "3", "expiry", "50s", "expiry"}; !slices.Equal(got, want) || p.panel.Result.Cost != 980 {
		t.Errorf("got %q, at a cost of %g", got, p.panel.Result.Cost)
	}
	p.ws.Undo()
	p.settle()
	if !bytes.Equal(p.ws.Document.Bytes(), before) {
		t.Errorf("after an undo the text is\n%s", p.ws.Document.Bytes())
	}
}

func TestTheSweepFollowsEditsAndItsForm(t *testing.T) {
	p := withPostgres(t)
	p.menu("Sweep")
	p.ws.Edit("Reprice", func(m *model.Model) ([]model.Ref, error) { return nil, m.Set(map[string]float64{"db.cost": 100}) })
	p.settle()
	p.sees("it costs 360")
	fill := func(old, text string) {
		t.Helper()
		i := slices.IndexFunc(p.visible(), func(object fyne.CanvasObject) bool {
			field, ok := object.(*style.Field)
			return ok && field.Text == old
		})
		p.visible()[i].(*style.Field).SetText(text)
		p.settle()
	}
	fill("4", "2") // four points from 1 to 2 are two counts
	p.sees("1 of 6 designs")
	fill("2", "two")
	p.sees("two is not a number")
	if p.improve.Sweep.Axes() != nil {
		t.Error("a report would get the sweep that went before")
	}
	p.ws.Remove(model.Ref{Kind: model.KindProcessor, Name: "db"})
	p.settle()
	p.sees("ttl")
}

func TestEveryNumbersFirstRangeCanBeSwept(t *testing.T) {
	p := withPostgres(t)
	p.menu("Sweep")
	for _, name := range []string{"Clients.availability", "gateway.failure", "check.delay", "Postgres.threads", "HAProxy.threads", "Postgres.replicas"} {
		p.improve.Sweep.Vary(name)
		p.tap("Stop varying")
		if axes := p.improve.Sweep.Axes(); len(axes) != 1 || axes[0].Parameter != name || len(axes[0].Values) < 4 {
			t.Errorf("%s: swept %v, and shows %q", name, axes, p.texts())
		}
	}
}

func TestAGuessCanBeChosenAndGoesIntoTheReport(t *testing.T) {
	p := withPostgres(t)
	p.menu("How sure is it?")
	p.sees("The best architecture is three-etcd in every case")
	p.improve.Sensitivity.Chart.OnClick(plot.Row(0))
	if want := []model.Ref{{Kind: model.KindProcessor, Name: "db"}, {Kind: model.KindProcessor, Name: "store"}}; !slices.Equal(p.ws.Selection, want) {
		t.Errorf("it selects %v", p.ws.Selection)
	}
	p.menu("Export report…")
	p.tapText("Full report")
	p.tapText("How sure is it?")
	if !bytes.Contains(p.exportReportTo(p.path("report.svg")), []byte("guess halved")) {
		t.Error("the report has no tornado chart")
	}
}

func TestAModelWithNoUsersHasNothingToSweep(t *testing.T) {
	p := newPerson(t)
	p.Start("", "caution")
	p.menu("Sweep")
	p.sees("nothing to sweep")
}

func TestWithNoParametersOrCostsTheSweepStartsOnTheLongestDelay(t *testing.T) {
	p := newPerson(t)
	p.openText([]byte(`mama: 1
processors: {desk: {scheduling: inf}, host: {replicas: 2, failure: {mttf: 90d, mttr: 1h}}}
tasks:
  Users: {processor: desk, users: 1, think: 1s, entries: {visit: {calls: {page: 1}}}}
  Web: {processor: host, entries: {page: {demand: 1ms}}}
architectures:
  watched:
    managers: {control: {processor: desk}}
    connectors:
      tell: {type: notify, from: control, to: Users, delay: 1s}
      lease: {type: alive-watch, from: host, to: control, delay: 30s}
`))
	p.menu("Sweep")
	if axes := p.improve.Sweep.Axes(); len(axes) != 1 || axes[0].Parameter != "lease.delay" {
		t.Errorf("the sweep varies %+v", axes)
	}
}

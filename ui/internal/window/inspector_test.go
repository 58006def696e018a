package window

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"mama/analysis"
	"mama/model"
	"mama/render/geom"
)

// edit selects a thing, and fills in each label's field with the text after it.
func (p *person) edit(kind model.Kind, name string, labelsAndTexts ...string) {
	p.Helper()
	p.ws.Select(model.Ref{Kind: kind, Name: name})
	p.fillAll(labelsAndTexts...)
}

func (p *person) fillAll(labelsAndTexts ...string) {
	p.Helper()
	for i := 0; i < len(labelsAndTexts); i += 2 {
		label := labelsAndTexts[i]
		text := labelsAndTexts[i+1]
		switch {
		case p.inspector.Chooser(label) != nil:
			p.inspector.Chooser(label).Choose(text)
			p.settle()
		case p.inspector.Field(label) != nil:
			p.fill(label, text)
		default:
			p.Fatalf("the inspector has no %s: %q", label, p.texts())
		}
	}
}

// tapText taps whatever can be tapped round a text, such as a fold, a check box or an item of a menu.
func (p *person) tapText(text string) {
	p.Helper()
	p.tapTextWhere(text, strings.EqualFold)
}

// openMore opens the inspector's fold of the settings that are not in use.
func (p *person) openMore() {
	p.Helper()
	p.tapTextWhere("MORE: ", strings.HasPrefix)
}

func (p *person) tapTextWhere(text string, matches func(shown, text string) bool) {
	p.Helper()
	var around fyne.Tappable
	for _, object := range p.visible() {
		if tappable, ok := object.(fyne.Tappable); ok {
			around = tappable
		}
		if label, ok := object.(*canvas.Text); ok && matches(label.Text, text) {
			test.TapAt(around, fyne.NewPos(12, 12))
			p.settle()
			return
		}
	}
	p.Fatalf("nothing on view says %q", text)
}

func TestDrawingPatroniFromNothing(t *testing.T) {
	p := newPerson(t)
	p.menu("New")
	p.place("Users", geom.Point{X: 100, Y: 40}, "Clients")
	p.tapText("Objective")
	p.fillAll("Users", "200", "Think time", "500ms", "Availability", "99.998%")
	p.place("Task", geom.Point{X: 100, Y: 130}, "HAProxy")
	p.fillAll("Threads", "inf", "Demand", "0.2ms")
	p.place("Service", geom.Point{X: 100, Y: 220}, "database")
	p.fillAll("Switch-over", "2s")
	p.place("Task", geom.Point{X: 100, Y: 300}, "Postgres")
	p.fillAll("Threads", "inf", "Demand", "6ms", "Replicas", "2", "MTTF", "30d", "MTTR", "10min")
	p.connect("Call", "Clients", "HAProxy", "HAProxy", "database", "database", "Postgres")
	p.edit(model.KindProcessor, "HAProxy-host", "Scheduling", "inf")
	p.edit(model.KindProcessor, "Postgres-host", "Scheduling", "inf", "MTTF", "90d", "MTTR", "2h")

	p.menu("Management")
	p.place("Agent", p.on("Postgres-host"), "patroni")
	p.sees("now has an architecture")
	p.fillAll("MTTF", "180d")
	p.place("Manager", p.empty(), "etcd")
	p.fillAll("Replicas", "3", "MTTF", "60d")
	p.tap("Make it a member of a quorum")
	p.menu("Lay out automatically")
	p.connect("Alive-watch", "Postgres", "patroni")
	p.fillAll("Delay", "5s")
	p.connect("Status-watch", "patroni", "etcd")
	p.tap("Watch it too")
	p.fillAll("Delay", "25s")
	p.connect("Notify", "etcd", "HAProxy")
	p.fillAll("Delay", "4.5s")
	p.ws.Select()
	p.fillAll("On silence", "leave")

	typed, err := model.Load("testdata/patroni.mama.yaml")
	p.must(err)
	want, err := analysis.Analyze(t.Context(), typed, analysis.Options{})
	p.must(err)
	p.expect("the reward", p.reward(), want.Reward.Expected)
	p.expect("the unavailability", p.panel.Result.Users["Clients"].Unavailability, want.Users["Clients"].Unavailability)
	if len(p.ws.Problems) > 0 || t.Failed() {
		t.Errorf("%v\n%s", p.ws.Problems, p.ws.Document.Bytes())
	}
}

func TestTheInspectorSetsPoolsPlacementAndCost(t *testing.T) {
	p := newPerson(t)
	text := string(p.fixture("fleet"))
	p.openText([]byte(text))
	p.edit(model.KindService, "database", "Kind", "pool", "Need", "1", "On silence", "stay")
	p.openMore()
	p.tapText("Callers can do without it")
	p.fillAll("Worth", "5%")
	p.edit(model.KindEntry, "page", "On silence", "leave")
	p.edit(model.KindTask, "Web", "Replicas", "3", "Offset", "1")
	p.openMore()
	p.fillAll("Cost", "9")
	p.edit(model.KindQuorum, "raft", "Need", "1")
	p.tap("Add a member")
	p.tapText("kubelet")
	p.edit(model.KindConnector, "probe")
	p.tapText("Local")
	p.edit(model.KindProcessor, "node", "Cost", "6")
	p.ws.Flush()
	want := strings.NewReplacer(
		"{alternatives: [query], switchover: 10s}", "{pool: [query], need: 1, optional: true, worth: 5%, switchover: 10s}",
		"{page: stay, database: leave}", "{page: leave}", "replicas: 2\n    offset: 2\n", "replicas: 3\n    offset: 1\n    cost: 9\n",
		"[control]}", "[control, kubelet], need: 1}", ", local: true", "", "cost: 5", "cost: 6",
	).Replace(text)
	wanted, err := model.Parse("", []byte(want))
	p.must(err)
	if !wanted.SameMeaning(p.ws.Document.Model()) {
		t.Errorf("the model is\n%s", p.ws.Document.Bytes())
	}
}

func TestSelectingEverythingLeavesTheUsersUnfailing(t *testing.T) {
	p := newPerson(t)
	p.menu("New")
	p.place("Users", geom.Point{X: 100, Y: 40}, "Users")
	p.place("Task", geom.Point{X: 100, Y: 160}, "Web")
	p.connect("Call", "Users", "Web")
	p.menu("Select all")
	p.fill("Failure", "10%")
	p.expect("P(failed) of a task and its processor", p.panel.Result.Failed, 1-0.9*0.9)
}

package window

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mama/model"
	"mama/render/geom"
)

func (p *person) expect(what string, got, want float64) {
	p.Helper()
	if math.Abs(got-want) > 1e-6*math.Abs(want) {
		p.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

func TestDrawingAStandbyFromNothing(t *testing.T) {
	p := newPerson(t)
	p.menu("New")
	p.place("Users", geom.Point{X: 100, Y: 40}, "Users")
	p.place("Service", geom.Point{X: 100, Y: 140}, "store")
	p.place("Task", geom.Point{X: 100, Y: 240}, "Primary")
	p.fill("Failure", "10%")
	p.place("Task", geom.Point{X: 500, Y: 240}, "Standby") // it fails as the last one does
	p.connect("Call", "Users", "store", "store", "Primary", "store", "Standby")
	p.expect("P(failed) with perfect knowledge", p.panel.Result.Failed, 0.1*0.1)

	p.menu("Management")
	p.place("Manager", p.empty(), "boss")
	p.expect("P(failed) with nobody told", p.panel.Result.Failed, 1)
	p.menu("Problems")
	p.sees("no minpath")
	p.connect("Alive-watch", "Primary", "boss", "Standby", "boss")
	p.tap("Add 1 connector")
	p.expect("P(failed) under the manager", p.panel.Result.Failed, 1-0.9*(1-0.1*0.1))
	if len(p.ws.Problems) > 0 {
		t.Error(p.ws.Problems)
	}
}

func TestASecondManagerRaisesTheRewardAndUndoTakesItBack(t *testing.T) {
	p := withPaper(t)
	before := p.reward()
	original := p.ws.Document.Bytes()
	proc1 := p.box("proc1")
	p.place("Manager", p.empty(), "m2")
	p.connect("Alive-watch", "proc3", "m2", "proc4", "m2")
	p.connect("Status-watch", "ag3", "m2", "ag4", "m2")
	p.connect("Notify", "m2", "ag1", "m2", "ag2")
	// The management is up when either manager and its processor are, in place of just the one.
	p.expect("the reward", p.reward(), before*(1-0.19*0.19)/0.81)
	if p.box("proc1") != proc1 || !strings.HasPrefix(p.Title(), "•") {
		t.Errorf("proc1 went from %v to %v, and the title is %q", proc1, p.box("proc1"), p.Title())
	}
	for p.ws.Document.UndoLabel() != "" {
		p.menu("Undo")
	}
	if !bytes.Equal(p.ws.Document.Bytes(), original) || p.reward() != before || strings.HasPrefix(p.Title(), "•") {
		t.Errorf("undoing left the reward at %g and the title %q", p.reward(), p.Title())
	}
}

func changedLines(before, after []byte) int {
	a := bytes.Split(before, []byte("\n"))
	b := bytes.Split(after, []byte("\n"))
	count := max(len(a), len(b))
	for i := range min(len(a), len(b)) {
		if bytes.Equal(a[i], b[i]) {
			count--
		}
	}
	return count
}

func TestMovingABoxSnapsAndChangesOneLine(t *testing.T) {
	p := withPaper(t)
	start := p.box("procA")
	result := p.panel.Result
	p.drag(p.on("procA"), p.on("procA").Add(geom.Point{X: -43, Y: 18}))
	if got, want := p.box("procA"), start.Add(geom.Point{X: -40, Y: 20}); got != want {
		t.Errorf("procA is at %v, want %v", got, want)
	}
	text := p.ws.Document.Bytes()
	p.key(fyne.KeyLeft)
	if lines := changedLines(text, p.ws.Document.Bytes()); lines != 1 || p.box("procA").Min.X != start.Min.X-50 || p.panel.Result != result {
		t.Errorf("an arrow changed %d lines, moved it to %v, and analyzed again: %v", lines, p.box("procA"), p.panel.Result != result)
	}
}

func TestDroppingATaskOnAProcessorHostsIt(t *testing.T) {
	p := withPaper(t)
	p.drag(p.on("m1"), p.on("procA"))
	if host := p.model().Architectures[0].Managers[0].Processor; host != "procA" || !p.box("procA").Holds(p.box("m1")) {
		t.Errorf("m1 is on %s, at %v in %v", host, p.box("m1"), p.box("procA"))
	}
	p.drag(p.on("m1"), p.empty())
	p.sees("needs a processor")
}

func TestAnIllegalDropSaysWhyAndEscapeCancelsADrag(t *testing.T) {
	p := withPaper(t)
	p.tap("Notify")
	p.drag(p.on("m1"), p.on("proc1"))
	p.sees("can only be watched")
	p.key(fyne.KeyEscape)
	p.press(p.on("proc1"), 0)
	p.moveTo(p.on("proc2"))
	p.key(fyne.KeyEscape)
	p.release()
	if p.ws.Document.Dirty() {
		t.Errorf("the model changed:\n%s", p.ws.Document.Bytes())
	}
}

func TestSelectionClipboardAndDelete(t *testing.T) {
	p := withPaper(t)
	around := p.box("proc4").Grow(6)
	p.drag(around.Max, around.Min)
	p.press(p.on("m1"), fyne.KeyModifierShift)
	p.release()
	p.menu("Copy")
	p.menu("Paste")
	// proc4 brings Server2, ag4 and c4; m1 brings c9 and c10, which join it to them.
	if a := p.model().Architectures[0]; len(p.model().Tasks) != 7 || len(a.Agents) != 5 || len(a.Managers) != 2 || len(a.Connectors) != 19 {
		t.Fatalf("pasting gave\n%s", p.ws.Document.Bytes())
	}
	p.key(fyne.KeyDelete)
	if a := p.model().Architectures[0]; len(p.model().Tasks) != 6 || len(a.Managers) != 1 || len(a.Connectors) != 16 {
		t.Fatalf("deleting the copies gave\n%s", p.ws.Document.Bytes())
	}
}

func TestAlign(t *testing.T) {
	p := withPaper(t)
	p.ws.Select(model.Ref{Kind: model.KindProcessor, Name: "procA"}, model.Ref{Kind: model.KindProcessor, Name: "proc3"})
	top := min(p.box("procA").Min.Y, p.box("proc3").Min.Y)
	p.tap("Top")
	if a, b := p.box("procA"), p.box("proc3"); a.Min.Y != top || b.Min.Y != top {
		t.Errorf("the boxes are %v and %v, want both at %g", a, b, top)
	}
}

func TestRenamingInPlaceFollowsReferences(t *testing.T) {
	p := withPaper(t)
	p.click(p.on("m1"))
	p.key(fyne.KeyF2)
	p.enter("AppA")
	p.sees("already in use")
	p.key(fyne.KeyF2)
	p.enter(`Süd <b>&"1`)
	if c := model.Find(p.model().Architectures[0].Connectors, "c7"); c.To != `Süd <b>&"1` || p.inspector.Field("Name").Text != c.To {
		t.Errorf("c7 leads to %q", c.To)
	}
}

func TestTypingIsOneStepAndKeepsItsShortcuts(t *testing.T) {
	p := withPaper(t)
	field := p.inspector.Field("qm")
	field.Enter()
	for _, key := range "0.0" {
		test.Type(field, string(key))
		p.settle()
	}
	// With management that never fails, only the application's own failures are left.
	if p.Canvas().Focused() != field || p.reward() < 0.94 {
		t.Errorf("the reward is %g, and the focus on %v", p.reward(), p.Canvas().Focused())
	}
	p.menu("Select all")
	if len(p.ws.Selection) > 0 || field.SelectedText() != "0.0" {
		t.Errorf("Select all took %v, and left the field with %q", p.ws.Selection, field.SelectedText())
	}
	p.key(fyne.KeyEscape)
	p.menu("Undo")
	if p.ws.Document.Dirty() || p.inspector.Field("qm").Text != "0.1" {
		t.Errorf("one undo left qm at %s", p.inspector.Field("qm").Text)
	}
}

func TestEveryStyleOfManagementServesEverybody(t *testing.T) {
	p := withPaper(t)
	for _, style := range []string{"Centralized", "Distributed", "Hierarchical", "Network"} {
		p.menu("Architecture", "Add management", style)
		if want := strings.ToLower(style) + "2"; p.ws.Architecture != want || len(p.ws.Problems) > 0 || len(p.panel.Result.Configurations) < 6 {
			t.Errorf("in view is %s, want %s; problems: %v", p.ws.Architecture, want, p.ws.Problems)
		}
	}
}

func TestEveryThingHasAForm(t *testing.T) {
	p := newPerson(t)
	p.openText(p.fixture("format-1"))
	refs := append(p.model().Refs("central"), model.Ref{Kind: model.KindStage, Name: "Monitor", Owner: "control"},
		model.Ref{Kind: model.KindActivity, Name: "close", Owner: "Log"})
	for _, ref := range refs {
		p.ws.Select(ref)
		if p.inspector.Field("Name").Text != ref.Name {
			t.Errorf("the form of %v shows %s", ref, p.inspector.Field("Name").Text)
		}
	}
}

func TestDrawingAPipeline(t *testing.T) {
	p := newPerson(t)
	p.menu("New")
	p.menu("Pipelines")
	p.place("Stage", geom.Point{X: 100, Y: 100}, "Monitor")
	p.fill("Correct", "0.8")
	p.fill("Copies", "3")
	p.tap("Add a mode")
	p.fill("Catch", "0.75")
	p.place("Stage", geom.Point{X: 500, Y: 100}, "Manager")
	p.connect("Feed", "Monitor", "Manager")
	manager := p.panel.Outcomes.Result.Stages["Manager"]
	p.expect("the manager's input", manager.InputRate, 3*(0.8+0.2*0.25))
	p.expect("no wrong action", *manager.Overall.NoWrongAction, 1-0.2*0.25)
}

package inspector

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

const plainShop = `mama: 1
processors:
  clients: {scheduling: inf}
  node: {replicas: 3}
tasks:
  Users: {processor: clients, users: 10, entries: {visit: {calls: {site: 1}}}}
  Web: {processor: node, failure: 0.01, entries: {page: {demand: 1ms}}}
services:
  site: {pool: [page]}
architectures:
  cluster:
    connectors:
      probe: {type: alive-watch, from: Web, to: Users, delay: 1s}
`

var (
	web   = model.Ref{Kind: model.KindTask, Name: "Web"}
	node  = model.Ref{Kind: model.KindProcessor, Name: "node"}
	site  = model.Ref{Kind: model.KindService, Name: "site"}
	probe = model.Ref{Kind: model.KindConnector, Name: "probe"}
)

func parsed(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// inspecting opens a model. Its background work is never delivered, since no form waits for any.
func inspecting(t *testing.T, text string) *Inspector {
	t.Helper()
	test.NewTempApp(t).Settings().SetTheme(style.Theme{})
	loop := workspace.NewLoop(func(func()) {})
	ws := workspace.New(loop)
	ws.Open(model.NewDocument(parsed(t, text)))
	return New(ws, style.NewTips(loop.After))
}

func (in *Inspector) selectWithMore(refs ...model.Ref) {
	in.ws.Select(refs...)
	in.folds["More"] = true
	in.rebuild()
}

func (in *Inspector) fill(t *testing.T, label, text string) {
	t.Helper()
	field := in.Field(label)
	if field == nil {
		t.Fatalf("there is no field %s", label)
	}
	field.SetText(text)
	in.ws.FlushTyping()
}

func (in *Inspector) tick(t *testing.T, label string) {
	t.Helper()
	for _, row := range in.form.rows {
		if explained, ok := row.(*fyne.Container); ok {
			row = explained.Objects[0]
		}
		if box, ok := row.(*widget.Check); ok && box.Text == label {
			box.SetChecked(true)
			return
		}
	}
	t.Fatalf("there is no box %s", label)
}

func TestSettingsThatAreNotInUseTakeNoRoom(t *testing.T) {
	in := inspecting(t, plainShop)
	for _, ref := range []model.Ref{web, node, site, probe} {
		in.ws.Select(ref)
		for _, label := range []string{"Hang", "Every", "Retries", "Patience", "For a hang"} {
			if in.Field(label) != nil {
				t.Errorf("%s shows %s", ref.Name, label)
			}
		}
	}
}

func TestAWatchOnAPartThatHangsShowsItsDelayForAHang(t *testing.T) {
	in := inspecting(t, strings.Replace(plainShop, "failure: 0.01", "hang: 0.01", 1))
	for ref, label := range map[model.Ref]string{web: "Hang", probe: "For a hang"} {
		in.ws.Select(ref)
		if in.Field(label) == nil {
			t.Errorf("%s hides %s", ref.Name, label)
		}
	}
}

func TestTheCallersOfAReplicatedTaskCanBeGivenRetries(t *testing.T) {
	direct := strings.NewReplacer("{site: 1}", "{page: 1}", "services:\n  site: {pool: [page]}\n", "").Replace(plainShop)
	in := inspecting(t, direct)
	in.selectWithMore(web)
	for _, object := range test.LaidOutObjects(in.View) {
		if button, ok := object.(*style.Button); ok && button.Text == "Let callers retry" {
			test.Tap(button)
		}
	}
	want := strings.NewReplacer("site", "page-pool", "[page]", "[page], retries: 2").Replace(plainShop)
	if !parsed(t, want).SameMeaning(in.ws.Document.Model()) || in.Field("Retries") == nil {
		t.Errorf("with %v selected, the model is\n%s", in.ws.Selection, in.ws.Document.Bytes())
	}
}

func TestHangsRetriesAndPlannedWorkCanBeEntered(t *testing.T) {
	in := inspecting(t, plainShop)
	in.selectWithMore(web)
	in.fill(t, "Hang", "0.5")
	in.fill(t, "Hang MTTF", "120d") // which clears the probability
	in.fill(t, "Hang MTTR", "2min")
	in.selectWithMore(node)
	in.fill(t, "Every", "30d")
	in.fill(t, "Takes", "10min")
	in.tick(t, "Fixed")
	in.selectWithMore(site)
	in.fill(t, "Retries", "2")
	in.fill(t, "Patience", "30s")
	in.tick(t, "Retry a call that hangs")
	in.selectWithMore(probe)
	in.fill(t, "For a hang", "never")
	in.selectWithMore()
	in.Chooser("Rules").Choose("paper")

	want := strings.NewReplacer(
		"mama: 1", "mama: 1\nrules: paper",
		"failure: 0.01", "failure: 0.01, hang: {mttf: 120d, mttr: 2min}",
		"replicas: 3", "replicas: 3, maintenance: {every: 30d, takes: 10min}, fixed: true",
		"pool: [page]", "pool: [page], retries: {times: 2, hangs: true}, patience: 30s",
		"delay: 1s", "delay: 1s, hang: never",
	).Replace(plainShop)
	if !parsed(t, want).SameMeaning(in.ws.Document.Model()) {
		t.Errorf("the model is\n%s", in.ws.Document.Bytes())
	}
}

package window

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"mama/model"
	"mama/ui/internal/style"
)

func importInput(name string) string {
	path, _ := filepath.Abs(filepath.Join("../../../model/importer/testdata", name))
	return path
}

func TestImportShowsTheGuessesFirst(t *testing.T) {
	p := newPerson(t)
	p.tap("Import…")
	p.tap("Cancel")
	p.menu("Import…")
	p.enter(importInput("k8s"))
	p.sees("Jobs: backup")
	p.enter("-5") // the first guess is the users
	p.sees("must be 1 or more")
	if len(p.model().Tasks) > 0 {
		t.Fatal("a draft with a bad number was opened")
	}
	p.Canvas().Focused().(*style.Field).SetText("250")
	p.tap("Add traces")
	p.enter(importInput("traces.json"))
	p.sees("6 spans in 2 traces")
	p.tap("Open the model")

	if got := model.Find(p.model().Parameters, "population").Value.Text; got != "250" || p.inDialog() {
		t.Errorf("the population is %s", got)
	}
	if text := p.ws.Document.Bytes(); !bytes.Contains(text, []byte("get /basket")) || !bytes.Contains(text, []byte("# a guess: people")) {
		t.Errorf("the traces or the comments are missing from\n%s", text)
	}
	if !p.ws.Document.Dirty() || p.ws.Document.Path() != "" {
		t.Error("the draft counts as saved")
	}
}

func TestAnAnswerChangesTheFiguresAndCanBeUndone(t *testing.T) {
	p := newPerson(t)
	p.files.open(importInput("cases/single-db.yaml"))
	p.settle()
	p.tap("Open the model")
	p.sees("Draft range")
	const question = "How does site need books?"
	downtime := func() float64 { return p.panel.Result.Users["Users"].Unavailability }
	before := downtime()
	p.inspector.Chooser(question).Choose("Optional")
	p.settle()
	if downtime() > before/2 || slices.Contains(p.texts(), question) {
		t.Errorf("the downtime went from %g to %g, beside %v", before, downtime(), p.texts())
	}
	p.ws.Undo()
	p.settle()
	p.sees(question)

	call := model.Ref{Kind: model.KindCall, Owner: "site", Name: "books"}
	items := p.needItems(call)
	items[slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return item.Label == "In the background" })].Action()
	p.settle()
	if !bytes.Contains(p.ws.Document.Bytes(), []byte("sends: {books: call_mean}")) || slices.Contains(p.texts(), question) {
		t.Errorf("the call's menu left\n%s", p.ws.Document.Bytes())
	}
}

func TestDroppedFilesAreImportedTogether(t *testing.T) {
	p := withPaper(t)
	before := p.model()
	p.files.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(importInput("k8s")), storage.NewFileURI(importInput("traces.json"))})
	p.settle()
	p.sees("Kubernetes manifests and Zipkin traces")
	p.tap("Cancel")
	p.files.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(t.TempDir())})
	p.settle()
	p.sees("found no workloads")
	p.tap("OK")
	if p.model() != before {
		t.Error("an import that was not accepted replaced the model")
	}
	p.files.open(importInput("compose.yaml"))
	p.settle()
	p.tap("Open the model")
	if p.model().Name != "library" {
		t.Errorf("opening a Compose file gave %q", p.model().Name)
	}
}

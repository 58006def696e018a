package window

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"mama/ui/internal/recovery"
)

func (p *person) onDisk() []byte {
	p.Helper()
	data, err := os.ReadFile(p.path("model.mama.yaml"))
	p.must(err)
	return data
}

func (p *person) changeOnDisk(old, now string) {
	p.must(os.WriteFile(p.path("model.mama.yaml"), bytes.Replace(p.onDisk(), []byte(old), []byte(now), 1), 0o600))
}

func TestChoosingAFileToReplaceLeavesItAloneUntilAgreed(t *testing.T) {
	p := withPaper(t)
	original := p.onDisk()
	p.fill("q", "0.2")
	p.menu("Save as…")
	p.key(fyne.KeyReturn)
	p.sees("already exists")
	if !bytes.Equal(p.onDisk(), original) {
		t.Fatal("the file was touched")
	}
	p.tap("Replace")
	if changedLines(original, p.onDisk()) != 1 || p.ws.Document.Dirty() {
		t.Errorf("saved\n%s", p.onDisk())
	}
}

func TestAFailedSaveStopsWhatWasWaitingForIt(t *testing.T) {
	p := withPaper(t)
	p.fill("q", "0.2")
	p.must(os.Chmod(p.path("model.mama.yaml"), 0o400))
	p.menu("New")
	p.sees("Save your changes?")
	p.tap("Save")
	p.sees("was not saved")
	p.tap("Close")
	if !p.ws.Document.Dirty() || p.model().Parameters[0].Value.Text != "0.2" {
		t.Error("the edits are gone")
	}
}

func TestWorkComesBackAfterACrash(t *testing.T) {
	crashed := withPaper(t)
	crashed.fill("q", "0.2")
	crashed.Stop()
	// A dead process holds no lock, so copy just the draft.
	drafts, err := filepath.Glob(crashed.path("recovery/*.json"))
	if err != nil || len(drafts) != 1 {
		t.Fatalf("the drafts are %v: %v", drafts, err)
	}
	crashed.must(os.Link(drafts[0], crashed.path("recovery/left.json")))

	p := newPersonIn(t, crashed.folder)
	p.Start("", "")
	p.tap("Recover")
	if !bytes.Equal(p.ws.Document.Bytes(), crashed.ws.Document.Bytes()) || !p.ws.Document.Dirty() || p.ws.Document.Path() != p.path("model.mama.yaml") {
		t.Errorf("recovered %s as\n%s", p.ws.Document.Path(), p.ws.Document.Bytes())
	}
	if left := recovery.Abandoned(p.path("recovery")); len(left) > 0 {
		t.Errorf("it would be offered again: %v", left)
	}
}

func TestAChangeOnDiskReloadsOrAsks(t *testing.T) {
	p := withPaper(t)
	p.changeOnDisk("q: 0.1", "q: 0.3")
	p.until(func() bool { return p.inspector.Field("q").Text == "0.3" })

	p.fill("qm", "0")
	p.changeOnDisk("q: 0.3", "q: 0.4")
	p.until(p.inDialog)
	p.tap("Keep mine")
	p.menu("Save")
	if saved := p.onDisk(); !bytes.Contains(saved, []byte("q: 0.3")) || !bytes.Contains(saved, []byte("qm: 0 ")) {
		t.Errorf("saved\n%s", saved)
	}
}

func TestADroppedNetworkIsImportedAndNeverOverwritten(t *testing.T) {
	p := withPaper(t)
	p.menu("Export for LQNS…")
	p.enter(p.path("network.lqn"))
	p.files.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(p.path("network.lqn"))})
	p.settle()
	p.expect("the reward of C5", p.reward(), 39.0/34)
	p.menu("Save")
	p.key(fyne.KeyReturn)
	if got := p.ws.Document.Path(); got != p.path("network.mama.yaml") || p.files.recent()[0] != got {
		t.Errorf("saved as %s; the recent files are %v", got, p.files.recent())
	}
}

func TestAFileThatCannotBeOpenedCostsNothing(t *testing.T) {
	p := withPaper(t)
	p.fill("q", "0.2")
	p.must(os.WriteFile(p.path("new.mama.yaml"), []byte("mama: 99\n"), 0o600))
	p.menu("Open…")
	p.enter("new.mama.yaml")
	p.sees("format 99")
	if p.model().Parameters[0].Value.Text != "0.2" {
		t.Error("the edits are gone")
	}
}

func TestAFileIsFollowedIntoARemadeFolder(t *testing.T) {
	p := withPaper(t)
	text := p.onDisk()
	file := p.path("branch/model.mama.yaml")
	checkOut := func(q string) {
		p.must(os.MkdirAll(filepath.Dir(file), 0o700))
		p.must(os.WriteFile(file, bytes.Replace(text, []byte("q: 0.1"), []byte("q: "+q), 1), 0o600))
	}
	checkOut("0.2")
	p.files.open(file)
	p.settle()
	p.must(os.RemoveAll(filepath.Dir(file)))
	p.until(func() bool { return p.files.guard.missing })
	for _, q := range []string{"0.3", "0.4"} {
		checkOut(q)
		p.until(func() bool { return p.model().Parameters[0].Value.Text == q })
	}
	if p.ws.Document.Dirty() || p.inDialog() {
		t.Error("the reloaded file counts as unsaved")
	}
}

func TestQuittingAsksWhenTheFileIsGone(t *testing.T) {
	p := withPaper(t)
	original := p.onDisk()
	p.must(os.Remove(p.path("model.mama.yaml")))
	p.files.close()
	p.sees("no longer on disk")
	p.tap("Save")
	if !bytes.Equal(p.onDisk(), original) {
		t.Errorf("saved\n%s", p.onDisk())
	}
}

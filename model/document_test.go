package model_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mama/model"
	"mama/model/internal/sample"
)

func rename(name string) func(*model.Model) error {
	return func(m *model.Model) error { m.Name = name; return nil }
}

func savedShop(t *testing.T) *model.Document {
	t.Helper()
	file := filepath.Join(t.TempDir(), "shop.mama.yaml")
	sample.Must(t, os.WriteFile(file, []byte(sample.Shop), 0o600))
	d, err := model.OpenDocument(file)
	sample.Must(t, err)
	return d
}

func TestAmendJoinsTheLastStep(t *testing.T) {
	d := savedShop(t)
	sample.Must(t, d.Edit("Type", rename("B")))
	draft := d.Model().Clone()
	draft.Name = "Bar"
	d.Commit("Type", model.Revise(draft), true)
	if !d.Undo() || d.Dirty() || d.Undo() || !d.Redo() || d.Model().Name != "Bar" {
		t.Errorf("typing was not one step: %s", d.Bytes())
	}
}

func TestAFailedSaveKeepsTheFileAndTheEdits(t *testing.T) {
	d := savedShop(t)
	file := d.Path()
	sample.Must(t, d.Edit("Rename", rename("Bar")))
	sample.Must(t, os.Chmod(file, 0o400))
	for target, want := range map[string]string{filepath.Join(file+".d", "x.yaml"): "does not exist", file: "read-only"} {
		if err := d.Save(target); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("saving to %s gave %v, want %q", target, err, want)
		}
	}
	kept, err := os.ReadFile(file)
	sample.Must(t, err)
	if string(kept) != sample.Shop || !d.Dirty() || d.Path() != file || d.Model().Name != "Bar" {
		t.Errorf("the file is now %q, and the document is dirty: %v", kept, d.Dirty())
	}
}

func TestSavingFollowsLinksAndKeepsPermissions(t *testing.T) {
	d := savedShop(t)
	file := d.Path()
	link := d.Path() + ".link"
	sample.Must(t, os.Symlink(file, link))
	sample.Must(t, d.Edit("Rename", rename("Bar")))
	sample.Must(t, d.Save(link))
	info, err := os.Stat(file)
	sample.Must(t, err)
	others, err := os.ReadDir(filepath.Dir(file))
	sample.Must(t, err)
	if m, err := model.Load(file); err != nil || m.Name != "Bar" || info.Mode().Perm() != 0o600 || len(others) != 2 {
		t.Errorf("load: %v, mode %v, folder %v", err, info.Mode(), others)
	}
}

func TestAChangeOnDiskReloadsAsAnUndoableStep(t *testing.T) {
	d := savedShop(t)
	sample.Must(t, d.Edit("Rename", rename("Mine")))
	if d.ChangedOnDisk() {
		t.Error("nothing has touched the file yet")
	}
	sample.Must(t, os.WriteFile(d.Path(), []byte(sample.Changed(t, sample.Shop, "Café", "Theirs")), 0o600))
	if !d.ChangedOnDisk() {
		t.Error("the change went unseen")
	}
	sample.Must(t, d.Reload())
	if d.Model().Name != "Theirs" || d.Dirty() || d.ChangedOnDisk() || !d.Undo() || d.Model().Name != "Mine" {
		t.Errorf("the model is now %q", d.Model().Name)
	}
}

func TestAVanishedFileCountsAsUnsaved(t *testing.T) {
	d := savedShop(t)
	sample.Must(t, os.Remove(d.Path()))
	if !d.Dirty() {
		t.Error("the only copy counts as saved")
	}
	sample.Must(t, d.Save(d.Path()))
	if d.Dirty() {
		t.Error("it is still unsaved")
	}
}

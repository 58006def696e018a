package safefile

import (
	"os"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expectContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want || err != nil {
		t.Errorf("%s holds %q (%v), want %q", filepath.Base(path), got, err, want)
	}
}

func TestSavingReachesEveryNameOfAFile(t *testing.T) {
	folder := t.TempDir()
	file := filepath.Join(folder, "file")
	twin := filepath.Join(folder, "twin")
	must(t, os.WriteFile(file, []byte("the old, longer text"), 0o600))
	must(t, os.Link(file, twin))
	must(t, Write(file, []byte("new")))
	expectContents(t, twin, "new")
	if left, _ := os.ReadDir(folder); len(left) != 2 {
		t.Errorf("the folder holds %v", left)
	}
}

package recovery

import (
	"os"
	"testing"
)

func TestOnlyADeadWindowsDraftIsOffered(t *testing.T) {
	folder := t.TempDir()
	k := NewKeeper(folder, func(err error) { t.Error(err) })
	for _, text := range []string{"first", "second", "last"} {
		k.Keep(&Draft{Path: "shop.mama.yaml", Text: text})
	}
	if !k.Wait() || len(Abandoned(folder)) != 0 {
		t.Fatal("a running window's draft must be written, and not offered")
	}
	if err := k.lock.Unlock(); err != nil { // as when its process dies
		t.Fatal(err)
	}
	drafts := Abandoned(folder)
	if len(drafts) != 1 || drafts[0].Text != "last" || drafts[0].Path != "shop.mama.yaml" {
		t.Fatalf("found %+v", drafts)
	}
	drafts[0].Discard()
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("discarding left %v", left)
	}
}

func TestSavedWorkLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	k := NewKeeper(folder, func(err error) { t.Error(err) })
	k.Keep(&Draft{Text: "work"})
	k.Wait()
	k.Keep(nil)
	if kept := k.Wait(); kept {
		t.Error("the draft is still there")
	}
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("left %v", left)
	}
}

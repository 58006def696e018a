package picker

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mama/ui/internal/style"
)

// shown opens a picker on a folder with two models, a note, a hidden file and a subfolder.
func shown(t *testing.T, request Request) (p *Picker, chosen *string) {
	t.Helper()
	test.NewTempApp(t).Settings().SetTheme(style.Theme{})
	window := test.NewTempWindow(t, nil)
	window.Resize(fyne.NewSize(900, 700))
	request.Folder = t.TempDir()
	request.Endings = ModelEndings
	for _, name := range []string{"b.yaml", "A.LQN", "notes.txt", ".hidden.yaml"} {
		if err := os.WriteFile(filepath.Join(request.Folder, name), []byte("kept"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Mkdir(filepath.Join(request.Folder, "zoo"), 0o755); err != nil {
		t.Fatal(err)
	}
	chosen = new(string)
	request.Chosen = func(path string) { *chosen = path }
	return Show(window.Canvas(), request), chosen
}

func TestFoldersComeFirstAndThenModels(t *testing.T) {
	p, _ := shown(t, Request{})
	if want := []item{{"zoo", true}, {"A.LQN", false}, {"b.yaml", false}}; !slices.Equal(p.items, want) {
		t.Errorf("it lists %v, want %v", p.items, want)
	}
}

func TestANameToWriteGetsTheSuggestedEnding(t *testing.T) {
	p, chosen := shown(t, Request{Name: "model.yaml", Writing: true})
	p.name.SetText("shop")
	p.accept()
	if want := filepath.Join(p.Folder, "shop.yaml"); *chosen != want {
		t.Errorf("it chose %q, want %q", *chosen, want)
	}
}

func TestAFileIsNeitherChosenNorEmptiedUntilItsReplacementIsAgreed(t *testing.T) {
	p, chosen := shown(t, Request{Name: "b.yaml", Writing: true})
	p.accept()
	if text, err := os.ReadFile(filepath.Join(p.Folder, "b.yaml")); err != nil || string(text) != "kept" || *chosen != "" {
		t.Errorf("it chose %q, and the file holds %q (%v)", *chosen, text, err)
	}
}

func TestAnAbsentFileCannotBeOpened(t *testing.T) {
	p, chosen := shown(t, Request{Name: "absent.yaml"})
	p.accept()
	if *chosen != "" || !strings.HasPrefix(p.trouble.String(), "There is no file") {
		t.Errorf("it chose %q, and says %q", *chosen, p.trouble.String())
	}
}

package pagefiles

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mama/model"
	"mama/render"
	"mama/render/export"
)

// pictures gives one that mama drew, and one that another program did.
func pictures(t *testing.T) (ours, foreign []byte) {
	var drawn, other bytes.Buffer
	diagram, err := render.Management(t.Context(), &model.Model{}, model.Perfect)
	if err == nil {
		err = errors.Join(diagram.Export(&drawn, export.PNG, export.Options{}), png.Encode(&other, image.NewGray(image.Rect(0, 0, 2, 2))))
	}
	if err != nil {
		t.Fatal(err)
	}
	return drawn.Bytes(), other.Bytes()
}

func TestAShorterReportLeavesNoPageOfTheLonger(t *testing.T) {
	t.Chdir(t.TempDir())
	page, foreign := pictures(t)
	_, err := Write("r.png", [][]byte{page, page, page, page})
	if err := errors.Join(err, os.Remove("r-part3.png"), os.WriteFile("r-part5.png", foreign, 0o600)); err != nil {
		t.Fatal(err)
	}
	remarks, err := Write("r.png", [][]byte{page})
	left, _ := filepath.Glob("*")
	if err != nil || !slices.Equal(left, []string{"r-part5.png", "r.png"}) {
		t.Errorf("it left %v (%v)", left, err)
	}
	if said := strings.Join(remarks, "\n"); !strings.Contains(said, "Removed r-part4.png") || !strings.Contains(said, "r-part5.png is no part") {
		t.Errorf("it said\n%s", said)
	}
}

func TestAPageNeverReplacesSomeoneElsesPicture(t *testing.T) {
	t.Chdir(t.TempDir())
	page, foreign := pictures(t)
	if err := os.WriteFile("r-part2.png", foreign, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Write("r.png", [][]byte{page, page})
	if kept, _ := os.ReadFile("r-part2.png"); err == nil || !bytes.Equal(kept, foreign) || exists("r.png") {
		t.Errorf("it gave %v", err)
	}
}

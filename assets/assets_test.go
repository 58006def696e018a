package assets

import (
	"bytes"
	"image/png"
	"testing"
)

func TestEveryExampleIsIntroduced(t *testing.T) {
	list := Examples()
	if list[0].Name != PaperExample {
		t.Errorf("the first example is %q", list[0].Name)
	}
	for _, e := range list {
		if e.Name == "" || e.Title == "" || e.Description == "" {
			t.Errorf("example %q lacks a name, a title or a description", e.Name)
		}
		if again, _ := FindExample(e.FileName()); !bytes.Equal(again.Text, e.Text) {
			t.Errorf("%s is not found by its file name", e.Name)
		}
	}
	if _, found := FindExample("nothing"); found {
		t.Error("found an example that does not exist")
	}
}

func TestIconSize(t *testing.T) {
	size, err := png.DecodeConfig(bytes.NewReader(IconPNG))
	if err != nil || size.Width != 512 || size.Height != 512 {
		t.Errorf("the icon is %d by %d (%v)", size.Width, size.Height, err)
	}
}

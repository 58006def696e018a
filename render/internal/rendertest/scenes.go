package rendertest

import (
	"bytes"
	"image"
	"io"
	"strings"
	"testing"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/scene"
	"mama/render/screen"
)

// Built stops a test on a builder's error.
func Built(tb testing.TB) func(*diagram.Diagram, error) *diagram.Diagram {
	return func(d *diagram.Diagram, err error) *diagram.Diagram {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return d
	}
}

// exportable is a diagram or a chart's picture.
type exportable interface {
	Export(io.Writer, export.Format, export.Options) error
}

// Exported gives the bytes of a picture.
func Exported(tb testing.TB, d exportable, format export.Format, opts export.Options) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := d.Export(&file, format, opts); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// BoxOf gives the box of something that must be drawn.
func BoxOf(tb testing.TB, s *scene.Scene, ref model.Ref) geom.Rect {
	tb.Helper()
	item, found := s.Find(ref)
	if !found {
		tb.Fatalf("%v is not drawn", ref)
	}
	return item.Box
}

// BoxesOf returns the first box of each thing that is not a line.
func BoxesOf(s *scene.Scene) map[model.Ref]geom.Rect {
	boxes := map[model.Ref]geom.Rect{}
	for _, item := range s.Items() {
		if _, seen := boxes[item.Ref]; !seen && item.Line == nil {
			boxes[item.Ref] = item.Box
		}
	}
	return boxes
}

// ShapesOf lists every shape of a scene.
func ShapesOf(s *scene.Scene) (shapes []scene.Shape) {
	for _, e := range s.Elements {
		shapes = append(shapes, e.Shapes...)
	}
	return shapes
}

// WordsOf lists every text of some scenes.
func WordsOf(scenes ...*scene.Scene) (texts []string) {
	for _, s := range scenes {
		for _, shape := range ShapesOf(s) {
			if shape.IsText() {
				texts = append(texts, shape.Text.Line.Text)
			}
		}
	}
	return texts
}

// CheckLegible finds whatever sticks out of a scene, and any text on top of other text.
func CheckLegible(t *testing.T, name string, s *scene.Scene) {
	t.Helper()
	var texts []scene.Shape
	for _, shape := range ShapesOf(s) {
		if !s.Bounds.Grow(0.01).Holds(shape.Bounds()) {
			t.Errorf("%s: something at %v sticks out of %v", name, shape.Bounds(), s.Bounds)
			return
		}
		if !shape.IsText() || shape.Text.Line.Text == "" {
			continue
		}
		for _, other := range texts {
			if shape.Bounds().Grow(-0.5).Overlaps(other.Bounds().Grow(-0.5)) {
				t.Errorf("%s: %q overlaps %q", name, shape.Text.Line.Text, other.Text.Line.Text)
			}
		}
		texts = append(texts, shape)
	}
}

// PaintedAt paints a small view of a scene.
func PaintedAt(s *scene.Scene, origin geom.Point, scale float64, marks scene.Marks) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, 160, 120))
	screen.Paint(img, s, screen.View{Origin: origin, Scale: scale}, scene.Light(), marks)
	return img
}

// WrittenOn lists the texts that a scene shows under some marks.
func WrittenOn(s *scene.Scene, marks scene.Marks) (texts []scene.Shape) {
	s.Walk(s.Bounds.Grow(100), marks, func(shape *scene.Shape) {
		if shape.IsText() {
			texts = append(texts, *shape)
		}
	})
	return texts
}

// WordsOn joins the texts of a scene with bars.
func WordsOn(s *scene.Scene) string {
	var words []string
	for _, text := range WrittenOn(s, scene.Marks{}) {
		words = append(words, strings.TrimSpace(text.Text.Line.Text))
	}
	return "|" + strings.Join(words, "|") + "|"
}

// CheckSays looks for phrases in a text.
func CheckSays(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the report lacks %q", phrase)
		}
	}
}

// CheckBoxesApart finds boxes that overlap, unless one holds the other.
func CheckBoxesApart(t *testing.T, d *diagram.Diagram) {
	t.Helper()
	boxes := BoxesOf(d.Scene)
	for a, first := range boxes {
		for b, second := range boxes {
			if a != b && first.Overlaps(second) && !first.Holds(second) && !second.Holds(first) {
				t.Errorf("%s: %s overlaps %s", d.Title, a.Name, b.Name)
			}
		}
	}
}

package export_test

import (
	"bytes"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-graphviz"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

func textsInDOT(t *testing.T, file []byte) []string {
	t.Helper()
	gv, err := graphviz.New(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	graph, err := graphviz.ParseBytes(file)
	if err != nil {
		t.Fatal(err)
	}
	defer graph.Close()
	var drawn bytes.Buffer
	if err := gv.Render(t.Context(), graph, graphviz.SVG, &drawn); err != nil {
		t.Fatal(err)
	}
	return rendertest.TextsInSVG(t, drawn.Bytes())
}

func TestNamesComeOutAsTyped(t *testing.T) {
	names := []string{`Süd <b>&"1`, `a\nb\N\`, `&amp; ]]>`, "Ωμέγα (Жук)", "東京"}
	m := &model.Model{}
	for _, name := range names {
		m.Tasks = append(m.Tasks, model.Task{Name: name})
	}
	m.Tasks = append(m.Tasks, model.Task{Name: "bell\a\x00\xff"})
	d := rendertest.Built(t)(diagram.Application(t.Context(), m))
	for format, read := range map[export.Format]func(*testing.T, []byte) []string{export.SVG: rendertest.TextsInSVG, export.PDF: rendertest.TextsInPDF, export.DOT: textsInDOT} {
		file := rendertest.Exported(t, d, format, export.Options{})
		texts := read(t, file)
		for _, name := range names {
			if !slices.Contains(texts, name) {
				t.Errorf("the %s lacks %s", format, name)
			}
		}
		if !bytes.Equal(file, rendertest.Exported(t, d, format, export.Options{})) {
			t.Errorf("the %s differs from one export to the next", format)
		}
	}
}

func TestPNGFollowsItsScaleUpToTheCap(t *testing.T) {
	size := func(d *diagram.Diagram, scale float64) image.Point {
		img, err := png.Decode(bytes.NewReader(rendertest.Exported(t, d, export.PNG, export.Options{Scale: scale})))
		if err != nil {
			t.Fatal(err)
		}
		return img.Bounds().Size()
	}
	d := rendertest.Built(t)(diagram.Application(t.Context(), rendertest.TwoTier(t)))
	if small, usual := size(d, 1), size(d, 0); usual != small.Mul(2) {
		t.Errorf("%v at scale 1, and %v by default", small, usual)
	}
	far := rendertest.ModelFrom(t, "mama: 1\ntasks: {a: {}, b: {}}\nlayout: {application: {a: [0, 0], b: [900000, 0]}}")
	if got := size(rendertest.Built(t)(diagram.Application(t.Context(), far)), 4); got.X > 32_000 || got.X < 31_000 {
		t.Errorf("a very wide diagram came out as %v", got)
	}
}

// Each mark must differ from every other in brightness, for those who cannot tell the hues apart.
func TestMarksDifferInGrey(t *testing.T) {
	d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), rendertest.TwoTier(t)))
	ref := rendertest.Named(model.KindTask, "AppA")
	all := []scene.Mark{
		0, scene.Selected, scene.Hovered, scene.Target, scene.Lit, scene.Common, scene.Down, scene.Knows,
		scene.Unserved, scene.Dimmed, scene.Error, scene.Warning, scene.SinglePoint, scene.Preview,
	}
	var pictures []*image.RGBA
	for _, mark := range all {
		pictures = append(pictures, rendertest.PaintedAt(d.Scene, rendertest.BoxOf(t, d.Scene, ref).Grow(20).Min, 1, scene.Marks{Of: map[model.Ref]scene.Mark{ref: mark}}))
	}
	grey := func(p []byte) int { return (30*int(p[0]) + 59*int(p[1]) + 11*int(p[2])) / 100 }
	for i, a := range pictures {
		for j, b := range pictures[:i] {
			differing := 0
			for k := 0; k < len(a.Pix); k += 4 {
				if gap := grey(a.Pix[k:]) - grey(b.Pix[k:]); max(gap, -gap) > 12 {
					differing++
				}
			}
			if differing < 20 {
				t.Errorf("the marks %b and %b differ in only %d pixels", all[i], all[j], differing)
			}
		}
	}
}

func TestFormatOf(t *testing.T) {
	if format, err := export.FormatOf("dir.svg/Plan.PDF"); format != export.PDF || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	if _, err := export.FormatOf("plan.jpg"); err == nil || !strings.Contains(err.Error(), "plan.jpg") {
		t.Errorf("got %v", err)
	}
}

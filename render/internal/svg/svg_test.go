package svg_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/rendertest"
	"mama/render/internal/svg"
	"mama/render/scene"
)

func TestTextStaysTextAndMarksTakeThePalettesColours(t *testing.T) {
	ref := model.Ref{Kind: model.KindTask, Name: rendertest.OddName}
	box := geom.XYWH(0, 0, 120, 40)
	var s scene.Scene
	s.Add(scene.Element{Item: scene.Item{Ref: ref, Box: box}, Form: scene.Solid, Shapes: []scene.Shape{
		scene.Filled(geom.Box(box, 4), scene.Surface), scene.Body.Text(ref.Name, box.Center(), scene.Center, scene.Ink),
	}})
	palette := scene.Dark()
	red := scene.Hex(&palette, scene.Paint{Role: scene.Bad})
	for _, mark := range []scene.Mark{0, scene.Down} {
		var file bytes.Buffer
		if err := svg.Write(&file, "a <title>", &s, &palette, scene.Marks{Of: map[model.Ref]scene.Mark{ref: mark}}); err != nil {
			t.Fatal(err)
		}
		if texts := rendertest.TextsInSVG(t, file.Bytes()); !slices.Contains(texts, ref.Name) {
			t.Errorf("its texts are %q", texts)
		}
		if isRed := strings.Contains(file.String(), red); isRed != (mark == scene.Down) {
			t.Errorf("with the mark %b it is red: %t", mark, isRed)
		}
	}
}

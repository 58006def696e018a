package board

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"mama/model"
	"mama/render/geom"
	"mama/render/scene"
)

func boardOf(boxes ...geom.Rect) *Board {
	b := &Board{}
	for i, box := range boxes {
		ref := model.Ref{Kind: model.KindTask, Name: strconv.Itoa(i)}
		e := scene.Element{Item: scene.Item{Ref: ref, Box: box}, Form: scene.Solid, Shapes: []scene.Shape{scene.Filled(geom.Box(box, 0), scene.Surface)}}
		b.Parts = append(b.Parts, Part{Ref: ref, Box: box, Elements: []scene.Element{e}})
	}
	return b
}

func (b *Board) join(from, to int) {
	ref := model.Ref{Kind: model.KindConnector, Name: fmt.Sprint(from, "-", to)}
	b.Links = append(b.Links, Link{Ref: ref, From: b.EndAt(from), To: b.EndAt(to), Label: "link " + ref.Name, Pen: scene.Pen{Role: scene.Line, Width: 1, Head: scene.SolidHead}})
}

func drawn(t *testing.T, b *Board) *scene.Scene {
	t.Helper()
	s, err := b.Draw(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func dotsIn(s *scene.Scene) (count int) {
	s.Walk(s.Bounds, scene.Marks{}, func(shape *scene.Shape) {
		if !shape.IsText() && shape.Path.IsEllipse() {
			count++
		}
	})
	return count
}

func TestACrossingHopsAndHasNoDot(t *testing.T) {
	b := boardOf(geom.XYWH(0, 400, 100, 40), geom.XYWH(800, 400, 100, 40), geom.XYWH(400, 0, 100, 40), geom.XYWH(400, 800, 100, 40))
	b.join(0, 1)
	b.join(2, 3)
	s := drawn(t, b)
	for _, e := range s.Elements {
		if e.Form != scene.Edge {
			continue
		}
		span := geom.Span(e.Shapes[0].Path.Polyline()...)
		if isLevel := e.Ref.Name == "0-1"; isLevel && math.Abs(span.H()-hopRadius) > 0.5 || !isLevel && span.W() != 0 {
			t.Errorf("%s spans %v", e.Ref.Name, span)
		}
	}
	if dots := dotsIn(s); dots != 0 {
		t.Errorf("there are %d dots", dots)
	}
}

func TestEveryBranchOfATrunkJoinsAtADotAndKeepsItsLabelOnItsLine(t *testing.T) {
	const leaves = 14
	boxes := []geom.Rect{geom.XYWH(600, 500, 100, 40)}
	for i := range leaves {
		boxes = append(boxes, geom.XYWH(0, 80*float64(i), 100, 40))
	}
	b := boardOf(boxes...)
	for i := range leaves {
		b.join(1+i, 0)
	}
	if dots := dotsIn(drawn(t, b)); dots != leaves-1 {
		t.Errorf("%d branches join the first at %d dots", leaves-1, dots)
	}
	for i, label := range b.labels {
		line := b.routes[i].Points
		nearest := math.Inf(1)
		for j := 1; j < len(line); j++ {
			nearest = min(nearest, geom.SegmentDistance(label.box.Center(), line[j-1], line[j]))
		}
		if label.box != (geom.Rect{}) && nearest > 0.01 {
			t.Errorf("%q is %g from its line", label.text, nearest)
		}
	}
}

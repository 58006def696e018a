package diagram_test

import (
	"fmt"
	"image"
	"testing"

	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
	"mama/render/internal/rendertest"
	"mama/render/scene"
	"mama/render/screen"
)

// 40 services make 248 components and 880 connectors; 100 make 608 and 2,200.
var shopSizes = []int{40, 100}

func BenchmarkRebuild(b *testing.B) {
	for _, services := range shopSizes {
		for i, name := range []string{"management", "application"} {
			b.Run(fmt.Sprint(name, "/", services), func(b *testing.B) {
				m := rendertest.ReplicatedShop(b, services)
				build := rendertest.Editable[i]
				rendertest.Built(b)(build(b.Context(), m)).Pin(m)
				for b.Loop() {
					rendertest.Built(b)(build(b.Context(), m))
				}
			})
		}
	}
}

// viewport shows the middle of a diagram, or with no zoom all of it, in 1000 by 600 points.
func viewport(d *diagram.Diagram, zoom float64, density int) (*image.RGBA, screen.View) {
	size := geom.Point{X: 1000, Y: 600}
	if zoom == 0 {
		zoom = min(size.X/d.Bounds.W(), size.Y/d.Bounds.H())
	}
	view := screen.View{Origin: d.Bounds.Center().Sub(size.Mul(0.5 / zoom)), Scale: zoom * float64(density)}
	return image.NewRGBA(image.Rect(0, 0, 1000*density, 600*density)), view
}

func BenchmarkPaint(b *testing.B) {
	for _, services := range shopSizes {
		d := rendertest.Built(b)(rendertest.FirstManagement(b.Context(), rendertest.ReplicatedShop(b, services)))
		marks := scene.Marks{Of: map[model.Ref]scene.Mark{rendertest.Named(model.KindManager, "m1"): scene.Selected}}
		for _, zoom := range []float64{0, 0.4, 1} {
			for _, density := range []int{1, 2} {
				b.Run(fmt.Sprintf("%d/zoom=%g/density=%d", services, zoom, density), func(b *testing.B) {
					img, view := viewport(d, zoom, density)
					for b.Loop() {
						screen.Paint(img, d.Overview(view.Scale/float64(density)), view, scene.Light(), marks)
					}
				})
			}
		}
	}
}

func BenchmarkDragStep(b *testing.B) {
	m := rendertest.ReplicatedShop(b, shopSizes[0])
	d := rendertest.Built(b)(rendertest.FirstManagement(b.Context(), m))
	for name, refs := range map[string][]model.Ref{
		"processor": {rendertest.Named(model.KindProcessor, "node7a")}, "manager": {rendertest.Named(model.KindManager, "m2")}, "everything": m.Refs("managed"),
	} {
		for _, zoom := range []float64{0, 1} {
			b.Run(fmt.Sprintf("%s/zoom=%g", name, zoom), func(b *testing.B) {
				drag := d.Drag(refs)
				still, view := viewport(d, zoom, 1)
				frame := image.NewRGBA(still.Rect)
				screen.Paint(still, drag.Still, view, scene.Light(), scene.Marks{})
				var marks scene.Marks
				marks.Add(scene.Selected, refs...)
				for b.Loop() {
					copy(frame.Pix, still.Pix)
					screen.PaintOver(frame, drag.Moved(geom.Point{X: 30, Y: 20}).Overview(view.Scale), view, scene.Light(), marks)
				}
			})
		}
	}
}

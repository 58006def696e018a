package window

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2/canvas"

	"mama/analysis"
	"mama/model"
	"mama/render/geom"
)

// BenchmarkEditToFigures runs from a keystroke in a parameter to the new reward, diagram and problems, typing delay included.
func BenchmarkEditToFigures(b *testing.B) {
	p := withPaper(b)
	field := p.inspector.Field("q")
	n := 0
	for b.Loop() {
		before := p.panel.Result
		n++
		field.SetText(fmt.Sprintf("0.1%d", n))
		p.until(func() bool { return p.panel.Result != before && p.ws.Loop.Idle() })
	}
}

// withTiers starts on replicated services under a hierarchy of managers. Each brings six parts that can fail.
func withTiers(b testing.TB, services int) *person {
	var processors, tasks, alternatives strings.Builder
	for i := range services {
		for _, side := range "ab" {
			fmt.Fprintf(&processors, "  p%d%c: {failure: 0.001}\n", i, side)
			fmt.Fprintf(&tasks, "  T%d%c: {processor: p%[1]d%[2]c, failure: 0.001, entries: {e%[1]d%[2]c: {demand: 1ms}}}\n", i, side)
		}
		fmt.Fprintf(&tasks, "  U%d: {processor: clients, users: 5, entries: {u%[1]d: {calls: {s%[1]d: 1}}}}\n", i)
		fmt.Fprintf(&alternatives, "  s%d: [e%[1]da, e%[1]db]\n", i)
	}
	p := newPerson(b)
	m, err := model.Parse("", fmt.Appendf(nil, "processors:\n  clients: {scheduling: inf}\n%stasks:\n%sservices:\n%s", &processors, &tasks, &alternatives))
	p.must(err)
	p.must(analysis.Manage(m, analysis.Hierarchical, "managed"))
	p.openText(m.Marshal())
	return p
}

// painter returns a function that paints the diagram on view, as the driver would.
func (p *person) painter() func() {
	size := p.diagrams.current().Size()
	for _, object := range p.visible() {
		if r, ok := object.(*canvas.Raster); ok && r.Size() == size {
			return func() { r.Generator(int(size.Width), int(size.Height)) }
		}
	}
	p.Fatal("no diagram is on view")
	return nil
}

// BenchmarkDragStep is one move of the pointer, with its painting.
func BenchmarkDragStep(b *testing.B) {
	for _, services := range []int{40, 200} {
		b.Run(fmt.Sprint(services), func(b *testing.B) {
			p := withTiers(b, services)
			paint := p.painter()
			p.show(model.Ref{Kind: model.KindProcessor, Name: "p20a"})
			from := p.on("p20a")
			n := 0
			p.press(from, 0)
			for b.Loop() {
				n++
				p.moveTo(from.Add(geom.Point{X: float64(10 + n%90), Y: 20}))
				paint()
			}
		})
	}
}

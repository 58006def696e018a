package diagram_test

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

// checkLinesGoRound lets a line cross only the boxes that hold one of its ends.
func checkLinesGoRound(t *testing.T, d *diagram.Diagram) {
	t.Helper()
	boxes := rendertest.BoxesOf(d.Scene)
	for _, item := range d.Items() {
		for i := 1; i < len(item.Line); i++ {
			a := item.Line[i-1]
			b := item.Line[i]
			if a.X != b.X && a.Y != b.Y && !d.IsMap {
				t.Errorf("%s: %s runs askew", d.Title, item.Tip)
			}
			piece := geom.Span(a, b)
			for ref, box := range boxes {
				inside := box.Grow(-6)
				if inside.Overlaps(piece.Grow(0.1)) && !inside.Contains(item.Line[0]) && !inside.Contains(item.Line[len(item.Line)-1]) {
					t.Errorf("%s: %s crosses %s", d.Title, item.Tip, ref.Name)
				}
			}
		}
	}
}

// checkTextsApart measures the texts of the SVG, and returns them.
func checkTextsApart(t *testing.T, d *diagram.Diagram) (texts []string) {
	t.Helper()
	var page struct {
		Texts []struct {
			X      float64 `xml:"x,attr"`
			Y      float64 `xml:"y,attr"`
			Size   float64 `xml:"font-size,attr"`
			Weight string  `xml:"font-weight,attr"`
			Text   string  `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(rendertest.Exported(t, d, export.SVG, export.Options{}), &page); err != nil {
		t.Fatal(err)
	}
	var boxes []geom.Rect
	for _, x := range page.Texts {
		width := scene.Font{Size: x.Size, Bold: x.Weight != ""}.Width(x.Text)
		box := geom.XYWH(x.X, x.Y-0.75*x.Size, width, 0.95*x.Size).Grow(-0.1)
		if i := slices.IndexFunc(boxes, box.Overlaps); i >= 0 {
			t.Errorf("%s: %q overlaps %q", d.Title, x.Text, texts[i])
		}
		boxes = append(boxes, box)
		texts = append(texts, x.Text)
	}
	return texts
}

func TestThePapersConnectorsAreAllLabelled(t *testing.T) {
	m := rendertest.TwoTier(t)
	for _, a := range m.Architectures {
		texts := checkTextsApart(t, rendertest.Built(t)(diagram.Management(t.Context(), m, a.Name)))
		for _, c := range a.Connectors {
			if !slices.Contains(texts, c.Name) {
				t.Errorf("%s: %s has no label", a.Name, c.Name)
			}
		}
	}
}

func TestATaskWithActivitiesIsFoundWhereItWasPut(t *testing.T) {
	m := rendertest.ModelFrom(t, "mama: 1\ntasks: {T: {entries: {e: {start: a}}, activities: {a: {}}}}")
	task := rendertest.Named(model.KindTask, "T")
	to := geom.Point{X: 70, Y: 30}
	rendertest.Built(t)(diagram.Application(t.Context(), m)).Move(m, task, to)
	if got := rendertest.BoxOf(t, rendertest.Built(t)(diagram.Application(t.Context(), m)).Scene, task).Min; got != to {
		t.Errorf("it is at %v", got)
	}
}

func TestAutomaticLayoutsAreTidy(t *testing.T) {
	for _, m := range []*model.Model{rendertest.TwoTier(t), rendertest.ReplicatedShop(t, 12)} {
		diagrams := []*diagram.Diagram{rendertest.Built(t)(diagram.Application(t.Context(), m)), rendertest.Built(t)(diagram.Management(t.Context(), m, model.Perfect))}
		for _, a := range m.Architectures {
			d := rendertest.Built(t)(diagram.Management(t.Context(), m, a.Name))
			checkConnectorEnds(t, d, a)
			diagrams = append(diagrams, d)
		}
		for _, d := range diagrams {
			rendertest.CheckBoxesApart(t, d)
			checkLinesGoRound(t, d)
			checkTextsApart(t, d)
		}
	}
}

func checkConnectorEnds(t *testing.T, d *diagram.Diagram, a model.Architecture) {
	t.Helper()
	boxes := map[string]geom.Rect{}
	for ref, box := range rendertest.BoxesOf(d.Scene) {
		boxes[ref.Name] = box
	}
	onBorder := func(name string, p geom.Point) bool {
		return boxes[name].Contains(p) && !boxes[name].Grow(-0.01).Contains(p)
	}
	for _, c := range a.Connectors {
		item, found := d.Find(rendertest.Named(model.KindConnector, c.Name))
		if !found || !onBorder(c.From, item.Line[0]) || !onBorder(c.To, item.Line[len(item.Line)-1]) {
			t.Errorf("%s: %s does not run from %s to %s: %v", a.Name, c.Name, c.From, c.To, item.Line)
		}
	}
}

func TestPointingFindsTheInnermostThing(t *testing.T) {
	d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), rendertest.TwoTier(t)))
	host := rendertest.Named(model.KindProcessor, "proc1")
	task := rendertest.Named(model.KindTask, "AppA")
	connector := rendertest.Named(model.KindConnector, "c1")
	line, _ := d.Find(connector)
	for ref, at := range map[model.Ref]geom.Point{
		host:      rendertest.BoxOf(t, d.Scene, host).Min.Add(geom.Point{X: 5, Y: 5}),
		task:      rendertest.BoxOf(t, d.Scene, task).Center(),
		connector: line.Line[0].Add(geom.Point{X: 3, Y: 4}),
		{}:        d.Bounds.Min.Sub(geom.Point{X: 9}),
	} {
		if item, _ := d.At(at, 4); item.Ref != ref {
			t.Errorf("at %v is %v, not %v", at, item.Ref, ref)
		}
	}
	var names []string
	for _, item := range d.Within(rendertest.BoxOf(t, d.Scene, host)) {
		names = append(names, item.Ref.Name)
	}
	if diff := cmp.Diff([]string{"proc1", "c1", "c5", "AppA", "ag1"}, names); diff != "" {
		t.Error(diff)
	}
}

// tangle is a model whose names are drawn from so few that they clash, dangle and form cycles.
func tangle(random *rand.Rand) *model.Model {
	name := func() string { return []string{"", "a", "b", "c", "d", "e", "f", "g", "h"}[random.IntN(9)] }
	calls := func() []model.Call {
		return []model.Call{{Target: name()}, {Target: name(), Mean: model.NumberOf(2)}}[:random.IntN(3)]
	}
	some := func() []string { return []string{name(), name()}[:random.IntN(3)] }
	count := func() model.Number {
		return model.Number{Text: []string{"", "", "3", "0", "x", "1e9", "majority"}[random.IntN(7)]}
	}
	coordinate := func() float64 {
		return []float64{0, 3.5, 40, 200, -310, 9e5, 1e300, math.NaN()}[random.IntN(8)]
	}
	m := &model.Model{}
	a := model.Architecture{Name: "x", Silence: model.Silence{Every: model.Stay}}
	view := model.View{Name: "x"}
	for range random.IntN(6) {
		m.Processors = append(m.Processors, model.Processor{Name: name(), Replicas: count(), Zones: some(), Spread: some()})
		m.Services = append(m.Services, model.Service{Name: name(), Alternatives: some(), Pool: some(), Need: count()})
		a.Quorums = append(a.Quorums, model.Quorum{Name: name(), Members: some(), Need: count()})
		m.Tasks = append(m.Tasks, model.Task{
			Name: name(), Processor: name(), Users: model.NumberOf(1),
			Entries: []model.Entry{{Name: name(), Start: name(), Work: model.Work{Calls: calls()}, Forwards: calls()}}[:random.IntN(2)],
			Activities: []model.Activity{
				{Name: name(), Next: name(), Join: true, Work: model.Work{Sends: calls()}}, {Name: name(), Fork: []string{name()}},
			}[:random.IntN(3)],
		})
		a.Managers = append(a.Managers, model.ManagementTask{Name: name() + name(), Processor: name()})
		for range random.IntN(12) {
			kind := []model.ConnectorType{model.AliveWatch, model.StatusWatch, model.Notify, "?"}[random.IntN(4)]
			a.Connectors = append(a.Connectors, model.Connector{Name: name(), Type: kind, From: name(), To: name()})
		}
		if random.IntN(3) == 0 {
			view.Places = append(view.Places, model.Place{Name: name(), At: model.Point{coordinate(), coordinate()}})
		}
	}
	m.Architectures = []model.Architecture{a}
	m.Layout = model.Layout{Application: view.Places, Architectures: []model.View{view}}
	return m
}

func TestAnyModelDraws(t *testing.T) {
	derived := []rendertest.Builder{
		func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			return diagram.FaultGraph(ctx, m, "")
		},
		func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			return diagram.KnowledgeGraph(ctx, m, "", "", "")
		},
	}
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := tangle(rand.New(rand.NewPCG(seed, 0)))
			for i, build := range append(derived, rendertest.Editable...) {
				d := rendertest.Built(t)(build(t.Context(), m))
				if size := d.Bounds.Size(); math.IsNaN(size.X + size.Y) {
					t.Errorf("%s has no size", d.Title)
				}
				for _, task := range m.Tasks {
					if _, found := d.Find(rendertest.Named(model.KindTask, task.Name)); !found && i >= len(derived) {
						t.Errorf("%s lacks the task %q", d.Title, task.Name)
					}
				}
				rendertest.PaintedAt(d.Overview(0.3), d.Bounds.Min, 0.3, scene.Marks{Focus: true, Open: true})
				rendertest.PaintedAt(d.Drag(m.Refs("x")[:len(m.Tasks)]).Moved(geom.Point{X: 7}), geom.Point{}, 1, scene.Marks{})
				rendertest.Exported(t, d, export.DOT, export.Options{})
			}
		})
	}
}

func TestBuildingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, build := range rendertest.Editable {
		if _, err := build(ctx, rendertest.TwoTier(t)); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

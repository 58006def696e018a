package diagram_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

// fitted shows a diagram in the canvas that a window of 1440 by 900 has with all its panels.
func fitted(d *diagram.Diagram) (*scene.Scene, float64) {
	zoom := min(1, 970/d.Bounds.W(), 680/d.Bounds.H())
	return d.Overview(zoom), zoom
}

// legible lists the texts of 10 pixels or more, and fails if any two overlap.
func legible(t *testing.T, d *diagram.Diagram) (texts []string) {
	t.Helper()
	s, zoom := fitted(d)
	var boxes []geom.Rect
	for _, text := range rendertest.WrittenOn(s, scene.Marks{}) {
		if text.Text.Size*zoom < 9.99 {
			continue
		}
		box := text.Bounds().Grow(-0.5 / zoom)
		if i := slices.IndexFunc(boxes, box.Overlaps); i >= 0 {
			t.Errorf("%s: %q overlaps %q", d.Title, text.Text.Line.Text, texts[i])
		}
		boxes = append(boxes, box)
		texts = append(texts, text.Text.Line.Text)
	}
	return texts
}

func TestEveryTaskCanBeReadInAFittedDiagram(t *testing.T) {
	for _, m := range []*model.Model{rendertest.ReplicatedShop(t, 12), packedCluster(t, 40)} {
		for i, d := range fourDiagrams(t, m)[:3] {
			texts := legible(t, d)
			for _, task := range m.Tasks {
				name := task.Name
				if i == 2 {
					name = task.Entries[0].Name
				}
				item, _ := d.Find(rendertest.Named(model.KindTask, task.Name))
				if isFolded := item.Hidden && i != 1; !isFolded && !slices.ContainsFunc(texts, func(text string) bool { return text == name || strings.HasPrefix(text, name+" +") }) {
					t.Errorf("%s: %s cannot be read", d.Title, name)
				}
			}
		}
	}
}

func TestEveryZoneCanBeReadInAFittedDiagram(t *testing.T) {
	m := packedCluster(t, 90)
	zones := []string{"zoneA", "zoneB", "zoneC"}
	m.Processors[1].Spread = zones
	for _, name := range zones {
		m.Zones = append(m.Zones, model.Zone{Name: name})
	}
	texts := legible(t, rendertest.Built(t)(diagram.Management(t.Context(), m, "")))
	for _, name := range append(zones, "spread over") {
		if !slices.Contains(texts, name) {
			t.Errorf("%s cannot be read", name)
		}
	}
}

func TestFromFarAwayOnlyStacksWhoseCopiesDifferOpen(t *testing.T) {
	d := rendertest.Built(t)(diagram.Management(t.Context(), packedCluster(t, 4), ""))
	marks := scene.Marks{Open: true, Of: map[model.Ref]scene.Mark{rendertest.Named(model.KindTask, "Svc1.2"): scene.Down}}
	chips := func(s *scene.Scene) int {
		return len(rendertest.WrittenOn(s, marks)) - len(rendertest.WrittenOn(s, scene.Marks{}))
	}
	if near, far := chips(d.Scene), chips(d.Overview(0.4)); near != 4*3+2*12 || far != 3 {
		t.Errorf("%d copies show close up, and %d from far away", near, far)
	}
}

func TestDetailsComeBackCloseUp(t *testing.T) {
	d := rendertest.Built(t)(diagram.Application(t.Context(), rendertest.TwoTier(t)))
	entry := rendertest.Named(model.KindEntry, "eA")
	processor := rendertest.Named(model.KindProcessor, "proc3")
	far := d.Overview(0.4)
	if item, _ := far.At(rendertest.BoxOf(t, d.Scene, entry).Center(), 1); item.Ref.Name != "AppA" {
		t.Errorf("from far away, eA is %v", item.Ref)
	}
	if words := rendertest.WordsOn(far); strings.Contains(words, "|eA|") || strings.Contains(words, "proc3") || strings.Contains(words, "#1") {
		t.Errorf("details are left: %s", words)
	}
	failed := scene.Marks{Of: map[model.Ref]scene.Mark{processor: scene.Down}}
	if len(rendertest.WrittenOn(far, failed)) != len(rendertest.WrittenOn(far, scene.Marks{}))+1 {
		t.Error("a processor that is down stays hidden")
	}
	if d.Overview(0.8) != d.Scene {
		t.Error("it is simplified at 80%")
	}
}

func TestLongNamesStayDifferent(t *testing.T) {
	long := func(middle string) string {
		return "org.example.platform.billing.persistence." + middle + ".CustomerInvoiceRepositoryImplementation"
	}
	m := rendertest.ModelFrom(t, fmt.Sprintf(`mama: 1
processors: {p: {}}
tasks:
  U: {processor: p, users: 1, entries: {u: {calls: {a: 1, b: 1}}}}
  %[1]s: {processor: p, entries: {a: {}}}
  %[2]s: {processor: p, entries: {b: {}}}
architectures:
  x: {connectors: {c1: {type: alive-watch, from: %[1]s, to: U}, c2: {type: alive-watch, from: %[2]s, to: U}}}
`, long("east"), long("west")))
	for _, d := range fourDiagrams(t, m) {
		for _, zoom := range []float64{1, 0.4} {
			labels := slices.DeleteFunc(strings.Split(rendertest.WordsOn(d.Overview(zoom)), "|"), func(text string) bool { return !strings.HasPrefix(text, "org") })
			if len(labels) != 2 || labels[0] == labels[1] {
				t.Errorf("%s at %g: %q", d.Title, zoom, labels)
			}
		}
	}
}

func TestShapesThatGrowMakeRoom(t *testing.T) {
	timed := model.Failure{MTTF: model.Number{Text: "meanTimeToFailure"}, MTTR: model.Number{Text: "meanTimeToRepair"}}
	for _, build := range rendertest.Editable {
		for _, m := range []*model.Model{rendertest.TwoTier(t), rendertest.ReplicatedShop(t, 5), packedCluster(t, 14)} {
			rendertest.Built(t)(build(t.Context(), m)).Pin(m)
			for i := range m.Tasks {
				m.Tasks[i].Failure = timed
			}
			for i := range m.Processors {
				m.Processors[i].Failure = timed
			}
			d := rendertest.Built(t)(build(t.Context(), m))
			rendertest.CheckBoxesApart(t, d)
			d.Pin(m)
			if diff := cmp.Diff(rendertest.BoxesOf(d.Scene), rendertest.BoxesOf(rendertest.Built(t)(build(t.Context(), m)).Scene)); diff != "" {
				t.Errorf("%s does not stay as it was parted:\n%s", d.Title, diff)
			}
		}
	}
}

func TestNeighboursAreOneLineAwayOrBeyondAService(t *testing.T) {
	marks := rendertest.Built(t)(diagram.Application(t.Context(), rendertest.TwoTier(t))).NeighbourMarks([]model.Ref{rendertest.Named(model.KindTask, "AppA")})
	var names []string
	for ref := range marks.Of {
		if ref.Kind == model.KindTask || ref.Kind == model.KindService || ref.Kind == model.KindProcessor {
			names = append(names, ref.Name)
		}
	}
	slices.Sort(names)
	if diff := cmp.Diff(strings.Fields("AppA Server1 Server2 UserA proc1 serviceA"), names); diff != "" || !marks.Focus {
		t.Error(diff)
	}
}

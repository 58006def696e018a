package arrange_test

import (
	"math/rand/v2"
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

func TestPinnedPositionsSurviveSavingAndNewParts(t *testing.T) {
	for _, build := range rendertest.Editable {
		m := rendertest.TwoTier(t)
		before := rendertest.Built(t)(build(t.Context(), m))
		before.Pin(m)
		m = rendertest.ModelFrom(t, string(m.Marshal()))
		if diff := cmp.Diff(before.Items(), rendertest.Built(t)(build(t.Context(), m)).Items()); diff != "" {
			t.Errorf("pinning changed %s:\n%s", before.Title, diff)
		}
		m.Processors = append(m.Processors, model.Processor{Name: "spare"})
		m.Tasks = append(m.Tasks, model.Task{Name: "Guest", Processor: "proc3"}, model.Task{Name: "Stray"})
		m.Services = append(m.Services, model.Service{Name: "more", Alternatives: []string{"eA-1"}})
		after := rendertest.Built(t)(build(t.Context(), m))
		rendertest.CheckBoxesApart(t, after)
		for ref, box := range rendertest.BoxesOf(before.Scene) {
			if now := rendertest.BoxOf(t, after.Scene, ref); now != box && (ref.Name != "proc3" || !now.Holds(box)) {
				t.Errorf("%s: new parts moved %s from %v to %v", before.Title, ref.Name, box, now)
			}
		}
	}
}

func TestMoveIsAbsoluteAndProcessorsGrow(t *testing.T) {
	m := rendertest.TwoTier(t)
	agent := rendertest.Named(model.KindAgent, "ag1")
	host := rendertest.Named(model.KindProcessor, "proc1")
	move := func(ref model.Ref, to geom.Point) *diagram.Diagram {
		d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
		d.Pin(m)
		d.Move(m, ref, to)
		d = rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
		if got := rendertest.BoxOf(t, d.Scene, ref).Min; got != to {
			t.Errorf("%s went to %v, not %v", ref.Name, got, to)
		}
		if !rendertest.BoxOf(t, d.Scene, host).Holds(rendertest.BoxOf(t, d.Scene, agent)) {
			t.Errorf("after moving %s, proc1 does not hold ag1", ref.Name)
		}
		return d
	}
	move(agent, geom.Point{X: 180, Y: -200}) // beyond its processor's corner
	d := move(host, geom.Point{X: -500, Y: 30})
	if err := d.LayOut(t.Context(), m); err != nil {
		t.Fatal(err)
	}
	fresh := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), rendertest.TwoTier(t)))
	if diff := cmp.Diff(fresh.Items(), rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m)).Items()); diff != "" {
		t.Errorf("laying out afresh kept something:\n%s", diff)
	}
}

func TestADragShowsWhatItsDropGives(t *testing.T) {
	by := geom.Point{X: -70, Y: -300}
	refs := []model.Ref{rendertest.Named(model.KindProcessor, "proc1"), rendertest.Named(model.KindTask, "AppA"), rendertest.Named(model.KindEntry, "eB"), rendertest.Named(model.KindManager, "m1")}
	for _, build := range rendertest.Editable {
		m := rendertest.TwoTier(t)
		d := rendertest.Built(t)(build(t.Context(), m))
		drag := d.Drag(refs)
		moved := drag.Moved(by)
		if still, moving, all := len(drag.Still.Items()), len(moved.Items()), len(d.Items()); still+moving != all {
			t.Errorf("%s: %d still and %d moving items, of %d", d.Title, still, moving, all)
		}
		d.Shift(m, refs, by)
		dropped := rendertest.Built(t)(build(t.Context(), m))
		if got, want := rendertest.BoxOf(t, moved, refs[1]), rendertest.BoxOf(t, d.Scene, refs[1]).Add(by); got != want {
			t.Errorf("%s: AppA is dragged to %v, not %v", d.Title, got, want)
		}
		for ref, box := range rendertest.BoxesOf(moved) {
			if got := rendertest.BoxOf(t, dropped.Scene, ref); got != box {
				t.Errorf("%s: %s was shown at %v and dropped at %v", d.Title, ref.Name, box, got)
			}
		}
	}
}

// Wherever a box is dropped, it lands clear of the others, and every other stays put.
func TestADropMovesNoOtherBox(t *testing.T) {
	random := rand.New(rand.NewPCG(30, 0))
	for _, build := range rendertest.Editable {
		for _, m := range []*model.Model{rendertest.TwoTier(t), rendertest.Fleet(t, 12)} {
			for range 25 {
				d := rendertest.Built(t)(build(t.Context(), m))
				var outer []scene.Item
				for _, item := range d.Items() {
					isOuter := item.Ref.Kind == model.KindProcessor || item.Ref.Kind == model.KindTask && d.Title == "Application"
					if _, movable := d.Movable(item.Ref); isOuter && movable {
						outer = append(outer, item)
					}
				}
				dragged := outer[random.IntN(len(outer))]
				onto := outer[random.IntN(len(outer))]
				refs := d.WithAttached([]model.Ref{dragged.Ref})
				by := onto.Box.Min.Sub(dragged.Box.Min).Add(geom.Pt(float64(10*random.IntN(13)-60), float64(10*random.IntN(7)-30)))
				by = d.Settle(refs, by, model.Ref{})
				d.Shift(m, refs, by)
				dropped := rendertest.Built(t)(build(t.Context(), m))
				for _, item := range outer {
					want := item.Box
					if slices.Contains(refs, item.Ref) {
						want = want.Add(by)
					}
					if got := rendertest.BoxOf(t, dropped.Scene, item.Ref); got != want {
						t.Fatalf("%s: %s was dropped on %s, and %s is at %v, not %v", d.Title, dragged.Ref.Name, onto.Ref.Name, item.Ref.Name, got, want)
					}
				}
			}
		}
	}
}

func TestATaskDroppedOnItsNeighbourGivesWay(t *testing.T) {
	m := rendertest.TwoTier(t)
	d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
	agent := rendertest.Named(model.KindAgent, "ag1")
	refs := []model.Ref{agent}
	d.Shift(m, refs, d.Settle(refs, geom.Pt(-10, -100), model.Ref{}))
	after := rendertest.BoxesOf(rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m)).Scene)
	for ref, box := range rendertest.BoxesOf(d.Scene) {
		if ref != agent && ref.Name != "proc1" && after[ref] != box {
			t.Errorf("%s moved from %v to %v", ref.Name, box, after[ref])
		}
	}
}

func TestATaskLeavesItsBundleWhenDraggedOutAndReturnsOnLayOut(t *testing.T) {
	m := rendertest.Fleet(t, 16)
	task := []model.Ref{rendertest.Named(model.KindTask, "svc9")}
	draw := func(want string) *diagram.Diagram {
		t.Helper()
		d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
		if words := rendertest.WordsOn(d.Scene); !strings.Contains(words, want) {
			t.Errorf("there is no %q in %s", want, words)
		}
		return d
	}
	before := draw("|11 tasks wired alike|")
	before.Pin(m)
	d := draw("|11 tasks wired alike|")
	if diff := cmp.Diff(before.Items(), d.Items()); diff != "" {
		t.Errorf("pinning changed it:\n%s", diff)
	}
	if by := d.Settle(task, geom.Pt(10, 10), model.Ref{}); by != (geom.Point{}) {
		t.Errorf("a slip within the bundle moves it by %v", by)
	}
	d.Shift(m, task, d.Settle(task, geom.Pt(0, 700), model.Ref{}))
	if err := draw("|10 tasks wired alike|").LayOut(t.Context(), m); err != nil {
		t.Fatal(err)
	}
	draw("|11 tasks wired alike|")
}

func TestAMapStaysOneOnceItIsPinned(t *testing.T) {
	m := rendertest.Fleet(t, 12)
	rendertest.Built(t)(diagram.Application(t.Context(), m)).Pin(m)
	m = rendertest.ModelFrom(t, string(m.Marshal()))
	m.Tasks = m.Tasks[:4]
	d := rendertest.Built(t)(diagram.Application(t.Context(), m))
	if err := d.LayOut(t.Context(), m); err != nil || !d.IsMap || m.Layout.Map {
		t.Errorf("with four tasks left it is a map: %t; laid out afresh: %t (%v)", d.IsMap, m.Layout.Map, err)
	}
}

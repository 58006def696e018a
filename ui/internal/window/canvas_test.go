package window

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"mama/model"
	"mama/render/geom"
	"mama/ui/internal/workspace"
)

func (p *person) pointAt(at geom.Point) {
	surface := p.diagrams.current()
	surface.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: surface.ToSurface(at)}})
}

// dragFromPort goes over a box to the dot beneath it, and drags from there.
func (p *person) dragFromPort(name string, to geom.Point) {
	p.Helper()
	at := p.on(name)
	item, _ := p.diagrams.current().Diagram().Overview(p.diagrams.current().Zoom()).At(at, 0)
	dot := geom.Point{X: item.Box.Center().X, Y: item.Box.Max.Y + 9/p.diagrams.current().Zoom()}
	p.pointAt(at)
	p.pointAt(dot)
	p.press(dot, 0)
	p.moveTo(to)
	p.release()
}

func (p *person) line(ref model.Ref) []geom.Point {
	item, _ := p.diagrams.current().Diagram().Find(ref)
	return item.Line
}

func TestAPortDrawsTheConnectorThatItsEndsImply(t *testing.T) {
	p := withPaper(t)
	for _, c := range [][3]string{
		{"Server1", "m1", "alive-watch Server1 m1"}, {"ag3", "ag4", "status-watch ag3 ag4"}, {"m1", "ag3", "notify m1 ag3"},
		{"m1", "AppA", "notify m1 AppA"}, {"ag1", "proc3", "alive-watch proc3 ag1"},
	} {
		p.dragFromPort(c[0], p.on(c[1]))
		all := p.model().Architectures[0].Connectors
		if last := all[len(all)-1]; fmt.Sprint(last.Type, " ", last.From, " ", last.To) != c[2] {
			t.Errorf("from %s to %s made %+v", c[0], c[1], last)
		}
	}
}

func TestAPortDroppedOnNothingAddsACalledTask(t *testing.T) {
	p := newPerson(t)
	p.menu("New")
	p.place("Users", geom.Point{X: 100, Y: 40}, "Buyers")
	p.dragFromPort("Buyers", geom.Point{X: 100, Y: 200})
	p.enter("Web")
	if calls := p.model().Tasks[0].Entries[0].Calls; len(calls) != 1 || calls[0].Target != p.model().Task("Web").Entries[0].Name {
		t.Errorf("the users call %v", calls)
	}
}

func TestEitherEndOfAConnectorIsReattachedByItsHandle(t *testing.T) {
	p := withPaper(t)
	c8 := model.Ref{Kind: model.KindConnector, Name: "c8"}
	p.ws.Select(c8)
	p.drag(p.line(c8)[len(p.line(c8))-1], p.on("ag1"))
	p.drag(p.line(c8)[0], p.on("ag4"))
	if c := model.Find(p.model().Architectures[0].Connectors, "c8"); c.From != "ag4" || c.To != "ag1" || c.Type != model.StatusWatch {
		t.Errorf("c8 is %+v", c)
	}
}

func TestATaskTakesAlongAProcessorThatHostsOnlyIt(t *testing.T) {
	p := withPaper(t)
	by := geom.Point{X: -40, Y: -60}
	for _, tab := range []string{"Management", "Application"} {
		p.menu(tab)
		task := p.box("UserA")
		host := p.box("procA")
		p.drag(p.on("UserA"), p.on("UserA").Add(by))
		if p.box("UserA") != task.Add(by) || p.box("procA") != host.Add(by) {
			t.Errorf("%s: UserA went from %v to %v, and procA from %v to %v", tab, task, p.box("UserA"), host, p.box("procA"))
		}
	}
}

func TestWhatIsPastedNearTheEdgeComesIntoView(t *testing.T) {
	p := withPaper(t)
	surface := p.diagrams.current()
	p.click(p.on("proc4"))
	corner := surface.ToSurface(p.box("proc4").Max)
	surface.Pan(fyne.NewDelta(surface.Size().Width-corner.X, surface.Size().Height-corner.Y))
	p.menu("Copy")
	p.menu("Paste")
	view := geom.Rect{Min: surface.ToScene(fyne.Position{}), Max: surface.ToScene(fyne.NewPos(surface.Size().Width, surface.Size().Height))}
	if pasted := p.box(p.model().Processors[len(p.model().Processors)-1].Name); !view.Holds(pasted) || pasted.Overlaps(p.box("proc4")) {
		t.Errorf("the copy is at %v, proc4 at %v, and the view is %v", pasted, p.box("proc4"), view)
	}
}

func TestTheViewOnlySlidesToWhatIsNearlyInIt(t *testing.T) {
	p := withPaper(t)
	surface := p.diagrams.current()
	surface.Pan(fyne.NewDelta(0, -10-surface.ToSurface(p.box("proc3").Min).Y))
	before := surface.ToSurface(p.box("proc3").Min)
	p.show(model.Ref{Kind: model.KindProcessor, Name: "proc3"})
	p.settle()
	if after := surface.ToSurface(p.box("proc3").Min); after.Y < 0 || after.Y > 40 || math.Abs(float64(after.X-before.X)) > 20 {
		t.Errorf("proc3 went from %v to %v", before, after)
	}
}

func TestPoolsAndQuorumsAreMadeWithTheMouse(t *testing.T) {
	p := withPaper(t)
	p.place("Quorum", p.on("m1"), "vote")
	p.dragFromPort("vote", p.on("ag3"))
	if members := p.model().Quorum(p.ws.Architecture, "vote").Members; !slices.Equal(members, []string{"m1", "ag3"}) {
		t.Errorf("the quorum has %v", members)
	}
	p.menu("Application")
	p.place("Pool", p.empty(), "both")
	p.dragFromPort("both", p.on("serviceA"))
	p.dragFromPort("both", p.on("serviceB"))
	if pool := p.model().Service("both").Pool; !slices.Equal(pool, []string{"serviceA", "serviceB"}) {
		t.Errorf("the pool has %v", pool)
	}
}

func TestACopyCanBePicked(t *testing.T) {
	p := newPerson(t)
	p.openText([]byte("mama: 1\nprocessors: {node: {replicas: 3}}\ntasks: {Web: {processor: node, entries: {page: {}}}}"))
	var picked []string
	p.ws.SetHighlight(&workspace.Highlight{Pick: func(ref model.Ref) { picked = append(picked, ref.Name) }})
	box := p.box("node")
	p.click(geom.Point{X: box.Center().X, Y: box.Max.Y + 5})
	p.click(box.Center())
	if !slices.Equal(picked, []string{"node.2", "node"}) {
		t.Errorf("picked %v", picked)
	}
}

// minimap is the small thing on a diagram that takes presses, or nil while it is hidden.
func (p *person) minimap() fyne.CanvasObject {
	for _, object := range p.visible() {
		if fmt.Sprintf("%T", object) == "*pane.minimap" {
			return object
		}
	}
	return nil
}

func TestTheMinimapShowsWhileSomeIsOutOfViewAndGoesWhereItIsPressed(t *testing.T) {
	p := withPaper(t)
	surface := p.diagrams.current()
	if p.minimap() != nil {
		t.Error("a fitted diagram has a minimap")
	}
	for range 4 {
		surface.ZoomIn()
	}
	size := p.minimap().Size()
	p.minimap().(desktop.Mouseable).MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(0.87*size.Width, 0.75*size.Height)}})
	if middle := surface.ToScene(fyne.NewPos(surface.Size().Width/2, surface.Size().Height/2)); !p.box("proc4").Contains(middle) {
		t.Errorf("the view is on %v, and proc4 at %v", middle, p.box("proc4"))
	}
}

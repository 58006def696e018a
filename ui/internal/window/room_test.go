package window

import (
	"fmt"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"mama/assets"
	"mama/model"
	"mama/render/scene"
)

// asFirstOpened is a window with the panels that a new user has.
func asFirstOpened(t *testing.T, width, height float32) *person {
	p := newPerson(t)
	p.app.Preferences().RemoveValue("answersHidden")
	p.Window = New(p.app, p.settings)
	p.Resize(fyne.NewSize(width, height))
	return p
}

func TestTheCanvasHasMostOfTheWindowAndTheFiguresStayInView(t *testing.T) {
	const menuBar = 26 // which the test driver leaves out
	p := asFirstOpened(t, 1440, 900-menuBar)
	p.Start("", "two-tier")
	p.settle()
	if size := p.diagrams.management.Size(); size.Width*size.Height < 0.55*1440*900 {
		t.Errorf("the canvas is only %v", size)
	}
	p.sees("0.6318")
	p.tap("Minpaths")
	if !p.panel.View.Visible() || len(p.ws.Highlight.Marks.Of) == 0 {
		t.Error("one click did not light a minpath")
	}
	p.tap("Fold the answers")
	if p.panel.View.Visible() {
		t.Error("the answers stay")
	}
}

func TestEveryExamplesNamesCanBeReadInASmallWindow(t *testing.T) {
	p := asFirstOpened(t, 1280, 720-26)
	for _, example := range assets.Examples() {
		p.files.openExample(example)
		p.settle()
		for _, tab := range []int{managementTab, applicationTab} {
			p.tabs.Select(tab)
			p.settle()
			view := p.diagrams.current()
			legible := map[string]bool{}
			shown := view.Diagram().Overview(view.Zoom())
			shown.Walk(shown.Bounds, scene.Marks{}, func(shape *scene.Shape) {
				if shape.IsText() && shape.Text.Size*view.Zoom() > 9.999 {
					legible[shape.Text.Line.Text] = true
				}
			})
			for _, item := range shown.Items() {
				if item.Line == nil && !item.Hidden && !legible[item.Ref.Name] && (item.Ref.Kind == model.KindTask || item.Ref.Kind == model.KindManager || item.Ref.Kind == model.KindAgent) {
					t.Errorf("%s, %s: %s cannot be read at %.2f", example.Name, tabTitles[tab], item.Ref.Name, view.Zoom())
				}
			}
		}
	}
}

func TestTabsComeWhenThereIsSomethingToShow(t *testing.T) {
	p := newPerson(t)
	offered := func() []string {
		return slices.DeleteFunc(slices.Clone(tabTitles), func(title string) bool { return !p.tabs.Strip.Objects[slices.Index(tabTitles, title)].Visible() })
	}
	p.tap("New model")
	if got := offered(); !slices.Equal(got, tabTitles[:faultTab]) {
		t.Errorf("an empty model has %q", got)
	}
	p.menu("Pipelines")
	if !slices.Contains(offered(), "Pipelines") {
		t.Error("the menu does not bring the Pipelines tab")
	}
	p.Start("", "two-tier")
	p.settle()
	if got := offered(); !slices.Equal(got, tabTitles[:pipelinesTab]) {
		t.Errorf("the paper's model has %q", got)
	}
}

// chainOfTasks has no users, so nothing is analyzed.
func chainOfTasks(count int) []byte {
	text := "mama: 1\nprocessors: {host: {}}\ntasks:\n"
	for i := count - 1; i > 0; i-- {
		text += fmt.Sprintf("  svc%d: {processor: host, entries: {api%[1]d: {calls: {api%d: 1}}}}\n", i, i-1)
	}
	return []byte(text + "  svc0: {processor: host, entries: {api0: {}}}\n")
}

func TestASearchInALargeModelShowsTheServiceWithItsNeighbours(t *testing.T) {
	p := newPerson(t)
	p.openText(chainOfTasks(80))
	tasksDrawn := func() (names []string) {
		for _, item := range p.diagrams.current().Diagram().Items() {
			if item.Ref.Kind == model.KindTask {
				names = append(names, item.Ref.Name)
			}
		}
		return names
	}
	p.menu("Management")
	p.menu("Find")
	p.enter("svc7")
	if got := tasksDrawn(); !slices.Equal(got, []string{"svc8", "svc7", "svc6"}) || p.diagrams.current().Zoom() != 1 {
		t.Fatalf("it shows %v at %g", got, p.diagrams.current().Zoom())
	}
	p.click(p.on("svc6"))
	if got := tasksDrawn(); !slices.Equal(got, []string{"svc7", "svc6", "svc5"}) {
		t.Errorf("after a click on svc6 it shows %v", got)
	}
	p.key(fyne.KeyEscape)
	if got := tasksDrawn(); len(got) != 80 || p.ws.Document.Dirty() {
		t.Errorf("after Escape it shows %d tasks; the model has changed: %t", len(got), p.ws.Document.Dirty())
	}
}

package window

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"mama/assets"
	"mama/model"
	"mama/render/geom"
	"mama/ui/internal/style"
)

// person uses a window through Fyne's test driver. The test's goroutine is the window's.
type person struct {
	testing.TB
	*Window
	calls  chan func()
	folder string
}

func newPerson(t testing.TB) *person { return newPersonIn(t, t.TempDir()) }

func newPersonIn(t testing.TB, folder string) *person {
	p := &person{TB: t, calls: make(chan func(), 1024), folder: folder}
	app := test.NewApp()
	app.Preferences().SetBool("answersHidden", false) // most tests read them
	p.Window = New(app, Settings{Do: func(call func()) { p.calls <- call }, RecoveryFolder: filepath.Join(folder, "recovery")})
	t.Cleanup(func() { p.settle(); p.files.guard.release() })
	return p
}

// withPaper starts on a file of the paper's model.
func withPaper(t testing.TB) *person {
	p := newPerson(t)
	example, _ := assets.FindExample("two-tier")
	p.openText(example.Text)
	return p
}

func (p *person) path(name string) string { return filepath.Join(p.folder, name) }

func (p *person) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

// fixture reads one of the model package's test files.
func (p *person) fixture(name string) []byte {
	text, err := os.ReadFile("../../../model/testdata/" + name + ".mama.yaml")
	p.must(err)
	return text
}

func (p *person) openText(text []byte) {
	p.must(os.WriteFile(p.path("model.mama.yaml"), text, 0o600))
	p.Start(p.path("model.mama.yaml"), "")
	p.settle()
}

// until runs the window until something holds. The deadline is only there to end a test that hangs.
func (p *person) until(done func() bool) {
	p.Helper()
	deadline := time.After(2 * time.Minute)
	for !done() {
		select {
		case call := <-p.calls:
			call()
		case <-time.After(time.Millisecond):
		case <-deadline:
			p.Fatal("the window never got there")
		}
	}
}

func (p *person) settle() {
	p.ws.Flush()
	p.until(p.ws.Loop.Idle)
}

func (p *person) model() *model.Model { return p.ws.Model() }

func (p *person) reward() float64 {
	p.Helper()
	if p.panel.Result == nil {
		p.Fatalf("there is no result: %v", p.ws.Problems)
	}
	return p.panel.Result.Reward.Expected
}

func (p *person) box(name string) geom.Rect {
	p.Helper()
	for _, item := range p.diagrams.current().Diagram().Items() {
		if item.Ref.Name == name && item.Line == nil {
			return item.Box
		}
	}
	p.Fatalf("the diagram has no %s", name)
	return geom.Rect{}
}

// on gives a point of a box that no other box covers.
func (p *person) on(name string) geom.Point {
	p.Helper()
	box := p.box(name)
	for _, at := range []geom.Point{box.Center(), {X: box.Center().X, Y: box.Min.Y + 8}, {X: box.Max.X - 24, Y: box.Center().Y}} {
		if item, _ := p.diagrams.current().Diagram().At(at, 5); item.Ref.Name == name {
			return at
		}
	}
	p.Fatalf("%s is covered", name)
	return geom.Point{}
}

// empty gives a point to the right of the drawing.
func (p *person) empty() geom.Point {
	return p.diagrams.current().Diagram().Bounds.Max.Add(geom.Point{X: 120, Y: -40})
}

func (p *person) press(at geom.Point, held fyne.KeyModifier) {
	surface := p.diagrams.current()
	surface.MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: surface.ToSurface(at)}, Button: desktop.MouseButtonPrimary, Modifier: held})
}

func (p *person) moveTo(at geom.Point) {
	surface := p.diagrams.current()
	surface.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: surface.ToSurface(at)}})
}

func (p *person) release() {
	p.diagrams.current().MouseUp(nil)
	p.settle()
}

func (p *person) click(at geom.Point) {
	p.press(at, 0)
	p.release()
}

// drag first shows the whole of the way, since a drag past the edge scrolls.
func (p *person) drag(from, to geom.Point) {
	for surface := p.diagrams.current(); ; surface.ZoomOut() {
		if at := surface.ToSurface(to); at.X > 0 && at.Y > 0 && at.X < surface.Size().Width && at.Y < surface.Size().Height {
			break
		}
	}
	p.press(from, 0)
	p.moveTo(to)
	p.release()
}

// key types as the driver does: to the focus, or else to the canvas.
func (p *person) key(name fyne.KeyName) {
	if focused := p.Canvas().Focused(); focused != nil {
		focused.TypedKey(&fyne.KeyEvent{Name: name})
	} else {
		p.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
	}
	p.settle()
}

// enter types over the focused field's text, and presses Enter.
func (p *person) enter(text string) {
	p.Helper()
	field, ok := p.Canvas().Focused().(*style.Field)
	if !ok {
		p.Fatalf("no field has the focus to take %q", text)
	}
	field.Enter()
	test.Type(field, text)
	p.key(fyne.KeyReturn)
}

func (p *person) fill(label, text string) {
	p.inspector.Field(label).Enter()
	p.enter(text)
}

func (p *person) menu(labels ...string) {
	p.Helper()
	var items []*fyne.MenuItem
	for _, menu := range p.MainMenu().Items {
		items = append(items, menu.Items...)
	}
	for _, label := range labels {
		i := slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return item.Label == label })
		if i < 0 {
			p.Fatalf("no menu has %q", label)
		}
		if items[i].ChildMenu == nil {
			items[i].Action()
			break
		}
		items = items[i].ChildMenu.Items
	}
	p.settle()
}

// visible lists what is on view: in the dialog on top, if there is one.
func (p *person) visible() []fyne.CanvasObject {
	var all []fyne.CanvasObject
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if !object.Visible() {
			return
		}
		all = append(all, object)
		var children []fyne.CanvasObject
		switch object := object.(type) {
		case *fyne.Container:
			children = object.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(object).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	if top := p.Canvas().Overlays().Top(); top != nil {
		walk(top)
	} else {
		walk(p.Content())
	}
	return all
}

func (p *person) texts() []string {
	var texts []string
	for _, object := range p.visible() {
		if text, ok := object.(*style.Text); ok {
			texts = append(texts, text.String())
		}
	}
	return texts
}

func (p *person) sees(part string) {
	p.Helper()
	if texts := p.texts(); !slices.ContainsFunc(texts, func(text string) bool { return style.Matches(text, part) }) {
		p.Fatalf("nothing on view says %q: %q", part, texts)
	}
}

// tap presses the first button whose label, or else its tooltip, starts with the text.
func (p *person) tap(text string) {
	p.Helper()
	for _, object := range p.visible() {
		label := ""
		switch button := object.(type) {
		case *widget.Button:
			label = button.Text
		case *style.Button:
			label = button.Text + "\n" + button.Tip
		case *toolButton:
			label = button.Text
		}
		if strings.HasPrefix(strings.TrimSpace(label), text) {
			test.Tap(object.(fyne.Tappable))
			p.settle()
			return
		}
	}
	p.Fatalf("no button says %q", text)
}

func (p *person) place(tool string, at geom.Point, name string) {
	p.Helper()
	p.tap(tool)
	p.click(at)
	p.enter(name)
}

// connect draws lines with a tool, from each name to the one after it.
func (p *person) connect(tool string, pairs ...string) {
	p.Helper()
	p.tap(tool)
	for i := 0; i < len(pairs); i += 2 {
		p.drag(p.on(pairs[i]), p.on(pairs[i+1]))
	}
	p.key(fyne.KeyEscape)
}

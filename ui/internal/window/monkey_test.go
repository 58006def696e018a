package window

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mama/assets"
	"mama/render/geom"
	"mama/ui/internal/style"
)

var (
	monkeys = flag.Int("monkeys", 5, "how many runs of random gestures to make")
	hasty   = flag.Bool("hasty", false, "make gestures before the window has caught up, so that runs do not repeat")
)

// monkey uses whatever is on view at random.
type monkey struct {
	*person
	*rand.Rand
}

func oneOf[T any](m monkey, options ...T) T { return options[m.IntN(len(options))] }

// onView lists the visible objects of a type.
func onView[T any](m monkey) (found []T) {
	for _, object := range m.visible() {
		if t, ok := object.(T); ok {
			found = append(found, t)
		}
	}
	return found
}

func (m monkey) spot() geom.Point {
	if d := m.diagrams.current().Diagram(); d != nil && len(d.Items()) > 0 && m.IntN(5) > 0 {
		return oneOf(m, d.Items()...).Box.Center()
	}
	return geom.Point{X: 900 * m.Float64(), Y: 500 * m.Float64()}
}

func (m monkey) useCanvas() {
	if m.diagrams.current() == nil || m.Canvas().Overlays().Top() != nil {
		return
	}
	m.press(m.spot(), oneOf(m, 0, 0, fyne.KeyModifierShift))
	if m.IntN(2) == 0 {
		m.moveTo(m.spot())
	}
	if m.IntN(8) == 0 {
		m.useMenu()
	}
	if surface := m.diagrams.current(); surface != nil {
		surface.MouseUp(nil)
	}
}

func (m monkey) useMenu() {
	// The first menu is File, which would replace the document.
	item := oneOf(m, m.MainMenu().Items[oneOf(m, 1, 1, 1, 2, 3)].Items...)
	for item.ChildMenu != nil && len(item.ChildMenu.Items) > 0 {
		item = oneOf(m, item.ChildMenu.Items...)
	}
	if item.Action != nil {
		item.Action()
	}
}

func (m monkey) useField() {
	if fields := onView[*style.Field](m); len(fields) > 0 {
		field := oneOf(m, fields...)
		field.Enter()
		test.Type(field, oneOf(m, "2", "0.5", "0", "-1", "inf", "q", "1 +", "m1", "perfect", `Süd <b>&"1`, "a: [b", " "))
		if m.IntN(3) > 0 {
			field.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
		}
	}
}

func (m monkey) useControl() {
	controls := onView[fyne.Tappable](m)
	if len(controls) == 0 {
		return
	}
	control := oneOf(m, controls...)
	if button, ok := control.(*style.Button); !ok || !strings.HasPrefix(button.Text, "Export") {
		test.Tap(control)
	}
}

func (m monkey) useKey() {
	if m.Canvas().Focused() == nil {
		m.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: oneOf(m, fyne.KeyDelete, fyne.KeyEscape, fyne.KeyLeft, fyne.KeyF2)})
	}
}

func TestRandomGesturesBreakNothingAndCanAllBeUndone(t *testing.T) {
	edits := 0
	for seed := range uint64(*monkeys) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := monkey{newPerson(t), rand.New(rand.NewPCG(seed, 1))}
			text := m.fixture("fleet")
			if example, found := assets.FindExample([]string{"two-tier", "caution", "postgres", "", ""}[seed%5]); found {
				text = example.Text
			} else if seed%5 == 4 {
				text = wiredAlike(24)
			}
			m.openText(text)
			for range 150 {
				oneOf(m, m.useCanvas, m.useCanvas, m.useMenu, m.useField, m.useControl, m.useControl, m.useKey)()
				if m.IntN(2) == 0 || !*hasty {
					m.settle()
				}
				if texts := strings.Join(m.texts(), "\n"); strings.Contains(texts, "fault of its own") {
					t.Fatalf("%s\n%s", texts, m.ws.Document.Bytes())
				}
			}
			m.Canvas().Unfocus()
			m.settle()
			for ; m.ws.Document.UndoLabel() != ""; edits++ {
				m.ws.Undo()
			}
			if got := m.ws.Document.Bytes(); !bytes.Equal(got, text) {
				t.Errorf("undoing everything gave\n%s", got)
			}
		})
	}
	t.Log(edits, "edits")
	if edits == 0 {
		t.Error("the gestures changed nothing")
	}
}

// wiredAlike is drawn with bundles, and as a map of services.
func wiredAlike(services int) []byte {
	var tasks, connectors strings.Builder
	for i := range services {
		calls := ""
		if 2*i+2 < services {
			calls = fmt.Sprintf("api%d: 1, api%d: 0.5", 2*i+1, 2*i+2)
		}
		fmt.Fprintf(&tasks, "  svc%d: {processor: host, entries: {api%[1]d: {calls: {%s}, sends: {log: 1}}}}\n", i, calls)
		fmt.Fprintf(&connectors, "      probe%d: {type: alive-watch, from: svc%[1]d, to: daemon}\n", i)
	}
	return fmt.Appendf(nil, `mama: 1
processors: {pc: {}, host: {failure: 0.01}}
tasks:
  Users: {processor: pc, users: 1, entries: {visit: {calls: {api0: 1}}}}
  Logs: {processor: host, entries: {log: {}}}
%sarchitectures:
  managed:
    managers: {daemon: {processor: host}}
    connectors:
%s`, &tasks, &connectors)
}

package style

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Field is a text field that says when it is left.
type Field struct {
	widget.Entry
	OnLeft   func()
	OnEscape func() // by default Escape leaves the field
	focused  bool
}

// NewField makes a field of one line.
func NewField(text, placeholder string) *Field {
	f := &Field{}
	f.Text = text
	f.PlaceHolder = placeholder
	f.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	f.ExtendBaseWidget(f)
	return f
}

// Wrap shows the field's text on several rows.
func (f *Field) Wrap(rows int) *Field {
	f.MultiLine = true
	f.Wrapping = fyne.TextWrapWord
	f.SetMinRowsVisible(rows)
	return f
}

// FocusGained implements fyne.Focusable. A value is selected, so that after Tab typing replaces it. A click then places the cursor.
func (f *Field) FocusGained() {
	arriving := !f.focused
	f.focused = true
	f.Entry.FocusGained()
	if arriving && !f.MultiLine {
		f.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	f.focused = false
	f.Entry.FocusLost()
	if f.OnLeft != nil {
		f.OnLeft()
	}
}

// AcceptsTab implements fyne.Tabbable: Tab always moves on.
func (*Field) AcceptsTab() bool { return false }

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	switch {
	case f.MultiLine && f.OnSubmitted != nil && (key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter):
		f.OnSubmitted(f.Text) // it only wraps
	case key.Name != fyne.KeyEscape:
		f.Entry.TypedKey(key)
	case f.OnEscape != nil:
		f.OnEscape()
	default:
		f.Leave()
	}
}

// Enter gives the field the focus, with its text selected.
func (f *Field) Enter() {
	Canvas().Focus(f)
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// Leave gives up the focus.
func (f *Field) Leave() {
	if f.focused {
		Unfocus()
	}
}

// Matches reports whether a name holds what was typed in a search, in any case.
func Matches(name, typed string) bool {
	return strings.Contains(strings.ToLower(name), strings.ToLower(strings.TrimSpace(typed)))
}

// Chooser picks one name from a list that may be long. It lists them only when it is opened.
type Chooser struct {
	*Link
	Options  func() []string
	OnChosen func(name string)
	label    *Text
	prompt   string
	value    string
}

// Chooser makes a drop-down list that shows the prompt while it has no value.
func (t *Tips) Chooser(prompt string, options func() []string, chosen func(name string)) *Chooser {
	c := &Chooser{Options: options, OnChosen: chosen, label: Note(prompt).Clipped(), prompt: prompt}
	c.Link = t.Link(Beside(nil, c.label, widget.NewIcon(theme.MenuDropDownIcon())), "", func() {
		Choose(c.Link, c.Options(), c.Choose)
	})
	return c
}

// View returns the control.
func (c *Chooser) View() fyne.CanvasObject { return Card(c.Link) }

// Value returns the chosen name.
func (c *Chooser) Value() string { return c.value }

// SetValue shows a name without calling OnChosen.
func (c *Chooser) SetValue(name string) {
	c.value = name
	if name == "" {
		c.label.Restyle(c.prompt, Stale)
	} else {
		c.label.Restyle(name, Ink)
	}
}

// Choose picks a name as a click would.
func (c *Chooser) Choose(name string) {
	c.SetValue(name)
	c.OnChosen(name)
}

// Choose offers names under a control: a few as a menu, and many with a search.
func Choose(under fyne.CanvasObject, names []string, chosen func(name string)) {
	const mostInMenu = 12
	Unfocus()
	if len(names) > mostInMenu {
		search(under, names, chosen)
		return
	}
	items := []*fyne.MenuItem{{Label: "Nothing to choose from", Disabled: true}}
	if len(names) > 0 {
		items = nil
	}
	for _, name := range names {
		items = append(items, fyne.NewMenuItem(name, func() { chosen(name) }))
	}
	ShowMenu(under, items...)
}

func search(under fyne.CanvasObject, names []string, chosen func(name string)) {
	shown := names
	list := widget.NewList(func() int { return len(shown) },
		func() fyne.CanvasObject { return Body("").Clipped() },
		func(i int, row fyne.CanvasObject) { row.(*Text).Set(shown[i]) })
	list.HideSeparators = true
	field := NewField("", "Search")
	popUp := widget.NewPopUp(container.NewBorder(field, nil, nil, nil, list), Canvas())
	list.OnSelected = func(i int) {
		popUp.Hide()
		chosen(shown[i])
	}
	field.OnEscape = popUp.Hide
	field.OnSubmitted = func(typed string) { list.Select(max(0, slices.Index(shown, typed))) }
	field.OnChanged = func(typed string) {
		shown = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !Matches(name, typed) })
		list.ScrollToTop()
		list.Refresh()
	}
	popUp.Resize(fyne.NewSize(max(200, under.Size().Width), 300))
	popUp.ShowAtRelativePosition(fyne.NewPos(0, under.Size().Height), under)
	Canvas().Focus(field)
}

package inspector

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/model/edit"
	"mama/render/say"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// lens finds one value in any copy of the model, to show it or to change it.
type lens[T any] func(*model.Model) *T

// into follows a lens one step further.
func into[A, B any](outer lens[A], step func(*A) *B) lens[B] {
	return func(m *model.Model) *B { return step(outer(m)) }
}

// item follows a lens to one item of a list.
func item[T any](list lens[[]T], i int) lens[T] {
	return func(m *model.Model) *T { return &(*list(m))[i] }
}

type labelled struct {
	label string
	field *style.Field
	text  lens[string] // nil unless the field shows just that
}

type link struct {
	ref   model.Ref
	label *style.Text
}

// form builds the inspector's controls for one thing. It is thrown away when
// anything but its own typing changes the model.
type form struct {
	*Inspector
	ref      model.Ref // follows a rename
	rows     []fyne.CanvasObject
	fields   []labelled
	choosers map[string]*style.Chooser // by label
	links    []*link
	foldRows map[string]fyne.CanvasObject // the headings of folds, by title
	retired  bool
	quiet    bool // a field is being set, not typed in
	// sectionEnded asks for a line before the next row, unless that starts a section of its own.
	sectionEnded bool
}

const labelWidth = 88

func (f *form) add(rows ...fyne.CanvasObject) {
	if f.sectionEnded {
		f.rows = append(f.rows, style.Inset(0, 3, widget.NewSeparator()))
		f.sectionEnded = false
	}
	f.rows = append(f.rows, rows...)
}

func (f *form) row(label string, control fyne.CanvasObject) {
	f.add(style.Beside(style.Sized(labelWidth, 0, style.Note(label).Clipped()), control))
}

// explain says in a line or two what the row above means.
func (f *form) explain(meaning string) {
	last := len(f.rows) - 1
	f.rows[last] = style.Explained(f.rows[last], meaning)
}

// note is a remark on a row of its own.
func (f *form) note(text string) { f.add(style.Small(text).Wrapped()) }

func (f *form) heading(title string, actions ...fyne.CanvasObject) {
	f.sectionEnded = false
	f.add(style.Section(title, actions...))
}

// endSection keeps the next rows from being read as part of the last heading.
func (f *form) endSection() { f.sectionEnded = true }

// fold heads a part of the form that is closed until it holds something or is clicked.
func (f *form) fold(title string, inUse bool, content func()) { f.foldOver(title, nil, inUse, content) }

// foldOver is a fold that, while it is closed, says what it holds.
func (f *form) foldOver(title string, holds []string, inUse bool, content func()) {
	const mostNamed = 2 // as many as fit: the tooltip has the rest
	open, chosen := f.folds[title]
	open = open || !chosen && inUse
	icon := theme.MenuExpandIcon()
	shown := title
	switch {
	case open:
		icon = theme.MenuDropDownIcon()
		holds = nil
	case len(holds) > mostNamed:
		shown += ": " + strings.Join(holds[:mostNamed], ", ") + "…"
	case len(holds) > 0:
		shown += ": " + strings.Join(holds, ", ")
	}
	f.sectionEnded = false
	f.add(f.tips.Link(style.Section(shown, widget.NewIcon(icon)), say.Capital(strings.Join(holds, ", ")), func() {
		f.folds[title] = !open
		f.rebuild()
		if !open {
			f.scrollTo(f.form.foldRows[title])
		}
	}))
	f.foldRows[title] = f.rows[len(f.rows)-1]
	if open {
		content()
	}
}

// change makes an undoable step from a button or a list, after which the form is built again.
func (f *form) change(label string, change func(*model.Model)) {
	f.try(label, func(m *model.Model) error { change(m); return nil })
}

func (f *form) try(label string, change func(*model.Model) error) {
	if !f.retired && !f.ws.Edit(label, func(m *model.Model) ([]model.Ref, error) { return nil, change(m) }) {
		f.rebuild()
	}
}

// create adds a thing to the model and selects it.
func (f *form) create(kind model.Kind, owner string) {
	f.ws.Edit("Add "+string(kind), func(m *model.Model) ([]model.Ref, error) {
		return workspace.One(edit.Add(m, f.ws.Architecture, kind, owner))
	})
}

func (f *form) newField(label, text, placeholder string) *style.Field {
	field := style.NewField(text, placeholder)
	field.OnSubmitted = func(string) { field.Leave() }
	f.fields = append(f.fields, labelled{label: label, field: field})
	return field
}

func (f *form) typed(label, text, placeholder string, set func(m *model.Model, text string)) *style.Field {
	field := f.newField(label, text, placeholder)
	typist := &workspace.Typist{Label: "Change " + label}
	field.OnLeft = f.ws.FlushTyping
	field.OnChanged = func(text string) {
		if !f.retired && !f.quiet {
			f.ws.Type(typist, func(m *model.Model) { set(m, text) })
		}
	}
	return field
}

func (f *form) textField(label, placeholder string, at lens[string]) *style.Field {
	field := f.typed(label, *at(f.ws.Model()), placeholder, func(m *model.Model, text string) { *at(m) = text })
	f.fields[len(f.fields)-1].text = at
	return field
}

// followRename shows the expressions that a rename has changed, and leaves the focus where it is going.
func (f *form) followRename() {
	f.quiet = true
	for _, l := range f.fields {
		if l.text != nil && l.field.Text != *l.text(f.ws.Model()) {
			l.field.SetText(*l.text(f.ws.Model()))
		}
	}
	f.quiet = false
}

func (f *form) numberField(label, placeholder string, at lens[model.Number]) *style.Field {
	return f.textField(label, placeholder, into(at, func(n *model.Number) *string { return &n.Text }))
}

func (f *form) number(label, placeholder string, at lens[model.Number]) {
	const perRow = 21 // characters, about
	field := f.numberField(label, placeholder, at)
	if length := len(field.Text); length > perRow+3 {
		field.Wrap(min(1+length/perRow, 5))
	}
	f.row(label, field)
}

// numberOr edits a number, with a list of its usual values beside it.
func (f *form) numberOr(label, placeholder, tip string, at lens[model.Number], usual ...string) {
	field := f.numberField(label, placeholder, at)
	list := f.tips.Button("", theme.MenuDropDownIcon(), tip, nil)
	list.OnTapped = func() { style.Choose(list, usual, field.SetText) }
	f.row(label, style.Beside(nil, field, list))
}

// nameField renames when it is left, since a name half typed may be another's.
func (f *form) nameField(label, name string, rename func(old, name string) error) *style.Field {
	field := f.newField(label, name, "")
	field.OnLeft = func() {
		if f.retired || field.Text == name {
			return
		}
		if err := rename(name, field.Text); err != nil {
			f.ws.Refuse(err)
			field.SetText(name)
		}
		name = field.Text
	}
	return field
}

func (f *form) name() {
	f.row("Name", f.nameField("Name", f.ref.Name, func(_, name string) error {
		err := f.ws.Rename(f.ref, name, workspace.Typed)
		if err == nil {
			f.ref.Name = name
			f.followOwnName()
		}
		return err
	}))
}

func (f *form) chooser(label, prompt, value string, options func() []string, chosen func(string)) fyne.CanvasObject {
	c := f.tips.Chooser(prompt, options, chosen)
	c.SetValue(value)
	f.choosers[label] = c
	return c.View()
}

// options lists fixed words for a chooser or a picker.
func options[T ~string](words ...T) func() []string {
	return func() []string {
		names := make([]string, len(words))
		for i, word := range words {
			names[i] = string(word)
		}
		return names
	}
}

// none is the option that leaves a reference out.
const none = "(none)"

func (f *form) choice(label, prompt string, at lens[string], options func() []string) {
	f.row(label, f.chooser(label, prompt, *at(f.ws.Model()), options, func(name string) {
		if name == none {
			name = ""
		}
		f.change("Change "+label, func(m *model.Model) { *at(m) = name })
	}))
}

func keyword[T ~string](f *form, label string, at lens[T], words ...T) {
	f.row(label, f.chooser(label, string(words[0]), string(*at(f.ws.Model())), options(words...), func(name string) {
		f.change("Change "+label, func(m *model.Model) { *at(m) = T(name) })
	}))
}

func (f *form) check(label string, on bool, set func(m *model.Model, on bool)) {
	box := &widget.Check{Text: label, Checked: on}
	box.OnChanged = func(on bool) { f.change("Change "+label, func(m *model.Model) { set(m, on) }) }
	f.add(box)
}

func (f *form) flag(label string, at lens[bool]) {
	f.check(label, *at(f.ws.Model()), func(m *model.Model, on bool) { *at(m) = on })
}

func (f *form) adder(tip string, action func()) *style.Button {
	return f.tips.Button("", theme.ContentAddIcon(), tip, action)
}

// picker is a button that offers the options that a list does not hold yet.
func (f *form) picker(tip string, options func() []string, held []string, chosen func(string)) *style.Button {
	button := f.adder(tip, nil)
	button.OnTapped = func() {
		style.Choose(button, slices.DeleteFunc(options(), func(name string) bool { return slices.Contains(held, name) }), chosen)
	}
	return button
}

func remover[T any](f *form, list lens[[]T], i int) *style.Button {
	return f.tips.Button("", theme.ContentClearIcon(), "Remove", func() {
		f.change("Remove", func(m *model.Model) { *list(m) = slices.Delete(*list(m), i, i+1) })
	})
}

func promoter[T any](f *form, list lens[[]T], i int) *style.Button {
	button := f.tips.Button("", theme.MoveUpIcon(), "Move up", func() {
		f.change("Reorder", func(m *model.Model) { items := *list(m); items[i-1], items[i] = items[i], items[i-1] })
	})
	style.SetEnabled(i > 0, button)
	return button
}

// names edits a list of references.
func (f *form) names(title string, list lens[[]string], options func() []string) {
	held := *list(f.ws.Model())
	f.heading(title, f.picker("Add one", options, held, func(name string) {
		f.change("Add to "+strings.ToLower(title), func(m *model.Model) { *list(m) = append(*list(m), name) })
	}))
	for i, name := range held {
		f.add(style.Beside(nil, style.Body(name).Clipped(), remover(f, list, i)))
	}
}

// weighted edits a list of references that each have a number.
func weighted[T any](f *form, title string, list lens[[]T], parts func(*T) (*string, *model.Number), options func() []string) {
	var held []string
	for _, one := range *list(f.ws.Model()) {
		name, _ := parts(&one)
		held = append(held, *name)
	}
	f.heading(title, f.picker("Add one", options, held, func(chosen string) {
		f.change("Add to "+strings.ToLower(title), func(m *model.Model) {
			var added T
			name, number := parts(&added)
			*name = chosen
			*number = model.NumberOf(1)
			*list(m) = append(*list(m), added)
		})
	}))
	for i, name := range held {
		number := into(item(list, i), func(one *T) *model.Number { _, n := parts(one); return n })
		f.add(style.Beside(nil, style.Body(name).Clipped(), style.Sized(84, 0, f.numberField(name, "", number)), remover(f, list, i)))
	}
}

// link is a row that selects something else.
func (f *form) link(ref model.Ref) { f.add(f.linkTo(ref)) }

func (f *form) linkTo(ref model.Ref) fyne.CanvasObject {
	l := &link{ref, style.Body(ref.Name).Clipped()}
	f.links = append(f.links, l)
	return f.tips.Link(style.Beside(style.Inset(3, 0, widget.NewIcon(style.Icon(ref.Kind))), l.label), "", func() {
		if f.ws.Model().Has(f.ws.Architecture, l.ref) {
			f.ws.Select(l.ref)
		}
	})
}

// followOwnName shows the new names of the entry and the processor that are named after the form's task.
func (f *form) followOwnName() {
	m := f.ws.Model()
	if host, hosted := m.HostOf(f.ws.Architecture, f.ref); hosted {
		f.choosers["Processor"].SetValue(host)
	}
	for _, l := range f.links {
		if f.ref.Kind == model.KindTask && l.ref.Kind == model.KindEntry && !m.Has(model.Perfect, l.ref) {
			l.ref.Name = f.ref.Name
			l.label.Set(l.ref.Name)
		}
	}
}

func pair(left, right fyne.CanvasObject) fyne.CanvasObject {
	return container.NewGridWithColumns(2, left, right)
}

// named lists the names of some kinds of thing, when asked.
func (f *form) named(kinds ...model.Kind) func() []string {
	return func() []string { return f.ws.Names(kinds...) }
}

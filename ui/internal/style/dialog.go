package style

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Answer is a button of a dialog. Its Action may be nil.
type Answer struct {
	Label  string
	Action func()
	// Stays leaves the dialog open, for an action that may fail.
	Stays bool
}

// Cancel is the answer that does nothing.
var Cancel = Answer{Label: "Cancel"}

// Dialog is a modal question. Enter gives its last answer, and Escape its first.
type Dialog struct {
	widget.BaseWidget
	content fyne.CanvasObject
	answers []Answer
	popUp   *widget.PopUp
}

// ShowDialog opens a dialog of the given width.
func ShowDialog(c fyne.Canvas, title string, width float32, body fyne.CanvasObject, answers ...Answer) *Dialog {
	d := &Dialog{answers: answers}
	d.ExtendBaseWidget(d)
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(Gap), layout.NewSpacer())
	for i, answer := range answers {
		button := widget.NewButton(answer.Label, func() { d.give(answer) })
		button.Importance = widget.LowImportance
		if i == len(answers)-1 {
			button.Importance = widget.HighImportance
		}
		buttons.Add(Sized(88, 0, Card(button)))
	}
	d.content = Inset(2*Gap, Gap, container.NewBorder(Title(title).Clipped(), Inset(Gap, Gap, buttons), nil, nil, body))
	d.popUp = widget.NewModalPopUp(d, c)
	d.popUp.Show()
	for range 2 { // paragraphs know their height once they have their width
		d.popUp.Resize(fyne.NewSize(width, d.MinSize().Height))
	}
	c.Focus(d)
	return d
}

// Ask opens a dialog that holds one paragraph.
func Ask(c fyne.Canvas, title, message string, answers ...Answer) *Dialog {
	const longest = 1200
	if runes := []rune(message); len(runes) > longest {
		message = string(runes[:longest]) + "…"
	}
	return ShowDialog(c, title, 480, Body(message).Wrapped(), answers...)
}

// Tell shows an error.
func Tell(c fyne.Canvas, title string, err error) {
	Ask(c, title, Sentence(err.Error()), Answer{Label: "OK"})
}

func (d *Dialog) give(answer Answer) {
	if !answer.Stays {
		d.Close()
	}
	if answer.Action != nil {
		answer.Action()
	}
}

// Accept gives the last answer.
func (d *Dialog) Accept() { d.give(d.answers[len(d.answers)-1]) }

// Decline gives the first answer.
func (d *Dialog) Decline() { d.give(d.answers[0]) }

// Close takes the dialog away.
func (d *Dialog) Close() { d.popUp.Hide() }

// Bind makes Enter and Escape in a field answer the dialog, and gives the field the focus.
func (d *Dialog) Bind(field *Field) {
	field.OnSubmitted = func(string) { d.Accept() }
	field.OnEscape = d.Decline
	d.popUp.Canvas.Focus(field)
	field.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// CreateRenderer implements fyne.Widget.
func (d *Dialog) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.content) }

// TypedKey implements fyne.Focusable.
func (d *Dialog) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyReturn, fyne.KeyEnter:
		d.Accept()
	case fyne.KeyEscape:
		d.Decline()
	}
}

// TypedRune implements fyne.Focusable.
func (*Dialog) TypedRune(rune) {}

// FocusGained implements fyne.Focusable.
func (*Dialog) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (*Dialog) FocusLost() {}

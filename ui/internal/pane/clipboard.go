package pane

import (
	"errors"

	"fyne.io/fyne/v2"

	"mama/model"
	"mama/model/edit"
	"mama/render/arrange"
)

func (e *Editor) copied() string {
	m := e.ws.Model().Clone()
	e.Pin(m)
	return string(edit.Copy(m, e.ws.Architecture, e.ws.Selection).Marshal())
}

// Copy puts the selection on the clipboard as a small model, which a text editor can take too.
func (e *Editor) Copy() {
	if len(e.ws.Selection) > 0 {
		e.pasted.text = e.copied()
		e.pasted.count = 0
		fyne.CurrentApp().Clipboard().SetContent(e.pasted.text)
	}
}

// Cut copies the selection and deletes it.
func (e *Editor) Cut() {
	e.Copy()
	e.pasted.count = -1 // the first paste goes where it was
	e.ws.Delete()
}

// Paste adds what the clipboard holds, a step further from the original each time.
func (e *Editor) Paste() {
	text := fyne.CurrentApp().Clipboard().Content()
	if text != e.pasted.text {
		e.pasted.text = text
		e.pasted.count = 0
	}
	e.pasted.count++
	e.paste("Paste", text, e.pasted.count)
}

// Duplicate pastes a copy of the selection, and leaves the clipboard alone.
func (e *Editor) Duplicate() {
	if len(e.ws.Selection) > 0 {
		e.paste("Duplicate", e.copied(), 1)
	}
}

var errNothingToPaste = errors.New("there is no part of a model to paste; copy a box first")

func (e *Editor) paste(label, text string, steps float64) {
	offset := steps * 4 * arrange.Grid
	to := edit.Destination{Architecture: e.ws.Architecture, Pipeline: e.ws.Pipeline, Offset: model.Point{offset, offset}}
	made := e.ws.Edit(label, func(m *model.Model) ([]model.Ref, error) {
		fragment, err := model.Parse("", []byte(text))
		if err != nil {
			return nil, errNothingToPaste
		}
		pasted, err := edit.Paste(m, fragment, to)
		if err == nil && len(pasted) == 0 {
			err = errNothingToPaste
		}
		return pasted, err
	})
	if made {
		e.bring(e.ws.Selection, e.include)
	}
}

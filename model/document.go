package model

import (
	"bytes"
	"cmp"
	"errors"
	"os"

	"mama/model/internal/schema"
	"mama/model/internal/undo"
	"mama/model/internal/yamlfile"
)

// Document is a model being edited: it has unlimited undo, and knows its file.
//
// Its state is the text that Save would write, and its model is always read back
// from that text. So nothing can be shown that would not survive saving, and
// undo restores the very bytes. It is not safe for concurrent use, but the models
// that it returns never change, so any goroutine may read them.
type Document struct {
	model          *schema.Model
	path           string
	saved          string // the text when last saved or opened
	onDisk         []byte
	history        undo.History
	importWarnings Problems
}

// NewDocument starts editing a model that has no file yet.
func NewDocument(m *Model) *Document {
	d := &Document{model: yamlfile.Reread(m.inner())}
	d.saved = d.text()
	return d
}

// OpenDocument starts editing a file. One in an LQNS format is imported: the
// document has no path, so saving never overwrites it.
func OpenDocument(path string) (*Document, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	m, err := Parse(path, data)
	if err != nil {
		return nil, err
	}
	source := m.inner().Source()
	if source.Typed != nil {
		return &Document{model: m.inner(), path: path, saved: source.Typed.Text, onDisk: data}, nil
	}
	d := NewDocument(m)
	d.importWarnings = source.Problems
	return d, nil
}

// Model returns the current model. Do not change it: use [Document.Edit].
func (d *Document) Model() *Model { return (*Model)(d.model) }

// Path is the document's file, or empty when it has none yet.
func (d *Document) Path() string { return d.path }

// ImportWarnings lists what was passed over in an imported file.
func (d *Document) ImportWarnings() Problems { return d.importWarnings }

// Bytes returns what Save would write.
func (d *Document) Bytes() []byte { return yamlfile.Bytes(d.model) }

// Dirty reports whether there are unsaved changes, or the file has vanished.
func (d *Document) Dirty() bool { return d.text() != d.saved || d.Vanished() }

// Vanished reports whether the document had a file, and it is no longer there.
func (d *Document) Vanished() bool {
	if d.path == "" {
		return false
	}
	info, err := os.Stat(d.path)
	return err != nil || info.IsDir()
}

func (d *Document) text() string { return d.model.Source().Typed.Text }

// Edit makes one undoable step. The change works on a copy, so nothing happens
// if it fails; one that changes nothing is no step.
func (d *Document) Edit(label string, change func(*Model) error) error {
	draft := d.Model().Clone()
	if err := change(draft); err != nil {
		return err
	}
	d.Commit(label, Revise(draft), false)
	return nil
}

// Revision is a changed model with its text. Writing the text is the slow half of
// [Document.Edit], which a window can leave to another goroutine.
type Revision struct {
	written *schema.Model
	// Faithful is true when the file has no problem, such as a mistyped key, that only
	// reading finds. The changed model then means just what its text does.
	Faithful bool
}

// Revise writes the text of a changed clone of a document's model.
func Revise(changed *Model) Revision {
	written := yamlfile.Reread(changed.inner())
	faithful := len(changed.inner().ReadingProblems()) == 0 && len(written.ReadingProblems()) == 0
	return Revision{written: written, Faithful: faithful}
}

// Commit makes a revision the document's model, as one undoable step or, to amend, as part of the last.
func (d *Document) Commit(label string, r Revision, amend bool) {
	text := r.written.Source().Typed.Text
	if text == d.text() {
		return
	}
	if amend {
		d.history.Extend(label, d.text(), text)
	} else {
		d.history.Record(label, d.text(), text)
	}
	d.model = r.written
}

// Replace makes the given file contents the model, as one undoable step.
func (d *Document) Replace(label string, data []byte) error {
	m, err := Parse(d.model.Source().File, data)
	if err != nil {
		return err
	}
	d.Commit(label, Revise(m), false)
	return nil
}

// UndoLabel names the step that Undo would take back, and is empty when there is none.
func (d *Document) UndoLabel() string { return d.history.UndoLabel() }

// RedoLabel names the step that Redo would make again, and is empty when there is none.
func (d *Document) RedoLabel() string { return d.history.RedoLabel() }

// Undo takes back the last step, and reports whether there was one.
func (d *Document) Undo() bool { return d.history.Undo(d.text(), d.reparse) }

// Redo makes the last undone step again, and reports whether there was one.
func (d *Document) Redo() bool { return d.history.Redo(d.text(), d.reparse) }

func (d *Document) reparse(text string) bool {
	m, err := yamlfile.Parse(cmp.Or(d.path, d.model.Source().File), text)
	if err != nil {
		return false
	}
	m.Source().CRLF = d.model.Source().CRLF
	d.model = m
	return true
}

// Save writes the document to path with [WriteFile], and makes that its file.
// After a failure the old file and the edits are both as they were.
func (d *Document) Save(path string) error {
	data := d.Bytes()
	if err := WriteFile(path, data); err != nil {
		return err
	}
	d.noteOnDisk(data)
	if path != d.path {
		d.path = path
		d.reparse(d.saved) // so that problems name the new file
	}
	return nil
}

func (d *Document) noteOnDisk(data []byte) {
	d.saved = d.text()
	d.onDisk = data
}

// ChangedOnDisk reports whether something else has rewritten the file since it
// was opened, saved, or last found changed by [Document.IgnoreChangeOnDisk].
func (d *Document) ChangedOnDisk() bool {
	data, err := readFile(d.path)
	return err == nil && !bytes.Equal(data, d.onDisk)
}

// IgnoreChangeOnDisk keeps the model as it is, and counts it as unsaved.
func (d *Document) IgnoreChangeOnDisk() {
	d.onDisk, _ = readFile(d.path)
	d.saved = ""
}

// Reload reads the file again, as one undoable step.
func (d *Document) Reload() error {
	if d.path == "" {
		return errors.New("the model has no file to reload")
	}
	data, err := readFile(d.path)
	if err != nil {
		return err
	}
	if err := d.Replace("Reload", data); err != nil {
		return err
	}
	d.noteOnDisk(data)
	return nil
}

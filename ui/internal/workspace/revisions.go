package workspace

import (
	"mama/model"
	"mama/model/parallel"
)

// quickToWrite is the size, in bytes, of a file whose text can be written between two frames.
const quickToWrite = 8000

// pendingEdit is a change that is on view, and whose text the document may not have yet.
type pendingEdit struct {
	label    string
	field    *Typist // nil unless it was typed
	draft    *model.Model
	written  chan error     // nil until writing starts
	revision model.Revision // set once written has given nil
}

// write fails only by a panic.
func (e *pendingEdit) write() error {
	return parallel.Guard(func() error {
		e.revision = model.Revise(e.draft)
		return nil
	})
}

// edits holds the changes on their way to the document. A large model's are shown at
// once, and written in the background, one at a time and in order.
type edits struct {
	unwritten []*pendingEdit
	// shown is the last draft. It stands for the document's model while that is standsFor,
	// so that nothing is drawn or analyzed again when its text arrives.
	shown, standsFor *model.Model
	// typedIn is the field whose step is the document's last, while its model is typedTo.
	typedIn *Typist
	typedTo *model.Model
}

// Model returns the current model, which never changes: an edit makes another.
func (w *Workspace) Model() *model.Model {
	if e := &w.edits; len(e.unwritten) > 0 || e.standsFor == w.Document.Model() {
		return e.shown
	}
	return w.Document.Model()
}

// change makes an undoable step, or adds to the one that is being typed in a field. The caller then calls Sync.
func (w *Workspace) change(label string, field *Typist, change func(*model.Model) error) error {
	e := &w.edits
	base := w.Document.Model()
	if len(e.unwritten) > 0 {
		base = e.shown
	}
	next := &pendingEdit{label: label, field: field, draft: base.Clone()}
	count := len(e.unwritten)
	atOnce := count == 0 && len(w.Document.Bytes()) <= quickToWrite
	err := parallel.Guard(func() error { return change(next.draft) })
	if err == nil && atOnce {
		err = next.write()
	}
	if err != nil {
		w.Loop.notePanic(err)
		return err
	}
	if atOnce {
		w.commit(next)
		return nil
	}
	if count > 1 && field != nil && e.unwritten[count-1].field == field {
		e.unwritten = e.unwritten[:count-1] // typing has overtaken it
	}
	e.unwritten = append(e.unwritten, next)
	e.shown = next.draft
	w.startWriting()
	return nil
}

func (w *Workspace) startWriting() {
	first := w.edits.unwritten[0]
	if first.written != nil {
		return
	}
	first.written = make(chan error, 1)
	w.Loop.inBackground(func() error {
		first.written <- first.write()
		return nil
	}, func(error) {
		if waiting := w.edits.unwritten; len(waiting) > 0 && waiting[0] == first {
			w.finishWriting()
		}
	})
}

// finishWriting waits for the first unwritten edit, and gives it to the document.
func (w *Workspace) finishWriting() {
	e := &w.edits
	first := e.unwritten[0]
	if err := <-first.written; err != nil {
		// The later edits build on this one, so the view goes back to what the document holds.
		w.edits = edits{}
		w.Sync(Meaning)
		w.Loop.notePanic(err)
		return
	}
	e.unwritten = e.unwritten[1:]
	w.commit(first)
	switch {
	case len(e.unwritten) > 0:
		w.startWriting()
		w.Announce(Saved)
	case first.revision.Faithful:
		e.standsFor = w.Document.Model()
		w.meaning = w.Document.Model()
		if w.checkOwed {
			w.check()
		}
		w.Announce(Saved)
	default:
		e.standsFor = nil
		if first.field != nil {
			w.Sync(Meaning | Typed)
		} else {
			w.Sync(Meaning)
		}
	}
}

func (w *Workspace) commit(done *pendingEdit) {
	e := &w.edits
	before := w.Document.Model()
	w.Document.Commit(done.label, done.revision, done.field != nil && done.field == e.typedIn && before == e.typedTo)
	if after := w.Document.Model(); after != before {
		e.typedIn = done.field
		e.typedTo = after
	}
}

// Flush brings the document up to date with all that has been typed and changed.
func (w *Workspace) Flush() {
	w.FlushTyping()
	for len(w.edits.unwritten) > 0 {
		w.finishWriting()
	}
}

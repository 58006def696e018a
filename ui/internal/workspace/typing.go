package workspace

import (
	"time"

	"mama/model"
)

// typing is the state of a run of keystrokes in one field.
type typing struct {
	field  *Typist
	change func(*model.Model) // nil when nothing is waiting
	cancel func()
	cost   time.Duration // of the last change
}

// Typist stands for one text field.
type Typist struct{ Label string }

// Type changes a value as it is typed. Keystrokes in one field make one undoable
// step, and on a large model they are taken a few at a time, so typing never lags.
func (w *Workspace) Type(field *Typist, change func(*model.Model)) {
	t := &w.typing
	if t.field != field {
		w.FlushTyping()
	}
	if t.change == nil {
		t.cancel = w.Loop.After(min(30*time.Millisecond+5*t.cost, time.Second), w.FlushTyping)
	}
	t.field = field
	t.change = change
}

// FlushTyping takes into the model any typing that is waiting.
func (w *Workspace) FlushTyping() {
	t := &w.typing
	change := t.change
	if change == nil {
		return
	}
	t.change = nil
	t.cancel()
	before := w.Model()
	start := time.Now()
	_ = w.change(t.field.Label, t.field, func(m *model.Model) error { change(m); return nil }) // it cannot fail
	t.cost = time.Since(start)
	if w.Model() != before {
		w.Sync(Typed)
	}
}

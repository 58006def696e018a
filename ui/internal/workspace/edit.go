package workspace

import (
	"context"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/model/edit"
	"mama/model/parallel"
)

// Edit makes one undoable step that leaves the drawing's boxes where they are,
// and selects what the change returns, unless that is nil. It reports whether it could.
func (w *Workspace) Edit(label string, change func(*model.Model) ([]model.Ref, error)) bool {
	w.FlushTyping()
	hadNoArchitecture := len(w.Model().Architectures) == 0
	var made []model.Ref
	err := w.change(label, nil, func(m *model.Model) (err error) {
		w.Pin(m)
		made, err = change(m)
		return err
	})
	if err != nil {
		w.Refuse(err)
		return false
	}
	w.Sync(w.adopt(made))
	if hadNoArchitecture {
		w.explainFirstArchitecture()
	}
	return true
}

// Preview shows what an edit would do, under a highlight whose Apply makes it.
func (w *Workspace) Preview(h *Highlight, label string, change func(*model.Model) ([]model.Ref, error)) {
	w.FlushTyping()
	w.WhenDrawn(func() {
		draft := w.Model().Clone()
		w.Pin(draft)
		if _, err := change(draft); err != nil {
			w.Refuse(err)
			return
		}
		h.Preview = draft
		h.Apply = func() {
			w.SetHighlight(nil)
			w.Edit(label, func(m *model.Model) ([]model.Ref, error) {
				m.Layout = draft.Clone().Layout // as it was previewed
				return change(m)
			})
		}
		w.SetHighlight(h)
	})
}

// adopt selects things or, for an architecture or a pipeline, brings it into view.
func (w *Workspace) adopt(made []model.Ref) Change {
	switch {
	case made == nil:
		return 0
	case len(made) == 1 && made[0].Kind == model.KindArchitecture:
		w.Architecture = made[0].Name
		w.Selection = nil
		return Meaning | Selected
	case len(made) == 1 && made[0].Kind == model.KindPipeline:
		w.Pipeline = made[0].Name
		w.Selection = nil
		return Meaning | Selected
	}
	w.Selection = made
	return Selected
}

// One turns the result of an edit that makes one thing into the result of [Workspace.Edit].
func One(ref model.Ref, err error) ([]model.Ref, error) { return []model.Ref{ref}, err }

// Rename renames a thing, and keeps it selected or in view. Also is announced with the change.
func (w *Workspace) Rename(ref model.Ref, name string, also Change) error {
	w.FlushTyping()
	if name == ref.Name {
		return nil
	}
	err := w.change("Rename "+ref.Name, nil, func(m *model.Model) error {
		w.Pin(m)
		return m.Rename(w.Architecture, ref, name)
	})
	if err != nil {
		return err
	}
	renamed := ref
	renamed.Name = name
	if ref.Kind == model.KindArchitecture || ref.Kind == model.KindPipeline || len(w.Selection) == 1 && w.Selection[0] == ref {
		also |= w.adopt([]model.Ref{renamed})
	}
	w.Sync(also)
	return nil
}

// Delete removes the selection.
func (w *Workspace) Delete() { w.Remove(w.Selection...) }

// Remove deletes things.
func (w *Workspace) Remove(refs ...model.Ref) {
	if len(refs) > 0 {
		w.Edit("Delete", func(m *model.Model) ([]model.Ref, error) {
			m.Delete(w.Architecture, refs...)
			return nil, nil
		})
	}
}

// Duplicate copies an architecture or a pipeline, and brings the copy into view.
func (w *Workspace) Duplicate(ref model.Ref) {
	w.Edit("Duplicate "+ref.Name, func(m *model.Model) ([]model.Ref, error) { return One(edit.Duplicate(m, ref)) })
}

// Undo takes back the last step.
func (w *Workspace) Undo() { w.travel(w.Document.Undo) }

// Redo makes the last undone step again.
func (w *Workspace) Redo() { w.travel(w.Document.Redo) }

func (w *Workspace) travel(step func() bool) {
	w.Flush()
	before := w.Model()
	if !step() {
		return
	}
	// Follow an architecture that the step has added, restored or renamed.
	for _, a := range w.Model().Architectures {
		if before.Architecture(a.Name) == nil {
			w.Sync(w.adopt([]model.Ref{{Kind: model.KindArchitecture, Name: a.Name}}))
			return
		}
	}
	w.Sync(0)
}

// check finds the problems, once the document has the text that their lines refer to.
func (w *Workspace) check() {
	w.checkOwed = len(w.edits.unwritten) > 0
	if w.checkOwed {
		w.checking.Stop()
		return
	}
	m := w.Document.Model()
	options := w.Options()
	Run(w.checking, func(ctx context.Context, _ func(analysis.Progress)) (model.Problems, error) {
		return analysis.Check(ctx, m, options)
	}, func(problems model.Problems, err error) {
		if err != nil {
			problems = model.Problems{{Message: parallel.Summary(err)}}
		}
		w.Problems = slices.Concat(problems, w.Document.ImportWarnings())
		w.Announce(Checked)
	})
}

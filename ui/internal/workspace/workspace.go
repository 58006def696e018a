// Package workspace is the state of one window, with no Fyne in it: the
// document, what is selected and lit, and the work going on in the background.
// Only the window's goroutine may use it.
package workspace

import (
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/scene"
)

// Change is a set of things that have changed.
type Change uint16

// The changes.
const (
	Opened      Change = 1 << iota // another document
	Edited                         // its text, if only a position
	Meaning                        // more than positions, or the architecture or pipeline in view
	Switched                       // another architecture or pipeline was chosen
	Selected                       // the selection
	Highlighted                    // the highlight
	Checked                        // the problems
	Saved                          // the document's file or text, or whether it is dirty
	Typed                          // set with Edited when the inspector made the change, and already shows it
	Offered                        // the offer
)

// Highlight is what an answer lights on the diagrams.
type Highlight struct {
	Caption string
	Marks   scene.Marks
	// Preview, unless nil, is drawn in place of the model, and Apply makes it real.
	Preview *model.Model
	Apply   func()
	// Pick, unless nil, takes clicks on parts in place of selecting them.
	Pick func(model.Ref)
	// Cleared, unless nil, is called when the highlight goes or another takes its place.
	Cleared func()
}

// Workspace is the state of one window.
type Workspace struct {
	Loop         *Loop
	Document     *model.Document
	Architecture string
	Pipeline     string
	Selection    []model.Ref
	Highlight    *Highlight
	Offer        *Offer
	Problems     model.Problems
	// Pin writes the positions on view into a model, so that an edit moves nothing else.
	Pin func(*model.Model)
	// WhenDrawn makes a call once the diagram on view shows the current model.
	WhenDrawn func(func())
	// Refuse tells the person why an edit could not be made.
	Refuse func(error)

	cache     *analysis.Cache
	meaning   *model.Model
	checking  *Job
	checkOwed bool
	typing    typing
	edits     edits
	listeners []listener
}

type listener struct {
	about Change
	call  func(Change)
}

// New makes a workspace on an empty model.
func New(loop *Loop) *Workspace {
	w := &Workspace{Loop: loop, checking: loop.NewJob(), Pin: func(*model.Model) {}, Refuse: func(error) {}}
	w.WhenDrawn = func(call func()) { call() }
	w.Open(model.NewDocument(&model.Model{}))
	return w
}

// Options returns those for analysing the architecture in view.
func (w *Workspace) Options() analysis.Options {
	return analysis.Options{Architecture: w.Architecture, Cache: w.cache}
}

// Names lists the things of some kinds, in the application and the architecture in view.
func (w *Workspace) Names(kinds ...model.Kind) []string {
	var names []string
	for _, ref := range w.Model().Refs(w.Architecture) {
		if slices.Contains(kinds, ref.Kind) {
			names = append(names, ref.Name)
		}
	}
	return names
}

// Groups lists the user groups and the open streams.
func (w *Workspace) Groups() []string {
	var names []string
	for _, t := range w.Model().Tasks {
		if t.Users.Given() {
			names = append(names, t.Name)
		}
		for _, e := range t.Entries {
			if e.Arrivals.Given() {
				names = append(names, e.Name)
			}
		}
	}
	return names
}

// On calls a function after any of some changes.
func (w *Workspace) On(about Change, call func(Change)) {
	w.listeners = append(w.listeners, listener{about, call})
}

// Announce tells the listeners of a change.
func (w *Workspace) Announce(change Change) {
	if change&Meaning != 0 {
		w.check()
	}
	for _, l := range w.listeners {
		if l.about&change != 0 {
			l.call(change)
		}
	}
}

// Open replaces the document.
func (w *Workspace) Open(document *model.Document) {
	w.Flush()
	w.SetHighlight(nil)
	w.SetOffer(nil)
	w.edits = edits{}
	w.Document = document
	w.Architecture = ""
	w.Pipeline = ""
	w.Selection = nil
	w.Problems = nil
	w.cache = &analysis.Cache{}
	w.meaning = nil
	w.Sync(Opened | Selected | Checked)
}

// Sync follows a change to the document, and announces it with whatever else it brought.
func (w *Workspace) Sync(change Change) {
	m := w.Model()
	architecture := w.Architecture
	pipeline := w.Pipeline
	count := len(w.Selection)
	hadNone := w.meaning != nil && len(w.meaning.Architectures) == 0
	if (w.Architecture != model.Perfect || hadNone) && m.Architecture(w.Architecture) == nil {
		w.Architecture = model.Perfect
		if len(m.Architectures) > 0 {
			w.Architecture = m.Architectures[0].Name
		}
	}
	if m.Pipeline(w.Pipeline) == nil {
		w.Pipeline = ""
		if len(m.Pipelines) > 0 {
			w.Pipeline = m.Pipelines[0].Name
		}
	}
	w.Selection = slices.DeleteFunc(slices.Clone(w.Selection), func(ref model.Ref) bool { return !m.Has(w.Architecture, ref) })
	if len(w.Selection) != count {
		change |= Selected
	}
	if change&Meaning == 0 && (w.meaning == nil || architecture != w.Architecture || pipeline != w.Pipeline || !m.SameMeaning(w.meaning)) {
		change |= Meaning
	}
	w.meaning = m
	if w.Offer != nil && !w.Offer.holds() {
		w.Offer = nil
		change |= Offered
	}
	w.Announce(change | Edited | Saved)
}

// ShowArchitecture brings another architecture into view.
func (w *Workspace) ShowArchitecture(name string) { w.show(&w.Architecture, name) }

// ShowPipeline brings another pipeline into view.
func (w *Workspace) ShowPipeline(name string) { w.show(&w.Pipeline, name) }

func (w *Workspace) show(current *string, name string) {
	if *current != name {
		w.FlushTyping()
		*current = name
		w.Sync(Meaning | Switched)
	}
}

// Select replaces the selection.
func (w *Workspace) Select(refs ...model.Ref) {
	if !slices.Equal(refs, w.Selection) {
		w.FlushTyping()
		w.Selection = refs
		w.Announce(Selected)
	}
}

// Toggle adds a thing to the selection, or takes it out.
func (w *Workspace) Toggle(ref model.Ref) { w.Select(Toggled(w.Selection, ref)...) }

// Toggled returns a list with an item added, or with it taken out if it was there.
func Toggled[T comparable](list []T, item T) []T {
	if i := slices.Index(list, item); i >= 0 {
		return slices.Delete(slices.Clone(list), i, i+1)
	}
	return append(slices.Clone(list), item)
}

// SetHighlight replaces the highlight. Nil clears it, and the current one again shows what has changed in it.
func (w *Workspace) SetHighlight(h *Highlight) {
	old := w.Highlight
	if old == nil && h == nil {
		return
	}
	w.Highlight = h
	if old != nil && old != h && old.Cleared != nil {
		old.Cleared()
	}
	w.Announce(Highlighted)
}

// Withdraw clears the highlight if it is the given one.
func (w *Workspace) Withdraw(h *Highlight) {
	if w.Highlight == h {
		w.SetHighlight(nil)
	}
}

// Marks returns all that the diagrams should mark.
func (w *Workspace) Marks() scene.Marks {
	marks := highlight.Problems(w.Problems, w.Architecture)
	if w.Highlight != nil {
		marks = marks.With(w.Highlight.Marks)
	}
	marks.Add(scene.Selected, w.Selection...)
	return marks
}

// Package undo keeps the history of a text, as the changes that led to it.
package undo

import "strings"

// History is unlimited. It holds only what each step changed, and is given the text to work on.
type History struct{ done, undone []step }

// step is a change of text: what starts at the offset goes from one string to another.
type step struct {
	label    string
	offset   int
	from, to string
}

func stepBetween(label, from, to string) step {
	shorter := min(len(from), len(to))
	head := 0
	for head < shorter && from[head] == to[head] {
		head++
	}
	tail := 0
	for tail < shorter-head && from[len(from)-1-tail] == to[len(to)-1-tail] {
		tail++
	}
	return step{
		label:  label,
		offset: head,
		from:   strings.Clone(from[head : len(from)-tail]),
		to:     strings.Clone(to[head : len(to)-tail]),
	}
}

func (s step) apply(text string) string { return text[:s.offset] + s.to + text[s.offset+len(s.from):] }

func (s step) reversed() step { return step{label: s.label, offset: s.offset, from: s.to, to: s.from} }

// Record adds a step, and forgets the steps that were undone.
func (h *History) Record(label, before, after string) {
	h.done = append(h.done, stepBetween(label, before, after))
	h.undone = nil
}

// Extend is [History.Record], but makes the change part of the last step if there is one.
func (h *History) Extend(label, before, after string) {
	if count := len(h.done); count > 0 {
		last := h.done[count-1]
		h.done = h.done[:count-1]
		label = last.label
		before = last.reversed().apply(before)
	}
	h.Record(label, before, after)
}

// UndoLabel names the step that Undo would take back, and is empty when there is none.
func (h *History) UndoLabel() string { return lastLabel(h.done) }

// RedoLabel names the step that Redo would make again, and is empty when there is none.
func (h *History) RedoLabel() string { return lastLabel(h.undone) }

func lastLabel(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].label
}

// Undo offers accept the text as it was before the last step, and reports whether that step was taken back.
func (h *History) Undo(text string, accept func(string) bool) bool {
	return travel(&h.done, &h.undone, text, accept)
}

// Redo is [History.Undo] for making the last undone step again.
func (h *History) Redo(text string, accept func(string) bool) bool {
	return travel(&h.undone, &h.done, text, accept)
}

func travel(from, to *[]step, text string, accept func(string) bool) bool {
	last := len(*from) - 1
	if last < 0 {
		return false
	}
	back := (*from)[last].reversed()
	if !accept(back.apply(text)) {
		return false
	}
	*from = (*from)[:last]
	*to = append(*to, back)
	return true
}

package undo

import (
	"testing"

	"pgregory.net/rapid"
)

// The oracle keeps every text whole.
func TestHistoryAgreesWithAListOfTexts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var history History
		texts := []string{""}
		at := 0
		text := ""
		accept := func(next string) bool {
			text = next
			return true
		}
		t.Repeat(map[string]func(*rapid.T){
			"change": func(t *rapid.T) {
				next := rapid.StringMatching("[abé]{0,6}").Draw(t, "text")
				if at > 0 && rapid.Bool().Draw(t, "extend") {
					history.Extend("", text, next)
				} else {
					history.Record("", text, next)
					at++
				}
				texts = append(texts[:at], next)
				text = next
			},
			"undo": func(t *rapid.T) {
				if history.Undo(text, accept) != (at > 0) {
					t.Fatalf("undo at step %d", at)
				}
				at = max(at-1, 0)
			},
			"redo": func(t *rapid.T) {
				if history.Redo(text, accept) != (at < len(texts)-1) {
					t.Fatalf("redo at step %d of %d", at, len(texts)-1)
				}
				at = min(at+1, len(texts)-1)
			},
			"": func(t *rapid.T) {
				if text != texts[at] {
					t.Fatalf("the text is %q, and was %q", text, texts[at])
				}
			},
		})
	})
}

// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest gives the candidate that the word is most likely a slip for, or "".
func Nearest(word string, candidates []string) string {
	const longestName = 200
	if len(word) > longestName {
		return ""
	}
	word = strings.ToLower(word)
	best := ""
	least := max(2, len(word)/3) + 1
	for _, candidate := range candidates {
		if gap := len(candidate) - len(word); gap >= least || -gap >= least {
			continue
		}
		if d := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); d < least && d < len(word) {
			best = candidate
			least = d
		}
	}
	return best
}

// Suggester words the errors about unknown names. It stops looking for near
// ones after the first few, so that a file with thousands is refused quickly.
type Suggester struct{ Made int }

// Unknown words the error, with the nearest candidate or else the given remedy.
func (s *Suggester) Unknown(what, name string, candidates func() []string, otherwise string) string {
	const mostSuggestions = 50
	s.Made++
	if s.Made <= mostSuggestions {
		if near := Nearest(name, candidates()); near != "" {
			otherwise = fmt.Sprintf("did you mean %q?", near)
		}
	}
	return fmt.Sprintf("unknown %s %q; %s", what, name, otherwise)
}

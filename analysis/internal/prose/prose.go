// Package prose puts names into sentences.
package prose

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// mostListed keeps a sentence about thousands of parts readable.
const mostListed = 6

// List gives "a", "a and b" or "a, b and c", with any conjunction. It cuts a
// long list short, saying how many more there are.
func List(items []string, conjunction string) string {
	last := len(items) - 1
	switch {
	case last < 1:
		return strings.Join(items, "")
	case last >= mostListed:
		return fmt.Sprintf("%s %s %d more", strings.Join(items[:mostListed-1], ", "), conjunction, len(items)-mostListed+1)
	}
	return fmt.Sprintf("%s %s %s", strings.Join(items[:last], ", "), conjunction, items[last])
}

// Are gives "a is" or "a and b are".
func Are(items []string) string {
	if len(items) == 1 {
		return items[0] + " is"
	}
	return List(items, "and") + " are"
}

// Hint ends an error about an unknown name with the nearest known one, if any is near.
func Hint(name string, known []string) string {
	hint := ""
	least := 3
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < min(least, len(name)) {
			hint = fmt.Sprintf("; did you mean %q?", candidate)
			least = d
		}
	}
	return hint
}

// Number writes a small count as a word.
func Number(n int) string {
	if words := [...]string{"none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"}; n < len(words) {
		return words[n]
	}
	return fmt.Sprint(n)
}

// Verb gives "a fails" or "a and b fail", for a regular verb.
func Verb(subjects []string, verb string) string {
	if len(subjects) == 1 {
		return subjects[0] + " " + verb + "s"
	}
	return List(subjects, "and") + " " + verb
}

// Share gives "a third" where that is just so, and otherwise a percentage.
func Share(share float64) string {
	const roundoff = 1e-9
	for _, simple := range []struct {
		share float64
		words string
	}{{1, "all"}, {3.0 / 4, "three quarters"}, {2.0 / 3, "two thirds"}, {1.0 / 2, "half"}, {1.0 / 3, "a third"}, {1.0 / 4, "a quarter"}, {1.0 / 5, "a fifth"}} {
		if math.Abs(share-simple.share) < roundoff {
			return simple.words
		}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*share, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}

// Capital starts a phrase of ours with a capital letter. It is not for users' names.
func Capital(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

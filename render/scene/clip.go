package scene

import (
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

const ellipsis = "…"

// characters splits text where a reader would: never between a letter and its accent.
func characters(text string) []string {
	var all []string
	for rest, state := text, -1; rest != ""; {
		var next string
		next, rest, _, state = uniseg.FirstGraphemeClusterInString(rest, state)
		all = append(all, next)
	}
	return all
}

// mostThatFit finds the largest count, up to a limit, of characters whose text fits a width.
func (f Font) mostThatFit(limit int, width float64, text func(count int) string) int {
	limit = min(limit, int(max(0, width)/f.Size*8)) // no letter is narrower than an eighth of an em
	return sort.Search(limit, func(i int) bool { return f.Width(text(i+1)) > width })
}

// Clip shortens text until it fits. It cuts the middle, since long names mostly differ at their ends.
func (f Font) Clip(text string, width float64) string {
	if f.Width(text) <= width {
		return text
	}
	return f.ends(text, ellipsis, width)
}

// ends puts as much of a text's start and end as fits on the two sides of a middle.
func (f Font) ends(text, middle string, width float64) string {
	all := characters(text)
	around := func(count int) string {
		head := strings.Join(all[:(count+1)/2], "")
		tail := strings.Join(all[len(all)-count/2:], "")
		return strings.TrimRight(head, " ") + middle + strings.TrimLeft(tail, " ")
	}
	return around(min(len(all), max(1, f.mostThatFit(len(all)-1, width, around))))
}

// ClipApart gives each name a label that fits, and no two names the same one.
// Where [Font.Clip] would make names alike, their labels show where they differ.
func (f Font) ClipApart(names []string, width float64) map[string]string {
	labels := make(map[string]string, len(names))
	for _, name := range names {
		labels[name] = f.Clip(name, width)
	}
	for _, group := range alike(labels) {
		for name, words := range differences(group) {
			if label := f.ends(name, ellipsis+words, width); f.Width(label) <= width {
				labels[name] = label
			}
		}
	}
	number := 0 // the last resort, when there is no room for the words
	for groups := alike(labels); len(groups) > 0; groups = alike(labels) {
		for _, name := range slices.Concat(groups...) {
			number++
			mark := fmt.Sprintf(" (%d)", number)
			labels[name] = f.Clip(name, width-f.Width(mark)) + mark
		}
	}
	return labels
}

// alike lists the groups of names that share a label, all in alphabetical order.
func alike(labels map[string]string) [][]string {
	named := make(map[string][]string, len(labels))
	for name, label := range labels {
		named[label] = append(named[label], name)
	}
	maps.DeleteFunc(named, func(_ string, names []string) bool { return len(names) == 1 })
	var groups [][]string
	for _, label := range slices.Sorted(maps.Keys(named)) {
		groups = append(groups, slices.Sorted(slices.Values(named[label])))
	}
	return groups
}

// differences gives each of some sorted names the words that set it apart, with an ellipsis after each.
func differences(names []string) map[string]string {
	if len(names) == 1 {
		return map[string]string{names[0]: ""}
	}
	first := []rune(names[0])
	last := []rune(names[len(names)-1])
	shared := 0
	for shared < min(len(first), len(last)) && first[shared] == last[shared] {
		shared++
	}
	having := map[string][]string{}
	for _, name := range names {
		word := wordAt([]rune(name), shared)
		having[word] = append(having[word], name)
	}
	found := map[string]string{}
	for word, group := range having {
		for name, more := range differences(group) {
			found[name] = word + ellipsis + more
		}
	}
	return found
}

// wordAt gives the character at a place, if there is one, with the letters and digits close by.
func wordAt(name []rune, at int) string {
	const reach = 7
	inWord := func(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }
	start := at
	end := min(at+1, len(name))
	for start > max(0, at-reach) && inWord(name[start-1]) {
		start--
	}
	for end < min(len(name), at+reach) && inWord(name[end]) {
		end++
	}
	return string(name[start:end])
}

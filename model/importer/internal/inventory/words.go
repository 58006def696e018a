package inventory

import (
	"fmt"
	"strings"
)

// How many names a sentence lists before it counts the rest.
const (
	shortList = 6
	longList  = 20
)

// List joins names for a sentence, and counts those past the first few.
func List(names []string) string { return list(names, shortList) }

// LongList is [List] for names that the reader will want to go through.
func LongList(names []string) string { return list(names, longList) }

func list(names []string, most int) string {
	switch n := len(names); {
	case n > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), n-most+1)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// Count gives a number with its noun, which takes an s in the plural.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

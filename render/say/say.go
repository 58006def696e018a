// Package say writes numbers for people to read, so that the commands, the
// window and the reports all write them alike.
package say

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// None stands for a figure that is not defined, such as a share of nothing.
const None = "-"

// Optional writes what x points at, or [None].
func Optional(x *float64, write func(float64) string) string {
	if x == nil {
		return None
	}
	return write(*x)
}

// Figure gives x to four significant digits.
func Figure(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		return strconv.FormatFloat(x, 'e', 3, 64)
	case size >= 999.95:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return fmt.Sprintf("%#.4g", x)
}

// Bounds gives "low to high", with up to four more digits than [Figure] where they would look equal.
func Bounds(low, high float64) string {
	from := Figure(low)
	to := Figure(high)
	for digits := 5; from == to && low != high && digits <= 8; digits++ {
		from = fmt.Sprintf("%#.*g", digits, low)
		to = fmt.Sprintf("%#.*g", digits, high)
	}
	return strings.TrimSuffix(from, ".") + " to " + strings.TrimSuffix(to, ".")
}

// Short gives x to four significant digits at most, for a value that was chosen
// rather than worked out, such as a parameter or a tick on an axis.
func Short(x float64) string {
	return strconv.FormatFloat(rounded(x, 4), 'g', -1, 64)
}

// rounded keeps so many significant digits.
func rounded(x float64, digits int) float64 {
	kept, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return kept
}

// Probability is like [Figure], but keeps two digits of what a value close to 1 lacks.
func Probability(p float64) string {
	if p == 1 {
		return "1"
	}
	if p > 0.99 && p < 1 {
		return strconv.FormatFloat(p, 'f', min(int(-math.Log10(1-p))+2, 16), 64)
	}
	return Figure(p)
}

// Percent gives a share to a tenth of a percent, but with two digits at least
// of a small one, and of what a large one lacks.
func Percent(share float64) string {
	x := 100 * share
	if x > 0 && x < 1e-7 {
		return "< 0.0000001%"
	}
	if size := math.Abs(x); size >= 1e-7 && size < 0.995 {
		return fmt.Sprintf("%.*f%%", 1-int(math.Floor(math.Log10(size*1.005))), x)
	}
	if lack := 100 - x; lack > 1e-10 && lack < 0.995 {
		return fmt.Sprintf("%.*f%%", int(-math.Log10(lack*1.005))+2, x)
	}
	return fmt.Sprintf("%.1f%%", x)
}

// Availability is the one way to write one: a percentage with two digits of what
// it lacks, up to nine nines. It takes the unavailability, which keeps those digits.
func Availability(unavailability float64) string {
	switch {
	case unavailability <= 0:
		return "100%"
	case unavailability < 1e-9:
		return "> 99.9999999%"
	}
	return Percent(1 - unavailability)
}

// Rate gives so many a second.
func Rate(perSecond float64) string { return Figure(perSecond) + " /s" }

// Seldom is the [Count] of what almost never happens.
const Seldom = "< 0.0001"

// Count gives how often something happens on average, to three significant digits at most.
func Count(x float64) string {
	switch {
	case x > 0 && x < 1e-4:
		return Seldom
	case x >= 10_000:
		return message.NewPrinter(language.English).Sprintf("%.0f", rounded(x, 3))
	}
	return threeDigits(x)
}

const day = 86400

// Duration gives seconds in the unit that suits them.
func Duration(seconds float64) string {
	if seconds == 0 {
		return "0"
	}
	for _, unit := range []struct {
		name       string
		size, from float64
	}{{"d", day, 47.95 * 3600}, {"h", 3600, 119.5 * 60}, {"min", 60, 119.5}, {"s", 1, 0.9995}, {"ms", 1e-3, 0.9995e-4}} {
		if seconds >= unit.from {
			return threeDigits(seconds/unit.size) + " " + unit.name
		}
	}
	return fmt.Sprintf("%.3g µs", seconds*1e6)
}

// Unbroken joins each unit to the figure before it, and each sign to the figure after it,
// so that a line does not break between
// them. A pair stays apart unless it fits.
func Unbroken(words []string, fits func(pair string) bool) []string {
	var joined []string
	for _, word := range words {
		if last := len(joined) - 1; last >= 0 && (clings(word) || leads(joined[last])) && fits(joined[last]+" "+word) {
			joined[last] += " " + word
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}

// leads reports whether a word is a sign that belongs with the figure after it.
func leads(word string) bool { return word == "<" || word == ">" || word == "±" }

// clings reports whether a word is a unit that this package writes, or a footnote's mark.
func clings(word string) bool {
	isFootnote := len(word) == len("[1]") && word[0] == '[' && word[2] == ']'
	return isFootnote || slices.Contains([]string{"µs", "ms", "s", "min", "h", "d", "/s"}, strings.TrimRight(word, ".,:;)"))
}

func threeDigits(x float64) string {
	if x >= 999.5 && x < 1e9 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// Downtime gives an unavailability as the time lost in a year of 365 days.
// Nobody counts a year's downtime in fractions of a second.
func Downtime(unavailability float64) string {
	seconds := unavailability * 365 * day
	if seconds > 0 && seconds < 0.9995 {
		return "< 1 s"
	}
	return Duration(seconds)
}

// TwoDigits rounds a rough figure to two significant digits.
func TwoDigits(x float64) string {
	return strconv.FormatFloat(rounded(x, 2), 'f', -1, 64)
}

// Counted gives "1 path" or "2 paths".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// List joins up to most names. Of more, it gives the first and counts the rest.
func List(names []string, most int) string {
	if shown := max(most-1, 1); len(names) > shown+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// And joins every item, with "and" before the last.
func And(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Outcomes names the five shares of a pipeline's stage, in the order that results list them.
func Outcomes() []string {
	return []string{"correct emission", "incorrect emission", "correct omission", "incorrect omission", "no wrong action"}
}

// Capital starts a text with a capital letter.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

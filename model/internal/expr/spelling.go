package expr

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// units are the ways to write a time, and the one that messages suggest comes first.
var units = []struct {
	seconds float64
	names   []string
}{
	{1e-9, []string{"ns"}},
	{1e-6, []string{"us", "µs", "μs"}},
	{1e-3, []string{"ms", "msec", "millisecond", "milliseconds"}},
	{1, []string{"s", "sec", "secs", "second", "seconds"}},
	{60, []string{"min", "mins", "minute", "minutes"}},
	{3600, []string{"h", "hr", "hrs", "hour", "hours"}},
	{day, []string{"d", "day", "days"}},
	{7 * day, []string{"w", "wk", "wks", "week", "weeks"}},
	{365 * day, []string{"y", "yr", "yrs", "year", "years"}},
}

const day = 86400

// unitOf gives the seconds in a unit and its shortest name, or 0 for any other word.
func unitOf(word string) (seconds float64, name string) {
	word = strings.ToLower(word)
	for _, unit := range units {
		if slices.Contains(unit.names, word) {
			return unit.seconds, unit.names[0]
		}
	}
	return 0, ""
}

var (
	countWords = map[string]float64{
		"half a": 0.5, "half an": 0.5, "a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6,
		"seven": 7, "eight": 8, "nine": 9, "ten": 10, "eleven": 11, "twelve": 12, "fifteen": 15, "twenty": 20, "thirty": 30,
		"forty": 40, "fifty": 50, "sixty": 60, "ninety": 90,
	}
	periodWords = map[string]string{"hourly": "1h", "daily": "1d", "weekly": "1w", "monthly": "30d", "quarterly": "90d", "yearly": "1y"}
	monthWords  = []string{"mo", "mon", "month", "months"}

	inWords  = regexp.MustCompile(`^([a-z]+(?: an?)?) ([a-z]+)$`)
	piece    = regexp.MustCompile(`(\d+\.?\d*) ?([a-zµμ]+) ?`)
	fraction = regexp.MustCompile(`^(?:(\d+) ?\+? )?(\d+) ?/ ?(\d+) ?([a-z]+)$`)
	clock    = regexp.MustCompile(`^(\d+):(\d\d)(?::(\d\d))?$`)
)

// Respell says how to write a time that was typed as people say it, or as another
// program would: "two weeks", 30m, 1h30m, 1:30 or 1/2 h. It is empty for any other text.
func Respell(text string) string {
	text = strings.ToLower(strings.Join(strings.Fields(text), " "))
	spelling := cmp.Or(periodWords[text], respellWords(text), respellFraction(text), respellClock(text), respellPieces(text))
	if spelling == "" || spelling == text {
		return ""
	}
	return "write " + spelling
}

// spell writes a count of some unit, which may be one that a file cannot have.
func spell(count float64, word string) string {
	const daysInMonth = 30
	_, unit := unitOf(word)
	switch {
	case word == "m":
		unit = "min"
	case slices.Contains(monthWords, word):
		count *= daysInMonth
		unit = "d"
	case unit == "":
		return ""
	}
	return strconv.FormatFloat(count, 'f', -1, 64) + unit
}

func respellWords(text string) string {
	found := inWords.FindStringSubmatch(text)
	if found == nil || countWords[found[1]] == 0 {
		return ""
	}
	return spell(countWords[found[1]], found[2])
}

func respellFraction(text string) string {
	found := fraction.FindStringSubmatch(text)
	if found == nil {
		return ""
	}
	whole, _ := strconv.ParseFloat(found[1], 64)
	above, _ := strconv.ParseFloat(found[2], 64)
	below, _ := strconv.ParseFloat(found[3], 64)
	if time := spell(whole*below+above, found[4]); time != "" {
		return time + " / " + found[3]
	}
	return ""
}

func respellClock(text string) string {
	switch found := clock.FindStringSubmatch(text); {
	case found == nil:
		return ""
	case found[3] == "":
		return fmt.Sprintf("%sh + %smin, or %[1]smin + %[2]ss", found[1], found[2])
	default:
		return fmt.Sprintf("%sh + %smin + %ss", found[1], found[2], found[3])
	}
}

func respellPieces(text string) string {
	if piece.ReplaceAllString(text, "") != "" {
		return ""
	}
	var terms []string
	for _, found := range piece.FindAllStringSubmatch(text, -1) {
		count, _ := strconv.ParseFloat(found[1], 64)
		terms = append(terms, spell(count, found[2]))
	}
	if slices.Contains(terms, "") {
		return ""
	}
	return strings.Join(terms, " + ")
}

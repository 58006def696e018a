package draft

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// lineWidth is where a mapping stops fitting on one line.
const lineWidth = 100

// text is YAML being written. It is written by hand, and not by the library, for the sake of its comments and blank lines.
type text struct{ strings.Builder }

type pair struct{ key, value string }

func (t *text) line(depth int, format string, args ...any) {
	t.WriteString(strings.Repeat("  ", depth) + fmt.Sprintf(format, args...) + "\n")
}

func (t *text) section(name string) { t.line(0, "\n%s:", name) }

// mapping writes pairs on one line if they fit, and otherwise on one each. It writes nothing if there are none.
func (t *text) mapping(depth int, key string, pairs []pair) {
	if len(pairs) == 0 {
		return
	}
	if flow := inBraces(pairs...); 2*depth+utf8.RuneCountInString(key+": "+flow) <= lineWidth {
		t.line(depth, "%s: %s", key, flow)
		return
	}
	t.line(depth, "%s:", key)
	t.block(depth+1, pairs)
}

func (t *text) block(depth int, pairs []pair) {
	for _, p := range pairs {
		t.line(depth, "%s: %s", p.key, p.value)
	}
}

func inBraces(pairs ...pair) string {
	items := make([]string, len(pairs))
	for i, p := range pairs {
		items[i] = p.key + ": " + p.value
	}
	return "{" + strings.Join(items, ", ") + "}"
}

func inBrackets(names []string) string {
	items := make([]string, len(names))
	for i, name := range names {
		items[i] = quoted(name)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

var (
	plainName = regexp.MustCompile(`^[\pL/_]([\pL\pN/_. -]*[\pL\pN/_.-])?$`)
	keyword   = regexp.MustCompile(`(?i)^(null|true|false|yes|no|on|off|y|n)$`)
)

// quoted gives a name as YAML. Go's escapes are YAML's too.
func quoted(name string) string {
	if plainName.MatchString(name) && !keyword.MatchString(name) {
		return name
	}
	return strconv.Quote(strings.ToValidUTF8(name, "\ufffd"))
}

// ratio writes count/total exactly: as a decimal if that is short, and otherwise as a fraction.
func ratio(count, total int) string {
	r := big.NewRat(int64(count), int64(total))
	if digits, exact := r.FloatPrec(); exact && digits <= 4 {
		return r.FloatString(digits)
	}
	return r.String()
}

// duration writes a time to three digits, in the unit that suits it.
func duration(seconds float64) string {
	unit := "s"
	scale := 1.0
	switch {
	case seconds == 0:
	case seconds < 1e-4:
		unit = "us"
		scale = 1e6
	case seconds < 1:
		unit = "ms"
		scale = 1e3
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(seconds*scale, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + unit
}

// namespace hands out names that differ.
type namespace map[string]bool

// copyNumber ends the name of a replica, so no other name may.
var copyNumber = regexp.MustCompile(`\.(\d+)$`)

// claim gives the first of the names that is free, or else the last with a number.
func (n namespace) claim(names ...string) string {
	var name string
	for _, name = range names {
		name = copyNumber.ReplaceAllString(name, "-$1")
		if !n[name] {
			break
		}
	}
	stem := name
	for i := 2; n[name]; i++ {
		name = stem + "-" + strconv.Itoa(i)
	}
	n[name] = true
	return name
}

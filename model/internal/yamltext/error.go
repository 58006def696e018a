package yamltext

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in the YAML itself.
type Error struct {
	At      Position
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.At.Line, e.At.Column, e.Message) }

var libraryError = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

// remedies go with the library's terse messages.
var remedies = [][2]string{
	{"mapping values are not allowed", "a colon is out of place; check the indentation here and on the line above, or put quotes round text that holds a colon"},
	{"did not find expected key", "the indentation does not line up, or a brace, bracket or quote is astray, in the block that starts here"},
	{"did not find expected ',' or '}'", "a { near here is not closed, or a comma is missing inside it"},
	{"did not find expected ',' or ']'", "a [ near here is not closed, or a comma is missing inside it"},
	{"could not find expected ':'", "a key needs a colon and a space after it"},
	{"found unexpected end of stream", "a quote is not closed"},
	{"did not find expected node content", "a value is missing, or a brace or bracket is not closed"},
	{"found character that cannot start any token", "put quotes round a value that starts with @, ` or %"},
	{"unknown anchor", "define an anchor (&name) before its alias (*name), or put quotes round text that starts with *"},
	{"exceeded max depth", fmt.Sprintf("the file nests deeper than the limit of %d levels", MaxDepth)},
}

// explain turns the library's error into one with a place and a remedy.
func explain(text string, err error) *Error {
	if e := strayCharacter(text); e != nil {
		return e
	}
	e := &Error{Position{1, 1}, err.Error()}
	if found := libraryError.FindStringSubmatch(e.Message); found != nil {
		e.Message = e.Message[len(found[0]):]
		line, _ := strconv.Atoi(found[1])
		if strings.HasPrefix(e.Message, "did not find expected") && line > 0 {
			line++ // the library counts these from 0
		}
		e.At.Line = max(line, 1)
	}
	if _, rest, ok := strings.Cut(e.Message, "unknown anchor '"); ok {
		name, _, _ := strings.Cut(rest, "'")
		before, _, _ := strings.Cut(text, "*"+name)
		e.At.Line = 1 + strings.Count(before, "\n")
	}
	for _, r := range remedies {
		if strings.Contains(e.Message, r[0]) {
			e.Message = r[1] + " (YAML: " + e.Message + ")"
			break
		}
	}
	return e
}

// strayCharacter finds those causes of a syntax error that the library does not name.
func strayCharacter(text string) *Error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		at := func(offset int) Position { return Position{number, 1 + utf8.RuneCountInString(line[:offset])} }
		content := strings.TrimLeftFunc(line, unicode.IsSpace)
		if content == "" {
			continue
		}
		if number == 1 && strings.HasPrefix(line, "```") {
			return &Error{at(0), "this line is a Markdown fence; remove it, and the one at the end"}
		}
		indent := line[:len(line)-len(content)]
		if i := strings.IndexByte(indent, '\t'); i >= 0 {
			return &Error{at(i), "this line is indented with a tab; YAML needs spaces"}
		}
		if i := strings.IndexFunc(indent, func(r rune) bool { return r != ' ' }); i >= 0 {
			return &Error{at(i), "this line is indented with a no-break space; use ordinary spaces"}
		}
		if i := strings.Index(line, ":\u00a0"); i >= 0 {
			return &Error{at(i + 1), "a no-break space follows this colon; use an ordinary space"}
		}
		if i := strings.IndexFunc(line, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }); i >= 0 {
			r, _ := utf8.DecodeRuneInString(line[i:])
			return &Error{at(i), fmt.Sprintf("remove the control character %U", r)}
		}
	}
	return nil
}

// Package expr compiles the expressions of a model file into closures.
//
// It is not a general library's job here: numerals carry units and percent
// signs, names are free Unicode, a rename must find each name in the text, and
// a pipeline's guards run millions of times.
package expr

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	tokenEnd tokenKind = iota
	tokenNumber
	tokenName
	tokenSymbol
)

type token struct {
	kind       tokenKind
	text       string
	value      float64
	hasUnit    bool
	start, end int
}

// spellings maps what people type to the symbols that the parser knows. Longer ones come first.
var spellings = [][2]string{
	{"**", "^"}, {"&&", "and"}, {"||", "or"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},
	{"+", "+"}, {"-", "-"}, {"−", "-"}, {"*", "*"}, {"×", "*"}, {"/", "/"}, {"^", "^"},
	{"<", "<"}, {">", ">"}, {"!", "not"}, {"(", "("}, {")", ")"}, {",", ","},
}

var numeral = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)

func lex(text string) ([]token, error) {
	var tokens []token
	for at := skipSpace(text, 0); at < len(text); {
		t, err := nextToken(text, at)
		if err != nil {
			return nil, err
		}
		t.start = at
		tokens = append(tokens, t)
		at = skipSpace(text, t.end)
	}
	return append(tokens, token{kind: tokenEnd, start: len(text), end: len(text)}), nil
}

func skipSpace(text string, at int) int {
	return len(text) - len(strings.TrimLeftFunc(text[at:], unicode.IsSpace))
}

func nextToken(text string, at int) (token, error) {
	rest := text[at:]
	if digits := numeral.FindString(rest); digits != "" {
		return numberToken(text, digits, at+len(digits))
	}
	if quoted, ok := strings.CutPrefix(rest, "`"); ok {
		name, _, closed := strings.Cut(quoted, "`")
		if !closed {
			return token{}, errors.New("a ` is not closed")
		}
		return token{kind: tokenName, text: name, end: at + len(name) + 2}, nil
	}
	if word := leadingWord(rest); word != "" {
		return wordToken(word, at+len(word)), nil
	}
	for _, s := range spellings {
		if strings.HasPrefix(rest, s[0]) {
			return token{kind: tokenSymbol, text: s[1], end: at + len(s[0])}, nil
		}
	}
	r, _ := utf8.DecodeRuneInString(rest)
	return token{}, fmt.Errorf("%q has no meaning in a number", string(r))
}

func leadingWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, inWord))]
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune("_.∞", r)
}

func wordToken(word string, end int) token {
	switch lower := strings.ToLower(word); lower {
	case "and", "or", "not":
		return token{kind: tokenSymbol, text: lower, end: end}
	case "inf", ".inf", "infinite", "infinity", "∞":
		return token{kind: tokenNumber, text: word, value: math.Inf(1), end: end}
	case "true":
		return token{kind: tokenNumber, text: word, value: 1, end: end}
	case "false":
		return token{kind: tokenNumber, text: word, end: end}
	}
	return token{kind: tokenName, text: word, end: end}
}

// numberToken reads the unit or percent sign, if any, after a numeral.
func numberToken(text, digits string, end int) (token, error) {
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return token{}, fmt.Errorf("%s is too large", digits)
	}
	t := token{kind: tokenNumber, text: digits, value: value, end: end}
	after := skipSpace(text, end)
	if strings.HasPrefix(text[after:], "%") {
		t.value = value / 100
		t.end = after + 1
		// Dividing rounds a second time, and would make 99.998% differ from 0.99998.
		if exact, err := strconv.ParseFloat(digits+"e-2", 64); err == nil {
			t.value = exact
		}
		return t, nil
	}
	word := leadingWord(text[after:])
	if word == "" || wordToken(word, 0).kind == tokenSymbol {
		return t, nil
	}
	scale, _ := unitOf(word)
	if scale == 0 {
		if strings.ContainsAny(word[:1], "0123456789._") {
			return token{}, errors.New("write a number without separators between its digits, and with one decimal point at most")
		}
		return token{}, fmt.Errorf("%q is not a unit; use us, ms, s, min, h, d, w or y, or put * before a parameter", word)
	}
	t.value = value * scale
	t.hasUnit = true
	t.end = after + len(word)
	return t, nil
}

// Rename passes each name in the text through rename, and leaves the rest as typed.
func Rename(text string, rename func(name string) string) string {
	tokens, _ := lex(text)
	var out strings.Builder
	done := 0
	for i, t := range tokens {
		if t.kind != tokenName || tokens[i+1].text == "(" {
			continue
		}
		if name := rename(t.text); name != t.text {
			out.WriteString(text[done:t.start] + quote(name))
			done = t.end
		}
	}
	return out.String() + text[done:]
}

func quote(name string) string {
	if tokens, _ := lex(name); len(tokens) == 2 && tokens[0].kind == tokenName && tokens[0].text == name {
		return name
	}
	return "`" + name + "`"
}

// IsNumeral reports whether the text is one numeral, with or without a unit.
func IsNumeral(text string) bool {
	tokens, _ := lex(text)
	return len(tokens) == 2 && tokens[0].kind == tokenNumber
}

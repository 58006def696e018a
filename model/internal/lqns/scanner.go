package lqns

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	identifier
	numeral
	variable // its text has no dollar sign
	quoted
	symbol
)

type token struct {
	kind   tokenKind
	spaced bool // white space precedes it
	Name
}

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case variable:
		return "$" + t.Text
	case quoted:
		return "a quoted text"
	}
	return fmt.Sprintf("%.40q", t.Text)
}

// scanner splits the text format, and expressions in either format, into
// tokens. After the first syntax error it gives only the end of the file, so
// that every loop ends.
type scanner struct {
	rest   string
	at     Pos
	token  token // the next one
	err    *Problem
	tokens int // read so far
	depth  int // of the expression being read
}

func newScanner(text string) *scanner { return &scanner{rest: text, at: Pos{1, 1}} }

func scan(text string, at Pos) *scanner {
	s := &scanner{rest: text, at: at}
	s.next()
	return s
}

func (s *scanner) failf(at Pos, format string, args ...any) {
	if s.err == nil {
		s.err = &Problem{Pos: at, Message: fmt.Sprintf(format, args...)}
	}
	s.rest = ""
	s.token = token{Name: Name{Pos: at}}
}

func (s *scanner) expected(what string) {
	s.failf(s.token.Pos, "expected %s, but found %v", what, s.token)
}

func (s *scanner) take(n int) string {
	text := s.rest[:n]
	s.rest = s.rest[n:]
	s.at = s.at.after(text)
	return text
}

// after gives the place that follows text, when text begins at p.
func (p Pos) after(text string) Pos {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		p = Pos{p.Line + strings.Count(text, "\n"), 1}
		text = text[last+1:]
	}
	p.Column += utf8.RuneCountInString(text)
	return p
}

func (s *scanner) span(in func(rune) bool) int {
	return len(s.rest) - len(strings.TrimLeftFunc(s.rest, in))
}

// isBlank includes invisible marks that come with pasting, and DOS's end-of-file mark.
func isBlank(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) || c == 0x1a }

func isLetter(c rune) bool {
	return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) || unicode.IsMark(c)
}

func (s *scanner) skipSpace() {
	for {
		s.take(s.span(isBlank))
		if !strings.HasPrefix(s.rest, "#") {
			return
		}
		s.take(s.span(func(c rune) bool { return c != '\n' }))
	}
}

const infinity = "@infinity"

var numeralStart = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)

// next returns the current token and reads the one after it.
func (s *scanner) next() token {
	current := s.token
	before := len(s.rest)
	s.skipSpace()
	s.token = token{spaced: len(s.rest) < before, Name: Name{Pos: s.at}}
	if s.rest != "" {
		s.token.kind, s.token.Text = s.read()
	}
	s.tokens++
	if s.tokens > maxTokens {
		s.failf(s.token.Pos, "the file is past the limit of %d words", maxTokens)
	} else if len(s.token.Text) > maxWord && s.token.kind != quoted {
		s.failf(s.token.Pos, "this word is past the limit of %d bytes", maxWord)
	}
	return current
}

func (s *scanner) read() (tokenKind, string) {
	first, size := utf8.DecodeRuneInString(s.rest)
	letters := s.span(isLetter)
	if first == '.' || unicode.IsDigit(first) {
		if n := len(numeralStart.FindString(s.rest)); n > 0 && n >= letters {
			return numeral, s.take(n)
		}
	}
	switch {
	case letters > 0:
		return identifier, s.take(letters)
	case first == '$':
		s.take(size)
		return variable, s.take(s.span(isLetter))
	case strings.HasPrefix(s.rest, infinity):
		return symbol, s.take(len(infinity))
	case first == '"' || first == '“':
		return s.readQuoted(size)
	case first == '−' || first == '–':
		s.take(size)
		return symbol, "-"
	}
	for _, pair := range [...]string{"->", "**", "==", "!=", "<=", ">=", "&&", "||"} {
		if strings.HasPrefix(s.rest, pair) {
			size = len(pair)
		}
	}
	return symbol, s.take(size)
}

func (s *scanner) readQuoted(size int) (tokenKind, string) {
	start := s.at
	closers := `"`
	if s.take(size) != `"` {
		closers = `"”`
	}
	escaped := false
	for i, c := range s.rest {
		if !escaped && strings.ContainsRune(closers, c) {
			text := s.take(i)
			s.take(utf8.RuneLen(c))
			return quoted, strings.ReplaceAll(text, `\"`, `"`)
		}
		escaped = c == '\\' && !escaped
	}
	s.failf(start, "this quotation mark is never closed")
	return endOfFile, ""
}

// spacedAfter reports whether white space follows the next token.
func (s *scanner) spacedAfter() bool { return s.span(isBlank) > 0 }

// skipLine drops the next token and the rest of its line.
func (s *scanner) skipLine() {
	s.take(s.span(func(c rune) bool { return c != '\n' }))
	s.next()
}

// is reports whether the next token is the given key letter or symbol.
func (s *scanner) is(text string) bool {
	return s.token.Text == text && (s.token.kind == identifier || s.token.kind == symbol)
}

func (s *scanner) accept(text string) bool {
	found := s.is(text)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.expected(fmt.Sprintf("%q", text))
	}
}

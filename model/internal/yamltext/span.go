package yamltext

import (
	"errors"
	"sort"
	"strings"

	"go.yaml.in/yaml/v3"
)

// extent is a range of bytes in the text.
type extent struct{ start, end int }

// span is where a value lies in the text, which the library does not tell.
type span struct {
	extent          // from its anchor or tag, if it has one
	content int     // where the value itself starts
	anchor  extent  // of "&name"
	entries []entry // of a collection
	raw     *yaml.Node
}

// entry is a pair of a mapping, or an item of a sequence.
type entry struct {
	start      int // of its key, dash or question mark
	key, value *span
	bare       bool // a key with no colon after it
}

func (s *span) isFlow() bool { return s.raw.Style&yaml.FlowStyle != 0 }

func (s *span) isBlockScalar() bool { return s.raw.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 }

// isBlock reports whether the value takes whole lines.
func (s *span) isBlock() bool { return s.isBlockScalar() || len(s.entries) > 0 && !s.isFlow() }

// outline is the place of every value and comment of a file.
type outline struct {
	text      string
	root      *span
	comments  []extent               // in order
	aliases   map[*yaml.Node][]alias // by what they stand for
	oddBreaks bool                   // one of unicodeBreaks ends a line between two values
}

// alias is a use of an anchor.
type alias struct {
	*span
	mergedInto *span // the mapping, when it is in the value of a merge key
}

// commentsIn lists the comments that start in a range.
func (o *outline) commentsIn(from, to int) []string {
	var found []string
	first := sort.Search(len(o.comments), func(i int) bool { return o.comments[i].start >= from })
	for _, c := range o.comments[first:] {
		if c.start >= to {
			break
		}
		found = append(found, o.text[c.start:c.end])
	}
	return found
}

func (o *outline) lineStart(at int) int { return strings.LastIndexByte(o.text[:at], '\n') + 1 }

func (o *outline) lineEnd(at int) int {
	if n := strings.IndexByte(o.text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(o.text)
}

// margin is the white space that reaches a place from the start of its line.
func (o *outline) margin(at int) string { return strings.Repeat(" ", at-o.lineStart(at)) }

// scanner walks the text beside the library's tree, which tells it what comes next.
type scanner struct {
	outline
	at      int
	merging *span
	lost    bool
}

// unicodeBreaks end a line in YAML 1.1.
const unicodeBreaks = "\u0085\u2028\u2029"

const whiteSpace = " \t\n" + unicodeBreaks

func (f *File) outline() (*outline, error) {
	s := scanner{outline: outline{text: f.Text, aliases: map[*yaml.Node][]alias{}}}
	s.skipMarkers()
	s.root = s.value(f.raw.Content[0])
	s.skipMarkers()
	if s.lost || s.at != len(s.text) {
		return nil, errors.New("the values cannot be found in the text")
	}
	return &s.outline, nil
}

func (s *scanner) rest() string { return s.text[s.at:] }

func (s *scanner) skipWhile(set string) { s.at = len(s.text) - len(strings.TrimLeft(s.rest(), set)) }

func (s *scanner) skipUntil(set string) {
	if n := strings.IndexAny(s.rest(), set); n >= 0 {
		s.at += n
	} else {
		s.at = len(s.text)
	}
}

// skip passes white space and comments.
func (s *scanner) skip() {
	start := s.at
	for s.skipWhile(whiteSpace); strings.HasPrefix(s.rest(), "#"); s.skipWhile(whiteSpace) {
		s.comment()
	}
	s.oddBreaks = s.oddBreaks || strings.ContainsAny(s.text[start:s.at], unicodeBreaks)
}

func (s *scanner) comment() {
	start := s.at
	s.skipUntil("\n" + unicodeBreaks)
	if n := len(s.comments); n == 0 || s.comments[n-1].start < start { // looking ahead passes some twice
		s.comments = append(s.comments, extent{start, s.at})
	}
}

// skipMarkers passes directives, and the marks at the ends of documents.
func (s *scanner) skipMarkers() {
	for {
		s.skip()
		switch {
		case strings.HasPrefix(s.rest(), "%"):
			s.skipUntil("#\n")
		case !s.takeWord("---") && !s.takeWord("..."):
			return
		}
	}
}

// take passes a mark if that comes next.
func (s *scanner) take(mark string) bool {
	before := s.at
	s.skip()
	if !strings.HasPrefix(s.rest(), mark) {
		s.at = before
		return false
	}
	s.at += len(mark)
	return true
}

// takeWord is take for a mark that needs white space after it.
func (s *scanner) takeWord(mark string) bool {
	before := s.at
	if s.take(mark) && (s.rest() == "" || strings.IndexByte(" \t\n", s.text[s.at]) >= 0) {
		return true
	}
	s.at = before
	return false
}

func (s *scanner) expect(mark string) {
	if !s.take(mark) {
		s.lost = true
	}
}

func (s *scanner) value(raw *yaml.Node) *span {
	v := &span{raw: raw}
	empty := raw.Kind == yaml.ScalarNode && raw.Value == "" && raw.Style&^yaml.TaggedStyle == 0
	if !empty || raw.Anchor != "" || raw.Style != 0 {
		s.skip()
	}
	v.start = s.at
	s.properties(v, empty)
	if !empty {
		s.skip()
	}
	v.content = s.at
	switch {
	case empty || s.lost:
	case raw.Kind == yaml.AliasNode:
		s.expect("*" + raw.Value)
		s.aliases[raw.Alias] = append(s.aliases[raw.Alias], alias{v, s.merging})
	case raw.Kind == yaml.ScalarNode:
		s.scalar(v)
	default:
		s.collection(v)
	}
	v.end = s.at
	return v
}

// properties passes an anchor and a tag, which come in either order.
func (s *scanner) properties(v *span, empty bool) {
	tagged := v.raw.Style&yaml.TaggedStyle != 0 || v.raw.Kind == yaml.ScalarNode && !empty
	if tagged && s.take("!") {
		s.skipUntil(whiteSpace)
		tagged = false
	}
	if v.raw.Anchor != "" {
		s.expect("&" + v.raw.Anchor)
		v.anchor = extent{s.at - len(v.raw.Anchor) - 1, s.at}
	}
	if tagged && s.take("!") {
		s.skipUntil(whiteSpace)
	}
}

func (s *scanner) scalar(v *span) {
	switch {
	case v.raw.Style&yaml.DoubleQuotedStyle != 0:
		s.expect(`"`)
		for s.skipUntil(`"\`); len(s.rest()) > 1 && s.text[s.at] == '\\'; s.skipUntil(`"\`) {
			s.at += 2
		}
		s.expect(`"`)
	case v.raw.Style&yaml.SingleQuotedStyle != 0:
		for more := true; more && !s.lost; more = strings.HasPrefix(s.rest(), "'") {
			s.expect("'")
			s.skipUntil("'")
			s.expect("'")
		}
	case v.isBlockScalar():
		s.skipUntil("#\n")
		if strings.HasPrefix(s.rest(), "#") {
			s.comment()
		}
		s.words(v.raw.Value)
		s.skipUntil("\n")
		for s.keepsBlankLines(v) && s.at+1 < len(s.text) && strings.TrimSpace(s.text[s.at:s.lineEnd(s.at+1)]) == "" {
			s.at = s.lineEnd(s.at + 1)
		}
	default:
		s.words(v.raw.Value)
	}
}

// keepsBlankLines reports whether a value ends in a scalar like |+, which owns the blank lines after it.
func (o *outline) keepsBlankLines(v *span) bool {
	for len(v.entries) > 0 {
		v = v.entries[len(v.entries)-1].value
	}
	return v.isBlockScalar() && strings.Contains(o.text[v.content:min(v.content+3, len(o.text))], "+")
}

// words passes a scalar with no escapes, which differs from its value only in white space.
func (s *scanner) words(value string) {
	for word := range strings.FieldsFuncSeq(value, func(r rune) bool { return strings.ContainsRune(whiteSpace, r) }) {
		s.skipWhile(whiteSpace)
		if !strings.HasPrefix(s.rest(), word) {
			s.lost = true
			return
		}
		s.at += len(word)
	}
}

func (s *scanner) collection(v *span) {
	opening := "["
	closing := "]"
	if v.raw.Kind == yaml.MappingNode {
		opening = "{"
		closing = "}"
	}
	bracketed := v.isFlow() && s.take(opening) // the pair in [a: 1] has no braces
	for rest := v.raw.Content; len(rest) > 0 && !s.lost; {
		s.skip()
		e := entry{start: s.at}
		if v.raw.Kind == yaml.MappingNode {
			s.pair(v, &e, rest[0], rest[1])
			rest = rest[2:]
		} else {
			if !v.isFlow() {
				s.expect("-")
			}
			e.value = s.value(rest[0])
			rest = rest[1:]
		}
		v.add(e)
		if bracketed {
			s.take(",")
		}
	}
	if bracketed {
		s.expect(closing)
	}
}

func (s *scanner) pair(mapping *span, e *entry, key, value *yaml.Node) {
	s.takeWord("?")
	e.key = s.value(key)
	e.bare = !s.take(":")
	outer := s.merging
	s.merging = nil
	if isMerge(key) {
		s.merging = mapping
	}
	e.value = s.value(value)
	s.merging = outer
}

// add appends an entry, or joins it to the last as [ownPairs] does.
func (s *span) add(e entry) {
	if last := len(s.entries) - 1; last >= 0 && e.key != nil {
		previous := s.entries[last].value
		if joined := rejoined(s.raw, previous.raw, e.key.raw, e.value.raw); joined != nil {
			previous.raw = joined
			previous.end = e.value.end
			return
		}
	}
	s.entries = append(s.entries, e)
}

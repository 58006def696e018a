package typeset

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/bidi"
)

// This file is the Unicode Bidirectional Algorithm (UAX #9) for one line, and
// comments name its rules. x/text has the algorithm too, but it gives only
// directions where the order needs levels, and it does not pair brackets.

// level is how deeply a character is embedded. Odd levels run from right to left.
type level uint8

const deepestLevel = 125

func (l level) direction() bidi.Class { return [2]bidi.Class{bidi.L, bidi.R}[l%2] }

// next is the least greater level that runs the given way.
func (l level) next(rightToLeft bool) level {
	if rightToLeft {
		return (l + 1) | 1
	}
	return (l + 2) &^ 1
}

func classesOf(text []rune) []bidi.Class {
	classes := make([]bidi.Class, len(text))
	for i, r := range text {
		properties, _ := bidi.LookupRune(r)
		classes[i] = properties.Class()
	}
	return classes
}

func opensIsolate(c bidi.Class) bool { return c == bidi.LRI || c == bidi.RLI || c == bidi.FSI }

// startsRightToLeft looks at the first letter outside isolates (P2, P3).
func startsRightToLeft(classes []bidi.Class, inIsolate bool) bool {
	depth := 0
	for _, c := range classes {
		switch {
		case opensIsolate(c):
			depth++
		case c == bidi.PDI && depth > 0:
			depth--
		case c == bidi.PDI && inIsolate:
			return false
		case depth == 0 && (c == bidi.L || c == bidi.R || c == bidi.AL):
			return c != bidi.L
		}
	}
	return false
}

// runsRightToLeft gives a line the direction of its first letter, unless it is
// an English sentence that only starts with a right-to-left name (HL1).
func runsRightToLeft(text string) bool {
	englishWords := 0
	for word := range strings.FieldsSeq(text) {
		if letters := strings.TrimRight(word, ".,:;"); letters != "" && strings.Trim(letters, "abcdefghijklmnopqrstuvwxyz") == "" {
			englishWords++
		}
	}
	return englishWords < 2 && startsRightToLeft(classesOf([]rune(text)), false)
}

// paragraph is a line whose levels are being found.
type paragraph struct {
	text          []rune
	base          level
	typed         []bidi.Class // of each character by itself
	classes       []bidi.Class // as resolved so far
	levels        []level
	endsOfIsolate map[int]int
}

func levelsOf(text []rune, rightToLeft bool) []level {
	p := paragraph{text: text, typed: classesOf(text), classes: classesOf(text), levels: make([]level, len(text)), endsOfIsolate: map[int]int{}}
	if rightToLeft {
		p.base = 1
	}
	p.embed()
	for _, s := range p.sequences() {
		s.resolveWeak()
		s.resolveBrackets()
		s.resolveNeutral()
		s.raise()
	}
	previous := p.base
	for i := range text { // what X9 removed stays beside its neighbour
		if p.classes[i] == bidi.BN {
			p.levels[i] = previous
		}
		previous = p.levels[i]
	}
	for i := len(text) - 1; i >= 0 && (p.classes[i] == bidi.BN || p.typed[i] == bidi.WS || p.typed[i] == bidi.PDI || opensIsolate(p.typed[i])); i-- { // L1
		p.levels[i] = p.base
	}
	return p.levels
}

// embed follows the explicit formatting characters (X1 to X9). It ignores those past the deepest level.
func (p *paragraph) embed() {
	type scope struct {
		level      level
		overriding bool
		isolateAt  int // or -1 for an embedding
	}
	stack := []scope{{p.base, false, -1}}
	isIsolate := func(s scope) bool { return s.isolateAt >= 0 }
	for i, c := range p.typed {
		for closed := c != bidi.PDI || !slices.ContainsFunc(stack, isIsolate); !closed; {
			top := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			closed = isIsolate(top)
			if closed {
				p.endsOfIsolate[top.isolateAt] = i
			}
		}
		top := stack[len(stack)-1]
		p.levels[i] = top.level
		if top.overriding && c != bidi.BN {
			p.classes[i] = top.level.direction()
		}
		inner := scope{isolateAt: -1}
		switch c {
		case bidi.LRE, bidi.RLE, bidi.LRO, bidi.RLO:
			p.classes[i] = bidi.BN
			inner.level = top.level.next(c == bidi.RLE || c == bidi.RLO)
			inner.overriding = c == bidi.LRO || c == bidi.RLO
		case bidi.LRI, bidi.RLI, bidi.FSI:
			inner.level = top.level.next(c == bidi.RLI || c == bidi.FSI && startsRightToLeft(p.typed[i+1:], true))
			inner.isolateAt = i
		case bidi.PDF:
			p.classes[i] = bidi.BN
			if len(stack) > 1 && !isIsolate(top) {
				stack = stack[:len(stack)-1]
			}
		}
		if inner.level > 0 && inner.level <= deepestLevel {
			stack = append(stack, inner)
		}
	}
}

// sequence is the characters of one level that are resolved together, with any isolates between them left out.
type sequence struct {
	*paragraph
	at            []int
	level         level
	before, after bidi.Class
}

// sequences gives the isolating run sequences (X10).
func (p *paragraph) sequences() []*sequence {
	var all []*sequence
	var current *sequence
	resumes := map[int]*sequence{}
	previous := p.base
	for i, l := range p.levels {
		if p.classes[i] == bidi.BN {
			continue
		}
		if current != nil && !opensIsolate(p.typed[current.at[len(current.at)-1]]) {
			current.after = max(previous, l).direction()
		}
		if resumes[i] != nil {
			current = resumes[i]
		} else if current == nil || l != previous {
			current = &sequence{paragraph: p, level: l, before: max(previous, l).direction()}
			all = append(all, current)
		}
		current.at = append(current.at, i)
		current.after = max(p.base, l).direction()
		previous = l
		if end, ok := p.endsOfIsolate[i]; ok {
			resumes[end] = current
		}
	}
	return all
}

// class gives the class of the sequence's k-th character, or of what lies beyond its ends.
func (s *sequence) class(k int) bidi.Class {
	switch {
	case k < 0:
		return s.before
	case k >= len(s.at):
		return s.after
	}
	return s.classes[s.at[k]]
}

// eachRun gives every longest run of characters that match a new class.
func (s *sequence) eachRun(matches func(bidi.Class) bool, resolve func(start, end int) bidi.Class) {
	for start := 0; start < len(s.at); start++ {
		end := start
		for end < len(s.at) && matches(s.class(end)) {
			end++
		}
		if end == start {
			continue
		}
		for class := resolve(start, end); start < end; start++ {
			s.classes[s.at[start]] = class
		}
	}
}

func (s *sequence) resolveWeak() {
	letter := s.before
	for k, i := range s.at { // W1 to W3
		switch c := s.classes[i]; {
		case c == bidi.NSM:
			s.classes[i] = s.class(k - 1)
		case c == bidi.EN && letter == bidi.AL:
			s.classes[i] = bidi.AN
		case c == bidi.AL:
			s.classes[i] = bidi.R
			letter = c
		case c == bidi.L || c == bidi.R:
			letter = c
		}
	}
	for k, i := range s.at { // W4
		c := s.classes[i]
		number := s.class(k - 1)
		if number == s.class(k+1) && (number == bidi.EN && (c == bidi.ES || c == bidi.CS) || number == bidi.AN && c == bidi.CS) {
			s.classes[i] = number
		}
	}
	s.eachRun(func(c bidi.Class) bool { return c == bidi.ET }, func(start, end int) bidi.Class { // W5, W6
		if s.class(start-1) == bidi.EN || s.class(end) == bidi.EN {
			return bidi.EN
		}
		return bidi.ON
	})
	letter = s.before
	for _, i := range s.at { // W7
		if c := s.classes[i]; c == bidi.L || c == bidi.R {
			letter = c
		} else if c == bidi.EN && letter == bidi.L {
			s.classes[i] = bidi.L
		}
	}
}

// pull is the direction in which a class takes its neutral neighbours, or ON for none.
func pull(c bidi.Class) bidi.Class {
	switch c {
	case bidi.L:
		return bidi.L
	case bidi.R, bidi.EN, bidi.AN:
		return bidi.R
	}
	return bidi.ON
}

// bracketPairs gives where each opening bracket closes, or 0 (BD16).
func (s *sequence) bracketPairs() []int {
	closes := make([]int, len(s.at))
	var open []int
	for k, i := range s.at {
		properties, _ := bidi.LookupRune(s.text[i])
		if s.classes[i] != bidi.ON || !properties.IsBracket() {
			continue
		}
		if properties.IsOpeningBracket() {
			open = append(open, k)
			continue
		}
		opening := bidi.ReverseString(string(s.text[i]))
		for depth, start := range slices.Backward(open) {
			if string(s.text[s.at[start]]) == opening {
				closes[start] = k
				open = open[:depth]
				break
			}
		}
	}
	return closes
}

// resolveBrackets turns both brackets of a pair the same way (N0).
func (s *sequence) resolveBrackets() {
	for start, end := range s.bracketPairs() {
		direction := bidi.ON
		for k := start + 1; k < end && direction != s.level.direction(); k++ {
			if inside := pull(s.class(k)); inside != bidi.ON {
				direction = inside
			}
		}
		if direction == bidi.ON {
			continue
		}
		if direction != s.level.direction() {
			k := start - 1
			for pull(s.class(k)) == bidi.ON {
				k--
			}
			direction = pull(s.class(k))
		}
		for _, bracket := range []int{start, end} {
			for k := bracket; k == bracket || k < len(s.at) && s.typed[s.at[k]] == bidi.NSM; k++ {
				s.classes[s.at[k]] = direction
			}
		}
	}
}

// resolveNeutral is N1 and N2.
func (s *sequence) resolveNeutral() {
	s.eachRun(func(c bidi.Class) bool { return pull(c) == bidi.ON }, func(start, end int) bidi.Class {
		if direction := pull(s.class(start - 1)); direction == pull(s.class(end)) {
			return direction
		}
		return s.level.direction()
	})
}

// raise is I1 and I2.
func (s *sequence) raise() {
	for _, i := range s.at {
		if c := s.classes[i]; c != s.level.direction() {
			s.levels[i] = s.level.next(c == bidi.R)
		}
	}
}

// reorder puts runs in their order from left to right (L2).
func reorder[Run any](runs []Run, levelOf func(Run) level) {
	var deepest level
	for _, run := range runs {
		deepest = max(deepest, levelOf(run))
	}
	for l := deepest; l > 0; l-- {
		for start := 0; start < len(runs); start++ {
			end := start
			for end < len(runs) && levelOf(runs[end]) >= l {
				end++
			}
			slices.Reverse(runs[start:end])
			start = end
		}
	}
}

package yamltext

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// typist writes random YAML in every style, with numbered comments and x- keys.
type typist struct {
	*rand.Rand
	count            int
	anchors, records []string
}

func (ty *typist) pick(choices ...string) string { return choices[ty.IntN(len(choices))] }

func (ty *typist) numbered(format string) string {
	ty.count++
	return fmt.Sprintf(format, ty.count)
}

func (ty *typist) comment() string {
	if ty.IntN(3) > 0 {
		return ""
	}
	return ty.numbered("  # note%d, {it's}: fine")
}

// lineBreak ends a line, and may add blank lines and comments.
func (ty *typist) lineBreak(margin string) string {
	text := ty.comment() + "\n"
	for ty.IntN(5) == 0 {
		text += ty.pick("", margin, margin+"   ") + strings.TrimSpace(ty.comment()) + "\n"
	}
	return text + margin
}

func (ty *typist) keys() (keys []string, record bool) {
	record = ty.IntN(2) == 0
	for i := range 1 + ty.IntN(4) {
		switch {
		case !record:
			keys = append(keys, ty.numbered(ty.pick("n%d", `"n%d"`, "nü %d")))
		case ty.IntN(4) == 0:
			keys = append(keys, ty.numbered("x-key%d"))
		default:
			keys = append(keys, string(rune('a'+i)))
		}
	}
	return keys, record
}

// pairs writes a mapping's pairs, of which the first may be a merge key.
func (ty *typist) pairs(value func() string) (pairs []string, record bool) {
	keys, record := ty.keys()
	if record && len(ty.records) > 0 && ty.IntN(2) == 0 {
		pairs = append(pairs, "<<: *"+ty.pick(ty.records...))
	}
	for _, key := range keys {
		pairs = append(pairs, key+":"+value())
	}
	return pairs, record
}

// anchored may give a value an anchor, for those after it to use.
func (ty *typist) anchored(value string, record bool) string {
	if ty.IntN(5) > 0 {
		return value
	}
	name := ty.numbered("a%d")
	ty.anchors = append(ty.anchors, name)
	if record {
		ty.records = append(ty.records, name)
	}
	return " &" + name + value
}

func (ty *typist) flow(depth int, margin string) string {
	margin += " "
	value := func() string { return ty.flow(depth-1, margin) }
	var entries []string
	brackets := "[]"
	record := false
	switch kind := ty.IntN(6); {
	case kind == 0 && len(ty.anchors) > 0:
		return " *" + ty.pick(ty.anchors...)
	case kind < 3 || depth <= 0:
		return ty.anchored(" "+ty.pick("0.5", "p#q", `"a \" # b"`, "'it''s # so'", "two\n"+margin+"lines", "!!str 7", "東京", "[]", "{}"), false)
	case kind == 3:
		for range 1 + ty.IntN(3) {
			entries = append(entries, value()[1:])
		}
	default:
		brackets = "{}"
		entries, record = ty.pairs(value)
	}
	tall := ty.IntN(2) == 0
	text := " " + brackets[:1]
	for i, entry := range entries {
		if tall && ty.IntN(4) > 0 {
			text += ty.lineBreak(margin)
		} else if i > 0 {
			text += " "
		}
		text += entry
		if i < len(entries)-1 || ty.IntN(4) == 0 {
			text += ","
		}
	}
	if tall {
		text += ty.lineBreak(margin)
	}
	return ty.anchored(text+brackets[1:], record)
}

// block writes a value from after its colon or dash, up to the margin of the next line.
func (ty *typist) block(depth int, margin string) string {
	inner := margin + ty.pick("  ", "    ")
	var entries []string
	record := false
	switch kind := ty.IntN(8); {
	case kind == 0:
		return " " + ty.pick("|", ">", "|-", ">-") + ty.comment() + "\n" + inner + "text:\n" + inner + "  - # deeper\n\n" + inner + "end\n" + margin
	case kind < 4 || depth <= 0:
		return ty.flow(depth, margin) + ty.lineBreak(margin)
	case kind == 4:
		inner = ty.pick(inner, margin+" ")
		for range 1 + ty.IntN(3) {
			entries = append(entries, "-"+ty.block(depth-1, inner))
		}
	default:
		entries, record = ty.blockPairs(depth-1, inner)
	}
	return ty.anchored(ty.lineBreak(inner)+strings.TrimSuffix(strings.Join(entries, ""), inner)+margin, record)
}

func (ty *typist) blockPairs(depth int, margin string) ([]string, bool) {
	pairs, record := ty.pairs(func() string { return ty.block(depth, margin) })
	if strings.HasPrefix(pairs[0], "<<") {
		pairs[0] += ty.lineBreak(margin)
	}
	return pairs, record
}

func (ty *typist) file() string {
	pairs, _ := ty.blockPairs(3, "")
	compact := regexp.MustCompile(`(?m)^( *)-\n( +)(\w+: 0\.5\n)`) // a mapping may start on its dash's line
	return ty.pick("", "# note0\n", "%YAML 1.2\n---\n") + compact.ReplaceAllStringFunc(strings.Join(pairs, ""), func(found string) string {
		part := compact.FindStringSubmatch(found)
		return part[1] + "-" + part[2][len(part[1])+1:] + part[3]
	})
}

func (ty *typist) newValue() *Node {
	file, _ := Parse(ty.pick("1", "'a, b'", `"one\ntwo\n"`, "' # '", "[p, q]", "{a: 1}", "{tall: [{a: 1}]}", "{}"))
	return read(file.Root)
}

// edit changes one collection somewhere in a tree.
func (ty *typist) edit(n *Node) {
	if len(n.Children) == 0 {
		return
	}
	i := ty.IntN(len(n.Children))
	value := ty.newValue()
	if child := n.Children[i]; len(child.Children) > 0 && ty.IntN(3) > 0 {
		ty.edit(child)
		return
	}
	name := ""
	if n.Kind == Mapping {
		name = ty.numbered("new %d")
	}
	switch ty.IntN(5) {
	case 0:
		n.Children = slices.Delete(n.Children, i, i+1)
	case 1:
		value.Key = name
		if n.Record {
			value.Key = ty.numbered(ty.pick("a%d", "z%d"))
		}
		n.Children = slices.Insert(n.Children, i, value)
	case 2:
		if !n.Record {
			n.Children[i].Key = name
		}
	case 3:
		slices.Reverse(n.Children)
	default:
		value.Key = n.Children[i].Key
		n.Children[i] = value
	}
}

func TestNoEditInAnyStyleLosesACommentOrAnUnknownKey(t *testing.T) {
	marks := regexp.MustCompile(`note\d+, \{it's\}: fine|x-key\d+\b`)
	for seed := range uint64(1500) {
		ty := typist{Rand: rand.New(rand.NewPCG(seed, 2002))}
		typed := ty.file()
		file := parsed(t, typed)
		before := read(file.Root)
		after := read(file.Root)
		for range 1 + ty.IntN(3) {
			ty.edit(after)
		}
		if after = read(after); len(after.Children) == 0 || after.Record != before.Record {
			continue
		}
		for way, change := range map[string]func(before, after *Node) (string, error){"Patch": file.Patch, "Rewrite": file.Rewrite} {
			text, err := change(before, after)
			if err != nil {
				t.Fatalf("seed %d: %s gave %v for\n%s", seed, way, err, typed)
			}
			now, err := Parse(text)
			if err != nil || now.Root == nil || !Equal(read(now.Root), after) {
				wanted, _ := Write(after)
				t.Fatalf("seed %d: %s turned\n%s\ninto\n%s\nwhich does not say (%v)\n%s", seed, way, typed, text, err, wanted)
			}
			kept := marks.FindAllString(text, -1)
			for _, mark := range marks.FindAllString(typed, -1) {
				if !slices.Contains(kept, mark) {
					t.Fatalf("seed %d: %s lost %s from\n%s\nin\n%s", seed, way, mark, typed, text)
				}
			}
			for _, child := range file.Root.Children {
				if strings.HasPrefix(child.Key, "x-") && !Equal(read(child), read(now.Root.child(child.Key))) {
					t.Fatalf("seed %d: %s changed %s from\n%s\nto\n%s", seed, way, child.Key, typed, text)
				}
			}
		}
	}
}

// FuzzPatch checks that no text causes a panic, and that a change which reads back right has kept the comments.
func FuzzPatch(f *testing.F) {
	for seed, text := range []string{
		"a: |+ # c\n  x\n\nb: 1\n", "? a # c\n: - b\n  - c: 1\n    d:\n", "a: [b: 1, {c, d: }, ? e : f] # c\n", "--- # c\n...\n---\n!!map {a: ! b}",
		"&k a: &v !!str\nb: *v\n*k : 2", "a: {b: 1 # c\n , c: 2}", "a:\n  <<: [&x {b: 1}, {c: 2}] # c\nd: *x\n", "a: 1 # c\u2028b: 2", "a:\t{b: max(1, 2)}\t# c",
	} {
		for edit := range uint64(20) {
			f.Add(text, 20*uint64(seed)+edit)
		}
	}
	f.Fuzz(func(t *testing.T, typed string, seed uint64) {
		file, err := Parse(typed)
		if err != nil || file.Root == nil || file.Root.Kind != Mapping || strings.ContainsAny(typed, "\r\ufeff") || !utf8.ValidString(typed) {
			return // package charset has dealt with the last three
		}
		ty := typist{Rand: rand.New(rand.NewPCG(seed, 2002))}
		before := read(file.Root)
		after := read(file.Root)
		ty.edit(after)
		for _, change := range []func(before, after *Node) (string, error){file.Patch, file.Rewrite} {
			text, _ := change(before, after)
			now, err := Parse(text)
			if err != nil || now.Root == nil || !Equal(read(now.Root), read(after)) {
				continue
			}
			for comment := range strings.Lines(file.comments()) {
				if !strings.Contains(text, strings.TrimSpace(comment)) {
					t.Fatalf("%q is lost from %q in %q", comment, typed, text)
				}
			}
		}
	})
}

package yamltext

import (
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Patch changes the file's text from saying before to saying after, and touches
// only what differs. Every comment stays, and so does each key that before
// lacks; where what held them goes, they are left as comments in its place. An
// alias that must no longer follow its anchor is written out first.
func (f *File) Patch(before, after *Node) (string, error) {
	for range 2 * MaxDepth { // each round leaves fewer aliases, merge keys or braces
		o, err := f.outline()
		if err != nil {
			return "", err
		}
		if o.oddBreaks {
			return "", errors.New("not every line ends in a line feed")
		}
		p := patcher{outline: o, becomes: map[*yaml.Node]*Node{}, following: map[*span]bool{}}
		text := p.file(before, after)
		first := p.preparations()
		if len(first) == 0 || p.err != nil {
			return text, p.err
		}
		if f, err = Parse(spliced(f.Text, first)); err != nil {
			return "", err
		}
	}
	return "", errors.New("the aliases are too deeply nested")
}

type patcher struct {
	*outline
	writer
	becomes   map[*yaml.Node]*Node // the anchors that change; nil for one that goes or moves
	disturbed []*span              // the same, in order
	following map[*span]bool       // the aliases that change just as their anchors do
	writeOut  []splice             // of aliases and merge keys that are in the way
	unfold    []splice             // of mappings that have outgrown one line
}

func (p *patcher) file(before, after *Node) string {
	text, end := p.collection(p.root, before, after, align(p.root, before, after))
	return p.text[:p.root.content] + text + p.text[end:]
}

// collection gives the new text of a collection, from its content to the end that it also gives.
func (p *patcher) collection(typed *span, before, after *Node, slots []slot) (string, int) {
	p.disturb(typed, after)
	if mergeIsInTheWay(typed, before, after) {
		p.writeOut = append(p.writeOut, p.mergeWrittenOut(typed)...)
	}
	latest := -1
	for _, s := range slots {
		if s.typed >= 0 && s.typed < latest { // a move could put an alias before its anchor
			for _, e := range typed.entries {
				p.disturbAll(e.key, e.value)
			}
			break
		}
		latest = max(latest, s.typed)
	}
	if typed.isFlow() {
		return p.flow(typed, slots), typed.end
	}
	return p.block(typed, slots)
}

// edited is the new text of an entry, and the comments that no longer have a place in it.
type edited struct {
	text   string
	strays []string
}

// entry gives the new text of a typed entry that ends at end.
func (p *patcher) entry(parent *span, s slot, end int) edited {
	e := parent.entries[s.typed]
	if s.goes() {
		p.disturbAll(e.key, e.value)
		return edited{strays: append(p.commentsIn(e.start, end), p.unread(e, s.before)...)}
	}
	if s.after == nil {
		return edited{text: p.text[e.start:end]}
	}
	head := p.text[e.start:e.value.start]
	if e.key != nil && s.before != nil && s.before.Key != s.after.Key {
		p.disturbAll(e.key)
		head = p.text[e.start:e.key.start] + p.oneLine(scalar(s.after.Key, false), parent.isFlow()) + p.text[e.key.end:e.value.start]
	}
	if value, valueEnd, ok := p.within(parent, e, s.before, s.after); ok {
		return edited{text: head + value + p.text[valueEnd:end]}
	}
	return p.replace(parent, e, s, head, end)
}

// within changes a value from the inside, if it keeps its shape. It gives the text from its start to an end.
func (p *patcher) within(parent *span, e entry, before, after *Node) (text string, end int, ok bool) {
	v := e.value
	if before != nil && Equal(before, after) {
		return "", v.start, true
	}
	if v.raw.Kind == yaml.AliasNode {
		if anchor := p.becomes[v.raw.Alias]; anchor != nil && Equal(anchor, after) {
			p.following[v] = true
		} else {
			p.writeOut = append(p.writeOut, p.aliasWrittenOut(v))
		}
		return "", v.start, true
	}
	before, after, ok = p.comparable(v, before, after)
	if !ok {
		return "", 0, false
	}
	slots := align(v, before, after)
	if !v.isFlow() && !slices.ContainsFunc(slots, func(s slot) bool { return !s.goes() }) {
		return "", 0, false // a block cannot be empty
	}
	if before.Inline && !after.Inline && !parent.isFlow() {
		p.unfold = append(p.unfold, p.unfolded(e)...)
	}
	text, end = p.collection(v, before, after, slots)
	return p.text[v.start:v.content] + text, end, true
}

// comparable gives the two trees in the shape that was typed, if they can both take it.
func (p *patcher) comparable(typed *span, before, after *Node) (_, _ *Node, ok bool) {
	switch {
	case len(typed.entries) == 0 || typed.entries[0].start == typed.content && typed.isFlow():
		return nil, nil, false // empty, or the pair in [a: 1]
	case typed.raw.Kind == yaml.SequenceNode:
		return before, after, before != nil && before.Kind == Sequence && after.Kind == Sequence && len(before.Children) == len(typed.entries)
	case before != nil && before.Kind == Mapping:
		return before, after, after.Kind == Mapping
	}
	long := longForm(typed, before)
	if after.Kind == Mapping || len(long.Children) == 0 {
		return long, after, after.Kind == Mapping
	}
	child := *after
	child.Key = long.Children[0].Key
	return long, &Node{Kind: Mapping, Record: true, Children: []*Node{&child}}, true
}

// replace gives an entry a whole new value.
func (p *patcher) replace(parent *span, e entry, s slot, head string, end int) edited {
	v := e.value
	value := fresh(s.after)
	p.disturb(v, s.after)
	for _, inner := range v.entries {
		p.disturbAll(inner.key, inner.value)
	}
	unread := p.unreadIn(v, s.before)
	anchor := ""
	if v.raw.Anchor != "" {
		anchor = "&" + v.raw.Anchor + " "
	}
	staysInline := value.Style&yaml.FlowStyle != 0 || value.Kind == yaml.ScalarNode && !strings.Contains(value.Value, "\n")
	if parent.isFlow() || staysInline && !v.isBlock() && !e.bare {
		if e.bare {
			head += ":"
		}
		if head != "" && !strings.HasSuffix(head, " ") {
			head += " "
		}
		return edited{head + anchor + p.oneLine(value, parent.isFlow()) + p.text[v.end:end], append(p.commentsIn(v.start, v.end), unread...)}
	}
	p.disturbAll(e.key)
	value.Anchor = v.raw.Anchor
	lines := strings.SplitN(p.blockEntry(parent, s.after.Key, value), "\n", 2)
	strays := p.commentsIn(e.start, end)
	if firstLine := p.text[e.start:p.lineEnd(e.start)]; len(p.commentsIn(e.start, e.start+len(firstLine))) > 0 {
		code := strings.TrimRight(strings.TrimSuffix(firstLine, strays[0]), " \t")
		lines[0] += firstLine[len(code):]
		strays = strays[1:]
	}
	return edited{strings.Join(lines, "\n"), append(strays, unread...)}
}

// unread gives, as comments, the keys in an entry that the reader passed over.
func (p *patcher) unread(e entry, read *Node) []string {
	switch {
	case read != nil || e.key == nil:
		return p.unreadIn(e.value, read)
	case isMerge(e.key.raw) && e.value.raw.Kind == yaml.AliasNode:
		return nil // its keys are with the anchor
	}
	return []string{"# " + p.inlinePair(flatten(e.key.raw), flatten(e.value.raw))}
}

func (p *patcher) unreadIn(typed *span, read *Node) []string {
	if typed.raw.Kind == yaml.MappingNode && (read == nil || read.Kind != Mapping) {
		read = longForm(typed, read)
	}
	if len(typed.entries) == 0 {
		return nil
	}
	if typed.raw.Kind == yaml.SequenceNode && (read == nil || read.Kind != Sequence || len(read.Children) != len(typed.entries)) {
		return []string{"# " + p.inline(flatten(typed.raw))}
	}
	var comments []string
	for _, s := range align(typed, read, &Node{Kind: read.Kind, Record: read.Record}) {
		comments = append(comments, p.unread(typed.entries[s.typed], s.before)...)
	}
	return comments
}

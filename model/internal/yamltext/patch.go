package yamltext

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Patch changes the file's text from saying before to saying after, and touches
// only the lines of what differs. Anchors can make the result say something
// else, so the caller must read it back.
func (f *File) Patch(before, after *Node) (string, error) {
	root := f.raw.Content[0]
	p := patcher{lines: strings.Split(strings.TrimSuffix(f.Text, "\n"), "\n")}
	// YAML counts these as line ends too, so its line numbers would not be ours.
	if !p.isBlock(root) || strings.ContainsAny(f.Text, "\u0085\u2028\u2029") {
		return "", errors.New("the file is not a plain block of lines")
	}
	start := root.Content[0].Line - 1
	p.copy(0, start)
	p.block(root, len(p.lines), before, after)
	return p.out.String(), p.err
}

type patcher struct {
	lines []string
	out   strings.Builder
	err   error
}

func (p *patcher) copy(from, to int) {
	for _, line := range p.lines[from:to] {
		p.out.WriteString(line)
		p.out.WriteByte('\n')
	}
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// isBlock reports whether n is a mapping with each key at the start of a line of its own.
func (p *patcher) isBlock(n *yaml.Node) bool {
	if n.Kind != yaml.MappingNode || n.Style&yaml.FlowStyle != 0 || len(n.Content) == 0 {
		return false
	}
	for i := 0; i < len(n.Content); i += 2 {
		if key := n.Content[i]; key.Line > len(p.lines) || indentOf(p.lines[key.Line-1]) != key.Column-1 {
			return false
		}
	}
	return true
}

// span is the lines of one pair: comments and blanks from lead, and its own from start to end.
type span struct{ lead, start, end int }

func (p *patcher) spans(pairs []pair, limit int) []span {
	spans := make([]span, len(pairs))
	lead := pairs[0].key.Line - 1
	for i, pair := range pairs {
		s := span{lead, pair.key.Line - 1, limit}
		if i+1 < len(pairs) {
			s.end = pairs[i+1].key.Line - 1
		}
		for s.end > s.start+1 && isAside(p.lines[s.end-1], pair.key.Column-1) {
			s.end--
		}
		spans[i], lead = s, s.end
	}
	return spans
}

// isAside reports whether a line is no part of the pair above it, whose key has that indent.
func isAside(line string, indent int) bool {
	content := strings.TrimSpace(line)
	return content == "" || line == "..." || line == "---" || content[0] == '#' && indentOf(line) <= indent
}

// block writes a block mapping, from its first key to the line limit.
func (p *patcher) block(mapping *yaml.Node, limit int, before, after *Node) {
	pairs := ownPairs(mapping)
	spans := p.spans(pairs, limit)
	indent := pairs[0].key.Column - 1
	for _, s := range align(pairs, before, after) {
		if s.typed < 0 {
			if indent == 0 && s.after.Kind == Mapping {
				p.out.WriteByte('\n')
			}
			p.write(mergePair(pairs, s), indent, nil)
			continue
		}
		at, typed := spans[s.typed], pairs[s.typed]
		if s.after != nil || s.passedOver() || strings.TrimSpace(strings.Join(p.lines[at.lead:at.start], "")) != "" {
			p.copy(at.lead, at.start)
		}
		switch {
		case s.unchanged():
			p.copy(at.start, at.end)
		case s.after == nil:
		case s.before != nil && s.before.Kind == Mapping && s.after.Kind == Mapping && len(s.after.Children) > 0 && p.isBlock(typed.value):
			p.heading(typed, s)
			p.block(typed.value, at.end, s.before, s.after)
		default:
			p.write(mergePair(pairs, s), indent, p.lines[at.start:at.end])
		}
	}
	p.copy(spans[len(spans)-1].end, limit)
}

// heading writes the lines from a key to the first key of its block.
func (p *patcher) heading(typed pair, s slot) {
	start := typed.key.Line - 1
	if s.before.Key != s.after.Key {
		line := p.lines[start]
		rest := ""
		if typed.value.Anchor != "" {
			rest = " &" + typed.value.Anchor
		}
		key, err := encode(scalar(s.after.Key, false))
		p.err = errors.Join(p.err, err)
		p.out.WriteString(line[:indentOf(line)] + strings.TrimSuffix(key, "\n") + ":" + rest + spacedComment(line, typed.key.LineComment) + "\n")
		start++
	}
	p.copy(start, max(start, typed.value.Content[0].Line-1))
}

// spacedComment gives the comment at the end of a line with the spaces before it.
func spacedComment(line, comment string) string {
	code, found := strings.CutSuffix(strings.TrimRight(line, " "), strings.TrimRight(comment, " "))
	if comment == "" || !found {
		return ""
	}
	return line[len(strings.TrimRight(code, " \t")):]
}

// write puts a key and its value in place of the lines that they had.
func (p *patcher) write(keyAndValue []*yaml.Node, indent int, replaced []string) {
	mapping := keepComments(&yaml.Node{Kind: yaml.MappingNode, Content: keyAndValue}, strings.Join(replaced, "\n"))
	mapping.Content[0].HeadComment = ""
	value, comment := mapping.Content[1], ""
	if len(replaced) == 1 && value.LineComment != "" && !strings.Contains(value.Value, "\n") {
		comment, value.LineComment = spacedComment(replaced[0], value.LineComment), ""
	}
	text, err := encode(mapping)
	p.err = errors.Join(p.err, err)
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n")+comment, "\n") {
		if line != "" {
			p.out.WriteString(strings.Repeat(" ", indent) + line)
		}
		p.out.WriteByte('\n')
	}
}

// keepComments copies a tree without the comments that lie outside the replaced text, and so are kept there.
func keepComments(n *yaml.Node, replaced string) *yaml.Node {
	out := *n
	for _, comment := range []*string{&out.HeadComment, &out.FootComment} {
		if first, _, _ := strings.Cut(*comment, "\n"); !strings.Contains(replaced, first) {
			*comment = ""
		}
	}
	out.Content = make([]*yaml.Node, len(n.Content))
	for i, child := range n.Content {
		out.Content[i] = keepComments(child, replaced)
	}
	return &out
}

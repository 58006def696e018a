package yamltext

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// fresh makes the YAML of a node that the text does not have yet.
func fresh(n *Node) *yaml.Node {
	if n.Kind == Scalar {
		return scalar(n.Text, n.Bare)
	}
	out := &yaml.Node{Kind: yaml.SequenceNode}
	if n.Inline || len(n.Children) == 0 {
		out.Style = yaml.FlowStyle
	}
	if n.Kind == Mapping {
		out.Kind = yaml.MappingNode
	}
	for _, child := range n.Children {
		if n.Kind == Mapping {
			out.Content = append(out.Content, scalar(child.Key, false))
		}
		out.Content = append(out.Content, fresh(child))
	}
	return out
}

func scalar(text string, bare bool) *yaml.Node {
	out := &yaml.Node{Kind: yaml.ScalarNode, Value: text, Tag: "!!str"}
	switch {
	case text == "<<" || text != strings.TrimSpace(text) || strings.ContainsAny(text, "\t\r\u0085\u2028\u2029"):
		out.Style = yaml.DoubleQuotedStyle
	case bare && text != "" && text != "~" && !strings.EqualFold(text, "null"):
		out.Tag = ""
	}
	return out
}

// merge makes the YAML of after, keeping the styles, comments and passed-over keys of typed.
func merge(typed *yaml.Node, before, after *Node) *yaml.Node {
	if before != nil && Equal(before, after) {
		return typed
	}
	out := fresh(&Node{Kind: after.Kind, Text: after.Text, Bare: after.Bare})
	switch {
	case before == nil || before.Kind != after.Kind || typed.Kind != out.Kind || len(typed.Content) == 0 || len(after.Children) == 0:
		out = fresh(after)
	case after.Kind == Mapping:
		out.Style = typed.Style
		pairs := ownPairs(typed)
		for _, s := range align(pairs, before, after) {
			out.Content = append(out.Content, mergePair(pairs, s)...)
		}
	default:
		out.Style, out.Content = typed.Style, mergeItems(typed.Content, before.Children, after.Children)
	}
	if before != nil && before.Inline && !after.Inline {
		out.Style &^= yaml.FlowStyle // it has outgrown one line
	}
	out.Anchor, out.HeadComment, out.LineComment, out.FootComment = typed.Anchor, typed.HeadComment, typed.LineComment, typed.FootComment
	return out
}

// mergePair gives a slot's key and value, or nothing when it goes.
func mergePair(pairs []pair, s slot) []*yaml.Node {
	if s.typed < 0 {
		return []*yaml.Node{scalar(s.after.Key, false), fresh(s.after)}
	}
	key, value := *pairs[s.typed].key, pairs[s.typed].value
	if isMerge(&key) {
		key.Tag = "" // or the library writes the tag out
	}
	switch {
	case s.passedOver():
		return []*yaml.Node{&key, value}
	case s.after == nil:
		return nil
	case s.before != nil && s.before.Key != s.after.Key:
		renamed := scalar(s.after.Key, false)
		key.Kind, key.Value, key.Tag, key.Style = renamed.Kind, renamed.Value, renamed.Tag, renamed.Style
	}
	merged := *merge(value, s.before, s.after)
	// The library writes a line's comment from the key of a block, and from the value of anything else.
	comment := key.LineComment + merged.LineComment
	key.LineComment, merged.LineComment = "", comment
	if len(merged.Content) > 0 && merged.Style&yaml.FlowStyle == 0 {
		key.LineComment, merged.LineComment = comment, ""
	}
	return []*yaml.Node{&key, &merged}
}

func mergeItems(typed []*yaml.Node, before, after []*Node) []*yaml.Node {
	items := make([]*yaml.Node, len(after))
	for i, item := range after {
		same := slices.IndexFunc(before, func(old *Node) bool { return Equal(old, item) })
		switch {
		case len(typed) != len(before):
			items[i] = fresh(item)
		case len(before) == len(after) && (same < 0 || Equal(before[i], item)):
			items[i] = merge(typed[i], before[i], item)
		case same >= 0:
			items[i] = typed[same]
		default:
			items[i] = fresh(item)
		}
	}
	return items
}

// flatten copies a tree with its aliases and merge keys written out, and without repeated keys.
func flatten(n *yaml.Node) *yaml.Node {
	out := *target(n)
	out.Anchor, out.Content = "", nil
	out.HeadComment, out.LineComment, out.FootComment = n.HeadComment, n.LineComment, n.FootComment
	if out.Kind != yaml.MappingNode {
		for _, item := range target(n).Content {
			out.Content = append(out.Content, flatten(item))
		}
		return &out
	}
	seen := map[string]bool{}
	for _, p := range pairsOf(target(n)) {
		if key := target(p.key).Value; !seen[key] {
			seen[key] = true
			out.Content = append(out.Content, flatten(p.key), flatten(p.value))
		}
	}
	return &out
}

func encode(n *yaml.Node) (string, error) {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(n); err != nil {
		return "", err
	}
	err := encoder.Close()
	return text.String(), err
}

// Write gives the text of a tree.
func Write(root *Node) (string, error) { return encode(fresh(root)) }

// Rewrite gives the whole file again with a change made and its aliases written
// out. It keeps comments and order, but not spacing; it serves where Patch
// cannot, as when the change is inside an anchor.
func (f *File) Rewrite(before, after *Node) (string, error) {
	document := *f.raw
	document.Content = []*yaml.Node{merge(flatten(f.raw.Content[0]), before, after)}
	return encode(&document)
}

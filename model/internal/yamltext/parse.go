package yamltext

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The limits on one file. A model of 12,000 parts has about 250,000 values.
const (
	MaxDepth = 64
	MaxNodes = 2_000_000
)

// File is a parsed text.
type File struct {
	Text string
	Root *Node // nil when the text is empty, or only comments
	raw  *yaml.Node
}

// Parse reads one YAML document. Its error is always an [*Error].
func Parse(text string) (*File, error) {
	// Each of these marks starts a value, so counting them refuses a huge file before it costs memory.
	if strings.Count(text, ",")+strings.Count(text, ": ")+strings.Count(text, "- ")+strings.Count(text, "[") > MaxNodes {
		return nil, tooMany(Position{1, 1})
	}
	file := &File{Text: text}
	decoder := yaml.NewDecoder(strings.NewReader(asVersion11(text)))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, explain(text, err)
		}
		if len(document.Content) == 0 || isBlank(document.Content[0]) {
			continue
		}
		if file.raw != nil {
			return nil, &Error{positionOf(&document), "a second document starts here; a file holds one model, so remove the --- or split the file"}
		}
		file.raw = &document
	}
	if file.raw == nil {
		return file, nil
	}
	root := file.raw.Content[0]
	if err := (&measure{sizes: map[*yaml.Node]size{}}).check(root); err != nil {
		return nil, err
	}
	file.Root = expand(root)
	return file, nil
}

var versionDirective = regexp.MustCompile(`\A(?:[ \t]*(?:#.*)?\n|%TAG.*\n)*%YAML[ \t]+1\.(\d)`)

// asVersion11 hides a %YAML 1.2 directive from the library, which refuses it.
// The versions differ in what plain words mean, and a tree keeps those as text.
func asVersion11(text string) string {
	if at := versionDirective.FindStringSubmatchIndex(text); at != nil {
		return text[:at[2]] + "1" + text[at[3]:]
	}
	return text
}

func tooMany(at Position) *Error {
	return &Error{at, fmt.Sprintf("the file is past the limit of %d values, counting each alias as what it stands for", MaxNodes)}
}

func isBlank(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "" && n.Tag == "!!null"
}

func isMerge(key *yaml.Node) bool { return key.Tag == "!!merge" }

func positionOf(n *yaml.Node) Position { return Position{n.Line, n.Column} }

func target(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

type size struct{ nodes, depth int }

// measure finds how large the tree would be with its aliases expanded, without expanding them.
type measure struct {
	sizes map[*yaml.Node]size // of each finished anchor
	err   error
}

func (m *measure) check(root *yaml.Node) error {
	m.of(root)
	return m.err
}

func (m *measure) of(n *yaml.Node) size {
	if n.Kind == yaml.AliasNode {
		known, finished := m.sizes[n.Alias]
		if !finished && m.err == nil {
			m.err = &Error{positionOf(n), fmt.Sprintf("the alias *%s is inside its own anchor", n.Value)}
		}
		return known
	}
	total := size{1, 1}
	for i, child := range n.Content {
		if m.err != nil {
			return total
		}
		if n.Kind == yaml.MappingNode && i%2 == 0 && target(child).Kind != yaml.ScalarNode {
			m.err = &Error{positionOf(child), "a key must be a name; put quotes round it if it has brackets or braces"}
		}
		s := m.of(child)
		total = size{total.nodes + s.nodes, max(total.depth, s.depth+1)}
		if m.err == nil && total.nodes > MaxNodes {
			m.err = tooMany(positionOf(child))
		}
		if m.err == nil && total.depth > MaxDepth {
			m.err = &Error{positionOf(child), fmt.Sprintf("the file nests deeper than the limit of %d levels", MaxDepth)}
		}
	}
	if n.Anchor != "" {
		m.sizes[n] = total
	}
	return total
}

func expand(raw *yaml.Node) *Node {
	n := &Node{At: positionOf(raw), KeyAt: positionOf(raw)}
	switch raw = target(raw); raw.Kind {
	case yaml.SequenceNode:
		n.Kind = Sequence
		for _, item := range raw.Content {
			n.Children = append(n.Children, expand(item))
		}
	case yaml.MappingNode:
		n.Kind = Mapping
		for _, p := range pairsOf(raw) {
			child := expand(p.value)
			child.Key = target(p.key).Value
			child.KeyAt = positionOf(p.key)
			child.Merged = p.merged
			n.Children = append(n.Children, child)
		}
	default:
		n.Text = raw.Value
		n.Null = raw.Tag == "!!null"
	}
	return n
}

type pair struct {
	key, value *yaml.Node
	merged     bool
}

// pairsOf lists a mapping's own pairs, and then those that its merge keys bring.
func pairsOf(mapping *yaml.Node) []pair {
	var own, merged []pair
	for _, p := range ownPairs(mapping) {
		sources := mergeSources(p.key, p.value)
		if sources == nil {
			own = append(own, p)
		}
		for _, source := range sources {
			for _, inherited := range pairsOf(target(source)) {
				inherited.merged = true
				merged = append(merged, inherited)
			}
		}
	}
	return append(own, merged...)
}

// mergeSources lists the mappings that a pair merges, and is nil for any other pair.
func mergeSources(key, value *yaml.Node) []*yaml.Node {
	if !isMerge(key) {
		return nil
	}
	sources := []*yaml.Node{target(value)}
	if sources[0].Kind == yaml.SequenceNode {
		sources = append([]*yaml.Node{}, sources[0].Content...)
	}
	for _, n := range sources {
		if target(n).Kind != yaml.MappingNode {
			return nil
		}
	}
	return sources
}

// ownPairs lists a mapping's pairs. Between braces YAML ends a value at any
// comma, so it puts together again what was typed as 0,1 or max(a, b).
func ownPairs(mapping *yaml.Node) []pair {
	pairs := make([]pair, 0, len(mapping.Content)/2)
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		key := mapping.Content[i]
		value := mapping.Content[i+1]
		if last := len(pairs) - 1; last >= 0 {
			if joined := rejoined(mapping, pairs[last].value, key, value); joined != nil {
				pairs[last].value = joined
				continue
			}
		}
		pairs = append(pairs, pair{key: key, value: value})
	}
	return pairs
}

// rejoined gives the previous value with a key put back on its end, or nil if the key is a real one.
func rejoined(mapping, previous, key, value *yaml.Node) *yaml.Node {
	if mapping.Style&yaml.FlowStyle == 0 || !isBlank(value) || !continues(previous, key) {
		return nil
	}
	joined := *previous
	joined.Value = joined.Value + "," + key.Value
	joined.Tag = "!!str"
	return &joined
}

func continues(value, next *yaml.Node) bool {
	if value.Kind != yaml.ScalarNode || value.Style != 0 || value.Value == "" || next.Value == "" || len(value.Value) > 1000 {
		return false
	}
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	return isDigit(value.Value[len(value.Value)-1]) && isDigit(next.Value[0]) ||
		strings.Count(value.Value, "(") > strings.Count(value.Value, ")")
}

// Package yamldoc reads other programs' YAML and JSON files, which may hold many
// documents, and looks values up in them. No error quotes a value.
package yamldoc

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"mama/model/internal/yamltext"
)

// Value is a place in a document. The zero Value is one that is not there.
type Value struct {
	node *yamltext.Node
	in   *document
}

type document struct {
	file      string
	firstLine int // counted from 0
	text      string
}

var (
	separator = regexp.MustCompile(`(?m)^---(\s|$)`)
	anchor    = regexp.MustCompile(` \(YAML: unknown anchor.*`)
)

// Documents yields each document of a file that is not empty, and stops at an error.
func Documents(file, text string) iter.Seq2[Value, error] {
	return func(yield func(Value, error) bool) {
		if roots, ok := parseJSON(text); ok {
			for _, root := range roots {
				if !yield(Value{root, &document{file: file}}, nil) {
					return
				}
			}
			return
		}
		var start, line, values int
		for _, mark := range append(separator.FindAllStringIndex(text, -1), []int{len(text)}) {
			in := &document{file: file, firstLine: line, text: text[start:mark[0]]}
			start = mark[0]
			line += strings.Count(in.text, "\n")
			root, err := in.parse()
			values += size(root)
			if values > yamltext.MaxNodes {
				err = fmt.Errorf("%s: the file is past the limit of %d values, counting each alias as what it stands for", file, yamltext.MaxNodes)
			}
			if (root != nil || err != nil) && !yield(Value{root, in}, err) || err != nil {
				return
			}
		}
	}
}

func (d *document) parse() (*yamltext.Node, error) {
	if strings.HasPrefix(d.text, "%") { // a directive, which belongs to the next document
		return nil, nil
	}
	parsed, err := yamltext.Parse(d.text)
	if syntax, ok := errors.AsType[*yamltext.Error](err); ok {
		// What was taken for an anchor's name may be a password that starts with *.
		return nil, fmt.Errorf("%s:%d:%d: %s", d.file, d.firstLine+syntax.At.Line, syntax.At.Column, anchor.ReplaceAllString(syntax.Message, ""))
	}
	return parsed.Root, err
}

func size(n *yamltext.Node) int {
	if n == nil {
		return 0
	}
	total := 1
	for _, child := range n.Children {
		total += size(child)
	}
	return total
}

// Given reports whether the value is there, and is not null.
func (v Value) Given() bool { return v.node != nil && !v.node.Null }

// IsMapping reports whether the value has keys.
func (v Value) IsMapping() bool { return v.node != nil && v.node.Kind == yamltext.Mapping }

// Get follows keys, whatever their letter case.
func (v Value) Get(keys ...string) Value {
	for _, key := range keys {
		if !v.IsMapping() {
			return Value{}
		}
		children := v.node.Children
		v.node = nil
		for _, child := range children {
			if strings.EqualFold(child.Key, key) {
				v.node = child
				break
			}
		}
	}
	if v.node == nil {
		return Value{}
	}
	return v
}

// Text is a scalar's text, and otherwise empty.
func (v Value) Text() string {
	if !v.Given() {
		return ""
	}
	return strings.TrimSpace(v.node.Text)
}

// Items lists a sequence. Any other value that is given is a list of one.
func (v Value) Items() []Value {
	if !v.Given() {
		return nil
	}
	if v.node.Kind != yamltext.Sequence {
		return []Value{v}
	}
	items := make([]Value, len(v.node.Children))
	for i, child := range v.node.Children {
		items[i] = Value{child, v.in}
	}
	return items
}

// Texts gives the text of each item.
func (v Value) Texts() []string {
	var texts []string
	for _, item := range v.Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

// Pairs yields a mapping's keys and values, in order.
func (v Value) Pairs() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if !v.IsMapping() {
			return
		}
		seen := map[string]bool{}
		for _, child := range v.node.Children {
			if !seen[child.Key] && !yield(child.Key, Value{child, v.in}) {
				return
			}
			seen[child.Key] = true
		}
	}
}

// Count reads text, which is the value's own or was made from it, as a whole
// number up to most. A value that is not given counts as fallback.
func (v Value) Count(text string, fallback, most int) (int, error) {
	if !v.Given() || text == "" && v.node.Kind == yamltext.Scalar {
		return fallback, nil
	}
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || n != math.Trunc(n) || n < 0 || n > float64(most) {
		return 0, v.Errorf("%s must be a whole number from 0 to %d", v.node.Key, most)
	}
	return int(n), nil
}

// Errorf makes an error that names the place of the value, which must be there.
func (v Value) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", v.in.file, v.in.firstLine+v.node.At.Line, fmt.Errorf(format, args...))
}

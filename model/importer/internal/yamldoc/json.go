package yamldoc

import (
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"mama/model/internal/yamltext"
)

// jsonParser reads what YAML's parser would refuse: several values in a row, and some of JSON's escapes.
type jsonParser struct {
	*jsontext.Decoder
	text                 string
	offset, line, values int
}

// parseJSON gives the values of a text, unless it is not JSON or is past a limit. YAML's parser then says which.
func parseJSON(text string) (roots []*yamltext.Node, ok bool) {
	if start := strings.TrimSpace(text); !strings.HasPrefix(start, "{") && !strings.HasPrefix(start, "[") {
		return nil, false
	}
	p := jsonParser{Decoder: jsontext.NewDecoder(strings.NewReader(text), jsontext.AllowDuplicateNames(true)), text: text, line: 1}
	for {
		root, err := p.value()
		if err != nil {
			return roots, errors.Is(err, io.EOF)
		}
		roots = append(roots, root)
	}
}

func (p *jsonParser) value() (*yamltext.Node, error) {
	token, err := p.ReadToken()
	if err != nil {
		return nil, err
	}
	p.values++
	if p.values > yamltext.MaxNodes || p.StackDepth() > yamltext.MaxDepth {
		return nil, errors.New("past a limit")
	}
	offset := int(p.InputOffset())
	p.line += strings.Count(p.text[p.offset:offset], "\n")
	p.offset = offset
	n := &yamltext.Node{At: yamltext.Position{Line: p.line, Column: 1}}
	switch token.Kind() {
	case '{':
		n.Kind = yamltext.Mapping
	case '[':
		n.Kind = yamltext.Sequence
	default:
		n.Text = token.String()
		n.Null = token.Kind() == 'n'
		return n, nil
	}
	for p.PeekKind() != '}' && p.PeekKind() != ']' {
		var key string
		if n.Kind == yamltext.Mapping {
			if token, err = p.ReadToken(); err != nil {
				return nil, err
			}
			key = token.String()
		}
		child, err := p.value()
		if err != nil {
			return nil, err
		}
		child.Key = key
		n.Children = append(n.Children, child)
	}
	_, err = p.ReadToken()
	return n, err
}

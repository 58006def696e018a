// Package yamlfile reads and writes mama's own file. Writing changes only the lines that must change.
package yamlfile

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/schema"
	"mama/model/internal/suggest"
	"mama/model/internal/yamltext"
)

const versionKey = "mama"

// reader fills a Model from a tree. It notes what does not fit and carries on.
type reader struct {
	file     string
	at       schema.Path
	problems schema.Problems
}

// Parse reads a model. It fails only for text that is no model at all, and notes lesser problems in the source.
func Parse(name, text string) (*schema.Model, error) {
	file, err := yamltext.Parse(text)
	if syntax, ok := errors.AsType[*yamltext.Error](err); ok {
		return nil, schema.Refusal(name, positionOf(syntax.At), syntax.Message)
	}
	if file.Root == nil {
		return nil, schema.Refusal(name, schema.Position{Line: 1, Column: 1}, EmptyFile)
	}
	if file.Root.Kind != yamltext.Mapping {
		return nil, schema.Refusal(name, positionOf(file.Root.At), `this is not a model: one starts with "mama: 1", and each key has a colon and a space after it`)
	}
	if err := checkVersion(name, file.Root); err != nil {
		return nil, err
	}
	m, problems := readTree(name, file.Root)
	m.SetSource(&schema.Source{File: name, Locate: newLocator(file.Root).locate, Problems: problems, Typed: file})
	return m, nil
}

func readTree(name string, root *yamltext.Node) (*schema.Model, schema.Problems) {
	m := &schema.Model{}
	r := reader{file: name}
	r.read(root, reflect.ValueOf(m).Elem())
	return m, r.problems
}

func positionOf(at yamltext.Position) schema.Position {
	return schema.Position{Line: at.Line, Column: at.Column}
}

// checkVersion refuses a newer format outright, since saving what was understood of it could damage it.
func checkVersion(name string, root *yamltext.Node) error {
	for _, n := range root.Children {
		if !strings.EqualFold(n.Key, versionKey) {
			continue
		}
		version, err := strconv.ParseFloat(strings.TrimSpace(n.Text), 64)
		switch {
		case err == nil && version > schema.FormatVersion:
			return schema.Refusal(name, positionOf(n.At), fmt.Sprintf("the file is in format %s, and this mama reads up to format %d; install a newer mama", n.Text, schema.FormatVersion))
		case err != nil || version != schema.FormatVersion:
			return schema.Refusal(name, positionOf(n.At), fmt.Sprintf(`%q is not a format version; write "mama: %d"`, n.Text, schema.FormatVersion))
		}
	}
	return nil
}

func (r *reader) refuse(at yamltext.Position, message string) {
	p := schema.Problem{File: r.file, Line: at.Line, Column: at.Column, Message: message}
	p.Subject, p.Architecture = schema.SubjectOf(r.at)
	r.problems = append(r.problems, p)
}

func (r *reader) warn(at yamltext.Position, message string) {
	r.refuse(at, message)
	r.problems[len(r.problems)-1].Warning = true
}

// expect reports whether n has the shape that its place needs.
func (r *reader) expect(n *yamltext.Node, kind yamltext.Kind, what string) bool {
	if n.Kind != kind && !n.Null {
		r.refuse(n.At, fmt.Sprintf("%s must be %s", r.at[len(r.at)-1], what))
	}
	return n.Kind == kind
}

func (r *reader) read(n *yamltext.Node, v reflect.Value) {
	switch t := v.Type(); {
	case t == schema.NumberType:
		r.number(n, v)
	case t == schema.PointType:
		r.point(n, v)
	case t == schema.SilenceType && n.Kind == yamltext.Scalar:
		r.read(n, v.FieldByName("Every"))
	case t == schema.SilenceType:
		if r.expect(n, yamltext.Mapping, "stop, stay or leave, or one of them for each service, as in {database: leave}") {
			r.named(n, v.FieldByName("Services"))
		}
	case t.Kind() == reflect.String:
		if r.expect(n, yamltext.Scalar, "one name or text; put quotes round any brackets or colons in it") {
			v.SetString(n.Text)
			if choices := schema.Keywords(t); choices != nil {
				v.SetString(canonical(n.Text, choices))
			}
		}
	case t.Kind() == reflect.Bool:
		r.flag(n, v)
	case t.Kind() == reflect.Struct:
		r.record(n, v)
	case schema.IsNamed(t):
		r.named(n, v)
	default:
		r.list(n, v)
	}
}

func (r *reader) number(n *yamltext.Node, v reflect.Value) {
	switch {
	case n.Kind == yamltext.Scalar && (n.Null || strings.TrimSpace(n.Text) == ""):
		r.warn(n.KeyAt, fmt.Sprintf("%s has no value; give it one, or remove it", n.Key))
	case r.expect(n, yamltext.Scalar, "a number or an expression"):
		v.Field(0).SetString(strings.TrimSpace(n.Text))
	}
}

func (r *reader) point(n *yamltext.Node, v reflect.Value) {
	valid := n.Kind == yamltext.Sequence && len(n.Children) == v.Len()
	for i := 0; valid && i < v.Len(); i++ {
		x, err := strconv.ParseFloat(n.Children[i].Text, 64)
		valid = err == nil && math.Abs(x) <= maxCoordinate
		if valid {
			v.Index(i).SetFloat(x)
		}
	}
	if !valid {
		r.warn(n.At, fmt.Sprintf("the position of %s must be [x, y], each within %g of 0", n.Key, maxCoordinate))
	}
}

func (r *reader) flag(n *yamltext.Node, v reflect.Value) {
	switch strings.ToLower(n.Text) {
	case "true", "yes", "on", "1":
		v.SetBool(true)
	case "false", "no", "off", "0":
	default:
		r.refuse(n.At, n.Key+" must be true or false")
	}
}

func (r *reader) record(n *yamltext.Node, v reflect.Value) {
	s := schema.ShapeOf(v.Type())
	if s.Value != nil && (len(s.Fields) == 0 || n.Kind != yamltext.Mapping) {
		r.read(n, s.Value.Of(v))
		return
	}
	if !r.expect(n, yamltext.Mapping, "keys with values, such as {"+s.Fields[0].Key+": ...}") {
		return
	}
	r.eachPair(n, strings.ToLower, func(child *yamltext.Node, key string) {
		if f := s.Field(key); f != nil {
			r.read(child, f.Of(v))
		} else if len(r.at) > 1 || key != versionKey && !strings.HasPrefix(key, "x-") {
			r.refuse(child.KeyAt, unknownKey(child.Key, s))
		}
	})
}

func unknownKey(key string, s *schema.Shape) string {
	keys := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		keys[i] = f.Key
	}
	remedy := "the keys here are " + strings.Join(keys, ", ")
	if strings.ContainsRune(key, '\u00a0') {
		remedy = "it holds a no-break space; use ordinary spaces"
	} else if strings.Contains(key, ":") {
		remedy = "put a space after the colon"
	} else if near := suggest.Nearest(key, keys); near != "" {
		remedy = fmt.Sprintf("did you mean %q?", near)
	}
	return fmt.Sprintf("unknown key %q; %s", key, remedy)
}

// eachPair visits the first pair of each key, and reports the repeats.
func (r *reader) eachPair(n *yamltext.Node, fold func(string) string, visit func(child *yamltext.Node, key string)) {
	firstLine := make(map[string]int, len(n.Children))
	for _, child := range n.Children {
		key := fold(child.Key)
		r.at = append(r.at, key)
		if line, repeated := firstLine[key]; !repeated {
			firstLine[key] = child.KeyAt.Line
			visit(child, key)
		} else if !child.Merged {
			r.refuse(child.KeyAt, fmt.Sprintf("%q is repeated from line %d; rename or remove one", child.Key, line))
		}
		r.at = r.at[:len(r.at)-1]
	}
}

func grow(slice reflect.Value) reflect.Value {
	slice.Grow(1)
	slice.SetLen(slice.Len() + 1)
	return slice.Index(slice.Len() - 1)
}

func (r *reader) named(n *yamltext.Node, v reflect.Value) {
	if n.Kind == yamltext.Sequence && len(n.Children) == 0 || !r.expect(n, yamltext.Mapping, "names with values, such as {name: ...}") {
		return
	}
	name := schema.ShapeOf(v.Type().Elem()).Name
	r.eachPair(n, func(key string) string { return key }, func(child *yamltext.Node, key string) {
		item := grow(v)
		name.Of(item).SetString(key)
		r.record(child, item)
	})
}

func (r *reader) list(n *yamltext.Node, v reflect.Value) {
	if n.Kind == yamltext.Scalar && !n.Null && v.Type().Elem().Kind() == reflect.String {
		grow(v).SetString(n.Text) // one name needs no brackets
		return
	}
	if n.Kind == yamltext.Mapping && len(n.Children) == 0 || !r.expect(n, yamltext.Sequence, "a list, such as [a, b]") {
		return
	}
	for _, item := range n.Children {
		r.read(item, grow(v))
	}
}

const maxCoordinate = 1e7

// EmptyFile is the refusal of a file with nothing in it.
const EmptyFile = `the file is empty; a model starts with "mama: 1"`

// synonyms are keyed by lower-case spellings without separators.
var synonyms = map[string]string{
	"aw": string(schema.AliveWatch), "alivewatch": string(schema.AliveWatch),
	"sw": string(schema.StatusWatch), "statuswatch": string(schema.StatusWatch),
	"ntfy": string(schema.Notify), "fifo": string(schema.FCFS), "infinite": string(schema.Infinite), ".inf": string(schema.Infinite),
	"hol": string(schema.Priority), "ppr": string(schema.Preemptive),
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "", "–", "")

// canonical spells a keyword as the format does, and leaves an unknown one as typed.
func canonical(typed string, choices []string) string {
	word := separators.Replace(strings.ToLower(typed))
	if synonym, ok := synonyms[word]; ok {
		word = synonym
	}
	if slices.Contains(choices, word) {
		return word
	}
	return typed
}

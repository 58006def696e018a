package yamlfile

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/schema"
	"mama/model/internal/yamltext"
)

// Tree gives the model as the nodes of its file.
func Tree(m *schema.Model) *yamltext.Node {
	root := recordNode(reflect.ValueOf(m).Elem())
	version := &yamltext.Node{Key: versionKey, Text: strconv.Itoa(schema.FormatVersion), Bare: true}
	root.Children = slices.Insert(root.Children, 0, version)
	root.Inline = false
	for _, section := range root.Children {
		section.Inline = false
	}
	return root
}

func valid(text string) string { return strings.ToValidUTF8(text, "\ufffd") }

func nodeOf(v reflect.Value) *yamltext.Node {
	switch t := v.Type(); {
	case t == schema.NumberType:
		return &yamltext.Node{Text: valid(strings.TrimSpace(v.Field(0).String())), Bare: true}
	case t == schema.SilenceType:
		if services := v.FieldByName("Services"); services.Len() > 0 {
			return listNode(services)
		}
		return nodeOf(v.FieldByName("Every"))
	case t.Kind() == reflect.String:
		return &yamltext.Node{Text: valid(v.String())}
	case t.Kind() == reflect.Bool:
		return &yamltext.Node{Text: strconv.FormatBool(v.Bool()), Bare: true}
	case t.Kind() == reflect.Float64:
		return &yamltext.Node{Text: strconv.FormatFloat(v.Float()+0, 'f', -1, 64), Bare: true}
	case t.Kind() == reflect.Struct:
		return recordNode(v)
	}
	return listNode(v)
}

func recordNode(v reflect.Value) *yamltext.Node {
	s := schema.ShapeOf(v.Type())
	n := &yamltext.Node{Kind: yamltext.Mapping, Record: true, Inline: true}
	for i := range s.Fields {
		f := &s.Fields[i]
		if isEmpty(f.Of(v)) {
			continue
		}
		child := nodeOf(f.Of(v))
		child.Key = f.Key
		n.Children = append(n.Children, child)
		n.Inline = n.Inline && (child.Kind == yamltext.Scalar || child.Inline)
	}
	if s.Value != nil && (len(n.Children) == 0 || len(n.Children) == 1 && n.Children[0].Key == s.Value.Key) {
		return nodeOf(s.Value.Of(v))
	}
	return n
}

func isEmpty(v reflect.Value) bool {
	switch t := v.Type(); {
	case t == schema.NumberType:
		return strings.TrimSpace(v.Field(0).String()) == ""
	case t.Kind() == reflect.Slice:
		return v.Len() == 0
	case t.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if !isEmpty(v.Field(i)) {
				return false
			}
		}
		return true
	}
	return v.IsZero()
}

// inlineTypes are the records whose lists fit on one line.
var inlineTypes = []reflect.Type{reflect.TypeFor[schema.Call](), reflect.TypeFor[schema.Branch](), reflect.TypeFor[schema.ServicePolicy]()}

func listNode(v reflect.Value) *yamltext.Node {
	element := v.Type().Elem()
	n := &yamltext.Node{Kind: yamltext.Sequence, Children: make([]*yamltext.Node, v.Len())}
	n.Inline = element.Kind() != reflect.Struct || slices.Contains(inlineTypes, element)
	if schema.IsNamed(v.Type()) {
		n.Kind = yamltext.Mapping
	}
	for i := range n.Children {
		n.Children[i] = nodeOf(v.Index(i))
		if n.Kind == yamltext.Mapping {
			n.Children[i].Key = valid(schema.ShapeOf(element).Name.Of(v.Index(i)).String())
		}
	}
	return n
}

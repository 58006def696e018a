package yamlfile_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"mama/assets"
	"mama/model"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
)

var update = flag.Bool("update", false, "write the published JSON Schema again")

const schemaPath = "../../../docs/mama.schema.json"

type jsonSchema struct {
	Dialect     string                 `json:"$schema,omitempty"`
	Title       string                 `json:"title,omitempty"`
	Ref         string                 `json:"$ref,omitempty"`
	Description string                 `json:"description,omitempty"`
	Type        []string               `json:"type,omitempty"`
	Enum        []string               `json:"enum,omitempty"`
	Minimum     *float64               `json:"minimum,omitempty"`
	Maximum     *float64               `json:"maximum,omitempty"`
	Items       *jsonSchema            `json:"items,omitempty"`
	Properties  map[string]*jsonSchema `json:"properties,omitempty"`
	Patterns    map[string]*jsonSchema `json:"patternProperties,omitempty"`
	Others      json.RawMessage        `json:"additionalProperties,omitempty"`
	AnyOf       []*jsonSchema          `json:"anyOf,omitempty"`
	Definitions map[string]*jsonSchema `json:"definitions,omitempty"`
}

var ruleDescriptions = map[schema.NumberRule]string{
	schema.IsProbability: "A probability, such as 0.01, 1% or an expression over parameters.",
	schema.IsTime:        "A time: seconds, or a number with us, ms, s, min, h, d, w or y, or an expression.",
	schema.IsNotice:      "A time, or never.",
	schema.IsCount:       "A whole number, 1 or more.",
	schema.IsCopies:      "A whole number of copies, 1 or more.",
	schema.IsCapacity:    "A whole number, 1 or more, or inf.",
	schema.IsWhole:       "A whole number.",
	schema.IsNatural:     "A whole number, 0 or more.",
	schema.IsNeed:        "A whole number, 1 or more, or majority.",
	schema.IsPeriod:      "A time above 0: seconds, or a number with us, ms, s, min, h, d, w or y, or an expression.",
	schema.IsPercentile:  "A number from 1 to below 100, such as 99.",
	schema.IsPositive:    "A number above 0.",
	schema.IsRate:        "A number a second, 0 or more.",
	schema.IsAmount:      "A number, 0 or more.",
}

// schemaOf follows the same struct tags as the reader.
func schemaOf(t reflect.Type, rule schema.NumberRule, definitions map[string]*jsonSchema) *jsonSchema {
	switch {
	case t == schema.NumberType:
		s := &jsonSchema{Type: []string{"number", "string", "boolean"}, Description: ruleDescriptions[rule]}
		if s.Description != "" && rule != schema.IsWhole {
			s.Minimum = new(0.0)
		}
		if rule == schema.IsProbability {
			s.Maximum = new(1.0)
		}
		return s
	case t == schema.PointType:
		return &jsonSchema{Type: []string{"array"}, Items: &jsonSchema{Type: []string{"number"}}}
	case t == schema.SilenceType:
		return &jsonSchema{AnyOf: []*jsonSchema{schemaOf(reflect.TypeFor[model.Policy](), "", definitions), schemaOf(reflect.TypeFor[[]model.ServicePolicy](), "", definitions)}}
	case t == reflect.TypeFor[model.ConnectorType]():
		return &jsonSchema{Enum: append(schema.Keywords(t), "AW", "SW", "Ntfy")}
	case schema.Keywords(t) != nil:
		return &jsonSchema{Enum: schema.Keywords(t)}
	case t.Kind() == reflect.String:
		return &jsonSchema{Type: []string{"string", "number", "boolean"}}
	case t.Kind() == reflect.Bool:
		return &jsonSchema{Type: []string{"boolean"}}
	case t.Kind() == reflect.Struct:
		definitions[t.Name()] = recordSchema(schema.ShapeOf(t), definitions)
		return &jsonSchema{Ref: "#/definitions/" + t.Name()}
	}
	item := schemaOf(t.Elem(), "", definitions)
	if schema.IsNamed(t) {
		others, _ := json.Marshal(item)
		return &jsonSchema{Type: []string{"object", "null"}, Others: others}
	}
	if t.Elem().Kind() == reflect.String {
		return &jsonSchema{Type: []string{"array", "string", "null"}, Items: item}
	}
	return &jsonSchema{Type: []string{"array", "null"}, Items: item}
}

func recordSchema(s *schema.Shape, definitions map[string]*jsonSchema) *jsonSchema {
	record := &jsonSchema{Type: []string{"object", "null"}, Properties: map[string]*jsonSchema{}, Others: []byte("false")}
	for _, f := range s.Fields {
		record.Properties[f.Key] = schemaOf(f.Type, f.Rule, definitions)
	}
	if s.Value == nil {
		return record
	}
	value := schemaOf(s.Value.Type, s.Value.Rule, definitions)
	if len(s.Fields) == 0 {
		return value
	}
	return &jsonSchema{AnyOf: []*jsonSchema{value, record}}
}

func TestPublishedSchemaFollowsTheReader(t *testing.T) {
	definitions := map[string]*jsonSchema{}
	root := recordSchema(schema.ShapeOf(reflect.TypeFor[schema.Model]()), definitions)
	root.Dialect = "http://json-schema.org/draft-07/schema#"
	root.Title = "mama model"
	root.Definitions = definitions
	root.Properties["mama"] = &jsonSchema{Description: "The format version.", Type: []string{"integer"}, Minimum: new(1.0), Maximum: new(float64(schema.FormatVersion))}
	root.Patterns = map[string]*jsonSchema{"^x-": {Description: "Ignored: a place for anchors."}}
	want, err := json.MarshalIndent(root, "", "  ")
	sample.Must(t, err)
	want = append(want, '\n')
	if *update {
		sample.Must(t, os.WriteFile(schemaPath, want, 0o666))
	}
	got, err := os.ReadFile(schemaPath)
	sample.Must(t, err)
	if diff := cmp.Diff(string(want), string(got)); diff != "" {
		t.Errorf("the schema is out of date; run go test ./model/internal/yamlfile -update\n%s", diff)
	}
}

func TestSchemaAndReaderAgree(t *testing.T) {
	compiled, err := jsonschema.NewCompiler().Compile(schemaPath)
	sample.Must(t, err)
	texts := []string{sample.Fixture(t, "format-1.mama.yaml"), sample.Shop}
	for _, example := range assets.Examples() {
		texts = append(texts, string(example.Text))
	}
	for _, slip := range [][2]string{
		{"failure: 0.001", "failiure: 0.001"}, {"failure: 0.001", "failure: 10"}, {"think: 2", "think: -1"},
		{"type: notify", "type: shout"}, {"scheduling: inf", "scheduling: lifo"}, {"{order: 1}", "[order]"},
	} {
		texts = append(texts, sample.Changed(t, sample.Shop, slip[0], slip[1]))
	}
	for _, text := range texts {
		var tree any
		sample.Must(t, yaml.Unmarshal([]byte(text), &tree))
		asJSON, err := json.Marshal(tree)
		sample.Must(t, err)
		instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		sample.Must(t, err)
		bySchema := compiled.Validate(instance)
		_, problems := sample.Parse(t, text).Resolve(nil, func(name string, _ model.Scope) (float64, bool, error) { return 0, strings.Contains(name, "."), nil })
		if (bySchema == nil) != (problems.Err() == nil) {
			t.Errorf("the schema says %v, and the reader %v, of\n%s", bySchema, problems.Err(), text)
		}
	}
}

package model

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
)

var update = flag.Bool("update", false, "write the published JSON Schema again")

const schemaPath = "../docs/mama.schema.json"

type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        []string           `json:"type,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Patterns    map[string]*schema `json:"patternProperties,omitempty"`
	Others      json.RawMessage    `json:"additionalProperties,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	Definitions map[string]*schema `json:"definitions,omitempty"`
}

var ruleDescriptions = map[numberRule]string{
	"probability": "A probability, such as 0.01, 1% or an expression over parameters.",
	"time":        "A time: seconds, or a number with us, ms, s, min, h, d or y, or an expression.",
	"notice":      "A time, or never.",
	"count":       "A whole number, 1 or more.",
	"copies":      "A whole number of copies, 1 or more.",
	"capacity":    "A whole number, 1 or more, or inf.",
	"whole":       "A whole number.",
	"natural":     "A whole number, 0 or more.",
	"need":        "A whole number, 1 or more, or majority.",
	"period":      "A time above 0: seconds, or a number with us, ms, s, min, h, d or y, or an expression.",
	"percentile":  "A number above 0 and below 100, such as 99.",
	"positive":    "A number above 0.",
	"amount":      "A number, 0 or more.",
}

// schemaOf follows the same struct tags as the reader.
func schemaOf(t reflect.Type, rule numberRule, definitions map[string]*schema) *schema {
	switch {
	case t == numberType:
		s := &schema{Type: []string{"number", "string", "boolean"}, Description: ruleDescriptions[rule]}
		if s.Description != "" && rule != "whole" {
			s.Minimum = new(0.0)
		}
		if rule == "probability" {
			s.Maximum = new(1.0)
		}
		return s
	case t == pointType:
		return &schema{Type: []string{"array"}, Items: &schema{Type: []string{"number"}}}
	case t == silenceType:
		return &schema{AnyOf: []*schema{schemaOf(reflect.TypeFor[Policy](), "", definitions), schemaOf(reflect.TypeFor[[]ServicePolicy](), "", definitions)}}
	case t == reflect.TypeFor[ConnectorType]():
		return &schema{Enum: append(keywords(t), "AW", "SW", "Ntfy")}
	case keywords(t) != nil:
		return &schema{Enum: keywords(t)}
	case t.Kind() == reflect.String:
		return &schema{Type: []string{"string", "number", "boolean"}}
	case t.Kind() == reflect.Bool:
		return &schema{Type: []string{"boolean"}}
	case t.Kind() == reflect.Struct:
		definitions[t.Name()] = recordSchema(shapeOf(t), definitions)
		return &schema{Ref: "#/definitions/" + t.Name()}
	}
	item := schemaOf(t.Elem(), "", definitions)
	if isNamed(t) {
		others, _ := json.Marshal(item)
		return &schema{Type: []string{"object", "null"}, Others: others}
	}
	if t.Elem().Kind() == reflect.String {
		return &schema{Type: []string{"array", "string", "null"}, Items: item}
	}
	return &schema{Type: []string{"array", "null"}, Items: item}
}

func recordSchema(s *shape, definitions map[string]*schema) *schema {
	record := &schema{Type: []string{"object", "null"}, Properties: map[string]*schema{}, Others: []byte("false")}
	for _, f := range s.fields {
		record.Properties[f.key] = schemaOf(f.typ, f.rule, definitions)
	}
	if s.value == nil {
		return record
	}
	value := schemaOf(s.value.typ, s.value.rule, definitions)
	if len(s.fields) == 0 {
		return value
	}
	return &schema{AnyOf: []*schema{value, record}}
}

func TestPublishedSchemaFollowsTheReader(t *testing.T) {
	definitions := map[string]*schema{}
	root := recordSchema(shapeOf(reflect.TypeFor[Model]()), definitions)
	root.Dialect, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", "mama model", definitions
	root.Properties[versionKey] = &schema{Description: "The format version.", Type: []string{"integer"}, Minimum: new(1.0), Maximum: new(float64(formatVersion))}
	root.Patterns = map[string]*schema{"^x-": {Description: "Ignored: a place for anchors."}}
	want, err := json.MarshalIndent(root, "", "  ")
	must(t, err)
	want = append(want, '\n')
	if *update {
		must(t, os.WriteFile(schemaPath, want, 0o666))
	}
	got, err := os.ReadFile(schemaPath)
	must(t, err)
	if diff := cmp.Diff(string(want), string(got)); diff != "" {
		t.Errorf("the schema is out of date; run go test ./model -update\n%s", diff)
	}
}

func TestSchemaAndReaderAgree(t *testing.T) {
	compiled, err := jsonschema.NewCompiler().Compile(schemaPath)
	must(t, err)
	texts := []string{fixture(t, "format-1.mama.yaml"), shop}
	for _, example := range assets.Examples() {
		texts = append(texts, string(example.Text))
	}
	for _, slip := range [][2]string{
		{"failure: 0.001", "failiure: 0.001"}, {"failure: 0.001", "failure: 10"}, {"think: 2", "think: -1"},
		{"type: notify", "type: shout"}, {"scheduling: inf", "scheduling: lifo"}, {"{order: 1}", "[order]"},
	} {
		texts = append(texts, changed(t, shop, slip[0], slip[1]))
	}
	for _, text := range texts {
		var tree any
		must(t, yaml.Unmarshal([]byte(text), &tree))
		asJSON, err := json.Marshal(tree)
		must(t, err)
		instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		must(t, err)
		bySchema := compiled.Validate(instance)
		_, problems := parse(t, text).Resolve(nil, func(name string, _ Scope) (float64, bool, error) { return 0, strings.Contains(name, "."), nil })
		if (bySchema == nil) != (problems.Err() == nil) {
			t.Errorf("the schema says %v, and the reader %v, of\n%s", bySchema, problems.Err(), text)
		}
	}
}

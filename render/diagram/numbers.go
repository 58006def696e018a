package diagram

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"mama/model"
	"mama/render/say"
)

// forDrawing works out a model's counts and times, of which those with an error stay as they
// were typed, and puts a parameter's value in place of its name where that is far shorter.
func forDrawing(m *model.Model) *model.Model {
	hasNeeds := slices.ContainsFunc(m.Services, func(s model.Service) bool { return s.Need.Given() }) ||
		slices.ContainsFunc(m.Architectures, func(a model.Architecture) bool { return len(a.Quorums) > 0 })
	if len(m.Parameters) == 0 && !hasNeeds && !hasReplicas(m) {
		return m
	}
	values := map[string]string{}
	for _, p := range m.Parameters {
		values[p.Name] = p.Value.Text
	}
	resolved, _ := m.Resolve(nil, nil)
	if len(values) > 0 {
		eachNumber(reflect.ValueOf(resolved).Elem(), false, func(n *model.Number, isTime bool) { n.Text = textToDraw(*n, isTime, values) })
	}
	return resolved
}

var numeral = regexp.MustCompile(`^[\d.]+(e[-+]?\d+)? ?\pL*$`)

// textToDraw takes the parameters' values as they were typed.
func textToDraw(n model.Number, isTime bool, values map[string]string) string {
	const saved = 3 // characters
	value := values[n.Text]
	switch {
	case !n.Given():
	case isTime && numeral.MatchString(value):
		return value
	case isTime && n.Value > 0 && !numeral.MatchString(n.Text):
		return strings.ReplaceAll(say.Duration(n.Value), " ", "")
	case value != "" && len(value)+saved <= len(n.Text):
		return value
	}
	return n.Text
}

// eachNumber visits every number in or below v, and says whether the file format holds a time there.
func eachNumber(v reflect.Value, isTime bool, visit func(n *model.Number, isTime bool)) {
	switch {
	case !v.CanSet():
	case v.Type() == reflect.TypeFor[model.Number]():
		visit(v.Addr().Interface().(*model.Number), isTime)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			eachNumber(v.Field(i), v.Type().Field(i).Tag.Get("is") == "time", visit)
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			eachNumber(v.Index(i), isTime, visit)
		}
	}
}

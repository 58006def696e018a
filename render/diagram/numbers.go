package diagram

import (
	"math"
	"strings"

	"mama/model"
	"mama/render/say"
)

// forDrawing works out a model's counts and times, of which any with an error stay as they
// were typed, and puts a value in place of a parameter's name or a formula where that is far shorter.
func forDrawing(m *model.Model) *model.Model {
	values := map[string]model.Number{}
	for _, p := range m.Parameters {
		values[p.Name] = p.Value
	}
	resolved, _ := m.Resolve(nil, nil)
	if len(values) > 0 {
		resolved.EachNumber(func(n *model.Number, isTime bool) { n.Text = textToDraw(*n, isTime, values) })
	}
	return resolved
}

// textToDraw takes the parameters' values as they were typed.
func textToDraw(n model.Number, isTime bool, values map[string]model.Number) string {
	const saved = 3 // characters
	value := values[n.Text]
	switch {
	case isTime && value.IsNumeral():
		return value.Text
	case isTime && n.Value > 0 && !math.IsInf(n.Value, 1) && !n.IsNumeral():
		return strings.ReplaceAll(say.Duration(n.Value), " ", "")
	case value.Given() && len(value.Text)+saved <= len(n.Text):
		return value.Text
	case strings.ContainsAny(n.Text, "*/+(") && n.Value > 0 && len(say.Short(n.Value))+saved <= len(n.Text):
		return say.Short(n.Value)
	}
	return n.Text
}

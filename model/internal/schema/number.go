package schema

import (
	"math"
	"strconv"
	"strings"

	"mama/model/internal/expr"
)

// Number is a value as it was typed: a numeral, with or without a unit, or an
// expression.
type Number struct {
	Text string
	// Value is set when the model is resolved. Times are in seconds.
	Value float64
}

// NumberOf writes x as a Number.
func NumberOf(x float64) Number {
	if math.IsInf(x, 1) {
		return Number{Text: "inf", Value: x}
	}
	return Number{Text: strconv.FormatFloat(x, 'g', -1, 64), Value: x}
}

// Given reports whether the file has this number at all.
func (n Number) Given() bool { return n.Text != "" }

// IsMajority reports whether a need is written as [Majority].
func IsMajority(n Number) bool { return strings.EqualFold(n.Text, Majority) }

// IsNever reports whether a time to notice is written as [Never].
func IsNever(n Number) bool { return strings.EqualFold(n.Text, Never) }

// Or returns the value, or the fallback when the number was left out.
func (n Number) Or(fallback float64) float64 {
	if n.Given() {
		return n.Value
	}
	return fallback
}

// Compile turns the expression into a function, asking bind what each name in it
// means. Times are in seconds, true is 1 and false is 0.
func (n Number) Compile(bind func(name string) (func() float64, error)) (func() float64, error) {
	return expr.Compile(n.Text, bind)
}

// IsNumeral reports whether the text is one figure, with or without a unit or a percent sign.
func (n Number) IsNumeral() bool { return expr.IsNumeral(n.Text) }

// Uses reports whether the expression names a parameter.
func (n Number) Uses(parameter string) bool {
	found := n.Text == parameter
	expr.Rename(n.Text, func(name string) string {
		found = found || name == parameter
		return name
	})
	return found
}

package model

import "strconv"

// Number is a value as it was typed: a numeral, with or without a unit, or an
// expression.
type Number struct {
	Text string
	// Value is set by [Model.Resolve]. Times are in seconds.
	Value float64
}

// NumberOf writes x as a Number.
func NumberOf(x float64) Number {
	if x > maxFinite {
		return Number{Text: "inf", Value: x}
	}
	return Number{Text: strconv.FormatFloat(x, 'g', -1, 64), Value: x}
}

const maxFinite = 0x1p1023 * (1 + (1 - 0x1p-52))

// Given reports whether the file has this number at all.
func (n Number) Given() bool { return n.Text != "" }

// Or returns the value, or the fallback when the number was left out.
func (n Number) Or(fallback float64) float64 {
	if n.Given() {
		return n.Value
	}
	return fallback
}

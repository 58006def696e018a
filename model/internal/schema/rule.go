package schema

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/expr"
)

// NumberRule is the `is` tag of a Number.
type NumberRule string

// The rules. A number of a pipeline has none in its tag, since it may depend on the stage's state.
const (
	IsParameter   NumberRule = "parameter" // anything, until it is used
	IsProbability NumberRule = "probability"
	IsPercentile  NumberRule = "percentile"
	IsAmount      NumberRule = "amount" // 0 or more
	IsPositive    NumberRule = "positive"
	IsRate        NumberRule = "rate" // a second
	IsTime        NumberRule = "time"
	IsPeriod      NumberRule = "period" // a time above 0
	IsNotice      NumberRule = "notice" // a time, or [Never]
	IsWhole       NumberRule = "whole"
	IsNatural     NumberRule = "natural"  // whole, 0 or more
	IsCount       NumberRule = "count"    // whole, 1 or more
	IsCopies      NumberRule = "copies"   // a count up to maxReplicas
	IsCapacity    NumberRule = "capacity" // a count, or inf
	IsNeed        NumberRule = "need"     // a count, or [Majority]
)

// maxPopulation bounds users, threads and cores.
const maxPopulation = 10_000_000

// maxReplicas bounds the copies of one part.
const maxReplicas = 10_000

// ErrNotANumber refuses a value that arithmetic could not give.
var ErrNotANumber = errors.New("that is not a number; is it 0 divided by 0?")

// Counts reports whether the rule takes only whole numbers.
func (r NumberRule) Counts() bool {
	return slices.Contains([]NumberRule{IsCount, IsCopies, IsCapacity, IsWhole, IsNatural, IsNeed}, r)
}

// IsTime reports whether the rule takes a time.
func (r NumberRule) IsTime() bool { return r == IsTime || r == IsPeriod || r == IsNotice }

// AdmitDimension checks that a time is a time, a rate a rate, and anything else neither.
func (r NumberRule) AdmitDimension(text string, d expr.Dimension) error {
	switch {
	case r.IsTime() && d.IsTime():
		return nil
	case r.IsTime():
		remedy := cmp.Or(expr.Respell(text), "a unit belongs to the numeral just before it, so half an hour is 1h / 2")
		return fmt.Errorf("that is %s, and a time is needed; %s", d.Noun(), remedy)
	case r == IsRate && (d.Power == 0 || d.MayBe(-1)):
		return nil
	case r == IsRate:
		return fmt.Errorf("that is %s, and a rate is needed; write a number a second, or one such as 30 / 1min", d.Noun())
	case d.MayBe(0):
		return nil
	case expr.IsNumeral(text):
		return errors.New("this is not a time, so it takes no unit")
	}
	return fmt.Errorf("that is %s, and a plain number is needed; remove the unit, or divide one time by another", d.Noun())
}

// Admit checks a value against the rule, and rounds away the error of arithmetic on whole numbers.
func (r NumberRule) Admit(text string, q expr.Quantity) (float64, error) {
	if err := r.AdmitDimension(text, q.Dimension); err != nil {
		return 0, err
	}
	value := q.Value
	fault := ""
	whole := math.Round(value)
	counted := r.Counts()
	switch {
	case math.IsNaN(value):
		return 0, ErrNotANumber
	case r == IsCapacity && math.IsInf(value, 1):
		return value, nil
	case r == IsProbability && (value < 0 || value > 1):
		fault = "a probability must lie between 0 and 1; write 10% or 0.1 for one in ten"
	case math.IsInf(value, 0):
		fault = "it must be finite"
	case counted && math.Abs(value-whole) > 1e-9:
		fault = "it must be a whole number"
	case r == IsCopies && value > maxReplicas:
		fault = fmt.Sprintf("that is past the limit of %d copies", maxReplicas)
	case counted && math.Abs(value) > maxPopulation:
		fault = fmt.Sprintf("that is past the limit of %d", maxPopulation)
	case r == IsNatural && whole < 0:
		fault = "it cannot be negative"
	case counted && r != IsWhole && r != IsNatural && whole < 1:
		fault = "it must be 1 or more"
	case counted:
		return whole, nil
	case r == IsPercentile && value < 1 && strings.Contains(text, "%"):
		fault = "a percentile takes no % sign; write 99 for the 99th"
	case r == IsPercentile && (value < 1 || value >= 100): // 0.99 would judge only the very quickest requests
		fault = "a percentile is 1 or more, and below 100; write 99 for the 99th"
	case (r == IsPositive || r == IsPeriod) && value <= 0:
		fault = "it must be more than 0"
	case value < 0:
		fault = "it cannot be negative"
	default:
		return value, nil
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		fault = fmt.Sprintf("that comes to %g, but %s", value, fault)
	}
	return 0, errors.New(fault)
}

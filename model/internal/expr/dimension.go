package expr

import "math"

// Dimension says how an expression involves time. The zero value is a plain number.
//
// A plain number may stand for seconds or for a rate, so it can be added to either,
// and a product that holds one has a power that may be out by one.
type Dimension struct {
	// Power is 1 for a time, -1 for a rate, and 0 for a plain number or a ratio of times.
	Power float64
	// HasUnit says that some numeral in it carries one.
	HasUnit bool
	// Certain says that every factor carries a unit.
	Certain bool
	// Mixed says that it adds unlike things, such as a time and a rate.
	Mixed bool
}

var ofTime = Dimension{Power: 1, HasUnit: true, Certain: true}

// Quantity is the value of an expression, in seconds, and its dimension.
type Quantity struct {
	Value float64
	Dimension
}

// MayBe reports whether the expression can be read as having a power, once its
// plain numbers are taken for seconds or rates as needed.
func (d Dimension) MayBe(power float64) bool {
	if d.Certain {
		return d.Power == power && !d.Mixed
	}
	return math.Abs(d.Power-power) <= 1
}

// IsTime reports whether the expression is a time, or a number that stands for seconds.
func (d Dimension) IsTime() bool { return !d.Mixed && (d.Power == 1 || d.Power == 0) }

// InSeconds reports whether a time is known to be in seconds. A plain number may be in any unit, as may a ratio such as 1y / 1d.
func (d Dimension) InSeconds() bool { return d.HasUnit && (d.Power != 0 || !d.Certain) }

// Noun says what the expression is, for a message.
func (d Dimension) Noun() string {
	switch {
	case d.Mixed:
		return "a sum of unlike things, such as a time and a rate"
	case d.Power == 0:
		return "a plain number"
	case d.Power == 1:
		return "a time"
	case d.Power == -1:
		return "a rate"
	case d.Power == 2:
		return "a squared time"
	}
	return "a power of time"
}

// joined has all that two operands pass on, but for the power.
func joined(a, b Dimension) Dimension {
	return Dimension{HasUnit: a.HasUnit || b.HasUnit, Certain: a.Certain && b.Certain, Mixed: a.Mixed || b.Mixed}
}

func sum(a, b Dimension) Dimension {
	d := joined(a, b)
	switch {
	case a.Power == 0 && !d.Certain:
		d.Power = b.Power
		d.Certain = b.Certain
	case b.Power == 0 && !d.Certain:
		d.Power = a.Power
		d.Certain = a.Certain
	default:
		d.Power = a.Power
		d.Mixed = d.Mixed || a.Power != b.Power
	}
	return d
}

func product(a, b Dimension) Dimension {
	d := joined(a, b)
	d.Power = a.Power + b.Power
	return d
}

func quotient(a, b Dimension) Dimension { return product(a, b.raised(-1)) }

// plain is the dimension of a comparison, or of a logarithm.
func plain(a, b Dimension) Dimension { return Dimension{HasUnit: a.HasUnit || b.HasUnit} }

func (d Dimension) raised(exponent float64) Dimension {
	if d.Power != 0 {
		d.Power *= exponent
	}
	return d
}

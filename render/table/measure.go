package table

import (
	"strconv"
	"strings"

	"mama/analysis"
	"mama/render/say"
)

// Loss names the time that designs are judged by. It is downtime, and is called by a longer name
// only where slow time adds enough to show, so that one figure never has two names.
type Loss int

// The losses.
const (
	Down Loss = iota
	DownOrSlow
)

// LossOf gives the name that suits all of some groups.
func LossOf(groups ...analysis.GroupResult) Loss {
	for _, g := range groups {
		if !sameDowntime(g.BadShare(), g.Unavailability) {
			return DownOrSlow
		}
	}
	return Down
}

// LossAmong is [LossOf] the groups of a result.
func LossAmong(users map[string]analysis.GroupResult) (loss Loss) {
	for _, g := range users {
		loss = max(loss, LossOf(g))
	}
	return loss
}

// SweepLoss is [LossOf] the groups at every point of a sweep.
func SweepLoss(r *analysis.SweepResult) (loss Loss) {
	for _, p := range r.Points {
		loss = max(loss, LossAmong(p.Users))
	}
	return loss
}

// SensitivityLoss is [LossOf] the groups in every trial.
func SensitivityLoss(r *analysis.SensitivityResult) Loss { return either(r.Slow, DownOrSlow, Down) }

// Noun is for a sentence.
func (l Loss) Noun() string { return either(l == Down, "downtime", "downtime and slow time") }

// Heading is for a column of so much a year.
func (l Loss) Heading() string { return either(l == Down, "Downtime a year", "Down or slow a year") }

const badTimeHelp = "For the group that fares worst: the share of its requests that fail or are too slow, as time in a year."

// sameDowntime reports whether two shares of time are written alike.
func sameDowntime(a, b float64) bool { return say.Downtime(a) == say.Downtime(b) }

// MeasureAxis names a measure. [Plotted] gives the values that go with it.
func MeasureAxis(m analysis.Measure, loss Loss) Axis {
	switch m {
	case analysis.ByBadTime:
		return Axis{Title: loss.Noun() + " a year", Seconds: true}
	case analysis.ByFailure:
		return Axis{Title: "probability that nobody is served"}
	}
	return Axis{Title: "expected reward a second"}
}

// Plotted gives a score's measure in the unit of its [MeasureAxis].
func Plotted(m analysis.Measure, s analysis.Score) float64 {
	return m.Of(s) * either(m == analysis.ByBadTime, analysis.Year, 1.0)
}

// Measured writes a score's measure.
func Measured(m analysis.Measure, s analysis.Score) string {
	switch m {
	case analysis.ByBadTime:
		return say.Duration(Plotted(m, s)) // with its digits, however small, since it is there to be compared
	case analysis.ByFailure:
		return say.Probability(s.Failed)
	}
	return say.Figure(s.Reward.Expected)
}

// SweptAxis names what a sweep varies, with its unit unless each value carries one.
func SweptAxis(a analysis.Axis) Axis {
	axis := Axis{Title: a.Parameter, Seconds: a.Seconds}
	switch {
	case a.Whole:
		axis.Title += " (a count)"
	case a.Probability:
		axis.Title += " (a probability)"
	case strings.HasSuffix(a.Parameter, ".arrivals"):
		axis.Title += " (requests a second)"
	}
	return axis
}

// Roughly writes a time, or a plain number, to three or four digits.
func Roughly(seconds bool, x float64) string { return either(seconds, say.Duration, say.Short)(x) }

// SweptValue writes a value of an axis, with its unit, and with the digits that keep it apart from the others.
func SweptValue(axis analysis.Axis, x float64) string {
	exact := strconv.FormatFloat(x, 'g', 8, 64)
	if !axis.Seconds {
		return exact
	}
	short := say.Duration(x)
	for _, other := range axis.Values {
		if other != x && other > 0.98*x && other < 1.02*x && say.Duration(other) == short {
			return exact + " s"
		}
	}
	return short
}

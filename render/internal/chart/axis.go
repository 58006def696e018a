package chart

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"mama/render/scene"
)

// Axis says what is measured along one direction.
type Axis struct {
	Title string
	// Seconds says that the values are times, so that each tick has its unit.
	Seconds bool
	// Log allows a logarithmic scale, for values that are far apart.
	Log bool
	// LogBeyond is how many times the least value the greatest must be for that: 50 if it is 0.
	LogBeyond float64
	// Whole keeps the ticks to whole numbers.
	Whole bool
}

// scale maps values to one direction of a plot.
type scale struct {
	low, high           float64 // the values at from and to
	from, to            float64
	log, seconds, whole bool
	// lowIsZero says that a logarithmic scale starts below every value but 0, which is drawn there.
	lowIsZero bool
	// unsigned says that no value is negative, even if the scale has room below 0.
	unsigned bool
}

func (a scale) at(x float64) float64 {
	share := (x - a.low) / (a.high - a.low)
	if a.log {
		share = math.Log(max(x, a.low)/a.low) / math.Log(a.high/a.low)
	}
	return a.from + share*(a.to-a.from)
}

// spanning makes a scale that holds the values. It is logarithmic if that is
// allowed, and they are positive and far enough apart.
func (x Axis) spanning(values []float64) scale {
	a := scale{low: slices.Min(values), high: slices.Max(values), seconds: x.Seconds, whole: x.Whole}
	a.unsigned = a.low >= 0
	size := max(-a.low, a.high)
	if size < 1e-280 { // where the distance between ticks would underflow
		return scale{high: 1, seconds: x.Seconds, whole: x.Whole, unsigned: true}
	}
	if a.high-a.low <= 1e-12*size {
		a.low -= size / 10
		a.high += size / 10
	}
	a.log = x.Log && a.low > 0 && a.high > cmp.Or(x.LogBeyond, 50)*a.low
	if a.log {
		a.low = max(a.low, 1e-24*a.high)
	}
	return a
}

// fromZero makes a scale for lengths, none of which is 0.
func (x Axis) fromZero(lengths []float64) scale {
	if len(lengths) == 0 || !x.spanning(lengths).log {
		return x.spanning(append(lengths, 0))
	}
	a := x.spanning(lengths)
	a.low /= 2 // so that the least can be seen
	return a
}

// padded leaves a little room at each end of a linear scale.
func (a scale) padded() scale {
	room := 0.04 * (a.high - a.low)
	a.low -= room
	a.high += room
	return a
}

// stretched reaches further, to other places, and leaves every value where it was.
func (a scale) stretched(from, to float64) scale {
	value := func(place float64) float64 {
		share := (place - a.from) / (a.to - a.from)
		if a.log {
			return a.low * math.Pow(a.high/a.low, share)
		}
		return a.low + share*(a.high-a.low)
	}
	wider := a
	wider.low = value(from)
	wider.high = value(to)
	wider.from = from
	wider.to = to
	return wider
}

// titled says so in a title if the scale is logarithmic.
func (a scale) titled(title string) string {
	if a.log {
		return title + ", on a logarithmic scale"
	}
	return title
}

type unit struct {
	suffix string
	size   float64
}

var timeUnits = []unit{{" d", 86400}, {" h", 3600}, {" min", 60}, {" s", 1}, {" ms", 1e-3}, {" us", 1e-6}}

// timeUnit is the largest that a time holds at least so many times.
func timeUnit(seconds, times float64) unit {
	for _, u := range timeUnits {
		if seconds >= times*u.size*(1-1e-9) {
			return u
		}
	}
	return unit{" s", 1}
}

// unit is the one that a linear scale's ticks are round in.
func (a scale) unit() unit {
	if !a.seconds {
		return unit{size: 1}
	}
	return timeUnit(max(-a.low, a.high), 2)
}

func (u unit) tick(x float64) tick {
	if x == 0 {
		return tick{0, "0"}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x/u.size, 'e', 13, 64), 64)
	return tick{x, strconv.FormatFloat(rounded, 'g', -1, 64) + u.suffix}
}

// decades lists the round values of a logarithmic scale, from the last at or below it to the first at or above.
func (a scale) decades() (values []float64) {
	for k := math.Floor(math.Log10(a.low)); k <= math.Ceil(math.Log10(a.high)) && (!a.seconds || k <= 1); k++ {
		values = append(values, math.Pow(10, k))
	}
	if a.seconds { // whose round values past 10 s are no powers of ten
		values = append(values, 60, 600, 3600, 36000)
		for days := 1.0; values[len(values)-1] < a.high; days *= 10 {
			values = append(values, 5*days*86400)
		}
	}
	for len(values) > 2 && values[1] <= a.low {
		values = values[1:]
	}
	for len(values) > 2 && values[len(values)-2] >= a.high {
		values = values[:len(values)-1]
	}
	return values
}

// step is the round distance between ticks that gives at most that many intervals.
func (a scale) step(intervals float64) float64 {
	unit := a.unit().size
	least := (a.high - a.low) / unit / max(intervals, 1)
	if a.whole {
		least = max(least, 1)
	}
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least*(1-1e-9) {
			return factor * power * unit
		}
	}
	return 10 * power * unit
}

// rounded widens the scale to end on ticks.
func (a scale) rounded(intervals float64) scale {
	if a.log {
		round := a.decades()
		a.low = min(a.low, round[0])
		a.high = round[len(round)-1]
		return a
	}
	step := a.step(intervals)
	a.low = step * math.Floor(a.low/step+1e-9)
	a.high = step * math.Ceil(a.high/step-1e-9)
	return a
}

type tick struct {
	value float64
	label string
}

// ticks gives round values that are at least spacing apart.
func (a scale) ticks(spacing float64) (ticks []tick) {
	intervals := max(math.Abs(a.to-a.from)/spacing, 1)
	if a.log {
		round := slices.DeleteFunc(a.decades(), func(x float64) bool { return x < a.low*(1-1e-9) || x > a.high*(1+1e-9) })
		for i := 0; i < len(round); i += int(math.Ceil(math.Log10(a.high/a.low) / intervals)) {
			u := unit{size: 1}
			if a.seconds {
				u = timeUnit(round[i], 1)
			}
			ticks = append(ticks, u.tick(round[i]))
		}
		if a.lowIsZero && len(ticks) > 0 && ticks[0].value == a.low {
			ticks[0].label = "0"
		}
		return ticks
	}
	const mostIntervals = 10
	step := a.step(min(intervals, mostIntervals))
	low := a.low
	if a.unsigned {
		low = max(low, 0)
	}
	for k := math.Ceil(low/step - 1e-9); k <= a.high/step+1e-9; k++ {
		ticks = append(ticks, a.unit().tick(k*step))
	}
	return ticks
}

func widestLabel(ticks []tick) (width float64) {
	for _, t := range ticks {
		width = max(width, scene.Tiny.Width(t.label))
	}
	return width
}

// acrossTicks are a horizontal axis's, spaced to suit their labels.
func (a scale) acrossTicks() []tick { return a.ticks(max(56, widestLabel(a.ticks(56))+2*gap)) }

package validate_test

import (
	"math"
	"strings"
	"testing"

	"mama/model"
	"mama/model/internal/sample"
)

const timedModel = `mama: 1
parameters: {bare: 30, period: 10s, half: 1/2 h, often: 6 / 1min}
processors: {host: {failure: {mttf: 30d, mttr: 1h}}, disk: {failure: 0.1}}
tasks:
  Web: {processor: host, entries: {page: {arrivals: 2, calls: {read: 1}}}}
  Store: {processor: disk, entries: {read: {}}}
pipelines:
  control: {stages: {Monitor: {input: {rate: 3}, parts: {probe: {mttf: 9d, mttr: 2h}}}}}
`

// place is a number of timedModel.
type place struct {
	key, typed string
	value      func(*model.Model) float64
}

var (
	aTime        = place{"mttr", "1h", func(m *model.Model) float64 { return m.Processors[0].Failure.MTTR.Value }}
	aRate        = place{"arrivals", "2", func(m *model.Model) float64 { return m.Tasks[0].Entries[0].Arrivals.Value }}
	aProbability = place{"failure", "0.1", func(m *model.Model) float64 { return m.Processors[1].Failure.Probability.Value }}
	aStageTime   = place{key: "mttr", typed: "2h"}
	aStageRate   = place{key: "rate", typed: "3"}
)

func (p place) with(t *testing.T, text string) string {
	return sample.Changed(t, timedModel, p.key+": "+p.typed, p.key+`: "`+text+`"`)
}

func TestUnitsMixWithBareSeconds(t *testing.T) {
	for _, c := range []struct {
		place
		text string
		want float64
	}{
		{aTime, "1h / 2", 1800}, {aTime, "4w", 2419200}, {aTime, "2 Weeks + 1 hr", 1213200}, {aTime, "bare + 1min", 90},
		{aTime, "max(bare, 5ms)", 30}, {aTime, "3 * period", 30}, {aTime, "1 / often", 10}, {aTime, "bare * period / 5s", 60},
		{aTime, "sqrt(period * 40s)", 20}, {aTime, "period^2 / 5s", 20}, {aTime, "(period > 1s) * 2s", 2},
		{aRate, "often", 0.1}, {aRate, "1/2 h", 1.0 / 7200}, {aRate, "1 / bare + often", 0.1 + 1.0/30},
		{aProbability, "6h / 25d", 0.01}, {aProbability, "bare / 50min", 0.01}, {aProbability, "period / (990 + period)", 0.01},
		{aProbability, "0.001 * period", 0.01}, {aProbability, "1 - exp(-period / 1h)", 1 - math.Exp(-1.0/360)},
	} {
		if got := c.value(sample.Resolved(t, c.with(t, c.text))); math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%s: %s is %v, want %v", c.key, c.text, got, c.want)
		}
	}
}

func TestAMisreadTimeIsRefusedWithItsSpelling(t *testing.T) {
	for _, c := range []struct {
		place
		text, want string
	}{
		{aTime, "1/2 h", "a rate, and a time is needed; write 1h / 2"}, {aTime, "half", "a rate"}, {aTime, "often", "a rate"},
		{aTime, "1h + 1/2 h", "unlike things"}, {aTime, "min(1h, half)", "unlike things"}, {aTime, "1 1/2 h", "write 3h / 2"},
		{aTime, "1h + 1h / 2h", "unlike things"}, {aTime, "period * 2s", "a squared time"}, {aTime, "period ^ 2", "a squared time"},
		{aTime, "30m", "write 30min"}, {aTime, "two weeks", "write 2w"}, {aTime, "half an hour", "write 0.5h"},
		{aTime, "1h30m", "write 1h + 30min"}, {aTime, "1 h 30 min", "write 1h + 30min"}, {aTime, "3 months", "write 90d"},
		{aTime, "1:30", "write 1h + 30min, or 1min + 30s"}, {aTime, "weekly", "write 1w"}, {aTime, "2 furlongs", "not a unit"},
		{aRate, "period", "a rate is needed"}, {aRate, "30 * 1min", "a rate is needed"},
		{aProbability, "5ms", "takes no unit"}, {aProbability, "1ms + 2ms", "a plain number is needed"},
		{aStageTime, "1/2 h", "write 1h / 2"}, {aStageRate, "2 * period", "a rate is needed"},
	} {
		if got := sample.EveryProblem(c.with(t, c.text)); !strings.Contains(got, c.key+" is "+c.text+": ") || !strings.Contains(got, c.want) {
			t.Errorf("%s: %s gave %q, want %q", c.key, c.text, got, c.want)
		}
	}
}

func TestARatioOfTimesIsNotInSeconds(t *testing.T) {
	if got := sample.EveryProblem(aTime.with(t, "4h / 1d")); !strings.Contains(got, "only one of mttf and mttr has a unit") {
		t.Error(got)
	}
}

package csvfile

import (
	"slices"
	"strconv"

	"mama/analysis"
)

// Sweep gives a row to each point of a sweep.
func Sweep(r *analysis.SweepResult) Rows {
	var headings []string
	for _, axis := range r.Axes {
		headings = append(headings, axis.Parameter)
	}
	rows := Rows{append(headings, "architecture", "reward", "low", "high", "failed", "unavailability", "bad_share", "cost", "meets", "front", "cheapest")}
	for i, p := range r.Points {
		var row []string
		for _, axis := range r.Axes {
			row = append(row, Number(p.Parameters[axis.Parameter]))
		}
		solved := p.Reward != analysis.Reward{}
		unavailability := 0.0
		for _, g := range p.Users {
			unavailability = max(unavailability, g.Unavailability)
		}
		rows.Add(append(row, p.Architecture, If(solved, p.Reward.Expected), If(solved, p.Reward.Low), If(solved, p.Reward.High), Number(p.Failed),
			Number(unavailability), Number(p.BadShare), Number(p.Cost),
			strconv.FormatBool(p.Meets), strconv.FormatBool(slices.Contains(r.Front, i)), strconv.FormatBool(r.Cheapest == &r.Points[i]))...)
	}
	return rows
}

// Sensitivity gives a row to the model as it is written, and two to each guess.
func Sensitivity(r *analysis.SensitivityResult) Rows {
	rows := Rows{{"guess", "change", "value", "reward", "failed", "bad_share", "meets", "best"}}
	add := func(guess, change string, t analysis.Trial) {
		rows.Add(guess, change, If(guess != "", t.Value), If(t.Reward != analysis.Reward{}, t.Reward.Expected), Number(t.Failed), Number(t.BadShare), strconv.FormatBool(t.Meets), t.Best)
	}
	add("", "none", r.Base)
	for _, g := range r.Guesses {
		add(List(g.Names), "halved", g.Halved)
		add(List(g.Names), "doubled", g.Doubled)
	}
	return rows
}

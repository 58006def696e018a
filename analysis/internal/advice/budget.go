package advice

import (
	"cmp"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/performability"
)

// Line is one line of a downtime budget.
type Line struct {
	Group int
	// Trouble has no part for what is lost with nothing down.
	Trouble change.Trouble
	Symptom performability.Cause
	Share   float64
}

// reliefs gives, for each kind of change, about the share of each symptom that it can take away.
// They only put changes in order: none of them reaches a result.
var reliefs = map[change.Kind]map[performability.Cause]float64{
	change.MoreCopies:    {performability.NoServerLeft: 0.8, performability.NoNews: 0.8, performability.TooSlow: 0.8, occasional: 0.8, planned: 0.8},
	change.SecondCopy:    {performability.NoServerLeft: 0.9, performability.TooSlow: 0.8, occasional: 0.9, planned: 1},
	change.Replicate:     {performability.NoNews: 0.9, stale: 0.9},
	change.Move:          {performability.NoNews: 0.5, stale: 0.5},
	change.Rezone:        {performability.NoServerLeft: 0.9, performability.NoNews: 0.9, performability.TooSlow: 0.5, occasional: 0.9},
	change.Connect:       {performability.NoNews: 1, stale: 1},
	change.Retry:         {performability.Detection: 0.9, performability.SwitchOver: 0.9, stale: 0.9},
	change.SeeHangs:      {performability.NoNews: 0.8, stale: 0.8},
	change.Quicken:       {performability.Detection: 0.45},
	change.QuickerRelay:  {performability.Detection: 0.05},
	change.QuickerSwitch: {performability.SwitchOver: 0.5, planned: 0.5},
	change.MoreCores:     {performability.TooSlow: 1},
}

const (
	occasional performability.Cause = "occasional"
	stale      performability.Cause = "stale"
	planned    performability.Cause = "planned"
)

// promise guesses the bad time that a change takes off some lines.
func promise(c *change.Change, lines []Line) (sum float64) {
	answered := map[string]bool{}
	for _, part := range c.Answers {
		answered[part] = true
	}
	for _, line := range lines {
		switch hang := line.Trouble.Mode == change.Hang; {
		case len(answered) > 0 && !answered[line.Trouble.Part.Name] && !isSlowAtRest(line):
		case c.Kind == change.Retry && hang, c.Kind == change.SeeHangs && !hang:
		case c.Kind == change.Quicken && c.IsForHangs() && !hang:
		default:
			sum += reliefs[c.Kind][line.Symptom] * line.Share
		}
	}
	return sum
}

// isSlowAtRest reports whether a line is slowness with nothing down, for which any part may be to blame.
func isSlowAtRest(line Line) bool {
	return line.Symptom == performability.TooSlow && line.Trouble.Part.Name == ""
}

// byPromise puts first the changes that promise most for some lines, and leaves out any that promises no more than least.
func byPromise(changes []change.Change, lines []Line, least float64) []change.Change {
	type hopeful struct {
		change  change.Change
		promise float64
	}
	var hopefuls []hopeful
	for _, c := range changes {
		if promised := promise(&c, lines); promised > least {
			hopefuls = append(hopefuls, hopeful{change: c, promise: promised})
		}
	}
	slices.SortStableFunc(hopefuls, func(a, b hopeful) int { return cmp.Compare(b.promise, a.promise) })
	sorted := make([]change.Change, len(hopefuls))
	for i, h := range hopefuls {
		sorted[i] = h.change
	}
	return sorted
}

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
	Cause   performability.Cause
	Share   float64
}

// A symptom is a way to lose time, as far as it tells which change would help.
type symptom int

const (
	noCopyLeft symptom = iota
	plannedStop
	noNews
	staleMember
	detection
	switchOver
	slowness
)

var symptoms = map[performability.Cause]symptom{
	performability.NoServerLeft:      noCopyLeft,
	performability.OccasionalCall:    noCopyLeft,
	performability.FailureDuringStop: noCopyLeft,
	performability.Planned:           plannedStop,
	performability.NoNews:            noNews,
	performability.StaleMember:       staleMember,
	performability.Detection:         detection,
	performability.SwitchOver:        switchOver,
	performability.TooSlow:           slowness,
}

func (l Line) symptom() symptom { return symptoms[l.Cause] }

// reliefs gives, for each kind of change, about the share of each symptom that it can take away.
// They only put changes in order: none of them reaches a result.
var reliefs = map[change.Kind]map[symptom]float64{
	change.SecondCopy:    {noCopyLeft: 0.9, plannedStop: 1, slowness: 0.8},
	change.MoreCopies:    {noCopyLeft: 0.8, plannedStop: 0.8, slowness: 0.8, noNews: 0.8},
	change.Rezone:        {noCopyLeft: 0.9, slowness: 0.5, noNews: 0.9},
	change.Replicate:     {noNews: 0.9, staleMember: 0.9},
	change.Move:          {noNews: 0.5, staleMember: 0.5},
	change.Connect:       {noNews: 1, staleMember: 1},
	change.SeeHangs:      {noCopyLeft: 0.8, noNews: 0.8, staleMember: 0.8},
	change.Retry:         {detection: 0.9, switchOver: 0.9, staleMember: 0.9},
	change.QuickerWatch:  {detection: 0.45},
	change.QuickerRelay:  {detection: 0.05},
	change.QuickerSwitch: {switchOver: 0.5, plannedStop: 0.5},
	change.MoreCores:     {slowness: 1},
}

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
		case c.Kind == change.QuickerWatch && c.IsForHangs() && !hang:
		default:
			sum += reliefs[c.Kind][line.symptom()] * line.Share
		}
	}
	return sum
}

// isSlowAtRest reports whether a line is slowness with nothing down, for which any part may be to blame.
func isSlowAtRest(line Line) bool {
	return line.symptom() == slowness && line.Trouble.Part.Name == ""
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

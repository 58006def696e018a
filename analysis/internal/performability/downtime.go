package performability

import (
	"cmp"
	"slices"

	"mama/analysis/internal/explain"
	"mama/analysis/internal/system"
)

// Cause is a way to have bad time.
type Cause string

// The causes.
const (
	Detection         Cause = "detection"
	SwitchOver        Cause = "switch-over"
	NoServerLeft            = Cause(explain.NoServerLeft)
	NoNews            Cause = "no-news"
	TooSlow           Cause = "too-slow"
	OccasionalCall          = Cause(explain.OccasionalCall)
	StaleMember             = Cause(explain.StaleMember)
	Planned           Cause = "planned"
	FailureDuringStop Cause = "failure-during-stop"
)

// Downtime is one line of a downtime budget.
type Downtime struct {
	Line
	Share float64
}

// Line says whose bad time it is, and why. Part stands for all its copies, or is None.
type Line struct {
	Group int
	Cause Cause
	Part  int
	// withFailure says that Part is a planned stop, which costs this only because something fails.
	withFailure bool
}

// blame adds to a line of the budget. Only the lines' proportions count: [analysis.settleBudget] scales them.
func (a *analysis) blame(group int, cause Cause, part int, share float64) {
	if part != system.None {
		part = a.sys.FirstCopy(part)
	}
	a.addLine(Line{Group: group, Cause: cause, Part: part}, share)
}

func (a *analysis) addLine(line Line, share float64) {
	if a.opts.Brief || share == 0 {
		return
	}
	if _, found := a.lines[line]; !found {
		a.lines[line] = len(a.result.Downtime)
		a.result.Downtime = append(a.result.Downtime, Downtime{Line: line})
	}
	a.result.Downtime[a.lines[line]].Share += share
}

// blameEach shares the blame equally among parts, if there are any.
func (a *analysis) blameEach(group int, cause Cause, parts []int, share float64) {
	if len(parts) == 0 {
		a.blame(group, cause, system.None, share)
	}
	for _, part := range parts {
		a.blame(group, cause, part, share/float64(len(parts)))
	}
}

// settleBudget scales the lines so that they add up to each group's figures. It drops
// the lines of parts whose failure helps, and the ones that are lost in rounding.
func (a *analysis) settleBudget() {
	const roundoff = 1e-9
	type total struct {
		group int
		cause Cause
	}
	totalOf := func(d Downtime) (total, float64) {
		g := &a.result.Groups[d.Group]
		switch d.Cause {
		case Detection, SwitchOver:
			return total{d.Group, Detection}, g.Switching
		case OccasionalCall, StaleMember:
			return total{d.Group, StaleMember}, g.Partial
		case NoServerLeft:
			return total{d.Group, d.Cause}, g.noServer
		case NoNews:
			return total{d.Group, d.Cause}, g.noNews
		}
		return total{d.Group, d.Cause}, g.Slow
	}
	lines := a.result.Downtime
	sums := map[total]float64{}
	for _, d := range lines {
		key, _ := totalOf(d)
		sums[key] += max(d.Share, 0)
	}
	for i, d := range lines {
		key, share := totalOf(d)
		lines[i].Share = 0
		if d.Share > roundoff*sums[key] {
			lines[i].Share = share * d.Share / sums[key]
		}
		lines[i].Line = a.shown(d.Line)
	}
	a.result.Downtime = mergeLines(lines)
}

// shown gives a planned stop's line its own cause. One that overloads the copies that are left is too slow, like any other.
func (a *analysis) shown(line Line) Line {
	switch {
	case line.Part == system.None || a.sys.Parts[line.Part].Kind != system.KindStop:
	case line.withFailure:
		line.Cause = FailureDuringStop
	case line.Cause != TooSlow:
		line.Cause = Planned
	}
	line.withFailure = false
	return line
}

// mergeLines joins equal lines, drops empty ones, and puts the largest first.
func mergeLines(all []Downtime) (lines []Downtime) {
	index := map[Line]int{}
	for _, d := range all {
		if i, seen := index[d.Line]; seen {
			lines[i].Share += d.Share
		} else if d.Share > 0 {
			index[d.Line] = len(lines)
			lines = append(lines, d)
		}
	}
	slices.SortStableFunc(lines, func(x, y Downtime) int { return cmp.Compare(y.Share, x.Share) })
	return lines
}

package minpath

import (
	"mama/analysis/internal/system"
)

// LongestDelay bounds the delay of any minpath, in any state, for a crash or a hang.
func LongestDelay(sys *system.System) float64 {
	d := delays{sys: sys, longest: map[int]float64{}, open: map[int]bool{}}
	var firstStep, onward float64
	for k := range sys.Parts {
		c := &sys.Parts[k]
		if c.From == system.None || !c.Type.Watches() {
			continue
		}
		firstStep = max(firstStep, c.Delay)
		if !c.Blind {
			firstStep = max(firstStep, c.HangDelay)
		}
		onward = max(onward, d.from(c.To))
	}
	if d.cyclic { // a minpath leaves each task once at most
		return firstStep + d.everyStep
	}
	return firstStep + onward
}

// delays is a depth-first search along the connectors that relay.
type delays struct {
	sys     *system.System
	longest map[int]float64
	open    map[int]bool
	cyclic  bool
	// everyStep sums the slowest way out of each task.
	everyStep float64
}

func (d *delays) from(task int) float64 {
	if longest, seen := d.longest[task]; seen {
		d.cyclic = d.cyclic || d.open[task]
		return longest
	}
	d.longest[task] = 0
	d.open[task] = true
	var slowestStep, longest float64
	for _, k := range d.sys.Parts[task].Out {
		if c := &d.sys.Parts[k]; c.Type.Relays() {
			slowestStep = max(slowestStep, c.Delay)
			longest = max(longest, c.Delay+d.from(c.To))
		}
	}
	d.everyStep += slowestStep
	d.longest[task] = longest
	d.open[task] = false
	return longest
}

package requests

import (
	"math"
	"slices"

	"mama/analysis/internal/system"
	"mama/model"
)

// Switch is a caller's turning away from Count like members, some time after the News.
type Switch struct {
	Choice int
	From   system.Node
	Count  int
	News   News
}

// switchesOf lists what a choice that works has yet to do at the moment of the failure.
func (v *view) switchesOf(choice int) []Switch {
	if math.IsInf(v.now, 1) {
		return nil
	}
	return v.switches.Recall(choice, func() []Switch {
		first := len(v.allSwitches)
		if v.sys.Choices[choice].Pool {
			v.addDrops(choice)
		} else {
			v.addMove(choice)
		}
		return slices.Clip(v.allSwitches[first:])
	})
}

// addDrops drops each member that was in use, and now neither works nor is stale. Before a planned stop, a pool is drained.
func (v *view) addDrops(choice int) {
	c := &v.sys.Choices[choice]
	for i, m := range v.y.Members(choice) {
		member := c.Members[m.Position]
		if v.stop == nil && !v.y.Works(member) && v.x.Uses(choice)[i] && !v.y.Stale(choice, member) {
			v.allSwitches = append(v.allSwitches, Switch{choice, member, m.Count, v.news(c.Task, member, true)})
		}
	}
}

// addMove moves to another alternative, after the last news of a better one.
func (v *view) addMove(choice int) {
	c := &v.sys.Choices[choice]
	was := v.x.Uses(choice)
	position := slices.Index(v.y.Uses(choice), true)
	if was[position] {
		return
	}
	last := Switch{choice, c.Members[0], 1, atOnce}
	for p, better := range c.Members[:position] {
		if news := v.news(c.Task, better, was[p]); news.At > last.News.At || last.News == atOnce {
			last.From = better
			last.News = news
		}
	}
	v.allSwitches = append(v.allSwitches, last)
}

// endOf is when a switch is done. The end of a planned stop cuts it short.
func (v *view) endOf(s Switch) float64 {
	switch switchover := v.sys.Choices[s.Choice].Switchover; {
	case !v.switchover:
		return s.News.At
	case v.stop != nil:
		return min(switchover, v.stop.Takes)
	default:
		return s.News.At + switchover
	}
}

// Harmless gives a test for the parts whose failure can start no switch. Callers of pools that stay
// drop only members that stop working, so where there are no others, a loss of news alone moves nobody.
func Harmless(sys *system.System) func(part int) bool {
	movesOnSilence := slices.ContainsFunc(sys.Choices, func(c system.Choice) bool { return !c.Pool || c.Silence != model.Stay })
	if movesOnSilence {
		return func(int) bool { return false }
	}
	serves := make([]bool, len(sys.Parts))
	for e := range sys.Entries {
		for _, c := range sys.Components(e) {
			serves[c] = true
			for _, lease := range sys.Parts[c].Leases {
				serves[sys.Parts[lease].From] = true
			}
		}
	}
	return func(part int) bool { return sys.Parts[part].Kind != model.KindZone && !serves[sys.Parts[part].Owner] }
}

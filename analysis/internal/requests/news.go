package requests

import (
	"cmp"
	"math"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// News is when a task makes up its mind about a member, and on whose account.
type News struct {
	At float64
	// Of is a component, or None where there is nothing to hear.
	Of int
	// Silence says that it is the lack of news of the component that is noticed.
	Silence bool
}

var (
	never  = News{At: math.Inf(1), Of: system.None}
	atOnce = News{Of: system.None}
)

// MishapOf says what a watch has to notice of a component that is not up.
func MishapOf(state rules.State, c int) rules.Mishap {
	if state.Hung(c) {
		return rules.Hang
	}
	return rules.Crash
}

// news is when a task gives a member up. Everyone knows of a planned stop beforehand.
func (v *view) news(task int, member system.Node, wasInUse bool) News {
	switch lost := v.lostAt(task, member); {
	case v.stop != nil:
		return atOnce
	case lost != never:
		return lost
	case wasInUse:
		return v.missed(task, member)
	}
	return atOnce
}

// heard is when a task learns that component c is down.
func (v *view) heard(task, c int) News {
	switch {
	case !v.y.HearsDown(c, task):
		return never
	case !v.x.Up(c):
		return atOnce
	case v.y.SetAside(c) || rules.AlwaysKnows(v.sys, c, task):
		return News{Of: c}
	}
	return News{At: v.y.Delay(c, task, MishapOf(v.y, c)), Of: c}
}

// lostAt is when a task learns that a node is lost: an entry with the first news of its own
// components or once its lost targets weigh enough, and a service once too few members are left.
func (v *view) lostAt(task int, n system.Node) News {
	if !v.y.KnowsDown(task, n) {
		return never
	}
	return v.losses.Recall(rules.PairOf(task, int(n)), func() News {
		var room [8]loss
		losses := room[:0]
		if c, isChoice := n.Choice(); isChoice {
			choice := &v.sys.Choices[c]
			for _, m := range v.y.Members(c) {
				losses = append(losses, loss{v.lostAt(task, choice.Members[m.Position]), m.Count})
			}
			return whenLossesWeigh(len(choice.Members)-choice.Need+1, losses)
		}
		for _, c := range v.sys.Components(int(n)) {
			losses = append(losses, loss{v.heard(task, c), system.FatalWeight})
		}
		entry := &v.sys.Entries[n]
		for i, target := range entry.Vital {
			losses = append(losses, loss{v.lostAt(task, target), entry.Weights[i]})
		}
		return whenLossesWeigh(system.FatalWeight, losses)
	})
}

type loss struct {
	News
	weight int
}

func whenLossesWeigh(enough int, losses []loss) News {
	slices.SortStableFunc(losses, func(a, b loss) int { return cmp.Compare(a.At, b.At) })
	for _, l := range losses {
		if enough -= l.weight; enough <= 0 {
			return l.News
		}
	}
	return never
}

// missed is when a task notices that a member has fallen silent. That takes as long
// as the slowest news that it can no longer get would have taken to come.
func (v *view) missed(task int, member system.Node) News {
	latest := atOnce
	everyMember := func(choice int) (members []system.Node) {
		for _, m := range v.y.Members(choice) {
			members = append(members, v.sys.Choices[choice].Members[m.Position])
		}
		return members
	}
	v.sys.WalkVital([]system.Node{member}, everyMember, func(e int) {
		for _, c := range v.sys.Components(e) {
			v.y.Vouch(c, task)
			if v.y.Know(c, task) || !v.x.Know(c, task) {
				continue
			}
			if delay := v.x.Delay(c, task, rules.Crash); delay > latest.At {
				latest = News{At: delay, Of: c, Silence: true}
			}
		}
	})
	return latest
}

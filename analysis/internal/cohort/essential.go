package cohort

import (
	"slices"

	"mama/model"
)

// Essential lists the parts that could be in a cut set of up to so many. It leaves out each that can
// take out only copies of pools, which would have enough left whatever the others took.
func (l *Layout) Essential(order int) []int {
	sys := l.sys
	if l.homely && l.wary { // without news from afar, a caller may then depend on its own cell alone
		return sys.Fallible
	}
	ample := l.ampleFamilies(order)
	isSpare := func(task int) bool {
		return !l.afar[task] && (sys.Parts[task].Kind != model.KindTask || ample[sys.Parts[task].Family])
	}
	spareCell := func(processor int) bool {
		return !slices.ContainsFunc(l.guests[processor], func(task int) bool { return !isSpare(task) })
	}
	return slices.DeleteFunc(slices.Clone(sys.Fallible), func(part int) bool {
		component := sys.Parts[part].Owner
		switch p := &sys.Parts[component]; {
		case p.Kind == model.KindZone:
			return false
		case p.Kind == model.KindProcessor:
			return spareCell(component)
		case l.withdraws(p.Out):
			return spareCell(p.Host)
		case !l.wary && p.Kind != model.KindTask: // callers that stay work without news
			return true
		case p.Kind == model.KindConnector:
			return false
		case l.wary && l.relays[component]:
			return spareCell(p.Host)
		}
		return isSpare(component)
	})
}

// ampleFamilies marks the families of tasks whose every pool would outlast the loss of a cell, and of the most that order-1 other parts can take.
func (l *Layout) ampleFamilies(order int) []bool {
	sys := l.sys
	need := make([]int, len(sys.Families))
	for i := range sys.Choices {
		c := &sys.Choices[i]
		for _, span := range c.Spans {
			if member := c.Members[span.First]; member >= 0 && sys.Folded(i) == i {
				family := sys.Parts[sys.Entries[member].Task].Family
				need[family] = max(need[family], c.Need)
				if !c.Pool {
					need[family] = span.Count + 1
				}
			}
		}
	}
	ample := make([]bool, len(sys.Families))
	for f, family := range sys.Families {
		if need[f] > 0 && len(family) > 1 {
			inCell, inAny := l.mostTakenByOne(family)
			ample[f] = len(family)-inCell-(order-1)*inAny >= need[f]
		}
	}
	return ample
}

// mostTakenByOne counts the copies that one cell holds, and that any one part can take without taking all.
func (l *Layout) mostTakenByOne(family []int) (inCell, inAny int) {
	taken := map[int]int{}
	for _, task := range family {
		host := l.sys.Parts[task].Host
		taken[host]++
		for _, zone := range l.sys.Parts[host].Zones {
			taken[zone]++
		}
	}
	inCell = 1
	for part, count := range taken {
		if count == len(family) {
			continue
		}
		inAny = max(inAny, count)
		if l.sys.Parts[part].Kind == model.KindProcessor {
			inCell = max(inCell, count)
		}
	}
	if taken[l.sys.Parts[family[0]].Host] == len(family) {
		inCell = len(family)
	}
	return inCell, max(inAny, inCell)
}

// Package cohort finds the copies that are alike in a state, so that the rules need follow only
// one of each kind. It holds no rule itself.
//
// Call a processor with its tasks a cell. A connector joins every pair of copies, or just the
// pairs within a cell. So two copies of a task are alike to an observer in a third cell when
// the same has befallen both, and both their cells: the processor, and the tasks there that relay
// news. An observer in the same cell may know more. Wherever it could matter, the cell is singled
// out, or else the rules are asked to vouch that it did not: see [Partition.Apart].
package cohort

import (
	"slices"

	"mama/analysis/internal/system"
	"mama/model"
)

// Layout is what never changes about a system's cohorts. It is safe for concurrent use.
type Layout struct {
	sys *system.System
	// guests lists the tasks on each processor, and inZone the parts in each zone.
	guests, inZone [][]int
	relays, afar   []bool
	// colours tells apart the cells that differ in their relays.
	colours []uint64
	// usual divides each family of tasks by the colours of its cells.
	usual [][][]int
	// stems lists the entries of each family of tasks, and callers what calls or lists each stem.
	stems, callers [][]int
	// anxious lists the services whose callers need news even while nothing below them is down.
	anxious []int
	// wary says that some caller asks whether a member is up, and not only whether it is down.
	wary bool
	// homely says that news can get from one task of the application to another without leaving their cell.
	homely bool
}

// NewLayout studies a system.
func NewLayout(sys *system.System) *Layout {
	parts := len(sys.Parts)
	l := &Layout{
		sys:     sys,
		guests:  make([][]int, parts),
		inZone:  make([][]int, parts),
		relays:  make([]bool, parts),
		afar:    make([]bool, parts),
		colours: make([]uint64, parts),
		usual:   make([][][]int, len(sys.Families)),
		stems:   make([][]int, len(sys.Families)),
		callers: make([][]int, sys.Stems),
	}
	l.findRelays()
	l.addCells()
	l.addCalls()
	l.homely = !sys.Perfect && l.hasLocalRoute()
	return l
}

// System gives the one that the layout is of.
func (l *Layout) System() *system.System { return l.sys }

// Guests lists the tasks on a processor.
func (l *Layout) Guests(processor int) []int { return l.guests[processor] }

// InZone lists the parts that lie in a zone.
func (l *Layout) InZone(zone int) []int { return l.inZone[zone] }

// Wary reports whether some caller asks whether a member is up, and not only whether it is down.
func (l *Layout) Wary() bool { return l.wary }

// Relays reports whether others' news, or their being in service, can depend on a task.
func (l *Layout) Relays(task int) bool { return l.relays[task] }

// RelaysAfar reports whether news between two other cells can depend on a task.
func (l *Layout) RelaysAfar(task int) bool { return l.afar[task] }

func (l *Layout) findRelays() {
	parts := l.sys.Parts
	passes := func(k int) bool { return parts[k].Type.Relays() }
	for i := range parts {
		l.relays[i] = len(parts[i].Quorums) > 0 || len(parts[i].In) > 0 && slices.ContainsFunc(parts[i].Out, passes) ||
			l.withdraws(parts[i].Out) || l.withdraws(parts[i].In)
	}
	// A chain of local relays could join a far source to a far listener, so only its ends are safe.
	fromAfar := func(k int) bool { return !parts[k].Local || l.relays[parts[k].From] }
	toAfar := func(k int) bool { return passes(k) && (!parts[k].Local || l.relays[parts[k].To]) }
	for i := range parts {
		p := &parts[i]
		l.afar[i] = len(p.Quorums) > 0 || slices.ContainsFunc(p.In, fromAfar) && slices.ContainsFunc(p.Out, toAfar)
	}
}

func (l *Layout) withdraws(connectors []int) bool {
	return slices.ContainsFunc(connectors, func(k int) bool { return l.sys.Parts[k].Withdraws })
}

func (l *Layout) addCells() {
	for i := range l.sys.Parts {
		p := &l.sys.Parts[i]
		for _, zone := range p.Zones {
			l.inZone[zone] = append(l.inZone[zone], i)
		}
		if p.Host == system.None {
			continue
		}
		l.guests[p.Host] = append(l.guests[p.Host], i)
		if l.Relays(i) {
			l.colours[p.Host] += hash(uint64(p.Family), 1)
		}
	}
	for f, family := range l.sys.Families {
		if l.sys.Parts[family[0]].Host != system.None {
			l.usual[f] = groupBy(family, l.colourOf)
		}
	}
}

func (l *Layout) colourOf(task int) uint64 { return l.colours[l.sys.Parts[task].Host] }

// groupBy divides parts by a key, and keeps their order.
func groupBy(parts []int, key func(part int) uint64) (groups [][]int) {
	index := map[uint64]int{}
	for _, part := range parts {
		k := key(part)
		if _, seen := index[k]; !seen {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], part)
	}
	return groups
}

func (l *Layout) addCalls() {
	sys := l.sys
	link := func(caller int, callee system.Node) {
		stem := sys.Stem(callee)
		l.callers[stem] = append(l.callers[stem], caller)
	}
	for i := range sys.Entries {
		e := &sys.Entries[i]
		if task := &sys.Parts[e.Task]; task.Copy == 0 {
			l.stems[task.Family] = append(l.stems[task.Family], e.Stem)
			for _, call := range e.Calls {
				link(e.Stem, call)
			}
		}
	}
	seen := make([]bool, sys.Stems)
	for i := range sys.Choices {
		c := &sys.Choices[i]
		if seen[c.Stem] {
			continue
		}
		seen[c.Stem] = true
		for _, span := range c.Spans {
			link(c.Stem, c.Members[span.First])
		}
		if !sys.Perfect && c.Silence != model.Stay {
			l.anxious = append(l.anxious, c.Stem)
		}
		l.wary = l.wary || !sys.Perfect && (c.Silence != model.Stay || !c.Pool && len(c.Members) > 1)
	}
}

// hasLocalRoute looks, among the file's parts, for local connectors that lead from one task of the application to another.
func (l *Layout) hasLocalRoute() bool {
	sys := l.sys
	onward := make([][]int, len(sys.Families))
	for _, family := range sys.Families {
		if k := &sys.Parts[family[0]]; k.Local {
			from := sys.Parts[k.From].Family
			onward[from] = append(onward[from], family[0])
		}
	}
	seen := make([]bool, len(sys.Families))
	var leadsToTask func(family int, fits func(model.ConnectorType) bool) bool
	leadsToTask = func(family int, fits func(model.ConnectorType) bool) bool {
		return slices.ContainsFunc(onward[family], func(k int) bool {
			to := &sys.Parts[sys.Parts[k].To]
			if !fits(sys.Parts[k].Type) || seen[to.Family] {
				return false
			}
			seen[to.Family] = true
			return to.Kind == model.KindTask || leadsToTask(to.Family, model.ConnectorType.Relays)
		})
	}
	for f, family := range sys.Families {
		if sys.Parts[family[0]].Kind == model.KindTask && leadsToTask(f, model.ConnectorType.Watches) {
			return true
		}
	}
	return false
}

// closeKnit reports whether any failure in a cell can look different from within it. A hung
// caller that goes unseen still knows of its own processor.
func (l *Layout) closeKnit() bool { return l.homely || l.wary && l.sys.Blind }

// hash mixes two numbers, so that sums of hashes tell sets apart. It is SplitMix64's finalizer.
func hash(a, b uint64) uint64 {
	x := a*0x9E3779B97F4A7C15 + b*0xD1B54A32D192ED03 + 1
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

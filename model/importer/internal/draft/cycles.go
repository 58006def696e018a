package draft

import (
	"cmp"
	"slices"

	"mama/model/importer/internal/inventory"
)

// descendants gives some entries and all that they lead to, other than by telemetry.
func descendants(from ...*entry) map[*entry]bool {
	found := map[*entry]bool{}
	for _, e := range from {
		found[e] = true
	}
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		for _, c := range pending[0].calls {
			for _, to := range c.callees() {
				if !found[to] && c.need != telemetry {
					found[to] = true
					pending = append(pending, to)
				}
			}
		}
	}
	return found
}

// compareWorth orders calls by what is lost with them: users' come first, then traced ones by their counts, and then the surest.
func compareWorth(a, b *call) int {
	return cmp.Or(compareBools(a.from.task == nil, b.from.task == nil), cmp.Compare(a.count, b.count),
		compareBools(a.need == needed, b.need == needed), compareBools(b.isAssumed, a.isAssumed), cmp.Compare(a.evidence, b.evidence))
}

// acyclic is a graph of calls that refuses any that would close a cycle.
type acyclic struct {
	index map[*entry]int
	next  [][]int
	// seen holds, for each vertex, the number of the last search that met it.
	seen     []int
	searches int
}

func (g *acyclic) vertex(e *entry) int {
	if _, known := g.index[e]; !known {
		g.index[e] = len(g.next)
		g.next = append(g.next, nil)
		g.seen = append(g.seen, 0)
	}
	return g.index[e]
}

func (g *acyclic) add(c *call) bool {
	from := g.vertex(c.from)
	var callees []int
	for _, to := range slices.Concat(c.to, c.backups) {
		callees = append(callees, g.vertex(to))
	}
	g.searches++
	for pending := slices.Clone(callees); len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v == from {
			return false
		}
		if g.seen[v] != g.searches {
			g.seen[v] = g.searches
			pending = append(pending, g.next[v]...)
		}
	}
	g.next[from] = append(g.next[from], callees...)
	return true
}

// cutCycles cuts as little as it can find. The least possible is a hard problem, so it is greedy: first it keeps the
// weightiest way to each entry, so that nothing is cut off, and then each other call, weightiest first, that closes no cycle.
func (d *drafter) cutCycles() {
	kept := acyclic{index: map[*entry]int{}}
	isReached := map[*entry]bool{}
	// open is in order, with the weightiest last and, among equals, the one met first.
	var open, others []*call
	meet := func(calls []*call) {
		for _, c := range calls {
			at, _ := slices.BinarySearchFunc(open, c, compareWorth)
			open = slices.Insert(open, at, c)
		}
	}
	for _, g := range d.groups {
		meet(g.requests.calls)
	}
	for len(open) > 0 {
		c := open[len(open)-1]
		open = open[:len(open)-1]
		fresh := slices.DeleteFunc(c.callees(), func(e *entry) bool { return isReached[e] })
		if c.need == telemetry || len(fresh) == 0 && c.from.task != nil {
			others = append(others, c)
			continue
		}
		if c.isCut = !kept.add(c); !c.isCut {
			for _, e := range fresh {
				isReached[e] = true
				meet(e.calls)
			}
		}
	}
	slices.SortStableFunc(others, func(a, b *call) int { return compareWorth(b, a) })
	for _, c := range others {
		c.isCut = c.isFromCommonList() || !kept.add(c)
	}
}

// isFromCommonList reports whether both ends know each other only from a list of addresses that both load.
// Such a list says nothing of who calls whom, and keeping one way of every pair would make a request of thousands of calls.
func (c *call) isFromCommonList() bool {
	return c.evidence == inventory.Shared &&
		slices.ContainsFunc(c.to[0].calls, func(back *call) bool { return back.evidence == inventory.Shared && slices.Contains(back.to, c.from) })
}

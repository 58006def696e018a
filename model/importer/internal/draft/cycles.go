package draft

import (
	"cmp"
	"slices"
)

// descendants gives an entry and all that it leads to, other than by optional calls.
func descendants(from *entry) map[*entry]bool {
	found := map[*entry]bool{from: true}
	for pending := []*entry{from}; len(pending) > 0; {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, c := range e.calls {
			for _, to := range c.to {
				if !found[to] && !c.optional {
					found[to], pending = true, append(pending, to)
				}
			}
		}
	}
	return found
}

// weight is what is lost with a call: its traced count, or how sure its address is.
func (c *call) weight() float64 {
	switch {
	case c.count > 0:
		return float64(c.count)
	case c.optional:
		return 0.1
	case c.shared:
		return 0.2
	}
	return 0.5
}

// acyclic is a graph of calls that refuses any that would close a cycle.
type acyclic struct {
	index map[*entry]int
	next  [][]int
}

func (g *acyclic) vertex(e *entry) int {
	if _, known := g.index[e]; !known {
		g.index[e], g.next = len(g.next), append(g.next, nil)
	}
	return g.index[e]
}

func (g *acyclic) add(c *call) bool {
	from := g.vertex(c.from)
	var callees []int
	for _, to := range c.to {
		callees = append(callees, g.vertex(to))
	}
	seen := make([]bool, len(g.next))
	for pending := slices.Clone(callees); len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v == from {
			return false
		} else if !seen[v] {
			seen[v], pending = true, append(pending, g.next[v]...)
		}
	}
	g.next[from] = append(g.next[from], callees...)
	return true
}

// cutCycles cuts as little as it can find. The least possible is a hard problem, so it is greedy: first it keeps the
// heaviest way to each entry, so that nothing is cut off, and then each other call, heaviest first, that closes no cycle.
func (d *drafter) cutCycles() {
	kept := acyclic{index: map[*entry]int{}}
	reached := map[*entry]bool{}
	var open, others []*call
	tryToKeep := func(c *call) bool {
		c.isCut = !kept.add(c)
		return !c.isCut
	}
	for _, g := range d.groups {
		open = append(open, g.requests.calls...)
	}
	for len(open) > 0 {
		c := slices.MaxFunc(open, func(a, b *call) int {
			return cmp.Or(compareBools(a.from.task == nil, b.from.task == nil), cmp.Compare(a.weight(), b.weight()))
		})
		at := slices.Index(open, c)
		open = slices.Delete(open, at, at+1)
		fresh := slices.DeleteFunc(c.running(), func(e *entry) bool { return reached[e] })
		if c.optional || len(fresh) == 0 && c.from.task != nil {
			others = append(others, c)
		} else if tryToKeep(c) {
			for _, e := range fresh {
				reached[e], open = true, append(open, e.calls...)
			}
		}
	}
	slices.SortStableFunc(others, func(a, b *call) int { return cmp.Compare(b.weight(), a.weight()) })
	for _, c := range others {
		c.isCut = c.isFromCommonList()
		if !c.isCut {
			tryToKeep(c)
		}
	}
}

// isFromCommonList reports whether both ends know each other only from a list of addresses that both load.
// Such a list says nothing of who calls whom, and keeping one way of every pair would make a request of thousands of calls.
func (c *call) isFromCommonList() bool {
	return c.shared && slices.ContainsFunc(c.to[0].calls, func(back *call) bool { return back.shared && slices.Contains(back.to, c.from) })
}

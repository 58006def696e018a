package traces

import (
	"cmp"
	"slices"
)

// node is a span in its place in a trace.
type node struct {
	span
	up                  int32 // the parent, or none
	firstChild, sibling int32
	owner               int32 // the span that began the request that this one is part of
	entry               *Entry
	isOrphan, isPlaced  bool
	leadsOn             bool // a span below it shows whom it called
	isDetached          bool // it is part of a request that does not wait for it
	isWaiting           bool // its time has been counted as spent on a call
}

const none = -1

// tree is one trace. Its slices are used again for the next.
type tree struct {
	counts *Counts
	nodes  []node
	order  []int32 // parents before children
}

// compareSpans brings a trace's spans together, and the spans of one id, the fullest record first.
func compareSpans(a, b span) int {
	if a.trace != b.trace {
		return cmp.Compare(a.trace, b.trace)
	}
	if a.id != b.id {
		return cmp.Compare(a.id, b.id)
	}
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.service, b.service), cmp.Compare(b.duration, a.duration), cmp.Compare(a.start, b.start))
}

// mostSharing is how many spans of one id are looked at. It keeps the work linear when all have the same.
const mostSharing = 8

// build makes the tree of a trace's spans, which are sorted.
func (t *tree) build(spans []span) {
	t.nodes = t.nodes[:0]
	t.order = t.order[:0]
	for _, s := range spans {
		if t.absorb(s) {
			t.counts.Repeated++
		} else {
			t.nodes = append(t.nodes, node{span: s, firstChild: none, sibling: none})
		}
	}
	var servers map[uint32][]int32
	for i := range t.nodes {
		n := &t.nodes[i]
		if i > 0 && t.nodes[i-1].id == n.id {
			t.counts.SharedID++
		}
		if n.start == 0 || n.duration == 0 {
			n.duration = 0
			t.counts.NoDuration++
		}
		n.up = t.parentOf(n)
		n.isOrphan = n.up == none && n.parent != 0 && n.parent != n.id
		if n.isOrphan {
			t.counts.NoParent++
			if servers == nil {
				servers = t.serversByService()
			}
			n.up = t.enclosing(n, servers[n.service])
		}
	}
	t.arrange()
}

// absorb merges a span into an earlier record of it: a copy, or a part that was reported late.
func (t *tree) absorb(s span) bool {
	for i := len(t.nodes) - 1; i >= max(0, len(t.nodes)-mostSharing) && t.nodes[i].id == s.id; i-- {
		n := &t.nodes[i]
		sameSide := n.kind == s.kind && (n.start == s.start || n.name == s.name || s.start == 0 || n.start == 0)
		if n.service == s.service && (sameSide || s.kind == internal && (s.start == 0 || s.duration == 0 || n.duration == 0)) {
			n.parent = cmp.Or(n.parent, s.parent)
			n.name = cmp.Or(n.name, s.name)
			n.peer = cmp.Or(n.peer, s.peer)
			n.start = cmp.Or(n.start, s.start)
			n.duration = cmp.Or(n.duration, s.duration)
			return true
		}
	}
	return false
}

// best picks, among the spans of an id, the one with the highest score above 0.
func (t *tree) best(id uint64, score func(*node) int) int32 {
	first, _ := slices.BinarySearchFunc(t.nodes, id, func(n node, id uint64) int { return cmp.Compare(n.id, id) })
	found := int32(none)
	highest := 0
	for i := first; i < min(len(t.nodes), first+mostSharing) && t.nodes[i].id == id; i++ {
		if s := score(&t.nodes[i]); s > highest {
			found = int32(i)
			highest = s
		}
	}
	return found
}

func (s span) receives() bool { return s.kind == server || s.kind == consumer }
func (s span) asks() bool     { return s.kind == client || s.kind == producer }

func points(earned bool, value int) int {
	if earned {
		return value
	}
	return 0
}

// parentOf allows for Zipkin's habit of giving both sides of a call one id. The server's
// side is then the child of the client's, and the parent of what follows.
func (t *tree) parentOf(n *node) int32 {
	if n.receives() {
		if asker := t.best(n.id, func(other *node) int { return points(other.asks(), 1) }); asker != none {
			return asker
		}
	}
	if n.parent == 0 || n.parent == n.id {
		return none
	}
	return t.best(n.parent, func(other *node) int { return 1 + points(other.service == n.service, 2) + points(other.receives(), 1) })
}

func (t *tree) serversByService() map[uint32][]int32 {
	servers := map[uint32][]int32{}
	for i, n := range t.nodes {
		if n.receives() && len(servers[n.service]) < 8*mostSharing {
			servers[n.service] = append(servers[n.service], int32(i))
		}
	}
	return servers
}

// enclosing finds a home for a span whose parent was lost: the request that its service was serving at the time.
func (t *tree) enclosing(orphan *node, servers []int32) int32 {
	for _, i := range servers {
		if s := &t.nodes[i]; !orphan.receives() && s.start <= orphan.start && orphan.start <= s.end() {
			return i
		}
	}
	return none
}

// arrange fills in the order. Spans that are their own ancestors are cut loose.
func (t *tree) arrange() {
	for i := range t.nodes {
		if n := &t.nodes[i]; n.up != none {
			n.sibling = t.nodes[n.up].firstChild
			t.nodes[n.up].firstChild = int32(i)
		}
	}
	for i := range t.nodes {
		if t.nodes[i].up == none {
			t.place(int32(i))
		}
	}
	for i := range t.nodes {
		if n := &t.nodes[i]; !n.isPlaced {
			t.counts.NoParent += points(!n.isOrphan, 1)
			n.up = none
			n.isOrphan = true
			t.place(int32(i))
		}
	}
}

func (t *tree) place(root int32) {
	t.nodes[root].isPlaced = true
	t.order = append(t.order, root)
	for next := len(t.order) - 1; next < len(t.order); next++ {
		for child := t.nodes[t.order[next]].firstChild; child != none; child = t.nodes[child].sibling {
			if !t.nodes[child].isPlaced {
				t.nodes[child].isPlaced = true
				t.order = append(t.order, child)
			}
		}
	}
}

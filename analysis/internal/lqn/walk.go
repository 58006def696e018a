package lqn

import "slices"

// EachWork visits the phases of an entry, or the activities that it reaches.
func (n *Network) EachWork(entry int, visit func(*Work)) {
	e := &n.Entries[entry]
	for p := range e.Phases {
		visit(&e.Phases[p])
	}
	for _, a := range n.Reachable(e.Start) {
		visit(&n.Activities[a].Work)
	}
}

// Reachable lists an activity and all that can follow it, each before its successors.
func (n *Network) Reachable(start int) []int {
	if start == None {
		return nil
	}
	var order []int
	seen := map[int]bool{}
	var visit func(int)
	visit = func(a int) {
		if seen[a] {
			return
		}
		seen[a] = true
		for _, next := range n.Activities[a].Successors() {
			visit(next)
		}
		order = append(order, a)
	}
	visit(start)
	slices.Reverse(order)
	return order
}

// eachTarget visits the entries that an entry calls, sends to or forwards to.
func (n *Network) eachTarget(entry int, visit func(target int)) {
	n.EachWork(entry, func(w *Work) {
		for _, c := range w.Calls {
			visit(c.Entry)
		}
		for _, c := range w.Sends {
			visit(c.Entry)
		}
	})
	for _, c := range n.Entries[entry].Forwards {
		visit(c.Entry)
	}
}

// CalleesFirst orders the entries so that each follows all that it asks for.
func (n *Network) CalleesFirst() []int {
	order := make([]int, 0, len(n.Entries))
	seen := make([]bool, len(n.Entries))
	var visit func(int)
	visit = func(e int) {
		if !seen[e] {
			seen[e] = true
			n.eachTarget(e, visit)
			order = append(order, e)
		}
	}
	for e := range n.Entries {
		visit(e)
	}
	return order
}

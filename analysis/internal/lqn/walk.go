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

// EachRun is [Network.EachWork], with how often each runs for one request. A join counts
// as running as often as the most frequent of its branches.
func (n *Network) EachRun(entry int, visit func(w *Work, count float64)) {
	e := &n.Entries[entry]
	for p := range e.Phases {
		visit(&e.Phases[p], 1)
	}
	if e.Start == None {
		return
	}
	counts := map[int]float64{e.Start: 1}
	for _, index := range n.Reachable(e.Start) {
		a := &n.Activities[index]
		visit(&a.Work, counts[index])
		reach := func(next int, share float64) {
			if next != None && n.Activities[next].Join {
				counts[next] = max(counts[next], share*counts[index])
			} else {
				counts[next] += share * counts[index]
			}
		}
		for _, b := range slices.Concat(a.Loop, a.Choose) {
			reach(b.Activity, b.Mean)
		}
		for _, next := range slices.Concat(a.Fork, []int{a.Next}) {
			reach(next, 1)
		}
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

// EachTarget visits the entries that an entry calls, sends to or forwards to.
func (n *Network) EachTarget(entry int, visit func(target int)) {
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
			n.EachTarget(e, visit)
			order = append(order, e)
		}
	}
	for e := range n.Entries {
		visit(e)
	}
	return order
}

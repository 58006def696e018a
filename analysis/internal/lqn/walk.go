package lqn

import "slices"

// eachWork visits the phases of an entry, or the activities that it reaches.
func (n *Network) eachWork(entry int, visit func(*Work)) {
	e := &n.Entries[entry]
	for p := range e.Phases {
		visit(&e.Phases[p])
	}
	if e.Start == None {
		return
	}
	reached := []int{e.Start}
	for i := 0; i < len(reached); i++ {
		a := &n.Activities[reached[i]]
		visit(&a.Work)
		for _, next := range a.Successors() {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
}

// eachTarget visits the entries that an entry calls, sends to or forwards to.
func (n *Network) eachTarget(entry int, visit func(target int)) {
	n.eachWork(entry, func(w *Work) {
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

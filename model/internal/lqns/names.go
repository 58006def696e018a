package lqns

import "fmt"

// Namer hands out names that differ from each other.
type Namer struct{ next map[string]int }

// Reserve marks a name as taken.
func (n *Namer) Reserve(name string) {
	if n.next == nil {
		n.next = map[string]int{}
	}
	n.next[name] = max(n.next[name], 2)
}

// Taken reports whether a name is in use.
func (n *Namer) Taken(name string) bool { return n.next[name] > 0 }

// Fresh takes the wanted name or, when that is in use, a numbered form of it.
func (n *Namer) Fresh(wanted string) string {
	name := wanted
	for n.Taken(name) {
		name = fmt.Sprintf("%s_%d", wanted, n.next[wanted])
		n.next[wanted]++
	}
	n.Reserve(name)
	return name
}

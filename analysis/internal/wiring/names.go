package wiring

import (
	"slices"
	"strconv"
	"strings"

	"mama/model"
)

// Namer gives new parts names that no part of an application, or of one of its
// architectures, has.
type Namer struct {
	taken map[string]bool
	last  map[string]int // the latest number used after each prefix
}

// NewNamer notes the names that are taken.
func NewNamer(m *model.Model, a *model.Architecture) *Namer {
	n := &Namer{taken: map[string]bool{}, last: map[string]int{}}
	for _, z := range m.Zones {
		n.taken[z.Name] = true
	}
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		n.taken[p.Name] = true
	}
	for i := range m.Tasks {
		n.taken[m.Tasks[i].Name] = true
	}
	for _, t := range slices.Concat(a.Agents, a.Managers) {
		n.taken[t.Name] = true
	}
	for _, c := range a.Connectors {
		n.taken[c.Name] = true
	}
	return n
}

// Afresh returns a namer that has handed out nothing yet.
func (n *Namer) Afresh() *Namer { return &Namer{taken: n.taken, last: map[string]int{}} }

// Fresh returns the prefix, which must not end in a digit, with the next free number.
func (n *Namer) Fresh(prefix string) string {
	for {
		n.last[prefix]++
		if name := prefix + strconv.Itoa(n.last[prefix]); !n.taken[name] {
			return name
		}
	}
}

// Free returns a name as it is or, if it is taken, with a number.
func (n *Namer) Free(name string) string {
	if n.taken[name] {
		return n.Afresh().Like(name)
	}
	return name
}

// Like names a copy: m2 for m1, and confd2 for confd.
func (n *Namer) Like(name string) string {
	prefix := strings.TrimRight(name, "0123456789")
	n.last[prefix] = max(n.last[prefix], 1)
	return n.Fresh(prefix)
}

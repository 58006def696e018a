package schema

import (
	"slices"
)

// Graph is a directed graph over names, which keeps the order that they came in.
type Graph struct {
	order []string
	Next  map[string][]string
}

// NewGraph makes an empty graph.
func NewGraph() *Graph { return &Graph{Next: map[string][]string{}} }

// Add leads a name to some more names.
func (g *Graph) Add(name string, next []string) {
	if _, ok := g.Next[name]; !ok {
		g.order = append(g.order, name)
	}
	g.Next[name] = append(g.Next[name], next...)
}

// CallGraph leads from each entry and service to what it depends on.
func (m *Model) CallGraph() *Graph {
	g := NewGraph()
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for j := range t.Entries {
			g.Add(t.Entries[j].Name, t.Dependencies(&t.Entries[j]))
		}
	}
	for _, s := range m.Services {
		g.Add(s.Name, s.Members())
	}
	return g
}

// Cycles lists the first few cycles that a depth-first search meets, each ending where it starts.
func (g *Graph) Cycles() [][]string {
	const most = 10
	var found [][]string
	var trail []string
	open := map[string]bool{} // true while on the trail, false once finished
	var visit func(name string)
	visit = func(name string) {
		if onTrail, seen := open[name]; seen {
			if onTrail && len(found) < most {
				found = append(found, append(slices.Clone(trail[slices.Index(trail, name):]), name))
			}
			return
		}
		open[name] = true
		trail = append(trail, name)
		for _, next := range g.Next[name] {
			visit(next)
		}
		open[name] = false
		trail = trail[:len(trail)-1]
	}
	for _, name := range g.order {
		visit(name)
	}
	return found
}

// Reaches reports whether a path, perhaps of no steps, leads from one name to the other.
func (g *Graph) Reaches(from, to string) bool {
	seen := NameSet{from: true}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.Next[queue[0]] {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return seen[to]
}

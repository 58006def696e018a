package logic

import (
	"cmp"
	"slices"

	"mama/analysis/internal/system"
)

// webRanks numbers the parts by maximum cardinality search (Tarjan and Yannakakis,
// SIAM J. Computing 13(3), 1984) along the relaying connectors, starting from the
// tasks that choose. The next part is the one with the most ranked neighbours and,
// among equals, the latest, so the search goes round a ring in one direction.
// Eliminating in the reverse order adds few arcs.
func webRanks(sys *system.System) []int {
	w := webSearch{neighbours: newGraph(len(sys.Parts)), rank: make([]int, len(sys.Parts)), ties: make([]int, len(sys.Parts))}
	for v := range sys.Parts {
		w.rank[v] = system.None
		if sys.Parts[v].From != system.None && sys.Parts[v].Type.Relays() {
			w.neighbours.join(sys.Parts[v].From, sys.Parts[v].To)
		}
	}
	w.neighbours.tidy()
	for _, list := range w.neighbours {
		slices.SortStableFunc(list, func(a, b int) int { return cmp.Compare(len(w.neighbours[a]), len(w.neighbours[b])) })
	}
	for _, c := range sys.Choices {
		w.searchFrom(c.Task)
	}
	for v := range sys.Parts {
		w.searchFrom(v)
	}
	return w.rank
}

type webSearch struct {
	neighbours graph
	// ties counts each part's ranked neighbours, and stacks[n] holds those that have had n.
	rank, ties []int
	stacks     [][]int
	ranked     int
}

func (w *webSearch) searchFrom(start int) {
	w.take(start)
	for len(w.stacks) > 0 {
		top := &w.stacks[len(w.stacks)-1]
		if len(*top) == 0 {
			w.stacks = w.stacks[:len(w.stacks)-1]
			continue
		}
		v := (*top)[len(*top)-1]
		*top = (*top)[:len(*top)-1]
		w.take(v)
	}
}

func (w *webSearch) take(v int) {
	if w.rank[v] != system.None {
		return
	}
	w.rank[v] = w.ranked
	w.ranked++
	for _, next := range w.neighbours[v] {
		if w.rank[next] == system.None {
			w.ties[next]++
			for len(w.stacks) <= w.ties[next] {
				w.stacks = append(w.stacks, nil)
			}
			w.stacks[w.ties[next]] = append(w.stacks[w.ties[next]], next)
		}
	}
}

// graph lists the neighbours of each part.
type graph [][]int

func newGraph(parts int) graph { return make(graph, parts) }

func (g graph) join(a, b int) {
	if a != b {
		g[a] = append(g[a], b)
		g[b] = append(g[b], a)
	}
}

// tidy sorts each list, and drops its repeats.
func (g graph) tidy() {
	for v := range g {
		slices.Sort(g[v])
		g[v] = slices.Compact(g[v])
	}
}

package logic

import (
	"container/heap"

	"mama/analysis/internal/system"
)

// frontierRanks numbers the zones, processors and tasks so that few of those before
// any point have a neighbour after it, since a diagram's width grows
// exponentially with that number. Starting from the users, it greedily finishes
// the part that has the fewest neighbours left. It thus goes through a tree of
// managers one domain at a time.
func frontierRanks(sys *system.System) []int {
	s := frontier{sys: sys, neighbours: neighbours(sys), rank: make([]int, len(sys.Parts)), left: make([]int, len(sys.Parts))}
	for v := range s.rank {
		s.rank[v] = system.None
		s.left[v] = len(s.neighbours[v])
	}
	for _, g := range sys.Groups {
		s.growFrom(sys.Entries[g.Entry].Task)
	}
	for v := range s.rank {
		s.growFrom(v)
	}
	return s.rank
}

func neighbours(sys *system.System) graph {
	g := newGraph(len(sys.Parts))
	for v := range sys.Parts {
		p := &sys.Parts[v]
		if p.From != system.None {
			g.join(p.From, p.To)
		}
		if p.Host != system.None && sys.Parts[p.Host].NeedsWatching() {
			g.join(v, p.Host)
		}
	}
	for _, e := range sys.Entries {
		for _, call := range e.Calls {
			for _, server := range sys.Servers(call) {
				g.join(e.Task, sys.Entries[server].Task)
			}
		}
	}
	g.tidy()
	return g
}

type frontier struct {
	sys        *system.System
	neighbours graph
	// left counts each part's neighbours that have no rank yet.
	rank, left []int
	ranked     int
	open       openParts
}

// lookahead limits the neighbours compared in one step, so that hubs cost no more.
const lookahead = 16

func (s *frontier) growFrom(start int) {
	s.take(start)
	for len(s.open) > 0 {
		if top := s.open[0]; top.left == s.left[top.part] {
			s.take(s.closest(top.part))
		} else {
			heap.Pop(&s.open)
		}
	}
}

// closest picks the unranked neighbour that is most tied to the ranked parts.
func (s *frontier) closest(v int) int {
	for s.rank[s.neighbours[v][0]] != system.None {
		s.neighbours[v] = s.neighbours[v][1:]
	}
	opens := func(w int) int { return 2*s.left[w] - len(s.neighbours[w]) }
	best := s.neighbours[v][0]
	for _, w := range s.neighbours[v][:min(len(s.neighbours[v]), lookahead)] {
		if s.rank[w] == system.None && opens(w) < opens(best) {
			best = w
		}
	}
	return best
}

func (s *frontier) take(v int) {
	if s.rank[v] != system.None {
		return
	}
	if host := s.sys.Parts[v].Host; host != system.None {
		s.take(host)
	}
	s.rank[v] = s.ranked
	s.ranked++
	s.reopen(v)
	for _, w := range s.neighbours[v] {
		s.left[w]--
		s.reopen(w)
	}
}

func (s *frontier) reopen(v int) {
	if s.rank[v] != system.None && s.left[v] > 0 {
		heap.Push(&s.open, openPart{v, s.left[v], s.rank[v]})
	}
}

// openPart is a ranked part with neighbours left. It is stale once they are fewer.
type openPart struct{ part, left, rank int }

type openParts []openPart

func (h openParts) Len() int      { return len(h) }
func (h openParts) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *openParts) Push(x any)   { *h = append(*h, x.(openPart)) }

func (h openParts) Less(i, j int) bool {
	return h[i].left < h[j].left || h[i].left == h[j].left && h[i].rank < h[j].rank
}

func (h *openParts) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

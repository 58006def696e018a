package route

import (
	"image"
	"slices"
)

// A state is a node and the heading on arrival: node*4 + heading.
type visit struct {
	round uint16 // the search that wrote this
	from  uint8  // the heading before, or atStart
	done  bool
	cost  int32
}

const atStart = 4

// searcher finds cheapest paths over a grid by A* (Hart, Nilsson and Raphael,
// 1968). With greed above 1 it looks at fewer nodes, and a path may cost up to
// that many times the least.
type searcher struct {
	*grid
	visits []visit
	round  uint16
	queue  queue
	greed  float64
	budget int // states left to look at, over all searches
}

// quest is one search: from any of the ports, to any of the goals or any node of the trunk.
type quest struct {
	starts, goals []port
	trunk         *trunk
	aim           image.Rectangle // of tracks, with Max included
	holders       [2]int32        // those that may be entered
	indoors       bool            // both ends are in one
	greed         float64
	care          int // 1, or trunkCare
}

// path is the nodes of a wire and the ports at its ends. One that ends on a trunk has no goal.
type path struct {
	nodes       []int
	start, goal port
}

func (s *searcher) find(q quest) (path, bool) {
	s.round++
	if s.round == 0 {
		clear(s.visits)
		s.round = 1
	}
	s.queue = s.queue[:0]
	for _, p := range q.starts {
		s.reach(&q, p.node, p.heading, atStart, p.cost+s.enter(&q, p.node, p.heading))
	}
	goals := make(map[int]port, len(q.goals))
	for _, p := range q.goals {
		goals[p.node] = p
	}
	best := -1
	bestCost := 0
	for limit := s.budget - maxStatesPerWire; len(s.queue) > 0 && s.budget > max(0, limit); s.budget-- {
		estimate, state := s.queue.pop()
		if best >= 0 && estimate >= bestCost {
			break
		}
		v := &s.visits[state]
		at := state / 4
		h := heading(state % 4)
		if v.done {
			continue
		}
		v.done = true
		if extra, ok := s.finish(&q, goals, at, h); ok && (best < 0 || int(v.cost)+extra < bestCost) {
			best = state
			bestCost = int(v.cost) + extra
		}
		if !s.onTrunk(&q, at) {
			s.expand(&q, at, h, int(v.cost))
		}
	}
	if best < 0 {
		return path{}, false
	}
	found := s.trace(best, q.starts)
	found.goal = goals[best/4]
	return found, true
}

// finish returns what it costs to end at a node, if a wire may end there.
func (s *searcher) finish(q *quest, goals map[int]port, at int, h heading) (int, bool) {
	n := &s.nodes[at]
	if q.trunk != nil {
		if n.near { // a junction would crowd an arrowhead
			return crampedBend, s.onTrunk(q, at)
		}
		return 0, s.onTrunk(q, at)
	}
	if s.distance(q, at) > 0 {
		return 0, false
	}
	goal, ok := goals[at]
	if !ok || goal.heading == h {
		return 0, false
	}
	if goal.heading.axis() != h.axis() {
		return goal.cost + s.bend(q, n, goal.heading), true
	}
	return goal.cost, true
}

func (s *searcher) onTrunk(q *quest, at int) bool {
	if q.trunk == nil || s.nodes[at].wires == [2]uint16{} {
		return false
	}
	_, found := q.trunk.twigAt[at]
	return found
}

func (s *searcher) expand(q *quest, at int, h heading, cost int) {
	for next := east; next <= north; next++ {
		to := at + s.strides[next]
		if next == h.reversed() || s.nodes[to].solid {
			continue
		}
		total := cost + s.enter(q, to, next)
		if next != h {
			total += s.bend(q, &s.nodes[at], next)
		}
		s.reach(q, to, next, uint8(h), total)
	}
}

func (s *searcher) bend(q *quest, n *node, to heading) int {
	cost := q.care * bendCost
	if n.near {
		cost += crampedBend
	}
	if n.wires[to.axis()] > 0 {
		cost += overlapCost
	}
	return cost
}

// enter is the cost of a step onto a node.
func (s *searcher) enter(q *quest, at int, h heading) int {
	n := &s.nodes[at]
	axis := h.axis()
	sideways := s.strides[h^1]
	cost := stepCost + q.care*int(n.toll[axis])
	switch n.holder {
	case 0:
		if q.indoors {
			cost += outdoorCost
		}
	case q.holders[0], q.holders[1]:
		if !q.indoors {
			cost += q.care * indoorCost
		}
	default:
		cost += trespassCost
	}
	if s.onTrunk(q, at) {
		return cost
	}
	if n.wires[axis] > 0 {
		cost += overlapCost
	}
	if n.wires[1-axis] > 0 {
		cost += crossingCost
	}
	if s.nodes[at+sideways].wires[axis]|s.nodes[at-sideways].wires[axis] > 0 {
		cost += besideCost
	}
	return cost
}

// distance is the least cost of getting from a node to the aim.
func (s *searcher) distance(q *quest, at int) int {
	p := s.track(at)
	dx := max(0, q.aim.Min.X-p.X, p.X-q.aim.Max.X)
	dy := max(0, q.aim.Min.Y-p.Y, p.Y-q.aim.Max.Y)
	if dx > 0 && dy > 0 {
		return (dx+dy)*stepCost + q.care*bendCost
	}
	return (dx + dy) * stepCost
}

func (s *searcher) reach(q *quest, at int, h heading, from uint8, cost int) {
	state := at*4 + int(h)
	if v := &s.visits[state]; v.round != s.round || !v.done && cost < int(v.cost) {
		*v = visit{round: s.round, from: from, cost: int32(cost)}
		s.queue.push(cost+int(float64(s.distance(q, at))*q.greed), state)
	}
}

// trace follows a search back.
func (s *searcher) trace(state int, starts []port) path {
	var found path
	for {
		at := state / 4
		h := heading(state % 4)
		from := s.visits[state].from
		found.nodes = append(found.nodes, at)
		if from != atStart {
			state = (at-s.strides[h])*4 + int(from)
			continue
		}
		for _, p := range starts {
			if p.node == at && p.heading == h {
				found.start = p
			}
		}
		slices.Reverse(found.nodes)
		return found
	}
}

// queue is a binary heap of an estimate and a state packed into one word,
// which is several times quicker than container/heap.
type queue []uint64

func (q *queue) push(estimate, state int) {
	item := uint64(estimate)<<32 | uint64(state)
	*q = append(*q, item)
	h := *q
	i := len(*q) - 1
	for ; i > 0 && h[(i-1)/2] > item; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = item
}

func (q *queue) pop() (estimate, state int) {
	h := *q
	n := len(*q) - 1
	top := h[0]
	item := h[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1] < h[child] {
			child++
		}
		if h[child] >= item {
			break
		}
		h[i] = h[child]
		i = child
	}
	h[i] = item
	*q = h[:n]
	return int(top >> 32), int(uint32(top))
}

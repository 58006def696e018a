// Package route finds level and upright courses for wires between boxes. It
// is a maze router on an even grid: each wire takes the cheapest way, where
// bends, crossings and sharing a track all cost. Wires of one kind that crowd
// one box merge into a trunk.
//
// [Flow] draws curves from left to right instead.
//
// Graphviz routes only layouts of its own making, and only as a whole.
package route

import (
	"cmp"
	"context"
	"image"
	"slices"

	"mama/render/geom"
)

// Pitch is the distance between the grid's tracks.
const Pitch = 10

// Field is what wires must go round.
type Field struct {
	Solids  []geom.Rect
	Holders []geom.Rect // entered only by wires that end within
	Regions []geom.Rect // crossed freely, but not followed along their borders
}

// Sides is a set of a box's sides. The empty set allows all.
type Sides uint8

// The sides.
const (
	Top Sides = 1 << iota
	Left
	Bottom
	Right
)

// End is the box at one end of a wire.
type End struct {
	Box   geom.Rect
	Sides Sides
	// Cramped merges its wires into trunks sooner, as among many close boxes.
	Cramped bool
}

// Wire joins two boxes. Only wires of one Kind may share a trunk.
type Wire struct {
	From, To End
	Kind     int
	// Mergeable lets it share its whole branch with wires from the same box to other hubs.
	Mergeable bool
	// Late wires are laid after the others, and so change none of their courses.
	Late bool
}

// Route is the course of a wire.
type Route struct {
	Points []geom.Point // from tail to head
	Trunk  int          // the same number, from 1, for wires that share one
	Curve  geom.Path    // of a wire from [Flow], whose Points follow it roughly
	Turned bool         // the trunk is at the tail, and not at the head
}

// The search is bounded in states and not in seconds, so that a diagram always comes out the same.
const (
	maxStatesPerWire = 250_000
	maxStates        = 8_000_000
	trunkGreed       = 1.25
	lastResortGreed  = 8
	fewWires         = 120 // up to this many get the best course, and more tries
	carefulGreed     = 1.05
	carefulPasses    = 3
)

// greedFor trades the best course for speed as wires grow many: from 1.5, to 3 at 900 wires.
func greedFor(wires int) float64 {
	const least, most, wiresAStep = 1.5, 3, 600
	return min(most, least+float64(wires)/wiresAStep)
}

// job is a wire, turned if need be so that it runs towards its trunk.
type job struct {
	Wire
	index  int
	lane   float64
	turned bool
	trunk  *trunk
	path   path
}

// Lay routes the wires. One that is walled in, or beyond the search's bounds, gets a [Direct] course.
func Lay(ctx context.Context, field Field, wires []Wire) ([]Route, error) {
	routes := make([]Route, len(wires))
	lanes := Lanes(wires)
	if len(wires) == 0 {
		return routes, nil
	}
	if g := newGrid(field); g != nil {
		s := &searcher{grid: g, visits: make([]visit, 4*len(g.nodes)), greed: greedFor(len(wires)), budget: maxStates}
		early, late := plan(wires, lanes)
		passes := 1
		if len(early) <= fewWires {
			s.greed = carefulGreed
			passes = carefulPasses
		}
		s.layAll(ctx, early, passes, routes)
		s.layAll(ctx, late, 1, routes)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	for i, w := range wires {
		if len(routes[i].Points) < 2 {
			routes[i] = Route{Points: Direct(w, lanes[i])}
		}
	}
	return routes, nil
}

func (s *searcher) layAll(ctx context.Context, jobs []job, passes int, routes []Route) {
	for pass := range passes {
		for i := range jobs {
			if j := &jobs[i]; ctx.Err() == nil && (pass == 0 || j.trunk == nil) {
				routes[j.index] = s.lay(j)
			}
		}
	}
}

// plan orders the work: short wires between small boxes first, as they have the
// least choice, and then trunks from their far ends, so that they run straight.
func plan(wires []Wire, lanes []float64) (early, late []job) {
	for i, w := range wires {
		if j := (job{Wire: w, index: i, lane: lanes[i]}); w.Late {
			late = append(late, j)
		} else {
			early = append(early, j)
		}
	}
	gather(early)
	const beyondAnyLength = 1e9
	order := func(j job) float64 {
		length := j.From.Box.Center().Distance(j.To.Box.Center())
		if j.trunk != nil {
			return beyondAnyLength - length
		}
		return length + j.From.Box.H() + j.To.Box.H()
	}
	slices.SortStableFunc(early, func(a, b job) int { return cmp.Compare(order(a), order(b)) })
	return early, late
}

// lay routes one wire, or gives the zero Route.
func (s *searcher) lay(j *job) Route {
	if j.trunk != nil {
		return s.layOnTrunk(j)
	}
	s.occupy(j.path, -1) // its course on the last try
	var found bool
	if j.path, found = s.join(j); !found {
		return Route{}
	}
	return Route{Points: s.corners(j.path.start.at, j.path.nodes, j.path.goal.at)}
}

// join finds and takes a path from one end of a wire to the other.
func (s *searcher) join(j *job) (path, bool) {
	q := quest{starts: s.ports(j.From, j.To.Box, j.lane), goals: s.ports(j.To, j.From.Box, j.lane)}
	if len(q.goals) == 0 {
		return path{}, false
	}
	q.aim = s.span(q.goals)
	q.holders = [2]int32{s.holderOf(j.From), s.holderOf(j.To)}
	return s.take(j, q)
}

func (s *searcher) take(j *job, q quest) (path, bool) {
	q.care = 1
	q.greed = s.greed
	home := s.holderOf(j.From)
	q.indoors = s.nested(home, s.holderOf(j.To))
	if j.trunk != nil {
		q.care = trunkCare
		q.greed = min(s.greed, trunkGreed)
	}
	p, found := s.find(q)
	if !found {
		q.greed = lastResortGreed
		p, found = s.find(q)
	}
	s.occupy(p, 1)
	return p, found
}

func (s *searcher) layOnTrunk(j *job) Route {
	t := j.trunk
	leaf := tapKey{j.From, false}
	hub := tapKey{j.To, true}
	if len(t.twigs) == 0 {
		p, found := s.join(j)
		if !found {
			return Route{}
		}
		t.taps[leaf] = t.graft(p)
		t.taps[hub] = tap{0, p.goal.at}
	}
	for _, end := range [...]tapKey{leaf, hub} {
		if _, tapped := t.taps[end]; tapped {
			continue
		}
		p, found := s.take(j, quest{starts: s.ports(end.End, end.Box, 0), trunk: t, aim: t.nearest(s.grid, end.Box), holders: [2]int32{s.holderOf(end.End)}})
		if !found {
			return Route{}
		}
		t.taps[end] = t.graft(p)
	}
	from := t.taps[leaf]
	to := t.taps[hub]
	if j.turned {
		from, to = to, from
	}
	return Route{Points: s.corners(from.at, t.between(from.twig, to.twig), to.at), Trunk: t.number, Turned: j.turned}
}

func (s *searcher) span(ports []port) image.Rectangle {
	first := s.track(ports[0].node)
	r := image.Rectangle{Min: first, Max: first}
	for _, p := range ports {
		t := s.track(p.node)
		r.Min = image.Pt(min(r.Min.X, t.X), min(r.Min.Y, t.Y))
		r.Max = image.Pt(max(r.Max.X, t.X), max(r.Max.Y, t.Y))
	}
	return r
}

// occupy counts a path in, or out of, the nodes that it uses.
func (s *searcher) occupy(p path, change int) {
	for i, at := range p.nodes {
		var uses [2]bool
		for _, neighbour := range p.nodes[max(0, i-1):min(len(p.nodes), i+2)] {
			uses[level] = uses[level] || neighbour == at-1 || neighbour == at+1
			uses[upright] = uses[upright] || neighbour == at-s.width || neighbour == at+s.width
		}
		for _, end := range [...]port{p.start, p.goal} {
			uses[end.heading.axis()] = uses[end.heading.axis()] || end.node == at
		}
		for axis, used := range uses {
			if used {
				s.nodes[at].wires[axis] += uint16(change)
			}
		}
	}
}

// corners turns nodes into a polyline with no point in the middle of a straight run.
func (g *grid) corners(start geom.Point, nodes []int, end geom.Point) []geom.Point {
	line := []geom.Point{start}
	for _, at := range nodes {
		line = extend(line, g.point(at))
	}
	return extend(line, end)
}

func extend(line []geom.Point, to geom.Point) []geom.Point {
	n := len(line)
	if n > 0 && line[n-1] == to {
		return line
	}
	if n > 1 {
		if a, b := line[n-2], line[n-1]; a.X == b.X && b.X == to.X || a.Y == b.Y && b.Y == to.Y {
			line = line[:n-1]
		}
	}
	return append(line, to)
}

package route

import (
	"image"
	"math"

	"mama/render/internal/geom"
)

// trunk is a tree of wires that share one port.
type trunk struct {
	number int
	root   geom.Point
	next   map[int]int // from each node towards the root; 0 at the last
	nodes  []int
}

// room is how many wires an end takes before they are better merged.
func (e End) room() int {
	if e.Sides == 0 {
		return 12
	}
	return max(3, min(6, int(e.Box.W()/Pitch/2)))
}

// gather gives a trunk to each wire with a crowded end, and turns it to run towards that end.
func gather(jobs []job) {
	crowd := map[End]int{}
	for _, j := range jobs {
		crowd[j.From]++
		crowd[j.To]++
	}
	type key struct {
		End
		kind   int
		turned bool
	}
	trunks := map[key]*trunk{}
	for i := range jobs {
		j := &jobs[i]
		from, to := crowd[j.From]-j.From.room(), crowd[j.To]-j.To.room()
		if max(from, to) <= 0 || j.From.Box.Holds(j.To.Box) || j.To.Box.Holds(j.From.Box) {
			continue
		}
		// Between two crowded boxes the tail's trunk is taken unless the head is far more crowded.
		if j.turned = from > 0 && to < 2*from+j.To.room(); j.turned {
			j.From, j.To = j.To, j.From
		}
		k := key{j.To, j.Kind, j.turned}
		if trunks[k] == nil {
			trunks[k] = &trunk{number: len(trunks) + 1, next: map[int]int{}}
		}
		j.trunk = trunks[k]
	}
}

// nearest returns the track of the trunk's node that is closest to a box.
func (t *trunk) nearest(g *grid, box geom.Rect) image.Rectangle {
	c := box.Center()
	best, least := 0, math.Inf(1)
	for _, at := range t.nodes {
		p := g.point(at)
		if d := math.Abs(p.X-c.X) + math.Abs(p.Y-c.Y); d < least {
			best, least = at, d
		}
	}
	return image.Rectangle{Min: g.track(best), Max: g.track(best)}
}

// join adds a path to the trunk, and returns the nodes that lead on from its end to the root.
func (t *trunk) join(p path) (rest []int) {
	last := p.nodes[len(p.nodes)-1]
	if len(t.next) == 0 {
		t.root, t.next[last] = p.goal.at, 0
		t.nodes = append(t.nodes, last)
	}
	for i := len(p.nodes) - 2; i >= 0; i-- {
		at := p.nodes[i]
		if _, known := t.next[at]; !known {
			t.next[at] = p.nodes[i+1]
			if i%4 == 0 { // a sample is enough to aim by
				t.nodes = append(t.nodes, at)
			}
		}
	}
	for at := t.next[last]; at != 0; at = t.next[at] {
		rest = append(rest, at)
	}
	return rest
}
